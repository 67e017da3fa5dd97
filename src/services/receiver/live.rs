//! The pipeline's last stage for the microphone, the demo and the dongle. A recording has its own, in a worker.

use std::cell::RefCell;
use std::collections::VecDeque;

use aprs_pipeline::{Batch, Config, Diagnosis, Event, Reporter};
use aprs_probe::SteadyTone;
use aprs_probe::scope::Scope;
use aprs_sdr::ShortSpectrum;

use super::scope::scope;
use super::source::LiveFormat;
use super::{events, input};
use crate::services::store::singleton;

/// Until the first pass has taken this much audio, it may have missed a carrier that was already there.
const CARRIER_WARM_UP_SECONDS: f64 = 1.0;

struct Live {
    format: LiveFormat,
    reporter: Reporter,
    /// The latest samples of the left and the right, in which a steady tone is measured.
    latest: [VecDeque<f32>; 2],
}

singleton!(fn live() -> RefCell<Option<Live>>);

/// Starts afresh for a source that has opened.
pub(super) fn begin(format: LiveFormat) {
    scope().replace(Scope::new(format.rate));
    let config =
        Config::new(format.rate).with_mode(format.mode).with_diagnosis(Diagnosis::Live).checking_frames();
    live().replace(Some(Live { format, reporter: Reporter::new(config), latest: Default::default() }));
}

/// Reports the transmissions that were still pending.
pub(super) fn end() {
    let Some(Live { format, reporter, .. }) = live().take() else { return };
    let mut emitted = Vec::new();
    reporter.finish(|event| emitted.push(event));
    events::dispatch(emitted, format.provenance, format.rate);
}

/// Takes the left and right samples that the first pass has taken.
pub(super) fn handle_samples(channels: [&[f32]; 2]) {
    scope().borrow_mut().keep(channels);
    if let Some(live) = live().borrow_mut().as_mut() {
        let kept_len = live.format.rate.samples(SteadyTone::SECONDS);
        for (latest, samples) in live.latest.iter_mut().zip(channels) {
            latest.extend(samples);
            latest.drain(..latest.len().saturating_sub(kept_len));
        }
    }
    run(|reporter, emitted| reporter.push(channels, |event| emitted.push(event)));
    let is_warm = |live: &Live| live.format.rate.seconds(live.reporter.position()) >= CARRIER_WARM_UP_SECONDS;
    if live().borrow().as_ref().is_some_and(is_warm) {
        input::current().refresh_carrier_time();
    }
}

/// The tone that is being heard now, in whichever channel has it louder.
pub fn steady_tone() -> Option<SteadyTone> {
    let mut live = live().borrow_mut();
    let Live { format, latest, .. } = live.as_mut()?;
    let tones =
        latest.iter_mut().filter_map(|samples| SteadyTone::measure(samples.make_contiguous(), format.rate));
    tones.max_by(|a, b| a.level_dbfs.total_cmp(&b.level_dbfs))
}

/// Takes an event of the first pass or the equaliser.
pub(super) fn handle_event(event: aprs_modem::Event) {
    run(|reporter, emitted| reporter.handle(event, |event| emitted.push(event)));
}

/// Takes some mono audio, with what a decoder in a worker found in it.
pub(super) fn handle_decoded(audio: &[f32], batch: Batch, spectra: Vec<ShortSpectrum>) {
    run(|reporter, _| {
        reporter.schedule(batch);
        reporter.note_spectra(spectra);
    });
    handle_samples([audio, audio]);
}

fn run(step: impl FnOnce(&mut Reporter, &mut Vec<Event>)) {
    let mut emitted = Vec::new();
    // The borrow ends before the events go out, since a subscriber may change the source.
    let format = {
        let mut live = live().borrow_mut();
        let Some(live) = live.as_mut() else { return };
        step(&mut live.reporter, &mut emitted);
        live.format
    };
    events::dispatch(emitted, format.provenance, format.rate);
}
