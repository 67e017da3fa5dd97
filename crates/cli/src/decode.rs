//! `aprs decode`

use std::io::{self, Write};

use anyhow::Result;
use aprs_audio::Retuning;
use aprs_log::{Entry, Provenance, json_line, to_json};
use aprs_modem::{Heard, Mode, Repair, SampleRate};
use aprs_packet::{aprs::Devices, ax25::Frame, text};
use aprs_pipeline::{Config, Event, Pipeline};

use crate::console::note;
use crate::input;
use crate::input::Pipes;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: input::Args,
    /// How to print each frame
    #[arg(long, value_enum, default_value = "tnc2")]
    format: Format,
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

impl Args {
    pub fn mode(&self) -> Mode {
        self.input.baud
    }
}

pub fn run(args: &Args) -> Result<()> {
    let repair = if args.no_repair { Repair::Off } else { Repair::On };
    decode(args, repair, Pipes::Searched, |_, line| Ok(writeln!(io::stdout(), "{line}")?))
}

/// Gives `on_frame` each frame, with the line to print for it.
pub fn decode(
    args: &Args,
    repair: Repair,
    pipes: Pipes,
    mut on_frame: impl FnMut(&Heard, String) -> Result<()>,
) -> Result<()> {
    let mut input = args.input.open(pipes)?;
    let mode = args.mode();
    let rate = input.recording.rate();
    let mut any_heard = false;
    let mut report = |events: Vec<Event>, retuning: Option<Retuning>| -> Result<()> {
        for event in events {
            let Event::Frame(mut heard) = event else { continue };
            if let Some(retuning) = retuning {
                heard.retime(|sample| sample.saturating_sub(retuning.repeated_len));
            }
            any_heard = true;
            on_frame(&heard, line(&heard, args.format, rate)?)?;
        }
        Ok(())
    };

    let mut pipeline = Pipeline::new(Config::new(rate).with_mode(mode).with_repair(repair));
    let mut retuning = None;
    let ending = loop {
        let mut events = Vec::new();
        match input.recording.next_piece() {
            Ok(Some(piece)) => pipeline.push_stereo(piece.sides(), |event| events.push(event)),
            Ok(None) => break Ok(()),
            Err(error) => break Err(error),
        }
        if let (None, Some(new)) = (retuning, input.recording.retuning()) {
            note(format_args!(
                "found packets {:+} Hz from the centre, and now listening there too",
                new.offset_hz
            ));
            retuning = Some(new);
        }
        report(events, retuning)?;
    };
    // Even in a damaged file, the frames before the damage count.
    let mut events = Vec::new();
    pipeline.finish(|event| events.push(event));
    report(events, retuning)?;
    ending.map_err(|error| args.input.explain(error.into()))?;

    if !any_heard {
        note(format_args!("no {mode} frames were heard; {}", input.advice()));
    } else if let Some(doubt) = input.doubt() {
        note(format_args!("{doubt}"));
    }
    Ok(())
}

fn line(heard: &Heard, format: Format, rate: SampleRate) -> Result<String> {
    Ok(match format {
        Format::Tnc2 => Frame::parse(&heard.bytes)?.to_string(),
        Format::Exact => format!("{:#}", Frame::parse(&heard.bytes)?),
        Format::Hex => text::hex(&heard.bytes),
        Format::Json => {
            let mut fields =
                to_json(&Entry::heard(heard, rate, None, Provenance::Recording), &Devices::default());
            fields.insert("start_sample".into(), heard.start.into());
            fields.insert("end_sample".into(), heard.end.into());
            fields.insert("channel".into(), heard.channel.into());
            fields.insert("hex".into(), text::hex(&heard.bytes).into());
            json_line(fields)
        }
    })
}
