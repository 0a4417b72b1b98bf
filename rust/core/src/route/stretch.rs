//! How much longer routes are than shortest paths.

use rayon::prelude::*;

use super::tracer::one_by_one;
use super::{Batch, Pairs, Tracer, routing_of};
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::network::Network;
use crate::simd::Kernels;

/// Ratios are summed as integers in units of 2⁻⁴⁰, so that the order of adding cannot matter.
const UNIT: f64 = (1u64 << 40) as f64;

/// A route's hops over shortest hops, among the delivered pairs. NaN if there are none.
#[derive(Debug, Clone, Copy)]
pub struct Stretch {
    pub mean: f64,
    pub max: f64,
    /// The mean of the inverse among all pairs, where a failure counts 0.
    pub score: f64,
}

/// Breadth-first search from both ends, always on the side with fewer links to follow.
struct Search<'a> {
    /// The links that each side follows.
    graphs: [&'a Graph; 2],
    /// 0 for a node not reached, else 1 plus the side that reached it.
    marks: Vec<u8>,
    reached: [Vec<u32>; 2],
}

impl Search<'_> {
    /// The hops of a shortest path between the ends, which some path of `known` hops joins.
    fn shortest(&mut self, ends: [u32; 2], known: u32) -> u32 {
        for (side, end) in ends.into_iter().enumerate() {
            self.reached[side].drain(..).for_each(|node| self.marks[node as usize] = 0);
            self.reached[side].push(end);
        }
        (self.marks[ends[0] as usize], self.marks[ends[1] as usize]) = (1, 2);
        let mut links = [0, 1].map(|side| u64::from(self.graphs[side].degree(ends[side])));
        let mut frontier = [0, 0];
        for hops in 1..known {
            let side = usize::from(links[1] < links[0]);
            let (own, other) = (1 + side as u8, 2 - side as u8);
            let nodes = frontier[side]..self.reached[side].len();
            (frontier[side], links[side]) = (nodes.end, 0);
            for at in nodes {
                for &neighbour in self.graphs[side].neighbours(self.reached[side][at]) {
                    let mark = &mut self.marks[neighbour as usize];
                    if *mark == other {
                        return hops;
                    }
                    if *mark == 0 && hops + 1 < known {
                        *mark = own;
                        self.reached[side].push(neighbour);
                        links[side] += u64::from(self.graphs[side].degree(neighbour));
                    }
                }
            }
        }
        known
    }
}

pub fn stretch(network: &Network, pairs: Pairs, control: &Control) -> Result<Stretch> {
    let routing = routing_of(network, None, pairs.count(network) as f64, control)?;
    let (graph, draw) = (&network.graph, pairs.numbering(network));
    let scratch = || {
        let marks = vec![0; graph.n_nodes()];
        (
            Tracer::new(Kernels::allowed(control)),
            Search {
                graphs: [network.out(), network.inward()],
                marks,
                reached: Default::default(),
            },
        )
    };
    let measure_share = |(tracer, search): &mut (Tracer, Search), numbers| {
        let (mut count, mut sum, mut max, mut score) = (0u64, 0u128, f64::NAN, 0u128);
        let measure = |batch: &Batch| {
            let delivered = batch.messages().filter(|message| message.delivered);
            for message in delivered.take_while(|_| control.check().is_ok()) {
                let shortest = search.shortest([message.source, message.target], message.sends);
                let ratio = f64::from(message.sends) / f64::from(shortest);
                (count, sum, max) =
                    (count + 1, sum + (ratio * UNIT).round() as u128, max.max(ratio));
                score += (UNIT / ratio).round() as u128;
            }
            control.check()
        };
        tracer.for_each_batch(
            (&*routing, control),
            numbers,
            one_by_one(draw),
            Some(|source| graph.degree(source) > 0),
            measure,
        )?;
        Ok((count, sum, max, score))
    };
    let shares = pairs.shares(network).map_init(scratch, measure_share);
    let (count, sum, max, score) = shares.try_reduce(
        || (0, 0, f64::NAN, 0),
        |a, b| Ok((a.0 + b.0, a.1 + b.1, a.2.max(b.2), a.3 + b.3)),
    )?;
    let score = score as f64 / UNIT / pairs.count(network) as f64;
    Ok(Stretch { mean: sum as f64 / UNIT / count as f64, max, score })
}
