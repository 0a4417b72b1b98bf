//! How far apart nodes are, each protocol in its own metric.

use super::given::Given;
use super::protocol::{Protocol, routing_of};
use super::routing::{Ending, Routing, Trail};
use super::search::{Cost, Search, Step, Weighted};
use crate::control::Control;
use crate::network::Network;
use crate::{Result, geometry};

/// Between two indices. By cost it is the length of the route, and by a table its hops.
pub fn distance(network: &Network, i: u32, j: u32) -> Result<f64> {
    let pair @ (from, to) = (network.rank("i", i)?, network.rank("j", j)?);
    let along_route = |length: &dyn Fn(u32, u32) -> f64| {
        let mut trail = Trail::default();
        routing_of(network, None, 1.0, &Control::default())?.route(pair, &|_| false, &mut trail);
        let hops = trail.senders.iter().zip(trail.passed_to().chain([to]));
        let total = hops.fold(0.0, |sum, (&from, to)| sum + length(from, to));
        Ok(if trail.end == Ending::Target { total } else { f64::INFINITY })
    };
    let position = |node: u32| (network.r()[node as usize], network.theta()[node as usize]);
    match &network.protocol {
        Protocol::Hyperbolic => Ok(geometry::distance(position(i), position(j))),
        Protocol::Position(space) => Ok(space.distance(from, to)),
        Protocol::Cost(costs) => along_route(&|from, to| costs.length(network, from, to)),
        Protocol::Given => along_route(&|_, _| 1.0),
    }
}

/// All ranks, so that those at the start lie together. `which` picks one of `n` such orders.
pub fn cluster_order(network: &Network, which: u32) -> Vec<u32> {
    let mut order: Vec<u32> = network.graph.nodes().collect();
    match &network.protocol {
        Protocol::Hyperbolic => {
            order.sort_by_cached_key(|&rank| {
                let index = network.index_of[rank as usize];
                (geometry::wrap(network.theta()[index as usize]).to_bits(), index)
            });
            order.rotate_left(which as usize);
        }
        Protocol::Position(space) => space.sort_around(which, &mut order),
        Protocol::Cost(costs) => {
            let mut search = Search::default();
            search.run(costs.forward(network), &[which], |_| true, |_, _| Step::Continue);
            order.sort_by_key(|&node| search.cost(node).length());
        }
        Protocol::Given => {
            let (table, mut trail) = (Given::of(network), Trail::default());
            order.sort_by_cached_key(|&node| {
                table.route((which, node), &|_| false, &mut trail);
                if trail.end == Ending::Target { trail.senders.len() } else { usize::MAX }
            });
        }
    }
    order
}

/// Each node with each of the `gateways` that it reaches at least cost, or else in fewest hops.
pub fn nearest_gateways(network: &Network, gateways: &[u32]) -> Vec<(u32, u32)> {
    let backward = match &network.protocol {
        Protocol::Cost(costs) => costs.backward(network),
        _ => Weighted { graph: network.inward(), lengths: None },
    };
    let (mut from_all, mut from_one, mut pairs) =
        (Search::default(), Search::default(), Vec::new());
    from_all.run(backward, gateways, |_| true, |_, _| Step::Continue);
    for &gateway in gateways {
        // A path to a nearest gateway leads only through nodes to which that is nearest too.
        let visit = |node, cost: Cost| {
            if cost.length() > from_all.cost(node).length() {
                return Step::Skip;
            }
            pairs.push((node, gateway));
            Step::Continue
        };
        from_one.run(backward, &[gateway], |_| true, visit);
    }
    pairs
}
