//! The sums over all pairs, or over a sample of messages, and what follows from them.

use rayon::prelude::*;

use super::forests::take_by_forests;
use super::pairs::{AllPairs, take_plainly};
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::game::division::Division;
use crate::game::executor::{Executor, Outcome};
use crate::game::round::Round;
use crate::game::rules::{Draws, Properties, Rulebook, Rules, Takings};
use crate::game::select::{Detail, allowed_on};
use crate::game::shortcuts::bypass::Bypasses;
use crate::game::state::Block;
use crate::network::Network;
use crate::route::Routing;
use crate::simd::Kernels;

/// All pairs are followed up to this many nodes, which takes about as long as one run.
const MOST_NODES_IN_FULL: usize = 10_000;
/// Otherwise a sample of about this many messages is, from a stream that no run uses.
const SAMPLE: usize = 1 << 24;
const SAMPLE_ROUNDS: (usize, usize) = (16, 1024);
const SAMPLE_REALIZATION: u64 = u64::MAX;

/// The takings of messages that weigh `sent` in all. They do not depend on the reward.
pub struct Totals {
    /// By rank.
    pub takings: Vec<Takings>,
    pub sent: i128,
    pub delivered: i128,
    pub is_exact: bool,
}

impl Totals {
    pub fn new(network: &Network, rulebook: &Rulebook, control: &Control) -> Result<Self> {
        let (n, allowed) = (network.n_nodes(), allowed_on(network, rulebook, control)?);
        let bypasses = Bypasses::new(network, rulebook, allowed);
        let is_exact = rulebook.has(Properties::CERTAIN_JOURNEYS) && n <= MOST_NODES_IN_FULL;
        if let Some(pairs) = is_exact.then(|| AllPairs::new(&network.graph, rulebook)).flatten() {
            let routing = bypasses.usual_routing(network, (n * n) as f64, control)?;
            let by_forests =
                allowed.contains(FastPaths::FORESTS) && control.takes(FastPaths::FORESTS);
            return Self::over_all_pairs(&pairs, by_forests, (&*routing, control));
        }
        let rounds = (SAMPLE / n).clamp(SAMPLE_ROUNDS.0, SAMPLE_ROUNDS.1);
        let routing = bypasses.usual_routing(network, (rounds * n) as f64, control)?;
        Self::sampled((network, rulebook), rounds, (&*routing, control))
    }

    fn over_all_pairs(
        pairs: &AllPairs,
        by_forests: bool,
        routing: (&dyn Routing, &Control),
    ) -> Result<Self> {
        let take = if by_forests { take_by_forests } else { take_plainly };
        let parts = rayon::current_num_threads();
        let of_part = |part| {
            let targets = pairs.graph.nodes().skip(part).step_by(parts);
            let targets: Vec<u32> = targets.filter(|&t| pairs.receives[t as usize] > 0).collect();
            take(pairs, routing, &targets)
        };
        let mut all = (0..parts).into_par_iter().map(of_part).collect::<Result<Vec<_>>>()?;
        let (mut takings, mut delivered) = all.pop().expect("a pool has a thread");
        for (more, more_delivered) in all {
            takings.iter_mut().zip(more).for_each(|(own, more)| *own += more);
            delivered += more_delivered;
        }
        Ok(Self { takings, sent: pairs.total, delivered, is_exact: true })
    }

    /// Rounds of the game itself, with a message for each node, all from the same strategies.
    fn sampled(
        (network, rulebook): (&Network, &Rulebook),
        rounds: usize,
        (routing, control): (&dyn Routing, &Control),
    ) -> Result<Self> {
        let (n, kernels) = (network.n_nodes(), Kernels::allowed(control));
        let mut executor = Executor::new(&network.graph, rulebook, Division::new(n, 1), kernels);
        let (mut takings, mut delivered) = (vec![Takings::default(); n], 0);
        for number in 0..rounds as u32 {
            let draws = Draws::new(0, SAMPLE_REALIZATION, number);
            let pairs: Vec<_> = (0..n as u64).map(|k| rulebook.traffic.pair(k, &draws)).collect();
            let given = Some(&pairs[..]);
            let round = Round { network, routing, rulebook, draws, given, kernels, control };
            let mut block = Block::new(n);
            block.add(0, 0.0, (0..n).map(|node| !rulebook.refusers.contains(node)));
            let read = &mut |Outcome { tally, payoffs, .. }: Outcome| {
                delivered += i128::from(tally.delivered);
                for (own, &account) in takings.iter_mut().zip(payoffs) {
                    *own += rulebook.tariff.takings(account, 1);
                }
            };
            executor.play_alone(&round, &mut block, Detail::Payoffs, read)?;
        }
        Ok(Self { takings, sent: (rounds * n) as i128, delivered, is_exact: false })
    }

    /// Turns one of the totals into one round's.
    fn per_round(&self, rulebook: &Rulebook, sum: f64) -> f64 {
        sum / self.sent as f64 * rulebook.traffic.count as f64
    }

    /// A rank's mean payoff in a round.
    pub fn income(&self, rulebook: &Rulebook, b: f64, node: u32) -> f64 {
        self.per_round(rulebook, rulebook.tariff.worth(self.takings[node as usize], b, node))
    }
}

/// Every method must be given the network that `new` was. Nodes are by index.
pub struct Earnings {
    rulebook: Rulebook,
    totals: Totals,
}

impl Earnings {
    pub fn new(network: &Network, rules: &Rules, control: &Control) -> Result<Self> {
        let rulebook = Rulebook::new(rules, network)?;
        let totals = Totals::new(network, &rulebook, control)?;
        Ok(Self { rulebook, totals })
    }

    /// Whether all pairs were followed, and not a sample.
    pub fn is_exact(&self) -> bool {
        self.totals.is_exact
    }

    /// The share of the messages that arrive.
    pub fn delivered(&self) -> f64 {
        self.totals.delivered as f64 / self.totals.sent as f64
    }

    /// The reward at which the incomes add up to 0. Fees only pass from one node to another.
    pub fn break_even(&self) -> f64 {
        let takings = (0..).zip(&self.totals.takings);
        let costs = takings.map(|(node, own)| self.rulebook.tariff.cost(node) * own.sends as f64);
        costs.sum::<f64>() / self.totals.delivered as f64
    }

    pub fn forwarded(&self, network: &Network) -> Vec<f64> {
        let sends = |node: usize| self.totals.takings[node].sends as f64;
        network.by_index(|node| self.totals.per_round(&self.rulebook, sends(node)))
    }

    /// The income before the costs of sending.
    pub fn revenue(&self, network: &Network, b: f64) -> Vec<f64> {
        let Self { rulebook, totals } = self;
        network.by_index(|node| {
            let takings = Takings { sends: 0, ..totals.takings[node] };
            totals.per_round(rulebook, rulebook.tariff.worth(takings, b, node as u32))
        })
    }

    pub fn income(&self, network: &Network, b: f64) -> Vec<f64> {
        network.by_index(|node| self.totals.income(&self.rulebook, b, node as u32))
    }
}
