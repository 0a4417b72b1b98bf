//! Components that are uniform in a cell. Nobody in them has anyone different to copy, so they stay
//! as they are, and a message in one arrives exactly if it can be routed and they cooperate.
//!
//! One that defects can be played as if it cooperated, and taken off the cell's figures afterwards.
//! So cells that differ only in such components become twins, and a cell that is uniform in all of
//! them needs no lane: it is full cooperation, less what it has written off.

use super::twins::Twins;
use crate::bits::{Bits, lanes};
use crate::fast_paths::{Counts, FastPaths};
use crate::game::rules::Properties;
use crate::game::state::Block;
use crate::graph::{Components, Graph};
use crate::route::Tally;

pub const NEEDS: Properties = Properties::ONLY_COPIES.union(Properties::ONLY_DEFECTORS_DROP);
/// A boycott would let a target's strategy matter in other components.
pub const WRITE_OFF_NEEDS: Properties = NEEDS.union(Properties::PASSIVE_TARGETS);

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
    pub n_cooperators: usize,
    /// By cell.
    written_off: Vec<Option<WrittenOff>>,
    /// Whether any figure needs a round's deliveries by component.
    pub needs_components: bool,
}

impl<'a> Frozen<'a> {
    pub fn new(components: &'a Components, n_cells: usize) -> Self {
        let cooperators = Bits::empty(components.of_node.len());
        Self {
            components,
            cells: Vec::new(),
            cooperators,
            n_cooperators: 0,
            written_off: vec![None; n_cells],
            needs_components: false,
        }
    }

    /// Takes over the block's lanes that cannot change. With `writes_off` it also writes off the
    /// defecting components of thriving lanes that can.
    #[inline(always)]
    pub fn collect(
        &mut self,
        block: &mut Block,
        (graph, twins): (&Graph, &Twins),
        writes_off: bool,
        counts: &mut Counts,
    ) {
        let Components { of_node, sizes, .. } = self.components;
        let mut mixed = vec![0; sizes.len()];
        block
            .restless
            .for_each(|node| mixed[of_node[node] as usize] |= block.differing(graph, node as u32));
        let settled = mixed.iter().fold(block.in_use, |lanes, mixed| lanes & !mixed);
        let concerned = settled | if writes_off && sizes.len() > 1 { block.thriving() } else { 0 };
        if concerned == 0 {
            return;
        }
        let mut defecting = vec![0u64; sizes.len()];
        for (&strategy, &component) in block.strategies.iter().zip(of_node) {
            defecting[component as usize] = concerned & !strategy & !mixed[component as usize];
        }
        for (component, (&mask, &size)) in defecting.iter().zip(sizes).enumerate() {
            counts.add(FastPaths::WRITE_OFF, (mask & !settled).count_ones() as usize);
            for lane in lanes(mask) {
                block.cooperators[lane] += size;
                for cell in twins.with(block.cells[lane]) {
                    let new = || WrittenOff { components: Bits::empty(sizes.len()), nodes: 0 };
                    let written_off = self.written_off[cell].get_or_insert_with(new);
                    written_off.components.insert(component);
                    written_off.nodes += size;
                }
                self.needs_components = true;
            }
        }
        self.needs_components |= settled != 0;
        self.cells.extend(lanes(settled).map(|lane| block.cells[lane]));
        self.cooperators.insert_where(&block.strategies, |strategy| strategy & settled != 0);
        self.n_cooperators = self.cooperators.count();
        for (strategy, &component) in block.strategies.iter_mut().zip(of_node) {
            *strategy |= defecting[component as usize];
        }
        block.remove(settled);
        counts.add(FastPaths::FROZEN, settled.count_ones() as usize);
    }

    pub fn n_nodes(&self) -> usize {
        self.components.of_node.len()
    }

    /// The nodes that defect in a cell without a lane.
    pub fn defectors(&self, cell: usize) -> usize {
        self.written_off[cell].as_ref().map_or(0, |written_off| written_off.nodes as usize)
    }

    pub fn has_written_off(&self, cell: usize, component: usize) -> bool {
        self.written_off[cell].as_ref().is_some_and(|own| own.components.contains(component))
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
