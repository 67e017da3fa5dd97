//! Three classic receivers beside ours. They differ only in their slicer, which tells the tones
//! apart; all three then share one PLL and one deframer.

mod bit_edges;
mod delay_multiply;
mod filters;
mod pll;
pub mod several_bits;
mod two_filters;
mod zero_crossing;

use aprs_modem::hdlc::{Closed, Deframer};
use aprs_modem::resample;
use aprs_pipeline::{Config, Event, Pipeline};
pub use bit_edges::BitEdges;
pub use filters::SLICER_RATE;
pub use pll::{Pll, Sampled};

use crate::RATE;

/// A way of getting frames out of audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each one's `source` explains it")]
pub enum Receiver {
    TwoFilters,
    DelayMultiply,
    ZeroCrossing,
    Studio,
}

impl Receiver {
    /// Every receiver.
    pub const ALL: [Self; 4] = [Self::TwoFilters, Self::DelayMultiply, Self::ZeroCrossing, Self::Studio];

    /// Those that simple TNCs are built on.
    pub const CLASSIC: [Self; 3] = [Self::TwoFilters, Self::DelayMultiply, Self::ZeroCrossing];

    /// What it is called.
    pub const fn name(self) -> &'static str {
        ["Two filters", "Delay and multiply", "Zero crossings", "APRS Studio"][self as usize]
    }

    /// The code at its heart.
    pub fn source(self) -> &'static str {
        match self {
            Self::TwoFilters => include_str!("two_filters.rs"),
            Self::DelayMultiply => include_str!("delay_multiply.rs"),
            Self::ZeroCrossing => include_str!("zero_crossing.rs"),
            Self::Studio => include_str!("several_bits.rs"),
        }
    }

    /// The slicer's output at [`SLICER_RATE`], above zero for mark. Ours has no slicer.
    pub fn slice(self, audio: &[f32]) -> Option<Vec<f32>> {
        let slicer = match self {
            Self::TwoFilters => two_filters::slice,
            Self::DelayMultiply => delay_multiply::slice,
            Self::ZeroCrossing => zero_crossing::slice,
            Self::Studio => return None,
        };
        Some(slicer(&resample(audio, RATE.hz(), SLICER_RATE)))
    }

    /// Every frame that it finds.
    pub fn decode(self, audio: &[f32]) -> Vec<Vec<u8>> {
        match self.slice(audio) {
            Some(sliced) => frames(&Pll::USUAL.sample(&sliced)),
            None => {
                let frame = |event| if let Event::Frame(heard) = event { Some(heard.bytes) } else { None };
                Pipeline::run(Config::new(RATE), audio).into_iter().filter_map(frame).collect()
            }
        }
    }
}

/// The frames in some bits whose FCS holds.
pub fn frames(bits: &[Sampled]) -> Vec<Vec<u8>> {
    let mut deframer = Deframer::default();
    let close = |bit: &Sampled| match deframer.push(bit.tone)? {
        Closed::Frame(frame) => Some(frame.to_vec()),
        Closed::Nothing => None,
    };
    bits.iter().filter_map(close).collect()
}
