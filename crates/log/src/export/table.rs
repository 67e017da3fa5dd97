//! CSV, with a row for each packet.

use aprs_packet::aprs::Devices;
use serde_json::{Map, Value, json};

use super::text::printable;
use crate::columns::COLUMNS;
use crate::json::tidy;
use crate::{Entry, csv, to_json};

/// The first line of a CSV file. Its byte-order mark tells Excel that the file is UTF-8.
pub fn csv_heading() -> String {
    format!("\u{FEFF}{}\r\n", COLUMNS.join(","))
}

/// One line of a CSV file, with its line ending.
pub fn csv_row(entry: &Entry, devices: &Devices) -> String {
    let mut fields = to_json(entry, devices);
    credit_sender(&mut fields, entry);
    if let Some(Value::Array(values)) = fields.remove("analog") {
        fields.extend((1..).zip(values).map(|(channel, value)| (format!("analog_{channel}"), tidy(value))));
    }
    let cell = |&column: &&str| match fields.get(column) {
        None | Some(Value::Null) => String::new(),
        Some(Value::String(text)) => quoted(text),
        Some(Value::Array(items)) => {
            let items: Vec<_> =
                items.iter().map(|it| it.as_str().map_or_else(|| it.to_string(), Into::into)).collect();
            quoted(&items.join(if column == "path" { "," } else { " | " }))
        }
        Some(number_or_truth) => number_or_truth.to_string(),
    };
    COLUMNS.iter().map(cell).collect::<Vec<_>>().join(",") + "\r\n"
}

/// The values in a gateway's third-party packet are those of the station that it relays, so the row is that station's.
fn credit_sender(fields: &mut Map<String, Value>, entry: &Entry) {
    let Some(inner_type) = fields.remove("inner_type") else { return };
    let packet = entry.innermost_packet();
    fields.insert("relayed_by".into(), json!(entry.packet().source));
    fields.insert("source".into(), json!(packet.source));
    fields.insert("destination".into(), json!(packet.destination));
    fields.insert("path".into(), json!(packet.path));
    fields.insert("type".into(), inner_type);
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", csv::guard(&printable(text)).replace('"', "\"\""))
}
