//! One cell, a round at a time. The caller holds the strategies, so it may change them.

use super::placement::{Seeder, Start};
use crate::control::Control;
use crate::error::ensure;
use crate::game::division::Division;
use crate::game::earnings::Totals;
use crate::game::executor::{Executor, Outcome};
use crate::game::round::Round;
use crate::game::rules::{Draws, Rulebook, Rules, check_amount};
use crate::game::select::{Detail, ROUNDS_PER_SEARCH, allowed_on};
use crate::game::shortcuts::bypass::Bypasses;
use crate::game::state::Block;
use crate::network::Network;
use crate::simd::Kernels;
use crate::{MAX_MESSAGES, Result};

/// Sharing a round among threads pays for starting them from about this many nodes.
const NODES_PER_THREAD: usize = 25_000;

/// The state in which a round is played. Nodes are by index.
pub struct Turn<'a> {
    pub round: u32,
    pub cooperators: &'a [bool],
    pub first_adopters: &'a [bool],
    /// Sources and targets, in place of the round's own.
    pub messages: Option<(&'a [u32], &'a [u32])>,
}

/// A round's outcome, by index.
#[derive(Debug, Default)]
pub struct Played {
    pub payoffs: Vec<f64>,
    pub sent: Vec<i64>,
    pub dropped: Vec<i64>,
    pub success: f64,
    pub hops: f64,
    /// The strategies that the rules' update gives.
    pub next: Vec<bool>,
}

/// Every method must be given the network that `new` was.
pub struct Stepper {
    seed: u64,
    realization: u64,
    rulebook: Rulebook,
    bypasses: Bypasses,
    kernels: Kernels,
    executor: Executor,
    workers: usize,
    /// A routing table is built once scanning has cost as much.
    messages_so_far: f64,
    has_table: bool,
    /// It is kept for what it knows of the nodes that cannot change.
    block: Block,
}

impl Stepper {
    pub fn new(
        network: &Network,
        rules: &Rules,
        b: f64,
        (seed, realization): (u64, u64),
        threads: usize,
        control: &Control,
    ) -> Result<Self> {
        check_amount("b", b)?;
        let (rulebook, n) = (Rulebook::new(rules, network)?, network.n_nodes());
        let division = Division::new(n, threads.min(n / NODES_PER_THREAD));
        let kernels = Kernels::allowed(control);
        let mut block = Block::new(n);
        block.add(0, b, std::iter::empty());
        Ok(Self {
            seed,
            realization,
            bypasses: Bypasses::new(network, &rulebook, allowed_on(network, &rulebook, control)?),
            kernels,
            executor: Executor::new(&network.graph, &rulebook, division, kernels),
            rulebook,
            workers: division.workers,
            messages_so_far: 0.0,
            has_table: false,
            block,
        })
    }

    /// The reward of the rounds to come.
    pub fn set_b(&mut self, b: f64) -> Result<()> {
        self.block.b[0] = check_amount("b", b)?;
        Ok(())
    }

    pub fn start(&self, network: &Network, start: Start, control: &Control) -> Result<Vec<bool>> {
        let (rulebook, stream) = (&self.rulebook, (self.seed, self.realization));
        let earnings = start.needs_earnings().then(|| Totals::new(network, rulebook, control));
        let earnings = earnings.transpose()?;
        let mut seeder = Seeder::new(network, rulebook, earnings.as_ref(), stream);
        let by_rank = seeder.cooperators(start, self.block.b[0])?;
        Ok(network.by_index(|rank| by_rank[rank]))
    }

    /// Whether `play` may use the current thread pool.
    pub fn needs_pool(&self) -> bool {
        self.workers > 1 || !self.has_table
    }

    pub fn play(&mut self, network: &Network, turn: Turn, control: &Control) -> Result<Played> {
        let rulebook = &self.rulebook;
        let given = turn.messages.map(|ends| ranked_pairs(network, ends)).transpose()?;
        let count = given.as_ref().map_or(rulebook.traffic.count, |given| given.len() as u64);
        self.messages_so_far += count as f64;
        let routing = &*self.bypasses.usual_routing(network, self.messages_so_far, control)?;
        self.has_table = routing.guarantees().runs.is_some();
        let (draws, kernels) = (Draws::new(self.seed, self.realization, turn.round), self.kernels);
        let given = given.as_deref();
        let round = Round { network, routing, rulebook, draws, given, kernels, control };

        let block = &mut self.block;
        block.set_lane(&network.graph, 0, &network.by_rank("cooperators", turn.cooperators)?);
        if turn.round.is_multiple_of(ROUNDS_PER_SEARCH) {
            block.shrink_restless(&network.graph);
        }
        block.committed.clear();
        if turn.round < rulebook.revision.commitment {
            let committed = network.by_rank("first adopters", turn.first_adopters)?;
            block.committed.extend(committed.into_iter().map(u64::from));
        }
        let mut played = Played::default();
        let read = &mut |Outcome { block, tally, payoffs: accounts, drops, .. }: Outcome| {
            let n = network.n_nodes();
            let (mut payoffs, mut sent, mut dropped) = (vec![0.0; n], vec![0; n], vec![0; n]);
            // The accounts are read in their own order, which spares the cache.
            for (node, &index) in network.index_of.iter().enumerate() {
                let (account, index) = (accounts[node], index as usize);
                payoffs[index] = rulebook.tariff.payoff(account, block.b[0], node as u32);
                (sent[index], dropped[index]) = (account.sends.into(), drops[node].into());
            }
            let (success, hops) = tally.success_and_hops(count);
            played = Played { payoffs, sent, dropped, success, hops, next: Vec::new() };
        };
        self.executor.play_alone(&round, block, Detail::PayoffsAndDrops, read)?;
        played.next = network.by_index(|node| block.strategies[node] != 0);
        Ok(played)
    }
}

fn ranked_pairs(
    network: &Network,
    (sources, targets): (&[u32], &[u32]),
) -> Result<Vec<(u32, u32)>> {
    let count = sources.len();
    ensure!(targets.len() == count, "sources" => "has {count} values but targets has {}", targets.len());
    ensure!(count <= MAX_MESSAGES, "sources" => "has {count} values, but the most is {MAX_MESSAGES}");
    let ranked = |(k, (&source, &target))| {
        ensure!(
            source != target,
            "sources[{k}] and targets[{k}] must differ, but both are {source}"
        );
        Ok((network.rank("a node in sources", source)?, network.rank("a node in targets", target)?))
    };
    sources.iter().zip(targets).enumerate().map(ranked).collect()
}
