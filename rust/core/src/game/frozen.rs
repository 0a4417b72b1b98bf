//! Components that are uniform in a cell. Nobody in them has anyone different to copy, so they stay
//! as they are, and a message in one arrives exactly if it can be routed and they cooperate.
//!
//! One that defects can be played as if it cooperated, and taken off the cell's figures afterwards.
//! So cells that differ only in such components become twins, and a cell that is uniform in all of
//! them needs no lane: it is full cooperation, less what it has written off.

use super::bits::{Bits, lanes};
use super::block::Block;
use super::record::Tally;
use super::twins::Twins;
use crate::graph::{Components, Graph};
use crate::route::Batch;

/// The components in which a cell defects although its lane does not.
#[derive(Clone)]
struct WrittenOff {
    components: Bits,
    nodes: u32,
}

pub struct Frozen<'a> {
    components: &'a Components,
    /// The cells without a lane. Their twins have none either.
    pub cells: Vec<usize>,
    /// The nodes that cooperate in one of those.
    pub cooperators: Bits,
    /// By cell.
    written_off: Vec<Option<WrittenOff>>,
    /// Whether any figure needs a round's deliveries by component.
    pub counts: bool,
}

impl<'a> Frozen<'a> {
    pub fn new(components: &'a Components, n_cells: usize) -> Self {
        let cooperators = Bits::empty(components.of_node.len());
        Self {
            components,
            cells: Vec::new(),
            cooperators,
            written_off: vec![None; n_cells],
            counts: false,
        }
    }

    /// Takes over the block's lanes that cannot change. With `in_part` it also writes off the
    /// defecting components of thriving lanes that can.
    #[inline(always)]
    pub fn collect(&mut self, block: &mut Block, graph: &Graph, twins: &Twins, in_part: bool) {
        let Components { of_node, sizes } = self.components;
        let mut mixed = vec![0; sizes.len()];
        block
            .restless
            .for_each(|node| mixed[of_node[node] as usize] |= block.differing(graph, node as u32));
        let settled = mixed.iter().fold(block.in_use, |lanes, mixed| lanes & !mixed);
        let concerned =
            settled | if in_part && sizes.len() > 1 { block.thriving & block.in_use } else { 0 };
        if concerned == 0 {
            return;
        }
        let mut defecting = vec![0; sizes.len()];
        for (&strategy, &component) in block.strategies.iter().zip(of_node) {
            defecting[component as usize] = concerned & !strategy & !mixed[component as usize];
        }
        for (component, (&mask, &size)) in defecting.iter().zip(sizes).enumerate() {
            for lane in lanes(mask) {
                block.cooperators[lane] += size;
                for cell in twins.with(block.cells[lane]) {
                    let new = || WrittenOff { components: Bits::empty(sizes.len()), nodes: 0 };
                    let written_off = self.written_off[cell].get_or_insert_with(new);
                    written_off.components.insert(component);
                    written_off.nodes += size;
                }
                self.counts = true;
            }
        }
        self.counts |= settled != 0;
        self.cells.extend(lanes(settled).map(|lane| block.cells[lane]));
        self.cooperators.insert_where(&block.strategies, |strategy| strategy & settled != 0);
        for (strategy, &component) in block.strategies.iter_mut().zip(of_node) {
            *strategy |= defecting[component as usize];
        }
        block.remove(settled);
    }

    /// The nodes that defect in a cell without a lane.
    pub fn defectors(&self, cell: usize) -> usize {
        self.written_off[cell].as_ref().map_or(0, |written_off| written_off.nodes as usize)
    }

    /// A cell's own cooperators and deliveries, from those of the lane that plays for it.
    pub fn correct(
        &self,
        cell: usize,
        (cooperators, mut tally): (u32, Tally),
        by_component: &[(usize, Tally)],
    ) -> (u32, Tally) {
        let Some(WrittenOff { components, nodes }) = &self.written_off[cell] else {
            return (cooperators, tally);
        };
        for (_, lost) in
            by_component.iter().filter(|(component, _)| components.contains(*component))
        {
            tally = tally - *lost;
        }
        (cooperators - nodes, tally)
    }
}

/// A round's deliveries under full cooperation, by component.
#[derive(Default)]
pub struct ComponentTallies {
    tallies: Vec<Tally>,
    /// The components with a delivery, which are few even where components are many.
    touched: Vec<u32>,
    largest: u32,
}

impl ComponentTallies {
    pub fn clear(&mut self, components: Option<&Components>) {
        self.touched
            .drain(..)
            .for_each(|component| self.tallies[component as usize] = Tally::default());
        if let Some(Components { sizes, .. }) = components.filter(|_| self.tallies.is_empty()) {
            self.tallies.resize(sizes.len(), Tally::default());
            self.largest =
                (0..).zip(sizes).max_by_key(|(_, size)| **size).map_or(0, |found| found.0);
        }
    }

    #[inline(always)]
    pub fn count(&mut self, batch: &Batch, components: &Components) {
        // Nearly all deliveries are in one component, which gets what the others leave.
        let mut rest = Tally::of_all(batch);
        if components.sizes.len() > 1 {
            for message in batch.messages() {
                let component = components.of_node[message.source as usize];
                if (component ^ self.largest) & u32::from(message.delivered).wrapping_neg() != 0 {
                    self.add(component, Tally::of(message));
                    rest = rest - Tally::of(message);
                }
            }
        }
        self.add(self.largest, rest);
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
