//! What each node forwards and earns in a round when all but the refusers cooperate.
//!
//! Sums are integers, so nodes in equal positions tie exactly, on any number of threads.

use rayon::prelude::*;

use super::block::Block;
use super::flows::Flows;
use super::plan::Plan;
use super::round::{Desk, Detail, Round};
use super::rules::{Draws, Rulebook, Rules, Takings};
use crate::Result;
use crate::control::Control;
use crate::network::Network;

/// All pairs are followed up to this many nodes, which takes about as long as one run.
const MOST_NODES_IN_FULL: usize = 10_000;
/// Otherwise a sample of about this many messages is, from a stream that no run uses.
const SAMPLE: usize = 1 << 24;
const SAMPLE_ROUNDS: (usize, usize) = (16, 1024);
const SAMPLE_REALIZATION: u64 = u64::MAX;

/// The takings of messages that weigh `sent` in all. They do not depend on the reward.
pub(super) struct Ledger {
    /// By rank.
    pub takings: Vec<Takings>,
    pub sent: i128,
    pub delivered: i128,
    pub is_exact: bool,
}

impl Ledger {
    pub fn new(network: &Network, rulebook: &Rulebook, control: &Control) -> Result<Self> {
        // Only then does a message's route depend on a draw.
        let detour = rulebook.reputation.detour;
        let drawn = rulebook.refusers.count() > 0 && detour > 0.0 && detour < 1.0;
        let in_full = !drawn && network.n_nodes() <= MOST_NODES_IN_FULL;
        match in_full.then(|| Flows::new(network, rulebook)).flatten() {
            Some(flows) => Self::over_all_pairs(&flows, control),
            None => Self::sampled(network, rulebook, control),
        }
    }

    fn over_all_pairs(flows: &Flows, control: &Control) -> Result<Self> {
        let n = flows.network.n_nodes();
        let router = flows.rulebook.router(flows.network, (n * n) as f64, control)?;
        let parts = rayon::current_num_threads();
        let of_part = |part| flows.toward(&router, (part as u32..n as u32).step_by(parts));
        let mut all = (0..parts).into_par_iter().map(of_part).collect::<Result<Vec<_>>>()?;
        let (mut takings, mut delivered) = all.pop().expect("a pool has a thread");
        for (more, more_delivered) in all {
            takings.iter_mut().zip(more).for_each(|(own, more)| *own += more);
            delivered += more_delivered;
        }
        Ok(Self { takings, sent: flows.total, delivered, is_exact: true })
    }

    /// Rounds of the game itself, with a message for each node and no update.
    fn sampled(network: &Network, rulebook: &Rulebook, control: &Control) -> Result<Self> {
        let n = network.n_nodes();
        let rounds = (SAMPLE / n).clamp(SAMPLE_ROUNDS.0, SAMPLE_ROUNDS.1);
        let router = &rulebook.router(network, (rounds * n) as f64, control)?;
        let mut desk = Desk::new(&network.graph, rulebook, Plan::new(n, 1));
        let (mut takings, mut delivered) = (vec![Takings::default(); n], 0);
        for number in 0..rounds as u32 {
            let draws = Draws::new(0, SAMPLE_REALIZATION, number);
            let pairs: Vec<_> = (0..n as u64).map(|k| rulebook.traffic.pair(k, &draws)).collect();
            let round = Round { router, rulebook, draws, given: Some(&pairs) };
            let mut block = Block::new(n);
            block.add(0, 0.0, (0..n).map(|node| !rulebook.refusers.contains(node)));
            desk.begin(&round, std::slice::from_mut(&mut block), None, Detail::Payoffs)?;
            desk.play(&round, &mut block, Detail::Payoffs, |accounts| {
                delivered += i128::from(accounts.tally(0).delivered);
                for (node, own) in (0..).zip(&mut takings) {
                    *own += rulebook.tariff.takings(accounts.of(node, 0), 1);
                }
            })?;
        }
        Ok(Self { takings, sent: (rounds * n) as i128, delivered, is_exact: false })
    }

    /// Turns a sum of the ledger into one round's.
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
    ledger: Ledger,
}

impl Earnings {
    pub fn new(network: &Network, rules: &Rules, control: &Control) -> Result<Self> {
        let rulebook = Rulebook::new(rules, network)?;
        let ledger = Ledger::new(network, &rulebook, control)?;
        Ok(Self { rulebook, ledger })
    }

    /// Whether all pairs were followed, and not a sample.
    pub fn is_exact(&self) -> bool {
        self.ledger.is_exact
    }

    /// The share of the messages that arrive.
    pub fn delivered(&self) -> f64 {
        self.ledger.delivered as f64 / self.ledger.sent as f64
    }

    /// The reward at which the incomes add up to 0. Fees only pass from one node to another.
    pub fn break_even(&self) -> f64 {
        let takings = (0..).zip(&self.ledger.takings);
        let costs = takings.map(|(node, own)| self.rulebook.tariff.cost(node) * own.sends as f64);
        costs.sum::<f64>() / self.ledger.delivered as f64
    }

    pub fn forwarded(&self, network: &Network) -> Vec<f64> {
        let sends = |node: usize| self.ledger.takings[node].sends as f64;
        network.by_index(|node| self.ledger.per_round(&self.rulebook, sends(node)))
    }

    pub fn income(&self, network: &Network, b: f64) -> Vec<f64> {
        network.by_index(|node| self.ledger.income(&self.rulebook, b, node as u32))
    }
}
