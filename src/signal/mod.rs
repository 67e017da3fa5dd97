//! The Signal screen: one transmission, from its sound to its meaning.

mod cells;
mod controls;
mod failures;
mod lane;
mod paint;
mod readings;
mod slow;
mod subject;
mod timeline;
mod viewport;

use aprs_modem::Mode;
use aprs_packet::ax25::Frame;
pub use failures::Failures;
pub use slow::slowed;
pub use subject::{Subject, show_clip, show_composed, show_entry};
use yew::prelude::*;

use crate::app::Route;
use crate::learn::ProjectorSwitch;
use crate::studio::{studio, use_watched};
use crate::widgets::{Notice, Severity, ShareButton};
use crate::{browser, link};

const EXAMPLE: &str = "N0CALL-9>APZSTU,WIDE1-1:!4903.50N/07201.75W>088/036 Hello?";

#[component]
pub fn SignalScreen() -> Html {
    link::use_link(subject::open_link);
    let projector = use_watched(&studio().settings).projector.then_some("projector");
    let subject = use_watched(&studio().subject).clone();
    html! {
        <main class={classes!("signal", projector)}>
            if let Some(Ok(subject)) = subject {
                <section class="panel" aria-label="Signal">
                    { heading(&subject) }
                    <timeline::Timeline key={format!("{subject:p}")} subject={subject.clone()} />
                </section>
                { readings::view(&subject.analysis) }
            } else {
                <section class="panel" aria-label="Signal">
                    <h1>{ "See a packet from sound to meaning" }</h1>
                    if let Some(Err(cause)) = subject {
                        <Notice severity={Severity::Error} title="There is no signal to show:">{ cause + "." }</Notice>
                    }
                    <p>{ "Choose a packet in Listen, or write one in Compose, and press “See the signal”." }</p>
                    <div class="toolbar">
                        <a class="button primary" href={link::href(&Route::Signal, [("packet", EXAMPLE)])}>{ "Show an example" }</a>
                    </div>
                </section>
            }
        </main>
    }
}

fn heading(subject: &Subject) -> Html {
    let clip = subject.clip.clone();
    let save = move |_| {
        browser::download(
            "signal.wav",
            "audio/wav",
            &aprs_audio::wav(clip.rate, clip.samples.iter().copied()),
        );
    };
    let baud =
        Some(subject.clip.mode()).filter(|&mode| mode != Mode::default()).map(|mode| mode.baud().to_string());
    let line = subject.frame.as_ref().filter(|_| subject.analysis.decoded).map(Frame::to_string);
    html! {
        <>
            <div class="toolbar">
                <h1>{ &subject.title }</h1>
                <span class="quiet spacer">{ &subject.provenance }</span>
                <ProjectorSwitch />
                <button onclick={save}>{ "Save as WAV" }</button>
                if let Some(line) = &line {
                    <ShareButton href={link::href(&Route::Signal, [("packet", &line[..])].into_iter().chain(baud.as_deref().map(|baud| ("baud", baud))))} />
                }
            </div>
            if let Some(line) = line {
                <code class="line">{ line }</code>
            } else if let Some(fault) = subject.analysis.faults().first() {
                <Notice severity={Severity::Error} title={format!("{fault}.")}>{ fault.advice() }</Notice>
            }
        </>
    }
}
