//! Plays all cells of one realization, round by round.

use std::ops::Range;

use super::placement::Seeder;
use super::prepared::Prepared;
use super::record::{Record, Records, Snapshot};
use super::request::Game;
use crate::Result;
use crate::control::Control;
use crate::fast_paths::FastPaths;
use crate::game::division::Division;
use crate::game::executor::{Executor, Outcome, Reader};
use crate::game::round::Round;
use crate::game::rules::Draws;
use crate::game::select::{self, Detail, ROUNDS_PER_SEARCH, RunSoFar, Situation};
use crate::game::shortcuts::frozen::Frozen;
use crate::game::shortcuts::quiet::Quiet;
use crate::game::shortcuts::twins::Twins;
use crate::game::shortcuts::verdicts::stop_decided;
use crate::game::state::{Block, consolidate};
use crate::route::{Routing, Tally};
use crate::simd::Kernels;

/// Progress is counted in rounds times cells.
pub fn play_prepared(
    prepared: &Prepared,
    game: &Game,
    realization: u64,
    division: Division,
    control: &Control,
) -> Result<Vec<Record>> {
    let Prepared { network, rulebook, bypasses, .. } = prepared;
    let (messages, n_cells) = (game.messages(rulebook), game.cells.len());
    let (components, kernels) = (network.components(control)?, Kernels::allowed(control));
    let routing = &*bypasses.usual_routing(network, messages, control)?;
    let hub_routing = bypasses.hub_routing((network, rulebook), messages, control)?;
    let mut run = Run {
        prepared,
        game,
        realization,
        hub_routing: hub_routing.as_deref(),
        blocks: Vec::new(),
        frozen: Frozen::new(components, n_cells),
        twins: Twins::new(n_cells),
        quiet: Quiet::new(&prepared.quiet, components),
        executor: Executor::new(&network.graph, rulebook, division, kernels),
        played: Vec::new(),
        records: Records::new(game, network.n_nodes(), rulebook.traffic.count),
    };
    for first in (0..n_cells).step_by(division.cells_at_once) {
        let cells = first..n_cells.min(first + division.cells_at_once);
        run.start(cells.clone(), division.width, control)?;
        for number in 0..game.rounds {
            control.check()?;
            if !run.is_idle(number) {
                let draws = Draws::new(game.seed, realization, number);
                let given = None;
                run.play(
                    Round { network, routing, rulebook, draws, given, kernels, control },
                    number,
                )?;
                consolidate(&mut run.blocks, division.width);
            }
            control.advance(cells.len() as u64);
        }
    }
    control.counts().absorb(&run.executor.counts);
    Ok(run.records.of_cell)
}

struct Run<'a> {
    prepared: &'a Prepared<'a>,
    game: &'a Game<'a>,
    realization: u64,
    hub_routing: Option<&'a dyn Routing>,
    blocks: Vec<Block>,
    frozen: Frozen<'a>,
    twins: Twins,
    quiet: Quiet<'a>,
    executor: Executor,
    /// Of this round: each cell that has a lane, with its cooperators and deliveries.
    played: Vec<(usize, (u32, Tally))>,
    records: Records<'a>,
}

impl Run<'_> {
    fn start(&mut self, cells: Range<usize>, width: usize, control: &Control) -> Result<()> {
        let (Prepared { network, rulebook, earnings, .. }, game) = (self.prepared, self.game);
        let stream = (game.seed, self.realization);
        let mut seeder = Seeder::new(network, rulebook, earnings.as_ref(), stream);
        self.frozen = Frozen::new(network.components(control)?, game.cells.len());
        self.blocks.clear();
        let mut order: Vec<usize> = cells.collect();
        order.sort_by_key(|&number| game.cells[number].start.likeness(game.cells[number].b));
        for some in order.chunks(width) {
            let mut block = Block::new(network.n_nodes());
            for &number in some {
                control.check()?;
                let cell = game.cells[number];
                block.add(number, cell.b, seeder.cooperators(cell.start, cell.b)?.into_iter());
            }
            if rulebook.revision.commitment > 0 {
                block.committed.clone_from(&block.strategies);
            }
            self.blocks.push(block);
        }
        self.note_times(0);
        Ok(())
    }

    /// The blocks hold the strategies of this round.
    fn note_times(&mut self, round: u32) {
        let Some(watch) = self.prepared.watch.as_ref().filter(|_| round < self.game.rounds) else {
            return;
        };
        for block in &self.blocks {
            watch.note(block, round, (&self.frozen, &self.twins), &mut self.records.of_cell);
        }
    }

    /// Whether no cell is left to play, and none to record.
    fn is_idle(&self, number: u32) -> bool {
        self.blocks.is_empty() && (!self.game.records(number) || self.frozen.cells.is_empty())
    }

    fn play(&mut self, round: Round, number: u32) -> Result<()> {
        let (game, realization) = (self.game, self.realization);
        let (is_recorded, is_snapshot) = (game.records(number), game.has_snapshot(number));
        let detail = match (is_snapshot, is_recorded) {
            (true, _) => Detail::Payoffs,
            (false, true) => Detail::Deliveries,
            (false, false) => Detail::Nothing,
        };
        let plan = self.plan(&round, number, detail);
        let taken_here = FastPaths::HUB_BYPASS | FastPaths::QUIET | FastPaths::ALL_ARRIVE;
        self.executor.counts.add(plan & taken_here, 1);

        let hub_routing = self.hub_routing.filter(|_| plan.contains(FastPaths::HUB_BYPASS));
        let round = Round { routing: hub_routing.unwrap_or(round.routing), ..round };
        let ahead = (number..game.rounds, |later| Draws::new(game.seed, realization, later));
        let all = Tally { delivered: round.n_messages() as i64, hops: 0 };
        let known = plan.contains(FastPaths::ALL_ARRIVE).then_some(all);
        let pick = || {
            let counted = self.quiet.pick_messages(&round, ahead, is_recorded && known.is_none());
            counted.map(|counted| known.unwrap_or(counted))
        };
        let in_full = plan.contains(FastPaths::QUIET).then(pick).transpose()?;
        let round = Round { given: in_full.map(|_| &self.quiet.picked[..]), ..round };

        let Self { played, twins, records, frozen, .. } = self;
        played.clear();
        let read = &mut |outcome: Outcome| {
            let Outcome { block, lane, tally, .. } = outcome;
            played.push((block.cells[lane], (block.cooperators[lane], tally)));
            for cell in twins.with(block.cells[lane]).filter(|_| is_snapshot) {
                records.of_cell[cell].snapshots.push(snapshot_of(&round, &outcome));
            }
        };
        let by_component = is_recorded && (frozen.needs_components || in_full.is_some());
        let frozen = by_component.then_some(&frozen.cooperators);
        self.executor.play(&round, plan, &mut self.blocks, Reader { detail, frozen, read })?;

        if number + 1 == round.rulebook.revision.commitment {
            self.blocks.iter_mut().for_each(|block| block.committed = Vec::new());
        }
        let kernels = round.kernels;
        if is_recorded {
            self.record(number, in_full);
        }
        self.note_times(number + 1);
        if number.is_multiple_of(ROUNDS_PER_SEARCH) {
            kernels.run(
                #[inline(always)]
                || self.retire_cells(plan, number + 1),
            );
        }
        Ok(())
    }

    /// Only finding the covers shows whether a round can be quiet.
    fn plan(&mut self, round: &Round, number: u32, detail: Detail) -> FastPaths {
        let (hub, reputation) = (self.prepared.bypasses.hub(), round.rulebook.reputation);
        let run = Some(RunSoFar {
            round: number,
            avoids_hub: hub.is_some_and(|hub| reputation.avoids(hub, &round.draws)),
            frozen_cooperators: self.frozen.n_cooperators,
            quiet_room: self.prepared.quiet.room(),
            has_later_snapshots: self.game.snapshots.last().is_some_and(|&last| last > number),
            wants_only_verdicts: self.game.verdict_above().is_some(),
            all_arrive: self.game.all_arrive(),
        });
        let mut situation =
            Situation { blocks: &self.blocks, detail, declined: self.executor.declined, run };
        let plan = select::plan(round, situation);
        if !plan.contains(FastPaths::QUIET) || self.quiet.cover(round, &self.blocks) {
            return plan;
        }
        situation.declined |= FastPaths::QUIET;
        select::plan(round, situation)
    }

    /// `in_full` are the deliveries of all messages of a quiet round, had all cooperated.
    fn record(&mut self, round: u32, in_full: Option<Tally>) {
        let mut by_component: Vec<_> = self.executor.by_component().collect();
        let counted: Tally = by_component.iter().map(|&(_, tally)| tally).sum();
        let left_out = in_full.map_or(Tally::default(), |all| all - counted);
        self.played.iter_mut().for_each(|(_, (_, tally))| *tally += left_out);
        by_component.push((self.quiet.component as usize, left_out));
        let full_cooperation = (self.frozen.n_nodes() as u32, in_full.unwrap_or(counted));
        let frozen = self.frozen.cells.iter().map(|&cell| (cell, full_cooperation));
        for (played, figures) in self.played.iter().copied().chain(frozen) {
            for cell in self.twins.with(played) {
                let (cooperators, tally) = self.frozen.correct(cell, figures, &by_component);
                self.records.note(cell, round, cooperators, tally);
            }
        }
    }

    /// Stops playing the cells that the plan has a shortcut for, from round `next` on.
    #[inline(always)]
    fn retire_cells(&mut self, plan: FastPaths, next: u32) {
        let Self { blocks, frozen, twins, records, .. } = self;
        let (graph, counts) = (&self.prepared.network.graph, &mut self.executor.counts);
        for block in &mut *blocks {
            block.shrink_restless(graph);
            if plan.contains(FastPaths::FROZEN) {
                frozen.collect(block, (graph, twins), plan.contains(FastPaths::WRITE_OFF), counts);
            }
        }
        if plan.contains(FastPaths::TWINS) {
            counts.add(FastPaths::TWINS, twins.merge(blocks));
        }
        if plan.contains(FastPaths::VERDICTS) {
            let all_arrive = self.game.all_arrive();
            let is_decided = |cell, outlook| records.judge(cell, next, outlook);
            let stopped = stop_decided(blocks, (frozen, twins), all_arrive, is_decided);
            counts.add(FastPaths::VERDICTS, stopped);
        }
    }
}

fn snapshot_of(round: &Round, &Outcome { block, lane, payoffs, .. }: &Outcome) -> Snapshot {
    let payoff = |node| round.rulebook.tariff.payoff(payoffs[node], block.b[lane], node as u32);
    Snapshot {
        cooperators: round.network.by_index(|node| block.strategies[node] >> lane & 1 == 1),
        payoffs: round.network.by_index(payoff),
    }
}
