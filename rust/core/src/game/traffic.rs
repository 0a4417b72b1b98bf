//! A round's messages: routed once, shared among threads, and settled block by block.

use std::ops::Range;

use rayon::prelude::*;

use super::bits::Bits;
use super::block::Block;
use super::demand::Demand;
use super::frozen::ComponentTallies;

use super::record::Tally;
use super::settle::Books;
use crate::Result;
use crate::graph::Components;
use crate::random::Stream;
use crate::route::{Batch, Router, Tracer};

/// Routes are kept for the round's later blocks up to this many sends per message. Longer ones
/// are routed again for each block, so that memory stays linear in the nodes.
const KEPT_SENDS: usize = 24;

/// What the round's passes have in common.
pub struct Messages<'a> {
    pub router: &'a Router<'a>,
    pub draws: Stream,
    /// The nodes that have a link and cooperate in some cell.
    pub senders: &'a Bits,
    /// Whether more than one block will be settled.
    pub reused: bool,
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
    by_component: ComponentTallies,
    books: Books,
}

pub struct Traffic {
    workers: Vec<Worker>,
}

impl Worker {
    #[inline(always)]
    fn pass(
        &mut self,
        messages: &Messages,
        first: bool,
        job: Option<(&Block, &Demand)>,
    ) -> Result<()> {
        if first {
            self.n_kept = None;
            self.by_component.clear(messages.components);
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
            |source| messages.senders.contains(source as usize),
            #[inline(always)]
            |batch| {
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

    /// Settles the round for one block, or for none. The `first` pass also counts for frozen cells.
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

    /// The deliveries under full cooperation, as `(component, tally)`. A component may recur.
    pub fn by_component(&self) -> impl Iterator<Item = (usize, Tally)> {
        self.workers.iter().flat_map(|worker| worker.by_component.iter())
    }
}
