//! `aprs check`

use std::collections::VecDeque;
use std::io::{self, Write};
use std::iter;
use std::ops::Range;

use anyhow::Result;
use aprs_audio::Retuning;
use aprs_log::json_line;
use aprs_packet::ax25::Frame;
use aprs_packet::tnc2::Packet;
use aprs_pipeline::{Config, Diagnosis, Event, Pipeline};
use aprs_probe::{Checkup, Transmission};
use serde_json::{Value, json};

use crate::console::note;
use crate::input;
use crate::input::Pipes;

/// By then the audio of a failure has left the pipeline.
const HOLD_SECONDS: f64 = 20.0;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: input::Args,
    /// How to print each transmission
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Leave out the transmissions that are known to be another station's. With no SSID, it means any
    #[arg(long, value_name = "CALL")]
    callsign: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The measurements, what is wrong, and what to change
    Text,
    /// One object a line
    Json,
}

struct Checked {
    /// The input sample at which its frame starts, or its audio if it gave no frame.
    start: u64,
    /// The input samples of its audio.
    span: Range<u64>,
    /// `None` if it did not decode.
    frame: Option<Frame>,
    intended: Option<Frame>,
    checkup: Checkup,
}

impl Checked {
    fn of(transmission: &Transmission) -> Self {
        let heard = transmission.clip.heard.as_ref();
        let checkup = transmission.checkup();
        Self {
            start: transmission.start + heard.map_or(0, |heard| heard.start),
            span: transmission.span(),
            frame: heard.and_then(|heard| Frame::parse(&heard.bytes).ok()),
            intended: checkup.intended.as_ref().and_then(|intended| Frame::parse(&intended.bytes).ok()),
            checkup,
        }
    }

    fn source(&self) -> Option<String> {
        self.intended.as_ref().or(self.frame.as_ref()).map(|frame| frame.source.station.to_string())
    }

    /// The one that sent this copy, if that is not the source's own.
    fn digipeater(&self) -> Option<String> {
        let packet = Packet::from(self.frame.as_ref()?);
        Some(aprs_log::transmitter(&packet)).filter(|&name| name != packet.source).map(String::from)
    }

    fn may_be_from(&self, callsign: &str) -> bool {
        self.source().is_none_or(|source| aprs_log::is_station(callsign, &source))
    }
}

/// Holds back a failure that the equaliser may still decode once it has learnt the room, and all that follows it.
#[derive(Default)]
struct Queue(VecDeque<Checked>);

impl Queue {
    fn add(&mut self, event: Event) {
        let explained = match event {
            Event::Transmission(transmission) => return self.insert(Checked::of(&transmission)),
            Event::Frame(heard) if heard.echo_removed => heard.start..heard.end,
            Event::Training { span, .. } => span,
            _ => return,
        };
        let middle = explained.start.midpoint(explained.end);
        self.0.retain(|checked| checked.frame.is_some() || !checked.span.contains(&middle));
    }

    fn insert(&mut self, checked: Checked) {
        self.0.insert(self.0.partition_point(|earlier| earlier.start <= checked.start), checked);
    }

    /// Nothing that ended before the sample `settled` is held back.
    fn pop(&mut self, settled: u64) -> Option<Checked> {
        let first = self.0.front()?;
        let may_change = first.frame.is_none() && first.checkup.is_through_room && first.span.end > settled;
        if may_change { None } else { self.0.pop_front() }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let mut input = args.input.open(Pipes::Searched)?;
    let rate = input.recording.rate();
    let mut found_count = 0;
    let mut printed_count = 0;
    let mut print = |queue: &mut Queue, settled: u64, retuning: Option<Retuning>| -> io::Result<()> {
        let is_wanted = |checked: &Checked| args.callsign.as_ref().is_none_or(|it| checked.may_be_from(it));
        for checked in iter::from_fn(|| queue.pop(settled)).inspect(|_| found_count += 1).filter(is_wanted) {
            printed_count += 1;
            let start = checked.start.saturating_sub(retuning.map_or(0, |it| it.repeated_len));
            let time_s = (1000.0 * rate.seconds(start)).round() / 1000.0;
            match args.format {
                Format::Text => explain(&mut io::stdout(), &checked, time_s)?,
                Format::Json => writeln!(io::stdout(), "{}", json_line(to_json(&checked, time_s)))?,
            }
        }
        Ok(())
    };

    let mut pipeline =
        Pipeline::new(Config::new(rate).with_mode(args.input.baud).with_diagnosis(Diagnosis::Live));
    let mut queue = Queue::default();
    let mut position = 0;
    let ending = loop {
        pipeline.note_spectra(input.recording.take_spectra());
        match input.recording.next_piece() {
            Ok(Some(piece)) => {
                position += piece.sides()[0].len() as u64;
                pipeline.push_stereo(piece.sides(), |event| queue.add(event));
            }
            Ok(None) => break Ok(()),
            Err(error) => break Err(error),
        }
        print(
            &mut queue,
            position.saturating_sub(rate.samples(HOLD_SECONDS) as u64),
            input.recording.retuning(),
        )?;
    };
    pipeline.finish(|event| queue.add(event));
    print(&mut queue, u64::MAX, input.recording.retuning())?;
    ending.map_err(|error| args.input.explain(error.into()))?;
    if found_count == 0 {
        note(format_args!("no transmission was found; {}", input.advice()));
    } else if printed_count == 0 {
        note(format_args!("every transmission was another station's; leave out --callsign to see them"));
    }
    Ok(())
}

fn to_json(checked: &Checked, time_s: f64) -> serde_json::Map<String, Value> {
    let Checkup { measured, findings, .. } = &checked.checkup;
    let tenths = |value: Option<f32>| value.map(|value| (f64::from(value) * 10.0).round() / 10.0);
    let has_tones = checked.checkup.mode.tones().is_some();
    let of_tones = measured.filter(|_| has_tones);
    let finding = |it: &aprs_probe::Finding| json!({ "code": it.code(), "text": it.to_string(), "advice": it.advice() });
    let object = json!({
        "time_s": time_s,
        "decoded": checked.frame.is_some(),
        "source": checked.source(),
        "repeated_by": checked.digipeater(),
        "tnc2": checked.frame.as_ref().map(Frame::to_string),
        "intended_tnc2": checked.intended.as_ref().map(Frame::to_string),
        "level_dbfs": tenths(measured.filter(|_| checked.checkup.carrier_offset_hz.is_none()).map(|it| it.level_dbfs)),
        "twist_db": tenths(of_tones.map(|it| it.twist_db)),
        "mark_hz": tenths(of_tones.map(|it| it.tones[0])),
        "space_hz": tenths(of_tones.map(|it| it.tones[1])),
        "baud": tenths(measured.map(|it| it.baud)),
        "preamble_ms": tenths(measured.map(|it| it.preamble_ms)),
        "snr_db": tenths(measured.map(|it| it.snr_db)),
        "distortion_pct": tenths(checked.checkup.distortion_percent),
        "deviation_hz": checked.checkup.deviation_hz.map(|hz| hz.round() as i32),
        "carrier_offset_hz": checked.checkup.carrier_offset_hz.map(|hz| hz.round() as i32),
        "verdict": checked.checkup.verdict().headline(),
        "through_room": checked.checkup.is_through_room,
        "findings": findings.iter().map(finding).collect::<Vec<_>>(),
    });
    let Value::Object(mut fields) = object else { unreachable!("it is written as an object") };
    fields.retain(|_, value| !value.is_null());
    fields
}

fn explain(out: &mut impl Write, checked: &Checked, time_s: f64) -> io::Result<()> {
    let checkup = &checked.checkup;
    let what = checked.frame.as_ref().map_or("not decoded".into(), Frame::to_string);
    writeln!(out, "{time_s:.3} s  {what}")?;
    if let Some(frame) = &checked.intended {
        writeln!(out, "  Meant, but not sent so: {frame}")?;
    }
    if let Some(digipeater) = checked.digipeater() {
        writeln!(out, "  This is the signal of the digipeater {digipeater}.")?;
    }
    for reading in checkup.readings() {
        let mark = if reading.is_out_of_range { '!' } else { ' ' };
        let name = reading.quantity.name();
        writeln!(out, "  {mark} {name:16} {:19} should be {}", reading.text(), reading.should_be())?;
    }
    let verdict = checkup.verdict();
    writeln!(out, "  {}", verdict.headline())?;
    for finding in &checkup.findings {
        writeln!(out, "  {finding}.")?;
    }
    writeln!(out, "  Change next in the signal: {}", verdict.advice())?;
    for prospect in checked.frame.iter().flat_map(|frame| aprs_log::prospects(&frame.into(), &[])) {
        writeln!(out, "  {prospect}")?;
    }
    writeln!(out)
}
