//! Refines a map for greedy delivery: a node that sampled sources fail to reach moves next to one
//! of its neighbours, if more of them reach it there.
//!
//! A move can also break the routes that pass through the node. Left free, hubs chase their own
//! messages and the map dissolves. So a move must outweigh the stretching of the node's links, and
//! the worth of a delivery rises only from pass to pass.

use rayon::prelude::*;

use super::angle::{Angle, HALF_TURN, gap, shifted};
use super::compass::{Compass, Position};
use super::draws::Draws;
use super::law::Law;
use super::probe::Probe;
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::random::Stream;

/// For each pass, the log-likelihood that being reached by all sources rather than none is worth.
const WORTH: [f32; 8] = [30.0, 60.0, 120.0, 250.0, 250.0, 500.0, 500.0, 500.0];
/// Charged for each link of a node that moves, so that hubs do not move for a trifle.
const TOLL: f32 = 0.1;
const SOURCES: usize = 64;
const CANDIDATES: usize = 24;
/// Where routes are long, a node stops trying candidates after this many hops.
const HOPS_PER_NODE: usize = 4096;
/// A candidate lies from this fraction of a reach to a whole reach away from its neighbour.
const CLOSEST: f64 = 0.003;

/// Returns the best of the given angles and those after each pass.
pub fn refine(
    graph: &Graph,
    law: &Law,
    r: &[f64],
    angles: Vec<Angle>,
    stream: Stream,
    progress: u64,
    control: &Control,
) -> Result<Vec<Angle>> {
    let n = graph.n_nodes() as u32;
    let positions = r.par_iter().zip(&angles).map(|(&r, &angle)| Position::new(r, angle));
    let mut compass = Compass::new(graph, positions.collect(), control)?;
    let mut best = (audit(&compass, stream.child(0), control)?, angles);
    for (pass, worth) in (1..).zip(WORTH) {
        let mut start = 0;
        // Nodes go by falling degree, so those that depend on a moved node can follow it at once.
        while start < n {
            let end = (start + (start / 2).max(16)).min(n);
            let search = Search { compass: &compass, law, worth };
            let moves = (start..end)
                .into_par_iter()
                .map_init(
                    || Probe::new(&compass, 32),
                    |probe, node| {
                        control.check()?;
                        control.advance(progress / (WORTH.len() as u64 * u64::from(n)));
                        let draws = Draws::new(stream.child(pass).child(node.into()));
                        Ok(search.better_position(probe, node, draws).map(|to| (node, to)))
                    },
                )
                .filter_map(Result::transpose)
                .collect::<Result<Vec<_>>>()?;
            compass.relocate(&moves, control)?;
            start = end;
        }
        let failures = audit(&compass, stream.child(0), control)?;
        // A lattice or a random graph has no map to find, and there every node searches in vain.
        let hopeless = failures > 0.5 && failures > best.0 - 0.02;
        if failures < best.0 {
            best = (failures, compass.positions().iter().map(|position| position.angle).collect());
        }
        if hopeless || failures == 0.0 {
            control.advance(progress / WORTH.len() as u64 * (WORTH.len() as u64 - pass));
            break;
        }
    }
    Ok(best.1)
}

/// The share of failures in a sample of pairs that depends on the stream alone.
fn audit(compass: &Compass, stream: Stream, control: &Control) -> Result<f64> {
    const TARGETS: usize = 8192;
    const SOURCES_EACH: usize = 8;
    let n = compass.graph.n_nodes();
    let targets = n.min(TARGETS);
    let failures = (0..targets).into_par_iter().map_init(
        || Probe::new(compass, 1024),
        |probe, turn| {
            control.check()?;
            let mut draws = Draws::new(stream.child(turn as u64));
            let sources: [u32; SOURCES_EACH] = std::array::from_fn(|_| draws.below(n) as u32);
            let target = turn * n / targets;
            Ok(probe.failures(target as u32, &compass.positions()[target], &sources, usize::MAX))
        },
    );
    Ok(failures.sum::<Result<usize>>()? as f64 / (targets * SOURCES_EACH) as f64)
}

struct Search<'a> {
    compass: &'a Compass<'a>,
    law: &'a Law,
    worth: f32,
}

impl Search<'_> {
    fn better_position(&self, probe: &mut Probe, node: u32, mut draws: Draws) -> Option<Position> {
        let (graph, positions) = (self.compass.graph, self.compass.positions());
        let present = &positions[node as usize];
        let sources: [u32; SOURCES] = std::array::from_fn(|_| draws.below(graph.n_nodes()) as u32);
        // Most nodes are reached from everywhere, and a few sources are enough to pass them over.
        if probe.failures(node, present, &sources[..SOURCES / 4], 1) == 0 {
            return None;
        }

        let neighbours = graph.neighbours(node);
        let links_cost = |angle: Angle| -> f32 {
            let apart = |other: u32| gap(angle, positions[other as usize].angle);
            let cost =
                |&other: &u32| self.law.linked(apart(other) * self.law.inverse_reach(node, other));
            neighbours.iter().map(cost).sum()
        };
        let (present_cost, toll) = (links_cost(present.angle), TOLL * neighbours.len() as f32);
        let mut candidates: [(f32, Angle); CANDIDATES] = std::array::from_fn(|turn| {
            let pick = if turn < CANDIDATES / 4 {
                turn % neighbours.len()
            } else {
                draws.below(neighbours.len())
            };
            let reach = self.law.inverse_reach(node, neighbours[pick]).recip().min(HALF_TURN);
            let by = reach * (libm::pow(CLOSEST, draws.uniform()) * draws.signed()) as f32;
            let angle = shifted(positions[neighbours[pick] as usize].angle, by);
            ((links_cost(angle) - present_cost).max(0.0) + toll, angle)
        });
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));

        let per_failure = self.worth / SOURCES as f32;
        let mut best =
            (probe.failures(node, present, &sources, SOURCES) as f32 * per_failure, None);
        let last_hop = probe.hops + HOPS_PER_NODE;
        for (harm, angle) in candidates {
            if harm >= best.0 || probe.hops > last_hop {
                break;
            }
            let position = Position::new(present.r, angle);
            let too_many = ((best.0 - harm) / per_failure).ceil() as usize;
            let failures = probe.failures(node, &position, &sources, too_many);
            if failures < too_many {
                best = (harm + failures as f32 * per_failure, Some(position));
            }
        }
        best.1
    }
}
