//! Both halves of the pipeline on one thread.

use aprs_modem::SampleRate;
use aprs_sdr::ShortSpectrum;

use crate::config::Config;
use crate::decoder::Decoder;
use crate::event::Event;
use crate::reporter::Reporter;
use crate::step::steps;

/// Turns audio into [`Event`]s, in bounded memory. Samples are at most 1 at full scale.
///
/// The frames do not depend on how the audio is cut into calls. A transmission that goes to the equaliser can hold up
/// a call for a tenth of a second.
pub struct Pipeline {
    rate: SampleRate,
    decoder: Decoder,
    reporter: Reporter,
}

impl Pipeline {
    /// A pipeline that has taken no audio.
    pub fn new(config: Config) -> Self {
        Self { rate: config.rate, decoder: Decoder::new(config), reporter: Reporter::new(config) }
    }

    /// All events of a whole mono recording.
    pub fn run(config: Config, samples: &[f32]) -> Vec<Event> {
        let mut events = Vec::new();
        let mut pipeline = Self::new(config);
        pipeline.push(samples, |event| events.push(event));
        pipeline.finish(|event| events.push(event));
        events
    }

    /// See [`Reporter::note_spectra`].
    pub fn note_spectra(&mut self, spectra: Vec<ShortSpectrum>) {
        self.reporter.note_spectra(spectra);
    }

    /// Takes the next samples of a mono input.
    pub fn push(&mut self, samples: &[f32], on_event: impl FnMut(Event)) {
        self.push_stereo([samples, samples], on_event);
    }

    /// Takes the next left and right samples. A frame that is heard in both channels is reported once.
    ///
    /// # Panics
    ///
    /// If the two channels differ in length.
    pub fn push_stereo(&mut self, channels: [&[f32]; 2], mut on_event: impl FnMut(Event)) {
        for step in steps(channels, self.rate) {
            self.decoder.push(step);
            self.reporter.schedule(self.decoder.take_batch());
            self.reporter.push(step, &mut on_event);
        }
    }

    /// Ends the input, and emits all that was still being decided.
    pub fn finish(mut self, on_event: impl FnMut(Event)) {
        self.reporter.schedule(self.decoder.finish());
        self.reporter.finish(on_event);
    }
}
