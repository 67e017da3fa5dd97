//! The packet form: fields or TNC2 text in; bytes, sound and a transmission out.

mod actions;
mod form;
mod transmit;

use aprs_packet::aprs::Format;
use aprs_packet::tnc2::Packet;
use aprs_station::Beacon;
use gloo::utils::window;
use yew::prelude::*;

use super::wording::sentence;
use crate::components::inspector::Inspector;
use crate::components::{Notice, Severity, TextField};
use crate::services::beacons;
use crate::services::composer::{self, Draft, Key};
use crate::services::navigation::{Handover, Route, link, use_handover};

#[component]
pub fn PacketView() -> Html {
    use_handover(Route::Compose, |handover| match handover {
        Handover::Compose(line) => composer::open(line),
        Handover::Object(place) => composer::open_object(place),
        _ => {}
    });
    let opened = link::use_link(|values| values.map(|values| open_link(&values)));
    let composer = composer::use_current();
    let can_undo = composer::use_can_undo();
    let frame = composer.frame();
    let beacons = beacons::use_list();
    let differs_from_beacon = frame.as_ref().is_ok_and(|frame| {
        beacons.iter().any(|beacon| beacon.frame != *frame && Beacon::have_same_subject(&beacon.frame, frame))
    });
    html! {
        <div class="halves">
            <section class="panel" aria-label="Form">
                <div class="toolbar">
                    <h2 class="spacer">{ "Build a packet" }</h2>
                    <button class="plain" onclick={|_| composer::start_afresh()}>{ "Start over" }</button>
                </div>
                if let Err(cause) = &*opened {
                    <Notice
                        severity={Severity::Error}
                        title={format!("The link cannot be opened: {cause}.")}
                    />
                }
                if can_undo {
                    <Notice severity={Severity::Info} title="Your draft has been replaced.">
                        <button class="plain" onclick={|_| composer::undo_replacement()}>{ "Undo" }</button>
                    </Notice>
                }
                if !composer.has_form() && frame.is_ok() {
                    <Notice severity={Severity::Info} title="No form fits this text.">
                        { "Editing the form replaces the text." }
                    </Notice>
                }
                { form::view(&composer) }
                if let Some(formats) = formats(composer.draft()) {
                    { formats }
                }
            </section>
            <section class="panel" aria-label="Result">
                <TextField
                    label="TNC2 text"
                    rows=2
                    value={composer.text().to_string()}
                    example="Correct the form, or type a packet here"
                    on_change={composer::edit_text}
                />
                if let Err(error) = &frame {
                    <Notice severity={Severity::Error} title="This packet cannot be sent:">
                        { format!("{error}.") }
                    </Notice>
                }
                if !composer.doubts().is_empty() {
                    <Notice severity={Severity::Warning} title="Is this what you meant?">
                        for doubt in composer.doubts() { <p>{ sentence(doubt) }</p> }
                    </Notice>
                }
                <actions::Actions frame={frame.clone().ok()} />
                if differs_from_beacon {
                    <Notice severity={Severity::Info} title="Your beacon still has the earlier packet.">
                        <a href={Route::Beacons.href()}>{ "Update the beacon" }</a>
                    </Notice>
                }
                if let Ok(frame) = frame {
                    <Inspector packet={Packet::from(&frame)} {frame} />
                }
            </section>
        </div>
    }
}

fn open_link(values: &link::Values) {
    if let Some(line) = link::value(values, "packet") {
        composer::open(line.into());
        // Otherwise a reload or Back would open the link again, over what has been typed since.
        window().location().replace(&Route::Compose.href()).ok();
    }
}

/// The same position in each format, to compare and to choose from.
fn formats(draft: &Draft) -> Option<Html> {
    let choice = |(format, name): (Format, &str)| {
        let written = Draft { format, ..draft.clone() }.frame();
        html! {
            <button
                aria-pressed={(draft.format == format).to_string()}
                onclick={move |_| composer::choose_format(format)}
            >
                <strong>{ name }</strong>
                { match written.as_ref().map(Packet::from) {
                    Ok(packet) => html! {
                        <>
                            <span>{ format!("{} bytes, to {}", packet.info.len(), packet.destination) }</span>
                            <code>{ aprs_packet::text::escape(&packet.info) }</code>
                        </>
                    },
                    Err(complaint) => html!(<span>{ format!("Not possible: {complaint}") }</span>),
                } }
            </button>
        }
    };
    let all = [(Format::Plain, "Plain"), (Format::Compressed, "Compressed"), (Format::MicE, "Mic-E")];
    let offered = all.into_iter().filter(|&(format, _)| draft.form.allows(format));
    let has_place = draft.form.has(Key::Place) && !draft.raw(Key::Place).is_empty();
    has_place.then(|| {
        html!(
            <div class="formats" role="group" aria-label="Position format">{ for offered.map(choice) }</div>
        )
    })
}
