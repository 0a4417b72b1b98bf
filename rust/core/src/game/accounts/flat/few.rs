//! The accounts of a few cells, in a `Group` or two for each node. Entering a send there is quicker
//! than listing it by node, as a journal does.

use std::hint::select_unpredictable;

use crate::bits::{LANES, lanes};
use crate::fast_paths::FastPaths;
use crate::flags::for_each_set;
use crate::game::accounts::batches::Batches;
use crate::game::accounts::booking::{Booking, Job, check_hops};
use crate::game::accounts::group::Group;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Properties};
use crate::game::state::{GROUP, groups_for};
use crate::route::{Batch, Tally};
use crate::{Result, memory};

/// With more, a journal is quicker. Two sets of so many lanes fit in 32 bits.
pub const MOST_FLAT_LANES: usize = 2 * GROUP;
const HALF: u32 = MOST_FLAT_LANES as u32;
const LOW: u32 = (1 << HALF) - 1;

/// Above a node's lanes, if its payoff is wanted.
const WANTED: u32 = 1 << 31;

/// One thread books all messages.
#[derive(Default)]
pub struct FlatFew {
    groups_each: usize,
    /// A row for each node.
    accounts: Vec<Group>,
    tallies: [Tally; MOST_FLAT_LANES],
    /// By node: the lanes in which it cooperates. Above them is `WANTED`, or for gains the same again.
    nodes: Vec<u32>,
    /// By message of a batch: the lanes in which no sender drops it. Above them is `WANTED`, or for
    /// gains the lanes in which a single sender would.
    unbroken: Vec<u32>,
    /// By send: the lanes in which it happens, or counts for a gain. Above them is its sender's
    /// `WANTED`, or for gains those of the lanes in which the sender drops it.
    sending: Vec<u32>,
    /// Working memory.
    flags: Vec<u8>,
    relay_credits: Vec<i64>,
}

impl FlatFew {
    /// Follows the messages past their senders. `step` takes a message's lanes and a sender's, and
    /// gives those of the send and the message's new ones.
    #[inline(always)]
    fn follow(
        &mut self,
        (round, batch): (&Round, &Batch),
        at_first: u32,
        step: impl Fn(u32, u32) -> (u32, u32),
    ) {
        let ((senders, messages), nodes) = (batch.columns(), &self.nodes[..]);
        self.unbroken.clear();
        self.unbroken.resize(batch.len(), at_first);
        self.sending.resize(self.sending.len().max(senders.len()), 0);
        let unbroken = &mut self.unbroken[..];
        if !round.rulebook.has(Properties::PASSIVE_TARGETS) {
            for (lanes, &target) in unbroken.iter_mut().zip(batch.targets()) {
                if round.rulebook.reputation.shuns(target, &round.draws) {
                    *lanes &= nodes[target as usize] | !LOW;
                }
            }
        }
        let (first, later) = self.sending.split_at_mut(batch.len());
        for ((&source, lanes), sending) in senders.iter().zip(&mut *unbroken).zip(first) {
            (*sending, *lanes) = step(*lanes, nodes[source as usize]);
        }
        let relays = senders[batch.len()..].iter().zip(&messages[batch.len()..]);
        for ((&relay, &m), sending) in relays.zip(later) {
            let lanes = &mut unbroken[m as usize];
            (*sending, *lanes) = step(*lanes, nodes[relay as usize]);
        }
    }

    /// Enters only the parts that wanted nodes have in the messages.
    #[inline(always)]
    fn book_payoffs<const G: usize>(&mut self, round: &Round, batch: &Batch) {
        self.follow((round, batch), LOW | WANTED, |lanes, node| {
            (lanes & node, lanes & node | WANTED)
        });
        let ((senders, messages), tariff) = (batch.columns(), &round.rulebook.tariff);
        let (rows, _) = self.accounts.as_chunks_mut::<G>();
        let (nodes, unbroken) = (&self.nodes[..], &self.unbroken[..batch.len()]);
        let sending = &self.sending[..senders.len()];
        self.flags.clear();
        self.flags.extend(sending.iter().map(|&lanes| u8::from(lanes > WANTED)));
        for_each_set(
            &self.flags,
            #[inline(always)]
            |send| {
                let m = messages[send] as usize;
                let rewards = tariff.rewards(batch.message(m));
                let credit = select_unpredictable(send == m, rewards.source, rewards.relay);
                enter(&mut rows[senders[send] as usize], sending[send], unbroken[m], credit);
            },
        );
        let targets = batch.targets();
        self.flags.clear();
        self.flags.extend(targets.iter().map(|&node| (nodes[node as usize] / WANTED) as u8));
        for_each_set(
            &self.flags,
            #[inline(always)]
            |m| {
                let credit = tariff.rewards(batch.message(m)).target;
                enter(&mut rows[targets[m] as usize], 0, unbroken[m], credit);
            },
        );
    }

    /// Every node's gain is read, so every send is entered.
    #[inline(always)]
    fn book_gains<const G: usize>(&mut self, round: &Round, batch: &Batch) {
        self.follow((round, batch), LOW, |lanes, node| {
            let dropping = (lanes & !node) << HALF;
            (lanes & LOW | dropping, lanes & node | dropping)
        });
        self.relay_credits.resize(batch.len(), 0);
        let (rows, _) = self.accounts.as_chunks_mut::<G>();
        let unbroken = &self.unbroken[..];
        let relay_credits = &mut self.relay_credits[..unbroken.len()];
        let earning = |lanes: u32, sending: u32| lanes | (lanes & sending) >> HALF;
        let sources = batch.messages().zip(&self.sending).zip(unbroken).zip(&mut *relay_credits);
        for (((message, &sending), &lanes), relay_credit) in sources {
            let (rewards, source) = (round.rulebook.tariff.rewards(message), message.source);
            enter(&mut rows[source as usize], sending, earning(lanes, sending), rewards.source);
            *relay_credit = rewards.relay;
        }
        let (relays, messages) = batch.relays();
        for ((&relay, &m), &sending) in
            relays.iter().zip(messages).zip(&self.sending[batch.len()..])
        {
            let m = m as usize;
            enter(
                &mut rows[relay as usize],
                sending,
                earning(unbroken[m], sending),
                relay_credits[m],
            );
        }
    }

    /// A lane at a time, so that many messages are counted at once.
    #[inline(always)]
    fn count_deliveries(&mut self, job: &Job, batch: &Batch) {
        for lane in lanes(job.block.in_use) {
            let (mut delivered, mut hops) = (0, 0);
            for (&lanes, message) in self.unbroken.iter().zip(batch.messages()) {
                let arrives = lanes >> lane & u32::from(message.delivered);
                (delivered, hops) =
                    (delivered + arrives, hops + (message.sends & arrives.wrapping_neg()));
            }
            self.tallies[lane] += Tally { delivered: delivered.into(), hops: hops.into() };
        }
    }
}

#[inline(always)]
fn enter<const G: usize>(row: &mut [Group; G], sending: u32, earning: u32, credit: i64) {
    for (k, group) in row.iter_mut().enumerate() {
        let [sending, earning] = [sending, earning].map(|lanes| (lanes >> (GROUP * k)).into());
        group.enter(sending, 1, earning, credit);
    }
}

impl Booking for FlatFew {
    fn settle(&mut self, round: &Round, batches: &mut Batches, job: &Job) -> Result<FastPaths> {
        self.groups_each = groups_for(job.block.in_use).max(1);
        let (each, strategies) = (self.groups_each, job.block.strategies.iter());
        self.tallies = Default::default();
        self.nodes.clear();
        round.kernels.run(
            #[inline(always)]
            || {
                if job.measure == Measure::Gains {
                    memory::refill(&mut self.accounts, Group::default(), each * strategies.len());
                    self.nodes.extend(strategies.map(|&lanes| (lanes | lanes << HALF) as u32));
                    return;
                }
                self.accounts.resize(each * strategies.len(), Group::default());
                self.nodes.extend(strategies.map(|&lanes| lanes as u32));
                job.wanted.nodes.for_each(|node| {
                    self.nodes[node] |= WANTED;
                    self.accounts[node * each] = Group::default();
                    self.accounts[node * each + each - 1] = Group::default();
                });
            },
        );
        batches.for_each(round, std::slice::from_mut(self), |own, batch| {
            round.kernels.run(
                #[inline(always)]
                || {
                    match (job.measure, each) {
                        (Measure::Payoffs, 1) => own.book_payoffs::<1>(round, batch),
                        (Measure::Payoffs, _) => own.book_payoffs::<2>(round, batch),
                        (Measure::Gains, 1) => own.book_gains::<1>(round, batch),
                        (Measure::Gains, _) => own.book_gains::<2>(round, batch),
                    }
                    own.count_deliveries(job, batch);
                },
            );
            Ok(())
        })?;
        check_hops(round, job, |lane| self.tallies[lane])?;
        Ok(FastPaths::empty())
    }

    #[inline(always)]
    fn account(&self, job: &Job, node: u32, lane: usize) -> Account {
        let group = self.group(job, node, lane / GROUP);
        Account { credit: group.credit[lane % GROUP], sends: group.sends[lane % GROUP] }
    }

    #[inline(always)]
    fn group(&self, _: &Job, node: u32, group: usize) -> Group {
        self.accounts[node as usize * self.groups_each + group]
    }

    fn tallies(&mut self, _: &Round, _: &Job, tallies: &mut [Tally; LANES]) {
        tallies[..MOST_FLAT_LANES].copy_from_slice(&self.tallies);
    }

    /// No job of this way counts them.
    fn drops(&self) -> &[u32] {
        &[]
    }
}
