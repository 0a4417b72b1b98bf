//! The update rule: each node may copy one neighbour, all at once.

use super::block::{Block, lanes};
use super::demand::Demand;
use super::traffic::Traffic;
use crate::graph::Graph;
use crate::memory;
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

pub struct Imitation {
    /// By node, for this round. A node without links is its own partner.
    partners: Vec<u32>,
    /// Longer than `n_contests`.
    contests: Vec<Contest>,
    n_contests: usize,
}

impl Imitation {
    pub fn new(n_nodes: usize) -> Self {
        let contests = memory::filled(Contest::default(), n_nodes);
        Self { partners: memory::filled(0, n_nodes), contests, n_contests: 0 }
    }

    #[inline(always)]
    pub fn draw_partners(&mut self, graph: &Graph, draws: Stream) {
        for (node, partner) in (0..).zip(&mut self.partners) {
            let neighbours = graph.neighbours(node);
            let choice = draws.below(node.into(), neighbours.len() as u32);
            *partner = neighbours.get(choice as usize).copied().unwrap_or(node);
        }
    }

    /// Finds who may change in the block, and returns the lanes in which anyone may.
    #[inline(always)]
    pub fn find_contests(&mut self, block: &Block) -> u64 {
        let (mut count, mut contested) = (0, 0);
        for ((node, &partner), own) in (0..).zip(&self.partners).zip(&block.strategies) {
            let lanes = own ^ block.strategies[partner as usize];
            self.contests[count] = Contest { node, partner, lanes };
            count += usize::from(lanes != 0);
            contested |= lanes;
        }
        self.n_contests = count;
        contested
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
        demand: &Demand,
        traffic: &Traffic,
        noise: f64,
        draws: Stream,
    ) {
        let booked = &traffic.books().accounts[..];
        for contest in &self.contests[..self.n_contests] {
            let decision = Decision::new(noise, draws.uniform(contest.node.into()));
            let sides = [contest.node as usize, contest.partner as usize];
            let [own, partner] = sides.map(|node| (demand.of(node), traffic.full_account(node)));
            let old = block.strategies[sides[0]];
            let mut flips = 0;
            for lane in lanes(contest.lanes) {
                let thriving = block.thriving >> lane & 1 == 1;
                let [own, partner] = [own, partner].map(|(wanted, full)| {
                    Traffic::account(booked[wanted.slot(lane)], full, thriving)
                        .payoff(block.b[lane])
                });
                let copies = decision.copies(own, partner);
                flips |= u64::from(copies) << lane;
                let change = i32::from(copies) * (1 - 2 * (old >> lane & 1) as i32);
                block.cooperators[lane] = block.cooperators[lane].wrapping_add_signed(change);
            }
            block.strategies[sides[0]] = old ^ flips;
        }
    }
}
