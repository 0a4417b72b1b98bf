//! Networks for the property tests, awkward ones above all.

use std::f64::consts::TAU;

use proptest::prelude::*;

use crate::control::Control;
use crate::network::Network;
use crate::random::{Purpose, Stream};
use crate::route::{Space, by_cost, by_position, by_table};

fn radii() -> impl Strategy<Value = BoxedStrategy<f64>> {
    prop::sample::select(vec![
        (0.0..20.0).boxed(),
        (0.0..100.0).boxed(),
        (0.0..300.0).boxed(),
        (0.0..1e-7).boxed(),
        (0.0..1.0).prop_map(|u: f64| (15.0 + 1.5 * u.ln()).max(0.0)).boxed(),
        prop::sample::select(vec![0.0, 1.0, 40.0, 40.0 + 1e-13]).boxed(),
        Just(54.0).boxed(),
    ])
}

fn angles() -> impl Strategy<Value = BoxedStrategy<f64>> {
    prop::sample::select(vec![
        (0.0..TAU).boxed(),
        (-30.0..30.0).boxed(),
        (-1e-9..1e-9).boxed(),
        (0..40).prop_map(|steps| 3.0 + f64::from(steps) * 4.5e-16).boxed(),
        (0..24).prop_map(|hour| f64::from(hour) * TAU / 24.0).boxed(),
        Just(1.0).boxed(),
    ])
}

/// Networks of up to `max_nodes` nodes, with hubs, linkless nodes, ties and extreme positions.
pub fn networks(max_nodes: u32) -> impl Strategy<Value = Network> {
    let parts =
        (2..=max_nodes, radii(), angles(), 1..=max_nodes).prop_flat_map(|(n, r, theta, hubs)| {
            let edge =
                (prop_oneof![0..n, 0..(hubs / 50 + 1).min(n)], 0..n).prop_map(<[u32; 2]>::from);
            let size = n as usize;
            let edges = prop::collection::vec(edge, 0..4 * size);
            (edges, prop::collection::vec(r, size), prop::collection::vec(theta, size))
        });
    parts.prop_map(|(mut edges, r, theta)| {
        edges.push([0, 1]);
        Network::new(edges, r, theta, &Control::default()).unwrap()
    })
}

/// One-way links on `n` nodes, which often lead both ways, and often leave no node without one.
fn arcs(n: u32) -> impl Strategy<Value = Vec<[u32; 2]>> {
    let arc = (prop_oneof![0..n, Just(0)], 0..n).prop_map(<[u32; 2]>::from);
    (prop::collection::vec(arc, 0..3 * n as usize), any::<[bool; 2]>()).prop_map(
        move |(mut arcs, [both_ways, with_ring])| {
            arcs.extend([[0, 1], [1, 0]]);
            arcs.extend((0..n).filter(|_| with_ring).map(|node| [node, (node + 1) % n]));
            let reversed: Vec<_> =
                arcs.iter().filter(|_| both_ways).map(|&[a, b]| [b, a]).collect();
            [arcs, reversed].concat()
        },
    )
}

/// Networks that route by hops, by a few small lengths, or by lengths that hardly ever tie.
pub fn networks_by_cost(max_nodes: u32) -> impl Strategy<Value = Network> {
    let lengths = prop::sample::select(vec![1..2, 0..4, 0..4, 0..u32::MAX]);
    let parts = (2..=max_nodes).prop_flat_map(|n| (Just(n as usize), arcs(n), any::<u64>()));
    (parts, lengths).prop_map(|((n, arcs, seed), range)| {
        let draws = Stream::new(seed, 0, Purpose::Positions);
        let length = |k: usize| range.start + draws.below(k as u64, range.len() as u32);
        let lengths = Vec::from_iter((0..arcs.len()).map(length).map(f64::from));
        by_cost(n, (&arcs, &lengths), seed, &Control::default()).unwrap().0
    })
}

/// Networks that route by position or by a table, with many ties.
fn routed_networks(max_nodes: u32) -> impl Strategy<Value = Network> {
    let parts = (2..=max_nodes).prop_flat_map(|n| (Just(n as usize), arcs(n), 0..4, any::<u64>()));
    parts.prop_map(|(n, arcs, kind, seed)| {
        let (control, draws) = (&Control::default(), Stream::new(seed, 0, Purpose::Positions));
        let few = |count: usize, below: u32| -> Vec<f64> {
            (0..count as u64).map(|k| draws.below(k, below).into()).collect()
        };
        let in_space = |space: Space| by_position(&arcs, space, control).unwrap();
        match kind {
            0 => in_space(Space::euclidean(2, few(2 * n, 6)).unwrap()),
            1 => in_space(Space::ring(16.0, &few(n, 40)).unwrap()),
            2 => in_space(Space::xor(few(n, 64).iter().map(|&id| [0, id as u64, 0, 1]).collect())),
            _ => {
                let next = |entry: usize| {
                    let own = Vec::from_iter(
                        arcs.iter().filter(|[a, b]| *a as usize == entry / n && a != b),
                    );
                    let pick = draws.below(entry as u64, 4 * own.len() as u32 + 1) as usize / 4;
                    own.get(pick).map_or(-1, |[_, to]| *to as i32)
                };
                by_table(n, &arcs, &Vec::from_iter((0..n * n).map(next)), control).unwrap()
            }
        }
    })
}

/// Of any protocol.
pub fn any_networks(max_nodes: u32) -> impl Strategy<Value = Network> {
    let few = max_nodes.min(40);
    prop_oneof![2 => networks(max_nodes), 1 => networks_by_cost(few), 1 => routed_networks(few)]
}

/// A ring on which every message arrives, after up to `n/2` hops.
pub fn ring(n: u32) -> Network {
    let edges = (0..n).map(|i| [i, (i + 1) % n]).collect();
    let theta = (0..n).map(|i| TAU * f64::from(i) / f64::from(n)).collect();
    Network::new(edges, vec![10.0; n as usize], theta, &Control::default()).unwrap()
}
