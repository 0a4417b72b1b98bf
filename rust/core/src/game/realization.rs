//! Plays all cells of one realization, round by round.

use std::ops::Range;

use super::bits::{LANES, lanes};
use super::block::{Block, consolidate};
use super::books::Accounts;
use super::frozen::Frozen;
use super::placement::Seeder;
use super::plan::Plan;
use super::quiet::Quiet;
use super::record::{Record, Records, Snapshot, Tally};
use super::round::{Desk, Detail, Round};
use super::rules::{Draws, Rulebook};
use super::stage::Stage;
use super::twins::Twins;
use super::{Game, Keep};
use crate::Result;
use crate::control::Control;
use crate::network::Network;
use crate::route::Router;

/// Rounds between two searches for cells that need not be played.
pub(super) const ROUNDS_PER_SEARCH: u32 = 8;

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
    let stage = Stage::new(network, game, 1, control)?;
    play_on(&stage, network, game, realization, threads, control)
}

pub(super) fn play_on(
    stage: &Stage,
    network: &Network,
    game: &Game,
    realization: u64,
    threads: usize,
    control: &Control,
) -> Result<Vec<Record>> {
    let messages = stage.rulebook.traffic.count as f64 * f64::from(game.rounds);
    let router = stage.rulebook.router(network, messages, control)?;
    play_with(&router, stage, game, realization, Plan::new(network.n_nodes(), threads))
}

pub(super) fn play_with(
    router: &Router,
    Stage { rulebook, ledger, shortcuts }: &Stage,
    game: &Game,
    realization: u64,
    plan: Plan,
) -> Result<Vec<Record>> {
    let (network, n_cells) = (router.network, game.cells.len());
    let components = network.components(router.control)?;
    let messages = rulebook.traffic.count as f64 * f64::from(game.rounds);
    let mut run = Run {
        router,
        occasional: rulebook.occasional_router(network, messages, router.control)?,
        rulebook,
        game,
        realization,
        blocks: Vec::new(),
        frozen: Frozen::new(components, n_cells),
        twins: Twins::new(n_cells),
        figures: Vec::new(),
        quiet: Quiet::new(shortcuts, components),
        desk: Desk::new(&network.graph, rulebook, plan),
        records: Records::new(game, network.n_nodes(), rulebook.traffic.count),
    };
    for first in (0..n_cells).step_by(plan.cells_at_once) {
        let cells = first..n_cells.min(first + plan.cells_at_once);
        let seeder = Seeder::new(network, rulebook, ledger.as_ref(), (game.seed, realization));
        run.start(seeder, cells.clone(), plan.width)?;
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
    Ok(run.records.of_cell)
}

struct Run<'a> {
    router: &'a Router<'a>,
    occasional: Option<(u32, Router<'a>)>,
    rulebook: &'a Rulebook,
    game: &'a Game<'a>,
    realization: u64,
    blocks: Vec<Block>,
    frozen: Frozen<'a>,
    twins: Twins,
    /// Of this round: each played cell, with its cooperators and deliveries.
    figures: Vec<(usize, (u32, Tally))>,
    quiet: Quiet<'a>,
    desk: Desk,
    records: Records<'a>,
}

impl Run<'_> {
    fn start(&mut self, mut seeder: Seeder, cells: Range<usize>, width: usize) -> Result<()> {
        let network = self.router.network;
        self.frozen = Frozen::new(network.components(self.router.control)?, self.game.cells.len());
        self.blocks.clear();
        let mut order: Vec<usize> = cells.collect();
        order.sort_by_key(|&number| {
            self.game.cells[number].start.likeness(self.game.cells[number].b)
        });
        for some in order.chunks(width) {
            let mut block = Block::new(network.n_nodes());
            for &number in some {
                self.router.control.check()?;
                let cell = self.game.cells[number];
                block.add(number, cell.b, seeder.cooperators(cell.start, cell.b)?.into_iter());
            }
            if self.rulebook.revision.commitment > 0 {
                block.pledged.clone_from(&block.strategies);
            }
            self.blocks.push(block);
        }
        Ok(())
    }

    #[inline(always)]
    fn play_round(&mut self, number: u32) -> Result<()> {
        let (game, router, rulebook) = (self.game, self.router, self.rulebook);
        let recorded = game.keep == Keep::Series || number >= game.burn_in;
        if self.blocks.is_empty() && (!recorded || self.frozen.cells.is_empty()) {
            return Ok(());
        }
        let draws = Draws::new(game.seed, self.realization, number);
        let avoiding = self.occasional.filter(|&(hub, _)| rulebook.reputation.avoids(hub, &draws));
        let router = avoiding.as_ref().map_or(router, |(_, router)| router);
        let round = Round { router, rulebook, draws, given: None };
        let snapshot = game.snapshots.binary_search(&number).is_ok();
        let detail = if snapshot { Detail::Payoffs } else { Detail::Nothing };
        // The shortcuts are for the usual routes. Where only frozen defectors are left, hardly a
        // message is sent anyway.
        let sends = !self.blocks.is_empty()
            || 2 * self.frozen.cooperators.count() > round.graph().n_nodes();
        let in_full = if sends && !snapshot && avoiding.is_none() {
            let draws = |number| Draws::new(game.seed, self.realization, number);
            self.quiet.thin(&round, &self.blocks, (number..game.rounds, draws), recorded)?
        } else {
            None
        };
        let round = Round { given: in_full.map(|_| &self.quiet.rest[..]), ..round };
        let counts = recorded && (self.frozen.counts || in_full.is_some());
        self.desk.begin(
            &round,
            &mut self.blocks,
            counts.then_some(&self.frozen.cooperators),
            detail,
        )?;
        self.figures.clear();
        for block in &mut self.blocks {
            router.control.check()?;
            if self.desk.has_journal {
                let (cooperators, mut tallies) = (block.cooperators, [Tally::default(); LANES]);
                self.desk.play_journal(&round, block, recorded.then_some(&mut tallies));
                let of_lane = |lane: usize| (block.cells[lane], (cooperators[lane], tallies[lane]));
                self.figures.extend(lanes(block.in_use).map(of_lane));
                continue;
            }
            self.desk.play(&round, block, detail, |accounts| {
                let block = accounts.job.block;
                for lane in lanes(block.in_use) {
                    let cell = block.cells[lane];
                    self.figures.push((cell, (block.cooperators[lane], accounts.tally(lane))));
                    for cell in self.twins.with(cell).filter(|_| snapshot) {
                        self.records.of_cell[cell]
                            .snapshots
                            .push(take_snapshot(&round, accounts, lane));
                    }
                }
            })?;
        }
        if number + 1 == rulebook.revision.commitment {
            self.blocks.iter_mut().for_each(|block| block.pledged = Vec::new());
        }
        if recorded {
            self.record(number, in_full);
        }
        if number.is_multiple_of(ROUNDS_PER_SEARCH) {
            self.retire_cells(number);
            if let Keep::Verdict { all_arrive } = game.keep {
                self.drop_decided(number + 1, all_arrive);
            }
        }
        Ok(())
    }

    /// `in_full` are the deliveries of all messages of a quiet round, had all cooperated.
    fn record(&mut self, round: u32, in_full: Option<Tally>) {
        let less_played = |all| self.desk.by_component().fold(all, |rest, (_, own)| rest - own);
        let left_out = in_full.map(less_played).unwrap_or_default();
        self.figures.iter_mut().for_each(|(_, (_, tally))| *tally += left_out);
        let unplayed = (self.quiet.largest as usize, left_out);
        let by_component: Vec<_> = self.desk.by_component().chain([unplayed]).collect();
        let mut in_full = (self.router.network.n_nodes() as u32, Tally::default());
        by_component.iter().for_each(|&(_, tally)| in_full.1 += tally);
        let frozen = self.frozen.cells.iter().map(|&cell| (cell, in_full));
        for (played, figures) in self.figures.iter().copied().chain(frozen) {
            for cell in self.twins.with(played) {
                let (cooperators, tally) = self.frozen.correct(cell, figures, &by_component);
                self.records.note(cell, round, cooperators, tally);
            }
        }
    }

    /// Stops playing what can no longer change, and the cells that have met another.
    #[inline(always)]
    fn retire_cells(&mut self, round: u32) {
        let (graph, Rulebook { revision, reputation, .. }) =
            (&self.router.network.graph, self.rulebook);
        // What is frozen has no ledger, so nothing is before the last snapshot.
        let may_freeze =
            revision.only_copies() && self.game.snapshots.last().is_none_or(|&last| last <= round);
        // A lone cell has no twin to find. A boycott lets a target matter in other components.
        let several = self.blocks.iter().map(Block::n_cells).sum::<usize>() > 1;
        let in_part = several && reputation.boycott == 0.0;
        for block in &mut self.blocks {
            block.calm(graph);
            if may_freeze {
                self.frozen.collect(block, graph, &self.twins, in_part);
            }
        }
        if round + 1 >= revision.commitment {
            self.twins.merge(&mut self.blocks);
        }
    }

    /// Stops the cells whose verdict no round from this one on can change.
    fn drop_decided(&mut self, round: u32, all_arrive: bool) {
        let Self { blocks, frozen, twins, records, router, .. } = self;
        for block in blocks {
            let decided = lanes(block.in_use).filter(|&lane| {
                twins.with(block.cells[lane]).all(|cell| records.judge(cell, round, None))
            });
            match decided.fold(0, |mask, lane| mask | 1 << lane) {
                0 => {}
                mask => block.remove(mask),
            }
        }
        let mut cells = std::mem::take(&mut frozen.cells);
        let outlook = |cell| match frozen.defectors(cell) {
            0 => all_arrive.then_some(true),
            defectors => (defectors == router.network.n_nodes()).then_some(false),
        };
        cells.retain(|&played| {
            !twins.with(played).all(|cell| records.judge(cell, round, outlook(cell)))
        });
        frozen.cells = cells;
    }
}

fn take_snapshot(round: &Round, accounts: &Accounts, lane: usize) -> Snapshot {
    let (network, block) = (round.router.network, accounts.job.block);
    let payoff = |node| round.rulebook.tariff.payoff(accounts.of(node, lane), block.b[lane], node);
    Snapshot {
        cooperators: network.by_index(|node| block.strategies[node] >> lane & 1 == 1),
        payoffs: network.by_index(|node| payoff(node as u32)),
    }
}
