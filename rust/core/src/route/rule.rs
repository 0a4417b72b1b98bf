//! The greedy rule in its plain form. Every faster path is tested against this one.

use crate::geometry::key;
use crate::network::Network;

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
