//! The strategies of up to 64 cells, one bit lane each.

use super::bits::{Bits, LANES, lanes};
use crate::graph::Graph;
use crate::memory;

pub struct Block {
    /// By node: the lanes in which it cooperates. Lanes not in use are 0.
    pub strategies: Vec<u64>,
    /// At least the nodes with a neighbour that plays differently. No other node can change.
    pub restless: Bits,
    pub in_use: u64,
    /// The lanes booked by what they lack of full cooperation, which is little for them.
    pub thriving: u64,
    /// By lane: its cell's number, reward, and count of cooperators.
    pub cells: [usize; LANES],
    pub b: [f64; LANES],
    pub cooperators: [u32; LANES],
}

impl Block {
    pub fn new(n_nodes: usize) -> Self {
        Self {
            strategies: memory::filled(0, n_nodes),
            restless: Bits::empty(n_nodes),
            in_use: 0,
            thriving: 0,
            cells: [0; LANES],
            b: [0.0; LANES],
            cooperators: [0; LANES],
        }
    }

    pub fn n_cells(&self) -> usize {
        self.in_use.count_ones() as usize
    }

    /// Puts a cell in the first free lane, which must exist.
    pub fn add(&mut self, number: usize, b: f64, cooperators: impl Iterator<Item = bool>) {
        let lane = self.in_use.trailing_ones() as usize;
        let mut count = 0;
        for (strategy, cooperates) in self.strategies.iter_mut().zip(cooperators) {
            *strategy |= u64::from(cooperates) << lane;
            count += u32::from(cooperates);
        }
        self.restless = Bits::full(self.strategies.len());
        self.in_use |= 1 << lane;
        (self.cells[lane], self.b[lane], self.cooperators[lane]) = (number, b, count);
    }

    pub fn remove(&mut self, mask: u64) {
        self.in_use &= !mask;
        self.strategies.iter_mut().for_each(|strategy| *strategy &= !mask);
    }

    pub fn lane(&self, lane: usize) -> impl Iterator<Item = bool> {
        self.strategies.iter().map(move |strategy| strategy >> lane & 1 == 1)
    }

    /// Chooses each lane's cheaper way of booking. The payoffs are the same either way.
    pub fn choose_bookkeeping(&mut self) {
        let most = (0.75 * self.strategies.len() as f64) as u32;
        let thriving = lanes(self.in_use).filter(|&lane| self.cooperators[lane] > most);
        self.thriving = thriving.fold(0, |mask, lane| mask | 1 << lane);
    }

    /// Shrinks `restless` to the nodes that are, and returns the lanes that have none.
    #[inline(always)]
    pub fn find_settled_lanes(&mut self, graph: &Graph) -> u64 {
        let mut mixed = 0;
        self.restless.retain(|node| {
            let neighbours = graph.neighbours(node as u32).iter();
            let own = self.strategies[node];
            let differing =
                neighbours.fold(0, |lanes, &v| lanes | (own ^ self.strategies[v as usize]));
            mixed |= differing;
            differing != 0
        });
        self.in_use & !mixed
    }
}

/// Moves cells out of the emptiest blocks for as long as the others have room for them.
pub fn consolidate(blocks: &mut Vec<Block>, width: usize) {
    let needed = blocks.iter().map(Block::n_cells).sum::<usize>().div_ceil(width);
    if needed == blocks.len() {
        return;
    }
    blocks.sort_by_key(|block| std::cmp::Reverse(block.n_cells()));
    for emptied in blocks.split_off(needed) {
        for lane in lanes(emptied.in_use) {
            let home = blocks.iter_mut().find(|block| block.n_cells() < width);
            let home = home.expect("the remaining blocks hold all cells");
            home.add(emptied.cells[lane], emptied.b[lane], emptied.lane(lane));
        }
    }
}
