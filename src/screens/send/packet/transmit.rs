//! Transmitting the packet once, and saying what has become of it.

use aprs_packet::ax25::Frame;
use aprs_station::Inhibit;
use yew::prelude::*;

use crate::components::{Notice, Severity, single_click};
use crate::platform::browser;
use crate::screens::send::wording::remedy;
use crate::services::transmitter::{self, Progress};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: Option<Frame>,
}

/// A frame that the guard would not send. The notice goes when the frame is edited.
struct Refused {
    frame: Frame,
    cause: Inhibit,
}

/// The button is there only while the station is on. The outcome stays after the station has stopped.
#[component]
pub fn Transmit(Props { frame }: &Props) -> Html {
    let station = transmitter::use_current();
    let refused = use_state(|| None::<Refused>);
    let onclick = single_click({
        let frame = frame.clone();
        let refused = refused.setter();
        move || {
            let Some(frame) = &frame else { return };
            let outcome = transmitter::send(frame.clone());
            refused.set(outcome.err().map(|cause| Refused { frame: frame.clone(), cause }));
        }
    });
    let refused = refused.as_ref().filter(|refused| Some(&refused.frame) == frame.as_ref());
    let progress = frame.as_ref().and_then(|frame| station.progress_of(frame));
    let is_under_way = matches!(progress, Some(Progress::Waiting | Progress::Sending));
    // Editing the form does not take back what was queued, so that has to stay in view.
    let earlier =
        station.scheduler().queued().filter(|&queued| progress.is_none() || Some(queued) != frame.as_ref());
    html! {
        <>
            if station.radio().is_some() {
                <button class="primary" {onclick} disabled={frame.is_none() || is_under_way}>
                    { "Transmit" }
                </button>
            }
            if let Some(Refused { cause, .. }) = refused {
                <Notice severity={Severity::Error} title="Not sent.">{ remedy(cause) }</Notice>
            } else if let Some((frame, progress)) = frame.clone().zip(progress) {
                { report(frame, progress, station.fault().map(|fault| format!("The station is off: {fault}."))) }
            }
            for queued in earlier {
                <Notice severity={Severity::Warning} title="An earlier packet is still waiting to be sent:">
                    <code class="line">{ queued.to_string() }</code>
                    { withdraw_button(queued.clone()) }
                </Notice>
            }
        </>
    }
}

fn withdraw_button(frame: Frame) -> Html {
    html!(<button class="plain" onclick={move |_| transmitter::cancel(&frame)}>{ "Withdraw" }</button>)
}

fn report(frame: Frame, progress: Progress, fault: Option<String>) -> Html {
    let failure = |title: &'static str, otherwise: &str| {
        let severity = if fault.is_some() { Severity::Error } else { Severity::Warning };
        html!(<Notice {severity} {title}>{ fault.as_deref().unwrap_or(otherwise) }</Notice>)
    };
    let news =
        |title: String, details: Html| html!(<Notice severity={Severity::Info} {title}>{ details }</Notice>);
    match progress {
        Progress::Waiting => news("Waiting to be sent.".into(), withdraw_button(frame)),
        Progress::Sending => news("Being sent…".into(), Html::default()),
        Progress::Sent { time_ms } => news(format!("Sent at {}.", browser::clock(time_ms)), Html::default()),
        Progress::PassedToTnc { time_ms } => news(
            format!("Passed to the TNC at {}.", browser::clock(time_ms)),
            "A TNC does not report whether it has transmitted.".into(),
        ),
        Progress::Withdrawn => failure("Not sent.", "The packet was withdrawn before it began."),
        Progress::Incomplete => failure("Not sent in full.", "The transmission was stopped."),
    }
}
