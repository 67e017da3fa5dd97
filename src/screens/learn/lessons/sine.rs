//! Lesson: making a sine.

use std::f64::consts::TAU;

use aprs_lab::Synthesiser;
use aprs_modem::Tone;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{dac_plots, play_primary, step};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figure, Page};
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
    text: r#"
        <p>A pure tone is a smooth wave called a <b>sine</b>. A small chip has no time to work one out, so it builds
        it from three simple parts: a counter, a table and a few pins.</p>
        <p class="try">Each part has a size in bits, and each adds a different error to the tone when it is too
        small. Reduce them one at a time, and listen.</p>"#,
    knobs: &[TONE, ACCUMULATOR, TABLE, DAC],
    figure,
    question: Some(Question {
        text: "A tracker's mark comes out at 1212 Hz. What would bring it closer to 1200?",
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

fn figure(knobs: &Knobs) -> Figure {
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
    let table = html! {
        <Plot
            title="The table"
            x={Axis("Entry", 0.0..entries.into())}
            y={Axis("Height", -1.1..1.1)}
            lines={vec![Line::new("accent dots large", (0..entries).map(entry))]}
            finding={format!("One cycle, in {entries} numbers.")}
        />
    };
    Ok(html! {
        <>
            <div class="toolbar">{ play_primary(&audio) }</div>
            { step(COUNTER, counter) }
            { step(LOOK_UP, table) }
            { step(VOLTAGE, staircase) }
            { step(PURITY, spectrum) }
        </>
    })
}

const COUNTER: &str = r#"
    <p>A counter, the <b>accumulator</b>, keeps the phase. At every tick it goes up by the same <b>increment</b>,
    and at the top it wraps round like the hand of a clock. A bigger increment makes a higher tone.</p>"#;
const LOOK_UP: &str = r#"
    <p>The counter points into a <b>table</b>, which lists the wave's height all the way round one cycle.</p>"#;
const VOLTAGE: &str = r#"
    <p>A <b>DAC</b>, or digital-to-analogue converter, turns each number into a voltage. With 4 bits it has 16
    levels, so the wave is a staircase. With 1 bit it is square.</p>"#;
const PURITY: &str = r#"
    <p>A perfect sine would be a single spike here. Every other spike is a faint unwanted tone, made by the
    steps.</p>"#;
