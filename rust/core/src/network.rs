//! A graph, and the protocol by which its nodes route.
//!
//! A node has two numbers. Its *index* is the caller's. Its *rank* is its place in the order by
//! (angle, radius, index), which puts linked nodes near each other in memory and makes next hops
//! constant over runs of targets. Entry points take and give indices; all else works in ranks.
//! Outside the hyperbolic plane a node's rank is its index.

use std::f64::consts::TAU;
use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::control::Control;
use crate::error::ensure;
use crate::geometry::{self, MAX_RADIUS, Point};
use crate::graph::{Components, Directed, Graph, compact, positions_among_kept};
use crate::route::{Protocol, Tables};
use crate::{MAX_NODES, Result, memory};

#[derive(Debug)]
pub struct Network {
    /// By rank. It links the nodes that a link joins in either direction.
    pub(crate) graph: Graph,
    /// If some link leads only one way.
    pub(crate) directed: Option<Directed>,
    pub(crate) index_of: Vec<u32>,
    /// By index.
    pub(crate) rank_of: Vec<u32>,
    pub(crate) protocol: Protocol,
    /// Empty outside the hyperbolic plane. The points are by rank, and the others by index.
    pub(crate) points: Vec<Point>,
    r: Vec<f64>,
    theta: Vec<f64>,
    components: OnceLock<Components>,
    pub(crate) tables: Tables,
}

/// Positions with their ranking, before there are links.
pub(crate) struct Layout {
    pub r: Vec<f64>,
    pub theta: Vec<f64>,
    pub index_of: Vec<u32>,
}

impl Layout {
    pub fn new(r: Vec<f64>, theta: Vec<f64>) -> Self {
        let mut order = by_angle(&theta);
        for same_angle in order.chunk_by_mut(|a, b| a.0 == b.0).filter(|nodes| nodes.len() > 1) {
            same_angle.sort_unstable_by_key(|&(_, i)| (r[i as usize].abs().to_bits(), i));
        }
        Self { r, theta, index_of: order.iter().map(|&(_, index)| index).collect() }
    }

    pub fn rank_of(&self) -> Vec<u32> {
        let mut rank_of = memory::filled(0, self.index_of.len());
        for (rank, &index) in (0..).zip(&self.index_of) {
            rank_of[index as usize] = rank;
        }
        rank_of
    }

    /// The layout of the nodes whose ranks are kept, in the same two orders.
    pub fn retain(mut self, keep_rank: &[bool]) -> Self {
        let mut keep = vec![false; keep_rank.len()];
        self.index_of.iter().zip(keep_rank).for_each(|(&index, &kept)| keep[index as usize] = kept);
        let renumbered = positions_among_kept(&keep);
        compact(&mut self.r, &keep);
        compact(&mut self.theta, &keep);
        compact(&mut self.index_of, keep_rank);
        self.index_of.iter_mut().for_each(|index| *index = renumbered[*index as usize]);
        self
    }
}

/// Each wrapped angle's bits, which order as it does, with its index, sorted.
fn by_angle(theta: &[f64]) -> Vec<(u64, u32)> {
    const ARCS: usize = 256;
    let keyed = |(i, &angle): (u32, &f64)| (geometry::wrap(angle).to_bits(), i);
    let mut order = memory::filled((0, 0), theta.len());
    // Two steps by equal arcs, the second within the cache, leave even angles nearly sorted.
    let arcs = deal((0..).zip(theta).map(keyed), &mut order, 0.0..TAU, ARCS);
    arcs.into_par_iter().enumerate().for_each(|(k, arc)| {
        let [from, to] = [k, k + 1].map(|k| k as f64 * (TAU / ARCS as f64));
        let (nodes, parts) = (arc.to_vec(), arc.len() / 2 + 1);
        for part in deal(nodes.into_iter(), arc, from..to, parts) {
            part.sort_unstable_by_key(|&(angle, _)| angle);
        }
    });
    order
}

/// Fills `order` with the nodes by equal parts of an arc, and returns those parts.
fn deal(
    nodes: impl Iterator<Item = (u64, u32)> + Clone,
    order: &mut [(u64, u32)],
    arc: Range<f64>,
    parts: usize,
) -> Vec<&mut [(u64, u32)]> {
    let scale = parts as f64 / (arc.end - arc.start);
    let part =
        |angle: u64| (((f64::from_bits(angle) - arc.start) * scale) as u32 as usize).min(parts - 1);
    let mut ends = vec![0; parts + 1];
    nodes.clone().for_each(|(angle, _)| ends[part(angle) + 1] += 1);
    (0..parts).for_each(|k| ends[k + 1] += ends[k]);
    for node in nodes {
        let end = &mut ends[part(node.0)];
        order[*end] = node;
        *end += 1;
    }
    let (mut rest, mut start) = (order, 0);
    let cut = |&end: &usize| rest.split_off_mut(..end - std::mem::replace(&mut start, end));
    ends[..parts].iter().filter_map(cut).collect()
}

impl Network {
    pub fn new(
        mut edges: Vec<[u32; 2]>,
        r: Vec<f64>,
        theta: Vec<f64>,
        control: &Control,
    ) -> Result<Self> {
        let n = r.len();
        ensure!(theta.len() == n, "r" => "has {n} values but theta has {}", theta.len());
        ensure!(n <= MAX_NODES, "r" => "has {n} values, but a network has at most {MAX_NODES} nodes");
        for (i, (radius, angle)) in r.iter().zip(&theta).enumerate() {
            let in_range = (0.0..=MAX_RADIUS).contains(radius);
            ensure!(in_range, "r" => "must be from 0 to {MAX_RADIUS}, but r[{i}] is {radius:?}");
            ensure!(angle.is_finite(), "theta" => "must be finite, but theta[{i}] is {angle}");
        }
        let layout = Layout::new(r, theta);
        let rank_of = layout.rank_of();
        for node in edges.as_flattened_mut() {
            control.check()?;
            ensure!((*node as usize) < n, "edges" => "holds node {node}, but there are {n} nodes");
            *node = rank_of[*node as usize];
        }
        let graph = Graph::from_edges(n, &edges, control)?;
        ensure!(
            graph.n_edges() > 0,
            "edges" => "holds no link between two different nodes: a network with no links cannot route"
        );
        Ok(Self::from_ranked(graph, layout))
    }

    pub(crate) fn from_ranked(graph: Graph, layout: Layout) -> Self {
        let rank_of = layout.rank_of();
        let Layout { r, theta, index_of } = layout;
        let (eights, rest) = index_of.as_chunks::<8>();
        let several = |(group, indices): (usize, &[u32; 8])| {
            for &later in eights.get(group + 2).into_iter().flatten() {
                memory::prefetch(&r, later as usize);
                memory::prefetch(&theta, later as usize);
            }
            Point::several(indices.map(|i| (r[i as usize], theta[i as usize])))
        };
        let mut points = memory::with_capacity(eights.len() + 1);
        points.par_extend(eights.par_iter().enumerate().map(several));
        let mut points: Vec<Point> = points.into_flattened();
        points.extend(rest.iter().map(|&i| Point::new(r[i as usize], theta[i as usize])));
        Self {
            points,
            r,
            theta,
            ..Self::unplaced(graph, (index_of, rank_of), Protocol::Hyperbolic)
        }
    }

    /// A network outside the hyperbolic plane.
    pub(crate) fn routed(links: Directed, protocol: Protocol, control: &Control) -> Result<Self> {
        let arcs: Vec<_> = links.out.arcs().collect();
        let graph = Graph::from_edges(links.out.n_nodes(), &arcs, control)?;
        ensure!(graph.n_edges() > 0, "graph" => "has no link between two different nodes");
        let (numbers, directed) =
            (Vec::from_iter(graph.nodes()), (links.out != graph).then_some(links));
        Ok(Self { directed, ..Self::unplaced(graph, (numbers.clone(), numbers), protocol) })
    }

    fn unplaced(
        graph: Graph,
        (index_of, rank_of): (Vec<u32>, Vec<u32>),
        protocol: Protocol,
    ) -> Self {
        let (directed, points, r, theta, components, tables) = Default::default();
        Self { graph, directed, index_of, rank_of, protocol, points, r, theta, components, tables }
    }

    pub fn n_nodes(&self) -> usize {
        self.index_of.len()
    }

    /// The links by the rank that they lead out of.
    pub(crate) fn out(&self) -> &Graph {
        self.directed.as_ref().map_or(&self.graph, |links| &links.out)
    }

    /// The links by the rank that they lead into.
    pub(crate) fn inward(&self) -> &Graph {
        self.directed.as_ref().map_or(&self.graph, |links| &links.inward)
    }

    /// Each link in each direction that it leads. They rise, outside the hyperbolic plane.
    pub fn arcs(&self) -> Vec<[u32; 2]> {
        self.out().arcs().map(|ends| ends.map(|rank| self.index_of[rank as usize])).collect()
    }

    /// The length of each of the `arcs`, if routing is by cost.
    pub fn lengths(&self) -> &[f64] {
        if let Protocol::Cost(costs) = &self.protocol { &costs.lengths } else { &[] }
    }

    /// Whether messages can be routed round some nodes.
    pub(crate) fn has_detours(&self) -> bool {
        !matches!(self.protocol, Protocol::Given)
    }

    pub fn n_edges(&self) -> usize {
        self.graph.n_edges()
    }

    pub fn r(&self) -> &[f64] {
        &self.r
    }

    pub fn theta(&self) -> &[f64] {
        &self.theta
    }

    pub fn degrees(&self) -> Vec<u32> {
        self.rank_of.iter().map(|&rank| self.graph.degree(rank)).collect()
    }

    /// Each link once, as `[i, j]` with `i < j`, in ascending order.
    pub fn edges(&self, control: &Control) -> Result<Vec<[u32; 2]>> {
        let mut edges = Vec::with_capacity(self.n_edges());
        for (i, &rank) in (0..).zip(&self.rank_of) {
            control.check()?;
            let start = edges.len();
            let others = self.graph.neighbours(rank).iter().map(|&v| self.index_of[v as usize]);
            edges.extend(others.filter(|&j| i < j).map(|j| [i, j]));
            edges[start..].sort_unstable();
        }
        Ok(edges)
    }

    /// Whether each node is in the largest component. Among equals the lowest index decides.
    pub fn in_largest_component(&self, control: &Control) -> Result<Vec<bool>> {
        let components = self.components(control)?;
        let largest = components.largest(self.rank_of.iter().copied());
        Ok(self.by_index(|rank| Some(components.of_node[rank]) == largest))
    }

    /// The ranks below this have their angles in that share of the circle, from 0 on.
    pub(crate) fn sector_end(&self, share: f64) -> Result<u32> {
        ensure!(!self.theta.is_empty(), "placement" => "'sector' needs angles, which this network lacks");
        let is_inside = |&index: &u32| geometry::wrap(self.theta[index as usize]) < TAU * share;
        Ok(self.index_of.partition_point(is_inside) as u32)
    }

    pub(crate) fn components(&self, control: &Control) -> Result<&Components> {
        cached(&self.components, || self.graph.components(control))
    }

    /// The rank of the index that the caller passed as `argument`.
    pub(crate) fn rank(&self, argument: &str, index: u32) -> Result<u32> {
        let n = self.n_nodes();
        ensure!((index as usize) < n, argument => "is {index}, but there are {n} nodes");
        Ok(self.rank_of[index as usize])
    }

    #[inline(always)]
    pub(crate) fn by_index<T>(&self, of_rank: impl Fn(usize) -> T) -> Vec<T> {
        self.rank_of.iter().map(|&rank| of_rank(rank as usize)).collect()
    }

    /// The values by index that the caller passed as `argument`.
    pub(crate) fn by_rank<T: Copy>(&self, argument: &str, values: &[T]) -> Result<Vec<T>> {
        let (n, given) = (self.n_nodes(), values.len());
        ensure!(given == n, argument => "has {given} values, but there are {n} nodes");
        Ok(self.index_of.iter().map(|&index| values[index as usize]).collect())
    }

    pub(crate) fn check_cooperators(&self, cooperators: &[bool]) -> Result<()> {
        let (n, given) = (self.n_nodes(), cooperators.len());
        ensure!(given == n, "cooperators" => "has {given} values, but there are {n} nodes");
        Ok(())
    }
}

/// Fills a cache without holding a lock meanwhile, so that an interrupt or a fork leaves it usable.
pub(crate) fn cached<T>(cache: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cache.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cache.get_or_init(|| value)),
    }
}
