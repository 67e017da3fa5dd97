//! Frames to audio: phase-continuous tones, or shaped pulses at 9600 baud.

use alloc::vec::Vec;
use core::f32::consts::{PI, TAU};
use core::iter::repeat_n;

use crate::dsp::{hann, low_pass};
use crate::receiver::training;
use crate::scrambler::{self, Scrambler};
use crate::{CheckBytes, Mode, SampleRate, Tone, fx25, hdlc};

/// Bit times of fade at each end. They are added to the flags, so no flag is weakened.
const FADE_BITS: usize = 4;
/// Bit times on each side over which a 9600 baud pulse is spread. It keeps the signal under 7 kHz.
const PULSE_REACH: usize = 5;
/// How far such pulses can pile up, against a steady level.
const PULSE_OVERSHOOT: f32 = 1.7;

/// How to turn frames into sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modulator {
    /// Samples a second. [`Mode::fits`] tells whether they are enough.
    pub rate: SampleRate,
    /// The modulation and its speed.
    pub mode: Mode,
    /// Adds FX.25 to every frame that it [can protect](CheckBytes::can_protect).
    pub fx25: Option<CheckBytes>,
    /// Flags before the frame, to give squelch and VOX time to open. At least one is sent.
    pub preamble_ms: u32,
    /// Flags after the frame. At least one is sent.
    pub tail_ms: u32,
    /// Peak amplitude, where 1 is full scale.
    pub level: f32,
    /// Weakens mark by 6 dB an octave against space, for a radio input that has no pre-emphasis.
    pub pre_emphasis: bool,
}

impl Modulator {
    /// 1200 baud, with settings that suit most radios.
    pub fn new(rate: SampleRate) -> Self {
        let mode = Mode::Afsk1200;
        Self { rate, mode, fx25: None, preamble_ms: 300, tail_ms: 30, level: 0.5, pre_emphasis: false }
    }

    /// The samples of one transmission. `frame` comes without its FCS.
    pub fn transmit(&self, frame: &[u8]) -> impl ExactSizeIterator<Item = f32> + use<> {
        self.sound(hdlc::nrzi(self.bits(frame)))
    }

    /// The sound that goes before a 1200 baud transmission from a loudspeaker, and the pause after it.
    ///
    /// Our receivers know it by heart, and measure the room's echo from it. Others ignore it. It only
    /// wastes airtime on a radio. The other modes have none.
    pub fn training(&self) -> impl Iterator<Item = f32> + use<> {
        let sound =
            self.sound(training::tones()).chain(repeat_n(0.0, self.rate.samples(training::PAUSE_SECONDS)));
        (self.mode == Mode::Afsk1200).then_some(sound).into_iter().flatten()
    }

    /// How long [`transmit`](Self::transmit) keeps the channel busy, in seconds.
    pub fn airtime(&self, frame: &[u8]) -> f32 {
        (self.bits(frame).len() + 2 * FADE_BITS) as f32 / self.mode.baud() as f32
    }

    /// The samples of any sequence of tones, one bit time each, faded in and out.
    /// At 9600 baud they are scrambled, and sent as levels.
    pub fn sound<T: IntoIterator<Item = Tone>>(
        &self,
        tones: T,
    ) -> impl ExactSizeIterator<Item = f32> + use<T> {
        let mut tones: Vec<Tone> = [Tone::Mark; FADE_BITS].into_iter().chain(tones).collect();
        tones.extend([tones[tones.len() - 1]; FADE_BITS]);
        let Self { mode, level, pre_emphasis, .. } = *self;
        if mode == Mode::G3ruh9600 {
            let mut scrambler = Scrambler::default();
            tones.iter_mut().for_each(|tone| *tone = scrambler.scramble(*tone));
        }

        let (rate, baud) = (u64::from(self.rate.hz()), mode.baud());
        // Time and phase come from whole numbers of bits, so neither can drift.
        let (mut bit, mut phase_at_edge) = (0, 0);
        (0..(tones.len() as u64 * rate).div_ceil(baud.into()) as usize).map(move |n| {
            let ticks = n as u64 * u64::from(baud);
            let (now, within) = ((ticks / rate) as usize, (ticks % rate) as f32 / rate as f32);
            let from_end = (now as f32 + within).min((tones.len() - now) as f32 - within);
            let fade = 0.5 - 0.5 * libm::cosf(PI * (from_end / FADE_BITS as f32).min(1.0));
            let Some(pair) = mode.tones() else { return level * fade * pulses(&tones, now, within) };

            let hz = |bit: usize| pair[tones[bit] as usize];
            while bit < now {
                phase_at_edge = (phase_at_edge + hz(bit) as u32) % baud;
                bit += 1;
            }
            let cycles = (phase_at_edge as f32 + hz(bit) * within) / baud as f32;
            let emphasis = if pre_emphasis { hz(bit) / pair[Tone::Space as usize] } else { 1.0 };
            level * fade * emphasis * libm::sinf(TAU * cycles)
        })
    }

    fn bits(&self, frame: &[u8]) -> Vec<hdlc::Bit> {
        let flags =
            |ms: u32| (u64::from(ms) * u64::from(self.mode.baud())).div_ceil(8 * 1000).max(1) as usize;
        // An unscrambler makes no sense of its first bits.
        let fewest =
            if self.mode == Mode::G3ruh9600 { scrambler::TAPS[1].div_ceil(8) as usize + 1 } else { 1 };
        let protected = self.fx25.and_then(|check| fx25::encode(frame, check));
        let body = protected.unwrap_or_else(|| hdlc::encode(frame, 0, 0));
        hdlc::flags(flags(self.preamble_ms).max(fewest))
            .chain(body)
            .chain(hdlc::flags(flags(self.tail_ms)))
            .collect()
    }
}

/// The sum of one pulse for each level. A pulse is zero at the centre of every bit but its own.
fn pulses(levels: &[Tone], now: usize, within: f32) -> f32 {
    let near = now.saturating_sub(PULSE_REACH)..levels.len().min(now + PULSE_REACH + 1);
    let pulse = |bit: usize| {
        let from_centre = (now as isize - bit as isize) as f32 + within - 0.5;
        let shape =
            low_pass(from_centre, 0.5, PULSE_REACH as f32) * hann(from_centre, 2.0 * PULSE_REACH as f32);
        if levels[bit] == Tone::Mark { shape } else { -shape }
    };
    near.map(pulse).sum::<f32>() / PULSE_OVERSHOOT
}
