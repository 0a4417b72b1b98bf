//! A next hop for every holder and target, each in as few bits as the holder has choices.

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
        self.out.nodes().map(|holder| self.bits(holder) as usize).sum::<usize>().div_ceil(8).max(1)
    }

    pub fn bytes(&self) -> usize {
        (self.row_bytes() + 16) * self.out.n_nodes() + 8 * self.out.n_edges()
    }
}

impl HopTable {
    /// `fill` writes, for one target, each holder's choice: the place of a link among its own, or
    /// its number of links for none. It gets working memory. Progress is counted in targets.
    pub fn build<Memory: Default>(
        shape: Shape,
        control: &Control,
        fill: impl Fn(&mut Memory, u32, &mut [u32]) -> Result<()> + Sync,
    ) -> Result<Self> {
        let (out, row_bytes) = (shape.out, shape.row_bytes());
        let (mut holders, mut choices, mut bit) = (Vec::new(), Vec::new(), 0);
        for holder in out.nodes() {
            let mask = (1 << shape.bits(holder)) - 1;
            holders.push(Holder { bit, mask, first_choice: choices.len() as u32 });
            choices.extend(out.neighbours(holder).iter().chain([&NO_HOP]));
            bit += shape.bits(holder);
        }
        let mut rows = memory::filled(0, row_bytes * out.n_nodes() + WORD);
        rows.par_chunks_mut(row_bytes).take(out.n_nodes()).enumerate().try_for_each_init(
            || (Memory::default(), vec![0; out.n_nodes()]),
            |(memory, places), (target, row)| {
                control.check()?;
                fill(memory, target as u32, places)?;
                places[target] = 0;
                pack(&holders, places, row);
                Ok(())
            },
        )?;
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
        for ((&holder, &target), next) in holders.iter().zip(targets).zip(next) {
            *next = self.next_hop(holder, target);
        }
    }
}

fn pack(holders: &[Holder], places: &[u32], row: &mut [u8]) {
    let (mut pending, mut written) = (0u64, 0);
    for (holder, &place) in holders.iter().zip(places) {
        debug_assert!(place <= holder.mask);
        if holder.bit as usize >= 8 * written + 32 {
            row[written..written + 4].copy_from_slice(&(pending as u32).to_le_bytes());
            (pending, written) = (pending >> 32, written + 4);
        }
        pending |= u64::from(place) << (holder.bit as usize - 8 * written);
    }
    let rest = &mut row[written..];
    rest.copy_from_slice(&pending.to_le_bytes()[..rest.len()]);
}
