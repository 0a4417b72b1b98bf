//! Detours of any routing with `stable_detours`. One lane's route is found, and serves all lanes
//! that avoid the nodes which it was kept from, and none of its own.

use std::cell::Cell;

use super::detours::Passage;
use crate::Result;
use crate::game::round::Round;
use crate::game::state::Block;
use crate::route::{Ending, Message, Trail};

/// Of the lanes `taken`, those in which the message may leave its shared route.
#[inline(always)]
pub fn rerouted<const GAINS: bool>(
    (block, avoided): (&Block, &[u64]),
    message: Message,
    senders: &[u32],
    taken: u64,
) -> u64 {
    // Only a loop comes back to the source.
    let passed_to = &senders[usize::from(message.delivered)..];
    let meets = passed_to.iter().fold(0, |lanes, &node| lanes | avoided[node as usize]);
    meets & taken & if GAINS { u64::MAX } else { block.strategies[message.source as usize] }
}

/// Routes a message in these lanes, and shows each of its routes to `visit`.
pub fn reroute(
    round: &Round,
    (block, avoided): (&Block, &[u64]),
    Message { source, target, .. }: Message,
    mut lanes: u64,
    trail: &mut Trail,
    mut visit: impl FnMut(Passage),
) -> Result<()> {
    while lanes != 0 {
        round.control.check()?;
        let (first, alike) = (lanes & lanes.wrapping_neg(), Cell::new(lanes));
        let is_avoided = |node: u32| {
            let avoiding = avoided[node as usize];
            if avoiding & first != 0 {
                alike.set(alike.get() & avoiding);
            }
            avoiding & first != 0
        };
        round.routing.route((source, target), &is_avoided, trail);
        let taken =
            trail.passed_to().fold(alike.get(), |lanes, node| lanes & !avoided[node as usize]);
        assert!(taken & first != 0, "a route leads through no avoided node");
        lanes &= !taken;
        let (senders, delivered) = (&trail.senders[..], trail.end == Ending::Target);
        let unbroken =
            senders.iter().fold(taken, |lanes, &node| lanes & block.strategies[node as usize]);
        let message = Message { source, target, sends: senders.len() as u32, delivered };
        visit(Passage { message, senders, taken, unbroken });
    }
    Ok(())
}
