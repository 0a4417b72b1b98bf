//! Routes round avoided nodes. They depend on the strategies, so lanes may part ways.
//!
//! A message keeps its shared route in the lanes in which that meets no avoided node. In the others
//! it is walked again, with the lanes together for as long as their next hops agree. That
//! takes a routing that has `Preferences`.

use crate::Result;
use crate::game::round::Round;
use crate::game::rules::Properties;
use crate::game::state::Block;
use crate::route::{Message, NO_HOP, Preferences};

/// A message on one route, and the lanes that concern it.
#[derive(Clone, Copy)]
pub struct Passage<'a> {
    pub message: Message,
    pub senders: &'a [u32],
    /// It sets out on this route.
    pub taken: u64,
    /// And no sender drops it.
    pub unbroken: u64,
}

/// Some lanes' message, at one holder.
#[derive(Clone, Copy)]
struct Step {
    holder: u32,
    /// How many nodes have sent it so far.
    sends: usize,
    lanes: u64,
    /// Of those, the ones in which no sender so far defects.
    unbroken: u64,
}

#[derive(Default)]
pub struct Detours {
    steps: Vec<Step>,
    senders: Vec<u32>,
    hops: Vec<(u32, u64)>,
    /// The routes that end at a step: their sends, whether they arrive, and their lanes.
    ends: Vec<(usize, bool, u64)>,
    /// By node: the last target for which its first choice was known, and that choice.
    known: Vec<(u32, u32)>,
}

/// Lists for each node the lanes in which it is avoided.
#[inline(always)]
pub fn list_avoided(round: &Round, block: &Block, avoided: &mut Vec<u64>) {
    let reputation = round.rulebook.reputation;
    avoided.clear();
    avoided.extend(block.strategies.iter().map(|strategy| block.in_use & !strategy));
    if !round.rulebook.has(Properties::ALWAYS_AVOIDS) {
        for (node, lanes) in (0..).zip(avoided).filter(|(_, lanes)| **lanes != 0) {
            *lanes *= u64::from(reputation.avoids(node, &round.draws));
        }
    }
}

/// Of the lanes `taken`, those in which the message leaves its shared route.
#[inline(always)]
pub fn diverted<const GAINS: bool>(
    (block, avoided): (&Block, &[u64]),
    message: Message,
    senders: &[u32],
    taken: u64,
) -> u64 {
    // A gain depends on the route beyond a defector too, and only a loop comes back to the source.
    let mut diverted =
        if GAINS && !message.delivered { avoided[message.source as usize] } else { 0 };
    let mut travelling = taken;
    for pair in senders.windows(2) {
        travelling &= if GAINS { u64::MAX } else { block.strategies[pair[0] as usize] };
        diverted |= travelling & avoided[pair[1] as usize];
    }
    diverted & taken
}

impl Detours {
    /// Forgets the first choices, since the next round may have another routing.
    pub fn open(&mut self, n_nodes: usize) {
        crate::memory::refill(&mut self.known, (NO_HOP, NO_HOP), n_nodes);
    }

    /// Follows a message in these lanes, and shows each of its routes to `visit`.
    #[inline(always)]
    pub fn walk<const GAINS: bool>(
        &mut self,
        (round, preferences): (&Round, &dyn Preferences),
        (block, avoided): (&Block, &[u64]),
        (Message { source, target, delivered, .. }, shared): (Message, &[u32]),
        lanes: u64,
        mut visit: impl FnMut(Passage),
    ) -> Result<()> {
        if lanes == 0 {
            return Ok(());
        }
        // Most detours soon join the shared route again.
        for (&holder, &next) in
            shared.iter().zip(shared[1..].iter().chain(delivered.then_some(&target)))
        {
            self.known[holder as usize] = (target, next);
        }
        let mut ends = std::mem::take(&mut self.ends);
        self.steps.push(Step { holder: source, sends: 0, lanes, unbroken: lanes });
        while let Some(Step { holder, sends, lanes, unbroken }) = self.steps.pop() {
            round.control.check()?;
            self.senders.truncate(sends);
            self.senders.push(holder);
            let strategy = block.strategies[holder as usize];
            // Nothing beyond the first defector is paid, and no gain depends on more than two.
            let going_on = lanes & if GAINS { strategy | unbroken } else { strategy };
            let stuck = self.find_hops(preferences, avoided, (holder, target), going_on);
            let unbroken = unbroken & strategy;
            ends.extend([(sends + 1, false, lanes & !going_on), (sends, false, stuck)]);
            for &(next, lanes) in &self.hops {
                if next == target || (sends > 0 && next == self.senders[sends - 1]) {
                    ends.push((sends + 1, next == target, lanes));
                } else {
                    self.steps.push(Step { holder: next, sends: sends + 1, lanes, unbroken });
                }
            }
            for (sends, delivered, taken) in ends.drain(..).filter(|&(.., lanes)| lanes != 0) {
                let message = Message { source, target, sends: sends as u32, delivered };
                visit(Passage {
                    message,
                    senders: &self.senders[..sends],
                    taken,
                    unbroken: taken & unbroken,
                });
            }
        }
        self.ends = ends;
        Ok(())
    }

    /// Lists the holder's next hops with their lanes, and returns the lanes that have none.
    #[inline(always)]
    fn find_hops(
        &mut self,
        preferences: &dyn Preferences,
        avoided: &[u64],
        (holder, target): (u32, u32),
        lanes: u64,
    ) -> u64 {
        self.hops.clear();
        if lanes == 0 {
            return 0;
        }
        let known = &mut self.known[holder as usize];
        if known.0 != target {
            *known = (target, preferences.first_choice(holder, target));
        }
        let (mut next, mut left) = (known.1, lanes);
        while next != NO_HOP {
            let barred = if next == target { 0 } else { left & avoided[next as usize] };
            self.hops.extend((barred != left).then_some((next, left & !barred)));
            if barred == 0 {
                return 0;
            }
            (next, left) = (preferences.first_open(holder, target, avoided, barred), barred);
        }
        left
    }
}
