//! `_core.Stepper`: one cell, a round at a time.

use std::time::{Duration, Instant};

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pgr_core::control::Control;
use pgr_core::game::{self, Played, Start, Turn};
use pyo3::prelude::*;

use crate::convert::{error, owned};
use crate::fast_paths::with_control;
use crate::network::Network;
use crate::{job, rules};

/// After a round this short, the next is played on the caller's thread: starting another would
/// take a good part of its time, and Ctrl-C does not wait long.
const BRIEF: Duration = Duration::from_millis(20);

type Array<'py, T> = Bound<'py, PyArray1<T>>;
type Nodes<'py> = PyReadonlyArray1<'py, u32>;
type Outcome<'py> = (Array<'py, f64>, Array<'py, i64>, Array<'py, i64>, f64, f64, Array<'py, bool>);

#[pyclass(module = "pgr_rs._core")]
pub struct Stepper {
    stepper: game::Stepper,
    network: Py<Network>,
    threads: usize,
    /// The number of messages that the caller gave for the last round, if that was brief.
    brief_with: Option<Option<usize>>,
}

#[pymethods]
impl Stepper {
    #[new]
    fn new(
        network: Bound<'_, Network>,
        rules: &Bound<'_, PyAny>,
        b: f64,
        seed: u64,
        realization: u64,
        threads: usize,
    ) -> PyResult<Self> {
        let (rules, native) = (rules::rules(rules)?, &network.get().0);
        let stepper = job::run(network.py(), 1, None, |control| {
            game::Stepper::new(native, &rules, b, (seed, realization), threads, control)
        })?;
        Ok(Self { stepper, network: network.unbind(), threads, brief_with: None })
    }

    fn set_b(&mut self, b: f64) -> PyResult<()> {
        self.stepper.set_b(b).map_err(error)
    }

    fn start<'py>(&self, py: Python<'py>, placement: &str, c0: f64) -> PyResult<Array<'py, bool>> {
        let start = Start::Placed { placement: rules::placement(placement)?, c0 };
        let network = &self.network.get().0;
        let cooperators = job::run(py, self.threads, None, |control| {
            self.stepper.start(network, start, control)
        })?;
        Ok(cooperators.into_pyarray(py))
    }

    /// Payoffs, sends and drops by node, success, hops, and the strategies after the update.
    fn play<'py>(
        &mut self,
        round: u32,
        cooperators: PyReadonlyArray1<'py, bool>,
        first_adopters: PyReadonlyArray1<bool>,
        messages: Option<(Nodes, Nodes)>,
    ) -> PyResult<Outcome<'py>> {
        let (py, network) = (cooperators.py(), &self.network.get().0);
        let (cooperators, first_adopters) = (&owned(&cooperators), &owned(&first_adopters));
        let ends = messages.map(|(sources, targets)| (owned(&sources), owned(&targets)));
        let messages = ends.as_ref().map(|(sources, targets)| (&sources[..], &targets[..]));
        let count = messages.map(|(sources, _)| sources.len());
        let here = self.brief_with == Some(count) && !self.stepper.needs_pool();
        let turn = Turn { round, cooperators, first_adopters, messages };
        let (stepper, started) = (&mut self.stepper, Instant::now());
        let work = move |control: &Control| stepper.play(network, turn, control);
        let Played { payoffs, sent, dropped, success, hops, next } = if here {
            py.detach(|| with_control(work)).map_err(error)?
        } else {
            job::run(py, self.threads, None, work)?
        };
        self.brief_with = (started.elapsed() < BRIEF).then_some(count);
        let [sent, dropped] = [sent, dropped].map(|counts| counts.into_pyarray(py));
        Ok((payoffs.into_pyarray(py), sent, dropped, success, hops, next.into_pyarray(py)))
    }
}
