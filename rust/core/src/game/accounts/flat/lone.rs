//! The accounts of a lone cell, in which only the sends of defectors take a second look.

use crate::bits::LANES;
use crate::fast_paths::FastPaths;
use crate::flags::for_each_set;
use crate::game::accounts::batches::Batches;
use crate::game::accounts::booking::{Booking, Job, check_hops};
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Properties};
use crate::route::{Batch, Message, Tally};
use crate::{Result, memory};

const ALL: u32 = u32::MAX;
const NOBODY: u32 = ALL - 1;

/// How far a message gets. Sends go by their numbers in the batch.
#[derive(Clone, Copy)]
struct Progress {
    /// Its sends below this one count.
    end: u32,
    /// `ALL` if no sender drops it. For a gain, the send of its only defector. Else `NOBODY`.
    earner: u32,
    relay_credit: i64,
}

impl Progress {
    #[inline(always)]
    fn entry(self, send: u32, credit: i64) -> Account {
        let earns = (self.earner == ALL) | (self.earner == send);
        Account { credit: credit * i64::from(earns), sends: (send < self.end).into() }
    }
}

/// For a block of one cell in which every account is wanted.
pub struct Flat {
    /// After a pass, the first one holds the sums of all.
    workers: Vec<Worker>,
}

impl Flat {
    pub fn new(workers: usize) -> Self {
        Self { workers: (0..workers).map(|_| Worker::default()).collect() }
    }
}

impl Booking for Flat {
    fn settle(&mut self, round: &Round, batches: &mut Batches, job: &Job) -> Result<FastPaths> {
        let n = round.network.n_nodes();
        for worker in &mut self.workers {
            memory::refill(&mut worker.accounts, Account::default(), n);
            memory::refill(&mut worker.drops, 0, if job.counts_drops { n } else { 0 });
            worker.tally = Tally::default();
        }
        batches.for_each(round, &mut self.workers, |worker, batch| {
            round.kernels.run(
                #[inline(always)]
                || worker.book(round, job, batch),
            );
            Ok(())
        })?;
        let (lead, others) = self.workers.split_first_mut().expect("there is a worker");
        for other in others {
            lead.accounts.iter_mut().zip(&other.accounts).for_each(|(own, &more)| *own += more);
            lead.drops.iter_mut().zip(&other.drops).for_each(|(own, more)| *own += more);
            lead.tally += other.tally;
        }
        check_hops(round, job, |_| lead.tally)?;
        Ok(FastPaths::empty())
    }

    #[inline(always)]
    fn account(&self, _: &Job, node: u32, _: usize) -> Account {
        self.workers[0].accounts[node as usize]
    }

    fn tallies(&mut self, _: &Round, _: &Job, tallies: &mut [Tally; LANES]) {
        tallies[0] = self.workers[0].tally;
    }

    fn drops(&self) -> &[u32] {
        &self.workers[0].drops
    }
}

/// One thread's part of the messages.
#[derive(Default)]
struct Worker {
    /// By node.
    accounts: Vec<Account>,
    drops: Vec<u32>,
    tally: Tally,
    /// By message of a batch.
    progresses: Vec<Progress>,
    /// By send: 1 if its sender defects.
    defects: Vec<u8>,
}

impl Worker {
    #[inline(always)]
    fn book(&mut self, round: &Round, job: &Job, batch: &Batch) {
        let (accounts, drops) = (&mut self.accounts[..], &mut self.drops[..]);
        let (strategies, gains) = (&job.block.strategies[..], job.measure == Measure::Gains);
        let (reputation, tariff) = (round.rulebook.reputation, &round.rulebook.tariff);
        self.progresses.clear();
        self.progresses.resize(batch.len(), Progress { end: ALL, earner: ALL, relay_credit: 0 });
        let ((senders, messages), progresses) = (batch.columns(), &mut self.progresses[..]);
        if !round.rulebook.has(Properties::PASSIVE_TARGETS) {
            for (progress, message) in progresses.iter_mut().zip(batch.messages()) {
                let target = message.target;
                if strategies[target as usize] == 0 && reputation.shuns(target, &round.draws) {
                    (progress.end, progress.earner) = (0, NOBODY);
                }
            }
        }
        self.defects.resize(self.defects.len().max(senders.len()), 0);
        for (defects, &sender) in self.defects.iter_mut().zip(senders) {
            *defects = u8::from(strategies[sender as usize] == 0);
        }
        for_each_set(
            &self.defects[..senders.len()],
            #[inline(always)]
            |send| {
                let progress = &mut progresses[messages[send] as usize];
                let is_first = progress.end == ALL;
                // Only a gain counts what a defector would do.
                progress.end = progress.end.min(send as u32 + u32::from(gains));
                progress.earner = if is_first & gains { send as u32 } else { NOBODY };
                if job.counts_drops && send >= batch.len() {
                    drops[senders[send] as usize] += u32::from(is_first);
                }
            },
        );

        let mut deliveries = Tally::default();
        for ((send, message), progress) in (0..).zip(batch.messages()).zip(&mut *progresses) {
            let rewards = tariff.rewards(message);
            let arrives = (progress.earner == ALL) & message.delivered;
            deliveries += Tally::of(Message { delivered: arrives, ..message });
            accounts[message.source as usize] += progress.entry(send, rewards.source);
            accounts[message.target as usize].credit +=
                i64::from(arrives & !gains) * rewards.target;
            progress.relay_credit = rewards.relay;
        }
        self.tally += deliveries;
        let (relays, messages) = batch.relays();
        for ((send, &relay), &m) in (batch.len() as u32..).zip(relays).zip(messages) {
            let progress = progresses[m as usize];
            accounts[relay as usize] += progress.entry(send, progress.relay_credit);
        }
    }
}
