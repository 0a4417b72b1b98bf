//! One cell, a round at a time. The caller holds the strategies, so it may change them.

use super::block::Block;
use super::earnings::Ledger;
use super::placement::{Seeder, Start};
use super::plan::Plan;
use super::realization::ROUNDS_PER_SEARCH;
use super::round::{Desk, Detail, Round};
use super::rules::{Draws, Rulebook};
use super::{Rules, check_amount};
use crate::control::Control;
use crate::error::ensure;
use crate::network::Network;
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
#[derive(Default)]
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
    desk: Desk,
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
    ) -> Result<Self> {
        check_amount("b", b)?;
        let (rulebook, n) = (Rulebook::new(rules, network)?, network.n_nodes());
        let plan = Plan::new(n, threads.min(n / NODES_PER_THREAD));
        let (desk, workers) = (Desk::new(&network.graph, &rulebook, plan), plan.workers);
        let mut block = Block::new(n);
        block.add(0, b, std::iter::empty());
        Ok(Self {
            seed,
            realization,
            rulebook,
            desk,
            workers,
            messages_so_far: 0.0,
            has_table: false,
            block,
        })
    }

    pub fn start(&self, network: &Network, start: Start, control: &Control) -> Result<Vec<bool>> {
        let (rulebook, stream) = (&self.rulebook, (self.seed, self.realization));
        let ledger = start.needs_ledger().then(|| Ledger::new(network, rulebook, control));
        let ledger = ledger.transpose()?;
        let mut seeder = Seeder::new(network, rulebook, ledger.as_ref(), stream);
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
        let router = &rulebook.router(network, self.messages_so_far, control)?;
        self.has_table = router.table().is_some();
        let draws = Draws::new(self.seed, self.realization, turn.round);
        let round = Round { router, rulebook, draws, given: given.as_deref() };

        let block = &mut self.block;
        for (node, cooperates) in (0..).zip(network.by_rank("cooperators", turn.cooperators)?) {
            block.flip(
                &network.graph,
                node,
                block.strategies[node as usize] ^ u64::from(cooperates),
            );
        }
        if turn.round.is_multiple_of(ROUNDS_PER_SEARCH) {
            block.calm(&network.graph);
        }
        block.pledged.clear();
        if turn.round < rulebook.revision.commitment {
            let pledged = network.by_rank("first adopters", turn.first_adopters)?;
            block.pledged.extend(pledged.into_iter().map(u64::from));
        }
        let (desk, detail, mut played) =
            (&mut self.desk, Detail::PayoffsAndDrops, Played::default());
        router.kernels.run(
            #[inline(always)]
            || {
                desk.begin(&round, std::slice::from_mut(block), None, detail)?;
                desk.play(
                    &round,
                    block,
                    detail,
                    #[inline(always)]
                    |accounts| {
                        let (block, tariff) = (accounts.job.block, &rulebook.tariff);
                        let (own_drops, n) = (drops_at_source(&round, block), network.n_nodes());
                        // The books are read in their own order, which spares the cache.
                        let (payoffs, sent, dropped) = (vec![0.0; n], vec![0; n], vec![0; n]);
                        played = Played { payoffs, sent, dropped, ..Played::default() };
                        for (node, &index) in (0..).zip(&network.index_of) {
                            let (account, index) = (accounts.of(node, 0), index as usize);
                            played.payoffs[index] = tariff.payoff(account, block.b[0], node);
                            played.sent[index] = account.sends.into();
                            let relayed = accounts.books.drops[node as usize];
                            played.dropped[index] = (own_drops[node as usize] + relayed).into();
                        }
                        (played.success, played.hops) = accounts.tally(0).success_and_hops(count);
                    },
                )
            },
        )?;
        played.next = network.by_index(|node| block.strategies[node] != 0);
        Ok(played)
    }
}

/// By rank: the messages of a defector's own, which are never routed. Boycotted ones do not count.
#[inline(always)]
fn drops_at_source(round: &Round, block: &Block) -> Vec<u32> {
    let reputation = round.rulebook.reputation;
    let defects = |node: u32| block.strategies[node as usize] == 0;
    let mut drops = vec![0; block.strategies.len()];
    for number in 0..round.n_messages() {
        let (source, target) = round.pair(number);
        if defects(source) {
            let shunned = defects(target) && reputation.shuns(target, &round.draws);
            drops[source as usize] += u32::from(!shunned);
        }
    }
    drops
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
