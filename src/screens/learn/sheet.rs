//! A frame to decode with a pencil, and its answer key.

use aprs_lab::Transmitter;
use aprs_modem::Tone;
use aprs_modem::hdlc::{self, Bit, Role};
use aprs_packet::ax25::Frame;
use gloo::utils::window;
use yew::prelude::*;

use super::figure_error::FigureError;
use super::figures::{SAMPLES_PER_BIT, tone_letter};
use super::knobs::{Knob, Knobs};
use super::page::{Figure, Page};

const BITS_PER_ROW: usize = 32;
/// As in `styles/worksheet.css`.
const BIT_MM: f32 = 5.35;
const MOST_LETTERS: usize = 6;
const WORD: Knob = Knob::text("word", "Secret word, up to 6 letters", "RADIO");
const KEY: Knob = Knob::switch("key", "Add the answer key", false);

pub static PAGE: Page = Page {
    slug: "worksheet",
    title: "Worksheet",
    summary: "Decode a real frame with a pencil. Prints with an answer key.",
    text: r#"
        <p>Choose a secret word and print the sheet. One person needs about 25 minutes. A group can share the rows
        and finish in ten: each row starts with the tone that came before it.</p>
        <p>The answer key prints on a page of its own. A link to this page gives the word away.</p>"#,
    knobs: &[WORD, KEY],
    figure,
    question: None,
};

fn figure(knobs: &Knobs) -> Figure {
    let word = knobs.text(&WORD).trim().to_uppercase();
    if !(1..=MOST_LETTERS).contains(&word.len()) || !word.bytes().all(|byte| byte.is_ascii_uppercase()) {
        return Err(FigureError::NotWord { most_letters: MOST_LETTERS });
    }
    let frame: Frame = format!("CLASS>APRS:>{word}").parse()?;
    let letters = (b'A'..=b'Z').chain(*b" >");
    Ok(html! {
        <>
            <div class="toolbar">
                <button class="primary" onclick={|_| window().print().unwrap_or_default()}>
                    { "Print" }
                </button>
            </div>
            <div class="scrolls" tabindex="0">
                <article class="sheet" aria-label="Worksheet">
                    <h2>{ "Decode a packet by hand" }<span>{ "Name:" }</span></h2>
                    { worked_example() }
                    <ol>
                        <li>
                            { "Each column is one bit time. In the upper box, write M for one slow cycle (mark), \
                               or S for nearly two fast ones (space). A bit can start anywhere in the cycle." }
                        </li>
                        <li>
                            { "In the lower box, write 1 if the tone is the same as the one before, and 0 \
                               if it changed. The letter at the left of each row is the tone that came \
                               before it." }
                        </li>
                        <li>
                            { "The first and last eight bits are flags: 01111110. Between them, cross out \
                               every 0 that follows five 1s." }
                        </li>
                        <li>
                            { "Split the rest into bytes of eight. The first bit of each is worth 1, the next 2, \
                               then 4, up to 128. Add up each byte, and write the sum in a numbered box." }
                        </li>
                        <li>
                            { "Halve the bytes of the two callsigns, but not those of the text. Write \
                               their letters underneath. What is the word?" }
                        </li>
                    </ol>
                    { exercise(&frame, false) }
                    <p class="alphabet">
                        { for letters.map(|code| html!(<span><b>{ letter(code) }</b>{ format!(" {code}") }</span>)) }
                    </p>
                </article>
                if knobs.is_on(&KEY) {
                    <article class="sheet" aria-label="Answer key">
                        <h2>{ "Answer key" }<span>{ frame.to_string() }</span></h2>
                        { exercise(&frame, true) }
                    </article>
                }
            </div>
        </>
    })
}

fn worked_example() -> Html {
    let bits = hdlc::stuff(*b"K");
    let tones: Vec<Tone> = hdlc::nrzi(bits.iter().copied()).collect();
    let audio = Transmitter::Ideal.staircase(&tones).audio();
    html! {
        <figure class="example">
            <figcaption><b>{ "Worked example" }</b></figcaption>
            { strip(&audio, Tone::Mark, bits.into_iter().zip(tones).collect(), true) }
            <p>{ "The 1s are in the places worth 1, 2, 8 and 64. That makes 75, which is K." }</p>
        </figure>
    }
}

fn letter(code: u8) -> String {
    if code == b' ' { "blank".into() } else { char::from(code).into() }
}

fn exercise(frame: &Frame, solved: bool) -> Html {
    let mut bytes = frame.emit();
    let bits = hdlc::encode(&bytes, 1, 1);
    bytes.extend(hdlc::fcs(&bytes).to_le_bytes());
    let tones: Vec<Tone> = hdlc::nrzi(bits.iter().copied()).collect();
    let audio = Transmitter::Ideal.staircase(&tones).audio();
    let row = |first: usize| {
        let bits = &bits[first..bits.len().min(first + BITS_PER_ROW)];
        let before = first.checked_sub(1).map_or(Tone::Mark, |bit| tones[bit]);
        strip(
            &audio[first * SAMPLES_PER_BIT..],
            before,
            bits.iter().copied().zip(tones[first..].iter().copied()).collect(),
            solved,
        )
    };
    let cell = |(index, &byte): (usize, &u8)| {
        let (name, character) = match index {
            6 | 13 => ("SSID", None),
            0..6 => ("to", Some(byte / 2)),
            7..13 => ("from", Some(byte / 2)),
            14 | 15 => ("type", None),
            _ if index + 2 < bytes.len() => ("text", Some(byte)),
            _ => ("FCS", None),
        };
        html! {
            <div>
                <small>{ format!("{} {name}", index + 1) }</small>
                <span>{ solved.then_some(byte) }</span>
                <span>
                    { character.map_or("–".into(), |code| if solved { letter(code) } else { String::new() }) }
                </span>
            </div>
        }
    };
    html!(
        <>
            { for (0..bits.len()).step_by(BITS_PER_ROW).map(row) }
            <div class="answers">{ for bytes.iter().enumerate().map(cell) }</div>
        </>
    )
}

/// One row: the wave, and under each bit a box for its tone and a box for its value.
fn strip(audio: &[f32], before: Tone, bits: Vec<(Bit, Tone)>, solved: bool) -> Html {
    let samples = audio.iter().take(bits.len() * SAMPLES_PER_BIT + 1).enumerate().step_by(2);
    let points: String = samples.map(|(n, sample)| format!("{n},{:.0} ", 50.0 - 90.0 * sample)).collect();
    html! {
        <div class="strip">
            <svg
                aria-hidden="true"
                viewBox={format!("0 0 {} 100", bits.len() * SAMPLES_PER_BIT)}
                width={format!("{:.2}mm", BIT_MM * bits.len() as f32)}
                preserveAspectRatio="none"
            >
                <polyline {points} />
            </svg>
            <div class="before"><span>{ tone_letter(before) }</span><span>{ "bit" }</span></div>
            for (bit, tone) in bits {
                <div>
                    <span>{ solved.then_some(tone_letter(tone)) }</span>
                    <span class={classes!((solved && bit.role == Role::Stuffed).then_some("struck"))}>
                        { solved.then_some(u8::from(bit.value)) }
                    </span>
                </div>
            }
        </div>
    }
}
