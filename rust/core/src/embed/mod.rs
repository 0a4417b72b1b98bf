//! Maps a graph into the hyperbolic plane.
//!
//! 1. `estimate` and `weights` fit the model's parameters to the degrees and triangles.
//! 2. `hubs` arranges the largest nodes by their `kinship`: their common neighbours.
//! 3. `replay` adds the others in `order`; `place` finds each one's most likely angle in the `field`.
//! 4. For the routing objective, `refine` moves the nodes that a `probe` finds hard to reach.
//! 5. `score` gives the log-likelihood of the result.
//!
//! The objective `tree` takes the place of steps 2 to 4.

mod angle;
mod compass;
mod draws;
mod estimate;
mod field;
mod hubs;
mod kinship;
mod law;
mod order;
mod place;
mod probe;
mod refine;
mod replay;
mod score;
mod spectral;
mod tree;
mod weights;

pub use score::{Score, score};

use crate::Result;
use crate::control::Control;
use crate::error::ensure;
use crate::graph::Graph;
use crate::network::Network;
use crate::random::{Purpose, Stream};

/// What `embed` has reported to its `Control` by the end, up to rounding.
pub const PROGRESS_UNITS: u64 = 1 << 40;

/// The search keeps to these temperatures whatever the graph's own. A colder likelihood is too
/// rugged to climb, and a hotter one holds neighbours too loosely.
const SEARCH_TEMPERATURES: (f64, f64) = (0.5, 0.7);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Objective {
    Likelihood,
    Routing,
    Tree,
}

#[derive(Debug)]
pub struct Embedding {
    /// The largest component, in the order of the given nodes.
    pub network: Network,
    /// Whether each given node is in it.
    pub kept: Vec<bool>,
    pub gamma: f64,
    pub temperature: f64,
    pub clustering: f64,
    pub score: Score,
}

pub fn embed(
    n: usize,
    edges: Vec<[u32; 2]>,
    objective: Objective,
    seed: u64,
    control: &Control,
) -> Result<Embedding> {
    let stream = Stream::new(seed, 0, Purpose::Embedding);
    let (given, kept) = largest_component(n, edges, control)?;
    if objective == Objective::Tree {
        let classes = weights::Classes::of(&given);
        let clustering = estimate::clustering(&given, stream.child(1));
        let temperature = estimate::temperature(&classes, clustering, stream.child(2), control)?;
        let network = tree::map(&given, stream.child(6), PROGRESS_UNITS, control)?;
        let (gamma, score) = (estimate::gamma(&classes), score::rough_score(&network, control)?);
        return Ok(Embedding { network, kept, gamma, temperature, clustering, score });
    }
    let n_hubs = hubs::count(given.n_nodes());
    let order = order::growth_order(&given, n_hubs, stream.child(0), control)?;
    let (graph, arrival) = order::renumbered(given, &order, control)?;

    let classes = weights::Classes::of(&graph);
    let clustering = estimate::clustering(&graph, stream.child(1));
    let temperature = estimate::temperature(&classes, clustering, stream.child(2), control)?;
    let beta = 1.0 / temperature.clamp(SEARCH_TEMPERATURES.0, SEARCH_TEMPERATURES.1);
    let weights = classes.node_weights(&graph, beta);
    let r = weights::radii(&graph);

    let hubs = hubs::place_hubs(&graph, &weights, beta, n_hubs, stream.child(3), control)?;
    let law = law::Law::new(beta, weights::discounted(&graph, weights));
    let share = PROGRESS_UNITS / if objective == Objective::Routing { 2 } else { 1 };
    let mut angles = replay::replay(&graph, &law, hubs, stream.child(4), share, control)?;
    if objective == Objective::Routing {
        angles = refine::refine(&graph, &law, &r, angles, stream.child(5), share, control)?;
    }

    let network = Network::new(
        order::edges_as(&graph, &order, control)?,
        arrival.iter().map(|&node| r[node as usize]).collect(),
        arrival.iter().map(|&node| angle::radians(angles[node as usize])).collect(),
        control,
    )?;
    let score = score(&network, control)?;
    Ok(Embedding {
        network,
        kept,
        gamma: estimate::gamma(&classes),
        temperature,
        clustering,
        score,
    })
}

fn largest_component(
    n: usize,
    edges: Vec<[u32; 2]>,
    control: &Control,
) -> Result<(Graph, Vec<bool>)> {
    let graph = Graph::from_edges(n, &edges, control)?;
    drop(edges);
    ensure!(
        graph.n_edges() > 0,
        "graph" => "has no link between two different nodes, so there is nothing to map"
    );
    let components = graph.components(control)?;
    let largest = components.largest(graph.nodes());
    let kept: Vec<bool> = components.of_node.iter().map(|&own| Some(own) == largest).collect();
    Ok((graph.retain(&kept, control)?, kept))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::networks;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(24))]

        #[test]
        fn any_graph_gets_a_map_and_a_full_progress_count(given in networks(40), which in 0..3usize) {
            let control = Control::default();
            let objective = [Objective::Likelihood, Objective::Routing, Objective::Tree][which];
            let edges = given.edges(&control).unwrap();
            let map = embed(given.n_nodes(), edges, objective, 1, &control).unwrap();
            prop_assert_eq!(&map.kept, &given.in_largest_component(&control).unwrap());
            let degrees = given.degrees().into_iter().zip(&map.kept).filter(|pair| *pair.1);
            prop_assert_eq!(map.network.degrees(), degrees.map(|pair| pair.0).collect::<Vec<_>>());
            prop_assert!(map.score.log_likelihood <= 0.0);
            prop_assert!((0.9999..=1.0).contains(&(control.take_progress() as f64 / PROGRESS_UNITS as f64)));
        }
    }
}
