//! How far messages get on fixed routes, in each lane of a block.

use super::booking::Job;
use crate::game::round::Round;
use crate::game::rules::Measure;

#[derive(Default)]
pub struct Reach {
    /// By send: the lanes in which it happens, or counts for a gain. A last entry has none.
    pub sending: Vec<u64>,
    /// By message: the lanes in which no sender drops it.
    pub unbroken: Vec<u64>,
    /// By message, for gains only: the lanes in which a single sender would.
    pub one_short: Vec<u64>,
}

impl Reach {
    /// For every send, each message's in the order of its route, there is a sender and a message.
    #[inline(always)]
    pub fn find(
        &mut self,
        (round, &Job { block, measure, .. }): (&Round, &Job),
        targets: impl ExactSizeIterator<Item = u32>,
        (senders, messages): (&[u32], &[u32]),
    ) {
        let gains = measure == Measure::Gains;
        let (strategies, reputation) = (&block.strategies[..], round.rulebook.reputation);
        self.unbroken.clear();
        self.unbroken.resize(targets.len(), block.in_use);
        self.one_short.clear();
        self.one_short.resize(if gains { targets.len() } else { 0 }, 0);
        self.sending.resize(self.sending.len().max(senders.len() + 1), 0);
        self.sending[senders.len()] = 0;
        let (whole, one_short) = (&mut self.unbroken[..], &mut self.one_short[..]);
        for (lanes, target) in whole.iter_mut().zip(targets) {
            if reputation.shuns(target, &round.draws) {
                *lanes &= strategies[target as usize];
            }
        }
        let sends = senders.iter().zip(messages).zip(&mut self.sending);
        if gains {
            for ((&sender, &m), sending) in sends {
                let (strategy, m) = (strategies[sender as usize], m as usize);
                *sending = whole[m];
                one_short[m] = (one_short[m] & strategy) | (whole[m] & !strategy);
                whole[m] &= strategy;
            }
        } else {
            for ((&sender, &m), sending) in sends {
                whole[m as usize] &= strategies[sender as usize];
                *sending = whole[m as usize];
            }
        }
    }
}
