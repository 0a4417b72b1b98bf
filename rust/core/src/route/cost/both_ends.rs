//! The search for one message, from its source as well as back from its target.
//!
//! Most searches then end near the two, and at once if the source is cut off. The one from the
//! source only gives bounds. They let the other leave out nodes that lie on no cheapest path.

use crate::route::search::{Cost, Search, Weighted};

/// Leaves in `back` the least cost to the target of every node on a cheapest path from the source.
/// Paths lead only through nodes that are `open`, and both ends must be.
pub fn search(
    (ahead, forward): (&mut Search, Weighted),
    (back, backward): (&mut Search, Weighted),
    (source, target): (u32, u32),
    open: impl Fn(u32) -> bool,
) {
    ahead.begin(forward, &[source]);
    back.begin(backward, &[target]);
    // The cheapest whole path so far, and the cost below which each side has visited all nodes.
    let (mut best, mut reach_ahead, mut reach_back) =
        (Cost::INFINITE, Cost::default(), Cost::default());
    // The links that the search from the source has followed beyond the other.
    let mut lead = 0;
    loop {
        if lead <= 0 && reach_ahead.and(reach_back) < best {
            let Some((cost, node)) = ahead.next(forward) else {
                if best == Cost::INFINITE {
                    return;
                }
                reach_ahead = Cost::INFINITE;
                continue;
            };
            (reach_ahead, lead) = (cost, lead + i64::from(forward.graph.degree(node)));
            ahead.go_on(forward, node, |end, cost| {
                best = best.min(cost.and(back.cost(end)));
                cost <= best && open(end)
            });
            continue;
        }
        let Some((cost, node)) = back.next(backward).filter(|&(_, node)| node != source) else {
            return;
        };
        let least_via = |node: u32, cost: Cost| cost.and(ahead.cost(node).min(reach_ahead));
        reach_back = cost;
        if least_via(node, cost) <= best {
            lead -= i64::from(backward.graph.degree(node));
            back.go_on(backward, node, |end, cost| {
                best = best.min(cost.and(ahead.cost(end)));
                least_via(end, cost) <= best && open(end)
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::control::Control;
    use crate::fast_paths::FastPaths;
    use crate::random::{Purpose, Stream};
    use crate::route::{Trail, routing_of};
    use crate::testing::networks_by_cost;

    proptest! {
        #[test]
        fn a_search_from_both_ends_finds_the_route_of_one_from_the_target(
            network in networks_by_cost(50), share in 0.0..0.7, seed: u64,
        ) {
            let avoided = |node: u32| Stream::new(seed, 0, Purpose::Pairs).uniform(node.into()) < share;
            let [fast, plain] = [FastPaths::TABLE, FastPaths::all()].map(|off| {
                let (control, mut trail) = (Control::without(off), Trail::default());
                let routing = routing_of(&network, None, 0.0, &control).unwrap();
                let nodes = || network.graph.nodes();
                let pairs = nodes().flat_map(|a| nodes().filter(move |&b| b != a).map(move |b| (a, b)));
                Vec::from_iter(pairs.map(|pair| {
                    routing.route(pair, &avoided, &mut trail);
                    (trail.senders.clone(), trail.end)
                }))
            });
            prop_assert_eq!(fast, plain);
        }
    }
}
