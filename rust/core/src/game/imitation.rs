//! The update rule: each node may copy one neighbour, all at once.

use super::bits::lanes;
use super::block::Block;
use super::demand::Demand;
use super::settle::Books;
use crate::graph::Graph;

use crate::random::Stream;

/// Whether a node copies its partner, for one uniform draw that all cells share.
///
/// `lead > K·logit(u)` has the Fermi probability `1 / (1 + exp(−lead/K))`.
#[derive(Clone, Copy)]
pub struct Decision {
    /// The partner's lead in payoff must be above this.
    threshold: f64,
}

impl Decision {
    #[inline(always)]
    pub fn new(noise: f64, uniform: f64) -> Self {
        let threshold = noise * libm::log(uniform / (1.0 - uniform));
        // Without noise, a tie copies half the time. Only a lead of 0 or more is above this.
        let copies_ties = threshold == 0.0 && uniform < 0.5;
        Self { threshold: if copies_ties { -f64::from_bits(1) } else { threshold } }
    }

    #[inline(always)]
    pub fn copies(self, own_payoff: f64, partner_payoff: f64) -> bool {
        partner_payoff - own_payoff > self.threshold
    }
}

/// A node whose partner plays differently in some lanes.
#[derive(Clone, Copy, Default)]
struct Contest {
    node: u32,
    partner: u32,
    lanes: u64,
}

#[derive(Default)]
pub struct Imitation {
    /// Longer than `n_contests`.
    contests: Vec<Contest>,
    n_contests: usize,
}

impl Imitation {
    /// Draws the partners that could matter, and keeps those that play differently.
    #[inline(always)]
    pub fn find_contests(&mut self, block: &Block, graph: &Graph, draws: Stream) {
        self.contests.resize(self.contests.len().max(block.restless.count()), Contest::default());
        let (contests, mut count) = (&mut self.contests[..], 0);
        block.restless.for_each(|node| {
            let (own, node) = (block.strategies[node], node as u32);
            let neighbours = graph.neighbours(node);
            let choice = draws.below(node.into(), neighbours.len() as u32);
            let partner = neighbours.get(choice as usize).copied().unwrap_or(node);
            let lanes = own ^ block.strategies[partner as usize];
            contests[count] = Contest { node, partner, lanes };
            count += usize::from(lanes != 0);
        });
        self.n_contests = count;
    }

    /// The payoffs that `update` will read.
    #[inline(always)]
    pub fn wishes(&self) -> impl Iterator<Item = (u32, u64)> {
        let contests = self.contests[..self.n_contests].iter();
        contests
            .flat_map(|contest| [(contest.node, contest.lanes), (contest.partner, contest.lanes)])
    }

    /// Decides the contests. They hold the old strategies' differences, so order cannot matter.
    #[inline(always)]
    pub fn update(
        &self,
        block: &mut Block,
        graph: &Graph,
        (demand, books): (&Demand, &Books),
        noise: f64,
        draws: Stream,
    ) {
        for contest in &self.contests[..self.n_contests] {
            let decision = Decision::new(noise, draws.uniform(contest.node.into()));
            let node = contest.node as usize;
            let (own, partner) = (demand.of(node), demand.of(contest.partner as usize));
            let old = block.strategies[node];
            let mut flips = 0;
            for lane in lanes(contest.lanes) {
                let (own, partner) =
                    (books.payoff(block, own, lane), books.payoff(block, partner, lane));
                let copies = decision.copies(own, partner);
                flips |= u64::from(copies) << lane;
                let change = i32::from(copies) * (1 - 2 * (old >> lane & 1) as i32);
                block.cooperators[lane] = block.cooperators[lane].wrapping_add_signed(change);
            }
            if flips != 0 {
                block.strategies[node] = old ^ flips;
                graph
                    .neighbours(contest.node)
                    .iter()
                    .for_each(|&v| block.restless.insert(v as usize));
            }
        }
    }
}
