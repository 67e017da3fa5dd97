//! Listens for the tracker, and says whether its beacon matches its settings.

use aprs_log::Entry;
use aprs_tracker::Parameter;
use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::{flasher, log};

#[component]
pub fn OnAirCheck() -> Html {
    let bench = flasher::use_current();
    let log = log::use_current();
    let Some(flasher::ExpectedBeacon { settings, since_ms }) = bench.expected_beacon() else {
        return Html::default();
    };
    let live = log.entries().iter().rev().filter(|entry| entry.provenance().is_live_audio());
    let recent = live.take_while(|entry| entry.time_ms >= Some(*since_ms)).map(Entry::packet);
    // Another callsign may be this tracker with its old settings, or else a neighbour.
    let own = recent.clone().filter(|packet| packet.source == settings.source());
    let heard = own.chain(recent).find_map(|packet| settings.compare(packet));
    let (severity, title, mut details) = match &heard {
        None => {
            let mhz = settings.get(Parameter::Frequency);
            let minutes = settings.get(Parameter::Interval);
            let advice = format!(
                "Tune a radio to {mhz} MHz and hold it near the microphone. Send a test beacon, tap the \
                 tracker's RESET, or wait up to {minutes} min."
            );
            (Severity::Info, format!("Listening for {}.", settings.source()), advice)
        }
        Some(heard) if heard.differences.is_empty() => {
            let compared = match heard.repeated {
                true => "It matches the settings, except for the path, since it was digipeated.",
                false => "Its beacon matches the settings.",
            };
            (Severity::Info, format!("{} is on the air.", settings.source()), compared.into())
        }
        Some(heard) => {
            let advice =
                format!("{}. Write the settings again, and restart the board.", heard.differences.join("; "));
            (Severity::Warning, "A tracker was heard, but".into(), advice)
        }
    };
    if heard.is_some_and(|heard| heard.lacks_fix) {
        details += " It has no GPS fix yet, so its position is not real.";
    }
    html! {
        <Notice {severity} {title}>
            { details }
            { " " }
            if bench.can_send_test_beacon() {
                <button onclick={|_| flasher::send_test_beacon()}>{ "Send a test beacon" }</button>
                { " " }
            }
            <button
                onclick={|_| flasher::end_on_air_check()}
            >
                { "End the check" }
            </button>
        </Notice>
    }
}
