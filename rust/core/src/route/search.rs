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
        self.reached.drain(..).for_each(|node| self.costs[node as usize] = Cost::INFINITE);
        self.costs.resize(links.graph.n_nodes(), Cost::INFINITE);
        self.queue.clear();
        // With equal lengths, nodes are reached in the order of their costs.
        let queues = links.lengths.is_some();
        starts.iter().for_each(|&start| self.reach(start, Cost::default(), queues));
        let mut in_order = 0..;
        loop {
            let next = match links.lengths {
                Some(_) => self.queue.pop().map(|Reverse(next)| next),
                None => {
                    in_order.next().and_then(|k| self.reached.get(k)).map(|&v| (self.cost(v), v))
                }
            };
            let Some((cost, node)) = next else { return };
            if cost > self.cost(node) {
                continue;
            }
            match visit(node, cost) {
                Step::Continue => {}
                Step::Skip => continue,
                Step::Stop => return,
            }
            for (end, length) in links.links(node) {
                if cost.plus(length) < self.cost(end) && open(end) {
                    self.reach(end, cost.plus(length), queues);
                }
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
