//! The accounts of a few cells, in a `Group` or two for each node. Entering a send there is quicker
//! than listing it by node, as a journal does.

use crate::bits::LANES;
use crate::fast_paths::FastPaths;
use crate::game::accounts::batches::Batches;
use crate::game::accounts::booking::{Booking, Job, check_hops};
use crate::game::accounts::group::Group;
use crate::game::accounts::reach::Reach;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure};
use crate::game::state::{GROUP, groups_for};
use crate::route::{Batch, Tally};
use crate::{Result, memory};

/// With more, a journal is quicker. A `Part` has room for no more.
pub const MOST_FLAT_LANES: usize = 2 * GROUP;

/// Above a node's lanes, if its payoff is wanted.
const WANTED: u32 = 1 << 31;

/// A wanted node's part in a message.
#[derive(Clone, Copy, Default)]
struct Part {
    node: u32,
    /// Its number in the batch.
    message: u16,
    sending: u16,
}

/// One thread books all messages.
#[derive(Default)]
pub struct FlatFew {
    groups_each: usize,
    /// A row for each node. One more counts deliveries as sends, and their hops as credit.
    accounts: Vec<Group>,
    /// For the gains of one batch.
    reach: Reach,
    relay_credits: Vec<i64>,
    /// For payoffs. By node, the lanes in which it cooperates, and `WANTED`.
    nodes: Vec<u32>,
    /// By message of a batch: the lanes in which no sender has dropped it.
    unbroken: Vec<u32>,
    parts: Vec<Part>,
}

impl FlatFew {
    /// Lists the parts of wanted nodes as sources, relays and targets, and enters only those.
    #[inline(always)]
    fn book_payoffs<const G: usize>(&mut self, round: &Round, batch: &Batch) {
        assert!(batch.len() <= 1 << u16::BITS);
        let ((senders, messages), rulebook) = (batch.columns(), round.rulebook);
        self.parts.resize(self.parts.len().max(senders.len() + batch.len()), Part::default());
        self.unbroken.resize(batch.len(), 0);
        let (nodes, unbroken, parts) =
            (&self.nodes[..], &mut self.unbroken[..], &mut self.parts[..]);
        let mut count = 0;
        let mut list = |node: u32, m: usize, sending: u32| {
            parts[count] = Part { node, message: m as u16, sending: sending as u16 };
            count += (nodes[node as usize] / WANTED) as usize;
            count
        };
        let mut ends = [0; 3];
        for (m, (lanes, message)) in unbroken.iter_mut().zip(batch.messages()).enumerate() {
            *lanes = nodes[message.source as usize];
            if rulebook.reputation.shuns(message.target, &round.draws) {
                *lanes &= nodes[message.target as usize];
            }
            ends[0] = list(message.source, m, *lanes);
        }
        ends[1] = ends[0];
        for (&relay, &m) in senders[batch.len()..].iter().zip(&messages[batch.len()..]) {
            let lanes = &mut unbroken[m as usize];
            *lanes &= nodes[relay as usize];
            ends[1] = list(relay, m as usize, *lanes);
        }
        let (rows, _) = self.accounts.as_chunks_mut::<G>();
        let (total, rows) = rows.split_last_mut().expect("there is one for the deliveries");
        let mut deliveries = *total;
        for (m, (&lanes, message)) in unbroken.iter().zip(batch.messages()).enumerate() {
            let arrivals = u64::from(lanes) & u64::from(message.delivered).wrapping_neg();
            enter(&mut deliveries, arrivals, arrivals, message.sends.into());
            ends[2] = list(message.target, m, 0);
        }
        *total = deliveries;

        let mut from = 0;
        for (role, to) in ends.into_iter().enumerate() {
            for &Part { node, message, sending } in &parts[from..to] {
                let rewards = rulebook.tariff.rewards(batch.message(message.into()));
                let credit = [rewards.source, rewards.relay, rewards.target][role];
                let earning = unbroken[usize::from(message)].into();
                enter(&mut rows[node as usize], sending.into(), earning, credit);
            }
            from = to;
        }
    }

    /// Every node's gain is read, so every send is entered.
    #[inline(always)]
    fn book_gains<const G: usize>(&mut self, round: &Round, job: &Job, batch: &Batch) {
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
        if job.measure == Measure::Gains {
            memory::refill(&mut self.accounts, Group::default(), count);
        } else {
            self.accounts.resize(count, Group::default());
            self.nodes.clear();
            self.nodes.extend(job.block.strategies.iter().map(|&lanes| lanes as u32));
            let each = self.groups_each;
            self.accounts[count - each..].fill(Group::default());
            job.wanted.nodes.for_each(|node| {
                self.nodes[node] |= WANTED;
                self.accounts[node * each..][..each].fill(Group::default());
            });
        }
        batches.for_each(round, std::slice::from_mut(self), |own, batch| {
            round.kernels.run(
                #[inline(always)]
                || match (job.measure, own.groups_each) {
                    (Measure::Payoffs, 1) => own.book_payoffs::<1>(round, batch),
                    (Measure::Payoffs, _) => own.book_payoffs::<2>(round, batch),
                    (Measure::Gains, 1) => own.book_gains::<1>(round, job, batch),
                    (Measure::Gains, _) => own.book_gains::<2>(round, job, batch),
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

    /// No job of this way counts them.
    fn drops(&self) -> &[u32] {
        &[]
    }
}
