//! Hands out the pipeline's events, from whichever live source: to the log and other subscribers, to the list of recent
//! transmissions, and to the picture of the audio.

use aprs_log::{Entry, Provenance};
use aprs_modem::{Heard, SampleRate};
use aprs_pipeline::Event;
use aprs_probe::{Finding, Transmission};

use super::scope::{FAILED_LABEL, scope};
use super::{input, recent};
use crate::platform::browser;
use crate::services::store::{self, singleton};

singleton! {
    /// Packets from the microphone, the dongle or the demo.
    pub fn heard() -> store::Event<[Entry]>
}

/// `rate` is the sample rate in which the events count their positions.
pub(super) fn dispatch(events: Vec<Event>, provenance: Provenance, rate: SampleRate) {
    let mut entries = Vec::new();
    for event in events {
        match event {
            Event::Frame(heard) if heard.echo_removed => {
                recent::store().update(|recent| recent.note_equalised(&heard));
            }
            Event::Checked { heard, faults } => {
                entries.push(
                    handle_frame(&heard, provenance, rate)
                        .with_signal_faults(faults.iter().map(Finding::code)),
                );
            }
            Event::Transmission(transmission) => handle_transmission(transmission),
            Event::Training { span, room } => {
                recent::store().update(|recent| recent.note_training(&span, room));
                scope().borrow_mut().label(span, "training".into());
            }
            Event::Carrier(is_present) => input::current().set_carrier(is_present),
            _ => {}
        }
    }
    if !entries.is_empty() {
        heard().announce(&entries);
    }
}

fn handle_frame(heard: &Heard, provenance: Provenance, rate: SampleRate) -> Entry {
    // The equaliser may report a frame long after it was sent.
    let entry = Entry::heard(heard, rate, Some(time_ms_of(heard.end)), provenance);
    scope().borrow_mut().label(heard.start..heard.end, entry.packet().source.clone());
    entry
}

fn time_ms_of(sample: u64) -> i64 {
    browser::now_ms() - (1000.0 * scope().borrow().seconds_since(sample)) as i64
}

fn handle_transmission(transmission: Transmission) {
    if transmission.failure.is_some() {
        scope().borrow_mut().label(transmission.span(), FAILED_LABEL.into());
    }
    let time_ms = time_ms_of(transmission.start);
    recent::store().update(|recent| recent.keep(transmission, time_ms));
}
