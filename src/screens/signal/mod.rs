//! The Signal screen: one transmission, from its sound to its meaning.

mod cells;
mod controls;
mod echo;
mod lane;
mod lane_canvas;
mod paint;
mod readings;
mod subject;
mod timeline;
mod viewport;

use std::rc::Rc;

use subject::Subject;
use yew::prelude::*;

use crate::components::{Checkbox, Notice, Severity, ShareButton};
use crate::platform::browser;
use crate::services::navigation::{Handover, Route, link, use_handover};
use crate::services::store::use_store;
use crate::services::{log, settings};

#[component]
pub fn SignalScreen() -> Html {
    use_handover(Route::Signal, |handover| {
        if let Handover::Signal(transmission) = handover {
            subject::show(transmission);
        }
    });
    link::use_link(subject::open_link);
    let projector = settings::use_current().projector().then_some("projector");
    let chosen = use_store(subject::store()).clone();
    let failure = chosen.clone().and_then(Result::err);
    let chosen = chosen.and_then(Result::ok);
    let needs_stand_in = log::use_is_loaded() && chosen.is_none();
    let stand_in = use_memo(needs_stand_in, |is_needed| is_needed.then(subject::stand_in));
    html! {
        <main class={classes!("signal-screen", projector)}>
            <div class="unboxed">
                if let Some(cause) = failure {
                    <Notice severity={Severity::Error} title="That signal cannot be shown:">
                        { format!("{cause}. Another signal is shown below.") }
                    </Notice>
                }
            </div>
            if let Some(subject) = chosen.or((*stand_in).clone()) {
                <section class="panel scope" aria-label="Signal">
                    { heading(&subject) }
                    <timeline::Timeline key={format!("{subject:p}")} subject={subject.clone()} />
                </section>
                { echo::view(&subject) }
                { readings::view(&subject.analysis, &subject.findings(), subject.echo.is_none()) }
            }
        </main>
    }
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
    let frame = subject.frame.as_ref().filter(|_| subject.analysis.decoded);
    let echo = subject.echo.as_ref().filter(|echo| echo.counterpart.is_some());
    let is_cleaned = subject.echo.as_ref().is_some_and(|echo| echo.is_removed);
    html! {
        <>
            <div class="toolbar title">
                <h1>{ &subject.title }</h1>
                <span class="quiet spacer">
                    { if is_cleaned { "As the equaliser left it." } else { &subject.provenance } }
                </span>
                if echo.is_some() {
                    <Checkbox
                        label="Echo taken out"
                        checked={is_cleaned}
                        on_change={{ let subject = subject.clone(); move |_| subject.switch_sides() }}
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
            } else if let Some(cause) = subject.findings().first() {
                <Notice severity={Severity::Error} title={format!("{cause}.")}>{ cause.advice() }</Notice>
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
