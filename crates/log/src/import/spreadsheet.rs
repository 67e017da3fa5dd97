//! Undoes what a spreadsheet does to another program's log when it saves that again.
//!
//! It has cut each packet into cells at its commas. It writes the cells with a delimiter of its own, puts quotes
//! around some or all of them, and pads every row to the length of the longest.

use std::borrow::Cow;

use crate::csv::{self, Cell};

/// A row is looked at this far for its packet.
const MAX_PREFIX_CELLS: usize = 8;

/// What the rows so far have shown.
#[derive(Default)]
pub(super) struct Sheet {
    /// Whether a packet's commas have become another delimiter.
    has_changed_commas: bool,
    widths: Widths,
    /// Whether quotes stand where no sender could have put them.
    has_quotes: bool,
    /// The delimiters at the ends of all rows.
    padding_len: usize,
    has_full_row: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Widths {
    #[default]
    Unknown,
    All(usize),
    Mixed,
}

/// A line with a packet that starts a cell.
struct Row<'a> {
    delimiter: u8,
    cells: Vec<Cell<'a>>,
    packet_index: usize,
}

impl<'a> Row<'a> {
    fn of(line: &'a [u8]) -> Option<Self> {
        let before_packet = &line[..line.iter().position(|&byte| byte == b'>')?];
        let last_delimiter = before_packet.iter().rfind(|byte| csv::DELIMITERS.contains(byte));
        let delimiter = *last_delimiter.or_else(|| line.starts_with(b"\"").then_some(&b','))?;
        let cells = csv::cells(line, delimiter);
        let packet_index = cells.iter().take(MAX_PREFIX_CELLS).position(|cell| cell.text.contains(&b'>'))?;
        Some(Self { delimiter, cells, packet_index })
    }

    fn has_quoted_address(&self) -> bool {
        let ends_addresses = |cell: &Cell| cell.text.contains(&b':');
        let count =
            self.cells[self.packet_index..].iter().position(ends_addresses).map_or(0, |index| index + 1);
        self.cells[..self.packet_index + count].iter().any(Cell::is_quoted)
    }

    /// Whether a delimiter other than a comma stands among the packet's addresses.
    fn has_changed_commas(&self) -> bool {
        let packet = &self.cells[self.packet_index].text;
        let after_source = packet.iter().skip_while(|&&byte| byte != b'>');
        self.delimiter != b','
            && self.packet_index + 1 < self.cells.len()
            && !after_source.into_iter().any(|&c| c == b':')
    }
}

impl Sheet {
    /// Learns from a line, which may come before its turn.
    pub fn preview(&mut self, line: &[u8]) {
        let Some(row) = Row::of(line) else { return };
        self.has_changed_commas |= row.has_changed_commas();
        let width = Widths::All(row.cells.len());
        self.widths = if [Widths::Unknown, width].contains(&self.widths) { width } else { Widths::Mixed };
        self.has_quotes |= row.has_quoted_address();
        let padding_len = line.iter().rev().take_while(|&&byte| byte == row.delimiter).count();
        self.padding_len += padding_len;
        self.has_full_row |= padding_len == 0;
    }

    /// The line as it was before a spreadsheet saved it.
    pub fn restore<'a>(&self, line: &'a [u8]) -> Cow<'a, [u8]> {
        let is_padded = matches!(self.widths, Widths::All(_)) && self.padding_len > 1 && self.has_full_row;
        let is_plain = !line.contains(&b'"') && !line.contains(&b';') && !line.contains(&b'\t');
        let Some(row) = (is_padded || !is_plain).then(|| Row::of(line)).flatten() else { return line.into() };
        let has_changed_commas = self.has_changed_commas || row.has_changed_commas();
        let is_saved = self.has_quotes || row.has_quoted_address() || has_changed_commas || is_padded;
        let Row { delimiter, mut cells, packet_index } = row;
        while is_padded && cells.last().is_some_and(|cell| cell.written.is_empty()) {
            cells.pop();
        }
        let is_all_quoted = cells[0].is_quoted() || cells[packet_index].is_quoted();
        let mut restored = Vec::new();
        for (index, cell) in cells.iter().enumerate() {
            if index > 0 {
                restored.push(if has_changed_commas { b',' } else { delimiter });
            }
            // Other quotes are more likely the sender's own.
            let needed_quotes =
                cell.text.contains(&b'"') || has_changed_commas && cell.text.contains(&delimiter);
            let is_wrapped =
                cell.is_quoted() && (is_all_quoted || is_saved && needed_quotes || index <= packet_index);
            restored.extend(if is_wrapped { &cell.text } else { cell.written });
        }
        restored.into()
    }
}
