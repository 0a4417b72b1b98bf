//! The accounts of a lone cell in a busy round: every send is booked, in passes without branches.

use super::books::{Job, Measure};
use super::round::Round;
use super::rules::Account;
use crate::route::Batch;

/// A message's state: no sender has dropped it, or exactly one would have.
const WHOLE: u8 = 1;
const ONE_SHORT: u8 = 2;

/// Working memory.
#[derive(Default)]
pub struct Single {
    /// By message: its state, and the credit of its source and of a relay.
    states: Vec<u8>,
    credits: Vec<[i64; 2]>,
    /// By send: `WHOLE` if it counts, and `ONE_SHORT` if its sender defects.
    sends: Vec<u8>,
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
        self.states.clear();
        self.states.extend(batch.messages().map(|message| {
            let shunned = reputation.boycott > 0.0
                && strategies[message.target as usize] == 0
                && reputation.shuns(message.target, &round.draws);
            WHOLE * u8::from(!shunned)
        }));
        let ((senders, messages), states) = (batch.columns(), &mut self.states[..]);
        self.sends.resize(self.sends.len().max(senders.len()), 0);
        for ((&sender, &m), send) in senders.iter().zip(messages).zip(&mut self.sends) {
            let (held, defects) = (states[m as usize], u8::from(strategies[sender as usize] == 0));
            states[m as usize] = held << defects & (WHOLE | ONE_SHORT);
            *send = (held & WHOLE) | (ONE_SHORT * defects);
        }
        if job.counts_drops {
            for (&relay, &send) in senders.iter().zip(&self.sends).skip(batch.len()) {
                if send == WHOLE | ONE_SHORT {
                    drops[relay as usize] += 1;
                }
            }
        }
        self.credits.clear();
        let mut deliveries = Account::default();
        self.credits.extend(batch.messages().zip(&*states).map(|(message, &state)| {
            let (rewards, whole) = (tariff.rewards(message), i64::from(state == WHOLE));
            let arrives = whole * i64::from(message.delivered);
            deliveries +=
                Account { credit: arrives * i64::from(message.sends), sends: arrives as i32 };
            if !gains {
                accounts[message.target as usize].credit += whole * rewards.target;
            }
            [rewards.source, rewards.relay]
        }));
        accounts[strategies.len()] += deliveries;
        // Only a gain counts what a defector would do.
        let (helping, credits) = (ONE_SHORT * u8::from(gains), &self.credits[..]);
        for (number, ((&sender, &m), &send)) in
            senders.iter().zip(messages).zip(&self.sends).enumerate()
        {
            let earns = states[m as usize] & (WHOLE | (send & helping)) != 0;
            let credit = credits[m as usize][usize::from(number >= batch.len())];
            accounts[sender as usize] += Account {
                credit: credit * i64::from(earns),
                sends: (send & !helping == WHOLE).into(),
            };
        }
    }
}
