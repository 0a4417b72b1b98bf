//! The journal's entries, and what they come to in one block.

use super::sums::{Item, add_up, add_up_many};
use crate::Result;
use crate::bits::{Bits, LANES};
use crate::fast_paths::FastPaths;
use crate::flags::pick;
use crate::game::accounts::batches::Batches;
use crate::game::accounts::booking::{Booking, Job};
use crate::game::accounts::group::Group;
use crate::game::accounts::reach::Reach;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Properties};
use crate::game::state::{Block, GROUP};
use crate::memory::prefetch;
use crate::route::{Batch, Message, Tally};
use crate::simd::Kernels;

/// A detour's route would belong to one block.
pub const JOURNAL_NEEDS: Properties = Properties::FIXED_ROUTES;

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
    /// By message: what its source, a relay and its target get. By send: which of those three.
    credits: Vec<[i64; 3]>,
    roles: Vec<u8>,
    picked: Vec<u32>,
    /// For the block in play.
    reach: Reach,
    /// Working memory.
    items: Vec<Item>,
}

impl Journal {
    /// Routes the round and lists its entries. False if it has more sends than there is `room` for.
    pub fn begin(
        &mut self,
        round: &Round,
        batches: &mut Batches,
        (blocks, plan): (&[Block], FastPaths),
        room: usize,
    ) -> Result<bool> {
        self.messages.clear();
        self.senders.clear();
        self.sent.clear();
        self.roles.clear();
        batches.for_each(round, std::slice::from_mut(self), |journal, batch| {
            if journal.senders.len() <= room {
                round.kernels.run(
                    #[inline(always)]
                    || journal.add(batch),
                );
            }
            Ok(())
        })?;
        if self.senders.len() > room {
            *self = Self::default();
            return Ok(false);
        }
        let mut watched = Bits::full(round.network.n_nodes());
        // A node and its one partner are both restless.
        if plan.contains(FastPaths::CONTESTED) && round.rulebook.has(Properties::ONE_PARTNER) {
            watched.clear();
            blocks.iter().for_each(|block| watched.unite(&block.restless));
        }
        round.kernels.run(
            #[inline(always)]
            || self.sort(round, &watched),
        );
        Ok(true)
    }

    #[inline(always)]
    fn add(&mut self, batch: &Batch) {
        let (first, (senders, messages)) = (self.messages.len() as u32, batch.columns());
        self.senders.extend_from_slice(senders);
        self.sent.extend(messages.iter().map(|m| first + m));
        self.roles.resize(self.roles.len() + batch.len(), 0);
        self.roles.resize(self.senders.len(), 1);
        self.messages.extend(batch.messages());
    }

    /// Lists the entries of the `watched` nodes, after the last batch.
    #[inline(always)]
    fn sort(&mut self, round: &Round, watched: &Bits) {
        let (n, n_sends) = (round.graph().n_nodes(), self.senders.len());
        self.watched.clear();
        self.watched.resize(n, false);
        watched.for_each(|node| self.watched[node] = true);
        // Targets are listed as further senders. What they get is no part of a gain.
        let n_messages = if round.rulebook.revision.measure() == Measure::Gains {
            0
        } else {
            self.messages.len()
        };
        self.senders.extend(self.messages[..n_messages].iter().map(|message| message.target));
        self.sent.extend(0..n_messages as u32);
        self.roles.resize(self.senders.len(), 2);
        let rewards = self.messages.iter().map(|&message| round.rulebook.tariff.rewards(message));
        self.credits.clear();
        self.credits.extend(rewards.map(|own| [own.source, own.relay, own.target]));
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
        let (entries, credits) = (&mut self.entries[..], self.credits.as_flattened());
        let (sent, roles) = (&self.sent[..senders.len()], &self.roles[..senders.len()]);
        for &part in parts {
            let (start, message) =
                (&mut starts[senders[part as usize] as usize], sent[part as usize]);
            let credit = credits[3 * message as usize + usize::from(roles[part as usize])];
            *start -= 1;
            entries[*start as usize] = Entry { send: part.min(n_sends as u32), message, credit };
        }
        self.senders.truncate(n_sends);
        self.sent.truncate(n_sends);
    }

    /// A watched node's items, in the block that was opened last.
    #[inline(always)]
    pub fn items(&self, block: &Block, node: u32) -> impl ExactSizeIterator<Item = Item> {
        let [from, to] = [0, 1].map(|k| self.starts[node as usize + k] as usize);
        let defects = !block.strategies[node as usize];
        let Reach { sending, unbroken, one_short } = &self.reach;
        let (sending, unbroken, one_short) = (&sending[..], &unbroken[..], &one_short[..]);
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

    /// Shows `visit` the node's accounts in each group that has one of the `lanes`.
    #[inline(always)]
    pub fn groups(
        &mut self,
        kernels: Kernels,
        job: &Job,
        (node, lanes): (u32, u64),
        visit: impl FnMut(usize, Group),
    ) {
        let mut memory = std::mem::take(&mut self.items);
        add_up_many(
            kernels,
            self.items(job.block, node),
            (lanes, job.thriving),
            &mut memory,
            visit,
        );
        self.items = memory;
    }
}

/// A journal has too few sends for an account to overflow.
impl Booking for Journal {
    fn settle(&mut self, round: &Round, _: &mut Batches, job: &Job) -> Result<FastPaths> {
        let targets = self.messages.iter().map(|message| message.target);
        round.kernels.run(
            #[inline(always)]
            || self.reach.find((round, job), targets, (&self.senders, &self.sent)),
        );
        Ok(FastPaths::empty())
    }

    #[inline(always)]
    fn account(&self, job: &Job, node: u32, lane: usize) -> Account {
        let mut account = Account::default();
        for Item { sending, earning, credit } in self.items(job.block, node) {
            let (sends, earns) = (sending >> lane & 1, earning >> lane & 1);
            account += Account { credit: credit * earns as i64, sends: sends as i32 };
        }
        account
    }

    #[inline(always)]
    fn group(&self, job: &Job, node: u32, group: usize) -> Group {
        add_up(self.items(job.block, node), group)
    }

    fn tallies(&mut self, round: &Round, job: &Job, tallies: &mut [Tally; LANES]) {
        let items = self.reach.unbroken.iter().zip(&self.messages).map(|(&lanes, message)| {
            let lanes = lanes & u64::from(message.delivered).wrapping_neg();
            Item { sending: lanes, earning: lanes, credit: message.sends.into() }
        });
        let keep = |group: usize, sums: Group| {
            for (k, tally) in tallies[GROUP * group..][..GROUP].iter_mut().enumerate() {
                *tally = Tally { delivered: sums.sends[k].into(), hops: sums.credit[k] };
            }
        };
        let lanes = (job.block.in_use, job.thriving);
        round.kernels.run(
            #[inline(always)]
            || add_up_many(round.kernels, items, lanes, &mut self.items, keep),
        );
    }

    /// No job with a journal counts them.
    fn drops(&self) -> &[u32] {
        &[]
    }
}
