//! The gains of a few cells, in a `Group` or two for each node. Every node's gain is read, so
//! listing the sends by node, as a journal does, would spare none.

use crate::bits::LANES;
use crate::fast_paths::FastPaths;
use crate::game::accounts::batches::Batches;
use crate::game::accounts::booking::{Booking, Job, check_hops};
use crate::game::accounts::group::Group;
use crate::game::accounts::reach::Reach;
use crate::game::round::Round;
use crate::game::rules::Account;
use crate::game::state::{GROUP, groups_for};
use crate::route::{Batch, Tally};
use crate::{Result, memory};

/// With more, a journal is quicker.
pub const MOST_FLAT_LANES: usize = 2 * GROUP;

/// One thread books all messages. The job must be for gains.
#[derive(Default)]
pub struct FlatFew {
    groups_each: usize,
    /// A row for each node. One more counts deliveries as sends, and their hops as credit.
    accounts: Vec<Group>,
    /// Of one batch.
    reach: Reach,
    relay_credits: Vec<i64>,
}

impl FlatFew {
    #[inline(always)]
    fn book<const G: usize>(&mut self, round: &Round, job: &Job, batch: &Batch) {
        let targets = batch.messages().map(|message| message.target);
        self.reach.find((round, job), targets, batch.columns());
        self.relay_credits.resize(batch.len(), 0);
        let (rows, _) = self.accounts.as_chunks_mut::<G>();
        let (total, rows) = rows.split_last_mut().expect("there is one for the deliveries");
        let (strategies, relay_credits) = (&job.block.strategies[..], &mut self.relay_credits[..]);
        let Reach { sending, unbroken, one_short } = &self.reach;
        let (sending, unbroken) = (&sending[..], &unbroken[..batch.len()]);
        let earning =
            |m: usize, node: u32| unbroken[m] | (one_short[m] & !strategies[node as usize]);

        let mut deliveries = *total;
        for (m, message) in batch.messages().enumerate() {
            let (rewards, source) = (round.rulebook.tariff.rewards(message), message.source);
            let arrivals = unbroken[m] & u64::from(message.delivered).wrapping_neg();
            enter(&mut deliveries, arrivals, arrivals, message.sends.into());
            enter(&mut rows[source as usize], sending[m], earning(m, source), rewards.source);
            relay_credits[m] = rewards.relay;
        }
        *total = deliveries;
        let (relays, messages) = batch.relays();
        for ((&relay, &m), &sending) in relays.iter().zip(messages).zip(&sending[batch.len()..]) {
            let m = m as usize;
            enter(&mut rows[relay as usize], sending, earning(m, relay), relay_credits[m]);
        }
    }

    fn tally(&self, job: &Job, lane: usize) -> Tally {
        let Account { credit, sends } = self.account(job, job.block.strategies.len() as u32, lane);
        Tally { delivered: sends.into(), hops: credit }
    }
}

#[inline(always)]
fn enter<const G: usize>(row: &mut [Group; G], sending: u64, earning: u64, credit: i64) {
    for (k, group) in row.iter_mut().enumerate() {
        group.enter(sending >> (GROUP * k), 1, earning >> (GROUP * k), credit);
    }
}

impl Booking for FlatFew {
    fn settle(&mut self, round: &Round, batches: &mut Batches, job: &Job) -> Result<FastPaths> {
        self.groups_each = groups_for(job.block.in_use).max(1);
        let count = self.groups_each * (round.network.n_nodes() + 1);
        memory::refill(&mut self.accounts, Group::default(), count);
        batches.for_each(round, std::slice::from_mut(self), |own, batch| {
            round.kernels.run(
                #[inline(always)]
                || match own.groups_each {
                    1 => own.book::<1>(round, job, batch),
                    _ => own.book::<2>(round, job, batch),
                },
            );
            Ok(())
        })?;
        check_hops(round, job, |lane| self.tally(job, lane))?;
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

    fn tallies(&mut self, _: &Round, job: &Job, tallies: &mut [Tally; LANES]) {
        crate::bits::lanes(job.block.in_use).for_each(|lane| tallies[lane] = self.tally(job, lane));
    }

    /// No job of several cells counts them.
    fn drops(&self) -> &[u32] {
        &[]
    }
}
