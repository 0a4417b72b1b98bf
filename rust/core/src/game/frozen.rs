//! Cells in which every component is uniform. Nobody has anyone different to copy, so they stay as
//! they are, and a message arrives exactly if it can be routed and its component cooperates.

use super::block::{Block, lanes};
use super::record::Tally;
use crate::graph::Components;
use crate::route::Batch;

pub struct FrozenCell {
    pub number: usize,
    pub cooperators: u32,
    /// One bit a component.
    cooperating: Vec<u64>,
}

impl FrozenCell {
    pub fn tally(&self, by_component: impl Iterator<Item = (usize, Tally)>) -> Tally {
        let mut total = Tally::default();
        for (component, tally) in by_component {
            if self.cooperating[component / 64] >> (component % 64) & 1 == 1 {
                total += tally;
            }
        }
        total
    }
}

pub struct Frozen {
    pub cells: Vec<FrozenCell>,
    /// One bit a node: whether it cooperates in some frozen cell.
    pub cooperators: Vec<u64>,
}

/// Packs whether each word shares a bit with `mask`, 64 to a word.
#[inline(always)]
pub fn pack(words: &[u64], mask: u64) -> impl Iterator<Item = u64> {
    words.chunks(64).map(move |chunk| {
        let bits = chunk.iter().enumerate().map(|(bit, word)| u64::from(word & mask != 0) << bit);
        bits.fold(0, |packed, bit| packed | bit)
    })
}

impl Frozen {
    pub fn new(n_nodes: usize) -> Self {
        Self { cells: Vec::new(), cooperators: vec![0; n_nodes.div_ceil(64)] }
    }

    /// Takes over the block's cells that can no longer change.
    pub fn collect(&mut self, block: &mut Block, components: &Components) {
        let (uniform, of_component) = block.uniform_lanes(components);
        if uniform == 0 {
            return;
        }
        self.cells.extend(lanes(uniform).map(|lane| FrozenCell {
            number: block.cells[lane],
            cooperators: block.cooperators[lane],
            cooperating: pack(&of_component, 1 << lane).collect(),
        }));
        let added = pack(&block.strategies, uniform);
        self.cooperators.iter_mut().zip(added).for_each(|(bits, more)| *bits |= more);
        block.remove(uniform);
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
            if (component ^ current) * u32::from(message.delivered) != 0 {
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
