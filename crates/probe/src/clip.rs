//! The audio of one transmission.

use std::ops::Range;

use aprs_modem::{Heard, Mode, Receiver, Repair, Room, SampleRate};
use serde::{Deserialize, Serialize};

/// The audio of one transmission.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clip {
    /// The audio's sample rate.
    pub rate: SampleRate,
    /// One channel, as it arrived.
    pub samples: Vec<f32>,
    /// The frame that the receiver decoded, with its positions counted from the clip's first sample.
    pub heard: Option<Heard>,
}

impl Clip {
    /// Samples in which the transmitter is surely sending: the frame, or else the middle of the clip.
    pub fn core(&self) -> Range<u64> {
        let len = self.samples.len() as u64;
        self.heard.as_ref().map_or(len / 6..len * 5 / 6, |heard| heard.start..heard.end)
    }

    /// For a clip that gave no frame: the same with its frame, if that decodes at 300 baud.
    pub fn in_its_own_mode(&self) -> Option<Self> {
        if self.heard.is_some() {
            return None;
        }
        let frames = Receiver::for_mode(Mode::Afsk300, self.rate, Repair::Off).decode(&self.samples);
        Some(Self { heard: Some(frames.into_iter().next()?), ..self.clone() })
    }

    /// Makes a clip of some samples, with the first 1200 baud frame in them.
    pub fn listen(rate: SampleRate, samples: Vec<f32>) -> Self {
        Self::listen_in(Mode::Afsk1200, rate, samples)
    }

    /// Makes a clip of some samples, with the first frame in them in the given mode.
    pub fn listen_in(mode: Mode, rate: SampleRate, samples: Vec<f32>) -> Self {
        let heard = Receiver::for_mode(mode, rate, Repair::On).decode(&samples).into_iter().next();
        Self { heard, rate, samples }
    }

    /// The mode of its frame. A clip with no frame is analysed as 1200 baud.
    pub fn mode(&self) -> Mode {
        self.heard.as_ref().map(|heard| heard.mode).unwrap_or_default()
    }

    /// The room's impulse response, if the frame needed the equaliser.
    pub fn room(&self) -> Option<&Room> {
        Some(self.heard.as_ref()?.equalised.as_ref()?.room())
    }

    /// The equaliser's output for this transmission, if the frame needed the equaliser.
    pub fn without_echo(&self) -> Option<Self> {
        let mut heard = self.heard.clone()?;
        let equalised = heard.equalised.take()?;
        let lead = self.rate.samples(equalised.lead_seconds()) as u64;
        let frame_start = heard.start;
        heard.retime(|sample| (sample + lead).saturating_sub(frame_start));
        Some(Self { rate: self.rate, samples: equalised.sound(self.rate), heard: Some(heard) })
    }

    /// Its duration.
    pub fn seconds(&self) -> f64 {
        self.rate.seconds(self.samples.len() as u64)
    }

    /// The samples within a span of seconds, as far as the clip has them.
    pub fn between(&self, span: &Range<f64>) -> &[f32] {
        let index = |seconds: f64| self.rate.samples(seconds).min(self.samples.len());
        &self.samples[index(span.start)..index(span.end.max(span.start))]
    }
}
