//! Books routed messages to the cells of a block.
//!
//! A lane with few cooperators books the sends and shares that happen. A thriving lane books those
//! that would happen under full cooperation but do not. Either way most messages book nothing.

use super::bits::{LANES, lanes};
use super::block::Block;
use super::demand::{Demand, Wanted};
use super::ledger::{Account, share};
use super::record::Tally;
use crate::route::Batch;

/// One block's bookings in one round.
pub struct Books {
    /// By slot of the `Demand`.
    accounts: Vec<Account>,
    /// By lane.
    tallies: [Tally; LANES],
    /// Under full cooperation. It is counted only if some lane is thriving.
    full_tally: Tally,
    /// By message: the lanes in which no sender drops it.
    unbroken: Vec<u64>,
    /// Working memory for lists of sends or messages.
    picked: Vec<u32>,
}

impl Default for Books {
    fn default() -> Self {
        Self {
            accounts: Vec::new(),
            tallies: [Tally::default(); LANES],
            full_tally: Tally::default(),
            unbroken: Vec::new(),
            picked: Vec::new(),
        }
    }
}

impl Books {
    pub fn open(&mut self, demand: &Demand) {
        self.accounts.clear();
        self.accounts.resize(demand.n_accounts(), Account::default());
        self.tallies.fill(Tally::default());
        self.full_tally = Tally::default();
    }

    pub fn absorb(&mut self, other: &Self) {
        self.accounts.iter_mut().zip(&other.accounts).for_each(|(own, &more)| *own += more);
        self.tallies.iter_mut().zip(other.tallies).for_each(|(own, more)| *own += more);
        self.full_tally += other.full_tally;
    }

    /// The payoff of a node in one of its wanted lanes.
    #[inline(always)]
    pub fn payoff(&self, block: &Block, wanted: Wanted, lane: usize) -> f64 {
        let (booked, full) = (self.accounts[wanted.slot(lane)], self.accounts[wanted.full_slot()]);
        let thriving = -((block.thriving >> lane & 1) as i64);
        let resolve = |booked: i64, full: i64| booked + ((full - booked - booked) & thriving);
        let (shares, sends) =
            (resolve(booked.shares, full.shares), resolve(booked.sends, full.sends));
        Account { shares, sends }.payoff(block.b[lane])
    }

    /// The deliveries in a lane.
    pub fn tally(&self, block: &Block, lane: usize) -> Tally {
        let (booked, full) = (self.tallies[lane], self.full_tally);
        if block.thriving >> lane & 1 == 0 {
            return booked;
        }
        Tally { delivered: full.delivered - booked.delivered, hops: full.hops - booked.hops }
    }

    #[inline(always)]
    pub fn settle(&mut self, batch: &Batch, block: &Block, demand: &Demand) {
        let (strategies, thriving) = (&block.strategies[..], block.thriving);
        let struggling = block.in_use & !thriving;
        self.unbroken.clear();
        self.unbroken.resize(batch.len(), u64::MAX);
        if thriving != 0 {
            self.book_full_cooperation(batch, strategies, demand);
        }
        let unbroken = &mut self.unbroken[..];
        let to_book = if struggling == 0 {
            pick(&mut self.picked, unbroken.iter().map(|unbroken| thriving & !unbroken != 0))
        } else {
            batch.sends().for_each(|(message, sender)| unbroken[message] &= strategies[sender]);
            let unusual = batch.messages().zip(&*unbroken).map(|(message, unbroken)| {
                (strategies[message.source as usize] & struggling) | (thriving & !unbroken) != 0
            });
            pick(&mut self.picked, unusual)
        };
        let accounts = &mut self.accounts[..];
        for &m in to_book {
            let (message, unbroken) = (batch.message(m as usize), unbroken[m as usize]);
            let shares = share(message);
            let rewarded =
                (unbroken ^ thriving) & block.in_use & u64::from(message.delivered).wrapping_neg();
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

    /// Books the watched nodes as if all cooperated, and finds where thriving lanes break.
    #[inline(always)]
    fn book_full_cooperation(&mut self, batch: &Batch, strategies: &[u64], demand: &Demand) {
        let (accounts, unbroken) = (&mut self.accounts[..], &mut self.unbroken[..]);
        let mut book = |m: usize, node: usize, sends: bool| {
            unbroken[m] &= if sends { strategies[node] } else { u64::MAX };
            let shares = share(batch.message(m));
            accounts[demand.of(node).full_slot()] += Account { shares, sends: sends.into() };
        };
        if let Some(outskirts) = demand.outskirts() {
            // Small components stay mixed long after the rest, and a message never leaves its own.
            let sources =
                batch.messages().map(|message| outskirts.contains(message.source as usize));
            for m in pick(&mut self.picked, sources).iter().map(|&m| m as usize) {
                batch.senders_of(m).for_each(|sender| book(m, sender, true));
                book(m, batch.message(m).target as usize, false);
            }
        } else {
            let watched = demand.watched();
            for &send in
                pick(&mut self.picked, batch.sends().map(|(_, node)| watched.contains(node)))
            {
                let (m, sender) = batch.send(send as usize);
                book(m, sender, true);
            }
            let targets = batch.messages().map(|message| watched.contains(message.target as usize));
            for m in pick(&mut self.picked, targets).iter().map(|&m| m as usize) {
                book(m, batch.message(m).target as usize, false);
            }
        }
        let mut tally = self.full_tally;
        batch.messages().for_each(|message| tally += Tally::of(message));
        self.full_tally = tally;
    }
}

/// The positions that are wanted, listed without a branch that could be mispredicted.
#[inline(always)]
fn pick(memory: &mut Vec<u32>, wanted: impl ExactSizeIterator<Item = bool>) -> &[u32] {
    memory.resize(memory.len().max(wanted.len()), 0);
    let (list, mut count) = (&mut memory[..], 0);
    for (position, wanted) in wanted.enumerate() {
        list[count] = position as u32;
        count += usize::from(wanted);
    }
    &list[..count]
}
