//! Lesson: from letters to sound, for someone who knows nothing yet.

use aprs_lab::Transmitter;
use aprs_modem::Tone;
use aprs_modem::hdlc::{self, Role};
use aprs_packet::{ax25::Frame, text};
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{
    BIT_MS, by_tone, hear_and_see, play_slowly, step, tone_class, tone_letter,
};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figure, Page};
use crate::screens::learn::question::Question;

const MOST_LETTERS: usize = 12;
const WORD: Knob = Knob::text("word", "Type a word", "Hello");

pub static PAGE: Page = Page {
    slug: "hello",
    title: "Hello, as a sound",
    summary: "Start here. Type a word, hear it, and see its letters turn into tones.",
    text: r#"
        <p>A walkie-talkie can only carry sound. So to send text through one, a computer turns the text into a
        sound, and another computer listens and turns it back.</p>
        <p>Radio amateurs use this to say where a car, a hiker or a balloon is, far from any phone signal.
        They call it <b>APRS</b>, and each burst of sound is a <b>packet</b>.</p>
        <p class="try">Press Play. That short screech is your word, with a sender's name in front of it.
        Now type your own name, and press <i>Play slowly</i>.</p>"#,
    knobs: &[WORD],
    figure,
    question: Some(Question {
        text: "Each letter takes 8 bits, and 1200 bits go by every second. How many letters a second is that?",
        answers: [
            ("8", "That is the number of bits in one letter. How many eights fit into 1200?"),
            ("150", "1200 ÷ 8. A whole text message takes about a second."),
            ("1200", "That counts the bits. Each letter needs eight of them."),
        ],
        right: 1,
    }),
};

fn figure(knobs: &Knobs) -> Figure {
    let word: String = knobs.text(&WORD).chars().take(MOST_LETTERS).collect();
    let bytes = word.as_bytes();
    let frame: Frame = format!("N0CALL>APZSTU:>{}", text::escape(bytes)).parse()?;
    // Stuffing is left for its own lesson.
    let bits: Vec<_> =
        hdlc::stuff(bytes.iter().copied()).into_iter().filter(|bit| bit.role != Role::Stuffed).collect();
    let tones: Vec<Tone> = hdlc::nrzi(bits.iter().copied()).collect();
    let audio = Transmitter::Ideal.staircase(&tones).audio();
    let name =
        |byte: u8| if byte.is_ascii() { text::escape(&[byte]).replace(' ', "␣") } else { "…".into() };

    let numbers = html! {
        <div class="octets">
            for &byte in bytes {
                <div class="letter">
                    <b>{ name(byte) }</b>
                    <span>{ byte }</span>
                    <code>{ format!("{byte:08b}") }</code>
                </div>
            }
        </div>
    };
    let whistles = html! {
        <div class="octets">
            for (letter, &byte) in bytes.iter().enumerate() {
                <div class="octet">
                    <code>{ name(byte) }</code>
                    <div>
                        for (bit, &tone) in bits.iter().zip(&tones).skip(8 * letter).take(8) {
                            <span class="sent">
                                <span>{ u8::from(bit.value) }</span>
                                <b class={tone_class(tone)}>{ tone_letter(tone) }</b>
                            </span>
                        }
                    </div>
                </div>
            }
        </div>
    };
    let edges =
        Line::broken("ink", (1..8).map(|bit| [-0.6, 0.6].map(|height| (f64::from(bit) * BIT_MS, height))));
    let wave = html! {
        <Plot
            title="The first letter's eight bits"
            x={Axis("Thousandths of a second (ms)", 0.0..8.0 * BIT_MS)}
            y={Axis("Sound", -0.6..0.6)}
            lines={[edges].into_iter().chain(by_tone(&audio, &tones[..tones.len().min(8)])).collect::<Vec<_>>()}
            finding="Wide waves are the low tone, and narrow waves are the high one."
        />
    };
    Ok(html! {
        <>
            <div class="toolbar">
                { hear_and_see(&Transmitter::Ideal.send(&frame.emit())) }
                { play_slowly(&audio, false) }
            </div>
            { step(NUMBERS, numbers) }
            { step(TONES, whistles) }
            { step(WAVE, wave) }
        </>
    })
}

const NUMBERS: &str = r#"
    <p><b>Every letter has a number.</b> A computer writes it with eight <b>bits</b>, each a 0 or a 1. From the
    right, they are worth 1, 2, 4, 8 and so on up to 128. Eight bits are one <b>byte</b>.</p>"#;
const TONES: &str = r#"
    <p><b>Every bit becomes a tone</b>, starting from the right-hand bit. There is a low tone,
    <b class="mark">mark</b> (M), and a high one, <b class="space">space</b> (S). For a 0, switch to the other tone.
    For a 1, keep the same tone.</p>"#;
const WAVE: &str = r#"
    <p><b>A tone is a vibration of the air.</b> Its frequency is the number of cycles a second, in <b>hertz</b>
    (Hz): <b class="mark">mark</b> is 1200 Hz and <b class="space">space</b> is 2200 Hz.</p>"#;
