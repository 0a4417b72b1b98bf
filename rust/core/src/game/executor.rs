//! Carries out a round's plan: books each block's messages, shows the outcome, and updates it.

use crate::Result;
use crate::bits::{Bits, LANES, lanes};
use crate::fast_paths::{Counts, FastPaths};
use crate::game::accounts::{
    Batches, Booking, Flat, FlatFew, Job, Journal, Sifted, Wanted, add_drops_at_source,
};
use crate::game::division::Division;
use crate::game::plain;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Rulebook};
use crate::game::select::{self, Detail, Situation};
use crate::game::state::Block;
use crate::game::update::Updater;
use crate::graph::Graph;
use crate::route::Tally;
use crate::simd::Kernels;

/// One cell's round, before its update. What the `Detail` does not ask for means nothing.
pub struct Outcome<'a> {
    pub block: &'a Block,
    pub lane: usize,
    pub tally: Tally,
    /// By rank.
    pub payoffs: &'a [Account],
    pub drops: &'a [u32],
}

/// What the caller reads of a round, and how.
pub struct Reader<'a> {
    pub detail: Detail,
    /// The cooperators of the frozen cells, if deliveries are to be counted `by_component`.
    pub frozen: Option<&'a Bits>,
    pub read: &'a mut dyn FnMut(Outcome),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Flat,
    FlatFew,
    Journal,
    Sifted,
}

/// The working memory of rounds on one network.
pub struct Executor {
    /// The paths that do not suit the network. The journal joins them once a round overfills it.
    pub declined: FastPaths,
    /// The fast paths taken, which the caller adds to those of the `Control`.
    pub counts: Counts,
    journal_room: usize,
    batches: Batches,
    flat: Flat,
    flat_few: FlatFew,
    journal: Journal,
    sifted: Sifted,
    wanted: Wanted,
    updater: Updater,
    /// The details of one cell.
    payoffs: Vec<Account>,
    drops: Vec<u32>,
}

impl Executor {
    pub fn new(graph: &Graph, rulebook: &Rulebook, division: Division, kernels: Kernels) -> Self {
        let Division { workers, journal_room, sorts, .. } = division;
        let mut declined = FastPaths::empty();
        declined.set(FastPaths::JOURNAL | FastPaths::FLAT_FEW, journal_room == 0);
        declined.set(FastPaths::BY_SOURCE, !sorts);
        Self {
            declined,
            counts: Counts::default(),
            journal_room,
            batches: Batches::new(graph, workers, kernels),
            flat: Flat::new(workers),
            flat_few: FlatFew::default(),
            journal: Journal::default(),
            sifted: Sifted::new(workers),
            wanted: Wanted::new(graph.n_nodes()),
            updater: Updater::new(graph, rulebook),
            payoffs: Vec::new(),
            drops: Vec::new(),
        }
    }

    /// Plans and plays a round on its own, for a block of one cell.
    pub fn play_alone(
        &mut self,
        round: &Round,
        block: &mut Block,
        detail: Detail,
        read: &mut dyn FnMut(Outcome),
    ) -> Result<()> {
        let blocks = std::slice::from_mut(block);
        let plan =
            select::plan(round, Situation { blocks, detail, declined: self.declined, run: None });
        self.play(round, plan, blocks, Reader { detail, frozen: None, read })?;
        round.control.counts().absorb(&std::mem::take(&mut self.counts));
        Ok(())
    }

    pub fn play(
        &mut self,
        round: &Round,
        mut plan: FastPaths,
        blocks: &mut [Block],
        mut reader: Reader,
    ) -> Result<()> {
        if !plan.contains(FastPaths::LANES) {
            return blocks.iter_mut().try_for_each(|block| play_plainly(round, block, &mut reader));
        }
        self.batches.begin(round, (blocks, plan), reader.frozen);
        self.counts.add(plan & FastPaths::BY_SOURCE, 1);
        if !blocks.is_empty() {
            let way = self.begin_booking(round, &mut plan, blocks)?;
            self.updater.begin(round);
            for block in blocks {
                round.control.check()?;
                self.play_block(round, (plan, way), block, &mut reader)?;
            }
            let booking =
                FastPaths::FLAT | FastPaths::FLAT_FEW | FastPaths::JOURNAL | FastPaths::ESTIMATES;
            self.counts.add(plan & (FastPaths::LANES | FastPaths::CONTESTED | booking), 1);
        }
        self.batches.finish(round)
    }

    /// The last round's deliveries under full cooperation, as `(component, tally)`. One may recur.
    pub fn by_component(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.batches.by_component()
    }

    fn begin_booking(
        &mut self,
        round: &Round,
        plan: &mut FastPaths,
        blocks: &[Block],
    ) -> Result<Way> {
        if plan.contains(FastPaths::FLAT) {
            return Ok(Way::Flat);
        }
        if plan.contains(FastPaths::FLAT_FEW) {
            return Ok(Way::FlatFew);
        }
        if plan.contains(FastPaths::JOURNAL) {
            if self.journal.begin(round, &mut self.batches, (blocks, *plan), self.journal_room)? {
                return Ok(Way::Journal);
            }
            self.declined |= FastPaths::JOURNAL;
            *plan -= FastPaths::JOURNAL | FastPaths::ESTIMATES;
        }
        self.sifted.begin(round, blocks, *plan);
        Ok(Way::Sifted)
    }

    fn play_block(
        &mut self,
        round: &Round,
        (plan, way): (FastPaths, Way),
        block: &mut Block,
        Reader { detail, read, .. }: &mut Reader,
    ) -> Result<()> {
        let Self { batches, wanted, updater, counts, payoffs, drops, .. } = self;
        let measure = round.rulebook.revision.measure();
        if !plan.contains(FastPaths::CONTESTED) {
            wanted.set_all(block.in_use);
        }
        // The other ways have every node's gain at hand.
        let asks = plan.contains(FastPaths::CONTESTED)
            && (way == Way::Sifted || measure == Measure::Payoffs);
        updater.find(round, block, asks.then_some(wanted));

        let thriving = block.thriving_under(plan);
        counts.add(FastPaths::THRIVING, usize::from(thriving != 0));
        let deciding = Job { block, wanted, measure, thriving, counts_drops: false };
        let job = match *detail {
            Detail::Nothing | Detail::Deliveries => deciding,
            Detail::Payoffs => Job { measure: Measure::Payoffs, ..deciding },
            Detail::PayoffsAndDrops => {
                Job { measure: Measure::Payoffs, counts_drops: true, ..deciding }
            }
        };
        let booking: &mut dyn Booking = match way {
            Way::Flat => &mut self.flat,
            Way::FlatFew => &mut self.flat_few,
            Way::Journal => &mut self.journal,
            Way::Sifted => &mut self.sifted,
        };
        counts.add(booking.settle(round, batches, &job)?, 1);

        if *detail >= Detail::Deliveries {
            let mut tallies = [Tally::default(); LANES];
            booking.tallies(round, &job, &mut tallies);
            if job.counts_drops {
                booking.drops().clone_into(drops);
                add_drops_at_source(round, block, drops);
            }
            for lane in lanes(block.in_use) {
                if *detail >= Detail::Payoffs {
                    booking.list(&job, lane, payoffs);
                }
                read(Outcome { block, lane, tally: tallies[lane], payoffs, drops });
            }
        }

        if job.measure != deciding.measure {
            counts.add(booking.settle(round, batches, &deciding)?, 1);
        }
        match way {
            Way::Flat => updater.decide(round, &deciding, &self.flat),
            Way::FlatFew => updater.decide(round, &deciding, &self.flat_few),
            Way::Journal if plan.contains(FastPaths::ESTIMATES) => {
                updater.estimate(round, &deciding, &mut self.journal);
            }
            Way::Journal => updater.decide(round, &deciding, &self.journal),
            Way::Sifted => updater.decide(round, &deciding, &self.sifted),
        }
        updater.apply(round, block);
        Ok(())
    }
}

fn play_plainly(round: &Round, block: &mut Block, reader: &mut Reader) -> Result<()> {
    for lane in lanes(block.in_use) {
        let cooperators: Vec<bool> = block.lane(lane).collect();
        let settlement = plain::settle(round, &cooperators)?;
        if reader.detail >= Detail::Deliveries {
            let plain::Settlement { payoffs, drops, tally, .. } = &settlement;
            (reader.read)(Outcome { block, lane, tally: *tally, payoffs, drops });
        }
        let is_committed = |node: u32| block.committed_in(node as usize) >> lane & 1 == 1;
        let next = plain::update(round, (&cooperators, block.b[lane]), is_committed, &settlement);
        block.set_lane(round.graph(), lane, &next);
    }
    Ok(())
}
