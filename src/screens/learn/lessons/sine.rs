//! Lesson: making a sine.

use aprs_lab::Synthesiser;
use aprs_modem::Tone;
use yew::prelude::*;

use crate::screens::learn::figures::{dac_plots, play};
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::{Figure, Page, Question};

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
        <p>A small chip has no time to work out sines, so it looks them up. A counter, the
        <b>phase accumulator</b>, says how far round the cycle we are. For every sample we add a fixed
        increment, and let the counter wrap at the top like the hand of a clock.</p>
        <p>The counter's top bits pick an entry in a <b>table</b> of one cycle. A <b>DAC</b> turns that number
        into a voltage. To change from <b class="mark">mark</b> to <b class="space">space</b>, we change the
        increment and leave the counter alone, so the phase is continuous for free.</p>
        <p class="try">Each of the three sizes spoils the tone in its own way. Shrink them one at a time, and
        watch the steps, the pitch and the spectrum. With a 1-bit DAC you get a square wave.</p>"#,
    knobs: &[TONE, ACCUMULATOR, TABLE, DAC],
    figure,
    question: Some(Question {
        text: "A tracker's mark comes out at 1212 Hz. What would bring it closer to 1200?",
        answers: [
            (
                "A DAC with more bits",
                "That smooths the steps, but they come round just as often. Try it and watch the pitch.",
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
    let (tone, steps) = (Tone::BOTH[knobs.choice(&TONE)], 1u32 << accumulator_bits);
    let (plots, audio) = dac_plots(|tones| synthesiser.staircase(tones), tone);
    let (increment, wanted) =
        (synthesiser.increment(tone), f64::from(steps) * f64::from(tone.hz()) / f64::from(RATE_HZ));
    let counts: Vec<_> = (0..6).map(|n| (n * increment % steps).to_string()).collect();
    let ideal = format!(
        "At {RATE_HZ} samples a second, the increment should be {steps} × {} ÷ {RATE_HZ} = {wanted:.2}. ",
        tone.hz()
    );
    let resolution = format!(
        "It reaches {} table entries, and the DAC has {} levels.",
        1 << table_bits.min(accumulator_bits),
        1 << dac_bits
    );
    Ok(html! {
        <>
            <div class="toolbar">{ play("Play", &audio) }</div>
            <p>
                { ideal }
                { format!("Rounded to {increment}, it gives {:.1} Hz. ", synthesiser.hz(tone)) }
                { format!("The accumulator counts {}… and wraps at {steps}. ", counts.join(", ")) }
                { resolution }
            </p>
            { plots }
        </>
    })
}
