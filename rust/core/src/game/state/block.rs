//! The strategies of up to 64 cells, one bit lane each.

use super::groups::{GROUP, groups_for, spread};
use crate::bits::{Bits, LANES, lanes};
use crate::fast_paths::FastPaths;
use crate::graph::Graph;
use crate::memory;

pub struct Block {
    /// By node: the lanes in which it cooperates. Lanes not in use are 0.
    pub strategies: Vec<u64>,
    /// At least the nodes with a neighbour that plays differently. No other can copy.
    pub restless: Bits,
    all_restless: bool,
    /// By node, while first adopters are committed: the lanes in which it is one. Else empty.
    pub committed: Vec<u64>,
    pub in_use: u64,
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
            all_restless: false,
            committed: Vec::new(),
            in_use: 0,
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
        self.mark_all_restless();
        self.in_use |= 1 << lane;
        (self.cells[lane], self.b[lane], self.cooperators[lane]) = (number, b, count);
    }

    pub fn remove(&mut self, mask: u64) {
        self.in_use &= !mask;
        self.strategies.iter_mut().for_each(|strategy| *strategy &= !mask);
        self.committed.iter_mut().for_each(|committed| *committed &= !mask);
    }

    /// Copies a cell of another block to the first free lane.
    fn adopt(&mut self, other: &Self, lane: usize) {
        let free = self.in_use.trailing_ones();
        for (own, others) in self.committed.iter_mut().zip(&other.committed) {
            *own |= (others >> lane & 1) << free;
        }
        let mut restless = self.restless.clone();
        restless.unite(&other.restless);
        self.add(other.cells[lane], other.b[lane], other.lane(lane));
        (self.restless, self.all_restless) = (restless, false);
    }

    /// Moves cells from the highest lanes to free ones, if that shortens the rows of accounts.
    fn close_gaps(&mut self) {
        let needed = groups_for(u64::MAX >> (LANES - self.n_cells()));
        while groups_for(self.in_use) > needed {
            let (from, to) = (self.in_use.ilog2() as usize, self.in_use.trailing_ones() as usize);
            let moved = |word: u64| (word & !(1 << from)) | (word >> from & 1) << to;
            self.strategies
                .iter_mut()
                .chain(&mut self.committed)
                .for_each(|word| *word = moved(*word));
            self.in_use = moved(self.in_use);
            (self.cells[to], self.b[to]) = (self.cells[from], self.b[from]);
            self.cooperators[to] = self.cooperators[from];
        }
    }

    #[inline(always)]
    pub fn committed_in(&self, node: usize) -> u64 {
        self.committed.get(node).copied().unwrap_or(0)
    }

    /// Changes a node's strategy in the lanes of the mask.
    #[inline(always)]
    pub fn flip(&mut self, graph: &Graph, node: u32, mask: u64) {
        if mask == 0 {
            return;
        }
        let old = self.strategies[node as usize];
        self.strategies[node as usize] = old ^ mask;
        let (mut joining, mut leaving) = (mask & !old, mask & old);
        for counts in
            &mut self.cooperators.as_chunks_mut::<GROUP>().0[..groups_for(self.in_use).max(1)]
        {
            let (joins, leaves) = (spread(joining), spread(leaving));
            *counts = std::array::from_fn(|k| counts[k].wrapping_add_signed(leaves[k] - joins[k]));
            (joining, leaving) = (joining >> GROUP, leaving >> GROUP);
        }
        if !self.all_restless {
            self.restless.insert(node as usize);
            graph.neighbours(node).iter().for_each(|&v| self.restless.insert(v as usize));
        }
    }

    /// It lasts until `shrink_restless`, and spares many flips the marking.
    pub fn mark_all_restless(&mut self) {
        (self.restless, self.all_restless) = (Bits::full(self.strategies.len()), true);
    }

    /// The lanes in which some neighbour plays differently from the node.
    #[inline(always)]
    pub fn differing(&self, graph: &Graph, node: u32) -> u64 {
        differing(&self.strategies, graph, node)
    }

    pub fn most_defectors(&self) -> usize {
        let fewest = lanes(self.in_use).map(|lane| self.cooperators[lane] as usize).min();
        fewest.map_or(0, |cooperators| self.strategies.len() - cooperators)
    }

    /// The lanes in which over three quarters of the nodes cooperate.
    pub fn thriving(&self) -> u64 {
        let most = (0.75 * self.strategies.len() as f64) as u32;
        let thriving = lanes(self.in_use).filter(|&lane| self.cooperators[lane] > most);
        thriving.fold(0, |mask, lane| mask | 1 << lane)
    }

    /// Those lanes, if the plan books them apart.
    pub fn thriving_under(&self, plan: FastPaths) -> u64 {
        if plan.contains(FastPaths::THRIVING) { self.thriving() } else { 0 }
    }

    /// Whether each node cooperates in one lane.
    pub fn lane(&self, lane: usize) -> impl Iterator<Item = bool> {
        self.strategies.iter().map(move |strategy| strategy >> lane & 1 == 1)
    }

    /// Gives one lane these strategies.
    pub fn set_lane(&mut self, graph: &Graph, lane: usize, cooperators: &[bool]) {
        for (node, &cooperates) in (0..).zip(cooperators) {
            let differs = self.strategies[node as usize] ^ u64::from(cooperates) << lane;
            self.flip(graph, node, differs & 1 << lane);
        }
    }

    /// Shrinks `restless` to the nodes that are.
    #[inline(always)]
    pub fn shrink_restless(&mut self, graph: &Graph) {
        self.all_restless = false;
        self.restless.retain(|node| differing(&self.strategies, graph, node as u32) != 0);
    }
}

#[inline(always)]
fn differing(strategies: &[u64], graph: &Graph, node: u32) -> u64 {
    let own = strategies[node as usize];
    graph.neighbours(node).iter().fold(0, |lanes, &v| lanes | (own ^ strategies[v as usize]))
}

/// Moves cells out of the emptiest blocks for as long as the others have room for them.
pub fn consolidate(blocks: &mut Vec<Block>, width: usize) {
    let needed = blocks.iter().map(Block::n_cells).sum::<usize>().div_ceil(width);
    if needed < blocks.len() {
        blocks.sort_by_key(|block| std::cmp::Reverse(block.n_cells()));
        for emptied in blocks.split_off(needed) {
            for lane in lanes(emptied.in_use) {
                let home = blocks.iter_mut().find(|block| block.n_cells() < width);
                home.expect("the remaining blocks hold all cells").adopt(&emptied, lane);
            }
        }
    }
    blocks.iter_mut().for_each(Block::close_gaps);
}
