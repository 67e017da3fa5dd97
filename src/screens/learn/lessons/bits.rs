//! Lesson: NRZI and bit stuffing.

use aprs_lab::Transmitter;
use aprs_modem::Tone;
use aprs_modem::hdlc::{self, Bit, Role};
use aprs_packet::text;
use yew::prelude::*;

use crate::screens::learn::figures::{outcome, play_slowly, tone_class, tone_letter};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figure, Page};
use crate::screens::learn::question::Question;

const MOST_BYTES: usize = 8;
const WORD: Knob = Knob::text("word", "Text, of which 8 bytes are shown", "Hi~?");
const STUFFING: Knob = Knob::switch("stuffing", "Stuff a 0 after five 1s", true);

pub static PAGE: Page = Page {
    slug: "bits",
    title: "NRZI and bit stuffing",
    summary: "Why a 0 is a change of tone, and where the extra zeros come from.",
    text: r#"
        <p>You might expect one tone to mean 1 and the other 0. Instead, <b>a 0 changes the tone and a 1 keeps
        it</b>. This is NRZI. The receiver need not know which tone is which, only when they change. Each byte
        goes out lowest bit first.</p>
        <p>That leaves two problems. A long run of 1s is one steady tone, in which the receiver loses count.
        And a frame starts and ends with a <b>flag</b>, <code>01111110</code>, which data must never imitate.</p>
        <p>One rule, bit stuffing, solves both: after five 1s of data, the sender inserts a
        <b class="stuffed">0</b>, and the receiver takes it out again. Six 1s in a row can then only be a flag.</p>
        <p class="try">Turn off the stuffing. The character <code>~</code> is the same byte as a flag. Then
        try <code>&lt;0xff&gt;&lt;0xff&gt;</code>, which is sixteen 1s. The <code>0x</code> means
        <b>hexadecimal</b>: each digit, 0 to 9 and then a to f, stands for four bits, and f is 1111.</p>"#,
    knobs: &[WORD, STUFFING],
    figure,
    question: Some(Question {
        text: "The receiver hears mark, mark, space, space, mark. Which bits do the last four tones carry?",
        answers: [
            ("1 0 1 0", "Same, change, same, change."),
            ("1 0 0 1", "That reads mark as 1 and space as 0. In NRZI only the changes count."),
            ("0 1 0 1", "It is the other way round: a change is a 0."),
        ],
        right: 0,
    }),
};

fn figure(knobs: &Knobs) -> Figure {
    let mut bytes = text::unescape(knobs.text(&WORD).as_bytes());
    bytes.truncate(MOST_BYTES);
    let mut data = hdlc::stuff(bytes.iter().copied());
    data.retain(|bit| knobs.is_on(&STUFFING) || bit.role != Role::Stuffed);
    let longest = data.split(|bit| !bit.value).map(<[Bit]>::len).max().unwrap_or(0);
    let stuffed = data.len() - 8 * bytes.len();

    let bits: Vec<Bit> = hdlc::flags(1).chain(data).chain(hdlc::flags(1)).collect();
    let sent: Vec<(Bit, Tone)> = bits.iter().copied().zip(hdlc::nrzi(bits.iter().copied())).collect();
    let data_end = sent.len() - 8;
    let mut owner = 0;
    let mut groups = vec![Vec::new(); bytes.len()];
    for &(bit, tone) in &sent[8..data_end] {
        if let Role::Data(index) = bit.role {
            owner = index;
        }
        groups[owner].push((bit, tone));
    }
    let tones: Vec<_> = sent.iter().map(|&(_, tone)| tone).collect();
    let false_flag =
        format!("The data has {longest} ones in a row, so the receiver takes the frame to end there.");
    Ok(html! {
        <>
            <div class="toolbar">{ play_slowly(&Transmitter::Ideal.staircase(&tones).audio(), true) }</div>
            <div class="octets">
                { group("flag", &sent[..8]) }
                for (byte, bits) in bytes.iter().zip(&groups) {
                    { group(&format!("{} is {byte:08b}", text::escape(&[*byte])), bits) }
                }
                { group("flag", &sent[data_end..]) }
            </div>
            if longest > 5 {
                { outcome(false, false_flag) }
            } else {
                { outcome(true, format!("The data has at most {longest} ones in a row. Zeros stuffed in: {stuffed}.")) }
            }
        </>
    })
}

/// Some bits in the order they are sent, each above its tone.
fn group(name: &str, bits: &[(Bit, Tone)]) -> Html {
    html! {
        <div class="octet">
            <code>{ name }</code>
            <div>
                for &(bit, tone) in bits {
                    <span class="sent">
                        <span class={classes!((bit.role == Role::Stuffed).then_some("stuffed"))}>
                            { u8::from(bit.value) }
                        </span>
                        <b class={tone_class(tone)}>{ tone_letter(tone) }</b>
                    </span>
                }
            </div>
        </div>
    }
}
