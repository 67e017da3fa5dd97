//! Writes a log for other programs. Text from the air stays text in all of them.

use aprs_packet::{aprs::Devices, text::escape};
use serde_json::Value;

use crate::json::iso_time;
use crate::{Entry, Fix, HeardStation, Network, json_line, to_json};

#[rustfmt::skip]
const CSV_COLUMNS: [&str; 19] = [
    "time", "source", "destination", "path", "type", "name", "latitude", "longitude", "altitude_m", "speed_kmh",
    "course_deg", "symbol", "temperature_c", "humidity_pct", "pressure_hpa", "addressee", "text", "comment", "tnc2",
];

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

    /// The whole file.
    pub fn write<'a>(self, entries: impl Iterator<Item = &'a Entry>, devices: &Devices) -> String {
        match self {
            Self::Tnc2 => entries.map(tnc2_lines).collect(),
            // The byte-order mark tells Excel that this is UTF-8.
            Self::Csv => format!(
                "\u{FEFF}{}\r\n{}",
                CSV_COLUMNS.join(","),
                entries.map(|e| csv_row(e, devices)).collect::<String>()
            ),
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
    let time = entry.time_ms.and_then(|ms| Some(format!("# {} {}\n", ms / 1000, iso_time(ms)?)));
    format!("{}{}\n", time.unwrap_or_default(), entry.packet())
}

fn csv_row(entry: &Entry, devices: &Devices) -> String {
    let fields = to_json(entry, devices);
    let cells = CSV_COLUMNS.map(|column| match fields.get(column) {
        Some(Value::String(text)) => csv_text(text),
        Some(Value::Array(_)) => csv_text(&entry.packet().path.join(",")),
        Some(number) => number.to_string(),
        None => String::new(),
    });
    cells.join(",") + "\r\n"
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn csv_text(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", printable(text).replace('"', "\"\""))
}

/// Unlike [`escape`], leaves alone the escapes that are there already.
fn printable(text: &str) -> String {
    text.chars().map(|c| escape(c.encode_utf8(&mut [0; 4]).as_bytes())).collect()
}

fn xml(text: &str) -> String {
    let allowed = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn placed(network: &Network) -> impl Iterator<Item = (&HeardStation, &Fix)> {
    network.stations().filter_map(|station| Some((station, station.track.last()?)))
}

fn gpx(network: &Network) -> String {
    let point = |tag: &str, fix: &Fix, more: &str| {
        let height = fix.altitude_m.map(|metres| format!("<ele>{metres:.1}</ele>")).unwrap_or_default();
        let time =
            fix.time_ms.and_then(iso_time).map(|time| format!("<time>{time}</time>")).unwrap_or_default();
        let north = fix.coordinates.latitude();
        let east = fix.coordinates.longitude();
        format!("<{tag} lat=\"{north:.6}\" lon=\"{east:.6}\">{height}{time}{more}</{tag}>\n")
    };
    let waypoints = placed(network).map(|(station, fix)| {
        point(
            "wpt",
            fix,
            &format!("<name>{}</name><desc>{}</desc>", xml(&station.name), xml(&station.comment)),
        )
    });
    let tracks = network.stations().filter(|station| station.has_moved()).map(|station| {
        let points: String = station.track.iter().map(|fix| point("trkpt", fix, "")).collect();
        format!("<trk><name>{}</name><trkseg>\n{points}</trkseg></trk>\n", xml(&station.name))
    });
    document(
        r#"gpx version="1.1" creator="APRS Studio" xmlns="http://www.topografix.com/GPX/1/1""#,
        &waypoints.chain(tracks).collect::<String>(),
        "gpx",
    )
}

fn kml(network: &Network) -> String {
    let geometry = |tag: &str, fixes: &[Fix]| {
        let mode =
            if fixes.iter().all(|fix| fix.altitude_m.is_some()) { "absolute" } else { "clampToGround" };
        let point = |fix: &Fix| {
            format!(
                "{:.6},{:.6},{:.1} ",
                fix.coordinates.longitude(),
                fix.coordinates.latitude(),
                fix.altitude_m.unwrap_or(0.0)
            )
        };
        let points: String = fixes.iter().map(point).collect();
        format!(
            "<{tag}><altitudeMode>{mode}</altitudeMode><coordinates>{}</coordinates></{tag}>",
            points.trim_end()
        )
    };
    let placemarks = placed(network).map(|(station, fix)| {
        let track = if station.has_moved() { geometry("LineString", &station.track) } else { String::new() };
        // Viewers show both as HTML, so what is left after the XML is undone has to be inert too.
        let name = xml(&station.name.replace('<', "‹"));
        let comment = xml(&xml(&station.comment));
        let place = geometry("Point", std::slice::from_ref(fix));
        format!(
            "<Placemark><name>{name}</name><description>{comment}</description>\
             <MultiGeometry>{place}{track}</MultiGeometry></Placemark>\n"
        )
    });
    document(
        r#"kml xmlns="http://www.opengis.net/kml/2.2""#,
        &format!("<Document>\n{}</Document>\n", placemarks.collect::<String>()),
        "kml",
    )
}

fn document(opening: &str, body: &str, closing: &str) -> String {
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<{opening}>\n{body}</{closing}>\n")
}
