//! Lesson: the frame check sequence.

use std::collections::BTreeSet;

use aprs_lab::{Channel, RATE, Transmitter};
use aprs_modem::{Receiver, Repair, hdlc};
use aprs_packet::{ax25::Frame, text};
use yew::prelude::*;

use crate::screens::learn::figures::{hear_and_see, outcome};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::lettering;
use crate::screens::learn::question::Question;

/// The numbers of the flipped bits, with dots between them.
const FLIPS: Knob = Knob::hidden("flips");

pub static PAGE: Page = Page {
    slug: "fcs",
    title: "The checksum",
    summary: "Flip a bit, and watch the receiver drop the whole frame.",
    picture: || lettering(&[("", "0100 "), ("wrong", "1"), ("", "011 "), ("quiet", "→ "), ("wrong", "✗")]),
    introduction: r#"
        <p>Noise flips bits, and one flipped bit can put a balloon in the wrong country. So the sender ends
        each frame with two more bytes, the <b>frame check sequence</b> or FCS.</p>"#,
    steps: &[Step {
        heading: "A remainder gives damage away",
        idea: r#"
                <p>The FCS is the remainder of a division. Treat the whole frame as one long binary number, divide
                it by a fixed 17-bit pattern with no carries or borrows, and keep what is left over. The receiver
                does the same division. If its remainder differs from the one that was sent, it silently drops the
                frame. APRS never asks for it again.</p>
                <p>This catches any one, two or three flipped bits, and any burst of up to 16. Worse damage slips
                through about once in 65,536 times. Below, bits are drawn as they are sent, lowest first.</p>"#,
        task: r#"
                Flip any bit. Then undo it, and fool the checksum with four flips. Counting from the left, take the
                first and fifth bits of one letter of the text, the fourth of the next letter, and the first of the
                one after that."#,
        knobs: &[PACKET, FLIPS],
    }],
    figures,
    question: Some(Question {
        text: "The FCS of a frame fails. What does the receiver know?",
        answers: [
            (
                "Exactly which bits are wrong",
                "Countless kinds of damage give the same mismatch. A receiver can only guess, by trying \
                 its most doubtful bits, as ours does.",
            ),
            (
                "That something is wrong, somewhere",
                "It could even be the FCS itself. Flip one of its bits and see.",
            ),
            (
                "That the information is wrong, but the callsigns are right",
                "Flip a bit in the first byte. The FCS covers the addresses too.",
            ),
        ],
        right: 1,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    let frame = knobs.frame()?;
    let mut bytes = frame.emit();
    bytes.extend(hdlc::fcs(&bytes).to_le_bytes());
    let flips: BTreeSet<usize> = knobs.text(&FLIPS).split('.').filter_map(|bit| bit.parse().ok()).collect();
    for bit in flips.range(..8 * bytes.len()) {
        bytes[bit / 8] ^= 1 << (bit % 8);
    }

    let bits = hdlc::flags(15).chain(hdlc::stuff(bytes.iter().copied())).chain(hdlc::flags(3));
    let audio = Channel::default()
        .carry(&Transmitter::Ideal.staircase(&hdlc::nrzi(bits).collect::<Vec<_>>()).audio(), 0);
    let accepted = !Receiver::new(RATE, Repair::Off).decode(&audio).is_empty();
    let (body, &sent) = bytes.split_last_chunk().expect("the FCS was added");
    let sent = u16::from_le_bytes(sent);
    let computed = hdlc::fcs(body);
    let verdict = match (accepted, body == frame.emit()) {
        (true, true) => "The receiver accepts the frame.",
        (true, false) => "The receiver accepts the frame, although it is damaged.",
        (false, _) if sent == computed => {
            "They agree, but the receiver drops the frame, whose addresses are spoilt."
        }
        (false, _) => "The receiver drops the frame.",
    };
    let name = |index: usize, byte: u8| match index {
        _ if index >= body.len() => "FCS".into(),
        _ if index < 7 * (2 + frame.path.len()) && index % 7 < 6 => text::escape(&[byte >> 1]),
        _ if index < frame.header_len() => "·".into(),
        _ => text::escape(&[byte]),
    };
    let checksums = format!("FCS received: {sent:04x}. Calculated: {computed:04x}. {verdict}");
    let line = Frame::parse(body)
        .map_or_else(|error| format!("No longer a frame: {error}"), |frame| frame.to_string());
    Ok(vec![html! { <>
    <div class="toolbar">
        { hear_and_see(&audio) }
        <button disabled={flips.is_empty()} onclick={|_| FLIPS.turn(PAGE.slug, String::new())}>
            { "Undo the flips" }
        </button>
    </div>
    { outcome(accepted && body == frame.emit(), checksums) }
    <code class="line">{ line }</code>
    <div class="octets flippable">
        for (index, &byte) in bytes.iter().enumerate() {
            <div class="octet">
                <code>{ name(index, byte) }</code>
                <div>{ for (0..8).map(|bit| flipper(8 * index + bit, byte >> bit & 1, &flips)) }</div>
            </div>
        }
    </div> </> }])
}

fn flipper(number: usize, value: u8, flips: &BTreeSet<usize>) -> Html {
    let toggled: Vec<_> = (flips ^ &BTreeSet::from([number])).iter().map(usize::to_string).collect();
    html! {
        <button
            aria-label={format!("Bit {number}: {value}")}
            aria-pressed={flips.contains(&number).to_string()}
            onclick={move |_| FLIPS.turn(PAGE.slug, toggled.join("."))}
        >
            { value }
        </button>
    }
}
