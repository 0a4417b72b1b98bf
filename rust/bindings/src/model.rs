//! `_core.Model`: the generator of synthetic networks.

use pgr_core::generate::{self, Keep, Parameters};
use pyo3::prelude::*;

use crate::convert::{choose, error};
use crate::job;
use crate::network::Network;

const KEEPS: [(&str, Keep); 3] =
    [("linked", Keep::Linked), ("giant", Keep::Giant), ("all", Keep::All)];

#[pyclass(frozen, module = "pgr_rs._core")]
pub struct Model(pub generate::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(
        n: usize,
        gamma: f64,
        temperature: f64,
        mean_degree: f64,
        keep: &str,
        calibrate: bool,
    ) -> PyResult<Self> {
        let keep = choose("keep", keep, &KEEPS)?;
        let parameters = Parameters { n, gamma, temperature, mean_degree, keep, calibrate };
        generate::Model::new(parameters).map(Self).map_err(error)
    }

    fn expected_degree(&self) -> f64 {
        self.0.expected_degree()
    }

    fn generate(
        &self,
        py: Python<'_>,
        seed: u64,
        realization: u64,
        threads: usize,
    ) -> PyResult<Network> {
        job::run(py, threads, None, |control| {
            self.0.generate(seed, realization, control).map(Network)
        })
    }
}
