//! `aprs decode`

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use aprs_audio::Recording;
use aprs_log::{Entry, Origin, json_line, to_json};
use aprs_modem::{Heard, Mode, Repair, SampleRate, StereoReceiver};
use aprs_packet::{aprs::Devices, ax25::Frame, text};

use crate::files;

#[derive(clap::Args)]
pub struct Args {
    /// A WAV, AU, AIFF, FLAC, MP3, Ogg or M4A recording; - is standard input
    file: PathBuf,
    /// 1200 (VHF AFSK), 300 (HF AFSK) or 9600 (G3RUH)
    #[arg(long, default_value = "1200")]
    baud: Mode,
    /// How to print each frame
    #[arg(long, value_enum, default_value = "tnc2")]
    format: Format,
    /// Read mono signed 16-bit little-endian samples with no header, as rtl_fm writes them
    #[arg(long, requires = "rate")]
    raw: bool,
    /// The sample rate of raw input
    #[arg(long, value_name = "HZ", requires = "raw", value_parser = files::sample_rate)]
    rate: Option<SampleRate>,
    /// Report only frames that arrived whole
    #[arg(long)]
    no_repair: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// SOURCE>DESTINATION,PATH:information
    Tnc2,
    /// The same, noting unusual command and reserved bits, so that `encode` rebuilds every bit
    Exact,
    /// The frame's bytes, without the FCS
    Hex,
    /// One object a line, with the packet's meaning and its signal
    Json,
}

pub fn run(args: &Args) -> Result<()> {
    let cannot_read = || files::cannot_read(&args.file);
    let mut recording = open(args).with_context(cannot_read)?;
    let rate = recording.rate();
    args.baud.fits(rate).with_context(cannot_read)?;
    let mut receiver =
        StereoReceiver::for_mode(args.baud, rate, if args.no_repair { Repair::Off } else { Repair::On });
    let (mut frames, mut any_heard) = (Vec::new(), false);
    loop {
        let piece = recording.next_piece();
        match piece {
            Ok(Some(piece)) => {
                let [left, right] = piece.sides();
                receiver.push(left, right, |heard| frames.push(heard));
            }
            _ => receiver.finish(|heard| frames.push(heard)),
        }
        any_heard |= !frames.is_empty();
        for heard in frames.drain(..) {
            writeln!(io::stdout(), "{}", line(&heard, args.format, rate)?)?;
        }
        if piece.with_context(cannot_read)?.is_none() {
            break;
        }
    }
    if !any_heard {
        eprintln!("aprs: no {} frames were heard; --baud chooses another mode", args.baud);
    }
    Ok(())
}

fn open(args: &Args) -> Result<Recording, aprs_audio::Error> {
    match args.rate {
        Some(rate) => Recording::raw(files::open(&args.file)?, rate),
        None if files::is_standard(&args.file) => Recording::stream(io::stdin()),
        None => Recording::open(File::open(&args.file)?),
    }
}

fn line(heard: &Heard, format: Format, rate: SampleRate) -> Result<String> {
    Ok(match format {
        Format::Tnc2 => Frame::parse(&heard.bytes)?.to_string(),
        Format::Exact => format!("{:#}", Frame::parse(&heard.bytes)?),
        Format::Hex => text::hex(&heard.bytes),
        Format::Json => {
            let mut fields =
                to_json(&Entry::heard(heard, rate, None, Origin::Recording), &Devices::default());
            fields.insert("start_sample".into(), heard.start.into());
            fields.insert("end_sample".into(), heard.end.into());
            fields.insert("channel".into(), heard.channel.into());
            fields.insert("hex".into(), text::hex(&heard.bytes).into());
            json_line(fields)
        }
    })
}
