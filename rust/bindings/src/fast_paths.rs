//! The switches and counters of the fast paths, for tests and benchmarks. They hold for the process.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use pgr_core::control::Control;
use pgr_core::fast_paths::FastPaths;
use pyo3::prelude::*;

use crate::convert::choose;

// Without a lock, which a forked child could inherit locked.
static OFF: AtomicU32 = AtomicU32::new(0);
static COUNTS: [AtomicU64; 32] = [const { AtomicU64::new(0) }; 32];

/// Runs `work` under the switches, and counts the paths that it takes.
pub fn with_control<T>(work: impl FnOnce(&Control) -> T) -> T {
    let control = Control::without(FastPaths::from_bits_truncate(OFF.load(Relaxed)));
    let outcome = work(&control);
    let counts = control.counts();
    for (total, path) in COUNTS.iter().zip(FastPaths::all()) {
        total.fetch_add(counts.of(path), Relaxed);
    }
    outcome
}

/// Switches these paths off, and all others on.
#[pyfunction]
pub fn switch_off(names: Vec<String>) -> PyResult<()> {
    let options: Vec<_> = FastPaths::all().iter_names().collect();
    let paths = names.iter().map(|name| choose("fast path", name, &options));
    OFF.store(paths.collect::<PyResult<FastPaths>>()?.bits(), Relaxed);
    Ok(())
}

/// How often each path was taken since the last call.
#[pyfunction]
pub fn take_fast_path_counts() -> BTreeMap<&'static str, u64> {
    let names = FastPaths::all().iter_names().map(|(name, _)| name);
    names.zip(COUNTS.iter().map(|total| total.swap(0, Relaxed))).collect()
}
