//! Cells in which every component is uniform. Nobody has anyone different to copy, so they stay as
//! they are, and a message arrives exactly if it can be routed and its component cooperates.

use super::bits::{Bits, lanes};
use super::block::Block;
use super::record::Tally;
use crate::graph::Components;
use crate::route::Batch;

pub struct FrozenCell {
    pub number: usize,
    pub cooperators: u32,
    /// Of components.
    cooperating: Bits,
}

impl FrozenCell {
    pub fn tally(&self, by_component: impl Iterator<Item = (usize, Tally)>) -> Tally {
        let mut total = Tally::default();
        for (component, tally) in by_component {
            if self.cooperating.contains(component) {
                total += tally;
            }
        }
        total
    }
}

pub struct Frozen {
    pub cells: Vec<FrozenCell>,
    /// The nodes that cooperate in some frozen cell.
    pub cooperators: Bits,
}

impl Frozen {
    pub fn new(n_nodes: usize) -> Self {
        Self { cells: Vec::new(), cooperators: Bits::empty(n_nodes) }
    }

    /// Takes over the cells in the block's `settled` lanes.
    pub fn collect(&mut self, block: &mut Block, settled: u64, components: &Components) {
        let mut of_component = vec![0; components.sizes.len()];
        for (&strategy, &component) in block.strategies.iter().zip(&components.of_node) {
            of_component[component as usize] = strategy;
        }
        for lane in lanes(settled) {
            let mut cooperating = Bits::empty(of_component.len());
            cooperating.insert_where(&of_component, |strategy| strategy >> lane & 1 == 1);
            let (number, cooperators) = (block.cells[lane], block.cooperators[lane]);
            self.cells.push(FrozenCell { number, cooperators, cooperating });
        }
        self.cooperators.insert_where(&block.strategies, |strategy| strategy & settled != 0);
        block.remove(settled);
    }
}

/// A round's deliveries under full cooperation, by component.
#[derive(Default)]
pub struct ComponentTallies {
    tallies: Vec<Tally>,
    /// The components with a delivery, which are few even where components are many.
    touched: Vec<u32>,
}

impl ComponentTallies {
    pub fn clear(&mut self, components: Option<&Components>) {
        self.touched
            .drain(..)
            .for_each(|component| self.tallies[component as usize] = Tally::default());
        self.tallies.resize(components.map_or(0, |found| found.sizes.len()), Tally::default());
    }

    #[inline(always)]
    pub fn count(&mut self, batch: &Batch, components: &Components) {
        // Nearly all deliveries are in one component, whose tally stays in registers.
        let (mut current, mut running) = (0, Tally::default());
        for message in batch.messages() {
            let component = components.of_node[message.source as usize];
            if (component ^ current) & u32::from(message.delivered).wrapping_neg() != 0 {
                self.add(current, running);
                (current, running) = (component, Tally::default());
            }
            running += Tally::of(message);
        }
        self.add(current, running);
    }

    fn add(&mut self, component: u32, more: Tally) {
        let tally = &mut self.tallies[component as usize];
        if tally.delivered == 0 && more.delivered > 0 {
            self.touched.push(component);
        }
        *tally += more;
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.touched.iter().map(|&component| (component as usize, self.tallies[component as usize]))
    }
}
