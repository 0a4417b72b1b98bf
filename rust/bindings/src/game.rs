//! `_core.Setup`: plays realizations and hands each to Python as it ends.

use numpy::{IntoPyArray, PyReadonlyArray1};
use pgr_core::game::{self, Cell, Figures, Keep, Placement, Record, Rules, Source, Start};
use pyo3::prelude::*;

use crate::convert::owned;
use crate::model::Model;
use crate::network::Network;
use crate::{job, rules};

// These two read the attributes of their namesakes in Python.

#[derive(FromPyObject)]
struct Grid<'py> {
    placement: Vec<String>,
    b: Vec<f64>,
    c0: Vec<f64>,
    cooperators: Option<PyReadonlyArray1<'py, bool>>,
    is_paired: bool,
}

#[derive(FromPyObject, Clone, Copy)]
pub struct Schedule {
    pub rounds: u32,
    pub burn_in: u32,
    pub seed: u64,
}

#[derive(FromPyObject)]
enum GivenSource<'py> {
    Fresh(Bound<'py, Model>),
    Fixed(Bound<'py, Network>),
}

/// The cells `placement × b × c0`, or one for each `b` that starts from `cooperators`.
/// If paired, the lists are equally long and hold one entry for each cell.
#[pyclass(frozen, module = "pgr_rs._core")]
pub struct Setup {
    rules: Rules,
    schedule: Schedule,
    placements: Vec<Placement>,
    b: Vec<f64>,
    c0: Vec<f64>,
    cooperators: Option<Vec<bool>>,
    is_paired: bool,
    times: bool,
}

/// One realization, each array flat with the cell as its first axis.
struct Finished {
    realization: u64,
    n_nodes: usize,
    stationary: Vec<f64>,
    series: Vec<f64>,
    cooperators: Vec<bool>,
    payoffs: Vec<f64>,
    /// The radii and then the angles, if there are snapshots.
    positions: Vec<f64>,
    drift: Vec<f64>,
    /// Takeover and collapse, with NaN for never.
    times: Vec<f64>,
}

impl Finished {
    fn new(realization: u64, network: &pgr_core::network::Network, records: &[Record]) -> Self {
        let row = |figures: Figures| [figures.success, figures.cooperation, figures.hops];
        let snapshots = || records.iter().flat_map(|record| &record.snapshots);
        Self {
            realization,
            n_nodes: network.n_nodes(),
            stationary: records.iter().map(Record::stationary).flat_map(row).collect(),
            series: records
                .iter()
                .flat_map(|record| &record.series)
                .copied()
                .flat_map(row)
                .collect(),
            cooperators: snapshots().flat_map(|snapshot| &snapshot.cooperators).copied().collect(),
            payoffs: snapshots().flat_map(|snapshot| &snapshot.payoffs).copied().collect(),
            positions: snapshots()
                .next()
                .map_or(Vec::new(), |_| [network.r(), network.theta()].concat()),
            drift: records.iter().map(Record::drift).collect(),
            times: records
                .iter()
                .flat_map(|record| [record.takeover, record.collapse])
                .map(|round| round.map_or(f64::NAN, f64::from))
                .collect(),
        }
    }

    fn hand_over(self, py: Python<'_>, receiver: &Py<PyAny>) -> PyResult<()> {
        let [stationary, series, payoffs, positions, drift, times] =
            [self.stationary, self.series, self.payoffs, self.positions, self.drift, self.times]
                .map(|flat| flat.into_pyarray(py));
        let cooperators = self.cooperators.into_pyarray(py);
        let fields = (
            self.realization,
            self.n_nodes,
            stationary,
            series,
            cooperators,
            payoffs,
            positions,
            drift,
            times,
        );
        receiver.call1(py, fields).map(drop)
    }
}

impl Setup {
    fn cells(&self) -> Vec<Cell<'_>> {
        if let Some(given) = &self.cooperators {
            return self.b.iter().map(|&b| Cell { b, start: Start::Given(given) }).collect();
        }
        let cell = |placement, b, c0| Cell { b, start: Start::Placed { placement, c0 } };
        if self.is_paired {
            let entries = self.placements.iter().zip(&self.b).zip(&self.c0);
            return entries.map(|((&placement, &b), &c0)| cell(placement, b, c0)).collect();
        }
        let row = |placement, b| self.c0.iter().map(move |&c0| cell(placement, b, c0));
        self.placements
            .iter()
            .flat_map(|&placement| self.b.iter().flat_map(move |&b| row(placement, b)))
            .collect()
    }
}

#[pymethods]
impl Setup {
    #[new]
    fn new(
        rules: &Bound<'_, PyAny>,
        grid: Grid,
        schedule: Schedule,
        times: bool,
    ) -> PyResult<Self> {
        let Grid { placement, b, c0, cooperators, is_paired } = grid;
        let placements = placement.iter().map(|name| rules::placement(name));
        let rules = rules::rules(rules)?;
        let placements = placements.collect::<PyResult<_>>()?;
        Ok(Self {
            rules,
            schedule,
            placements,
            b,
            c0,
            cooperators: cooperators.as_ref().map(owned),
            is_paired,
            times,
        })
    }

    /// With `snapshots`, even none, every round's figures are kept too. `threads` is the pool's size
    /// and the most realizations played at once; `callbacks` receive a realization and the progress.
    fn play(
        &self,
        py: Python<'_>,
        network: GivenSource<'_>,
        realizations: Vec<u64>,
        snapshots: Option<Vec<u32>>,
        threads: (usize, usize),
        callbacks: (Py<PyAny>, Py<PyAny>),
    ) -> PyResult<()> {
        let (rules, Schedule { rounds, burn_in, seed }) = (&self.rules, self.schedule);
        let keep = match snapshots {
            Some(_) => Keep::Series,
            None if self.times => Keep::Times,
            None => Keep::Means,
        };
        let snapshots = snapshots.unwrap_or_default();
        let game =
            game::Game { cells: self.cells(), rules, rounds, burn_in, seed, keep, snapshots };
        let source = match &network {
            GivenSource::Fresh(model) => Source::Fresh(&model.get().0),
            GivenSource::Fixed(network) => Source::Fixed(&network.get().0),
        };
        let ((threads, at_once), (on_result, on_progress)) = (threads, &callbacks);
        let on_item = |py: Python<'_>, finished: Finished| finished.hand_over(py, on_result);
        job::stream(py, threads, Some(on_progress), on_item, |control, emit| {
            game::play_realizations(
                source,
                &game,
                &realizations,
                at_once,
                control,
                |k, network, records| {
                    emit(Finished::new(k, network, &records));
                },
            )
        })
    }
}

#[pyfunction]
pub fn working_bytes(n_nodes: usize, n_cells: usize, threads: usize) -> usize {
    game::working_bytes(n_nodes, n_cells, threads)
}

#[pyfunction]
pub fn shared_bytes(n_nodes: usize, n_edges: usize) -> usize {
    game::shared_bytes(n_nodes, n_edges)
}
