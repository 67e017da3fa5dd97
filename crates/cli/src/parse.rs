//! `aprs parse`

use std::io::{self, BufWriter, Write};
use std::{fs, path::PathBuf};

use anyhow::{Context, Result};
use aprs_log::{Entry, Units, import, json_line, read_tocalls, summary, to_json};
use aprs_packet::aprs::{self, Devices, Place};
use aprs_packet::text;
use serde_json::Map;

use crate::files;

#[derive(clap::Args)]
pub struct Args {
    /// TNC2 lines, or a log from aprs.fi, Xastir or Dire Wolf; - is standard input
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
}

pub fn run(args: &Args) -> Result<()> {
    let load = |path: &PathBuf| -> Result<_> { Ok(read_tocalls(&fs::read(path)?)?) };
    let devices = args.tocalls.as_ref().map(|path| load(path).with_context(|| files::cannot_read(path)));
    let devices = devices.transpose()?.unwrap_or_default();
    let mut out = BufWriter::new(io::stdout().lock());
    for line in import::read(&files::read_text(&args.file)?) {
        match (line.entry, args.format) {
            (Ok(entry), Format::Json) => writeln!(out, "{}", json_line(to_json(&entry, &devices)))?,
            (Ok(entry), Format::Text) => explain(&mut out, &entry, &devices)?,
            (Err(error), Format::Json) => {
                let fields =
                    [("line".into(), line.number.into()), ("error".into(), error.to_string().into())];
                writeln!(out, "{}", json_line(Map::from_iter(fields)))?;
            }
            (Err(_), Format::Text) if line.is_chatter => {}
            (Err(error), Format::Text) => eprintln!("aprs: line {}: {error}", line.number),
        }
    }
    Ok(out.flush()?)
}

fn explain(out: &mut impl Write, entry: &Entry, devices: &Devices) -> io::Result<()> {
    let (packet, reading) = (entry.packet(), aprs::read(entry.packet()));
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
    reading.warnings.iter().try_for_each(|warning| writeln!(out, "  Warning: {warning}"))?;
    writeln!(out)
}
