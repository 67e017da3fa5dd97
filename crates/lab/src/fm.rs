//! Two FM radios and the air between them. The receiving one is the receiver that a dongle's samples go through.

use std::f32::consts::TAU;

use aprs_modem::{Mode, Tone, resample};
use aprs_sdr::{FmReceiver, Tuning};
use fastrand::Rng;
use num_complex::Complex32;

use crate::RATE;
use crate::channel::gaussian;
use crate::transmitter::LEVEL;

const IQ_RATE: u32 = 96_000;
/// The receiver takes out what lies at the centre of its samples, so the channel is beside that, as with a dongle.
const OFFSET_HZ: f32 = 24_000.0;
/// Above this, emphasis changes the level by 6 dB an octave.
const EMPHASIS_CORNER_HZ: f32 = 300.0;
/// The noise is stated within this bandwidth.
const CHANNEL_HZ: f32 = 12_000.0;
/// The carrier is on for this long before and after the sound.
const MARGIN_SECONDS: f64 = 0.05;

/// A radio link.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FmLink {
    /// How far the stronger tone of a [`Transmitter`](crate::Transmitter) swings the carrier each way.
    pub deviation_hz: f32,
    /// Whether the sender weakens low tones against high ones, as a microphone input does.
    pub pre_emphasis: bool,
    /// Whether the receiver weakens high tones against low ones, as a speaker output does.
    pub de_emphasis: bool,
    /// The carrier's power over that of the noise in its channel, or `None` for no noise.
    pub carrier_to_noise_db: Option<f32>,
}

impl FmLink {
    /// Where [`wave`](Self::wave) puts the carrier, so that its cycles can be drawn.
    pub const DRAWN_CARRIER_HZ: f32 = 12_000.0;

    /// A carrier to noise ratio at which the right deviation still decodes, and a wrong one does not.
    pub const WEAK_STATION_DB: f32 = 12.0;

    /// A link with no emphasis and no noise.
    pub fn new(deviation_hz: f32) -> Self {
        Self { deviation_hz, pre_emphasis: false, de_emphasis: false, carrier_to_noise_db: None }
    }

    /// How far the carrier is from the middle of its channel at each sample of some audio, in hertz.
    pub fn swing_hz(&self, audio: &[f32]) -> Vec<f32> {
        let shaped = if self.pre_emphasis { pre_emphasise(audio) } else { audio.to_vec() };
        shaped.iter().map(|sample| self.deviation_hz * sample / LEVEL as f32).collect()
    }

    /// The radio wave at some sample rate, with its carrier moved down to [`DRAWN_CARRIER_HZ`](Self::DRAWN_CARRIER_HZ).
    pub fn wave(&self, audio: &[f32], rate: u32) -> Vec<f32> {
        self.carrier(audio, rate, Self::DRAWN_CARRIER_HZ).iter().map(|sample| sample.im).collect()
    }

    /// The audio that comes out of the receiving radio.
    pub fn carry(&self, audio: &[f32], seed: u64) -> Vec<f32> {
        let margin = vec![0.0; RATE.samples(MARGIN_SECONDS)];
        let carrier = self.carrier(&[&margin[..], audio, &margin].concat(), IQ_RATE, OFFSET_HZ);
        let noise_power = self.carrier_to_noise_db.map_or(0.0, |db| 10f32.powf(-db / 10.0));
        let sigma = (noise_power * IQ_RATE as f32 / CHANNEL_HZ / 2.0).sqrt();
        let mut rng = Rng::with_seed(seed);
        let parts = carrier.iter().flat_map(|sample| [sample.re, sample.im]);
        let iq: Vec<f32> = parts.map(|part| 0.1 * (part + sigma * gaussian(&mut rng))).collect();

        let tuning = Tuning { rate: IQ_RATE, offset_hz: OFFSET_HZ.into() };
        let mut receiver = FmReceiver::new(tuning, Mode::Afsk1200).expect("the rate suits the receiver");
        let mut heard = Vec::new();
        receiver.push(&iq, &mut heard);
        receiver.finish(&mut heard);
        let heard = resample(&heard, receiver.audio_rate().hz(), RATE.hz());
        let heard = if self.de_emphasis { de_emphasise(&heard) } else { heard };
        heard.into_iter().skip(margin.len()).take(audio.len() + margin.len()).collect()
    }

    /// How much stronger space comes out than mark, measured with a steady tone of each and no noise.
    pub fn twist_db(&self) -> f32 {
        let quiet = Self { carrier_to_noise_db: None, ..*self };
        let [mark, space] = Tone::BOTH.map(|tone| {
            let sample = |n: usize| LEVEL as f32 * (TAU * tone.hz() * n as f32 / RATE.hz() as f32).sin();
            let sent: Vec<f32> = (0..RATE.samples(0.1)).map(sample).collect();
            quiet.carry(&sent, 0)[RATE.samples(0.04)..RATE.samples(0.08)].iter().map(|x| x * x).sum::<f32>()
        });
        10.0 * (space / mark).log10()
    }

    fn carrier(&self, audio: &[f32], rate: u32, centre_hz: f32) -> Vec<Complex32> {
        let mut cycles = 0.0;
        let advance = |swing_hz: f32| {
            cycles = (cycles + (centre_hz + swing_hz) / rate as f32) % 1.0;
            Complex32::cis(TAU * cycles)
        };
        resample(&self.swing_hz(audio), RATE.hz(), rate).into_iter().map(advance).collect()
    }
}

/// The share of its last output that a one-pole filter with the emphasis's corner keeps.
fn pole() -> f32 {
    (-TAU * EMPHASIS_CORNER_HZ / RATE.hz() as f32).exp()
}

/// The gain at space of the filter `x[n] - pole * x[n - 1]`. Both filters are scaled to leave space as it is.
fn gain_at_space() -> f32 {
    (1.0 - pole() * Complex32::cis(-TAU * Tone::Space.hz() / RATE.hz() as f32)).norm()
}

fn pre_emphasise(audio: &[f32]) -> Vec<f32> {
    let pole = pole();
    let gain = gain_at_space();
    audio.iter().zip([0.0].iter().chain(audio)).map(|(sample, last)| (sample - pole * last) / gain).collect()
}

fn de_emphasise(audio: &[f32]) -> Vec<f32> {
    let pole = pole();
    let gain = gain_at_space();
    let mut last = 0.0;
    let filter = |sample: &f32| {
        last = gain * sample + pole * last;
        last
    };
    audio.iter().map(filter).collect()
}
