//! Reads back our own CSV and JSON, also after a spreadsheet or a formatter has saved them again.

use aprs_modem::Mode;
use aprs_packet::text;
use aprs_packet::tnc2::{self, Error};
use serde_json::{Value, json};

use super::stamp::{self, Dates, Stamp};
use crate::columns::{COLUMNS, PACKET_COLUMN};
use crate::csv::{self, Cell};
use crate::{Entry, Signal};

/// A JSON object that has not ended within this many bytes is damaged.
const MAX_OBJECT_LEN: usize = 1 << 17;

/// How the rows of a CSV file are laid out.
pub(super) struct Table {
    delimiter: u8,
    columns: Vec<String>,
}

impl Table {
    /// `None` unless the line is the heading of one of our CSV files.
    pub fn of_heading(line: &[u8]) -> Option<Self> {
        if line.contains(&b'>') {
            return None;
        }
        csv::DELIMITERS.into_iter().filter(|delimiter| line.contains(delimiter)).find_map(|delimiter| {
            let columns: Vec<_> = csv::cells(line, delimiter)
                .iter()
                .map(|cell| text::decode(&cell.text).trim().to_lowercase().replace(' ', "_"))
                .collect();
            let known_count = columns.iter().filter(|column| COLUMNS.contains(&column.as_str())).count();
            let table = Self { delimiter, columns };
            (table.has_packets() || known_count >= COLUMNS.len() / 4).then_some(table)
        })
    }

    /// For rows that have been copied without their heading. `None` unless the line is such a row.
    pub fn of_row(line: &[u8]) -> Option<Self> {
        let packet_index = COLUMNS.iter().position(|&column| column == PACKET_COLUMN)?;
        csv::DELIMITERS.into_iter().find_map(|delimiter| {
            line.iter().filter(|&&byte| byte == delimiter).nth(packet_index - 1)?;
            let cells = csv::cells(line, delimiter);
            // Until its last column, a row has no packet in it.
            let is_row = !cells[..4.min(cells.len())].iter().any(|cell| cell.text.contains(&b'>'))
                && tnc2::Packet::parse(&cells.get(packet_index)?.text).is_ok();
            let columns = COLUMNS.iter().take(cells.len()).map(|&column| column.into());
            is_row.then(|| Self { delimiter, columns: columns.collect() })
        })
    }

    pub fn has_packets(&self) -> bool {
        self.index_of(PACKET_COLUMN).is_some()
    }

    /// Whether a line has at least half as many cells as a row.
    pub fn fits(&self, line: &[u8]) -> bool {
        let packet_index = self.index_of(PACKET_COLUMN).unwrap_or(0);
        2 * line.iter().filter(|&&byte| byte == self.delimiter).count() >= packet_index
    }

    /// `None` for a row with nothing in it.
    pub fn read(&self, line: &[u8], dates: Dates) -> Option<Result<Entry, Error>> {
        let cells = csv::cells(line, self.delimiter);
        if cells.iter().all(|cell| cell.text.is_empty()) {
            return None;
        }
        let lost_count = self.lost_cell_count(&cells);
        let is_guarded = self.columns.last().is_some_and(|last| last != PACKET_COLUMN);
        let field = |name: &str| {
            let cell = cells.get(self.index_of(name)?.checked_sub(lost_count)?)?;
            let is_cut_short = cell.written.starts_with(b"\"") && !cell.is_quoted();
            let text = text::decode(&cell.text);
            (!text.is_empty() && !is_cut_short).then(|| if is_guarded { csv::unguard(&text) } else { text })
        };
        Some(restore(field, dates))
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column == name)
    }

    /// A line comes without the white space at its start, and so without empty cells there if tabs divide them.
    fn lost_cell_count(&self, cells: &[Cell]) -> usize {
        let Some(index) = self.index_of(PACKET_COLUMN).filter(|_| self.delimiter == b'\t') else { return 0 };
        let is_packet = |cell: &Cell| tnc2::Packet::parse(&cell.text).is_ok();
        (0..=index).find(|lost_count| cells.get(index - lost_count).is_some_and(is_packet)).unwrap_or(0)
    }
}

/// Collects the lines of JSON objects. Ours have one line each, and a formatter spreads one over many.
#[derive(Default)]
pub(super) struct Objects {
    unfinished: Vec<u8>,
}

impl Objects {
    /// Whether a line is JSON.
    pub fn takes(&self, line: &[u8]) -> bool {
        let line = line.trim_ascii_end();
        self.is_within_object() || line.starts_with(b"{\"") || matches!(line, b"{" | b"[" | b"]" | b"[]")
    }

    pub fn is_within_object(&self) -> bool {
        !self.unfinished.is_empty()
    }

    /// `None` until an object ends, and for one that reports an error in place of a packet.
    pub fn push(&mut self, line: &[u8], dates: Dates) -> Option<Result<Entry, Error>> {
        let line = line.trim_ascii_end();
        if self.unfinished.is_empty() && !line.starts_with(b"{") {
            return None;
        }
        self.unfinished.extend(line);
        let is_spread = !line.starts_with(b"{\"");
        if is_spread && !line.starts_with(b"}") && self.unfinished.len() < MAX_OBJECT_LEN {
            return None;
        }
        let text = text::decode(&std::mem::take(&mut self.unfinished));
        let Ok(object) = serde_json::from_str::<Value>(text.trim_end_matches([',', ']'])) else {
            return Some(Err(Error::NoArrow));
        };
        let field = |name: &str| match &object[name] {
            Value::Null => None,
            Value::String(text) => Some(text.clone()),
            other => Some(other.to_string()),
        };
        object.get("error").is_none().then(|| restore(field, dates))
    }
}

/// `field` gives the text of a JSON field or a CSV cell.
fn restore(field: impl Fn(&str) -> Option<String>, dates: Dates) -> Result<Entry, Error> {
    let is_padded = field("warnings").is_some_and(|warnings| warnings.contains(tnc2::PADDED));
    let mut entry =
        Entry::restore(&field(PACKET_COLUMN).ok_or(Error::NoArrow)?, field("frame_note"), is_padded)?;
    // A spreadsheet may have dropped the `Z`.
    if let Some(Stamp::Utc(ms) | Stamp::Local(ms)) = field("time").and_then(|time| stamp::find(&time, dates))
    {
        let millisecond =
            field("millisecond").and_then(|text| text.parse().ok()).filter(|ms| (0..1000).contains(ms));
        entry.time_ms = Some(ms + millisecond.unwrap_or(0));
    }
    let faults = field("signal_faults").unwrap_or_default();
    let codes = faults.split(|c: char| !c.is_ascii_lowercase() && c != '_').filter(|code| !code.is_empty());
    entry.signal = signal(field);
    Ok(entry.with_signal_faults(codes.take(MAX_SIGNAL_FAULTS)))
}

/// More than any transmission has.
const MAX_SIGNAL_FAULTS: usize = 12;

fn signal(field: impl Fn(&str) -> Option<String>) -> Option<Signal> {
    let number = |name| field(name)?.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite());
    // A spreadsheet writes "false" in capitals and in its own language.
    let is_true =
        |name| field(name).is_some_and(|word| !word.to_lowercase().starts_with(['f', '0', 'o', 'n']));
    let fx25 = || {
        let places = field("fx25_corrected_at").unwrap_or_default();
        let places: Vec<usize> = places.split(|c: char| !c.is_ascii_digit()).flat_map(str::parse).collect();
        let block = json!({
            "check_bytes": number("fx25_check_bytes")? as u64,
            "corrected_bytes": number("fx25_corrected_bytes")? as u64,
            "damaged": places,
            "trailing_bits": 0,
        });
        serde_json::from_value(block).ok()
    };
    Some(Signal {
        time_s: number("time_s")?,
        level_dbfs: number("level_dbfs")?,
        twist_db: number("twist_db").unwrap_or(0.0),
        snr_db: number("snr_db")?,
        repaired: is_true("repaired"),
        echo_removed: is_true("echo_removed"),
        mode: number("baud").and_then(|baud| Mode::at(baud as u32)).unwrap_or_default(),
        fx25: fx25(),
    })
}
