//! The second half of the pipeline: the monitor, and the one place where [`Event`]s are made.

use std::collections::VecDeque;

use aprs_modem::{Event as ReceiverEvent, Heard, SampleRate};
use aprs_probe::{Carrier, Monitor, Search, Transmission};
use aprs_sdr::{ShortSpectrum, SpectrumHistory};

use crate::config::{Config, Diagnosis};
use crate::decoder::{Batch, TimedEvent};
use crate::event::Event;
use crate::step::steps;

/// The monitor cuts out a frame's audio well within this, if it can.
const MAX_CHECK_DELAY_SECONDS: f64 = 0.3;

/// Takes the same audio as the receiver, and the receiver's events, and emits the pipeline's.
pub struct Reporter {
    rate: SampleRate,
    /// `None` with [`Diagnosis::Off`].
    monitor: Option<Monitor>,
    /// The samples taken so far.
    position: u64,
    /// Events from a decoder that is ahead.
    scheduled: VecDeque<TimedEvent>,
    /// Empty unless the audio was demodulated from IQ samples.
    spectra: SpectrumHistory,
    /// Frames that wait for their audio, each with the position at which it came. `None` unless frames are checked.
    unchecked: Option<Vec<(u64, Heard)>>,
}

impl Reporter {
    /// The decoder needs the same `config`.
    pub fn new(config: Config) -> Self {
        let search = match config.diagnosis {
            Diagnosis::Off => None,
            Diagnosis::Live => Some(Search::Everywhere),
            Diagnosis::Recording => Some(Search::Suspects),
        };
        Self {
            rate: config.rate,
            monitor: search.map(|search| Monitor::new(config.mode, config.rate, search)),
            position: 0,
            scheduled: VecDeque::new(),
            spectra: SpectrumHistory::default(),
            unchecked: config.checks_frames.then(Vec::new),
        }
    }

    /// The samples of each channel that it has taken.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// Takes an event of the first pass or the equaliser at once.
    pub fn handle(&mut self, event: ReceiverEvent, mut on_event: impl FnMut(Event)) {
        if let Some(monitor) = &mut self.monitor {
            monitor.note(&event);
        }
        match event {
            ReceiverEvent::Frame(heard) => {
                if let Some(unchecked) = &mut self.unchecked {
                    unchecked.push((self.position, heard.clone()));
                }
                on_event(Event::Frame(heard));
            }
            ReceiverEvent::Training { span, room } => on_event(Event::Training { span, room }),
            ReceiverEvent::Carrier(is_present) => on_event(Event::Carrier(is_present)),
            // The rest are for the equaliser and the monitor.
            _ => {}
        }
    }

    /// Takes a decoder's batch, before the audio that the batch is about.
    ///
    /// Each event is held until [`push`](Self::push) reaches the sample at which it was emitted. So the result does not
    /// depend on how far the decoder is ahead.
    pub fn schedule(&mut self, batch: Batch) {
        self.scheduled.extend(batch.events);
    }

    /// Takes the FM receiver's spectra of the audio so far, from which each transmission's carrier is measured.
    pub fn note_spectra(&mut self, spectra: Vec<ShortSpectrum>) {
        self.spectra.extend(spectra);
    }

    /// Takes the next samples, as many for each channel. For mono, give the same slice twice.
    pub fn push(&mut self, channels: [&[f32]; 2], mut on_event: impl FnMut(Event)) {
        for step in steps(channels, self.rate) {
            self.position += step[0].len() as u64;
            self.handle_scheduled(self.position, &mut on_event);
            let transmissions = self.monitor.as_mut().map(|monitor| monitor.push(step));
            let overdue = self.position.saturating_sub(self.rate.samples(MAX_CHECK_DELAY_SECONDS) as u64);
            self.emit(transmissions.unwrap_or_default(), overdue, &mut on_event);
        }
    }

    /// Ends the input, and emits all that was still pending.
    pub fn finish(mut self, mut on_event: impl FnMut(Event)) {
        self.handle_scheduled(u64::MAX, &mut on_event);
        let transmissions = self.monitor.as_mut().map(Monitor::finish);
        self.emit(transmissions.unwrap_or_default(), u64::MAX, &mut on_event);
    }

    /// A frame that came before the position `overdue`, and whose audio has not been cut out, is checked without it.
    fn emit(&mut self, transmissions: Vec<Transmission>, overdue: u64, on_event: &mut impl FnMut(Event)) {
        for transmission in transmissions {
            let transmission = with_carrier(transmission, &self.spectra);
            let checked = self.check(&transmission);
            on_event(Event::Transmission(transmission));
            if let Some(checked) = checked {
                on_event(checked);
            }
        }
        let Some(unchecked) = &mut self.unchecked else { return };
        for (_, heard) in unchecked.extract_if(.., |(came, _)| *came < overdue) {
            on_event(Event::Checked { heard, faults: Vec::new() });
        }
    }

    /// `None` unless its frame is waiting.
    fn check(&mut self, transmission: &Transmission) -> Option<Event> {
        let unchecked = self.unchecked.as_mut()?;
        let start = transmission.start + transmission.clip.heard.as_ref()?.start;
        let (_, heard) = unchecked.remove(unchecked.iter().position(|(_, heard)| heard.start == start)?);
        Some(Event::Checked { heard, faults: transmission.checkup().faults() })
    }

    fn handle_scheduled(&mut self, until: u64, on_event: &mut impl FnMut(Event)) {
        let due_count = self.scheduled.partition_point(|timed| timed.position <= until);
        let due: Vec<_> = self.scheduled.drain(..due_count).collect();
        for timed in due {
            self.handle(timed.event, &mut *on_event);
        }
    }
}

/// A failure may turn out to be one of deviation.
fn with_carrier(mut transmission: Transmission, spectra: &SpectrumHistory) -> Transmission {
    let own = transmission.clip.core();
    let seconds = |sample: u64| transmission.clip.rate.seconds(transmission.start + sample);
    let Some(swing) = spectra.measure(seconds(own.start)..seconds(own.end)) else { return transmission };
    transmission.carrier = Some(Carrier::new(swing.offset_hz as f32, swing.rms_hz as f32));
    let cause = transmission.failure.as_ref().and_then(|_| transmission.checkup().findings.first().copied());
    if let Some((failure, cause)) = transmission.failure.as_mut().zip(cause) {
        failure.cause = cause;
    }
    transmission
}
