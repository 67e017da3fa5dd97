//! Lesson: NRZI and bit stuffing.

use aprs_course::TypedPacket;
use aprs_lab::Transmitter;
use aprs_modem::Tone;
use aprs_modem::hdlc::{self, Bit, Role};
use aprs_packet::text;
use yew::prelude::*;

use crate::screens::learn::figures::{outcome, play_slowly, tone_class, tone_letter};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::lettering;
use crate::screens::learn::question::Question;

const WORD: Knob = Knob::text("word", "Text", "Hi~?");
const STUFFING: Knob = Knob::switch("stuffing", "Stuff a 0 after five 1s", true);

pub static PAGE: Page = Page {
    slug: "bits",
    title: "NRZI and bit stuffing",
    summary: "Why a 0 is a change of tone, and where the extra zeros come from.",
    picture: || lettering(&[("", "011111"), ("stuffed", "0"), ("", "10 11111"), ("stuffed", "0"), ("", "0")]),
    introduction: "",
    steps: &[
        Step {
            heading: "A 0 is a change",
            idea: r#"
                <p>You might expect one tone to mean 1 and the other 0. Instead, <b>a 0 changes the tone and a 1
                keeps it</b>. This is <b>NRZI</b>. The receiver need not know which tone is which, only when they
                change. Each byte goes out lowest bit first.</p>
                <p>You can type any byte as a number: <code>&lt;0xff&gt;</code> is eight 1s. The <code>0x</code>
                means <b>hexadecimal</b>, in which each digit, 0 to 9 and then a to f, stands for four bits.</p>"#,
            task: r#"
                Type <code>&lt;0x00&gt;&lt;0xff&gt;</code>, and play it slowly. Which half would you find hard to
                count by ear?"#,
            knobs: &[WORD],
        },
        Step {
            heading: "Never six 1s",
            idea: r#"
                <p>That leaves two problems. A long run of 1s is one steady tone, in which the receiver loses count.
                And the data of a packet, its <b>frame</b>, starts and ends with a <b>flag</b>,
                <code>01111110</code>, which the data must never imitate.</p>
                <p>One rule, <b>bit stuffing</b>, solves both: after five 1s of data, the sender inserts a
                <b class="stuffed">0</b>, and the receiver takes it out again. Six 1s in a row can then only be a
                flag.</p>"#,
            task: r#"
                Switch the stuffing off. The character <code>~</code> is the same byte as a flag."#,
            knobs: &[WORD, STUFFING],
        },
    ],
    figures,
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

fn figures(knobs: &Knobs) -> Figures {
    let bytes = text::unescape(knobs.text(&WORD).as_bytes());
    // The same limit as in every other lesson.
    TypedPacket::status(&bytes)?;
    let stuffed = hdlc::stuff(bytes.iter().copied());
    let unstuffed: Vec<_> = stuffed.iter().copied().filter(|bit| bit.role != Role::Stuffed).collect();
    let data = if knobs.is_on(&STUFFING) { &stuffed } else { &unstuffed };
    let framed: Vec<Bit> = hdlc::flags(1).chain(data.iter().copied()).chain(hdlc::flags(1)).collect();
    let verdict = verdict(data, stuffed.len() - unstuffed.len(), knobs.is_on(&STUFFING));
    Ok(vec![sent(&bytes, &unstuffed, true), html!(<>{ verdict }{ sent(&bytes, &framed, false) }</>)])
}

/// What a receiver makes of some data.
fn verdict(data: &[Bit], needed_count: usize, is_stuffed: bool) -> Html {
    let longest = data.split(|bit| !bit.value).map(<[Bit]>::len).max().unwrap_or(0);
    let trouble = match longest {
        _ if is_stuffed || needed_count == 0 => {
            let text =
                format!("The longest run of 1s in the data is {longest}. Zeros stuffed in: {needed_count}.");
            return outcome(true, text);
        }
        5 => "takes the 0 after them for a stuffed one, and drops it",
        6 => "takes the frame to end there",
        _ => "gives the frame up",
    };
    outcome(false, format!("The data has {longest} ones in a row, so the receiver {trouble}."))
}

/// Some bits with their tones, grouped by the byte or the flag that they belong to.
fn sent(bytes: &[u8], bits: &[Bit], is_primary: bool) -> Html {
    let tones: Vec<Tone> = hdlc::nrzi(bits.iter().copied()).collect();
    let pairs: Vec<_> = bits.iter().copied().zip(tones.iter().copied()).collect();
    let flag_len = if bits.first().is_some_and(|bit| bit.role == Role::Flag) { hdlc::FLAG_BITS } else { 0 };
    let (opening, rest) = pairs.split_at(flag_len);
    let (data, closing) = rest.split_at(rest.len() - flag_len);
    let mut owner = 0;
    let mut groups = vec![Vec::new(); bytes.len()];
    for &(bit, tone) in data {
        if let Role::Data(index) = bit.role {
            owner = index;
        }
        groups[owner].push((bit, tone));
    }
    html! {
        <>
            <div class="toolbar">
                { play_slowly(&Transmitter::Ideal.staircase(&tones).audio(), is_primary) }
            </div>
            <div class="octets">
                if flag_len > 0 { { group("flag", opening) } }
                for (byte, bits) in bytes.iter().zip(&groups) {
                    { group(&format!("{} is {byte:08b}", text::escape(&[*byte])), bits) }
                }
                if flag_len > 0 { { group("flag", closing) } }
            </div>
        </>
    }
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
