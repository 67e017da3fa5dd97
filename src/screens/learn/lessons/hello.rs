//! Lesson: from letters to sound, for someone who knows nothing yet.

use aprs_course::TypedPacket;
use aprs_lab::Transmitter;
use aprs_modem::Tone;
use aprs_modem::hdlc::{self, Role};
use aprs_packet::text;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{BIT_MS, by_tone, hear_and_see, play_slowly, tone_class, tone_letter};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::lettering;
use crate::screens::learn::question::Question;

const WORD: Knob = Knob::text("word", "Type a word", "Hello");

pub static PAGE: Page = Page {
    slug: "hello",
    title: "Hello, as a sound",
    summary: "Start here. Type a word, hear it, and see its letters turn into tones.",
    picture: || {
        lettering(&[
            ("", "K "),
            ("quiet", "→ 75 → "),
            ("mark", "MM"),
            ("space", "SS"),
            ("mark", "M"),
            ("space", "SS"),
            ("mark", "M"),
        ])
    },
    introduction: r#"
        <p>A walkie-talkie can only carry sound. So to send text through one, a computer turns the text into
        a sound, and another computer listens and turns it back.</p>
        <p>Radio amateurs use this to say where a car, a hiker or a balloon is, far from any phone signal.
        They call it <b>APRS</b>, and each burst of sound is a <b>packet</b>.</p>"#,
    steps: &[
        Step {
            heading: "Letters are numbers",
            idea: r#"
                <p>Every letter has a number. A computer writes it with eight <b>bits</b>, each a 0 or a 1. From the
                right, they are worth 1, 2, 4, 8 and so on up to 128. Eight bits are one <b>byte</b>.</p>"#,
            task: r#"
                Press Play. That short screech is your word, with a sender's name in front of it. Now type your own
                name."#,
            knobs: &[WORD],
        },
        Step {
            heading: "Bits become tones",
            idea: r#"
                <p>The bits are sent one by one, starting from the right-hand one. There is a low tone,
                <b class="mark">mark</b> (M), and a high one, <b class="space">space</b> (S). <b>For a 0, switch to
                the other tone. For a 1, keep the same tone.</b> Here the tone before the first bit is mark.</p>"#,
            task: r#"
                Press <i>Play slowly</i>, and follow the tones with your finger."#,
            knobs: &[],
        },
        Step {
            heading: "Tones are waves",
            idea: r#"
                <p>A tone is a vibration of the air. Its frequency is the number of cycles a second, in <b>hertz</b>
                (Hz): <b class="mark">mark</b> is 1200 Hz and <b class="space">space</b> is 2200 Hz. Each bit lasts
                a 1200th of a second.</p>"#,
            task: r#"
                Change the first letter, and find the bits of the wave that change."#,
            knobs: &[WORD],
        },
    ],
    figures,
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

fn figures(knobs: &Knobs) -> Figures {
    let word = knobs.text(&WORD);
    let bytes = word.as_bytes();
    let frame = TypedPacket::status(bytes)?;
    // Stuffing is left for its own lesson.
    let bits: Vec<_> =
        hdlc::stuff(bytes.iter().copied()).into_iter().filter(|bit| bit.role != Role::Stuffed).collect();
    let tones: Vec<Tone> = hdlc::nrzi(bits.iter().copied()).collect();
    let audio = Transmitter::Ideal.staircase(&tones).audio();
    let names = byte_names(word);

    let numbers = html! {
        <>
            <div class="toolbar">{ hear_and_see(&Transmitter::Ideal.send(&frame.emit())) }</div>
            <div class="octets">
                for (name, &byte) in names.iter().zip(bytes) {
                    <div class="letter">
                        <b>{ name }</b>
                        <span>{ byte }</span>
                        <code>{ format!("{byte:08b}") }</code>
                    </div>
                }
            </div>
        </>
    };
    let whistles = html! {
        <>
            <div class="toolbar">{ play_slowly(&audio, false) }</div>
            <div class="octets">
                for (letter, name) in names.iter().enumerate() {
                    <div class="octet">
                        <code>{ name }</code>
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
        </>
    };
    let edges =
        Line::broken("ink", (1..8).map(|bit| [-0.6, 0.6].map(|height| (f64::from(bit) * BIT_MS, height))));
    let finding = if word.is_empty() {
        "Type a letter to see its wave."
    } else {
        "Wide waves are the low tone, and narrow waves are the high one."
    };
    let wave = html! {
        <Plot
            title="The first eight bits"
            x={Axis("Thousandths of a second (ms)", 0.0..8.0 * BIT_MS)}
            y={Axis("Sound", -0.6..0.6)}
            lines={[edges].into_iter().chain(by_tone(&audio, &tones[..tones.len().min(8)])).collect::<Vec<_>>()}
            {finding}
        />
    };
    Ok(vec![numbers, whistles, wave])
}

/// A name for each byte of some text. A character outside English takes several.
fn byte_names(text: &str) -> Vec<String> {
    let names_of = |character: char| {
        let name = text::escape(character.to_string().as_bytes()).replace(' ', "␣");
        let len = character.len_utf8();
        (1..=len).map(move |part| if len == 1 { name.clone() } else { format!("{name} {part}/{len}") })
    };
    text.chars().flat_map(names_of).collect()
}
