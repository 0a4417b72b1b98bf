//! Delimited text as rows and columns: the part of reading a file that touches every byte.
//!
//! What the rows mean is decided by the caller. Only the start of each row is stored, and its
//! fields are split again when a column is asked for, so unused columns cost no memory.

mod fields;
mod names;

use std::borrow::Cow;

use crate::Result;
use crate::control::Control;
use crate::error::{ensure, mistake};
use fields::Fields;
pub use names::Names;

/// Rows split before their names are looked up, so that the look-ups' cache misses overlap.
const BATCH_ROWS: usize = 64;

/// UTF-8 text with `\n` line ends. The delimiter `b' '` stands for any run of blanks.
#[derive(Debug, Clone, Copy)]
pub struct Text<'a> {
    data: &'a [u8],
    delimiter: u8,
    quote: u8,
}

/// The rows that are neither comments nor empty.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Rows {
    pub offsets: Vec<u32>,
    /// Line numbers, from 1.
    pub lines: Vec<u32>,
    /// Fields up to the last one that is not empty.
    pub widths: Vec<u32>,
    /// All fields.
    pub cells: Vec<u32>,
}

/// A field's text: borrowed, unless it held a doubled quote.
pub type Field<'a> = Cow<'a, [u8]>;

impl<'a> Text<'a> {
    pub fn new(data: &'a [u8], delimiter: u8, quote: u8) -> Result<Self> {
        ensure!(data.len() < u32::MAX as usize, "the text must be shorter than 4 GiB");
        Ok(Self { data, delimiter, quote })
    }

    /// Finds the rows from the offset `start` on.
    pub fn rows(self, start: u32, control: &Control) -> Result<Rows> {
        let newlines = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'\n').count() as u32;
        let mut rows = Rows::default();
        let mut at = self.data.len().min(start as usize);
        let mut line = 1 + newlines(&self.data[..at]);
        while at < self.data.len() {
            control.check()?;
            let mut fields = Fields::new(self, at);
            let (mut width, mut cells) = (0, 0);
            for field in &mut fields {
                cells += 1;
                if !field.is_empty() {
                    width = cells;
                }
            }
            let end = fields.next_row().ok_or_else(|| {
                mistake!(
                    "line {line}: a quote opens a field but does not end it; close it, and write \
                     a quote inside a name twice"
                )
            })?;
            if width > 0 {
                rows.offsets.push(at as u32);
                rows.lines.push(line);
                rows.widths.push(width);
                rows.cells.push(cells);
            }
            line += newlines(&self.data[at..end]);
            at = end;
        }
        Ok(rows)
    }

    /// The fields of the row at an offset that `rows` found.
    pub fn fields(self, offset: u32) -> impl Iterator<Item = Field<'a>> {
        Fields::new(self, self.data.len().min(offset as usize))
    }

    /// The columns' texts row by row, as indices into the distinct texts in order of appearance.
    /// A missing field counts as empty.
    pub fn distinct(
        self,
        offsets: &[u32],
        columns: &[usize],
        control: &Control,
    ) -> Result<(Vec<u32>, Names)> {
        let needed = columns.iter().max().map_or(0, |last| last.saturating_add(1));
        let mut codes = Vec::with_capacity(offsets.len() * columns.len());
        let mut names = Names::default();
        let (mut row, mut batch) = (Vec::new(), Vec::new());
        for offsets in offsets.chunks(BATCH_ROWS) {
            control.check()?;
            for &offset in offsets {
                row.clear();
                row.extend(self.fields(offset).take(needed));
                batch.extend(columns.iter().map(|&at| row.get(at).cloned().unwrap_or_default()));
            }
            names.number(&batch, &mut codes);
            batch.clear();
        }
        Ok((codes, names))
    }

    /// A column as numbers, with NaN for a field that is not one.
    pub fn numbers(
        self,
        offsets: &[u32],
        column: usize,
        decimal_comma: bool,
        control: &Control,
    ) -> Result<Vec<f64>> {
        let value = |&offset| {
            control.check()?;
            let field = self.fields(offset).nth(column).unwrap_or_default();
            Ok(number(&field, decimal_comma).unwrap_or(f64::NAN))
        };
        offsets.iter().map(value).collect()
    }
}

fn number(field: &[u8], decimal_comma: bool) -> Option<f64> {
    let mut text = Cow::Borrowed(str::from_utf8(field).ok()?.trim_matches(' '));
    if !text.is_ascii() {
        text = text.replace('−', "-").into();
    }
    if decimal_comma {
        // Beside a decimal comma, a point separates thousands: 1.234 must not pass as a fraction.
        if text.contains('.') {
            return None;
        }
        text = text.replace(',', ".").into();
    }
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_skip_comments_and_count_lines_inside_quotes() {
        let text = Text::new(b"# note\na,\"b\nc\",\n,,\nd, e \n", b',', b'"').unwrap();
        let rows = text.rows(0, &Control::default()).unwrap();
        assert_eq!(rows.lines, [2, 5]);
        assert_eq!((rows.widths, rows.cells), (vec![2, 2], vec![3, 2]));
        let (codes, texts) = text.distinct(&rows.offsets, &[1, 2], &Control::default()).unwrap();
        assert_eq!(codes, [0, 1, 2, 1]);
        assert_eq!(texts.iter().collect::<Vec<_>>(), [&b"b\nc"[..], b"", b"e"]);
    }

    #[test]
    fn a_number_has_the_one_decimal_mark_asked_for() {
        assert_eq!(number("−1,5e1".as_bytes(), true), Some(-15.0));
        assert_eq!(number(b"1.5", true), None);
        assert_eq!(number(b"1,5", false), None);
        assert_eq!(number(b"inf", false), None);
    }

    #[test]
    fn every_pass_can_be_stopped() {
        let text = Text::new(b"1 2\n", b' ', b'"').unwrap();
        let control = Control::default();
        control.stop();
        assert_eq!(text.rows(0, &control), Err(crate::Error::Interrupted));
        assert_eq!(text.distinct(&[0], &[0], &control).err(), Some(crate::Error::Interrupted));
        assert_eq!(text.numbers(&[0], 0, false, &control), Err(crate::Error::Interrupted));
    }
}
