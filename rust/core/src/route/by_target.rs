//! Every pair of any routing, one target at a time.

use rayon::prelude::*;

use super::deliveries::{Conduct, Deliveries};
use super::protocol::routing_of;
use super::routing::{NO_HOP, Routing};
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::network::Network;

/// The next hops toward one target.
#[derive(Default)]
struct Forest {
    /// By node. The target has none.
    next: Vec<u32>,
    /// Working memory.
    holders: Vec<u32>,
    targets: Vec<u32>,
    found: Vec<u32>,
}

impl Forest {
    fn grow(&mut self, graph: &Graph, routing: &dyn Routing, target: u32) -> Result<&[u32]> {
        let Self { next, holders, targets, found } = self;
        holders.clear();
        holders.extend(graph.nodes().filter(|&node| node != target && graph.degree(node) > 0));
        crate::memory::refill(targets, target, holders.len());
        found.resize(holders.len(), 0);
        routing.next_hops(holders, targets, found)?;
        crate::memory::refill(next, NO_HOP, graph.n_nodes());
        holders.iter().zip(found).for_each(|(&holder, found)| next[holder as usize] = *found);
        Ok(next)
    }
}

/// The indices of all next hops, with a row for each target and −1 for none.
pub fn next_hops_by_target(network: &Network, control: &Control) -> Result<Vec<i32>> {
    let n = network.n_nodes();
    let (routing, mut table) =
        (routing_of(network, None, (n * n) as f64, control)?, vec![0; n * n]);
    let fill = |forest: &mut Forest, (row, &target): (&mut [i32], &u32)| {
        control.check()?;
        let next = forest.grow(&network.graph, &*routing, target)?;
        for (entry, &holder) in row.iter_mut().zip(&network.rank_of) {
            *entry = network.index_of.get(next[holder as usize] as usize).map_or(-1, |&i| i as i32);
        }
        Ok(())
    };
    table.par_chunks_mut(n).zip(&network.rank_of).try_for_each_init(Forest::default, fill)?;
    Ok(table)
}

/// What becomes of the messages that a node holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Prospect {
    Unknown,
    Arrives { hops: u32 },
    Dropped,
    DeadEnd,
    Loops,
}

/// A message fares as that of its next holder does, so each node is looked at once for a target.
pub(super) fn count_by_target(
    network: &Network,
    conduct: &[Conduct],
    control: &Control,
) -> Result<Deliveries> {
    let (graph, n) = (&network.graph, network.n_nodes());
    // Each next hop is asked for once, which pays for no table of positions.
    let routing = routing_of(network, None, 2.0 * n as f64, control)?;
    let count = |(forest, prospects, open): &mut (Forest, Vec<Prospect>, Vec<usize>),
                 target: u32| {
        control.check()?;
        let next = forest.grow(graph, &*routing, target)?;
        prospects.clear();
        prospects.extend(conduct.iter().zip(next).map(|(&conduct, &next)| match (conduct, next) {
            (Conduct::Drops, _) => Prospect::Dropped,
            (_, NO_HOP) => Prospect::DeadEnd,
            _ => Prospect::Unknown,
        }));
        prospects[target as usize] = Prospect::Arrives { hops: 0 };
        let mut total = Deliveries::default();
        for source in (0..n).filter(|&source| source != target as usize) {
            let mut holder = source;
            while prospects[holder] == Prospect::Unknown {
                // So it stays if the message comes back here.
                prospects[holder] = Prospect::Loops;
                open.push(holder);
                holder = next[holder] as usize;
            }
            while let Some(holder) = open.pop() {
                prospects[holder] = match prospects[next[holder] as usize] {
                    Prospect::Arrives { hops } => Prospect::Arrives { hops: hops + 1 },
                    other => other,
                };
            }
            if let Prospect::Arrives { hops } = prospects[source] {
                total.delivered += 1;
                total.hops += u128::from(hops);
            }
            total.dropped += u64::from(prospects[source] == Prospect::Dropped);
            total.dead_ends += u64::from(prospects[source] == Prospect::DeadEnd);
        }
        Ok(total)
    };
    let counts = graph.nodes().into_par_iter().map_init(Default::default, count);
    counts.try_reduce(Deliveries::default, |a, b| Ok(a + b))
}
