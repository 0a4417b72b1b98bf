//! When cooperation first takes over the largest component, and when it first dies out there.
//!
//! The strategies are read after each update, before any shortcut takes a cell out of its lane.
//! A frozen cell never changes again, so nothing is missed.

use super::record::Record;
use crate::Result;
use crate::bits::{Bits, lanes};
use crate::control::Control;
use crate::game::shortcuts::frozen::Frozen;
use crate::game::shortcuts::twins::Twins;
use crate::game::state::Block;
use crate::network::Network;

/// The nodes whose strategies decide the times.
pub struct Watch {
    component: usize,
    /// Its ranks that are no refusers.
    willing: Vec<u32>,
}

impl Watch {
    pub fn new(network: &Network, refusers: &Bits, control: &Control) -> Result<Self> {
        let components = network.components(control)?;
        let largest = components.largest(network.rank_of.iter().copied()).unwrap_or_default();
        let is_willing = |&node: &u32| {
            components.of_node[node as usize] == largest && !refusers.contains(node as usize)
        };
        let willing = network.graph.nodes().filter(is_willing).collect();
        Ok(Self { component: largest as usize, willing })
    }

    /// Notes `round` for the cells that have reached either state for the first time.
    pub fn note(
        &self,
        block: &Block,
        round: u32,
        (frozen, twins): (&Frozen, &Twins),
        records: &mut [Record],
    ) {
        // Where the component is written off, a lane cooperates although the cell has collapsed.
        let cells = |lane: usize| {
            let is_its_own = |&cell: &usize| !frozen.has_written_off(cell, self.component);
            twins.with(block.cells[lane]).filter(is_its_own)
        };
        // The counts of cooperators rule out most lanes without a look at the nodes.
        let others = block.strategies.len() - self.willing.len();
        let (mut all, mut none) = (0u64, 0u64);
        for lane in lanes(block.in_use) {
            let count = block.cooperators[lane] as usize;
            let may_take_over = count >= self.willing.len()
                && cells(lane).any(|cell| records[cell].takeover.is_none());
            let may_collapse =
                count <= others && cells(lane).any(|cell| records[cell].collapse.is_none());
            all |= u64::from(may_take_over) << lane;
            none |= u64::from(may_collapse) << lane;
        }
        for &node in &self.willing {
            if all | none == 0 {
                return;
            }
            all &= block.strategies[node as usize];
            none &= !block.strategies[node as usize];
        }
        for cell in lanes(all).flat_map(cells) {
            records[cell].takeover.get_or_insert(round);
        }
        for cell in lanes(none).flat_map(cells) {
            records[cell].collapse.get_or_insert(round);
        }
    }
}
