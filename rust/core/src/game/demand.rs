//! Which accounts of a block are wanted in this round, and in which rows they are.

use super::bits::Bits;
use crate::memory;

#[derive(Debug, Clone, Copy, Default)]
pub struct Wanted {
    pub lanes: u64,
    pub row: usize,
}

pub struct Demand {
    of_node: Vec<Wanted>,
    /// The nodes with a wanted lane.
    pub nodes: Bits,
    pub n_rows: usize,
    /// The lanes that every node has, since `want_all`.
    all: Option<u64>,
}

impl Demand {
    pub fn new(n_nodes: usize) -> Self {
        let of_node = memory::filled(Wanted::default(), n_nodes);
        Self { of_node, nodes: Bits::empty(n_nodes), n_rows: 0, all: None }
    }

    #[inline(always)]
    pub fn of(&self, node: usize) -> Wanted {
        self.of_node[node]
    }

    /// Replaces the demand by the given `(node, lanes)`.
    #[inline(always)]
    pub fn want(&mut self, wishes: impl Iterator<Item = (u32, u64)>) {
        self.all = None;
        let of_node = &mut self.of_node[..];
        self.nodes.for_each(|node| of_node[node].lanes = 0);
        self.nodes.clear();
        wishes.for_each(|(node, lanes)| {
            of_node[node as usize].lanes |= lanes;
            self.nodes.insert(node as usize);
        });
        let mut n_rows = 0;
        self.nodes.for_each(|node| {
            of_node[node].row = n_rows;
            n_rows += 1;
        });
        self.n_rows = n_rows;
    }

    pub fn want_all(&mut self, lanes: u64) {
        if self.all.replace(lanes) == Some(lanes) {
            return;
        }
        self.n_rows = self.of_node.len();
        self.nodes = Bits::full(self.n_rows);
        self.of_node
            .iter_mut()
            .enumerate()
            .for_each(|(row, wanted)| *wanted = Wanted { lanes, row });
    }
}
