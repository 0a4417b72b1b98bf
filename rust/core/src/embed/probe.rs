//! Counts the greedy routes to a node that would fail if it stood at some position.

use super::compass::{Compass, Position};

#[derive(Clone, Copy, PartialEq)]
enum Arrival {
    Unknown,
    Delivers,
    Fails,
}

/// Working space that one thread keeps between targets. Routes to one target merge, so each node's
/// arrival is worked out once.
pub struct Probe<'a> {
    compass: &'a Compass<'a>,
    /// A route that is still under way after this many hops gets the benefit of the doubt.
    /// Following every route round a long ring would take quadratic time.
    patience: usize,
    arrivals: Vec<Arrival>,
    visited: Vec<u32>,
    /// Hops followed so far, by which callers limit their work.
    pub hops: usize,
}

impl<'a> Probe<'a> {
    pub fn new(compass: &'a Compass, patience: usize) -> Self {
        let arrivals = vec![Arrival::Unknown; compass.graph.n_nodes()];
        Self { compass, patience, arrivals, visited: Vec::new(), hops: 0 }
    }

    /// How many of `sources` fail to reach `target` at `position`. Counting stops at `limit`.
    pub fn failures(
        &mut self,
        target: u32,
        position: &Position,
        sources: &[u32],
        limit: usize,
    ) -> usize {
        for &node in self.compass.graph.neighbours(target).iter().chain([&target]) {
            self.arrivals[node as usize] = Arrival::Delivers;
            self.visited.push(node);
        }
        let failures =
            sources.iter().filter(|&&source| self.fails(source, position)).take(limit).count();
        for node in self.visited.drain(..) {
            self.arrivals[node as usize] = Arrival::Unknown;
        }
        failures
    }

    fn fails(&mut self, source: u32, position: &Position) -> bool {
        let (start, mut holder) = (self.visited.len(), source);
        // A route counts as failing while it is followed, which is right if it meets itself.
        while self.arrivals[holder as usize] == Arrival::Unknown
            && self.visited.len() - start < self.patience
        {
            self.arrivals[holder as usize] = Arrival::Fails;
            self.visited.push(holder);
            holder = self.compass.next_hop(holder, position);
        }
        self.hops += self.visited.len() - start;
        let fails = self.arrivals[holder as usize] == Arrival::Fails;
        if !fails {
            for &node in &self.visited[start..] {
                self.arrivals[node as usize] = Arrival::Delivers;
            }
        }
        fails
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::embed::angle::{Angle, radians};
    use crate::graph::Graph;
    use crate::network::Network;
    use crate::route::{Outcome, route};

    const N: u32 = 60;

    fn positions() -> impl Strategy<Value = Position> {
        let angle =
            prop_oneof![any::<Angle>(), (-9_000_000..9_000_000).prop_map(|a: i32| a as Angle)];
        (0.0..12.0f64, angle).prop_map(|(r, angle)| Position::new(r, angle))
    }

    proptest! {
        #[test]
        fn failures_equal_those_of_single_routes_after_moves(
            edges in prop::collection::vec((prop_oneof![0..2u32, 0..N], 0..N), 0..200),
            before in prop::collection::vec(positions(), N as usize),
            moves in prop::collection::vec((0..N, positions()), 0..10),
        ) {
            let control = Control::default();
            let path = (1..N).map(|node| [node - 1, node]);
            let edges: Vec<_> = edges.into_iter().map(<[u32; 2]>::from).chain(path).collect();
            let graph = Graph::from_edges(N as usize, &edges, &control).unwrap();
            let mut compass = Compass::new(&graph, before, &control).unwrap();
            compass.relocate(&moves, &control).unwrap();
            let (r, theta) = compass.positions().iter().map(|at| (at.r, radians(at.angle))).unzip();
            let network = Network::new(edges, r, theta, &control).unwrap();

            let sources: Vec<u32> = (0..N).collect();
            let mut probe = Probe::new(&compass, usize::MAX);
            for (target, position) in (0..).zip(compass.positions()) {
                let loops = |&source: &u32| {
                    source != target && route(&network, source, target, None).unwrap().outcome == Outcome::Loop
                };
                let plain = (0..N).filter(loops).count();
                prop_assert_eq!(probe.failures(target, position, &sources, usize::MAX), plain);
            }
        }
    }
}
