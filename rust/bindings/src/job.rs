//! Runs engine work on its own threads while the calling thread serves Python.

use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

use pgr_core::control::Control;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::convert;
use crate::fast_paths::with_control;

/// How often signals are checked and progress is reported.
const POLL: Duration = Duration::from_millis(50);

/// Runs `work` without the GIL. `on_progress` is called with the units finished since its last call.
pub fn run<T: Send>(
    py: Python<'_>,
    threads: usize,
    on_progress: Option<&Py<PyAny>>,
    work: impl FnOnce(&Control) -> pgr_core::Result<T> + Send,
) -> PyResult<T> {
    stream(py, threads, on_progress, |_, ()| Ok(()), |control, _| work(control))
}

/// Like `run`, and the items that `work` emits reach `on_item` on the calling thread.
///
/// An exception from a signal handler or a callback stops the work, and is raised once it has ended.
pub fn stream<T: Send, Item: Send>(
    py: Python<'_>,
    threads: usize,
    on_progress: Option<&Py<PyAny>>,
    on_item: impl Fn(Python<'_>, Item) -> PyResult<()> + Send,
    work: impl FnOnce(&Control, &(dyn Fn(Item) + Sync)) -> pgr_core::Result<T> + Send,
) -> PyResult<T> {
    let poll = move |py: Python<'_>, control: &Control| {
        py.check_signals()?;
        on_progress.map_or(Ok(()), |report| report.call1(py, (control.take_progress(),)).map(drop))
    };
    let run = move |control: &Control| {
        let poll = |py: Python<'_>| poll(py, control);
        // A pool per call: a forked child would inherit a shared one without its threads.
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|cause| {
                PyOSError::new_err(format!("threads={threads} could not be started: {cause}"))
            })?;
        let (sender, receiver) = sync_channel(threads);
        let mut outcome = None;
        let slot = &mut outcome;
        pool.in_place_scope(|scope| {
            // Sending fails only after the receiver gave up, when the item is no longer wanted.
            scope.spawn(move |_| *slot = Some(work(control, &|item| drop(sender.send(item)))));
            let serve = move || {
                let mut polled = Instant::now();
                loop {
                    match receiver.recv_timeout(POLL) {
                        Ok(item) => Python::attach(|py| on_item(py, item))?,
                        Err(RecvTimeoutError::Timeout) => {}
                        Err(RecvTimeoutError::Disconnected) => return Python::attach(poll),
                    }
                    if polled.elapsed() >= POLL {
                        Python::attach(poll)?;
                        polled = Instant::now();
                    }
                }
            };
            serve().inspect_err(|_| control.stop())
        })?;
        outcome.expect("the scope waits for the work").map_err(convert::error)
    };
    py.detach(move || with_control(run))
}
