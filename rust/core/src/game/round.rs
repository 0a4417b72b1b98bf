//! One round for one block: the steps that `play` and `Stepper` both take.

use super::bits::{Bits, lanes};
use super::block::Block;
use super::books::{Accounts, Job, Measure};
use super::contests::{Contests, Turnout};
use super::demand::Demand;
use super::estimates::Estimates;
use super::journal::Journal;
use super::passes::{Passes, Routing};
use super::plan::Plan;
use super::record::Tally;
use super::rules::{Draws, Rulebook, Update};
use super::sieve::Marks;
use crate::Result;
use crate::graph::Graph;
use crate::route::Router;

/// What all blocks share in a round.
pub struct Round<'a> {
    pub router: &'a Router<'a>,
    pub rulebook: &'a Rulebook,
    pub draws: Draws,
    /// Sources and targets to send in place of the drawn ones.
    pub given: Option<&'a [(u32, u32)]>,
}

impl Round<'_> {
    #[inline(always)]
    pub fn graph(&self) -> &Graph {
        &self.router.network.graph
    }

    pub fn n_messages(&self) -> u64 {
        self.given.map_or(self.rulebook.traffic.count, |given| given.len() as u64)
    }

    #[inline(always)]
    pub fn pair(&self, number: u64) -> (u32, u32) {
        match self.given {
            None => self.rulebook.traffic.pair(number, &self.draws),
            Some(given) => given[number as usize],
        }
    }

    #[inline(always)]
    pub fn needs_gains(&self) -> bool {
        self.rulebook.revision.update == Update::BestResponse
    }
}

/// How much of a round the caller reads, beside its deliveries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Nothing,
    Payoffs,
    PayoffsAndDrops,
}

/// The working memory of rounds on one network.
pub struct Desk {
    linked: Bits,
    routing: Routing,
    passes: Passes,
    turnout: Turnout,
    contests: Contests,
    demand: Demand,
    journal: Journal,
    estimates: Estimates,
    /// The sends that the journal may hold, and whether it holds this round.
    journal_room: usize,
    pub has_journal: bool,
}

impl Desk {
    pub fn new(
        graph: &Graph,
        rulebook: &Rulebook,
        Plan { workers, journal_room, .. }: Plan,
    ) -> Self {
        let mut linked = Bits::full(graph.n_nodes());
        linked.retain(|node| graph.degree(node as u32) > 0);
        let mut eligible = linked.clone();
        eligible.retain(|node| !rulebook.refusers.contains(node));
        Self {
            routing: Routing {
                senders: linked.clone(),
                marks: Marks::new(graph.n_nodes()),
                books_all: false,
                reused: false,
                by_component: false,
            },
            linked,
            passes: Passes::new(workers),
            turnout: Turnout::new(eligible),
            contests: Contests::default(),
            demand: Demand::new(graph.n_nodes()),
            journal: Journal::default(),
            estimates: Estimates::default(),
            // A detour's route belongs to one block.
            journal_room: if rulebook.reputation.detour > 0.0 { 0 } else { journal_room },
            has_journal: false,
        }
    }

    /// Begins a round for these blocks. `frozen` are the cooperators of the frozen cells, if their
    /// deliveries are to be counted too.
    #[inline(always)]
    pub fn begin(
        &mut self,
        round: &Round,
        blocks: &mut [Block],
        frozen: Option<&Bits>,
        detail: Detail,
    ) -> Result<()> {
        // A defector's message matters only to its own gain.
        let senders = &mut self.routing.senders;
        if round.needs_gains() || round.given.is_some() {
            senders.clone_from(&self.linked);
        } else {
            senders.clear();
            frozen.into_iter().for_each(|cooperators| senders.clone_from(cooperators));
            for block in &*blocks {
                senders.insert_where(&block.strategies, |strategy| strategy != 0);
            }
            senders.intersect(&self.linked);
        }
        self.routing.reused =
            blocks.len() > 1 || (round.needs_gains() && detail != Detail::Nothing);
        self.routing.by_component = frozen.is_some();
        self.routing.books_all = matches!(&*blocks, [block] if is_busy(round, block, detail));
        self.passes.begin();
        if blocks.is_empty() {
            return self.passes.pass(round, &self.routing, None);
        }
        blocks.iter_mut().for_each(Block::choose_bookkeeping);
        self.turnout.draw(round);
        let several = blocks.iter().any(|block| block.in_use > 1);
        self.has_journal =
            several && detail == Detail::Nothing && self.keep_journal(round, blocks)?;
        if self.routing.books_all {
            blocks[0].thriving = 0;
            self.demand.want_all(1);
        } else if !self.has_journal {
            self.routing.marks.set(round, blocks, detail != Detail::Nothing);
        }
        Ok(())
    }

    /// Routes the round into the journal, unless some round has not fitted.
    #[inline(always)]
    fn keep_journal(&mut self, round: &Round, blocks: &[Block]) -> Result<bool> {
        let (room, n) = (self.journal_room, round.graph().n_nodes());
        if room == 0 || !self.passes.record(round, &self.routing, &mut self.journal, room)? {
            (self.journal, self.journal_room) = (Journal::default(), 0);
            return Ok(false);
        }
        // A node that copies a random partner, and that partner, are both restless.
        let mut watched = Bits::full(n);
        if round.rulebook.revision.update == Update::Imitate {
            watched.clear();
            blocks.iter().for_each(|block| watched.unite(&block.restless));
        }
        self.journal.sort(round, &watched);
        self.estimates.begin(n);
        Ok(true)
    }

    /// In place of `play`, if the round `has_journal`. It gives the deliveries by lane, if asked.
    #[inline(always)]
    pub fn play_journal(
        &mut self,
        round: &Round,
        block: &mut Block,
        tallies: Option<&mut [Tally]>,
    ) {
        self.contests.find(round, block, &self.turnout);
        if !round.needs_gains() {
            self.contests.demand(round, &mut self.demand);
        }
        self.journal.open(round, block);
        if let Some(tallies) = tallies {
            self.journal.tallies(round.router.kernels, block, tallies);
        }
        let asked = (&*block, &self.demand);
        self.contests.decide_from(round, asked, &mut self.journal, &mut self.estimates);
        self.contests.apply(round, block, &self.turnout);
    }

    /// Settles the round's messages for a block, shows the accounts to `read`, and updates it.
    #[inline(always)]
    pub fn play(
        &mut self,
        round: &Round,
        block: &mut Block,
        detail: Detail,
        read: impl FnOnce(&Accounts),
    ) -> Result<()> {
        self.contests.find(round, block, &self.turnout);
        let measure = if round.needs_gains() { Measure::Gains } else { Measure::Payoffs };
        let mut read = Some(read);
        if detail != Detail::Nothing {
            self.demand.want_all(block.in_use);
            let counts_drops = detail == Detail::PayoffsAndDrops;
            let job = Job { block, demand: &self.demand, measure: Measure::Payoffs, counts_drops };
            self.passes.pass(round, &self.routing, Some(&job))?;
            if let Some(read) = read.take() {
                read(&self.passes.accounts(job));
            }
        }
        let unsettled = detail == Detail::Nothing || measure == Measure::Gains;
        if unsettled && !self.routing.books_all {
            self.contests.demand(round, &mut self.demand);
        }
        let job = Job { block, demand: &self.demand, measure, counts_drops: false };
        if unsettled {
            self.passes.pass(round, &self.routing, Some(&job))?;
        }
        let accounts = self.passes.accounts(job);
        lanes(block.in_use)
            .try_for_each(|lane| round.rulebook.tariff.check_hops(accounts.tally(lane).hops))?;
        if let Some(read) = read {
            read(&accounts);
        }
        self.contests.decide(round, &accounts);
        self.contests.apply(round, block, &self.turnout);
        Ok(())
    }

    /// The round's deliveries under full cooperation, as `(component, tally)`. One may recur.
    pub fn by_component(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.passes.by_component()
    }
}

/// Whether the block is a lone cell whose messages mostly matter, so that sifting them gains nothing.
#[inline(always)]
fn is_busy(round: &Round, block: &Block, detail: Detail) -> bool {
    let all_matter = round.needs_gains()
        || detail != Detail::Nothing
        || round.given.is_some()
        || 16 * block.restless.count() > block.strategies.len();
    block.in_use == 1 && round.rulebook.reputation.detour == 0.0 && all_matter
}
