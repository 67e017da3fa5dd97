//! Lesson: the AX.25 frame.

use aprs_lab::{Channel, Transmitter};
use aprs_packet::ax25::Address;
use aprs_packet::tnc2::Packet;
use yew::prelude::*;

use crate::components::inspector::Inspector;
use crate::screens::learn::figures::hear_and_see;
use crate::screens::learn::knobs::{Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::lettering;
use crate::screens::learn::question::Question;

pub static PAGE: Page = Page {
    slug: "frame",
    title: "The AX.25 frame",
    summary: "The envelope: who sent it, which path it takes, and why callsigns look scrambled.",
    picture: || {
        lettering(&[
            ("is-address", "to from "),
            ("is-path", "path "),
            ("is-text", "text "),
            ("is-framing", "FCS"),
        ])
    },
    introduction: "",
    steps: &[
        Step {
            heading: "The envelope",
            idea: r#"
                <p>Between the flags lies a frame, laid out by the AX.25 standard: the
                <b class="is-address">destination</b>, the <b class="is-address">source</b>, up to eight
                <b class="is-path">digipeaters</b> that are asked to repeat it, two bytes that say what
                <b class="is-framing">kind</b> of frame it is, the <b class="is-text">information</b>, and a
                <b class="is-framing">checksum</b>.</p>
                <p>People write one as <code>SOURCE&gt;DESTINATION,PATH:information</code>. Bytes are shown in
                <b>hexadecimal</b>, which counts in sixteens with the digits 0 to 9 and a to f: 82 is 8 × 16 + 2, or
                130.</p>"#,
            task: r#"
                Point at the bytes to see what each is for. Then change the words after the colon."#,
            knobs: &[PACKET],
        },
        Step {
            heading: "Why callsigns look scrambled",
            idea: r#"
                <p>Nothing says how many addresses there are. Instead, the lowest bit of each address byte is 0,
                until a 1 in the very last byte says “no more”. To free that bit, every character is <b>shifted left
                by one place</b>, which doubles it.</p>
                <p>An address is always seven bytes: six characters, padded with spaces, and a byte for the
                <b>SSID</b>, the number after the dash that tells one person's stations apart.</p>"#,
            task: r#"
                Replace <code>N0CALL</code> with up to six capitals of your name, and add <code>-9</code>. Then
                delete <code>,WIDE1-1</code> and watch the last bit of the source turn to 1."#,
            knobs: &[PACKET],
        },
    ],
    figures,
    question: Some(Question {
        text: "The letter A is 41 in hexadecimal. Which byte stands for it in a callsign?",
        answers: [
            ("41", "That is how it is sent in the information. In an address it is shifted."),
            ("42", "A shift doubles a number; it does not add one. Type an A into the source and look."),
            ("82", "0100 0001 moves left to become 1000 0010."),
        ],
        right: 2,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    let frame = knobs.frame()?;
    let bytes = frame.emit();
    let (&tail, callsign) = bytes[Address::LEN..2 * Address::LEN].split_last().expect("an address has bytes");
    let last_bit = |byte: u8| html!(<b class="last">{ byte & 1 }</b>);
    let envelope = html! {
        <>
            <div class="toolbar">
                { hear_and_see(&Channel::default().carry(&Transmitter::Ideal.send(&bytes), 0)) }
            </div>
            <Inspector packet={Packet::from(&frame)} frame={frame.clone()} />
        </>
    };
    let shifts = html! {
        <table class="figures shifts" aria-label="The source address">
            <tr><th>{ "Source" }</th><th>{ "As text" }</th><th>{ "As sent" }</th><th>{ "Hex" }</th></tr>
            for &byte in callsign {
                <tr>
                    <td>{ character(byte) }</td>
                    <td><code>{ "0" }<u>{ format!("{:07b}", byte >> 1) }</u></code></td>
                    <td><code><u>{ format!("{:07b}", byte >> 1) }</u>{ last_bit(byte) }</code></td>
                    <td><code>{ format!("{byte:02x}") }</code></td>
                </tr>
            }
            <tr>
                <td>{ format!("SSID {}", tail >> 1 & 15) }</td>
                <td><code><u>{ format!("{:04b}", tail >> 1 & 15) }</u></code></td>
                <td>
                    <code>
                        { format!("{:03b}", tail >> 5) }
                        <u>{ format!("{:04b}", tail >> 1 & 15) }</u>
                        { last_bit(tail) }
                    </code>
                </td>
                <td><code>{ format!("{tail:02x}") }</code></td>
            </tr>
        </table>
    };
    Ok(vec![envelope, shifts])
}

/// What a shifted byte of a callsign stands for.
fn character(byte: u8) -> String {
    if byte >> 1 == b' ' { "padding".into() } else { aprs_packet::text::escape(&[byte >> 1]) }
}
