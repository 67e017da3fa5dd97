//! The cells of a CSV line, and the guard that keeps a spreadsheet from running one as a formula.

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};

/// What spreadsheets put between cells, depending on their language.
pub(crate) const DELIMITERS: [u8; 3] = [b',', b';', b'\t'];
/// With their full-width forms, which East Asian spreadsheets obey too.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

pub(crate) struct Cell<'a> {
    /// As it stands in the line, with any quotes.
    pub written: &'a [u8],
    pub text: Vec<u8>,
}

impl Cell<'_> {
    /// Whether it stands between quotes, with each quote within it doubled.
    pub fn is_quoted(&self) -> bool {
        let inner = self.written.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\""));
        let quote_count = self.text.iter().filter(|&&byte| byte == b'"').count();
        inner.is_some_and(|inner| inner.len() == self.text.len() + quote_count)
    }
}

/// The cells of one line, which has no line ending.
pub(crate) fn cells(line: &[u8], delimiter: u8) -> Vec<Cell<'_>> {
    let mut reader = ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
    let mut buffer = vec![0; line.len() + 1];
    let mut cells = Vec::new();
    let mut rest = line;
    loop {
        let (result, read_len, text_len) = reader.read_field(rest, &mut buffer);
        let is_last = result != ReadFieldResult::Field { record_end: false };
        let written = &rest[..read_len - usize::from(!is_last)];
        cells.push(Cell { written, text: buffer[..text_len].to_vec() });
        if is_last {
            return cells;
        }
        rest = &rest[read_len..];
    }
}

/// Puts an apostrophe before all that could start a formula. That is also after each semicolon, since a spreadsheet
/// in much of the world starts a new cell there, and takes no notice of quotes that did not start its own.
pub(crate) fn guard(text: &str) -> String {
    let pieces = text.split_inclusive(';');
    pieces.flat_map(|piece| [if is_like_formula(piece) { "'" } else { "" }, piece]).collect()
}

/// Undoes [`guard`].
pub(crate) fn unguard(text: &str) -> String {
    let pieces = text.split_inclusive(';');
    pieces
        .map(|piece| piece.strip_prefix('\'').filter(|rest| is_like_formula(rest)).unwrap_or(piece))
        .collect()
}

/// Apostrophes are passed over too, so that a guard can be told from one that was there before.
fn is_like_formula(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '"' || c == '\'').starts_with(FORMULA_SIGNS)
}
