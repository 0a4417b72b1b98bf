//! A round's messages: routed once, shared among threads, and settled block by block.

use std::ops::Range;

use rayon::prelude::*;

use super::block::Block;
use super::demand::Demand;
use super::frozen::ComponentTallies;
use super::ledger::{Account, book_full_cooperation};
use super::record::Tally;
use super::settle::Books;
use crate::graph::Components;
use crate::random::Stream;
use crate::route::{Batch, Router, Tracer};
use crate::{Result, memory};

/// Routes are kept for the round's later blocks up to this many sends per message. Longer ones
/// are routed again for each block, so that memory stays linear in the nodes.
const KEPT_SENDS: usize = 24;

/// What the round's passes have in common.
pub struct Messages<'a> {
    pub router: &'a Router<'a>,
    pub draws: Stream,
    /// One bit a node: whether it has a link and cooperates in some cell.
    pub senders: &'a [u64],
    /// Whether more than one block will be settled.
    pub reused: bool,
    /// Whether some lane is booked against full cooperation.
    pub any_thriving: bool,
    /// Given if some cell is frozen.
    pub components: Option<&'a Components>,
}

/// One thread's part of the messages.
#[derive(Default)]
struct Worker {
    numbers: Range<u64>,
    tracer: Tracer,
    kept: Vec<Batch>,
    /// How many of `kept` make up this round, if they all fitted.
    n_kept: Option<usize>,
    full_accounts: Vec<Account>,
    full_tally: Tally,
    per_send: Vec<Account>,
    by_component: ComponentTallies,
    books: Books,
}

pub struct Traffic {
    workers: Vec<Worker>,
}

impl Worker {
    fn open_round(&mut self, messages: &Messages) {
        let n = messages.router.network.n_nodes();
        self.n_kept = None;
        self.full_tally = Tally::default();
        self.by_component.clear(messages.components);
        if messages.any_thriving && self.full_accounts.is_empty() {
            self.full_accounts = memory::filled(Account::default(), n);
        } else if messages.any_thriving {
            self.full_accounts.fill(Account::default());
        }
    }

    #[inline(always)]
    fn pass(
        &mut self,
        messages: &Messages,
        first: bool,
        job: Option<(&Block, &Demand)>,
    ) -> Result<()> {
        if first {
            self.open_round(messages);
        }
        if let Some((block, demand)) = job {
            self.books.open(demand);
            if let Some(count) = self.n_kept {
                for batch in &self.kept[..count] {
                    messages.router.control.check()?;
                    self.books.settle(batch, block, demand);
                }
                return Ok(());
            }
        }
        let n = messages.router.network.n_nodes() as u32;
        let mut room = KEPT_SENDS * (self.numbers.end - self.numbers.start) as usize;
        self.n_kept = (first && messages.reused).then_some(0);
        self.tracer.for_each_batch(
            messages.router,
            self.numbers.clone(),
            |number| messages.draws.pair(number, n),
            |source| messages.senders[source as usize / 64] >> (source % 64) & 1 == 1,
            #[inline(always)]
            |batch| {
                if first && messages.any_thriving {
                    book_full_cooperation(batch, &mut self.full_accounts, &mut self.per_send);
                    batch.messages().for_each(|message| self.full_tally += Tally::of(message));
                }
                if let Some(components) = messages.components.filter(|_| first) {
                    self.by_component.count(batch, components);
                }
                if let Some((block, demand)) = job {
                    self.books.settle(batch, block, demand);
                }
                self.n_kept = self.n_kept.filter(|_| batch.n_sends() <= room).map(|count| {
                    room -= batch.n_sends();
                    self.kept.resize_with(self.kept.len().max(count + 1), Batch::default);
                    self.kept[count].copy_from(batch);
                    count + 1
                });
            },
        )
    }
}

impl Traffic {
    pub fn new(n_messages: usize, n_workers: usize) -> Self {
        let bound = |worker: usize| n_messages as u64 * worker as u64 / n_workers as u64;
        let worker = |k| Worker { numbers: bound(k)..bound(k + 1), ..Worker::default() };
        Self { workers: (0..n_workers).map(worker).collect() }
    }

    /// Settles the round for one block, or for none. The `first` pass also does the common books.
    pub fn pass(
        &mut self,
        messages: &Messages,
        first: bool,
        job: Option<(&Block, &Demand)>,
    ) -> Result<()> {
        let work = |worker: &mut Worker| {
            messages.router.kernels.run(
                #[inline(always)]
                || worker.pass(messages, first, job),
            )
        };
        if let [only] = &mut self.workers[..] {
            return work(only);
        }
        self.workers.par_iter_mut().try_for_each(work)?;
        let (lead, others) = self.workers.split_at_mut(1);
        others.iter().for_each(|other| lead[0].books.absorb(&other.books));
        Ok(())
    }

    /// The bookings of the block settled last.
    pub fn books(&self) -> &Books {
        &self.workers[0].books
    }

    /// A node's account under full cooperation. It is up to date only if some lane is thriving.
    #[inline(always)]
    pub fn full_account(&self, node: usize) -> Account {
        let mut total = Account::default();
        for worker in &self.workers {
            total += worker.full_accounts.get(node).copied().unwrap_or_default();
        }
        total
    }

    /// A lane's account of a node, given what was booked for it and its `full_account`.
    #[inline(always)]
    pub fn account(booked: Account, full: Account, thriving: bool) -> Account {
        let mask = -i64::from(thriving);
        let resolve = |booked: i64, full: i64| booked + ((full - booked - booked) & mask);
        Account {
            shares: resolve(booked.shares, full.shares),
            sends: resolve(booked.sends, full.sends),
        }
    }

    /// The deliveries in a lane of the block settled last.
    pub fn tally(&self, block: &Block, lane: usize) -> Tally {
        let booked = self.books().tallies[lane];
        if block.thriving >> lane & 1 == 0 {
            return booked;
        }
        let mut full = Tally::default();
        self.workers.iter().for_each(|worker| full += worker.full_tally);
        Tally { delivered: full.delivered - booked.delivered, hops: full.hops - booked.hops }
    }

    /// The deliveries under full cooperation, as `(component, tally)`. A component may recur.
    pub fn by_component(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.workers.iter().flat_map(|worker| worker.by_component.iter())
    }
}
