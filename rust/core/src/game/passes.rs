//! A round's messages: routed once, shared among threads, and settled block by block.

use rayon::prelude::*;

use super::bits::Bits;
use super::books::{Accounts, Books, Job};
use super::detours::Detours;
use super::frozen::ComponentTallies;
use super::journal::Journal;
use super::record::Tally;
use super::round::Round;
use super::sieve::{FullCooperation, Marks, Routes, Sieve};
use crate::Result;
use crate::route::Tracer;

/// Routes are kept for the round's later passes up to this many words per node. More are routed
/// again for each pass, so that memory stays linear in the nodes.
pub const KEPT_WORDS: usize = 48;

/// What a round's routes are needed for.
pub struct Routing {
    /// The sources whose messages matter to some cell. Each has a link.
    pub senders: Bits,
    pub marks: Marks,
    /// Whether a lone cell books every send, so that nothing is marked or sifted.
    pub books_all: bool,
    /// Whether there will be more than one pass.
    pub reused: bool,
    /// Whether to count the deliveries by component, for frozen cells.
    pub by_component: bool,
}

/// One thread's part of the messages.
#[derive(Default)]
struct Worker {
    tracer: Tracer,
    sieve: Sieve,
    /// Those of one batch, and of the whole round if it `has_kept` them.
    routes: Routes,
    kept: Routes,
    has_kept: bool,
    full: FullCooperation,
    by_component: ComponentTallies,
    detours: Detours,
    books: Books,
}

pub struct Passes {
    workers: Vec<Worker>,
    /// Whether the next pass is the round's first.
    first: bool,
}

impl Worker {
    /// Routes part number `part` of `parts`. The `first` pass also counts what all blocks share.
    #[inline(always)]
    fn route(
        &mut self,
        (part, parts): (u64, u64),
        round: &Round,
        routing: &Routing,
        first: bool,
        job: Option<&Job>,
    ) -> Result<()> {
        let router = round.router;
        let counted = first && routing.by_component;
        let components = counted.then(|| router.network.components(router.control)).transpose()?;
        if first {
            self.by_component.clear(components);
        }
        if first && !routing.books_all {
            self.full.open(&routing.marks);
        }
        self.kept.clear();
        self.has_kept = first && routing.reused && !routing.books_all;
        let room = KEPT_WORDS * router.network.n_nodes() / parts as usize;
        let bound = |part: u64| round.n_messages() * part / parts;
        self.tracer.for_each_batch(
            router,
            bound(part)..bound(part + 1),
            #[inline(always)]
            |number| round.pair(number),
            |source| routing.senders.contains(source as usize),
            #[inline(always)]
            |batch| {
                if let Some(components) = components {
                    self.by_component.count(batch, components);
                }
                let Some(job) = job else { return Ok(()) };
                if routing.books_all {
                    self.books.book_all(round, job, batch);
                    return Ok(());
                }
                let full = first.then_some(&mut self.full);
                self.routes.clear();
                self.sieve.sift(round, &routing.marks, batch, full, &mut self.routes);
                self.has_kept &= self.kept.size() + self.routes.size() <= room;
                if self.has_kept {
                    self.kept.append(&self.routes);
                }
                settle(&mut self.books, round, job, &self.routes, &mut self.detours)
            },
        )
    }
}

/// A function of its own, so that its two callers share one copy for each kind of processor.
#[inline(never)]
fn settle(
    books: &mut Books,
    round: &Round,
    job: &Job,
    routes: &Routes,
    detours: &mut Detours,
) -> Result<()> {
    round.router.kernels.run(
        #[inline(always)]
        || books.settle(round, job, routes, detours),
    )
}

impl Passes {
    pub fn new(n_workers: usize) -> Self {
        Self { workers: (0..n_workers).map(|_| Worker::default()).collect(), first: true }
    }

    /// Forgets the last round's routes.
    pub fn begin(&mut self) {
        self.first = true;
    }

    /// Settles the round for one job, or for none. The first pass also counts for frozen cells.
    pub fn pass(&mut self, round: &Round, routing: &Routing, job: Option<&Job>) -> Result<()> {
        let (parts, first) = (self.workers.len() as u64, std::mem::take(&mut self.first));
        let work = |(part, worker): (usize, &mut Worker)| {
            if let Some(job) = job {
                worker.books.open(job);
                if worker.has_kept && !first {
                    return settle(
                        &mut worker.books,
                        round,
                        job,
                        &worker.kept,
                        &mut worker.detours,
                    );
                }
            }
            round.router.kernels.run(
                #[inline(always)]
                || worker.route((part as u64, parts), round, routing, first, job),
            )
        };
        if let [only] = &mut self.workers[..] {
            return work((0, only));
        }
        self.workers.par_iter_mut().enumerate().try_for_each(work)?;
        let (lead, others) = self.workers.split_first_mut().expect("there are several");
        for other in others.iter().filter(|_| job.is_some()) {
            lead.books.absorb(&other.books);
            if first && !routing.books_all {
                lead.full.absorb(&other.full, &routing.marks);
            }
        }
        Ok(())
    }

    /// In place of all passes: routes the round into the journal. False if it has too many sends.
    #[inline(always)]
    pub fn record(
        &mut self,
        round: &Round,
        routing: &Routing,
        journal: &mut Journal,
        most_sends: usize,
    ) -> Result<bool> {
        let router = round.router;
        let components =
            routing.by_component.then(|| router.network.components(router.control)).transpose()?;
        self.workers.iter_mut().for_each(|worker| worker.by_component.clear(components));
        let Worker { tracer, by_component, .. } = &mut self.workers[0];
        journal.clear();
        tracer.for_each_batch(
            router,
            0..round.n_messages(),
            #[inline(always)]
            |number| round.pair(number),
            |source| routing.senders.contains(source as usize),
            #[inline(always)]
            |batch| {
                components.inspect(|components| by_component.count(batch, components));
                if journal.n_sends() <= most_sends {
                    journal.add(batch);
                }
                Ok(())
            },
        )?;
        Ok(journal.n_sends() <= most_sends)
    }

    /// Of the job settled last.
    pub fn accounts<'a>(&'a self, job: Job<'a>) -> Accounts<'a> {
        Accounts { job, books: &self.workers[0].books, full: &self.workers[0].full }
    }

    pub fn by_component(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.workers.iter().flat_map(|worker| worker.by_component.iter())
    }
}
