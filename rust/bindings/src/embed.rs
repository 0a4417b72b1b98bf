//! `_core.embed` and `_core.score`: making a map, and judging one.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray2};
use pgr_core::embed::{Objective, Score};
use pyo3::prelude::*;

use crate::convert::{choose, owned};
use crate::job;
use crate::network::Network;

type Triple = (f64, f64, f64);

fn triple(score: Score) -> Triple {
    (score.log_likelihood, score.radius, score.temperature)
}

/// The map, which nodes are in it, its (gamma, temperature, clustering), and its score.
#[pyfunction]
pub fn embed<'py>(
    n_nodes: usize,
    edges: PyReadonlyArray2<'py, u32>,
    objective: &str,
    seed: u64,
    threads: usize,
    on_progress: Py<PyAny>,
) -> PyResult<(Network, Bound<'py, PyArray1<bool>>, Triple, Triple)> {
    let objectives = [
        ("likelihood", Objective::Likelihood),
        ("routing", Objective::Routing),
        ("tree", Objective::Tree),
    ];
    let objective = choose("objective", objective, &objectives)?;
    let (py, ends) = (edges.py(), owned(&edges));
    let map = job::run(py, threads, Some(&on_progress), |control| {
        let edges = ends.as_chunks().0.to_vec();
        drop(ends);
        pgr_core::embed::embed(n_nodes, edges, objective, seed, control)
    })?;
    let estimates = (map.gamma, map.temperature, map.clustering);
    Ok((Network(map.network), map.kept.into_pyarray(py), estimates, triple(map.score)))
}

/// The log-likelihood of any map, and the radius and temperature at which it is reached.
#[pyfunction]
pub fn score(py: Python<'_>, network: &Network, threads: usize) -> PyResult<Triple> {
    job::run(py, threads, None, |control| pgr_core::embed::score(&network.0, control)).map(triple)
}
