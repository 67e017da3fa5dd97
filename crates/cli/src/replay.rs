//! `aprs tracker replay`: what the firmware would send along a journey.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use aprs_modem::SampleRate;
use aprs_packet::ax25::Station;
use aprs_tracker::{Key, Setting, Settings, Transmission, journey::Journey, rehearse};

use crate::{files, tracker};

#[derive(clap::Args)]
pub struct Args {
    /// The tracker's callsign, with or without an SSID
    #[arg(long, value_name = "CALL", value_parser = station)]
    callsign: Station,
    /// Change a setting, named by its NVS key: schedule=smart, format=mic-e, update_min=2
    #[arg(long, value_name = "KEY=VALUE", value_parser = tracker::assignment)]
    set: Vec<(Setting, String)>,
    /// Also write the transmissions as audio, half a second apart
    #[arg(short, long, value_name = "OUT.wav")]
    output: Option<PathBuf>,
    /// An NMEA log or a GPX track, or - for standard input
    #[arg(value_name = "NMEA_LOG")]
    file: PathBuf,
}

fn station(text: &str) -> Result<Station> {
    let station: Station = text.parse()?;
    Key::Callsign.parse(&String::from_utf8_lossy(station.callsign.as_bytes()))?;
    Ok(station)
}

pub fn run(args: &Args) -> Result<()> {
    let read = Journey::read(&files::read_text(&args.file)?);
    let journey = read.with_context(|| files::cannot_read(&args.file))?;
    let text = |key| match (args.set.iter().rfind(|set| set.0 == key), key) {
        (Some((_, value)), _) => value.clone(),
        (None, Setting::Key(Key::Callsign)) => {
            String::from_utf8_lossy(args.callsign.callsign.as_bytes()).into()
        }
        (None, Setting::Key(Key::Ssid)) => args.callsign.ssid.get().to_string(),
        (None, _) => key.default().into(),
    };
    let rehearsal =
        rehearse(&Settings::read(Key::ALL, text).map_err(|mut faults| faults.remove(0))?, &journey);
    rehearsal.remarks(&journey).for_each(|remark| eprintln!("aprs: {remark}"));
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
    sent().flat_map(|sent| &sent.packets).try_for_each(|packet| writeln!(io::stdout(), "{packet}"))?;
    Ok(())
}
