//! A round's routes, kept whole and listed by node, for rounds with many cells.
//!
//! `books` adds each message to the accounts along its route, which then lie all over memory. Here
//! each account is added up at once from its node's entries, which all blocks share.

use super::bits::Bits;
use super::block::Block;
use super::items::{Item, add_up, add_up_many};
use super::record::Tally;
use super::round::Round;
use super::rows::{GROUP, Group};
use super::rules::Account;
use super::sieve::pick;
use crate::memory::prefetch;
use crate::route::{Batch, Message};
use crate::simd::Kernels;

/// How many entries ahead their lanes are fetched. The next nodes' entries follow a node's own.
const AHEAD: usize = 12;

/// A node's part in one message.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// One past the last for a target, which does not send.
    send: u32,
    message: u32,
    credit: i64,
}

#[derive(Default)]
pub struct Journal {
    messages: Vec<Message>,
    /// By send, each message's in the order of its route: who sends, and which message.
    senders: Vec<u32>,
    sent: Vec<u32>,
    /// By node, where its entries start.
    starts: Vec<u32>,
    entries: Vec<Entry>,
    watched: Vec<bool>,
    picked: Vec<u32>,
    /// For the block in play. By send: the lanes in which it happens, or counts for a gain.
    sending: Vec<u64>,
    /// By message: the lanes in which no sender drops it, and those in which a single one would.
    unbroken: Vec<u64>,
    one_short: Vec<u64>,
    /// Working memory.
    items: Vec<Item>,
}

impl Journal {
    pub fn clear(&mut self) {
        self.messages.clear();
        self.senders.clear();
        self.sent.clear();
    }

    pub fn n_sends(&self) -> usize {
        self.senders.len()
    }

    #[inline(always)]
    pub fn add(&mut self, batch: &Batch) {
        let (first, (senders, messages)) = (self.messages.len() as u32, batch.columns());
        self.senders.extend_from_slice(senders);
        self.sent.extend(messages.iter().map(|m| first + m));
        self.messages.extend(batch.messages());
    }

    /// Lists the entries of the `watched` nodes, after the last batch.
    #[inline(always)]
    pub fn sort(&mut self, round: &Round, watched: &Bits) {
        let (n, n_sends) = (round.graph().n_nodes(), self.senders.len());
        self.watched.clear();
        self.watched.resize(n, false);
        watched.for_each(|node| self.watched[node] = true);
        // Targets are listed as further senders. What they get is no part of a gain.
        let n_messages = if round.needs_gains() { 0 } else { self.messages.len() };
        self.senders.extend(self.messages[..n_messages].iter().map(|message| message.target));
        self.sent.extend(0..n_messages as u32);
        let (senders, is_watched) = (&self.senders[..], &self.watched[..]);
        let parts = pick(&mut self.picked, senders.iter().map(|&node| is_watched[node as usize]));

        self.starts.clear();
        self.starts.resize(n + 1, 0);
        let starts = &mut self.starts[..];
        parts.iter().for_each(|&part| starts[senders[part as usize] as usize] += 1);
        let mut total = 0;
        for start in &mut *starts {
            total += *start;
            *start = total;
        }
        self.entries.resize(self.entries.len().max(parts.len() + AHEAD), Entry::default());
        let (entries, tariff) = (&mut self.entries[..], &round.rulebook.tariff);
        for &part in parts {
            let (node, message) = (senders[part as usize], self.sent[part as usize]);
            let own = self.messages[message as usize];
            let rewards = tariff.rewards(own);
            let role = usize::from(node == own.source) + 2 * usize::from(node == own.target);
            let credit = [rewards.relay, rewards.source, rewards.target, 0][role];
            starts[node as usize] -= 1;
            entries[starts[node as usize] as usize] =
                Entry { send: part.min(n_sends as u32), message, credit };
        }
        self.senders.truncate(n_sends);
        self.sent.truncate(n_sends);
    }

    /// Finds how far each message gets in each lane of the block.
    #[inline(always)]
    pub fn open(&mut self, round: &Round, block: &Block) {
        let (strategies, reputation) = (&block.strategies[..], round.rulebook.reputation);
        self.unbroken.clear();
        self.unbroken.resize(self.messages.len(), block.in_use);
        self.one_short.clear();
        self.one_short.resize(if round.needs_gains() { self.messages.len() } else { 0 }, 0);
        self.sending.resize(self.senders.len() + 1, 0);
        self.sending[self.senders.len()] = 0;
        let (whole, one_short) = (&mut self.unbroken[..], &mut self.one_short[..]);
        for (lanes, message) in whole.iter_mut().zip(&self.messages) {
            if reputation.boycott > 0.0 && reputation.shuns(message.target, &round.draws) {
                *lanes &= strategies[message.target as usize];
            }
        }
        let sends = self.senders.iter().zip(&self.sent).zip(&mut self.sending);
        if round.needs_gains() {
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

    /// A watched node's items, in the block that was opened last.
    #[inline(always)]
    pub fn items(&self, block: &Block, node: u32) -> impl ExactSizeIterator<Item = Item> {
        let [from, to] = [0, 1].map(|k| self.starts[node as usize + k] as usize);
        let defects = !block.strategies[node as usize];
        let (sending, unbroken, one_short) =
            (&self.sending[..], &self.unbroken[..], &self.one_short[..]);
        let entries = &self.entries[from..to + AHEAD];
        entries.iter().zip(&entries[AHEAD..]).map(
            move |(&Entry { send, message, credit }, later)| {
                prefetch(sending, later.send as usize);
                prefetch(unbroken, later.message as usize);
                let helped = one_short.get(message as usize).map_or(0, |lanes| lanes & defects);
                let earning = unbroken[message as usize] | helped;
                Item { sending: sending[send as usize], earning, credit }
            },
        )
    }

    #[inline(always)]
    pub fn account(&self, block: &Block, node: u32, lane: usize) -> Account {
        let mut account = Account::default();
        for Item { sending, earning, credit } in self.items(block, node) {
            let (sends, earns) = (sending >> lane & 1, earning >> lane & 1);
            account += Account { credit: credit * earns as i64, sends: sends as i32 };
        }
        account
    }

    #[inline(always)]
    pub fn group(&self, block: &Block, node: u32, group: usize) -> Group {
        add_up(self.items(block, node), group)
    }

    /// Shows `visit` the node's accounts in each group that has one of the `lanes`.
    #[inline(always)]
    pub fn groups(
        &mut self,
        kernels: Kernels,
        block: &Block,
        node: u32,
        lanes: u64,
        visit: impl FnMut(usize, Group),
    ) {
        let mut memory = std::mem::take(&mut self.items);
        let items = self.items(block, node);
        add_up_many(kernels, items, (lanes, block.thriving), &mut memory, visit);
        self.items = memory;
    }

    /// The deliveries by lane.
    #[inline(always)]
    pub fn tallies(&mut self, kernels: Kernels, block: &Block, tallies: &mut [Tally]) {
        let items = self.unbroken.iter().zip(&self.messages).map(|(&lanes, message)| {
            let lanes = lanes & u64::from(message.delivered).wrapping_neg();
            Item { sending: lanes, earning: lanes, credit: message.sends.into() }
        });
        let lanes = (block.in_use, block.thriving);
        add_up_many(kernels, items, lanes, &mut self.items, |group, sums| {
            for (k, tally) in tallies[GROUP * group..][..GROUP].iter_mut().enumerate() {
                *tally = Tally { delivered: sums.sends[k].into(), hops: sums.credit[k] };
            }
        });
    }
}
