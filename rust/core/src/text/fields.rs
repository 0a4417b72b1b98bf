//! Splitting one row into fields.
//!
//! A row that starts with `#` or `%` is a comment. Blanks around a field are dropped. A field in
//! quotes may hold anything, with a quote written twice; a line break only if the delimiter is
//! not blank. Between blanks, a lone `#` ends the row, and so does a third or later field that
//! starts with `#` or `{` (networkx writes a link's attributes so).

use std::borrow::Cow;

use super::{Field, Text};

#[derive(PartialEq, Eq)]
enum State {
    Open,
    Ended,
    BadQuote,
}

pub(super) struct Fields<'a> {
    text: Text<'a>,
    at: usize,
    count: usize,
    state: State,
}

impl<'a> Fields<'a> {
    pub(super) fn new(text: Text<'a>, at: usize) -> Self {
        let mut fields = Self { text, at, count: 0, state: State::Open };
        fields.skip_blanks();
        if matches!(fields.byte(fields.at), b'#' | b'%') {
            fields.state = State::Ended;
        }
        fields
    }

    /// Once all fields are taken: where the next row starts, or `None` after a misplaced quote.
    pub(super) fn next_row(&self) -> Option<usize> {
        let rest = &self.text.data[self.at..];
        let newline = rest.iter().position(|&byte| byte == b'\n');
        (self.state != State::BadQuote).then(|| self.at + newline.map_or(rest.len(), |i| i + 1))
    }

    fn spaced(&self) -> bool {
        self.text.delimiter == b' '
    }

    /// The end of the text reads as the end of a line.
    fn byte(&self, at: usize) -> u8 {
        self.text.data.get(at).copied().unwrap_or(b'\n')
    }

    /// The length of the blank at an offset, or 0. No-break spaces come with text pasted from the
    /// web, and byte-order marks with files that were joined.
    fn blank(&self, at: usize) -> usize {
        match self.byte(at) {
            b' ' | 0x0b | 0x0c => 1,
            b'\t' if self.text.delimiter != b'\t' => 1,
            0xc2 if self.byte(at + 1) == 0xa0 => 2,
            0xef if self.byte(at + 1) == 0xbb && self.byte(at + 2) == 0xbf => 3,
            _ => 0,
        }
    }

    fn skip_blanks(&mut self) {
        while let length @ 1.. = self.blank(self.at) {
            self.at += length;
        }
    }

    fn spaced_row_ends(&self) -> bool {
        let lone = || self.byte(self.at + 1) == b'\n' || self.blank(self.at + 1) > 0;
        match self.byte(self.at) {
            b'\n' => true,
            b'#' => self.count >= 2 || lone(),
            b'{' => self.count >= 2 && !self.is_braced_name(),
            _ => false,
        }
    }

    /// Whether the word here is like `{3F25-04E0}`, and not the start of networkx's attributes.
    fn is_braced_name(&self) -> bool {
        let inside = self.text.data[self.at + 1..].iter();
        let length = inside.take_while(|&&b| b > b' ' && !b"{}:".contains(&b)).count();
        length > 0 && self.byte(self.at + 1 + length) == b'}'
    }

    /// Takes everything up to the next separator, less the blanks before that.
    fn bare(&mut self) -> &'a [u8] {
        let start = self.at;
        let mut end = start;
        loop {
            // Nearly every byte is printable ASCII, which only the delimiter can end.
            let rest = self.text.data[self.at..].iter();
            let run =
                rest.take_while(|&&b| b.is_ascii_graphic() && b != self.text.delimiter).count();
            if run > 0 {
                self.at += run;
                end = self.at;
            }
            let byte = self.byte(self.at);
            if byte == b'\n' || byte == self.text.delimiter {
                break;
            }
            match self.blank(self.at) {
                0 => {
                    self.at += 1;
                    end = self.at;
                }
                _ if self.spaced() => break,
                length => self.at += length,
            }
        }
        &self.text.data[start..end]
    }

    fn quoted(&mut self) -> Option<Field<'a>> {
        let Text { data, quote, .. } = self.text;
        let mut field = Cow::Borrowed(&data[..0]);
        let mut start = self.at + 1;
        loop {
            let stops = |&byte| byte == quote || (byte == b'\n' && self.spaced());
            let end = start + data[start..].iter().position(stops)?;
            if data[end] != quote {
                return None;
            }
            let doubled = self.byte(end + 1) == quote;
            let piece = &data[start..end + usize::from(doubled)];
            if field.is_empty() {
                field = piece.into();
            } else {
                field.to_mut().extend(piece);
            }
            if !doubled {
                self.at = end + 1;
                return self.bare().is_empty().then_some(field);
            }
            start = end + 2;
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = Field<'a>;

    #[inline]
    fn next(&mut self) -> Option<Field<'a>> {
        if self.state != State::Open {
            return None;
        }
        self.skip_blanks();
        if self.spaced() && self.spaced_row_ends() {
            self.state = State::Ended;
            return None;
        }
        let field = if self.byte(self.at) == self.text.quote {
            self.quoted()
        } else {
            Some(self.bare().into())
        };
        self.count += 1;
        if field.is_none() {
            self.state = State::BadQuote;
        } else if self.byte(self.at) == b'\n' {
            self.state = State::Ended;
        } else if !self.spaced() {
            self.at += 1;
        }
        field
    }
}
