//! `_core.Network`: a network and what can be asked of it.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1, PyReadonlyArray2};
use pgr_core::route::{self, Outcome, Pairs};
use pyo3::prelude::*;

use crate::convert::{error, owned};
use crate::job;

#[pyclass(frozen, module = "pgr_rs._core")]
pub struct Network(pub pgr_core::network::Network);

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// `sample` is `(count, seed)`, or `None` for all pairs.
fn pairs(sample: Option<(u64, u64)>) -> Pairs {
    sample.map_or(Pairs::All, |(count, seed)| Pairs::Sample { count, seed })
}

#[pymethods]
impl Network {
    #[new]
    fn new(
        py: Python<'_>,
        edges: PyReadonlyArray2<u32>,
        r: PyReadonlyArray1<f64>,
        theta: PyReadonlyArray1<f64>,
        threads: usize,
    ) -> PyResult<Self> {
        let (ends, r, theta) = (owned(&edges), owned(&r), owned(&theta));
        job::run(py, threads, None, |control| {
            let edges = ends.as_chunks().0.to_vec();
            drop(ends);
            pgr_core::network::Network::new(edges, r, theta, control).map(Self)
        })
    }

    #[getter]
    fn n_nodes(&self) -> usize {
        self.0.n_nodes()
    }

    #[getter]
    fn n_edges(&self) -> usize {
        self.0.n_edges()
    }

    fn r<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.0.r())
    }

    fn theta<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.0.theta())
    }

    fn degrees<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        self.0.degrees().into_pyarray(py)
    }

    /// The two ends of each link in turn.
    fn edge_ends<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, u32>> {
        let edges = job::run(py, 1, None, |control| self.0.edges(control))?;
        Ok(edges.into_flattened().into_pyarray(py))
    }

    fn in_largest_component<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, bool>> {
        Ok(job::run(py, 1, None, |control| self.0.in_largest_component(control))?.into_pyarray(py))
    }

    /// The two ends of each link in turn, for each direction that it leads.
    fn arc_ends<'py>(&self, py: Python<'py>) -> Array<'py, u32> {
        self.0.arcs().into_flattened().into_pyarray(py)
    }

    fn lengths<'py>(&self, py: Python<'py>) -> Array<'py, f64> {
        PyArray1::from_slice(py, self.0.lengths())
    }

    fn packed_table_bytes(&self, for_bypass: bool) -> usize {
        route::packed_table_bytes(&self.0, for_bypass)
    }

    fn build_table(&self, py: Python<'_>, threads: usize, on_progress: Py<PyAny>) -> PyResult<()> {
        job::run(py, threads, Some(&on_progress), |control| route::build_table(&self.0, control))
    }

    /// One target's row after another.
    fn next_hops<'py>(&self, py: Python<'py>, threads: usize) -> PyResult<Array<'py, i32>> {
        let table =
            job::run(py, threads, None, |control| route::next_hops_by_target(&self.0, control));
        Ok(table?.into_pyarray(py))
    }

    fn distance(&self, i: u32, j: u32) -> PyResult<f64> {
        route::distance(&self.0, i, j).map_err(error)
    }

    fn route(
        &self,
        source: u32,
        target: u32,
        cooperators: Option<PyReadonlyArray1<bool>>,
    ) -> PyResult<(Vec<u32>, &'static str)> {
        let cooperators = cooperators.as_ref().map(|given| given.as_slice()).transpose()?;
        let route = route::route(&self.0, source, target, cooperators).map_err(error)?;
        let outcome = match route.outcome {
            Outcome::Delivered => "delivered",
            Outcome::Loop => "loop",
            Outcome::Defector => "defector",
            Outcome::DeadEnd => "dead_end",
        };
        Ok((route.path, outcome))
    }

    /// The number of pairs, of deliveries, of the deliveries' hops, of drops and of dead ends.
    fn navigability(
        &self,
        py: Python<'_>,
        sample: Option<(u64, u64)>,
        cooperators: Option<PyReadonlyArray1<bool>>,
        threads: usize,
    ) -> PyResult<(u64, u64, u128, u64, u64)> {
        let (pairs, cooperators) = (pairs(sample), cooperators.as_ref().map(owned));
        let found = job::run(py, threads, None, |control| {
            route::navigability(&self.0, pairs, cooperators.as_deref(), control)
        })?;
        Ok((pairs.count(&self.0), found.delivered, found.hops, found.dropped, found.dead_ends))
    }

    /// The mean and the largest stretch, and the score.
    fn stretch(
        &self,
        py: Python<'_>,
        sample: Option<(u64, u64)>,
        threads: usize,
    ) -> PyResult<(f64, f64, f64)> {
        let found =
            job::run(py, threads, None, |control| route::stretch(&self.0, pairs(sample), control))?;
        Ok((found.mean, found.max, found.score))
    }
}
