//! Makes the networks that do not route in the hyperbolic plane. `arcs` are one-way links.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pgr_core::route::{self, Space};
use pyo3::prelude::*;

use crate::convert::{choose, error, owned};
use crate::job;
use crate::network::Network;

/// With the nodes that it keeps.
#[pyfunction]
pub fn by_cost<'py>(
    n_nodes: usize,
    arcs: PyReadonlyArray2<'py, u32>,
    lengths: PyReadonlyArray1<f64>,
    seed: u64,
) -> PyResult<(Network, Bound<'py, PyArray1<bool>>)> {
    let (py, ends, lengths) = (arcs.py(), owned(&arcs), owned(&lengths));
    let links = (ends.as_chunks().0, &lengths[..]);
    let (network, kept) =
        job::run(py, 1, None, |control| route::by_cost(n_nodes, links, seed, control))?;
    Ok((Network(network), kept.into_pyarray(py)))
}

/// A row for each node.
#[derive(FromPyObject)]
pub enum Positions<'py> {
    Reals(PyReadonlyArray2<'py, f64>),
    Words(PyReadonlyArray2<'py, u64>),
}

type MakeSpace = fn(Vec<f64>, usize, f64) -> pgr_core::Result<Space>;

const REAL_SPACES: [(&str, MakeSpace); 3] = [
    ("euclidean", |values, columns, _| Space::euclidean(columns, values)),
    ("sphere", |values, _, _| Space::sphere(values.as_chunks().0)),
    ("ring", |values, _, period| Space::ring(period, &values)),
];

#[pyfunction]
pub fn by_position(
    arcs: PyReadonlyArray2<u32>,
    positions: Positions,
    space: &str,
    period: f64,
) -> PyResult<Network> {
    let space = match positions {
        Positions::Words(words) => Space::xor(owned(&words).as_chunks().0.to_vec()),
        Positions::Reals(reals) => {
            let make = choose("space", space, &REAL_SPACES)?;
            make(owned(&reals), reals.as_array().ncols(), period).map_err(error)?
        }
    };
    let ends = owned(&arcs);
    job::run(arcs.py(), 1, None, |control| route::by_position(ends.as_chunks().0, space, control))
        .map(Network)
}

#[pyfunction]
pub fn by_table(
    arcs: PyReadonlyArray2<u32>,
    next_hops: PyReadonlyArray2<i32>,
) -> PyResult<Network> {
    let (n, ends, table) = (next_hops.as_array().nrows(), owned(&arcs), owned(&next_hops));
    job::run(arcs.py(), 1, None, |control| route::by_table(n, ends.as_chunks().0, &table, control))
        .map(Network)
}
