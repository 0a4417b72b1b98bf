//! A map on which every message arrives.
//!
//! If each link of a spanning tree has a bisector that parts the child's subtree from all other
//! nodes, every node has a neighbour nearer any target. Further links only add short cuts. So any
//! tree will do for `layout`, and the one with the shortest routes among some `trials` is taken.

mod guarantee;
mod layout;
mod spanning;
mod trials;

use self::layout::{Positions, Widths};
use self::trials::Trial;
use crate::Result;
use crate::control::Control;
use crate::error::mistake;
use crate::geometry::MAX_RADIUS;
use crate::graph::Graph;
use crate::network::Network;
use crate::random::Stream;

/// Reports `progress` units in all.
pub fn map(graph: &Graph, stream: Stream, progress: u64, control: &Control) -> Result<Network> {
    first_that_delivers(graph, trials::ranked(graph, stream, progress, control)?, stream, control)
}

fn first_that_delivers(
    graph: &Graph,
    trials: Vec<Trial>,
    stream: Stream,
    control: &Control,
) -> Result<Network> {
    let mut evenest = Widths::Equal;
    for trial in trials {
        if trial.widths > evenest {
            continue;
        }
        let (tree, Positions { r, theta }) = trial.build(graph, stream, control)?;
        if r.iter().all(|r| (0.0..=MAX_RADIUS).contains(r))
            && theta.iter().all(|angle| angle.is_finite())
        {
            let lower =
                |v| graph.neighbours(v).iter().take_while(move |&&u| u < v).map(move |&u| [u, v]);
            let network = Network::new(graph.nodes().flat_map(lower).collect(), r, theta, control)?;
            if guarantee::holds(&network, &tree, control)? {
                return Ok(network);
            }
        }
        evenest = Widths::Size;
    }
    Err(mistake!(
        "graph" => "is too large or too deep for a tree map: the digits of its coordinates run \
        out, so that not every message would arrive; use the objective 'routing'"
    ))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::layout::lay_out;
    use super::spanning::Tree;
    use super::*;
    use crate::random::Purpose;
    use crate::route::{Pairs, navigability};

    /// Whether the guarantee holds for this layout of a graph, and whether every pair arrives.
    fn proved_and_true(edges: Vec<[u32; 2]>, disturb: impl Fn(&mut Positions)) -> (bool, bool) {
        let (control, n) =
            (Control::default(), *edges.as_flattened().iter().max().unwrap() as usize + 1);
        let graph = Graph::from_edges(n, &edges, &control).unwrap();
        let tree = Tree::new(&graph, 0, u64::from, &control).unwrap();
        let mut positions = lay_out(&graph, &tree, Widths::Size, u64::from, &control).unwrap();
        disturb(&mut positions);
        let network = Network::new(edges, positions.r, positions.theta, &control).unwrap();
        let delivered = navigability(&network, Pairs::All, None, &control).unwrap().delivered;
        (
            guarantee::holds(&network, &tree, &control).unwrap(),
            delivered == Pairs::All.count(&network),
        )
    }

    /// Trees from bushy to deep, as each node's way back to its parent is bounded, with further links.
    fn connected() -> impl Strategy<Value = Vec<[u32; 2]>> {
        let steps = prop::collection::vec(any::<u32>(), 1..300);
        let further = prop::collection::vec(any::<[u32; 2]>(), 0..9);
        (steps, prop_oneof![1..6u32, Just(300)], further).prop_map(|(steps, reach, further)| {
            let n = steps.len() as u32 + 1;
            let tree =
                (1..).zip(steps).map(|(node, step)| [node, node - 1 - step % reach.min(node)]);
            tree.chain(further.into_iter().map(|ends| ends.map(|end| end % n))).collect()
        })
    }

    proptest! {
        #[test]
        fn widths_by_size_deliver_every_pair(edges in connected()) {
            prop_assert_eq!(proved_and_true(edges, |_| ()), (true, true));
        }

        #[test]
        fn the_guarantee_never_holds_for_a_map_that_loses_a_message(
            edges in connected(), node: prop::sample::Index, outward in 0.0..3.0, turn in -12..0,
        ) {
            let (proved, delivers) = proved_and_true(edges, |Positions { r, theta }| {
                let node = node.index(r.len());
                (r[node], theta[node]) = (r[node] + outward, theta[node] + 2f64.powi(turn));
            });
            prop_assert!(delivers || !proved);
        }
    }

    #[test]
    fn digits_that_run_out_are_said_so_unless_another_trial_has_enough() {
        let (control, stream) = (Control::default(), Stream::new(1, 0, Purpose::Embedding));
        // At 16 levels the positions are still finite, and only the guarantee can tell.
        for levels in [16, 60] {
            let edges: Vec<_> =
                (0..levels).flat_map(|k| [1, 2, 3].map(|step| [3 * k, 3 * k + step])).collect();
            let comb = Graph::from_edges(edges.len() + 1, &edges, &control).unwrap();
            let map = |kinds: &[Widths]| {
                let trials = kinds.iter().map(|&widths| Trial { root: 0, widths, by_lot: false });
                first_that_delivers(&comb, trials.collect(), stream, &control)
            };
            assert!(map(&[Widths::Equal]).unwrap_err().to_string().contains("digits"));
            assert!(map(&[Widths::Equal, Widths::Size]).is_ok());
        }
    }
}
