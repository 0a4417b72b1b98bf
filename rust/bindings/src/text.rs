//! Delimited text, for the file readers.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pgr_core::control::Control;
use pgr_core::text;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use crate::{convert, job};

type Column<'py, T> = Bound<'py, PyArray1<T>>;

/// How many strings are made between two looks for Ctrl-C.
const STRINGS_PER_POLL: usize = 1 << 16;

/// Less text than this is split sooner than a thread is started.
const SMALL_BYTES: usize = 1 << 14;

#[pyclass(frozen, module = "pgr_rs._core")]
pub struct Text {
    data: Py<PyBytes>,
    delimiter: u8,
    quote: u8,
}

impl Text {
    fn view(&self, py: Python<'_>) -> PyResult<text::Text<'_>> {
        text::Text::new(self.data.as_bytes(py), self.delimiter, self.quote).map_err(convert::error)
    }

    fn run<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Control) -> pgr_core::Result<T> + Send,
    ) -> PyResult<T> {
        if self.data.as_bytes(py).len() < SMALL_BYTES {
            work(&Control::default()).map_err(convert::error)
        } else {
            job::run(py, 1, None, work)
        }
    }
}

#[pymethods]
impl Text {
    #[new]
    fn new(data: Py<PyBytes>, delimiter: u8, quote: u8) -> Self {
        Self { data, delimiter, quote }
    }

    /// The rows' offsets, lines, widths and cells.
    fn rows<'py>(&self, py: Python<'py>, start: u32) -> PyResult<[Column<'py, u32>; 4]> {
        let text = self.view(py)?;
        let rows = self.run(py, |control| text.rows(start, control))?;
        Ok([rows.offsets, rows.lines, rows.widths, rows.cells].map(|all| all.into_pyarray(py)))
    }

    fn fields(&self, py: Python<'_>, offset: u32) -> PyResult<Vec<String>> {
        let fields = self.view(py)?.fields(offset);
        Ok(fields.map(|field| String::from_utf8_lossy(&field).into_owned()).collect())
    }

    fn distinct<'py>(
        &self,
        py: Python<'py>,
        offsets: PyReadonlyArray1<'py, u32>,
        columns: Vec<usize>,
    ) -> PyResult<(Column<'py, u32>, Bound<'py, PyList>)> {
        let (text, offsets) = (self.view(py)?, offsets.as_array().to_vec());
        let (codes, names) = self.run(py, |control| text.distinct(&offsets, &columns, control))?;
        let strings = PyList::empty(py);
        for (count, name) in names.iter().enumerate() {
            if count % STRINGS_PER_POLL == 0 {
                py.check_signals()?;
            }
            strings.append(String::from_utf8_lossy(name))?;
        }
        Ok((codes.into_pyarray(py), strings))
    }

    fn numbers<'py>(
        &self,
        py: Python<'py>,
        offsets: PyReadonlyArray1<'py, u32>,
        column: usize,
        decimal_comma: bool,
    ) -> PyResult<Column<'py, f64>> {
        let (text, offsets) = (self.view(py)?, offsets.as_array().to_vec());
        let values = self.run(py, |control| text.numbers(&offsets, column, decimal_comma, control));
        Ok(values?.into_pyarray(py))
    }
}
