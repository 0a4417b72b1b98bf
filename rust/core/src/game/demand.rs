//! Which payoffs of a block are wanted in this round, and where their accounts are.

use super::bits::Bits;
use super::block::Block;
use crate::graph::Components;
use crate::memory;

/// A node's wanted lanes. Its accounts are consecutive: under full cooperation, then by lane.
#[derive(Debug, Clone, Copy, Default)]
pub struct Wanted {
    pub lanes: u64,
    first: usize,
}

impl Wanted {
    #[inline(always)]
    pub fn slot(self, lane: usize) -> usize {
        self.first + 1 + (self.lanes & ((1 << lane) - 1)).count_ones() as usize
    }

    /// For a node that is not wanted this is slot 0, which nobody reads.
    #[inline(always)]
    pub fn full_slot(self) -> usize {
        self.first
    }
}

pub struct Demand {
    of_node: Vec<Wanted>,
    /// The nodes with a wanted lane.
    nodes: Bits,
    watched: Bits,
    outskirts: Bits,
    only_outskirts: bool,
    n_accounts: usize,
}

impl Demand {
    pub fn new(components: &Components) -> Self {
        let n = components.of_node.len();
        let largest = components.largest(0..n as u32);
        let mut outskirts = Bits::full(n);
        outskirts.retain(|node| Some(components.of_node[node]) != largest);
        Self {
            of_node: memory::filled(Wanted::default(), n),
            nodes: Bits::empty(n),
            watched: Bits::empty(n),
            outskirts,
            only_outskirts: false,
            n_accounts: 0,
        }
    }

    /// The nodes that are wanted, or defect in a thriving lane. Late in a run they are few.
    pub fn watched(&self) -> &Bits {
        &self.watched
    }

    /// The nodes outside the largest component, once that has no watched node.
    pub fn outskirts(&self) -> Option<&Bits> {
        Some(&self.outskirts).filter(|_| self.only_outskirts)
    }

    #[inline(always)]
    pub fn of(&self, node: usize) -> Wanted {
        self.of_node[node]
    }

    pub fn n_accounts(&self) -> usize {
        self.n_accounts
    }

    /// Replaces the demand by the given `(node, lanes)`.
    #[inline(always)]
    pub fn want(&mut self, block: &Block, wishes: impl Iterator<Item = (u32, u64)>) {
        let of_node = &mut self.of_node[..];
        self.nodes.retain(|node| {
            of_node[node] = Wanted::default();
            false
        });
        wishes.for_each(|(node, lanes)| {
            of_node[node as usize].lanes |= lanes;
            self.nodes.insert(node as usize);
        });
        let mut n_accounts = 1;
        self.nodes.for_each(|node| {
            of_node[node].first = n_accounts;
            n_accounts += 1 + of_node[node].lanes.count_ones() as usize;
        });
        self.n_accounts = n_accounts;
        if block.thriving != 0 {
            self.watched.clone_from(&self.nodes);
            self.watched
                .insert_where(&block.strategies, |strategy| block.thriving & !strategy != 0);
            self.only_outskirts = self.watched.is_subset(&self.outskirts);
        }
    }

    pub fn want_all(&mut self, block: &Block) {
        self.want(block, (0..self.of_node.len() as u32).map(|node| (node, block.in_use)));
    }
}
