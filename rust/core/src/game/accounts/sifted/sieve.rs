//! Parts the routed messages that some cell has to book from the many that none has to.
//!
//! A struggling lane books the sends and rewards that happen, which are few. A thriving lane books
//! what it lacks of full cooperation, and the accounts of that are kept here, once for all blocks.

use crate::fast_paths::FastPaths;
use crate::flags::pick;
use crate::game::round::Round;
use crate::game::rules::{Account, Measure, Properties};
use crate::game::state::Block;
use crate::route::{Batch, Message, Tally};

/// By node, as flags: what its messages mean to the round's blocks.
#[derive(Default)]
pub struct Marks {
    flags: Vec<u8>,
    any_thriving: bool,
}

/// Its account under full cooperation may be read.
const WATCHED: u8 = 1;
/// It defects in a thriving lane.
const BREAKS: u8 = 2;
/// Its own messages are booked in a struggling lane.
const STARTS: u8 = 4;

impl Marks {
    #[inline(always)]
    pub fn set(&mut self, round: &Round, blocks: &[Block], plan: FastPaths) {
        let thriving = |block: &Block| block.thriving_under(plan);
        self.any_thriving = blocks.iter().any(|block| thriving(block) != 0);
        let any_struggling = blocks.iter().any(|block| thriving(block) != block.in_use);
        // A node and its one partner are both restless.
        let only_restless =
            plan.contains(FastPaths::CONTESTED) && round.rulebook.has(Properties::ONE_PARTNER);
        let all_start = round.rulebook.revision.measure() == Measure::Gains && any_struggling;
        let usual = (WATCHED * u8::from(!only_restless)) | (STARTS * u8::from(all_start));
        self.flags.clear();
        self.flags.resize(round.network.n_nodes(), usual);
        for block in blocks {
            let thriving = thriving(block);
            let struggling = block.in_use & !thriving;
            for (flags, &strategy) in self.flags.iter_mut().zip(&block.strategies) {
                *flags |= (BREAKS * u8::from(thriving & !strategy != 0))
                    | (STARTS * u8::from(struggling & strategy != 0));
            }
            if only_restless && thriving != 0 {
                block.restless.for_each(|node| self.flags[node] |= WATCHED);
            }
        }
    }
}

/// Messages with their senders, one after another.
#[derive(Default)]
pub struct Routes {
    messages: Vec<Message>,
    senders: Vec<u32>,
}

impl Routes {
    pub fn clear(&mut self) {
        self.messages.clear();
        self.senders.clear();
    }

    pub fn append(&mut self, other: &Self) {
        self.messages.extend_from_slice(&other.messages);
        self.senders.extend_from_slice(&other.senders);
    }

    /// About the words that they take.
    pub fn size(&self) -> usize {
        4 * self.messages.len() + self.senders.len()
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (Message, &[u32])> {
        let mut rest = &self.senders[..];
        self.messages.iter().map(move |&message| {
            let senders;
            (senders, rest) = rest.split_at(message.sends as usize);
            (message, senders)
        })
    }
}

/// The round as it would go if all cooperated. It is kept only if some lane is thriving.
#[derive(Default)]
pub struct FullCooperation {
    /// By watched node: as a sender, and as a target, which is no part of its gain.
    pub sending: Vec<Account>,
    pub receiving: Vec<i64>,
    pub tally: Tally,
}

impl FullCooperation {
    pub fn open(&mut self, marks: &Marks) {
        self.sending.resize(marks.flags.len(), Account::default());
        self.receiving.resize(marks.flags.len(), 0);
        if marks.any_thriving {
            self.sending.fill(Account::default());
            self.receiving.fill(0);
        }
        self.tally = Tally::default();
    }

    pub fn absorb(&mut self, other: &Self, marks: &Marks) {
        if marks.any_thriving {
            self.sending.iter_mut().zip(&other.sending).for_each(|(own, &more)| *own += more);
            self.receiving.iter_mut().zip(&other.receiving).for_each(|(own, more)| *own += more);
            self.tally += other.tally;
        }
    }
}

/// Working memory.
#[derive(Default)]
pub struct Sieve {
    /// By message: the flags that concern it.
    flags: Vec<u8>,
    picked: Vec<u32>,
}

impl Sieve {
    /// Appends the messages that some block has to book, and counts the batch into `full`.
    #[inline(always)]
    pub fn sift(
        &mut self,
        round: &Round,
        marks: &Marks,
        batch: &Batch,
        mut full: Option<&mut FullCooperation>,
        routes: &mut Routes,
    ) {
        let (of_node, tariff) = (&marks.flags[..], &round.rulebook.tariff);
        let of_target =
            WATCHED | (BREAKS * u8::from(!round.rulebook.has(Properties::PASSIVE_TARGETS)));
        self.flags.clear();
        self.flags.extend(batch.messages().map(|message| {
            of_node[message.source as usize] | (of_node[message.target as usize] & of_target)
        }));
        if marks.any_thriving {
            if let Some(full) = &mut full {
                full.tally += Tally::of_all(batch);
                for &m in
                    pick(&mut self.picked, self.flags.iter().map(|flags| flags & WATCHED != 0))
                {
                    let message = batch.message(m as usize);
                    let rewards = tariff.rewards(message);
                    full.sending[message.source as usize] +=
                        Account { credit: rewards.source, sends: 1 };
                    full.receiving[message.target as usize] += rewards.target;
                }
            }
            let (relays, messages) = batch.relays();
            let marked =
                relays.iter().map(|&node| of_node[node as usize] & (WATCHED | BREAKS) != 0);
            for &send in pick(&mut self.picked, marked) {
                let (node, m) = (relays[send as usize] as usize, messages[send as usize] as usize);
                self.flags[m] |= of_node[node] & BREAKS;
                if let Some(full) = &mut full {
                    full.sending[node] +=
                        Account { credit: tariff.rewards(batch.message(m)).relay, sends: 1 };
                }
            }
        }
        let unusual = self.flags.iter().map(|flags| flags & (BREAKS | STARTS) != 0);
        for &m in pick(&mut self.picked, unusual) {
            routes.messages.push(batch.message(m as usize));
            routes.senders.extend(batch.senders_of(m as usize).map(|node| node as u32));
        }
    }
}
