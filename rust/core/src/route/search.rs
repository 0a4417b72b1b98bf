//! Dijkstra's search for the least costs from some nodes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::graph::Graph;

/// A whole-number length and a number of hops, which compare in that order.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost(u128);

impl Cost {
    pub const INFINITE: Self = Self(u128::MAX);

    pub fn length(self) -> u64 {
        (self.0 >> 64) as u64
    }

    /// Of two paths in a row. It stays infinite.
    #[inline(always)]
    pub fn and(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }

    /// With one more link. It stays infinite.
    #[inline(always)]
    pub fn plus(self, length: u64) -> Self {
        Self(self.0.saturating_add(u128::from(length) << 64 | 1))
    }
}

/// One-way links with their lengths. Without any, each has length 1.
#[derive(Clone, Copy)]
pub struct Weighted<'a> {
    pub graph: &'a Graph,
    pub lengths: Option<&'a [u64]>,
}

impl Weighted<'_> {
    /// The far ends of a node's links, with their lengths.
    #[inline(always)]
    pub fn links(&self, node: u32) -> impl Iterator<Item = (u32, u64)> {
        let ends = self.graph.neighbours(node).iter().zip(self.graph.row(node));
        ends.map(|(&end, link)| (end, self.lengths.map_or(1, |lengths| lengths[link])))
    }
}

/// What becomes of a node whose least cost has been found.
#[derive(PartialEq, Eq)]
pub enum Step {
    Continue,
    /// No path leads on through it.
    Skip,
    Stop,
}

#[derive(Default)]
pub struct Search {
    /// By node: the least found so far.
    costs: Vec<Cost>,
    reached: Vec<u32>,
    /// How many of those were visited, if all lengths are equal.
    visited: usize,
    queue: BinaryHeap<Reverse<(Cost, u32)>>,
}

impl Search {
    /// Shows `visit` the nodes by rising cost from the nearest of `starts`. Only those that are
    /// `open` are entered.
    #[inline]
    pub fn run(
        &mut self,
        links: Weighted,
        starts: &[u32],
        open: impl Fn(u32) -> bool,
        mut visit: impl FnMut(u32, Cost) -> Step,
    ) {
        self.begin(links, starts);
        while let Some((cost, node)) = self.next(links) {
            match visit(node, cost) {
                Step::Continue => self.go_on(links, node, |end, _| open(end)),
                Step::Skip => {}
                Step::Stop => return,
            }
        }
    }

    pub fn begin(&mut self, links: Weighted, starts: &[u32]) {
        self.reached.drain(..).for_each(|node| self.costs[node as usize] = Cost::INFINITE);
        self.costs.resize(links.graph.n_nodes(), Cost::INFINITE);
        self.queue.clear();
        self.visited = 0;
        starts
            .iter()
            .for_each(|&start| self.reach(start, Cost::default(), links.lengths.is_some()));
    }

    /// Visits the cheapest node that was reached and not yet visited.
    #[inline(always)]
    pub fn next(&mut self, links: Weighted) -> Option<(Cost, u32)> {
        // With equal lengths, nodes are reached in the order of their costs.
        if links.lengths.is_none() {
            self.visited += 1;
            return self.reached.get(self.visited - 1).map(|&node| (self.cost(node), node));
        }
        loop {
            let Reverse((cost, node)) = self.queue.pop()?;
            if cost == self.cost(node) {
                return Some((cost, node));
            }
        }
    }

    /// Follows a visited node's links. `enters` is asked of each end that they make cheaper.
    #[inline(always)]
    pub fn go_on(&mut self, links: Weighted, node: u32, mut enters: impl FnMut(u32, Cost) -> bool) {
        let cost = self.cost(node);
        for (end, length) in links.links(node) {
            if cost.plus(length) < self.cost(end) && enters(end, cost.plus(length)) {
                self.reach(end, cost.plus(length), links.lengths.is_some());
            }
        }
    }

    #[inline(always)]
    fn reach(&mut self, node: u32, cost: Cost, queues: bool) {
        if std::mem::replace(&mut self.costs[node as usize], cost) == Cost::INFINITE {
            self.reached.push(node);
        }
        if queues {
            self.queue.push(Reverse((cost, node)));
        }
    }

    /// The least cost of a node that was visited. For any other it is no lower than the last one's.
    #[inline(always)]
    pub fn cost(&self, node: u32) -> Cost {
        self.costs[node as usize]
    }
}
