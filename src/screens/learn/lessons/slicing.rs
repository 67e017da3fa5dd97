//! Lesson: telling the tones apart.

use aprs_lab::{Channel, RATE, Receiver, SLICER_RATE, Transmitter};
use aprs_modem::{BAUD, Tone};
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{
    BIT_MS, SAMPLES_PER_BIT, by_tone, hear_and_see, slicer_points, tally, tone_class,
};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, sine};
use crate::screens::learn::question::Question;

const METHODS: [(&str, &str); 3] =
    [("filters", "Two filters"), ("delay", "Delay and multiply"), ("zeros", "Zero crossings")];
const METHOD: Knob = Knob::choice("method", "Method", &METHODS);
const NOISE: Knob = Knob::number("snr", "Signal to noise", "30", "dB", [5.0, 30.0, 1.0]);
pub const TWIST: Knob = Knob::number("twist", "Twist", "0", "dB", [-18.0, 18.0, 1.0]);

pub static PAGE: Page = Page {
    slug: "slicing",
    title: "Telling the tones apart",
    summary: "Three classic ways to turn the sound back into a high and a low.",
    picture: || {
        drawing([
            curve("dashed", 0.0..1.0, |x| {
                0.5 * sine(if (0.3..0.6).contains(&x) { 22.0 * x } else { 12.0 * x })
            }),
            curve("accent", 0.0..1.0, |x| (8.0 * ((x - 0.45).abs() - 0.15) / 0.3).tanh()),
        ])
    },
    introduction: r#"
        <p>Now be the receiver. A sound arrives, and you need a signal that is high during
        <b class="mark">mark</b> and low during <b class="space">space</b>.</p>"#,
    steps: &[
        Step {
            heading: "What arrives",
            idea: r#"
                <p>Two things spoil the sound on its way. <b>Noise</b> is hiss: the fewer decibels (dB) the signal
                has over it, the rougher the wave. <b>Twist</b> makes one tone louder than the other. Below zero,
                <b class="space">space</b> is the weaker.</p>"#,
            task: r#"
                Lower the signal to noise until you can no longer tell the tones apart by eye."#,
            knobs: &[PACKET, NOISE, TWIST],
        },
        Step {
            heading: "Three ways to tell",
            idea: r#"
                <p><b>Two filters</b> are like two tuning forks, one for each tone. Whichever rings louder wins.</p>
                <p><b>Delay and multiply:</b> multiply the sound by itself as it was 0.42 ms ago. In that time
                <b class="mark">mark</b> has moved on half a cycle and <b class="space">space</b> nearly a whole
                one, so the two products have opposite signs.</p>
                <p><b>Zero crossings:</b> time the gaps between the moments when the wave crosses zero. Long gaps
                are <b class="mark">mark</b>, and short ones <b class="space">space</b>.</p>"#,
            task: r#"
                Choose a method, and lower the signal to noise until packets are lost. The three give up at
                nearly the same point. Then raise it again, and try twist: which method minds that most?"#,
            knobs: &[METHOD, NOISE, TWIST],
        },
    ],
    figures,
    question: Some(Question {
        text: "With space 15 dB weaker than mark and no noise, why do two filters fail?",
        answers: [
            (
                "The mark filter still rings louder while space is sent",
                "The output hardly gets below zero, so short bits of space are lost.",
            ),
            (
                "Space has changed its pitch",
                "Twist changes only loudness. In the top plot, the space cycles are as short as ever.",
            ),
            (
                "The bits come too fast",
                "They come at the same rate as before. Set the twist and watch the lower plot.",
            ),
        ],
        right: 0,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    /// The bits shown: the end of the preamble and the first byte or two.
    const FIRST: usize = 114;
    const SHOWN: usize = 24;
    let bytes = knobs.frame()?.emit();
    let receiver = Receiver::ALL[knobs.choice(&METHOD)];
    let channel =
        Channel { ebn0_db: Some(knobs.number(&NOISE)), twist_db: knobs.number(&TWIST), ..Channel::default() };
    let sent = Transmitter::Ideal.send(&bytes);
    let tones = Transmitter::tones(&bytes);
    let audio = channel.carry(&sent, 1);
    let start = RATE.samples(Channel::MARGIN_SECONDS) + FIRST * SAMPLES_PER_BIT;

    let per_bit = (SLICER_RATE / BAUD) as usize;
    let first = start * SLICER_RATE as usize / RATE.hz() as usize;
    let points =
        slicer_points(&receiver.slice(&audio).unwrap_or_default(), first..first + SHOWN * per_bit + 1);
    let side = |tone: Tone| {
        let is_it = |point: &&(f64, f64)| (point.1 > 0.0) == (tone == Tone::Mark);
        Line::broken(tone_class(tone), points.iter().filter(is_it).map(|&point| [(point.0, 0.0), point]))
            .named(["taken for mark", "taken for space"][tone as usize])
    };
    let time = Axis("Time, ms", 0.0..SHOWN as f64 * BIT_MS);
    let arrived = html! {
        <>
            <div class="toolbar">{ hear_and_see(&audio) }</div>
            <Plot
                title="What arrives"
                x={time.clone()}
                y={Axis("Sound", -0.9..0.9)}
                lines={by_tone(&audio[start..], &tones[FIRST..][..SHOWN])}
                finding="Each bit has the colour of the tone that was sent."
            />
        </>
    };
    let sliced = html! {
        <>
            <div class="toolbar">
                { tally("", &channel, &sent, |audio| receiver.decode(audio).contains(&bytes)) }
            </div>
            <Plot
                title={receiver.name()}
                x={time}
                y={Axis("Output", -2.5..2.5)}
                lines={vec![side(Tone::Mark), side(Tone::Space), Line::new("ink", points.clone())]}
                finding="Above zero counts as mark. It lags the sound a little, as every filter does."
            />
        </>
    };
    Ok(vec![arrived, sliced])
}
