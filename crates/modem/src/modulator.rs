//! Frames to phase-continuous Bell 202 audio.

use alloc::vec::Vec;
use core::f32::consts::{PI, TAU};

use crate::{BAUD, SampleRate, Tone, hdlc};

/// Bit times of fade at each end. They are added to the flags, so no flag is weakened.
const FADE_BITS: usize = 4;

/// How to turn frames into sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Modulator {
    /// Samples a second.
    pub rate: SampleRate,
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
    /// Settings that suit most radios.
    pub fn new(rate: SampleRate) -> Self {
        Self { rate, preamble_ms: 300, tail_ms: 30, level: 0.5, pre_emphasis: false }
    }

    /// The samples of one transmission. `frame` comes without its FCS.
    pub fn transmit(&self, frame: &[u8]) -> impl ExactSizeIterator<Item = f32> + use<> {
        self.sound(hdlc::nrzi(self.bits(frame)))
    }

    /// How long [`transmit`](Self::transmit) keeps the channel busy, in seconds.
    pub fn airtime(&self, frame: &[u8]) -> f32 {
        (self.bits(frame).len() + 2 * FADE_BITS) as f32 / BAUD as f32
    }

    /// The samples of any sequence of tones, one bit time each, faded in and out.
    pub fn sound<T: IntoIterator<Item = Tone>>(
        &self,
        tones: T,
    ) -> impl ExactSizeIterator<Item = f32> + use<T> {
        let mut tones: Vec<Tone> = [Tone::Mark; FADE_BITS].into_iter().chain(tones).collect();
        tones.extend([tones[tones.len() - 1]; FADE_BITS]);

        let (rate, baud) = (u64::from(self.rate.hz()), u64::from(BAUD));
        let Self { level, pre_emphasis, .. } = *self;
        // Time and phase come from whole numbers of bits, so neither can drift.
        let (mut bit, mut phase_at_edge) = (0, 0);
        (0..(tones.len() as u64 * rate).div_ceil(baud) as usize).map(move |n| {
            let ticks = n as u64 * baud;
            while bit < (ticks / rate) as usize {
                phase_at_edge = (phase_at_edge + tones[bit].hz() as u32) % BAUD;
                bit += 1;
            }
            let within = (ticks % rate) as f32 / rate as f32;
            let cycles = (phase_at_edge as f32 + tones[bit].hz() * within) / BAUD as f32;
            let from_end = (bit as f32 + within).min((tones.len() - bit) as f32 - within);
            let fade = 0.5 - 0.5 * libm::cosf(PI * (from_end / FADE_BITS as f32).min(1.0));
            let emphasis = if pre_emphasis { tones[bit].hz() / Tone::Space.hz() } else { 1.0 };
            level * fade * emphasis * libm::sinf(TAU * cycles)
        })
    }

    fn bits(&self, frame: &[u8]) -> Vec<hdlc::Bit> {
        let flags = |ms: u32| (u64::from(ms) * u64::from(BAUD)).div_ceil(8 * 1000).max(1) as usize;
        hdlc::encode(frame, flags(self.preamble_ms), flags(self.tail_ms))
    }
}
