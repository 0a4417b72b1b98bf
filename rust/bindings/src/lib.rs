//! `pgr_rs._core`: converts arguments, releases the GIL and polls for Ctrl-C. It holds no rule.

mod advice;
mod convert;
mod embed;
mod fast_paths;
mod game;
mod job;
mod model;
mod network;
mod protocols;
mod rules;
mod stepper;
mod text;

use pyo3::prelude::*;

/// The processors this process may use, within its affinity mask and its container's quota.
#[pyfunction]
fn available_threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("STREAM_VERSION", pgr_core::random::STREAM_VERSION)?;
    module.add("MAX_NODES", pgr_core::MAX_NODES)?;
    module.add("MAX_MESSAGES", pgr_core::MAX_MESSAGES)?;
    module.add("MAX_EDGES", pgr_core::MAX_EDGES)?;
    module.add("MAX_AMOUNT", pgr_core::game::MAX_AMOUNT)?;
    module.add("KERNELS", pgr_core::simd::Kernels::detect().name())?;
    module.add_class::<network::Network>()?;
    module.add_function(wrap_pyfunction!(protocols::by_cost, module)?)?;
    module.add_function(wrap_pyfunction!(protocols::by_position, module)?)?;
    module.add_function(wrap_pyfunction!(protocols::by_table, module)?)?;
    module.add_class::<model::Model>()?;
    module.add_class::<game::Setup>()?;
    module.add_class::<stepper::Stepper>()?;
    module.add_class::<advice::Earnings>()?;
    module.add_function(wrap_pyfunction!(advice::play_trials, module)?)?;
    module.add_class::<text::Text>()?;
    module.add_function(wrap_pyfunction!(available_threads, module)?)?;
    module.add_function(wrap_pyfunction!(game::working_bytes, module)?)?;
    module.add_function(wrap_pyfunction!(game::shared_bytes, module)?)?;
    module.add_function(wrap_pyfunction!(fast_paths::switch_off, module)?)?;
    module.add_function(wrap_pyfunction!(fast_paths::take_fast_path_counts, module)?)?;
    module.add("EMBED_PROGRESS_UNITS", pgr_core::embed::PROGRESS_UNITS)?;
    module.add_function(wrap_pyfunction!(embed::embed, module)?)?;
    module.add_function(wrap_pyfunction!(embed::score, module)?)?;
    Ok(())
}
