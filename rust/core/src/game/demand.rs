//! Which payoffs of a block are wanted in this round, and where their accounts are.

use super::bits::Bits;
use super::block::Block;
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
    n_accounts: usize,
}

impl Demand {
    pub fn new(n_nodes: usize) -> Self {
        let (nodes, watched) = (Bits::empty(n_nodes), Bits::empty(n_nodes));
        Self { of_node: memory::filled(Wanted::default(), n_nodes), nodes, watched, n_accounts: 0 }
    }

    /// The nodes that are wanted, or defect in a thriving lane. Late in a run they are few.
    pub fn watched(&self) -> &Bits {
        &self.watched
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
        }
    }

    pub fn want_all(&mut self, block: &Block) {
        self.want(block, (0..self.of_node.len() as u32).map(|node| (node, block.in_use)));
    }
}
