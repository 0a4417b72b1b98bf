//! What advice is made from: `_core.Earnings`, and the verdicts of `_core.play_trials`.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pgr_core::game::{self, Cell, Game, Keep, Record, Source, Start};
use pyo3::prelude::*;

use crate::convert::owned;
use crate::game::Schedule;
use crate::network::Network;
use crate::{job, rules};

#[pyclass(frozen, module = "pgr_rs._core")]
pub struct Earnings {
    earnings: game::Earnings,
    network: Py<Network>,
}

#[pymethods]
impl Earnings {
    #[new]
    fn new(
        network: Bound<'_, Network>,
        rules: &Bound<'_, PyAny>,
        threads: usize,
    ) -> PyResult<Self> {
        let (rules, native) = (rules::rules(rules)?, &network.get().0);
        let earnings = job::run(network.py(), threads, None, |control| {
            game::Earnings::new(native, &rules, control)
        })?;
        Ok(Self { earnings, network: network.unbind() })
    }

    #[getter]
    fn is_exact(&self) -> bool {
        self.earnings.is_exact()
    }

    #[getter]
    fn delivered(&self) -> f64 {
        self.earnings.delivered()
    }

    #[getter]
    fn break_even(&self) -> f64 {
        self.earnings.break_even()
    }

    fn forwarded<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        self.earnings.forwarded(&self.network.get().0).into_pyarray(py)
    }

    fn revenue<'py>(&self, py: Python<'py>, b: f64) -> Bound<'py, PyArray1<f64>> {
        self.earnings.revenue(&self.network.get().0, b).into_pyarray(py)
    }

    fn income<'py>(&self, py: Python<'py>, b: f64) -> Bound<'py, PyArray1<f64>> {
        self.earnings.income(&self.network.get().0, b).into_pyarray(py)
    }
}

/// It reads the attributes of its namesake in Python.
#[derive(FromPyObject)]
pub struct Trials<'py> {
    rules: Bound<'py, PyAny>,
    schedule: Schedule,
    /// Each a reward, and the indices of the first adopters.
    starts: Vec<(f64, PyReadonlyArray1<'py, u32>)>,
    all_arrive: bool,
    min_success: Option<f64>,
}

/// `threads` and `callbacks` are as for `Setup.play`. A realization comes with each start's
/// verdict as 1 or 0, or without `min_success` with its stationary success.
#[pyfunction]
pub fn play_trials(
    network: Bound<'_, Network>,
    trials: Trials,
    realizations: Vec<u64>,
    threads: (usize, usize),
    callbacks: (Py<PyAny>, Py<PyAny>),
) -> PyResult<()> {
    let ((threads, at_once), (on_result, on_progress)) = (threads, callbacks);
    let Trials { rules, schedule, starts, all_arrive, min_success } = trials;
    let Schedule { rounds, burn_in, seed } = schedule;
    let starts: Vec<_> = starts.iter().map(|(b, nodes)| (*b, owned(nodes))).collect();
    let cells =
        starts.iter().map(|(b, nodes)| Cell { b: *b, start: Start::Named(nodes) }).collect();
    let rules = &rules::rules(&rules)?;
    let keep = Keep::Success { above: min_success, all_arrive };
    let outcome = |record: &Record| match min_success {
        Some(share) => f64::from(record.is_above(share)),
        None => record.stationary().success,
    };
    let game = Game { cells, rules, rounds, burn_in, seed, keep, snapshots: Vec::new() };
    let source = Source::Fixed(&network.get().0);
    let on_item = |py: Python<'_>, (k, outcomes): (u64, Vec<f64>)| {
        on_result.call1(py, (k, outcomes.into_pyarray(py))).map(drop)
    };
    job::stream(network.py(), threads, Some(&on_progress), on_item, |control, emit| {
        game::play_realizations(source, &game, &realizations, at_once, control, |k, _, records| {
            emit((k, records.iter().map(outcome).collect()));
        })
    })
}
