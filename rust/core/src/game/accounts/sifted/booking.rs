//! The passes over a round's messages: one that sifts them, and one more for each further job.

use rayon::prelude::*;

use super::books::Books;
use super::sieve::{FullCooperation, Marks, Routes, Sieve};
use crate::Result;
use crate::bits::{LANES, lanes};
use crate::fast_paths::FastPaths;
use crate::game::accounts::batches::Batches;
use crate::game::accounts::booking::{Booking, Job, check_hops};
use crate::game::accounts::group::Group;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure};
use crate::game::state::{Block, GROUP};
use crate::route::Tally;

/// Routes are kept for the round's later passes up to this many words per node. More are routed
/// again for each pass, so that memory stays linear in the nodes.
pub const KEPT_WORDS: usize = 48;

pub struct Sifted {
    marks: Marks,
    /// After a pass, the first one holds the sums of all.
    workers: Vec<Worker>,
    is_first_pass: bool,
}

/// One thread's part of the messages.
#[derive(Default)]
struct Worker {
    sieve: Sieve,
    /// Those of one batch, and of the whole round if it `has_kept` them.
    routes: Routes,
    kept: Routes,
    has_kept: bool,
    full: FullCooperation,
    books: Books,
}

impl Sifted {
    pub fn new(workers: usize) -> Self {
        let workers = (0..workers).map(|_| Worker::default()).collect();
        Self { marks: Marks::default(), workers, is_first_pass: true }
    }

    pub fn begin(&mut self, round: &Round, blocks: &[Block], plan: FastPaths) {
        round.kernels.run(
            #[inline(always)]
            || self.marks.set(round, blocks, plan),
        );
        self.is_first_pass = true;
        for worker in &mut self.workers {
            worker.full.open(&self.marks);
            worker.kept.clear();
            worker.has_kept = plan.contains(FastPaths::KEPT_ROUTES);
        }
    }

    fn sift_and_book(&mut self, round: &Round, batches: &mut Batches, job: &Job) -> Result<()> {
        let (marks, is_first) = (&self.marks, self.is_first_pass);
        let room = KEPT_WORDS * round.network.n_nodes() / self.workers.len();
        batches.for_each(round, &mut self.workers, |worker, batch| {
            let Worker { sieve, routes, kept, has_kept, full, books } = worker;
            routes.clear();
            round.kernels.run(
                #[inline(always)]
                || sieve.sift(round, marks, batch, is_first.then_some(full), routes),
            );
            *has_kept &= is_first && kept.size() + routes.size() <= room;
            if *has_kept {
                kept.append(routes);
            }
            books.settle(round, job, routes)
        })
    }

    #[inline(always)]
    fn in_full(&self, job: &Job, node: u32) -> Account {
        let full = &self.workers[0].full;
        let mut account = full.sending[node as usize];
        if job.measure == Measure::Payoffs {
            account.credit += full.receiving[node as usize];
        }
        account
    }

    fn tally(&self, job: &Job, lane: usize) -> Tally {
        let Worker { books, full, .. } = &self.workers[0];
        let Account { credit, sends } = books.rows.account(job.wanted.n_rows, lane);
        let booked = Tally { delivered: sends.into(), hops: credit };
        if job.thriving >> lane & 1 == 1 { full.tally - booked } else { booked }
    }
}

impl Booking for Sifted {
    fn settle(&mut self, round: &Round, batches: &mut Batches, job: &Job) -> Result<FastPaths> {
        self.workers.iter_mut().for_each(|worker| worker.books.open(round, job));
        let rereads = !self.is_first_pass && self.workers.iter().all(|worker| worker.has_kept);
        let reread = |worker: &mut Worker| worker.books.settle(round, job, &worker.kept);
        match &mut self.workers[..] {
            [only] if rereads => reread(only)?,
            several if rereads => several.par_iter_mut().try_for_each(reread)?,
            _ => self.sift_and_book(round, batches, job)?,
        }
        let (lead, others) = self.workers.split_first_mut().expect("there is a worker");
        for other in others {
            lead.books.absorb(&other.books);
            if self.is_first_pass {
                lead.full.absorb(&other.full, &self.marks);
            }
        }
        self.is_first_pass = false;
        check_hops(round, job, |lane| self.tally(job, lane))?;
        Ok(if rereads { FastPaths::KEPT_ROUTES } else { FastPaths::empty() })
    }

    #[inline(always)]
    fn account(&self, job: &Job, node: u32, lane: usize) -> Account {
        let booked = self.workers[0].books.rows.account(job.wanted.of(node as usize).row, lane);
        if job.thriving >> lane & 1 == 1 { self.in_full(job, node) - booked } else { booked }
    }

    #[inline(always)]
    fn group(&self, job: &Job, node: u32, group: usize) -> Group {
        let booked = self.workers[0].books.rows.group(job.wanted.of(node as usize).row, group);
        booked.taken_from(self.in_full(job, node), job.thriving >> (GROUP * group))
    }

    fn tallies(&mut self, _: &Round, job: &Job, tallies: &mut [Tally; LANES]) {
        lanes(job.block.in_use).for_each(|lane| tallies[lane] = self.tally(job, lane));
    }

    fn drops(&self) -> &[u32] {
        &self.workers[0].books.drops
    }
}
