//! The search for a tree, and a way to lay it out, that give short routes.

use super::layout::{Positions, Widths, lay_out};
use super::spanning::{Tree, by_depth};
use crate::Result;
use crate::control::Control;
use crate::geometry::{Point, key};
use crate::graph::Graph;
use crate::random::Stream;

/// A trial's routes look at about this many neighbours for each link of the graph. A small graph
/// needs more to tell its trials apart: this many for each node, up to a limit.
const SCANS_PER_LINK: usize = 12;
const SCANS_PER_NODE: usize = 128;
const SMALL_SCANS: usize = 1 << 16;
/// Beyond this many nodes, fewer trials are made.
const LARGE: usize = 1 << 16;
/// Up to this many hops from its centre, a graph usually does best with the more even widths.
const SHALLOW: u32 = 16;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Trial {
    pub root: u32,
    pub widths: Widths,
    /// Whether ties go by lot, or in the nodes' own order, which often has a meaning.
    pub by_lot: bool,
}

impl Trial {
    pub fn build(
        self,
        graph: &Graph,
        stream: Stream,
        control: &Control,
    ) -> Result<(Tree, Positions)> {
        let lots = stream.child(1 + u64::from(self.root));
        let tie = |node: u32| if self.by_lot { lots.bits(node.into()) >> 32 } else { node.into() };
        let merit = |node| u64::from(graph.degree(node)) << 32 | tie(node);
        let tree = Tree::new(graph, self.root, merit, control)?;
        let positions = lay_out(graph, &tree, self.widths, tie, control)?;
        Ok((tree, positions))
    }
}

/// Trials from the best down. Roots are tried first, and then variants of the best of them.
///
/// Reports `progress` units in all.
pub fn ranked(
    graph: &Graph,
    stream: Stream,
    progress: u64,
    control: &Control,
) -> Result<Vec<Trial>> {
    let (n, links) = (graph.n_nodes(), graph.n_edges());
    let (hubs, finalists) = if n > LARGE { (2, 1) } else { (8, 3) };
    let (roots, radius) = roots(graph, hubs, control)?;
    let widths = if radius <= SHALLOW && links >= n { Widths::RootOfSize } else { Widths::Size };
    let mut trials: Vec<Trial> =
        roots.into_iter().map(|root| Trial { root, widths, by_lot: false }).collect();
    if links < n {
        // In a tree there is only one way, so any root will do.
        control.advance(progress);
        return Ok(trials.split_off(trials.len() - 1));
    }
    let budget = (SCANS_PER_LINK * links).max((SCANS_PER_NODE * n).min(SMALL_SCANS));
    let rank = |trials: Vec<Trial>, budget: usize| -> Result<Vec<Trial>> {
        let (mut judged, mut pairs) = (Vec::new(), None);
        for &trial in &trials {
            let (_, positions) = trial.build(graph, stream, control)?;
            // The first trial sets how many pairs all are judged on.
            let (most, budget) = pairs.map_or((u64::MAX, budget), |pairs| (pairs, 2 * budget));
            let (mean, tried) = hops(graph, &positions, stream.child(0), most, budget, control)?;
            pairs.get_or_insert(tried);
            judged.push((mean.to_bits(), trial));
            control.advance(progress / 2 / trials.len() as u64);
        }
        judged.sort_unstable();
        Ok(judged.into_iter().map(|(_, trial)| trial).collect())
    };
    let variants = |Trial { root, .. }| {
        let kinds = [Widths::Size, Widths::RootOfSize, Widths::Equal].into_iter();
        kinds.flat_map(move |widths| [false, true].map(|by_lot| Trial { root, widths, by_lot }))
    };
    rank(rank(trials, budget)?.into_iter().take(finalists).flat_map(variants).collect(), 2 * budget)
}

/// The largest hubs, and the middles of some long shortest paths; and about the graph's radius.
fn roots(graph: &Graph, hubs: usize, control: &Control) -> Result<(Vec<u32>, u32)> {
    let mut roots: Vec<u32> = graph.nodes().collect();
    let by_degree = |&node: &u32| (std::cmp::Reverse(graph.degree(node)), node);
    if roots.len() > hubs {
        roots.select_nth_unstable_by_key(hubs, by_degree);
        roots.truncate(hubs);
    }
    roots.sort_unstable_by_key(by_degree);
    // Each sweep starts from the node that is farthest from the best centre so far.
    let (mut farthest, mut centre) = (vec![0; graph.n_nodes()], roots[0]);
    for _ in 0..4 {
        let rim = *by_depth(graph, centre, control)?.0.last().expect("the root is there");
        let (_, depth) = by_depth(graph, rim, control)?;
        farthest
            .iter_mut()
            .zip(depth)
            .for_each(|(farthest, depth)| *farthest = depth.max(*farthest));
        centre = graph
            .nodes()
            .min_by_key(|node| (farthest[*node as usize], by_degree(node)))
            .expect("there are nodes");
        roots.extend((!roots.contains(&centre)).then_some(centre));
    }
    Ok((roots, farthest[centre as usize]))
}

/// The mean hops between up to `pairs` random pairs, and how many were tried within the budget.
fn hops(
    graph: &Graph,
    positions: &Positions,
    draws: Stream,
    pairs: u64,
    budget: usize,
    control: &Control,
) -> Result<(f64, u64)> {
    let points: Vec<Point> =
        positions.r.iter().zip(&positions.theta).map(|(&r, &theta)| Point::new(r, theta)).collect();
    let (mut hops, mut tried, mut scans) = (0u64, 0, 0);
    while tried < pairs && scans < budget {
        let (mut holder, target) = draws.pair(tried, graph.n_nodes() as u32);
        let goal = &points[target as usize];
        // The budget also ends a loop, which a layout without digits could have.
        while holder != target && scans < 2 * budget {
            control.check()?;
            let neighbours = graph.neighbours(holder);
            scans += neighbours.len();
            holder = *neighbours
                .iter()
                .min_by_key(|&&v| key(&points[v as usize], goal).to_bits())
                .expect("it has a link");
            hops += 1;
        }
        tried += 1;
    }
    Ok((hops as f64 / tried as f64, tried))
}
