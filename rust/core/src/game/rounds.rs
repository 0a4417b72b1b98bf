//! Plays one realization, round by round.

use std::ops::Range;

use super::Game;
use super::bits::{Bits, lanes};
use super::block::{Block, consolidate};
use super::demand::Demand;
use super::frozen::Frozen;
use super::imitation::Imitation;
use super::placement::Seeder;
use super::plan::Plan;
use super::record::{Record, Snapshot};
use super::settle::Books;
use super::traffic::{Messages, Traffic};
use crate::Result;
use crate::control::Control;
use crate::graph::Components;
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::route::Router;

/// Rounds between two searches for cells that can no longer change.
const ROUNDS_PER_SEARCH: u32 = 8;

/// Plays every cell of the game on a network, with up to `threads` threads of the current pool.
///
/// Progress is counted in rounds times cells.
pub fn play(
    network: &Network,
    game: &Game,
    realization: u64,
    threads: usize,
    control: &Control,
) -> Result<Vec<Record>> {
    game.check()?;
    let messages = network.n_nodes() as f64 * f64::from(game.rounds);
    let router = Router::new(network, messages, control)?;
    play_with(&router, game, realization, Plan::new(network.n_nodes(), threads))
}

pub(super) fn play_with(
    router: &Router,
    game: &Game,
    realization: u64,
    plan: Plan,
) -> Result<Vec<Record>> {
    let (network, n_cells) = (router.network, game.cells.len());
    let n = network.n_nodes();
    let mut linked = Bits::full(n);
    linked.retain(|node| network.graph.degree(node as u32) > 0);
    let components = network.components(router.control)?;
    let mut run = Run {
        router,
        game,
        realization,
        components,
        linked,
        blocks: Vec::new(),
        frozen: Frozen::new(n),
        traffic: Traffic::new(n, plan.workers),
        imitation: Imitation::default(),
        demand: Demand::new(components),
        records: vec![Record::default(); n_cells],
    };
    for first in (0..n_cells).step_by(plan.cells_at_once) {
        let cells = first..n_cells.min(first + plan.cells_at_once);
        run.start(cells.clone(), plan.width)?;
        for round in 0..game.rounds {
            router.control.check()?;
            router.kernels.run(
                #[inline(always)]
                || run.play_round(round),
            )?;
            consolidate(&mut run.blocks, plan.width);
            router.control.advance(cells.len() as u64);
        }
    }
    Ok(run.records)
}

struct Run<'a> {
    router: &'a Router<'a>,
    game: &'a Game<'a>,
    realization: u64,
    components: &'a Components,
    linked: Bits,
    blocks: Vec<Block>,
    frozen: Frozen,
    traffic: Traffic,
    imitation: Imitation,
    demand: Demand,
    records: Vec<Record>,
}

impl Run<'_> {
    fn stream(&self, purpose: Purpose) -> Stream {
        Stream::new(self.game.seed, self.realization, purpose)
    }

    fn start(&mut self, cells: Range<usize>, width: usize) -> Result<()> {
        let network = self.router.network;
        let mut seeder = Seeder::new(network, self.stream(Purpose::Placement));
        self.frozen = Frozen::new(network.n_nodes());
        self.blocks.clear();
        for first in cells.clone().step_by(width) {
            let mut block = Block::new(network.n_nodes());
            for number in first..cells.end.min(first + width) {
                self.router.control.check()?;
                let cell = self.game.cells[number];
                block.add(number, cell.b, seeder.cooperators(cell.start)?.into_iter());
            }
            self.blocks.push(block);
        }
        Ok(())
    }

    /// The nodes whose messages matter to some cell.
    #[inline(always)]
    fn senders(&self, frozen_matter: bool) -> Bits {
        let n = self.router.network.n_nodes();
        let mut senders =
            if frozen_matter { self.frozen.cooperators.clone() } else { Bits::empty(n) };
        for block in &self.blocks {
            senders.insert_where(&block.strategies, |strategy| strategy != 0);
        }
        senders.intersect(&self.linked);
        senders
    }

    #[inline(always)]
    fn play_round(&mut self, round: u32) -> Result<()> {
        let (game, network) = (self.game, self.router.network);
        let n = network.n_nodes();
        let [messages, partners, decisions] =
            [Purpose::Messages, Purpose::Partners, Purpose::Decisions]
                .map(|purpose| self.stream(purpose).child(round.into()));
        let n_frozen =
            if game.series || round >= game.burn_in { self.frozen.cells.len() } else { 0 };
        if self.blocks.is_empty() && n_frozen == 0 {
            return Ok(());
        }
        self.blocks.iter_mut().for_each(Block::choose_bookkeeping);
        let senders = self.senders(n_frozen > 0);
        let messages = Messages {
            router: self.router,
            draws: messages,
            senders: &senders,
            reused: self.blocks.len() > 1,
            components: (n_frozen > 0).then_some(self.components),
        };
        if self.blocks.is_empty() {
            self.traffic.pass(&messages, true, None)?;
        }
        let snapshot = game.snapshots.binary_search(&round).is_ok();
        for (position, block) in self.blocks.iter_mut().enumerate() {
            self.imitation.find_contests(block, &network.graph, partners);
            if snapshot {
                self.demand.want_all(block);
            } else {
                self.demand.want(block, self.imitation.wishes());
            }
            self.traffic.pass(&messages, position == 0, Some((block, &self.demand)))?;
            let books = self.traffic.books();
            for lane in lanes(block.in_use) {
                let record = &mut self.records[block.cells[lane]];
                record.note(game, round, n, block.cooperators[lane], books.tally(block, lane));
                if snapshot {
                    record.snapshots.push(take_snapshot(network, block, lane, &self.demand, books));
                }
            }
            self.imitation.update(
                block,
                &network.graph,
                (&self.demand, books),
                game.noise,
                decisions,
            );
            if round.is_multiple_of(ROUNDS_PER_SEARCH) {
                let settled = block.find_settled_lanes(&network.graph);
                // A frozen cell has no ledger, so none freezes before the last snapshot.
                if settled != 0 && game.snapshots.last().is_none_or(|&last| last <= round) {
                    self.frozen.collect(block, settled, self.components);
                }
            }
        }
        for cell in &self.frozen.cells[..n_frozen] {
            let tally = cell.tally(self.traffic.by_component());
            self.records[cell.number].note(game, round, n, cell.cooperators, tally);
        }
        Ok(())
    }
}

fn take_snapshot(
    network: &Network,
    block: &Block,
    lane: usize,
    demand: &Demand,
    books: &Books,
) -> Snapshot {
    Snapshot {
        cooperators: network.by_index(|node| block.strategies[node] >> lane & 1 == 1),
        payoffs: network.by_index(|node| books.payoff(block, demand.of(node), lane)),
    }
}
