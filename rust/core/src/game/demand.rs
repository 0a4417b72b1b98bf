//! Which payoffs of a block are wanted in this round, and where their accounts are.

use super::block::Block;
use crate::memory;

/// A node's wanted lanes. Their accounts are consecutive.
#[derive(Debug, Clone, Copy, Default)]
pub struct Wanted {
    pub lanes: u64,
    first: usize,
}

impl Wanted {
    #[inline(always)]
    pub fn slot(self, lane: usize) -> usize {
        self.first + (self.lanes & ((1 << lane) - 1)).count_ones() as usize
    }
}

pub struct Demand {
    of_node: Vec<Wanted>,
    /// The nodes with a wanted lane.
    nodes: Vec<u32>,
    n_accounts: usize,
}

impl Demand {
    pub fn new(n_nodes: usize) -> Self {
        Self {
            of_node: memory::filled(Wanted::default(), n_nodes),
            nodes: Vec::new(),
            n_accounts: 0,
        }
    }

    #[inline(always)]
    pub fn of(&self, node: usize) -> Wanted {
        self.of_node[node]
    }

    pub fn n_accounts(&self) -> usize {
        self.n_accounts
    }

    /// Replaces the demand by the given `(node, lanes)`, of which none is empty.
    #[inline(always)]
    pub fn want(&mut self, wishes: impl Iterator<Item = (u32, u64)>) {
        self.nodes.drain(..).for_each(|node| self.of_node[node as usize].lanes = 0);
        self.nodes
            .resize(wishes.size_hint().1.map_or(0, |most| most.min(self.of_node.len())) + 1, 0);
        let mut count = 0;
        wishes.for_each(|(node, lanes)| {
            let wanted = &mut self.of_node[node as usize].lanes;
            self.nodes[count] = node;
            count += usize::from(*wanted == 0);
            *wanted |= lanes;
        });
        self.nodes.truncate(count);
        self.n_accounts = 0;
        for &node in &self.nodes {
            let wanted = &mut self.of_node[node as usize];
            wanted.first = self.n_accounts;
            self.n_accounts += wanted.lanes.count_ones() as usize;
        }
    }

    pub fn want_all(&mut self, block: &Block) {
        self.want((0..self.of_node.len() as u32).map(|node| (node, block.in_use)));
    }
}
