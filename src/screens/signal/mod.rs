//! The Signal screen: one transmission, from its sound to its meaning.

mod cells;
mod check;
mod choice;
mod controls;
mod echo;
mod lane;
mod lane_canvas;
mod paint;
mod readings;
mod subject;
mod timeline;
mod viewport;
mod views;

use std::rc::Rc;

use aprs_packet::ax25::Frame;
pub use check::CheckScreen;
use subject::Subject;
use yew::prelude::*;

use crate::components::{Checkbox, Notice, Severity, ShareButton};
use crate::platform::browser;
use crate::services::navigation::{Handover, Route, link, use_handover};
use crate::services::recordings::{self, strip};
use crate::services::selection::{self, Selected};
use crate::services::settings;

#[component]
pub fn SignalScreen() -> Html {
    use_handover(Route::Signal, |handover| {
        if let Handover::Signal(transmission) = handover {
            choice::show(transmission);
        }
    });
    link::use_link(choice::open_link);
    let projector = settings::use_current().projector().then_some("projector");
    let choice = choice::use_current();
    let neighbours = choice.as_ref().and_then(|choice| strip::neighbours(choice.of.as_ref()?));
    let recording = choice.as_ref().and_then(|choice| recordings::moment_of(choice.of.as_ref()?)?.file_name);
    let failure = choice.clone().and_then(|choice| choice.subject.err());
    let subject = choice.and_then(|choice| choice.subject.ok());
    let example = use_memo(failure.is_some(), |is_needed| is_needed.then(choice::example));
    html! {
        <main class={classes!("signal-screen", projector)}>
            { views::links(&Route::Signal) }
            <div class="unboxed">
                if let Some(cause) = failure {
                    <Notice severity={Severity::Error} title="That signal cannot be shown:">
                        { format!("{cause}. An example is shown below.") }
                    </Notice>
                }
            </div>
            if let Some(subject) = subject.or((*example).clone()) {
                <section class="panel scope" aria-label="Signal">
                    { heading(&subject, neighbours, recording) }
                    <timeline::Timeline key={format!("{subject:p}")} subject={subject.clone()} />
                </section>
                { echo::view(&subject) }
                { readings::view(&subject) }
            } else {
                <p class="quiet" role="status">{ "Loading…" }</p>
            }
        </main>
    }
}

/// A button that selects the transmission before or after this one in its recording.
fn step(label: &'static str, to: Option<Selected>) -> Html {
    let is_disabled = to.is_none();
    let onclick = move |_| {
        if let Some(selected) = to.clone() {
            selection::select_in_passing(selected);
        }
    };
    html!(<button class="plain" disabled={is_disabled} {onclick}>{ label }</button>)
}

fn heading(
    subject: &Rc<Subject>,
    neighbours: Option<[Option<Selected>; 2]>,
    recording: Option<String>,
) -> Html {
    let file_name = if subject.origin.is_rebuilt() { "rebuilt-signal.wav" } else { "signal.wav" };
    let clip = subject.clip.clone();
    let save = move |_| {
        browser::download(file_name, "audio/wav", &aprs_audio::wav(clip.rate, clip.samples.iter().copied()));
    };
    let frame = subject.frame.as_ref().filter(|_| subject.checkup.is_decoded);
    let intended = subject.checkup.intended.as_ref().and_then(|intended| Frame::parse(&intended.bytes).ok());
    let echo = subject.echo.as_ref().filter(|echo| echo.counterpart.is_some());
    let is_cleaned = subject.echo.as_ref().is_some_and(|echo| echo.is_removed);
    html! {
        <>
            <div class="toolbar title">
                <h1>{ &subject.title }</h1>
                <span class="quiet spacer">
                    { if is_cleaned { "As the equaliser left it." } else { subject.origin.caption() } }
                    if let Some(name) = recording { { format!(" From {name}.") } }
                </span>
                if let Some([previous, next]) = neighbours {
                    { step("Previous", previous) }
                    { step("Next", next) }
                }
                if echo.is_some() {
                    <Checkbox
                        label="Echo taken out"
                        checked={is_cleaned}
                        on_change={|_| choice::switch_sides()}
                    />
                }
                <Checkbox
                    label="Projector"
                    checked={settings::current().projector()}
                    on_change={settings::set_projector}
                />
                <button class="plain" onclick={save}>{ "Save as WAV" }</button>
                if let Some(frame) = frame {
                    <ShareButton href={link::to_signal(frame, subject.clip.mode())} />
                }
            </div>
            if let Some(frame) = frame {
                <code class="line tnc2">{ frame.to_string() }</code>
            } else if let Some(cause) = subject.checkup.findings.first() {
                <Notice severity={Severity::Error} title={format!("{cause}.")}>{ cause.advice() }</Notice>
            }
            if let Some(intended) = intended {
                { views::intended(&intended.to_string(), &subject.checkup.findings) }
            }
        </>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damaged_links_are_refused_or_drawn() {
        let drawn = link::damaged("#/signal").filter_map(|(_, values)| Subject::of_link(&values)?.ok());
        assert!(drawn.count() > 3);
    }
}
