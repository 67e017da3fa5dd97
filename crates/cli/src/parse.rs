//! `aprs parse`

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use aprs_log::export;
use aprs_log::import::{Clock, Found, Importer, PREVIEW_LINES};
use aprs_log::{Entry, MAX_TOCALLS_LEN, Network, Units, json_line, read_tocalls, summary, to_json};
use aprs_packet::aprs::{self, Devices, Place};
use aprs_packet::text;
use chrono::{DateTime, Local, Utc};
use serde_json::Map;

use crate::console::note;
use crate::files;

#[derive(clap::Args)]
pub struct Args {
    /// TNC2 lines, one of our exports, or the log of another program or a TNC; - is standard input
    file: PathBuf,
    /// How to print each packet
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The device registry, to name more equipment
    #[arg(long, value_name = "tocalls.yaml")]
    tocalls: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Each field, explained
    Text,
    /// One object a line
    Json,
    /// A row a packet, for a spreadsheet
    Csv,
    /// Each station's last position and its track
    Gpx,
    /// The same, for Google Earth
    Kml,
}

pub fn run(args: &Args) -> Result<()> {
    let devices = args.tocalls.as_deref().map(load_devices).transpose()?.unwrap_or_default();
    let mut out = BufWriter::new(io::stdout().lock());
    let mut importer = Importer::new(Clock { now_ms: Utc::now().timestamp_millis(), to_utc });
    let mut network = Network::default();
    // It waits for the first lines, so that a file which cannot be opened prints nothing.
    let mut heading = matches!(args.format, Format::Csv).then(export::csv_heading);
    files::follow_lines(&args.file, |batch| {
        out.write_all(heading.take().unwrap_or_default().as_bytes())?;
        batch
            .iter()
            .filter(|(number, _)| *number <= PREVIEW_LINES)
            .for_each(|(_, line)| importer.preview(line));
        for (number, line) in batch {
            let had_local_times = importer.has_local_times();
            match (importer.push(line).with_context(|| files::cannot_read(&args.file))?, args.format) {
                (Found::Packet(entry), Format::Json) => {
                    writeln!(out, "{}", json_line(to_json(&entry, &devices)))?
                }
                (Found::Packet(entry), Format::Text) => explain(&mut out, &entry, &devices)?,
                (Found::Packet(entry), Format::Csv) => {
                    out.write_all(export::csv_row(&entry, &devices).as_bytes())?
                }
                (Found::Packet(entry), Format::Gpx | Format::Kml) => network.add(&entry),
                (Found::Fault(error), Format::Json) => {
                    let fields =
                        [("line".into(), (*number).into()), ("error".into(), error.to_string().into())];
                    writeln!(out, "{}", json_line(Map::from_iter(fields)))?;
                }
                (Found::Fault(error), _) => note(format_args!("line {number}: {error}")),
                _ => {}
            }
            if importer.has_local_times() && !had_local_times {
                note("this log's times have no zone, and are taken as local; set TZ for another");
            }
        }
        Ok(out.flush()?)
    })?;
    if importer.is_within_packet() {
        note("the log ends in the middle of a packet");
    }
    match args.format {
        Format::Gpx => out.write_all(export::gpx(&network).as_bytes())?,
        Format::Kml => out.write_all(export::kml(&network).as_bytes())?,
        Format::Text | Format::Json | Format::Csv => {}
    }
    Ok(out.flush()?)
}

fn load_devices(path: &Path) -> Result<Devices> {
    let text = files::read_text_within(path, MAX_TOCALLS_LEN as u64)?;
    read_tocalls(&text).with_context(|| files::cannot_read(path))
}

/// An hour that the clocks skipped is read as the one before.
fn to_utc(local_ms: i64) -> Option<i64> {
    let local = |ms| DateTime::from_timestamp_millis(ms)?.naive_utc().and_local_timezone(Local).earliest();
    Some(local(local_ms).or_else(|| local(local_ms - 3_600_000))?.timestamp_millis())
}

fn explain(out: &mut impl Write, entry: &Entry, devices: &Devices) -> io::Result<()> {
    let packet = entry.packet();
    let reading = aprs::read(packet);
    writeln!(out, "{packet}\n  {}", summary(entry, Units::Metric))?;
    if let Some(device) = devices.identify(packet, &reading.payload) {
        writeln!(out, "  Sent with {device}")?;
    }
    for field in reading.fields {
        let bytes = match field.place {
            Place::Source => packet.source.clone(),
            Place::Destination => packet.destination.clone(),
            Place::Path(index) => packet.path[index].clone(),
            Place::Info(range) => text::escape(&packet.info[range]),
        };
        let meaning = if field.meaning == bytes { "" } else { &field.meaning };
        writeln!(out, "{}", format!("    {:22} {bytes:10} {meaning}", field.name).trim_end())?;
    }
    entry.reading().violations.iter().try_for_each(|warning| writeln!(out, "  Warning: {warning}"))?;
    writeln!(out)
}
