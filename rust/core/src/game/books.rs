//! One block's accounts and deliveries in one round.

use super::block::Block;
use super::demand::Demand;
use super::detours::{Detours, diverted};
use super::record::Tally;
use super::round::Round;
use super::rows::{GROUP, Group, Rows};
use super::rules::Account;
use super::sieve::{FullCooperation, Routes};
use super::single::Single;
use crate::Result;
use crate::route::{Batch, Message};

/// What the accounts hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Measure {
    Payoffs,
    /// What a node would earn by passing on every message that it held, all else being as it was.
    Gains,
}

/// What is to be booked, and for whom.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub block: &'a Block,
    pub demand: &'a Demand,
    pub measure: Measure,
    /// Whether to count what each relay drops, in a block of one cell.
    pub counts_drops: bool,
}

/// A message on one route, and the lanes that concern it.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub message: Message,
    pub senders: &'a [u32],
    /// It sets out on this route.
    pub taken: u64,
    /// And no sender drops it.
    pub unbroken: u64,
}

/// A thriving lane holds what it lacks of full cooperation, and any other what it has.
#[derive(Default)]
pub struct Books {
    /// A row for each wanted node. The last counts deliveries as sends, and their hops as credit.
    rows: Rows,
    /// By node, if the job counts them.
    pub drops: Vec<u32>,
    single: Single,
}

impl Books {
    pub fn open(&mut self, job: &Job) {
        self.rows.reset(job.demand.n_rows + 1, job.block.in_use);
        self.drops.clear();
        self.drops.resize(if job.counts_drops { job.block.strategies.len() } else { 0 }, 0);
    }

    pub fn absorb(&mut self, other: &Self) {
        self.rows.absorb(&other.rows);
        self.drops.iter_mut().zip(&other.drops).for_each(|(own, more)| *own += more);
    }

    /// In place of `settle`, for a lone cell that is not thriving and wants every account.
    #[inline(always)]
    pub fn book_all(&mut self, round: &Round, job: &Job, batch: &Batch) {
        self.single.book(round, job, batch, self.rows.singles(), &mut self.drops);
    }

    #[inline(always)]
    pub fn settle(
        &mut self,
        round: &Round,
        job: &Job,
        routes: &Routes,
        detours: &mut Detours,
    ) -> Result<()> {
        match job.measure {
            Measure::Payoffs => self.settle_for::<false>(round, job, routes, detours),
            Measure::Gains => self.settle_for::<true>(round, job, routes, detours),
        }
    }

    #[inline(always)]
    fn settle_for<const GAINS: bool>(
        &mut self,
        round: &Round,
        job: &Job,
        routes: &Routes,
        detours: &mut Detours,
    ) -> Result<()> {
        let Block { ref strategies, in_use, thriving, .. } = *job.block;
        let (struggling, reputation) = (in_use & !thriving, round.rulebook.reputation);
        for (message, senders) in routes.iter() {
            round.router.control.check()?;
            let mut taken = in_use;
            if reputation.boycott > 0.0 && reputation.shuns(message.target, &round.draws) {
                taken &= strategies[message.target as usize];
            }
            let unbroken =
                senders.iter().fold(taken, |lanes, &node| lanes & strategies[node as usize]);
            if reputation.detour > 0.0 && unbroken != taken {
                let diverted = diverted::<GAINS>(round, job.block, message, senders, taken);
                taken &= !diverted;
                detours.walk::<GAINS>(
                    round,
                    job.block,
                    message,
                    diverted,
                    #[inline(always)]
                    |passage| self.book_detour::<GAINS>(round, job, passage),
                )?;
            }
            let starts = if GAINS { taken } else { taken & strategies[message.source as usize] };
            if (starts & struggling) | (thriving & !unbroken) != 0 {
                self.book::<GAINS>(
                    round,
                    job,
                    Passage { message, senders, taken, unbroken },
                    thriving,
                    1,
                );
            }
        }
        Ok(())
    }

    /// Full cooperation has no detours, so what a thriving lane earns on one makes it lack less.
    #[inline(always)]
    fn book_detour<const GAINS: bool>(&mut self, round: &Round, job: &Job, passage: Passage) {
        for (lanes, sign) in [(!job.block.thriving, 1), (job.block.thriving, -1)] {
            let (taken, unbroken) = (passage.taken & lanes, passage.unbroken & lanes);
            if taken != 0 {
                self.book::<GAINS>(round, job, Passage { taken, unbroken, ..passage }, 0, sign);
            }
        }
    }

    /// Adds `sign` times what happens on the route, or in the lanes `lacking` what does not.
    #[inline(always)]
    fn book<const GAINS: bool>(
        &mut self,
        round: &Round,
        job: &Job,
        Passage { message, senders, taken, unbroken }: Passage,
        lacking: u64,
        sign: i32,
    ) {
        let (strategies, demand) = (&job.block.strategies[..], job.demand);
        let arrives = u64::from(message.delivered).wrapping_neg();
        let entry = |credit: i64| Account { credit: credit * i64::from(sign), sends: sign };
        let arrivals = (unbroken ^ lacking) & arrives;
        self.rows.enter(demand.n_rows, entry(message.sends.into()), arrivals, arrivals);
        // Where one sender alone defects, the message would arrive with its help.
        let (mut one_short, mut whole) = (0, taken);
        for strategy in senders.iter().filter(|_| GAINS).map(|&node| strategies[node as usize]) {
            (one_short, whole) = ((one_short & strategy) | (whole & !strategy), whole & strategy);
        }
        let rewards = round.rulebook.tariff.rewards(message);
        let (mut held, mut credit) = (taken, rewards.source);
        for &sender in senders {
            let (strategy, wanted) = (strategies[sender as usize], demand.of(sender as usize));
            let sending = (if GAINS { held } else { held & strategy } ^ lacking) & wanted.lanes;
            let earning = ((unbroken | (one_short & !strategy)) ^ lacking) & arrives & wanted.lanes;
            if sending | earning != 0 {
                self.rows.enter(wanted.row, entry(credit), sending, earning);
            }
            (held, credit) = (held & strategy, rewards.relay);
        }
        let wanted = demand.of(message.target as usize);
        if !GAINS && arrivals & wanted.lanes != 0 {
            self.rows.enter(wanted.row, entry(rewards.target), 0, arrivals);
        }
        if job.counts_drops
            && taken & strategies[message.source as usize] != 0
            && let Some(&defector) = senders.iter().find(|&&node| strategies[node as usize] == 0)
        {
            self.drops[defector as usize] += 1;
        }
    }
}

/// Settled books, with what it takes to read them.
pub struct Accounts<'a> {
    pub job: Job<'a>,
    pub books: &'a Books,
    pub full: &'a FullCooperation,
}

impl Accounts<'_> {
    #[inline(always)]
    fn in_full(&self, node: u32) -> Account {
        let mut account = self.full.sending[node as usize];
        if self.job.measure == Measure::Payoffs {
            account.credit += self.full.receiving[node as usize];
        }
        account
    }

    /// A node's account in one of its wanted lanes.
    #[inline(always)]
    pub fn of(&self, node: u32, lane: usize) -> Account {
        let booked = self.books.rows.account(self.job.demand.of(node as usize).row, lane);
        if self.job.block.thriving >> lane & 1 == 1 { self.in_full(node) - booked } else { booked }
    }

    /// The same for a group of lanes, in a block of several.
    #[inline(always)]
    pub fn of_group(&self, node: u32, group: usize) -> Group {
        let booked = self.books.rows.group(self.job.demand.of(node as usize).row, group);
        booked.taken_from(self.in_full(node), self.job.block.thriving >> (GROUP * group))
    }

    /// The deliveries in a lane.
    pub fn tally(&self, lane: usize) -> Tally {
        let Account { credit, sends } = self.books.rows.account(self.job.demand.n_rows, lane);
        let booked = Tally { delivered: sends.into(), hops: credit };
        if self.job.block.thriving >> lane & 1 == 1 { self.full.tally - booked } else { booked }
    }
}
