//! Routes round avoided nodes. They depend on the strategies, so lanes may part ways.
//!
//! A message keeps its shared route in the lanes in which that meets no avoided node. In the others
//! it is walked again, with the lanes together for as long as their next hops agree. That
//! takes a routing that has `Preferences`.

use crate::Result;
use crate::game::round::Round;
use crate::game::state::Block;
use crate::route::{Message, Preferences};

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
    keys: Vec<f64>,
}

/// The lanes in which a node is avoided.
#[inline(always)]
pub fn avoided(round: &Round, block: &Block, node: u32) -> u64 {
    let defects = block.in_use & !block.strategies[node as usize];
    if defects != 0 && round.rulebook.reputation.avoids(node, &round.draws) { defects } else { 0 }
}

/// Of the lanes `taken`, those in which the message leaves its shared route.
#[inline(always)]
pub fn diverted<const GAINS: bool>(
    round: &Round,
    block: &Block,
    message: Message,
    senders: &[u32],
    taken: u64,
) -> u64 {
    // A gain depends on the route beyond a defector too, and only a loop comes back to the source.
    let mut diverted =
        if GAINS && !message.delivered { avoided(round, block, message.source) } else { 0 };
    let mut travelling = taken;
    for pair in senders.windows(2) {
        travelling &= if GAINS { u64::MAX } else { block.strategies[pair[0] as usize] };
        diverted |= travelling & avoided(round, block, pair[1]);
    }
    diverted & taken
}

impl Detours {
    /// Follows a message in these lanes, and shows each of its routes to `visit`.
    #[inline(always)]
    pub fn walk<const GAINS: bool>(
        &mut self,
        (round, preferences): (&Round, &dyn Preferences),
        block: &Block,
        Message { source, target, .. }: Message,
        lanes: u64,
        mut visit: impl FnMut(Passage),
    ) -> Result<()> {
        if lanes == 0 {
            return Ok(());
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
            let stuck = self.find_hops((round, preferences), block, holder, target, going_on);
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
        (round, preferences): (&Round, &dyn Preferences),
        block: &Block,
        holder: u32,
        target: u32,
        lanes: u64,
    ) -> u64 {
        self.hops.clear();
        if lanes == 0 {
            return 0;
        }
        let usual = preferences.first_choice(holder, target);
        let mut barred = if usual == target { 0 } else { lanes & avoided(round, block, usual) };
        self.hops.extend((barred != lanes).then_some((usual, lanes & !barred)));
        if barred == 0 {
            return 0;
        }
        let (network, neighbours) = (round.network, round.graph().neighbours(holder));
        self.keys.clear();
        preferences.keys(holder, target, &mut self.keys);
        let index = |node: u32| network.index_of[node as usize];
        while barred != 0 {
            let (mut best, mut least, mut open) = (holder, f64::INFINITY, 0);
            for (&neighbour, &key) in neighbours.iter().zip(&self.keys) {
                if key < least || (key == least && index(neighbour) < index(best)) {
                    let allowed = barred & !avoided(round, block, neighbour);
                    if allowed != 0 {
                        (best, least, open) = (neighbour, key, allowed);
                    }
                }
            }
            if open == 0 {
                break;
            }
            self.hops.push((best, open));
            barred &= !open;
        }
        barred
    }
}
