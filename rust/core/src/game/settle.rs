//! Books routed messages to the cells of a block.
//!
//! A lane with few cooperators books the sends and shares that happen. A thriving lane books those
//! that would happen under full cooperation but do not. Either way most messages book nothing.

use super::block::{Block, LANES, lanes};
use super::demand::Demand;
use super::ledger::{Account, share};
use super::record::Tally;
use crate::route::Batch;

/// One block's bookings in one round.
pub struct Books {
    /// By slot of the `Demand`.
    pub accounts: Vec<Account>,
    /// By lane.
    pub tallies: [Tally; LANES],
    /// By message: the lanes in which no sender drops it.
    unbroken: Vec<u64>,
    to_book: Vec<u32>,
}

impl Default for Books {
    fn default() -> Self {
        let tallies = [Tally::default(); LANES];
        Self { accounts: Vec::new(), tallies, unbroken: Vec::new(), to_book: Vec::new() }
    }
}

impl Books {
    pub fn open(&mut self, demand: &Demand) {
        self.accounts.clear();
        self.accounts.resize(demand.n_accounts(), Account::default());
        self.tallies.fill(Tally::default());
    }

    pub fn absorb(&mut self, other: &Self) {
        self.accounts.iter_mut().zip(&other.accounts).for_each(|(own, &more)| *own += more);
        self.tallies.iter_mut().zip(other.tallies).for_each(|(own, more)| *own += more);
    }

    #[inline(always)]
    pub fn settle(&mut self, batch: &Batch, block: &Block, demand: &Demand) {
        let (strategies, thriving) = (&block.strategies[..], block.thriving);
        self.unbroken.clear();
        self.unbroken.resize(batch.len(), u64::MAX);
        let (unbroken, accounts) = (&mut self.unbroken[..], &mut self.accounts[..]);
        for (message, sender) in batch.sends() {
            unbroken[message] &= strategies[sender];
        }
        self.to_book.resize(batch.len(), 0);
        let mut count = 0;
        for (m, (message, &unbroken)) in batch.messages().zip(&*unbroken).enumerate() {
            let sent = strategies[message.source as usize];
            self.to_book[count] = m as u32;
            count += usize::from((sent & !thriving) | (thriving & !unbroken) != 0);
        }
        for &m in &self.to_book[..count] {
            let (message, unbroken) = (batch.message(m as usize), unbroken[m as usize]);
            let shares = share(message);
            let rewarded = (unbroken ^ thriving) & u64::from(message.delivered).wrapping_neg();
            for lane in lanes(rewarded) {
                self.tallies[lane] += Tally { delivered: 1, hops: message.sends.into() };
            }
            let mut travelling = u64::MAX;
            for sender in batch.senders_of(m as usize) {
                travelling &= strategies[sender];
                let (charged, wanted) = (travelling ^ thriving, demand.of(sender));
                for lane in lanes((charged | rewarded) & wanted.lanes) {
                    accounts[wanted.slot(lane)] += Account {
                        shares: shares & -((rewarded >> lane & 1) as i64),
                        sends: (charged >> lane & 1) as i64,
                    };
                }
            }
            let wanted = demand.of(message.target as usize);
            for lane in lanes(rewarded & wanted.lanes) {
                accounts[wanted.slot(lane)].shares += shares;
            }
        }
    }
}
