//! What a problem shows. The page decides how each looks.

use std::ops::Range;

use aprs_lab::RATE;
use aprs_modem::{BAUD, Tone};

pub(crate) const SAMPLES_PER_BIT: usize = (RATE.hz() / BAUD) as usize;

/// Something to look at or to hear.
#[derive(Clone, Debug, PartialEq)]
pub enum Exhibit {
    /// What a line is, and the line, whose characters have to stand in columns.
    Line(&'static str, String),
    /// The tone before a byte, and the byte's tones.
    Tones(Tone, Vec<Tone>),
    /// A plot.
    Chart(Chart),
    /// Audio at the bench's rate.
    Sound(Vec<f32>),
    /// Audio of a few bits, to be played slowly.
    SlowSound(Vec<f32>),
}

/// A plot.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Chart {
    /// What it shows.
    pub title: &'static str,
    /// How to read it.
    pub caption: String,
    /// The name and the extent of the axis across.
    pub x: (&'static str, Range<f64>),
    /// The same, up.
    pub y: (&'static str, Range<f64>),
    /// Whether both axes need one scale.
    pub is_to_scale: bool,
    /// The last lies on top.
    pub curves: Vec<Curve>,
}

/// Some strokes in one ink.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// How it is drawn.
    pub ink: Ink,
    /// Each is some points.
    pub strokes: Vec<Vec<(f64, f64)>>,
}

/// How a curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The signal.
    Signal,
    /// Points of the signal that are not joined.
    Dots,
    /// Something to compare it with.
    Reference,
    /// The edges of bits.
    Rule,
}

impl Curve {
    pub(crate) fn through(ink: Ink, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { ink, strokes: vec![points.into_iter().collect()] }
    }

    /// Audio against milliseconds.
    pub(crate) fn of_audio(ink: Ink, audio: &[f32]) -> Self {
        Self::through(
            ink,
            audio.iter().zip(0..).map(|(&sample, n)| (1000.0 * RATE.seconds(n), sample.into())),
        )
    }
}

impl Chart {
    /// Some bits of audio that starts on a bit's edge, with a rule between each two.
    pub(crate) fn of_bits(title: &'static str, caption: &str, audio: &[f32], bit_count: usize) -> Self {
        const HEIGHT: f64 = 0.7;
        let samples = audio.iter().take(bit_count * SAMPLES_PER_BIT + 1).enumerate();
        let wave = samples.map(|(n, &sample)| (n as f64 / SAMPLES_PER_BIT as f64, sample.into()));
        let rules = (1..bit_count).map(|bit| vec![(bit as f64, -HEIGHT), (bit as f64, HEIGHT)]).collect();
        Self {
            title,
            caption: caption.into(),
            x: ("Bit times", 0.0..bit_count as f64),
            y: ("Sound", -HEIGHT..HEIGHT),
            is_to_scale: false,
            curves: vec![Curve { ink: Ink::Rule, strokes: rules }, Curve::through(Ink::Signal, wave)],
        }
    }
}
