//! The Signal screen: one transmission, from its sound to its meaning.

mod cells;
mod controls;
mod echo;
mod failures;
mod lane;
mod paint;
mod readings;
mod slow;
mod subject;
mod timeline;
mod viewport;

use std::rc::Rc;

use aprs_modem::Mode;
use aprs_packet::ax25::Frame;
pub use echo::{paths_plot, room_plot};
pub use failures::Failures;
pub use readings::eye;
pub use slow::slowed;
use subject::show_failure;
pub use subject::{Subject, show_clip, show_composed, show_entry};
use yew::prelude::*;

use crate::app::Route;
use crate::learn::ProjectorSwitch;
use crate::studio::{studio, use_watched};
use crate::widgets::{Checkbox, Notice, Severity, ShareButton};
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
                { room(&subject) }
                { readings::view(&subject.analysis, &subject.causes()) }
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

fn room(subject: &Subject) -> Option<Html> {
    let echo = subject.echo.as_ref()?;
    let (own, other) = (Some(&subject.analysis), echo.counterpart.as_ref().map(|(_, analysis)| analysis));
    let (before, after) = if echo.is_removed { (other, own) } else { (own, other) };
    Some(
        html!(<section class="panel" aria-label="Echo">{ echo::comparison(before, &echo.room, after) }</section>),
    )
}

fn heading(subject: &Rc<Subject>) -> Html {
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
    let echo = subject.echo.as_ref().filter(|echo| echo.counterpart.is_some());
    let is_cleaned = subject.echo.as_ref().is_some_and(|echo| echo.is_removed);
    html! {
        <>
            <div class="toolbar">
                <h1>{ &subject.title }</h1>
                <span class="quiet spacer">{ if is_cleaned { "As the equaliser left it." } else { &subject.provenance } }</span>
                if echo.is_some() {
                    <Checkbox label="Echo taken out" checked={is_cleaned}
                        on_change={{ let subject = subject.clone(); move |_| subject.switch_sides() }} />
                }
                <ProjectorSwitch />
                <button onclick={save}>{ "Save as WAV" }</button>
                if let Some(line) = &line {
                    <ShareButton href={link::href(&Route::Signal, [("packet", &line[..])].into_iter().chain(baud.as_deref().map(|baud| ("baud", baud))))} />
                }
            </div>
            if let Some(line) = line {
                <code class="line">{ line }</code>
            } else if let Some(cause) = subject.causes().first() {
                <Notice severity={Severity::Error} title={format!("{cause}.")}>{ cause.advice() }</Notice>
            }
        </>
    }
}
