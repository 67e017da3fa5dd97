//! Writes a log for other programs. Text from the air stays text in all of them.

mod table;
mod text;
mod tracks;

use aprs_packet::aprs::Devices;
use chrono::{DateTime, SecondsFormat};
pub use table::{csv_heading, csv_row};
pub use tracks::{gpx, kml};

use crate::{Entry, json_line, to_json};

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A packet a line. A known time goes on a comment line before it, as Xastir does.
    Tnc2,
    /// A row a packet, for spreadsheets.
    Csv,
    /// An array of the objects that `aprs parse` prints.
    Json,
    /// A waypoint and a track for each station.
    Gpx,
    /// The same, for Google Earth.
    Kml,
}

impl Format {
    /// Each format with its name, file extension and media type.
    pub const ALL: [(Self, &str, &str, &str); 5] = [
        (Self::Tnc2, "TNC2", "txt", "text/plain"),
        (Self::Csv, "CSV", "csv", "text/csv"),
        (Self::Json, "JSON", "json", "application/json"),
        (Self::Gpx, "GPX", "gpx", "application/gpx+xml"),
        (Self::Kml, "KML", "kml", "application/vnd.google-earth.kml+xml"),
    ];

    /// The whole file. Packets are written in the order given: see [`in_time_order`](crate::in_time_order).
    pub fn write<'a>(self, entries: impl Iterator<Item = &'a Entry>, devices: &Devices) -> String {
        match self {
            Self::Tnc2 => entries.map(tnc2_lines).collect(),
            Self::Csv => csv_heading() + &entries.map(|entry| csv_row(entry, devices)).collect::<String>(),
            Self::Json => format!(
                "[\n{}\n]\n",
                entries.map(|e| json_line(to_json(e, devices))).collect::<Vec<_>>().join(",\n")
            ),
            Self::Gpx => gpx(&entries.collect()),
            Self::Kml => kml(&entries.collect()),
        }
    }
}

fn tnc2_lines(entry: &Entry) -> String {
    let comment = |ms: i64| {
        let time = DateTime::from_timestamp_millis(ms)?.to_rfc3339_opts(SecondsFormat::AutoSi, true);
        Some(format!("# {} {time}\n", ms / 1000))
    };
    let mut line = entry.packet().to_string();
    // Such a packet would read back as a header in the layout of Kantronics' TNCs.
    if let Some((header, info)) = line.split_once(':')
        && let Some(rest) = info.strip_prefix(" <")
    {
        line = format!("{header}:<0x20><{rest}");
    }
    format!("{}{line}\n", entry.time_ms.and_then(comment).unwrap_or_default())
}
