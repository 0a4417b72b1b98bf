//! Networks for the property tests, awkward ones above all.

use std::f64::consts::TAU;

use proptest::prelude::*;

use crate::control::Control;
use crate::network::Network;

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

/// A ring on which every message arrives, after up to `n/2` hops.
pub fn ring(n: u32) -> Network {
    let edges = (0..n).map(|i| [i, (i + 1) % n]).collect();
    let theta = (0..n).map(|i| TAU * f64::from(i) / f64::from(n)).collect();
    Network::new(edges, vec![10.0; n as usize], theta, &Control::default()).unwrap()
}
