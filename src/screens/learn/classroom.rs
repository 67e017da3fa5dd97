//! One laptop's speaker sends a message, and the others' microphones receive it.

use aprs_lab::RATE;
use aprs_log::Entry;
use aprs_modem::{Mode, Modulator};
use aprs_packet::aprs::{Payload, TOCALL};
use aprs_packet::{ax25::Frame, text};
use yew::prelude::*;

use super::figures::{outcome, play};
use super::knobs::{Knob, Knobs, TRAINING};
use super::page::{Figure, Page};
use crate::components::plots::{Waterfall, room_plot};
use crate::components::{FailureList, InputStatus, Meter};
use crate::platform::browser;
use crate::services::selection::{self, Selected};
use crate::services::{failures, log, receiver};

/// As much as an APRS status holds.
const MOST_BYTES: usize = 62;
/// A room is a hard channel, and each copy is another chance.
const COPIES: usize = 3;
/// A message that is older was for another class.
const LESSON_MS: i64 = 45 * 60_000;
const MESSAGE: Knob = Knob::text("message", "Message to send", "Hello from the front of the room");

pub static PAGE: Page = Page {
    slug: "room",
    title: "Send to the room",
    summary: "One laptop plays a message, and every other one decodes it from the air.",
    text: r#"
        <p>Everyone presses <b>Receive</b>. Then one person types a message and presses <b>Send</b>. It crosses the
        room as sound, with no network and no radio, in the same tones that a radio would carry.</p>
        <p>The message is played three times. The volume starts low, so raise it until the back row decodes the
        message. Echo causes errors, so each copy starts with a second of <b>training</b>, from which every laptop
        measures the echo at its own seat.</p>
        <p class="try">Compare the echo plots of the front row and the back. Switch the training off, have everyone
        press <b>Forget the room</b>, and send again: who still gets it? Talk or whistle while it plays. Have two
        people send at once. Then inspect a signal that did not decode, and read the diagnosis.</p>"#,
    knobs: &[MESSAGE, TRAINING],
    figure,
    question: None,
};

fn figure(knobs: &Knobs) -> Figure {
    let message = knobs.text(&MESSAGE);
    if message.len() > MOST_BYTES {
        let complaint = format!("A message holds {MOST_BYTES} bytes, and this has {}.", message.len());
        return Ok(html!(<Inbox>{ outcome(false, complaint) }</Inbox>));
    }
    let frame: Frame = format!("CLASS>{TOCALL}:>{}", text::escape(message.as_bytes())).parse()?;
    let modulator = Modulator::new(RATE);
    let training = knobs.is_on(&TRAINING).then(|| modulator.training()).into_iter().flatten();
    let once: Vec<f32> = training
        .chain(modulator.transmit(&frame.emit()))
        .chain(std::iter::repeat_n(0.0, RATE.samples(0.6)))
        .collect();
    Ok(html!(<Inbox>{ play("Send", &once.repeat(COPIES)) }</Inbox>))
}

#[derive(PartialEq, Properties)]
struct Props {
    children: Html,
}

#[component]
fn Inbox(props: &Props) -> Html {
    let input = receiver::use_current();
    let log = log::use_current();
    let recent = receiver::use_recent();
    let failures = failures::use_current();
    let inspect = Callback::from({
        let failures = failures.clone();
        move |index| failures.inspect(index)
    });
    let since_ms = browser::now_ms() - LESSON_MS;
    let is_new =
        |(_, entry): &(usize, &Entry)| entry.time_ms > Some(since_ms) && entry.provenance().is_live_audio();
    let latest = log.entries().iter().enumerate().next_back().filter(is_new);
    html! {
        <>
            <div class="toolbar">
                { props.children.clone() }
                if input.is_listening_in(Mode::Afsk1200) {
                    <button onclick={|_| receiver::stop()}>{ "Stop receiving" }</button>
                    <button
                        disabled={recent.room().is_none()}
                        onclick={|_| receiver::start_microphone_in(Mode::Afsk1200)}
                    >
                        { "Forget the room" }
                    </button>
                    <Meter scope={receiver::scope()} />
                } else {
                    <button class="primary" onclick={|_| receiver::start_microphone_in(Mode::Afsk1200)}>
                        { "Receive" }
                    </button>
                }
            </div>
            <InputStatus
                status={input.status()}
                on_resume={|()| receiver::resume()}
                on_cancel={|()| receiver::stop()}
            />
            <Waterfall scope={receiver::scope()} mode={Mode::Afsk1200} live={input.live_mode().is_some()} />
            <FailureList
                count={failures.count}
                rows={failures.rows()}
                on_select={inspect.clone()}
                on_inspect={inspect}
            />
            <div class="received" aria-live="polite">
                if let Some((index, entry)) = latest {
                    <p>{ words(entry) }</p>
                    <button onclick={move |_| selection::show_in_signal(Selected::Packet(index))}>
                        { "See the signal" }
                    </button>
                } else {
                    <span class="quiet">{ "Decoded messages appear here." }</span>
                }
            </div>
            if let Some(measured) = recent.room() {
                { room_plot(room_title(measured.from_training), &measured.room) }
            }
        </>
    }
}

fn room_title(from_training: bool) -> &'static str {
    if from_training {
        "Your room's echo, measured from the training"
    } else {
        "Your room's echo, estimated from the message"
    }
}

fn words(entry: &Entry) -> String {
    match (&entry.reading().payload, &entry.packet().info[..]) {
        (Payload::Status(_), [_, words @ ..]) => text::escape(words),
        _ => entry.packet().to_string(),
    }
}
