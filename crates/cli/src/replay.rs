//! `aprs tracker replay`: what the firmware would send along a journey.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use aprs_modem::SampleRate;
use aprs_packet::ax25::Station;
use aprs_tracker::{FirmwareKind, Parameter, Settings, Transmission, journey::Journey, rehearse};

use crate::assignment::{ParameterAssignment, last_value};
use crate::console::note;
use crate::files;

#[derive(clap::Args)]
pub struct Args {
    /// The tracker's callsign, with or without an SSID
    #[arg(long, value_name = "CALL", value_parser = station)]
    callsign: Station,
    /// Change a setting, named by its NVS key: schedule=smart, format=mic-e, update_min=2
    #[arg(long, value_name = "KEY=VALUE", value_parser = ParameterAssignment::parse)]
    set: Vec<ParameterAssignment>,
    /// Also write the transmissions as audio, half a second apart
    #[arg(short, long, value_name = "OUT.wav")]
    output: Option<PathBuf>,
    /// An NMEA log or a GPX track, or - for standard input
    #[arg(value_name = "NMEA_LOG")]
    file: PathBuf,
}

fn station(text: &str) -> Result<Station> {
    let station: Station = text.parse()?;
    Parameter::Callsign.parse(&String::from_utf8_lossy(station.callsign.as_bytes()))?;
    Ok(station)
}

pub fn run(args: &Args) -> Result<()> {
    let read = Journey::read(&files::read_text(&args.file)?);
    let journey = read.with_context(|| files::cannot_read(&args.file))?;
    let text_of = |parameter| {
        last_value(&args.set, parameter).unwrap_or_else(|| match parameter {
            Parameter::Callsign => String::from_utf8_lossy(args.callsign.callsign.as_bytes()).into(),
            Parameter::Ssid => args.callsign.ssid.get().to_string(),
            _ => parameter.default_text().into(),
        })
    };
    let settings = Settings::from_text(FirmwareKind::Studio, text_of).map_err(|errors| errors[0])?;
    let rehearsal = rehearse(&settings, &journey);
    for remark in rehearsal.remarks(&journey) {
        note(remark);
    }
    let sent = || rehearsal.transmissions.iter().map(|(_, transmission)| transmission);

    if let Some(path) = &args.output {
        let rate = SampleRate::new(Transmission::RATE)?;
        let pause = || std::iter::repeat_n(0.0, rate.samples(0.25));
        let wav = aprs_audio::wav(rate, sent().flat_map(|sent| pause().chain(sent.audio()).chain(pause())));
        files::write(path, &wav)?;
        if files::is_standard(path) {
            return Ok(());
        }
    }
    for packet in sent().flat_map(|sent| &sent.packets) {
        writeln!(io::stdout(), "{packet}")?;
    }
    Ok(())
}
