//! Lesson: noise, and judging several bits at once.

use aprs_lab::several_bits::{self, Phasors};
use aprs_lab::{Channel, RATE, Transmitter};
use aprs_modem::Tone;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{hear_and_see, step, tone_class};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figure, Page};
use crate::screens::learn::question::Question;

const NOISE: Knob = Knob::number("snr", "Signal to noise", "6", "dB", [0.0, 16.0, 0.5]);
const CASE: Knob = Knob::number("case", "Example to draw", "1", "", [1.0, 10.0, 1.0]);
const NEIGHBOURS: usize = 2;
/// The length of one clean phasor.
const UNIT: f32 = 5.0;

pub static PAGE: Page = Page {
    slug: "noise",
    title: "Hearing through noise",
    summary: "Why judging five bits together beats judging them one by one.",
    text: r#"
        <p>In a noisy room you can miss a word and still get it from the rest of the sentence. A receiver can do
        that with bits, and hear signals that a simple one loses. APRS Studio's receiver does it for a whole packet
        at once.</p>
        <p class="try">Step through the examples, which are the ten hardest bits. Then raise <i>signal to noise</i>
        slowly, and note where each row of red ticks disappears. Every 3 dB is the same as doubling the
        transmitter's power.</p>"#,
    knobs: &[PACKET, NOISE, CASE],
    figure,
    question: Some(Question {
        text: "A sender starts every bit at a random phase. What happens to the gain from judging five bits together?",
        answers: [
            (
                "It is lost",
                "The gain comes from predicting the phase. For such senders, our receiver also judges bit by bit.",
            ),
            (
                "It stays the same",
                "The right phasors line up only because each bit starts where the last one ended.",
            ),
            (
                "It doubles",
                "The jumps make the right phasors point in different directions, like the wrong ones.",
            ),
        ],
        right: 0,
    }),
};

fn figure(knobs: &Knobs) -> Figure {
    let bytes = knobs.frame()?.emit();
    let channel = Channel { ebn0_db: Some(knobs.number(&NOISE)), ..Channel::default() };
    let audio = channel.carry(&Transmitter::Ideal.send(&bytes), 1);
    let sent = Transmitter::tones(&bytes);
    let phasors = &several_bits::phasors(&audio[RATE.samples(Channel::MARGIN_SECONDS)..])[..sent.len()];

    let errors = [0, 1, NEIGHBOURS].map(|neighbours| {
        let decided = several_bits::decide(phasors, neighbours);
        (0..sent.len()).filter(|&bit| decided[bit] != sent[bit]).collect::<Vec<_>>()
    });
    let row = |(neighbours, bits): (usize, &Vec<usize>)| {
        let together = (2 * neighbours + 1) as f64;
        Line::broken(
            "wrong",
            bits.iter().map(|&bit| [(bit as f64, together - 0.6), (bit as f64, together + 0.6)]),
        )
    };
    let [one, three, five] = errors.each_ref().map(Vec::len);

    // The bits that look most like the wrong tone, taken alone.
    let lead = |bit: &usize| {
        phasors[*bit][sent[*bit] as usize].norm() - phasors[*bit][sent[*bit].other() as usize].norm()
    };
    let mut hardest: Vec<usize> = (NEIGHBOURS..sent.len() - NEIGHBOURS).collect();
    hardest.sort_by(|a, b| lead(a).total_cmp(&lead(b)));
    let bit = hardest[knobs.number(&CASE) as usize - 1];
    let window = bit - NEIGHBOURS..=bit + NEIGHBOURS;
    let finding =
        format!("Errors: {one} bit by bit, {three} with three bits together, and {five} with five.");
    Ok(html! {
        <>
            <div class="toolbar">{ hear_and_see(&audio) }</div>
            { step(ONE_BIT, alone(phasors[bit], sent[bit], bit)) }
            { step(FIVE_BITS, walks(&phasors[window.clone()], &sent[window])) }
            { step(WHOLE_PACKET, html!(<Plot
                    title="Wrong tones in the packet"
                    rows={vec![1.0, 3.0, 5.0]}
                    x={Axis("Bit", 0.0..sent.len() as f64)}
                    y={Axis("Bits judged together", 0.0..6.0)}
                    lines={errors.iter().enumerate().map(row).collect::<Vec<_>>()}
                    finding={finding}
                />)) }
        </>
    })
}

/// One bit's phasor for each tone.
fn alone(phasors: Phasors, sent: Tone, bit: usize) -> Html {
    let phasor = |tone: Tone| {
        let tip = phasors[tone as usize] / UNIT;
        let class = tone_class(tone);
        let tip = (f64::from(tip.re), f64::from(tip.im));
        let head = ["mark dots large", "space dots large"][tone as usize];
        [Line::new(class, [(0.0, 0.0), tip]).named(class), Line::new(head, [tip])]
    };
    let really = tone_class(sent);
    let [mark, space] = phasors.map(|phasor| phasor.norm() / UNIT);
    html! {
        <Plot
            title="One bit, two phasors"
            x={Axis("Phasor lengths", -4.0..4.0)}
            y={Axis("", -1.5..1.5)}
            lines={Tone::BOTH.into_iter().flat_map(phasor).collect::<Vec<_>>()}
            finding={format!("Bit {bit} was really {really}. Mark's phasor is {mark:.1} long, and space's {space:.1}.")}
        />
    }
}

/// The walk of the tones that were sent, and of the same with the middle one wrong.
fn walks(window: &[Phasors], sent: &[Tone]) -> Html {
    let mut wrong = sent.to_vec();
    wrong[NEIGHBOURS] = sent[NEIGHBOURS].other();
    let [right_walk, wrong_walk] = [sent, &wrong].map(|guess| several_bits::walk(window, guess));
    let [right_reach, wrong_reach] =
        [&right_walk, &wrong_walk].map(|walk| walk[walk.len() - 1].norm() / UNIT);
    // Turned so that the right walk ends due east.
    let turn = right_walk[sent.len() - 1].conj() / (right_reach * UNIT * UNIT);
    let [right, wrong] = [right_walk, wrong_walk].map(|walk| {
        let places = walk
            .into_iter()
            .map(|place| place * turn)
            .map(|place| (f64::from(place.re), f64::from(place.im)));
        [(0.0, 0.0)].into_iter().chain(places).collect::<Vec<_>>()
    });
    let finding = format!("The right guess reaches {right_reach:.1}, and the wrong one {wrong_reach:.1}.");
    let lines = vec![
        Line::new("wrong", wrong.clone()).named("middle bit wrong"),
        Line::new("wrong dots large", wrong),
        Line::new("accent", right.clone()).named("right guess"),
        Line::new("accent dots large", right),
    ];
    html!(
        <Plot
            title="Five phasors, head to tail"
            class="tall"
            x={Axis("Phasor lengths", -1.0..7.0)}
            y={Axis("", -3.0..3.0)}
            {lines}
            {finding}
        />
    )
}

const ONE_BIT: &str = r#"
    <p>Compare one bit of sound with a tone, and you get a <b>phasor</b>, which is drawn as an arrow. The better
    the match, the longer the phasor. A simple receiver picks the longer of the two. In noise, the wrong one
    sometimes wins by luck.</p>"#;
const FIVE_BITS: &str = r#"
    <p>A phasor's direction is the wave's phase, which never jumps. So guess five tones in a row, and lay their
    phasors head to tail. The <b class="accent">right guess</b> keeps going one way. A <b class="wrong">wrong
    one</b> bends, and does not get as far.</p>"#;
const WHOLE_PACKET: &str = r#"
    <p>Do that for every bit, and keep the guess that gets furthest. Each red tick is a mistake, and one is enough
    to lose the packet.</p>"#;
