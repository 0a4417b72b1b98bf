//! Weights and radii from degrees. Each node gets the weight at which its expected degree is its degree.
//!
//! In an infinite network weight is proportional to degree. In a finite one a hub's reach wraps
//! round the circle, so it needs more.

use std::f64::consts::PI;

use super::law::Integral;
use crate::graph::Graph;

/// Light nodes are so many that a node is more often one of them with a lucky link than a heavier
/// one with a link missing. So its most probable hidden degree lies this much below its degree.
const LUCKY_LINKS: f64 = 0.8;

fn hidden_degree(graph: &Graph, node: u32) -> f64 {
    f64::from(graph.degree(node)) - LUCKY_LINKS
}

/// `r = R − 2 ln(κ/κ₀)` for the hidden degree κ, with `R = 2 ln(N k̄/κ₀²)`. It is always positive.
pub fn radii(graph: &Graph) -> Vec<f64> {
    let lowest = graph.nodes().map(|node| hidden_degree(graph, node)).fold(f64::INFINITY, f64::min);
    let ends = 2.0 * graph.n_edges() as f64;
    graph
        .nodes()
        .map(|node| 2.0 * libm::log(ends / (lowest * hidden_degree(graph, node))))
        .collect()
}

/// Takes the lucky links off each weight, and scales all so that their mean stays about the same.
pub fn discounted(graph: &Graph, mut weights: Vec<f64>) -> Vec<f64> {
    let mean_degree = 2.0 * graph.n_edges() as f64 / graph.n_nodes() as f64;
    let scale = mean_degree / (mean_degree - LUCKY_LINKS);
    for (node, weight) in graph.nodes().zip(&mut weights) {
        *weight *= scale * hidden_degree(graph, node) / f64::from(graph.degree(node));
    }
    weights
}

/// Nodes whose degrees lie within an eighth of each other.
pub struct Class {
    pub lowest_degree: u32,
    pub mean_degree: f64,
    pub size: f64,
}

/// The classes of a graph, by rising degree. There are O(log N) of them.
pub struct Classes(pub Vec<Class>);

impl Classes {
    pub fn of(graph: &Graph) -> Self {
        let mut degrees: Vec<u32> = graph.nodes().map(|v| graph.degree(v)).collect();
        degrees.sort_unstable();
        let mut classes = Vec::new();
        let mut rest = &degrees[..];
        while let Some(&lowest_degree) = rest.first() {
            let members;
            (members, rest) =
                rest.split_at(rest.partition_point(|&k| k <= lowest_degree + lowest_degree / 8));
            let size = members.len() as f64;
            classes.push(Class {
                lowest_degree,
                mean_degree: f64::from(members.iter().sum::<u32>()) / size,
                size,
            });
        }
        Self(classes)
    }

    pub fn index(&self, degree: u32) -> usize {
        self.0.partition_point(|class| class.lowest_degree <= degree) - 1
    }

    /// How many links a node of class `from` expects to have into class `to`.
    pub fn expected_links(
        &self,
        from: usize,
        to: usize,
        weights: &[f64],
        integral: &Integral,
    ) -> f64 {
        let others = self.0[to].size - f64::from(from == to);
        others * integral.mean_probability(weights[from] * weights[to])
    }

    /// The weight of each class.
    pub fn weights(&self, integral: &Integral) -> Vec<f64> {
        // No finite weight suits a node that is linked to all others, so the steps are counted.
        const STEPS: usize = 40;
        let ends: f64 = self.0.iter().map(|class| class.size * class.mean_degree).sum();
        let mut weights: Vec<f64> =
            self.0.iter().map(|class| class.mean_degree * (PI / 2.0 / ends).sqrt()).collect();
        for _ in 0..STEPS {
            for (from, class) in self.0.iter().enumerate() {
                let expected: f64 = (0..weights.len())
                    .map(|to| self.expected_links(from, to, &weights, integral))
                    .sum();
                // Half a step in the logarithm, since the other end of each link moves too.
                weights[from] *= (class.mean_degree / expected).sqrt();
            }
        }
        weights
    }

    /// The weight of each node, in square roots of a radian.
    pub fn node_weights(&self, graph: &Graph, beta: f64) -> Vec<f64> {
        let weights = self.weights(&Integral::new(beta));
        graph
            .nodes()
            .map(|node| {
                let class = self.index(graph.degree(node));
                weights[class] * graph.degree(node) as f64 / self.0[class].mean_degree
            })
            .collect()
    }
}
