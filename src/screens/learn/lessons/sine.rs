//! Lesson: making a sine.

use std::f64::consts::TAU;

use aprs_lab::Synthesiser;
use aprs_modem::Tone;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{dac_plots, play, play_primary};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, sine};
use crate::screens::learn::question::Question;

const RATE_HZ: u32 = 105_600;
pub const TONE: Knob =
    Knob::choice("tone", "Tone", &[("mark", "Mark, 1200 Hz"), ("space", "Space, 2200 Hz")]);
const ACCUMULATOR: Knob = Knob::number("accumulator", "Accumulator", "12", "bits", [7.0, 20.0, 1.0]);
const TABLE: Knob = Knob::number("table", "Table index", "5", "bits", [2.0, 12.0, 1.0]);
const DAC: Knob = Knob::number("dac", "DAC", "4", "bits", [1.0, 12.0, 1.0]);

pub static PAGE: Page = Page {
    slug: "sine",
    title: "Making a sine",
    summary: "A counter, a table and a few pins are all that a small chip needs.",
    picture: || {
        drawing([
            curve("dashed", 0.0..1.0, |x| sine(1.5 * x)),
            curve("accent", 0.0..1.0, |x| sine(1.5 * ((24.0 * x).floor() + 0.5) / 24.0)),
        ])
    },
    introduction: r#"
        <p>A pure tone is a smooth wave called a <b>sine</b>. A small chip has no time to work one out, so
        it builds it from three simple parts: a counter, a table and a few of its legs, or pins.
        Each has a size in bits,
        and each adds a different error when it is too small.</p>"#,
    steps: &[
        Step {
            heading: "A counter keeps the phase",
            idea: r#"
                <p>The counter is called the <b>accumulator</b>. At every tick, here 105,600 times a second, it goes
                up by the same <b>increment</b>, and at the top it wraps round like the hand of a clock. Each time
                round is one cycle, so a bigger increment makes a higher tone.</p>"#,
            task: r#"
                Make the accumulator narrower, and listen to the pitch go wrong. How many bits get it within 1 Hz?"#,
            knobs: &[TONE, ACCUMULATOR],
        },
        Step {
            heading: "A table holds the shape",
            idea: r#"
                <p>The counter's highest bits, the <b>index</b>,
                point into a <b>table</b>, which lists the wave's height all the way
                round one cycle.</p>"#,
            task: r#"
                Take one bit off the index. What happens to the number of entries?"#,
            knobs: &[TABLE],
        },
        Step {
            heading: "A few pins make the voltage",
            idea: r#"
                <p>A <b>DAC</b>, or digital-to-analogue converter, turns each number into a voltage. With 4 bits it
                has 16 levels, so the wave is a staircase. With 1 bit it is square.</p>
                <p>In the spectrum, a perfect sine would be a single spike. Every other spike is a faint unwanted
                tone, made by the steps.</p>"#,
            task: r#"
                Go from 1 bit to 12, and listen. When does a better DAC stop helping, and which part is then the
                weakest?"#,
            knobs: &[DAC, TABLE],
        },
    ],
    figures,
    question: Some(Question {
        text: "A sender's mark comes out at 1212 Hz. What would bring it closer to 1200?",
        answers: [
            (
                "A DAC with more bits",
                "That smooths the steps, but the wave repeats just as often. Try it and watch the pitch.",
            ),
            (
                "A longer table",
                "That makes a rounder wave of the same pitch. Only the increment sets the pitch.",
            ),
            (
                "A wider accumulator",
                "The increment has to be a whole number. A wider counter makes it larger, so rounding matters less.",
            ),
        ],
        right: 2,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    let [accumulator_bits, table_bits, dac_bits] =
        [ACCUMULATOR, TABLE, DAC].map(|knob| knobs.number(&knob) as u32);
    let synthesiser = Synthesiser { rate: RATE_HZ, accumulator_bits, table_bits, dac_bits };
    let tone = Tone::BOTH[knobs.choice(&TONE)];
    let steps = 1u32 << accumulator_bits;
    let ([staircase, spectrum], audio) = dac_plots(|tones| synthesiser.staircase(tones), tone);
    let increment = synthesiser.increment(tone);
    let wanted = f64::from(steps) * f64::from(tone.hz()) / f64::from(RATE_HZ);
    let count = |n: u32| {
        (
            1000.0 * f64::from(n) / f64::from(RATE_HZ),
            100.0 * f64::from(n * increment % steps) / f64::from(steps),
        )
    };
    let counter = html! {
        <Plot
            title="The counter"
            x={Axis("Time, ms", 0.0..2.0)}
            y={Axis("Count, % of maximum", 0.0..100.0)}
            lines={vec![Line::new("accent dots", (0..RATE_HZ / 500).map(count))]}
            finding={format!(
                "It wraps at {steps}. The ideal increment is {wanted:.2}, and the nearest whole number, {increment}, \
                 gives {:.1} Hz.",
                synthesiser.hz(tone)
            )}
        />
    };
    let entries = 1u32 << table_bits.min(accumulator_bits);
    let entry = |index: u32| (f64::from(index), (TAU * f64::from(index) / f64::from(entries)).sin());
    let limit =
        if table_bits > accumulator_bits { " The accumulator is too narrow to point at more." } else { "" };
    let table = html! {
        <Plot
            title="The table"
            x={Axis("Entry", 0.0..entries.into())}
            y={Axis("Height", -1.1..1.1)}
            lines={vec![Line::new("accent dots large", (0..entries).map(entry))]}
            finding={format!("One cycle, in {entries} numbers.{limit}")}
        />
    };
    let counter = html!(<><div class="toolbar">{ play_primary(&audio) }</div>{ counter }</>);
    let pins = html! {
        <>
            <div class="toolbar">{ play("Play", &audio) }</div>
            <div class="pair">{ staircase }{ spectrum }</div>
        </>
    };
    Ok(vec![counter, table, pins])
}
