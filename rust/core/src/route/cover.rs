//! Sources and targets, one of which every message has that reaches some node.
//!
//! A minor node is reached from the few nodes behind it, and on the way to the few beyond it. They
//! are found by following the table's next hops backwards.

use std::ops::Range;

use super::Table;
use crate::graph::Graph;

/// Going back from a node takes in its neighbours, so up to this many targets for each are cheaper.
const TARGETS_PER_LINK: u32 = 8;
/// Bounds the search, which reads all runs of a hub each time that it meets one.
const LINKS_PER_ITEM: usize = 32;

#[derive(Default)]
pub struct Cover {
    pub sources: Vec<u32>,
    pub targets: Vec<Range<u32>>,
}

impl Cover {
    /// `None` if it would take more than `most` sources and targets.
    pub fn new(graph: &Graph, table: &Table, node: u32, most: usize) -> Option<Self> {
        let (mut cover, mut size, mut links_seen) = (Self::default(), 0, 0);
        cover.targets.push(node..node + 1);
        // A holder, its next hop, and the targets for which it passes that way to the node.
        let mut holders = vec![(node, node, vec![graph.nodes()])];
        while let Some((holder, next, mut targets)) = holders.pop() {
            let count: u32 = targets.iter().map(|range| range.end - range.start).sum();
            let ends_here = count <= TARGETS_PER_LINK.saturating_mul(graph.degree(holder));
            size += if ends_here { count as usize } else { 1 };
            if size + holders.len() > most {
                return None;
            }
            if ends_here {
                cover.targets.append(&mut targets);
                continue;
            }
            cover.sources.push(holder);
            targets.sort_unstable_by_key(|range| range.start);
            // A message that came from its next hop would be in a loop, and go no further.
            for &before in graph.neighbours(holder).iter().filter(|&&other| other != next) {
                links_seen += graph.degree(before) as usize;
                if links_seen > LINKS_PER_ITEM * most {
                    return None;
                }
                let mut shared = Vec::new();
                table.for_each_range_to(before, holder, |own| {
                    let from = targets.partition_point(|range| range.end <= own.start);
                    let met = targets[from..].iter().take_while(|range| range.start < own.end);
                    shared.extend(
                        met.map(|range| range.start.max(own.start)..range.end.min(own.end)),
                    );
                });
                holders.extend((!shared.is_empty()).then_some((before, holder, shared)));
            }
        }
        cover.sources.shrink_to_fit();
        cover.targets.shrink_to_fit();
        Some(cover)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.sources[..]) + size_of_val(&self.targets[..])
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::control::Control;
    use crate::route::route;
    use crate::testing::networks;

    proptest! {
        #[test]
        fn every_route_through_a_node_is_covered(network in networks(120), pick: prop::sample::Index) {
            let (graph, node) = (&network.graph, pick.index(network.n_nodes()));
            let table = Table::of(&network, &Control::default()).unwrap();
            let Some(cover) = Cover::new(graph, table, node as u32, 10_000) else { return Ok(()) };
            let index = |rank: u32| network.index_of[rank as usize];
            for source in graph.nodes().filter(|source| !cover.sources.contains(source)) {
                let is_open = |target: &u32| !cover.targets.iter().any(|own| own.contains(target));
                for target in graph.nodes().filter(is_open).filter(|&target| target != source) {
                    let path = route(&network, index(source), index(target), None).unwrap().path;
                    prop_assert!(!path.contains(&index(node as u32)));
                }
            }
        }
    }
}
