//! Lesson: recovering the bit clock.

use std::f64::consts::TAU;

use aprs_lab::{Channel, Pll, Receiver, SLICER_RATE, Sampled, Transmitter, frames};
use aprs_modem::BAUD;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{hear_and_see, slicer_points, step, tally};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figure, Page};
use crate::screens::learn::question::Question;

const NUDGE: Knob = Knob::number("nudge", "Nudge", "0", "", [0.0, 1.0, 0.05]);
const ERROR: Knob = Knob::number("clock", "Sender's clock error", "1", "%", [-3.0, 3.0, 0.1]);
const NOISE: Knob = Knob::number("snr", "Signal to noise", "25", "dB", [8.0, 30.0, 1.0]);

pub static PAGE: Page = Page {
    slug: "clock",
    title: "Recovering the clock",
    summary: "Nobody tells the receiver where a bit starts. It has to find the beat.",
    text: r#"
        <p>Clapping along to a song, you listen for the beat and adjust. A receiver has to do the same: nobody tells
        it when each bit starts, and no two clocks run at quite the same speed.</p>
        <p class="try">With no <i>nudge</i>, every packet is lost. Raise it until they come through. Then lower
        <i>signal to noise</i> to 13 dB, and find the nudge that decodes the most packets.</p>"#,
    knobs: &[PACKET, NUDGE, ERROR, NOISE],
    figure,
    question: Some(Question {
        text: "Why not always use a nudge of 1, and correct the whole error at once?",
        answers: [
            (
                "It would lock too slowly",
                "It locks at the very first edge. Speed is what a large nudge is good at.",
            ),
            (
                "It could not follow a fast clock",
                "It follows that best of all. Try it at 3 % with little noise.",
            ),
            (
                "Noise moves the edges, and the clock would jump with each one",
                "A smaller nudge averages many edges, so one bad edge does little harm.",
            ),
        ],
        right: 2,
    }),
};

fn figure(knobs: &Knobs) -> Figure {
    /// The slicer's samples shown, from the addresses.
    const SHOWN: std::ops::Range<usize> = 1700..1940;
    let bytes = knobs.frame()?.emit();
    let pll = Pll { nudge: knobs.number(&NUDGE) };
    let channel = Channel {
        ebn0_db: Some(knobs.number(&NOISE)),
        clock_error_pct: knobs.number(&ERROR),
        ..Channel::default()
    };
    let sent = Transmitter::Ideal.send(&bytes);
    let slice = |audio: &[f32]| Receiver::TwoFilters.slice(audio).unwrap_or_default();
    let decodes = |audio: &[f32]| frames(&pll.sample(&slice(audio))).contains(&bytes);

    let audio = channel.carry(&sent, 0);
    let sliced = slice(&audio);
    let points = slicer_points(&sliced, SHOWN);
    let bits = pll.sample(&sliced);
    let instants = bits.iter().filter(|bit| SHOWN.contains(&bit.at)).map(|bit| points[bit.at - SHOWN.start]);
    let lateness =
        lateness(&slice(&Channel { ebn0_db: None, ..channel }.carry(&sent, 0)), channel.clock_error_pct);
    let ms = |at: usize| 1000.0 * at as f64 / f64::from(SLICER_RATE);
    let keyed = 1000.0 * Channel::MARGIN_SECONDS..ms(sliced.len()) - 1000.0 * Channel::MARGIN_SECONDS;
    let sampled = vec![
        Line::new("quiet", points.clone()),
        Line::new("accent dots large", instants).named("sampling instants"),
    ];
    Ok(html! {
        <>
            <div class="toolbar">{ hear_and_see(&audio) }{ tally("", &channel, &sent, decodes) }</div>
            { step(LOOKING, html!(<Plot
                title="Where the receiver samples"
                x={Axis("Time, ms", 0.0..ms(SHOWN.len()))}
                y={Axis("Mark minus space", -2.5..2.5)}
                lines={sampled}
                finding="A dot near zero has landed on an edge, and could go either way."
            />)) }
            { step(NUDGING, html!(<Plot
                title="Timing error through the packet"
                x={Axis("Time, ms", keyed)}
                y={Axis("Late, % of a bit", -50.0..50.0)}
                lines={vec![Line::new("accent dots", bits.iter().map(|bit| (ms(bit.at), lateness(bit))))]}
                finding="Zero is the middle of the bit. Passing 50 % loses a bit or counts one twice."
            />)) }
        </>
    })
}

/// How late a sampling instant is, in per cent of a bit. The true bit edges are the circular mean of the zero
/// crossings in `clean`, the slicer's output without noise.
fn lateness(clean: &[f32], clock_error_pct: f32) -> impl Fn(&Sampled) -> f64 + use<> {
    let bits_per_sample =
        f64::from(BAUD) * (1.0 + f64::from(clock_error_pct) / 100.0) / f64::from(SLICER_RATE);
    let edges = (1..clean.len())
        .filter(|&n| clean[n - 1] * clean[n] < 0.0)
        .map(|n| TAU * (n as f64 - 0.5) * bits_per_sample);
    let sin: f64 = edges.clone().map(f64::sin).sum();
    let cos: f64 = edges.map(f64::cos).sum();
    let edge = f64::atan2(sin, cos) / TAU;
    move |bit| 100.0 * ((bit.at as f64 * bits_per_sample - edge).rem_euclid(1.0) - 0.5)
}

const LOOKING: &str = r#"
    <p>The receiver samples the signal 1200 times a second. Each <b class="accent">sample</b> should land in the
    middle of a bit, where the signal is clearly high or low.</p>"#;
const NUDGING: &str = r#"
    <p>The tone only changes at the edge of a bit. So at each change, the receiver measures how early or late its
    clock is, and corrects a fraction of that error: the <b>nudge</b>. Engineers call this a phase-locked loop, or
    PLL.</p>"#;
