//! One block's accounts and deliveries in one round.

use super::detours::{Detours, Passage, diverted, list_avoided};
use super::rerouting::{reroute, rerouted};
use super::rows::Rows;
use super::sieve::Routes;
use crate::Result;
use crate::game::accounts::booking::Job;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Properties};
use crate::game::state::Block;
use crate::route::Trail;

/// A thriving lane holds what it lacks of full cooperation, and any other what it has.
#[derive(Default)]
pub struct Books {
    /// A row for each wanted node. The last counts deliveries as sends, and their hops as credit.
    pub rows: Rows,
    /// By node, if the job counts them.
    pub drops: Vec<u32>,
    diversions: Diversions,
}

/// Working memory for detours.
#[derive(Default)]
struct Diversions {
    /// By node: the lanes that avoid it.
    avoided: Vec<u64>,
    detours: Detours,
    trail: Trail,
}

impl Books {
    pub fn open(&mut self, round: &Round, job: &Job) {
        if !round.rulebook.has(Properties::FIXED_ROUTES) {
            list_avoided(round, job.block, &mut self.diversions.avoided);
            self.diversions.detours.open(round.network.n_nodes());
        }
        self.rows.reset(job.wanted.n_rows + 1, job.block.in_use);
        self.drops.clear();
        self.drops.resize(if job.counts_drops { job.block.strategies.len() } else { 0 }, 0);
    }

    pub fn absorb(&mut self, other: &Self) {
        self.rows.absorb(&other.rows);
        self.drops.iter_mut().zip(&other.drops).for_each(|(own, more)| *own += more);
    }

    pub fn settle(&mut self, round: &Round, job: &Job, routes: &Routes) -> Result<()> {
        let mut memory = std::mem::take(&mut self.diversions);
        round.kernels.run(
            #[inline(always)]
            || match job.measure {
                Measure::Payoffs => self.settle_for::<false>(round, job, routes, &mut memory),
                Measure::Gains => self.settle_for::<true>(round, job, routes, &mut memory),
            },
        )?;
        self.diversions = memory;
        Ok(())
    }

    #[inline(always)]
    fn settle_for<const GAINS: bool>(
        &mut self,
        round: &Round,
        job: &Job,
        routes: &Routes,
        Diversions { avoided, detours, trail }: &mut Diversions,
    ) -> Result<()> {
        let (&Block { ref strategies, in_use, .. }, thriving) = (job.block, job.thriving);
        let (struggling, reputation) = (in_use & !thriving, round.rulebook.reputation);
        let may_divert = !round.rulebook.has(Properties::FIXED_ROUTES);
        let lanes_of = (job.block, &avoided[..]);
        let preferences = round.routing.guarantees().preferences;
        for (message, senders) in routes.iter() {
            round.control.check()?;
            let mut taken = in_use;
            if reputation.shuns(message.target, &round.draws) {
                taken &= strategies[message.target as usize];
            }
            let unbroken =
                senders.iter().fold(taken, |lanes, &node| lanes & strategies[node as usize]);
            if may_divert && unbroken != taken {
                taken &= !match preferences {
                    Some(preferences) => {
                        let diverted = diverted::<GAINS>(lanes_of, message, senders, taken);
                        detours.walk::<GAINS>(
                            (round, preferences),
                            lanes_of,
                            (message, senders),
                            diverted,
                            #[inline(always)]
                            |passage| self.book_detour::<GAINS>(round, job, passage),
                        )?;
                        diverted
                    }
                    None => {
                        let rerouted = rerouted::<GAINS>(lanes_of, message, senders, taken);
                        let book =
                            |passage: Passage| self.book_detour::<GAINS>(round, job, passage);
                        reroute(round, lanes_of, message, rerouted, trail, book)?;
                        rerouted
                    }
                };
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
        for (lanes, sign) in [(!job.thriving, 1), (job.thriving, -1)] {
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
        let (strategies, wanted) = (&job.block.strategies[..], job.wanted);
        let arrives = u64::from(message.delivered).wrapping_neg();
        let entry = |credit: i64| Account { credit: credit * i64::from(sign), sends: sign };
        let arrivals = (unbroken ^ lacking) & arrives;
        self.rows.enter(wanted.n_rows, entry(message.sends.into()), arrivals, arrivals);
        // Where one sender alone defects, the message would arrive with its help.
        let (mut one_short, mut whole) = (0, taken);
        for strategy in senders.iter().filter(|_| GAINS).map(|&node| strategies[node as usize]) {
            (one_short, whole) = ((one_short & strategy) | (whole & !strategy), whole & strategy);
        }
        let rewards = round.rulebook.tariff.rewards(message);
        let (mut held, mut credit) = (taken, rewards.source);
        for &sender in senders {
            let (strategy, slot) = (strategies[sender as usize], wanted.of(sender as usize));
            let sending = (if GAINS { held } else { held & strategy } ^ lacking) & slot.lanes;
            let earning = ((unbroken | (one_short & !strategy)) ^ lacking) & arrives & slot.lanes;
            if sending | earning != 0 {
                self.rows.enter(slot.row, entry(credit), sending, earning);
            }
            (held, credit) = (held & strategy, rewards.relay);
        }
        let slot = wanted.of(message.target as usize);
        if !GAINS && arrivals & slot.lanes != 0 {
            self.rows.enter(slot.row, entry(rewards.target), 0, arrivals);
        }
        if job.counts_drops
            && taken & strategies[message.source as usize] != 0
            && let Some(&defector) = senders.iter().find(|&&node| strategies[node as usize] == 0)
        {
            self.drops[defector as usize] += 1;
        }
    }
}
