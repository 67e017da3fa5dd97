//! A frame to decode with a pencil, and its answer key.

use aprs_course::secret::Word;
use aprs_lab::Transmitter;
use aprs_modem::Tone;
use aprs_modem::hdlc::{self, Bit, Role};
use aprs_packet::ax25::Frame;
use yew::prelude::*;

use super::figures::{SAMPLES_PER_BIT, tone_letter};

/// One for each of a group. The longest word then has 32 bits in a row, which is as many as fit.
const ROW_COUNT: usize = 7;
/// As in `styles/screens/learn-worksheet.css`.
const BIT_MM: f32 = 5.35;

const STEPS: [&str; 5] = [
    "Each column is one bit time. In the upper box, write M for one slow cycle, or S for nearly two fast ones. \
     A bit can start anywhere in the cycle.",
    "In the lower box, write 1 if the tone is the same as the one before, and 0 if it changed. The letter at the \
     left of each row is the tone that came before it.",
    "The first and last eight bits are flags: 01111110. Between them, cross out every 0 that follows five 1s.",
    "Split the rest into bytes of eight. The first bit of each is worth 1, the next 2, then 4, up to 128. Add up \
     each byte, and write the sum in a numbered box.",
    "Halve the bytes of “to” and “from”, but not those of the text. Write their letters underneath, from the \
     list at the foot. What is the word?",
];

const TERMS: [(&str, &str); 8] = [
    ("Packet", "one burst of sound, with one message."),
    ("M, S", "mark and space, the low tone and the high one."),
    ("Bit", "a 0 or a 1; eight make a byte."),
    ("Flag", "shows where the packet starts and ends."),
    ("To, from", "the callsigns, which are the names of radio stations."),
    ("SSID", "a number that tells one person's stations apart."),
    ("Type", "says that plain data follows; the > then says that it is a status."),
    ("FCS", "a checksum, by which a receiver notices errors."),
];

/// The sheet, and after it the answer key if that is wanted.
pub fn view(word: &Word, has_key: bool) -> Html {
    let frame: Frame = format!("CLASS>APRS:>{}", word.letters()).parse().expect("a word is only letters");
    let letters = (b'A'..=b'Z').chain(*b" >");
    html! {
        <>
            <article class="sheet" aria-label="Worksheet">
                <h2>{ "Decode a packet by hand" }<span>{ "Name:" }</span></h2>
                { worked_example() }
                <ol>{ for STEPS.map(|step| html!(<li>{ step }</li>)) }</ol>
                { exercise(&frame, false) }
                <p class="alphabet">
                    for code in letters { <span><b>{ letter(code) }</b>{ format!(" {code}") }</span> }
                </p>
                <p class="terms">for (term, meaning) in TERMS { <b>{ term }</b>{ format!(": {meaning} ") } }</p>
            </article>
            if has_key {
                <article class="sheet" aria-label="Answer key">
                    <h2>{ "Answer key" }<span>{ frame.to_string() }</span></h2>
                    { exercise(&frame, true) }
                </article>
            }
        </>
    }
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
    let bits_per_row = bits.len().div_ceil(ROW_COUNT);
    let row = |first: usize| {
        let bits = &bits[first..bits.len().min(first + bits_per_row)];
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
            { for (0..bits.len()).step_by(bits_per_row).map(row) }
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
