//! The accounts of a lone cell in a busy round: every send is booked, in one pass without branches.

use super::books::{Job, Measure};
use super::round::Round;
use super::rules::Account;
use crate::flags::for_each_set;
use crate::route::Batch;

const ALL: u32 = u32::MAX;
const NOBODY: u32 = ALL - 1;

/// What becomes of a message. Sends go by their numbers in the batch.
#[derive(Clone, Copy)]
struct Fate {
    /// Its sends below this one count.
    end: u32,
    /// `ALL` if no sender drops it. For a gain, the send of its only defector. Else `NOBODY`.
    earner: u32,
    relay_credit: i64,
}

impl Fate {
    #[inline(always)]
    fn entry(self, send: u32, credit: i64) -> Account {
        let earns = (self.earner == ALL) | (self.earner == send);
        Account { credit: credit * i64::from(earns), sends: (send < self.end).into() }
    }
}

/// Working memory.
#[derive(Default)]
pub struct Single {
    fates: Vec<Fate>,
    /// By send: 1 if its sender defects.
    defects: Vec<u8>,
}

impl Single {
    /// `accounts` are by node, and the last counts deliveries as sends, and their hops as credit.
    #[inline(always)]
    pub fn book(
        &mut self,
        round: &Round,
        job: &Job,
        batch: &Batch,
        accounts: &mut [Account],
        drops: &mut [u32],
    ) {
        let (strategies, gains) = (&job.block.strategies[..], job.measure == Measure::Gains);
        let (reputation, tariff) = (round.rulebook.reputation, &round.rulebook.tariff);
        self.fates.clear();
        self.fates.resize(batch.len(), Fate { end: ALL, earner: ALL, relay_credit: 0 });
        let ((senders, messages), fates) = (batch.columns(), &mut self.fates[..]);
        if reputation.boycott > 0.0 {
            for (fate, message) in fates.iter_mut().zip(batch.messages()) {
                let target = message.target;
                if strategies[target as usize] == 0 && reputation.shuns(target, &round.draws) {
                    (fate.end, fate.earner) = (0, NOBODY);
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
                let fate = &mut fates[messages[send] as usize];
                let is_first = fate.end == ALL;
                // Only a gain counts what a defector would do.
                fate.end = fate.end.min(send as u32 + u32::from(gains));
                fate.earner = if is_first & gains { send as u32 } else { NOBODY };
                if job.counts_drops && send >= batch.len() {
                    drops[senders[send] as usize] += u32::from(is_first);
                }
            },
        );

        let mut deliveries = Account::default();
        for ((send, message), fate) in (0..).zip(batch.messages()).zip(&mut *fates) {
            let rewards = tariff.rewards(message);
            let arrives = (fate.earner == ALL) & message.delivered;
            deliveries += Account {
                credit: i64::from(arrives) * i64::from(message.sends),
                sends: arrives.into(),
            };
            accounts[message.source as usize] += fate.entry(send, rewards.source);
            accounts[message.target as usize].credit +=
                i64::from(arrives & !gains) * rewards.target;
            fate.relay_credit = rewards.relay;
        }
        accounts[strategies.len()] += deliveries;
        let (relays, messages) = batch.relays();
        for ((send, &relay), &m) in (batch.len() as u32..).zip(relays).zip(messages) {
            let fate = fates[m as usize];
            accounts[relay as usize] += fate.entry(send, fate.relay_credit);
        }
    }
}
