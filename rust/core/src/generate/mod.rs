//! Synthetic networks: the S¹ model, mapped to the hyperbolic plane.

mod degree;
mod law;
mod links;

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use crate::control::Control;
use crate::error::ensure;
use crate::geometry::MAX_RADIUS;
use crate::graph::Graph;
use crate::network::{Layout, Network};
use crate::random::{Purpose, Stream};
use crate::simd::Kernels;
use crate::{MAX_NODES, Result, memory, series};

/// Which nodes of a generated graph stay in the network.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Linked,
    Giant,
    All,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameters {
    pub n: usize,
    pub gamma: f64,
    pub temperature: f64,
    pub mean_degree: f64,
    pub keep: Keep,
    pub calibrate: bool,
}

impl Default for Parameters {
    /// The paper's network.
    fn default() -> Self {
        Self {
            n: 10_000,
            gamma: 2.5,
            temperature: 0.4,
            mean_degree: 6.0,
            keep: Keep::Linked,
            calibrate: false,
        }
    }
}

/// Checked parameters, with the constant they lead to.
#[derive(Debug, Clone)]
pub struct Model {
    parameters: Parameters,
    /// `ln(N / 2μκ₀²)`: half the circle, in units of the reach between two nodes of the least κ.
    log_extent: f64,
}

impl Model {
    pub fn new(parameters: Parameters) -> Result<Self> {
        let Parameters { n, gamma, temperature, mean_degree, calibrate, .. } = parameters;
        ensure!((2..=MAX_NODES).contains(&n), "n" => "must be from 2 to {MAX_NODES}, got {n}");
        ensure!(
            gamma > 2.0 && gamma <= 1000.0,
            "gamma" => "must be above 2, at most 1000, got {gamma:?}"
        );
        ensure!(
            (0.0..1.0).contains(&temperature),
            "temperature" => "must be at least 0 and below 1, got {temperature:?}"
        );
        ensure!(
            mean_degree > 0.0 && mean_degree.is_finite(),
            "mean_degree" => "must be finite and above 0, got {mean_degree:?}"
        );
        let log_extent = if calibrate {
            ensure!(
                mean_degree < (n - 1) as f64,
                "mean_degree" => "must be below n - 1 = {} in a calibrated model, got {mean_degree:?}",
                n - 1
            );
            degree::log_extent_for(mean_degree / (n - 1) as f64, gamma, temperature)
        } else {
            let turn = PI * temperature;
            let sinc = if turn > 0.0 { libm::sin(turn) / turn } else { 1.0 };
            let share = (gamma - 2.0) / (gamma - 1.0);
            libm::log(n as f64 / (sinc * share * share)) - libm::log(mean_degree)
        };
        let model = Self { parameters, log_extent };
        ensure!(
            model.disc_radius() <= MAX_RADIUS,
            "mean_degree" => "is too small to give any link, got {mean_degree:?}"
        );
        Ok(model)
    }

    /// `R = 2 ln(N/c)`, with `c = πμκ₀²`.
    pub fn disc_radius(&self) -> f64 {
        2.0 * (self.log_extent + libm::log(2.0 / PI))
    }

    /// The mean degree over all `n` nodes, averaged over realizations.
    pub fn expected_degree(&self) -> f64 {
        let Parameters { n, gamma, temperature, .. } = self.parameters;
        (n - 1) as f64 * degree::link_probability(self.log_extent, gamma, temperature)
    }

    pub fn generate(&self, seed: u64, realization: u64, control: &Control) -> Result<Network> {
        let Parameters { n, gamma, temperature, keep, .. } = self.parameters;
        let draws = Stream::new(seed, realization, Purpose::Positions);
        let angle = |i: usize| TAU * draws.uniform(2 * i as u64);
        // ln(κ/κ₀) is exponential with rate γ − 1.
        let log_kappa = |i: usize| -series::ln(draws.uniform(2 * i as u64 + 1)) / (gamma - 1.0);
        let rim = self.disc_radius();
        let radius = |i: usize| (rim - 2.0 * log_kappa(i)).max(0.0);
        let r = memory::collect((0..n).into_par_iter().map(radius));
        let theta = memory::collect((0..n).into_par_iter().map(angle));
        control.check()?;
        let layout = Layout::new(r, theta);
        control.check()?;

        // Drawing again is cheaper than reading the values in another order.
        let ranked = layout.index_of.par_iter().map(|&i| i as usize);
        let mut nodes = memory::collect(ranked.map(|i| (angle(i), log_kappa(i))));
        // In a pass of its own, the exponential does not wait for the logarithm.
        nodes.par_iter_mut().for_each(|node| node.1 = libm::exp(node.1));
        let per_radian = libm::exp(self.log_extent) / PI;
        let draws = Stream::new(seed, realization, Purpose::Links);
        let edges = links::sample(
            &nodes,
            per_radian,
            temperature,
            draws,
            Kernels::allowed(control),
            control,
        )?;
        drop(nodes);
        ensure!(
            !edges.is_empty(),
            "the network of realization {realization} has no links: raise n or mean_degree"
        );
        let graph = Graph::from_edges(n, &edges, control)?;
        drop(edges);

        let kept: Vec<bool> = match keep {
            Keep::All => return Ok(Network::from_ranked(graph, layout)),
            Keep::Linked => graph.nodes().map(|node| graph.degree(node) > 0).collect(),
            Keep::Giant => {
                let components = graph.components(control)?;
                let largest = components.largest(layout.rank_of());
                components.of_node.iter().map(|&own| Some(own) == largest).collect()
            }
        };
        Ok(Network::from_ranked(graph.retain(&kept, control)?, layout.retain(&kept)))
    }
}
