//! The table of a middling network in a form that takes two reads and no search.
//!
//! Each holder's targets are cut into tiles of equal width. Most tiles lie within one run, and are
//! stored as its next hop. The others have a list with the next hop of each target.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::{FIRST_MARK, Table};
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::network::cached;
use crate::{Result, memory};

const WIDTH: usize = 64;
/// Look-ups in a pass.
const BLOCK: usize = 512;
/// Nodes and lists are numbered together, in 16 bits.
const MOST_NUMBERS: usize = 1 << 16;
/// With more, the tiles would leave the cache.
const MOST_NODES: usize = 1 << 14;

/// So many save about the time that it takes to make the tiles.
const LOOK_UPS_PER_NODE: usize = 400;

/// The most bytes of a network's tiles.
pub fn tiles_bytes(n_nodes: usize) -> usize {
    let n_tiles = if n_nodes <= MOST_NODES { n_nodes * n_nodes.div_ceil(WIDTH) } else { 0 };
    size_of::<u16>() * (n_tiles + WIDTH * n_tiles.min(MOST_NUMBERS))
}

#[derive(Debug)]
pub struct Tiles {
    n_nodes: u32,
    /// A row for each holder. Below `n_nodes` is a tile's only next hop, and from there on the
    /// number of its list.
    tiles: Vec<u16>,
    /// Each node itself, and then the lists.
    hops: Vec<u16>,
}

/// A table's tiles, which are made once it has been asked so often that they would have paid.
#[derive(Debug, Default)]
pub struct LazyTiles {
    look_ups: AtomicUsize,
    tiles: OnceLock<Option<Tiles>>,
}

impl Table {
    /// The tiles for so many more look-ups, if there are any.
    pub fn tiles(&self, look_ups: usize, control: &Control) -> Result<Option<&Tiles>> {
        let (n, lazy) = (self.heads.len(), &self.tiles);
        let is_due = || {
            lazy.tiles.get().is_some()
                || lazy.look_ups.fetch_add(look_ups, Relaxed) > LOOK_UPS_PER_NODE * n
        };
        if n > MOST_NODES || !control.switched_on().contains(FastPaths::TILES) || !is_due() {
            return Ok(None);
        }
        let make = || Ok(Tiles::of(self).filter(|_| control.takes(FastPaths::TILES)));
        Ok(cached(&lazy.tiles, make)?.as_ref())
    }
}

impl Tiles {
    /// `None` if the lists are too many, or if some node scans.
    pub fn of(table: &Table) -> Option<Self> {
        let n = table.heads.len();
        let row = n.next_multiple_of(WIDTH);
        let mut tiles = memory::with_capacity(n * row / WIDTH);
        let mut hops = memory::with_capacity(n + WIDTH * table.runs.len().min(MOST_NUMBERS));
        hops.extend(0..n as u16);
        let mut spans = Vec::new();
        for holder in 0..n as u32 {
            spans.clear();
            table.for_each_range(holder, |targets, next| spans.push((targets.end as usize, next)));
            spans.sort_unstable();
            let mut done = 0;
            for &(end, next) in &spans {
                let (next, end) =
                    ((next < FIRST_MARK).then_some(next as u16)?, if end == n { row } else { end });
                let in_open_list = end.min(usize::next_multiple_of(done, WIDTH)) - done;
                hops.resize(hops.len() + in_open_list, next);
                let rest = end - done - in_open_list;
                tiles.resize(tiles.len() + rest / WIDTH, next);
                if rest % WIDTH > 0 {
                    tiles.push(u16::try_from(n + (hops.len() - n) / WIDTH).ok()?);
                    hops.resize(hops.len() + rest % WIDTH, next);
                }
                done = end;
            }
        }
        assert!(tiles.len() == n * row / WIDTH && (hops.len() - n).is_multiple_of(WIDTH));
        Some(Self { n_nodes: n as u32, tiles, hops })
    }

    /// In short passes, so that the arithmetic is done in vectors and the cache misses overlap.
    #[inline(always)]
    pub fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) {
        let (n, width, mut places) = (self.n_nodes, WIDTH as u32, [0; BLOCK]);
        let blocks = holders.chunks(BLOCK).zip(targets.chunks(BLOCK)).zip(next.chunks_mut(BLOCK));
        for ((holders, targets), next) in blocks {
            let (targets, places) = (&targets[..holders.len()], &mut places[..holders.len()]);
            let mut highest = 0;
            for ((&holder, &target), place) in holders.iter().zip(targets).zip(&mut *places) {
                *place = holder.wrapping_mul(n.div_ceil(width)).wrapping_add(target / width);
                highest = highest.max(holder).max(target);
            }
            assert!(highest < n, "holders and targets are nodes");
            // SAFETY: every node has a row, with a tile for every target.
            unsafe { memory::gather(&self.tiles, places, next) };
            for ((&tile, &target), place) in next.iter().zip(targets).zip(&mut *places) {
                *place = if tile < n { tile } else { n + (tile - n) * width + target % width };
            }
            // SAFETY: every list that a tile names is whole.
            unsafe { memory::gather(&self.hops, places, next) };
        }
    }
}
