//! The model's parameters, from the degrees and the triangles of a graph.

use std::f64::consts::{PI, TAU};

use libm::{log, pow};

use super::draws::Draws;
use super::law::{Integral, probability};
use super::weights::Classes;
use crate::Result;
use crate::control::Control;
use crate::graph::Graph;
use crate::random::Stream;

/// Pairs of links at one node that are sampled to measure clustering, in the graph and the model.
const WEDGES: usize = 10_000;
const COLDEST: f64 = 0.05;
const HOTTEST: f64 = 0.95;

/// The mean local clustering of the nodes with two links or more, or 0 if there is none.
pub fn clustering(graph: &Graph, stream: Stream) -> f64 {
    let mut draws = Draws::new(stream);
    let centres: Vec<u32> = graph.nodes().filter(|&v| graph.degree(v) > 1).collect();
    if centres.is_empty() {
        return 0.0;
    }
    let closed = (0..WEDGES).filter(|wedge| {
        let neighbours = graph.neighbours(centres[wedge * centres.len() / WEDGES]);
        let first = draws.below(neighbours.len());
        let second = (first + 1 + draws.below(neighbours.len() - 1)) % neighbours.len();
        graph.neighbours(neighbours[first]).binary_search(&neighbours[second]).is_ok()
    });
    closed.count() as f64 / WEDGES as f64
}

/// The temperature at which the model, with these degrees, has this clustering.
pub fn temperature(
    classes: &Classes,
    clustering: f64,
    stream: Stream,
    control: &Control,
) -> Result<f64> {
    if clustering == 0.0 {
        return Ok(HOTTEST);
    }
    let (mut cold, mut hot) = (COLDEST, HOTTEST);
    for _ in 0..7 {
        control.check()?;
        let middle = (cold + hot) / 2.0;
        if model_clustering(classes, 1.0 / middle, Draws::new(stream)) > clustering {
            cold = middle;
        } else {
            hot = middle;
        }
    }
    Ok((cold + hot) / 2.0)
}

/// Draws two neighbours of a node, with their angles, and averages the chance that they are linked.
fn model_clustering(classes: &Classes, beta: f64, mut draws: Draws) -> f64 {
    let integral = Integral::new(beta);
    let weights = classes.weights(&integral);
    let centres = || classes.0.iter().enumerate().filter(|(_, class)| class.lowest_degree > 1);
    let n_centres: f64 = centres().map(|(_, class)| class.size).sum();
    let mut clustering = 0.0;
    for (centre, class) in centres() {
        let mut links = 0.0;
        let cumulative: Vec<f64> = (0..weights.len())
            .map(|to| {
                links += classes.expected_links(centre, to, &weights, &integral);
                links
            })
            .collect();
        let mut neighbour = || {
            let link = draws.uniform() * links;
            let weight = weights[cumulative.partition_point(|&sum| sum < link)];
            let reach = weight * weights[centre];
            let side = draws.signed();
            let x = integral.inverse(side.abs() * integral.up_to(PI / reach));
            (weight, (x * reach).copysign(side))
        };
        let share = class.size / n_centres;
        let wedges = (share * WEDGES as f64).ceil();
        for _ in 0..wedges as usize {
            let ((v, a), (w, b)) = (neighbour(), neighbour());
            let apart = (a - b).abs();
            clustering +=
                probability(apart.min((TAU - apart).abs()) / (v * w), beta) * share / wedges;
        }
    }
    clustering
}

/// The exponent of the degrees' tail: the maximum-likelihood power law above the cut-off at which
/// it lies closest to the data. NaN where there is no tail to fit.
pub fn gamma(classes: &Classes) -> f64 {
    const FEWEST_CLASSES: usize = 3;
    const FEWEST_NODES: f64 = 10.0;
    let mut best = (f64::INFINITY, f64::NAN);
    for start in 0..classes.0.len() {
        let tail = &classes.0[start..];
        let size: f64 = tail.iter().map(|class| class.size).sum();
        if tail.len() < FEWEST_CLASSES || size < FEWEST_NODES {
            break;
        }
        // Degree k stands for the interval from k - 1/2 of a continuous law.
        let edge = |degree: u32| f64::from(degree) - 0.5;
        let cut_off = edge(tail[0].lowest_degree);
        let slope = size
            / tail.iter().map(|class| class.size * log(class.mean_degree / cut_off)).sum::<f64>();
        let mut above = size;
        let mut distance: f64 = 0.0;
        for class in tail {
            distance = distance
                .max((above / size - pow(edge(class.lowest_degree) / cut_off, -slope)).abs());
            above -= class.size;
        }
        if distance < best.0 {
            best = (distance, 1.0 + slope);
        }
    }
    best.1
}
