//! The way of one message, as the caller sees it.

use super::protocol::{Protocol, routing_of};
use super::routing::{Ending, NO_HOP, Trail};
use super::rule::next_hop;
use crate::Result;
use crate::control::Control;
use crate::error::ensure;
use crate::network::Network;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Delivered,
    Loop,
    Defector,
    DeadEnd,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Route {
    /// Every node reached, ending on the target, the defector, the repeated node or the dead end.
    pub path: Vec<u32>,
    pub outcome: Outcome,
}

/// Routes one message. Without `cooperators`, every node cooperates.
pub fn route(
    network: &Network,
    source: u32,
    target: u32,
    cooperators: Option<&[bool]>,
) -> Result<Route> {
    let pair @ (_, goal) = (network.rank("source", source)?, network.rank("target", target)?);
    ensure!(source != target, "source" => "and target must differ, but both are {source}");
    cooperators.map(|given| network.check_cooperators(given)).transpose()?;
    let mut trail = Trail::default();
    if let Protocol::Hyperbolic = network.protocol {
        // By the plain rule, so that the tests can hold the table against it.
        let is_linked = |holder| network.graph.degree(holder) > 0;
        trail.follow(pair, |holder| {
            if is_linked(holder) { next_hop(network, holder, goal) } else { NO_HOP }
        });
    } else {
        routing_of(network, None, 1.0, &Control::default())?.route(pair, &|_| false, &mut trail);
    }
    let index = |rank: u32| network.index_of[rank as usize];
    let (outcome, last) =
        outcome_of(&trail, |rank| cooperators.is_none_or(|all| all[index(rank) as usize]));
    let reached = std::iter::once(pair.0).chain(trail.passed_to()).chain([goal]);
    Ok(Route { path: reached.take(last + 1).map(index).collect(), outcome })
}

/// How a message on this trail ends, and after how many hops.
pub(super) fn outcome_of(trail: &Trail, cooperates: impl Fn(u32) -> bool) -> (Outcome, usize) {
    let hops = trail.senders.iter().take_while(|&&sender| cooperates(sender)).count();
    let outcome = match trail.end {
        _ if hops < trail.senders.len() => Outcome::Defector,
        Ending::DeadEnd(holder) if !cooperates(holder) => Outcome::Defector,
        Ending::DeadEnd(_) => Outcome::DeadEnd,
        Ending::Loop(_) => Outcome::Loop,
        Ending::Target => Outcome::Delivered,
    };
    (outcome, hops)
}
