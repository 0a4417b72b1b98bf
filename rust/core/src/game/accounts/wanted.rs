//! Which accounts of a block are wanted in this round, and in which rows they are.

use crate::bits::Bits;
use crate::memory;

#[derive(Debug, Clone, Copy, Default)]
pub struct Slot {
    pub lanes: u64,
    pub row: usize,
}

pub struct Wanted {
    of_node: Vec<Slot>,
    /// The nodes with a wanted lane.
    pub nodes: Bits,
    pub n_rows: usize,
    /// The lanes that every node has, since `set_all`.
    all: Option<u64>,
}

impl Wanted {
    pub fn new(n_nodes: usize) -> Self {
        let of_node = memory::filled(Slot::default(), n_nodes);
        Self { of_node, nodes: Bits::empty(n_nodes), n_rows: 0, all: None }
    }

    #[inline(always)]
    pub fn of(&self, node: usize) -> Slot {
        self.of_node[node]
    }

    /// Makes the given `(node, lanes)` the only ones.
    #[inline(always)]
    pub fn set(&mut self, wishes: impl Iterator<Item = (u32, u64)>) {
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

    pub fn set_all(&mut self, lanes: u64) {
        if self.all.replace(lanes) == Some(lanes) {
            return;
        }
        self.n_rows = self.of_node.len();
        self.nodes = Bits::full(self.n_rows);
        self.of_node.iter_mut().enumerate().for_each(|(row, slot)| *slot = Slot { lanes, row });
    }
}
