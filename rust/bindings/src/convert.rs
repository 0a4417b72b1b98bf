//! Conversions shared by the bindings.

use numpy::{Element, PyReadonlyArray, ndarray::Dimension};
use pgr_core::Error;
use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;

pub fn error(error: Error) -> PyErr {
    let parts = match error {
        Error::Argument { argument, problem } => (Some(argument), problem),
        Error::Input(problem) => (None, problem),
        Error::Interrupted => return PyKeyboardInterrupt::new_err(()),
    };
    Python::attach(|py| {
        let mistakes = py.import("pgr_rs._support.mistakes")?;
        mistakes.call_method1("from_engine", parts).map(PyErr::from_value)
    })
    .unwrap_or_else(|failure| failure)
}

/// A copy in row order, which other Python threads cannot change once the GIL is released.
pub fn owned<T: Element + Copy, D: Dimension>(array: &PyReadonlyArray<T, D>) -> Vec<T> {
    let view = array.as_array();
    view.as_slice().map_or_else(|| view.iter().copied().collect(), <[T]>::to_vec)
}

/// The option with the given name.
pub fn choose<T: Copy>(argument: &str, name: &str, options: &[(&str, T)]) -> PyResult<T> {
    let found = options.iter().find(|(own, _)| *own == name).map(|&(_, option)| option);
    found.ok_or_else(|| PyValueError::new_err(format!("unknown {argument} {name:?}")))
}
