//! Counts the greedy routes to a node that would fail if it stood at some position.

use super::compass::{Compass, Position};

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Unknown,
    Delivers,
    Fails,
}

/// Working space that one thread keeps between targets. Routes to one target merge, so each node's
/// fate is worked out once.
pub struct Probe<'a> {
    compass: &'a Compass<'a>,
    /// A route that is still under way after this many hops gets the benefit of the doubt.
    /// Following every route round a long ring would take quadratic time.
    patience: usize,
    fates: Vec<Fate>,
    visited: Vec<u32>,
}

impl<'a> Probe<'a> {
    pub fn new(compass: &'a Compass, patience: usize) -> Self {
        let fates = vec![Fate::Unknown; compass.graph.n_nodes()];
        Self { compass, patience, fates, visited: Vec::new() }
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
            self.fates[node as usize] = Fate::Delivers;
            self.visited.push(node);
        }
        let failures =
            sources.iter().filter(|&&source| self.fails(source, position)).take(limit).count();
        for node in self.visited.drain(..) {
            self.fates[node as usize] = Fate::Unknown;
        }
        failures
    }

    fn fails(&mut self, source: u32, position: &Position) -> bool {
        let (start, mut holder) = (self.visited.len(), source);
        // A route counts as failing while it is followed, which is right if it meets itself.
        while self.fates[holder as usize] == Fate::Unknown
            && self.visited.len() - start < self.patience
        {
            self.fates[holder as usize] = Fate::Fails;
            self.visited.push(holder);
            holder = self.compass.next_hop(holder, position);
        }
        let fails = self.fates[holder as usize] == Fate::Fails;
        if !fails {
            for &node in &self.visited[start..] {
                self.fates[node as usize] = Fate::Delivers;
            }
        }
        fails
    }
}
