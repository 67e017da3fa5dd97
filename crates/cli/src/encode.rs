//! `aprs encode`

use std::{iter, path::PathBuf};

use anyhow::{Result, ensure};
use aprs_modem::{CheckBytes, Mode, Modulator, SampleRate};
use aprs_packet::ax25::Frame;

use crate::console::note;
use crate::files;

/// Silence around each transmission.
const GAP_SECONDS: f64 = 0.1;
/// The same for a room, whose echo has to die away.
const ECHO_SECONDS: f64 = 0.5;
/// 2 GB of WAV. Many programs read no more.
const MAX_SAMPLES: f64 = 1e9;

#[derive(clap::Args)]
pub struct Args {
    /// TNC2 lines, one packet each; - is standard input
    file: PathBuf,
    /// The WAV file to write; - is standard output
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,
    /// 1200 (VHF AFSK), 300 (HF AFSK) or 9600 (G3RUH)
    #[arg(long, default_value = "1200")]
    baud: Mode,
    /// Add FX.25 error correction, with 16, 32 or 64 check bytes
    #[arg(long, value_name = "BYTES")]
    fx25: Option<CheckBytes>,
    /// Samples a second
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = files::sample_rate)]
    rate: SampleRate,
    /// Flags before each frame, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 300, value_parser = clap::value_parser!(u32).range(..=10_000))]
    preamble: u32,
    /// Flags after each frame, in milliseconds
    #[arg(long, value_name = "MS", default_value_t = 30, value_parser = clap::value_parser!(u32).range(..=10_000))]
    tail: u32,
    /// Peak level, in percent of full scale
    #[arg(long, value_name = "PERCENT", default_value_t = 50, value_parser = clap::value_parser!(u8).range(1..=100))]
    level: u8,
    /// Weaken mark against space, for a radio input without pre-emphasis
    #[arg(long)]
    pre_emphasis: bool,
    /// Put a second of known sound before each packet, from which our receivers measure a room's echo.
    /// For a loudspeaker at 1200 baud, not for a radio
    #[arg(long)]
    training: bool,
}

pub fn run(args: &Args) -> Result<()> {
    args.baud.fits(args.rate)?;
    ensure!(!args.training || args.baud == Mode::Afsk1200, "--training is for 1200 baud only");
    let frames = read_frames(&files::read_text(&args.file)?, args.fx25)?;
    let modulator = Modulator {
        rate: args.rate,
        mode: args.baud,
        fx25: args.fx25,
        preamble_ms: args.preamble,
        tail_ms: args.tail,
        level: f32::from(args.level) / 100.0,
        pre_emphasis: args.pre_emphasis,
    };
    let training: Vec<f32> = if args.training { modulator.training().collect() } else { Vec::new() };
    let gap_seconds = if args.training { ECHO_SECONDS } else { GAP_SECONDS };
    let overhead = args.rate.seconds(training.len() as u64) + gap_seconds;
    let seconds: f64 = frames.iter().map(|frame| f64::from(modulator.airtime(frame)) + overhead).sum();
    ensure!(
        seconds * f64::from(args.rate.hz()) <= MAX_SAMPLES,
        "the audio would be over 2 GB; split the input"
    );

    let silence = |seconds| iter::repeat_n(0.0, args.rate.samples(seconds));
    let send = |frame: &Vec<u8>| {
        training.iter().copied().chain(modulator.transmit(frame)).chain(silence(gap_seconds))
    };
    let audio = silence(GAP_SECONDS).chain(frames.iter().flat_map(send));
    files::write(&args.output, &aprs_audio::wav(args.rate, audio))
}

/// Every frame, or none: audio with a packet missing is easily mistaken for the whole.
fn read_frames(text: &[u8], fx25: Option<CheckBytes>) -> Result<Vec<Vec<u8>>> {
    let mut frames = Vec::new();
    let mut bad_lines = 0;
    for (number, line) in files::statements(text) {
        let line = str::from_utf8(line).map(Into::into).unwrap_or_else(|_| {
            note(format_args!(
                "line {number} is not UTF-8, so it is read as Windows-1252; write raw bytes as <0xb0>"
            ));
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(line).0
        });
        match line.parse::<Frame>().map(|frame| frame.emit()) {
            Ok(frame) => {
                if fx25.is_some_and(|check| !check.can_protect(&frame)) {
                    note(format_args!("line {number} is too long for FX.25, so it is sent as plain AX.25"));
                }
                frames.push(frame);
            }
            Err(error) => {
                note(format_args!("line {number}: {error}"));
                bad_lines += 1;
            }
        }
    }
    ensure!(bad_lines == 0, "nothing was written, since {bad_lines} of the lines cannot be sent");
    Ok(frames)
}
