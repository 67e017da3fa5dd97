//! One laptop's speaker sends a message, and the others' microphones receive it.

use aprs_course::room::{self, COPIES, Message, Receipt, SEND_MS};
use aprs_lab::RATE;
use aprs_log::{Age, Entry};
use aprs_modem::Mode;
use yew::prelude::*;

use super::knobs::{Knob, Knobs, TRAINING};
use super::page::{Figures, Page, Step};
use super::pictures::{curve, drawing, sine};
use crate::components::plots::{Waterfall, room_plot};
use crate::components::{FailureList, InputStatus, Meter, PlayButton, Sound};
use crate::platform::browser;
use crate::services::clock::use_now_ms;
use crate::services::kept::{kept, use_kept};
use crate::services::selection::{self, Selected};
use crate::services::{failures, log, receiver};

/// A laptop that hears nothing cannot know that another message was sent. So none stays in large type for longer.
const FRESH_MS: i64 = 20_000;
/// A message that is older was for another class.
const LESSON_MS: i64 = 45 * 60_000;
const MAX_LISTED: usize = 8;
const MESSAGE: Knob = Knob::text("message", "Message to send", "Hello from the front of the room");

pub static PAGE: Page = Page {
    slug: "room",
    title: "Send to the room",
    summary: "One laptop plays a message, and every other one decodes it from the air.",
    picture: || drawing([curve("accent", 0.0..1.0, |x| (1.0 - 0.85 * x) * sine(14.0 * x))]),
    introduction: "",
    steps: &[
        Step {
            heading: "Everyone receives",
            idea: "<p>A message crosses the room as sound, in the tones that a radio would carry.</p>",
            task: "",
            knobs: &[],
        },
        Step {
            heading: "One person sends",
            idea: r#"
                <p>Each message has a number, and is played three times. The volume starts low, so raise it until the
                back row decodes the message. Each copy carries 32 check bytes, called <b>FX.25</b>, with which a
                receiver can mend what a cough or a voice has spoilt.</p>
                <p>Echo causes errors too, so each copy starts with a second of <b>training</b>: a sound that every
                laptop knows, and from which it measures the echo at its own seat.</p>"#,
            task: "Talk or whistle while it plays, and compare how many copies each row gets. \
                   Have two people send at once.",
            knobs: &[MESSAGE, TRAINING],
        },
        Step {
            heading: "What your laptop heard",
            idea: "",
            task: "Compare the echo plots of the front row and the back. Switch the training off, have everyone press \
                   <b>Forget the room</b>, and send again: who still gets it?",
            knobs: &[],
        },
    ],
    figures,
    question: None,
};

kept! {
    /// What came before this is not shown.
    fn cleared_ms() -> i64, "learn.room.cleared", Tab
}
kept! {
    /// That of the message that this tab played last, or zero.
    fn sent_number() -> u8, "learn.room.sent", Tab
}

fn figures(knobs: &Knobs) -> Figures {
    let message = Message::new(knobs.text(&MESSAGE))?;
    Ok(vec![
        html!(<Inbox />),
        html!(<Sender {message} has_training={knobs.is_on(&TRAINING)} />),
        html!(<Diagnosis />),
    ])
}

fn clear() {
    cleared_ms().set(browser::now_ms());
}

#[derive(PartialEq, Properties)]
struct SenderProps {
    message: Message,
    has_training: bool,
}

#[component]
fn Sender(SenderProps { message, has_training }: &SenderProps) -> Html {
    drop(use_kept(super::knobs::saved()));
    let number = *use_kept(sent_number());
    // While what is typed is too long, `message` is the last that fitted.
    let disabled = Message::new(Knobs::saved(PAGE.slug, &[MESSAGE]).text(&MESSAGE)).is_err();
    let message = message.clone();
    let has_training = *has_training;
    let sound = move |()| {
        let number = Message::number_after(number);
        sent_number().set(number);
        Sound::at_volume(RATE, &message.sound(number, has_training))
    };
    html! {
        <div class="toolbar">
            <PlayButton label="Send" {sound} {disabled} />
            if number > 0 {
                <span class="quiet">{ format!("The last one from here was message {number}.") }</span>
            }
        </div>
    }
}

#[component]
fn Inbox() -> Html {
    let input = receiver::use_current();
    let log = log::use_current();
    let now_ms = use_now_ms(Some(1));
    let since_ms = (*use_kept(cleared_ms())).max(now_ms - LESSON_MS);
    let failed_ms =
        receiver::use_recent().failures().map(|failed| failed.time_ms).filter(|&ms| ms > since_ms).max();

    let entries = log.chronology().order().iter().rev().map(|&index| (index, &log.entries()[index]));
    let is_recent = |(_, entry): &(usize, &Entry)| entry.time_ms.is_none_or(|ms| ms > since_ms);
    let live = entries.take_while(is_recent).filter(|(_, entry)| entry.provenance().is_live_audio());
    let packets: Vec<_> =
        live.filter_map(|(index, entry)| Some((index, entry.time_ms?, entry.packet()))).collect();
    let mut receipts = room::receipts(packets.into_iter().rev());
    // A failure just after a message is one of that message's copies.
    let lost_ms = failed_ms.filter(|&ms| receipts.last().is_none_or(|latest| ms > latest.time_ms + SEND_MS));
    let fresh = receipts.pop_if(|latest| lost_ms.is_none() && now_ms - latest.time_ms < FRESH_MS);

    let display = use_node_ref();
    use_effect_with((display.clone(), fresh.as_ref().map(|it| it.time_ms)), |(display, time_ms)| {
        if let Some(display) = display.cast().filter(|_| time_ms.is_some()) {
            browser::reveal(&display);
        }
    });
    let is_receiving = input.is_listening_in(Mode::Afsk1200);
    let receive = |_| {
        clear();
        receiver::start_microphone_in(Mode::Afsk1200);
    };
    html! {
        <>
            <div class="toolbar">
                if is_receiving {
                    <button onclick={|_| receiver::stop()}>{ "Stop receiving" }</button>
                    <Meter scope={receiver::scope()} />
                } else {
                    <button class="primary" onclick={receive}>{ "Receive" }</button>
                }
                if fresh.is_some() || lost_ms.is_some() || !receipts.is_empty() {
                    <button class="plain" onclick={|_| clear()}>{ "Clear" }</button>
                }
            </div>
            // A quiet room is no fault of a microphone that has just heard a message.
            if fresh.is_none() || !is_receiving {
                <InputStatus
                    status={input.status()}
                    on_resume={|()| receiver::resume()}
                    on_cancel={|()| receiver::stop()}
                />
            }
            <div
                class="received"
                role="status"
                ref={display}
            >
                if let Some(fresh) = &fresh {
                    <p>{ &fresh.text }</p>
                    <span>{ about(fresh) }</span>
                } else if let Some(lost_ms) = lost_ms {
                    <strong class="wrong">
                        { format!("Something was heard at {}, and did not decode.", browser::clock(lost_ms)) }
                    </strong>
                } else {
                    <span class="quiet">
                        { if is_receiving { "Listening. No new message." } else { "Not receiving." } }
                    </span>
                }
            </div>
            if let Some(&Receipt { index, .. }) = fresh.as_ref().or(receipts.last()) {
                <div class="toolbar">
                    <button
                        class="plain"
                        onclick={move |_| selection::show_in_signal(Selected::Packet(index))}
                    >
                        { "See the signal" }
                    </button>
                </div>
            }
            if !receipts.is_empty() {
                <h3>{ "Earlier" }</h3>
                <ul class="earlier" aria-label="Earlier messages">
                    for receipt in receipts.iter().rev().take(MAX_LISTED) {
                        <li>
                            { &receipt.text }
                            <small class="quiet">
                                { format!("{}, {} ago", about(receipt), Age::between(receipt.time_ms, now_ms)) }
                            </small>
                        </li>
                    }
                </ul>
            }
        </>
    }
}

fn about(receipt: &Receipt) -> String {
    let number = receipt.number.map(|number| format!(" {number}")).unwrap_or_default();
    format!(
        "Message{number} came at {}: {} of {COPIES} copies",
        browser::clock(receipt.time_ms),
        receipt.copy_count
    )
}

#[component]
fn Diagnosis() -> Html {
    let input = receiver::use_current();
    let recent = receiver::use_recent();
    let failures = failures::use_current();
    let since_ms = *use_kept(cleared_ms());
    let count = recent.failures().filter(|failed| failed.time_ms > since_ms).count();
    // Those of an open recording are listed first.
    let first = failures.count - recent.failure_count();
    let rows: Vec<_> = failures.rows().into_iter().skip(first).take(count).collect();
    let inspect = Callback::from(move |index| failures.inspect(first + index));
    html! {
        <>
            <Waterfall scope={receiver::scope()} mode={Mode::Afsk1200} live={input.live_mode().is_some()} />
            <FailureList {count} {rows} on_select={inspect.clone()} on_inspect={inspect} />
            if let Some(measured) = recent.room() {
                { room_plot(room_title(measured.from_training), &measured.room) }
                if input.is_listening_in(Mode::Afsk1200) {
                    <div class="toolbar">
                        <button onclick={|_| receiver::start_microphone_in(Mode::Afsk1200)}>
                            { "Forget the room" }
                        </button>
                    </div>
                }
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
