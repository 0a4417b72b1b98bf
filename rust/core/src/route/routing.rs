//! All that the game knows of routing: who is next, and what this routing guarantees.

use super::atlas::Atlas;
use super::search::Search;
use super::table::Table;
use crate::Result;
use crate::bits::Bits;

/// In place of a next hop: the holder has none.
pub const NO_HOP: u32 = u32::MAX;

/// A way of passing messages on. It does not depend on strategies, but for whom `route` avoids.
pub trait Routing: Sync {
    fn guarantees(&self) -> Guarantees<'_>;

    /// Fills `next` with each holder's next hop, or `NO_HOP`. Every holder must have a link.
    fn next_hops(&self, holders: &[u32], targets: &[u32], next: &mut [u32]) -> Result<()>;

    /// The way of one message round the `avoided` nodes, if every holder passes it on.
    fn route(&self, pair: (u32, u32), avoided: &dyn Fn(u32) -> bool, trail: &mut Trail);
}

/// What a fast path may assume. The default is nothing, on which the plain game still runs.
#[derive(Clone, Copy, Default)]
pub struct Guarantees<'a> {
    /// A node with a link always has a next hop, and a loop has two nodes. So a message ends when
    /// it arrives or is passed straight back.
    pub ends_by_turning_back: bool,
    /// A route stays as it is when more nodes are avoided that are not on it. And while none is
    /// avoided, only a source can lack a next hop.
    pub stable_detours: bool,
    /// Detours are decided by each holder alone, and a loop still has two nodes.
    pub preferences: Option<&'a dyn Preferences>,
    /// The next hops are at hand as a table, constant over runs of targets.
    pub runs: Option<&'a Table>,
    /// The routes of all pairs are at hand.
    pub atlas: Option<&'a Atlas>,
}

/// A holder passes a message to the target if that is a neighbour. Otherwise it has an order of its
/// neighbours for that target, and takes the first that is not avoided.
pub trait Preferences: Sync {
    /// The choice of a holder with a link, if nobody is avoided.
    fn first_choice(&self, holder: u32, target: u32) -> u32;

    /// The first in that order which one of the `lanes` does not avoid, or `NO_HOP`. `avoided`
    /// has the lanes that avoid each node.
    fn first_open(&self, holder: u32, target: u32, avoided: &[u64], lanes: u64) -> u32;
}

/// The way of one message.
#[derive(Default)]
pub struct Trail {
    /// The nodes that pass it on, from the source on.
    pub senders: Vec<u32>,
    pub end: Ending,
    /// Working memory.
    visited: Bits,
    pub(super) searches: [Search; 2],
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Target,
    /// The last sender passed it to this earlier one.
    Loop(u32),
    /// This holder has no next hop.
    DeadEnd(u32),
}

impl Trail {
    /// Becomes the way that these next hops lead.
    #[inline]
    pub fn follow(&mut self, (source, target): (u32, u32), next_hop: impl Fn(u32) -> u32) {
        self.senders.drain(..).for_each(|sender| self.visited.remove(sender as usize));
        let mut holder = source;
        self.end = loop {
            if holder == target {
                break Ending::Target;
            }
            self.visited.make_room(holder as usize);
            if self.visited.contains(holder as usize) {
                break Ending::Loop(holder);
            }
            let next = next_hop(holder);
            if next == NO_HOP {
                break Ending::DeadEnd(holder);
            }
            self.senders.push(holder);
            self.visited.insert(holder as usize);
            holder = next;
        };
    }

    /// The nodes that it is passed to, but for the target.
    pub fn passed_to(&self) -> impl Iterator<Item = u32> {
        let last = match self.end {
            Ending::Loop(node) | Ending::DeadEnd(node) => Some(node),
            Ending::Target => None,
        };
        self.senders.iter().copied().chain(last).skip(1)
    }
}
