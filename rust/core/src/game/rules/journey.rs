//! What becomes of one message.

use super::draws::Draws;
use super::rulebook::Rulebook;
use crate::route::{Ending, Message, Routing, Trail};

/// All that decides a message's journey, in one cell and round.
#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub rulebook: &'a Rulebook,
    pub draws: &'a Draws,
    pub cooperators: &'a [bool],
}

/// How far a message gets along its trail.
pub struct Journey<'a> {
    pub message: Message,
    pub senders: &'a [u32],
    /// The node that holds it and does not pass it on.
    pub dropper: Option<u32>,
}

impl Conditions<'_> {
    fn defects(&self, node: u32) -> bool {
        !self.cooperators[node as usize]
    }

    /// Whether a message to this target sets out at all.
    pub fn is_sent(&self, target: u32) -> bool {
        !(self.defects(target) && self.rulebook.reputation.shuns(target, self.draws))
    }

    /// Finds the way that a message takes if no holder drops it.
    pub fn route(&self, routing: &dyn Routing, pair: (u32, u32), trail: &mut Trail) {
        let avoided =
            |node| self.defects(node) && self.rulebook.reputation.avoids(node, self.draws);
        routing.route(pair, &avoided, trail);
    }

    /// Sends a message along its trail. A `helper` acts as if it cooperated, but keeps its reputation.
    pub fn journey<'t>(
        &self,
        (source, target): (u32, u32),
        trail: &'t Trail,
        helper: Option<u32>,
    ) -> Journey<'t> {
        let drops = |node: u32| self.defects(node) && Some(node) != helper;
        let sends = trail.senders.iter().take_while(|&&node| !drops(node)).count();
        let (senders, unreached) = trail.senders.split_at(sends);
        let dropper = match (unreached.first(), trail.end) {
            (Some(&holder), _) => Some(holder),
            (None, Ending::DeadEnd(holder)) => Some(holder).filter(|&holder| drops(holder)),
            (None, Ending::Target | Ending::Loop(_)) => None,
        };
        let delivered = unreached.is_empty() && trail.end == Ending::Target;
        let message = Message { source, target, sends: sends as u32, delivered };
        Journey { message, senders, dropper }
    }
}
