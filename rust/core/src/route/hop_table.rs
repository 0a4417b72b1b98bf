//! A next hop for every holder and target, each in as few bits as the holder has choices.

use std::ops::Range;

use rayon::prelude::*;

use super::protocol::Order;
use super::routing::NO_HOP;
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::graph::Graph;
use crate::memory;
use crate::network::cached;

/// An entry is read as a whole word, which may reach past the end of the last row.
const WORD: usize = 8;

/// Where a holder's entries lie in each row, and its choices.
#[derive(Debug, Clone, Copy)]
struct Holder {
    bit: u32,
    mask: u32,
    first_choice: u32,
}

/// A row for each target, so that the hops of one message lie together.
#[derive(Debug)]
pub struct HopTable {
    holders: Vec<Holder>,
    /// Each holder's links, and then `NO_HOP`.
    choices: Vec<u32>,
    row_bytes: usize,
    rows: Vec<u8>,
}

/// With `may_lack`, any holder may have no next hop. Otherwise only one without a link has none.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    pub out: &'a Graph,
    pub may_lack: bool,
}

impl Shape<'_> {
    fn bits(&self, holder: u32) -> u32 {
        (self.out.degree(holder) + u32::from(self.may_lack)).next_power_of_two().ilog2()
    }

    fn row_bytes(&self) -> usize {
        self.out.nodes().map(|holder| self.bits(holder) as usize).sum::<usize>() / 32 * 4 + 4
    }

    pub fn bytes(&self) -> usize {
        (self.row_bytes() + 16) * self.out.n_nodes() + 8 * self.out.n_edges()
    }
}

impl HopTable {
    /// `fill` writes, for one target, each holder's choice: the place of a link among its own, or
    /// its number of links for none. It gets working memory.
    pub fn build<Memory: Default>(
        shape: Shape,
        control: &Control,
        fill: impl Fn(&mut Memory, u32, &mut [u32]) -> Result<()> + Sync,
    ) -> Result<Self> {
        let fill_one =
            |(memory, places): &mut (Memory, Vec<u32>), to: Range<u32>, rows: &mut Rows| {
                places.resize(shape.out.n_nodes(), 0);
                fill(memory, to.start, places)?;
                rows.write(to, |holder| [places[holder as usize]]);
                Ok(())
            };
        Self::build_together(shape, 1, control, fill_one)
    }

    /// The same with `fill` writing the rows of so many targets at once.
    pub fn build_together<Memory: Default>(
        shape: Shape,
        at_once: usize,
        control: &Control,
        fill: impl Fn(&mut Memory, Range<u32>, &mut Rows) -> Result<()> + Sync,
    ) -> Result<Self> {
        let (out, row_bytes) = (shape.out, shape.row_bytes());
        let (mut holders, mut choices, mut bit) = (Vec::new(), Vec::new(), 0);
        for holder in out.nodes() {
            let mask = (1 << shape.bits(holder)) - 1;
            holders.push(Holder { bit, mask, first_choice: choices.len() as u32 });
            choices.extend(out.neighbours(holder).iter().chain([&NO_HOP]));
            bit += shape.bits(holder);
        }
        // The system zeroes these pages as the threads first write to them.
        let mut rows = memory::zeroed(row_bytes * out.n_nodes() + WORD);
        let parts = rows[..row_bytes * out.n_nodes()].par_chunks_mut(at_once * row_bytes);
        parts.enumerate().try_for_each_init(Memory::default, |memory, (part, bytes)| {
            control.check()?;
            let first = (part * at_once) as u32;
            let targets = first..first + (bytes.len() / row_bytes) as u32;
            fill(memory, targets, &mut Rows { holders: &holders, row_bytes, first, bytes })
        })?;
        Ok(Self { holders, choices, row_bytes, rows })
    }

    /// The table for an order, if there is one already or it `pays` to `build` one.
    pub(super) fn for_order<'a>(
        order: Order<'a>,
        pays: impl FnOnce() -> bool,
        build: impl FnOnce() -> Result<Self>,
    ) -> Result<Option<&'a Self>> {
        let cache = &order.tables().packed;
        let is_used = (cache.get().is_some() || pays()) && order.control.takes(FastPaths::TABLE);
        is_used.then(|| cached(cache, build)).transpose()
    }

    #[inline(always)]
    pub fn next_hop(&self, holder: u32, target: u32) -> u32 {
        let Holder { bit, mask, first_choice } = self.holders[holder as usize];
        let at = target as usize * self.row_bytes + bit as usize / 8;
        let word = u64::from_le_bytes(self.rows[at..at + WORD].try_into().expect("it is a word"));
        self.choices[(first_choice + ((word >> (bit % 8)) as u32 & mask)) as usize]
    }

    pub fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) {
        // Fetched in a pass of their own, the entries' cache misses overlap.
        for (holders, (targets, next)) in
            holders.chunks(128).zip(targets.chunks(128).zip(next.chunks_mut(128)))
        {
            for (&holder, &target) in holders.iter().zip(targets) {
                let bit = self.holders[holder as usize].bit;
                memory::prefetch(&self.rows, target as usize * self.row_bytes + bit as usize / 8);
            }
            for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
                *next = self.next_hop(holder, target);
            }
        }
    }
}

/// The rows of some targets in a row, while the table is built.
pub struct Rows<'a> {
    holders: &'a [Holder],
    row_bytes: usize,
    first: u32,
    bytes: &'a mut [u8],
}

impl Rows<'_> {
    /// `choices` gives a holder's choice for each of up to `W` targets. That for itself is ignored.
    #[inline(always)]
    pub fn write<const W: usize>(
        &mut self,
        targets: Range<u32>,
        choices: impl Fn(u32) -> [u32; W],
    ) {
        let (row_bytes, first) = (self.row_bytes, (targets.start - self.first) as usize);
        let rows = &mut self.bytes[first * row_bytes..][..targets.len() * row_bytes];
        let (mut pending, mut written) = ([0u32; W], 0);
        let mut flush = |words: &[u32; W]| {
            for (row, word) in rows.chunks_exact_mut(row_bytes).zip(words) {
                row[written..written + 4].copy_from_slice(&word.to_le_bytes());
            }
            written += 4;
        };
        for (holder, &Holder { bit, mask, .. }) in (0..).zip(self.holders) {
            if mask == 0 {
                continue;
            }
            let (places, shift) = (choices(holder), bit % 32);
            (0..W).for_each(|lane| pending[lane] |= (places[lane] & mask) << shift);
            if shift + mask.count_ones() >= 32 {
                flush(&pending);
                (0..W).for_each(|lane| pending[lane] = (places[lane] & mask) >> (32 - shift));
            }
        }
        flush(&pending);
    }
}
