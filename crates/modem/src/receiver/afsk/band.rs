//! Cuts a mode's band out of the audio, at eight samples a bit.

use super::{BLOCK, Block, SAMPLES_PER_BIT};
use crate::Mode;
use crate::dsp::AnalyticFilter;

type BandPass = AnalyticFilter<BLOCK>;

/// The frequencies that a mode with tones occupies.
#[derive(Clone, Copy)]
pub(in crate::receiver) struct Band {
    /// In hertz.
    edges: [f32; 2],
    /// Filtered samples for each one kept. Tones above the rate that is left alias, which harms no arrow.
    stride: usize,
}

impl Band {
    pub fn of(mode: Mode) -> Self {
        match mode {
            // Room for a radio that is 100 Hz off.
            Mode::Afsk300 => Self { edges: [1250.0, 2150.0], stride: 4 },
            // Both tones and their keying sidebands, but no hum or CTCSS.
            _ => Self { edges: [550.0, 2950.0], stride: 1 },
        }
    }

    /// The width of an ideal filter that would pass as much noise.
    pub fn noise_width_hz(self) -> f32 {
        self.edges[1] - self.edges[0] - 150.0
    }

    /// Samples a second that the filter takes, to give eight for each bit.
    pub fn input_rate(self, baud: f32) -> u32 {
        (baud * SAMPLES_PER_BIT as f32 + 0.5) as u32 * self.stride as u32
    }

    /// Output samples by which the filter delays the signal.
    pub fn delay(self) -> usize {
        BandPass::DELAY / self.stride
    }

    pub fn filter(self, baud: f32) -> BandFilter {
        let [low, high] = self.edges.map(|hz| hz / self.input_rate(baud) as f32);
        BandFilter { band_pass: BandPass::new(low, high), stride: self.stride }
    }
}

pub(in crate::receiver) struct BandFilter {
    band_pass: BandPass,
    stride: usize,
}

impl BandFilter {
    /// The samples that one block is made from.
    pub fn input_len(&self) -> usize {
        BLOCK * self.stride
    }

    pub fn filter(&mut self, input: &[f32]) -> Block {
        let mut block = Block::default();
        if self.stride == 1 {
            self.band_pass.filter(input, &mut block);
            return block;
        }
        let (mut dense, kept) = (Block::default(), BLOCK / self.stride);
        for (part, input) in input.chunks(BLOCK).enumerate() {
            self.band_pass.filter(input, &mut dense);
            (0..kept).for_each(|i| block.set(part * kept + i, dense.get(i * self.stride)));
        }
        block
    }
}
