//! The greedy rule in its plain form. Every faster path is tested against this one.

use crate::Result;
use crate::error::ensure;
use crate::geometry::key;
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
    /// Every node reached, ending on the target, the defector or the repeated node.
    pub path: Vec<u32>,
    pub outcome: Outcome,
}

/// The candidate with the least (key, index) for the target. There must be one.
#[inline]
pub(super) fn nearest(network: &Network, candidates: &[u32], target: u32) -> u32 {
    let goal = &network.points[target as usize];
    let index = |rank: u32| network.index_of[rank as usize];
    let (mut best, mut least) = (candidates[0], f64::INFINITY);
    for &candidate in candidates {
        let own = key(&network.points[candidate as usize], goal);
        if own < least || (own == least && index(candidate) < index(best)) {
            (best, least) = (candidate, own);
        }
    }
    best
}

/// Where a holder, which must have a link, passes a message.
#[inline]
pub(super) fn next_hop(network: &Network, holder: u32, target: u32) -> u32 {
    let neighbours = network.graph.neighbours(holder);
    if neighbours.binary_search(&target).is_ok() {
        target
    } else {
        nearest(network, neighbours, target)
    }
}

/// Routes one message. Without `cooperators`, every node cooperates.
pub fn route(
    network: &Network,
    source: u32,
    target: u32,
    cooperators: Option<&[bool]>,
) -> Result<Route> {
    let (mut holder, goal) = (network.rank("source", source)?, network.rank("target", target)?);
    ensure!(source != target, "source" => "and target must differ, but both are {source}");
    cooperators.map(|given| network.check_cooperators(given)).transpose()?;
    let mut path = vec![source];
    let outcome = loop {
        let reached = path[path.len() - 1];
        if reached == target {
            break Outcome::Delivered;
        }
        // Neighbours are in one total order per target, so a loop always has two nodes.
        if path.len() > 2 && reached == path[path.len() - 3] {
            break Outcome::Loop;
        }
        if cooperators.is_some_and(|given| !given[reached as usize]) {
            break Outcome::Defector;
        }
        if network.graph.degree(holder) == 0 {
            break Outcome::DeadEnd;
        }
        holder = next_hop(network, holder, goal);
        path.push(network.index_of[holder as usize]);
    };
    Ok(Route { path, outcome })
}
