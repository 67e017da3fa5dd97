//! Lesson: recovering the bit clock.

use aprs_lab::{BitEdges, Channel, Pll, Receiver, SLICER_RATE, Transmitter, frames};

use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{hear_and_see, slicer_points, tally};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, sine};
use crate::screens::learn::question::Question;

/// A typical bit is at 1.
const DOUBTFUL_HEIGHT: f64 = 0.35;
const NUDGE: Knob = Knob::number("nudge", "Nudge", "0", "", [0.0, 1.0, 0.05]);
const ERROR: Knob = Knob::number("clock", "Sender's clock error", "1", "%", [-3.0, 3.0, 0.1]);
const NOISE: Knob = Knob::number("snr", "Signal to noise", "25", "dB", [8.0, 30.0, 1.0]);

pub static PAGE: Page = Page {
    slug: "clock",
    title: "Recovering the clock",
    summary: "Nobody tells the receiver where a bit starts. It has to find the beat.",
    picture,
    introduction: r#"
        <p>Clapping along to a song, you listen for the beat and adjust. A receiver has to do the same:
        nobody tells it when each bit starts, and no two clocks run at quite the same speed.</p>"#,
    steps: &[
        Step {
            heading: "One sample for each bit",
            idea: r#"
                <p>The receiver looks at the signal 1200 times a second, which is 1200 <b>baud</b>. Each
                <b class="accent">sample</b> should land in the middle of a bit, where the signal is clearly high or
                low. If the sender's clock is off, the samples drift towards the edges.</p>"#,
            task: r#"
                Change the sender's clock error, and find the largest at which the samples
                drift by less than half a bit."#,
            knobs: &[PACKET, ERROR],
        },
        Step {
            heading: "Nudging the clock",
            idea: r#"
                <p>The tone only changes at the edge of a bit. So at each change, the receiver measures how early or
                late its clock is, and corrects a fraction of that error. That fraction is the <b>nudge</b>: 0
                corrects nothing, and 1 all of it. Engineers call this a phase-locked loop, or PLL.</p>"#,
            task: r#"
                With a clock error of 1 % and no nudge, every packet is lost. Raise the nudge until they come
                through. Then lower the signal to noise to 13 dB, and find the nudge that decodes the most."#,
            knobs: &[NUDGE, ERROR, NOISE],
        },
    ],
    figures,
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

/// Six bits, with a sample in the middle of each.
fn picture() -> Html {
    let sample = |bit: u8| {
        let middle = (f64::from(bit) + 0.5) / 6.0;
        curve("accent dot", middle - 0.003..middle + 0.003, |x| sine(3.0 * x))
    };
    let bits = curve("dashed", 0.0..1.0, |x| (4.0 * sine(3.0 * x)).tanh());
    drawing([bits].into_iter().chain((0..6).map(sample)))
}

fn figures(knobs: &Knobs) -> Figures {
    let frame = knobs.frame()?.emit();
    let channel = Channel { clock_error_pct: knobs.number(&ERROR), ..Channel::default() };
    let noisy = Channel { ebn0_db: Some(knobs.number(&NOISE)), ..channel };
    let sent = Transmitter::Ideal.send(&frame);
    let drift_bits = Transmitter::tones(&frame).len() as f32 * channel.clock_error_pct.abs() / 100.0;
    Ok(vec![
        drifting(&channel.carry(&sent, 0), drift_bits),
        nudging(Pll { nudge: knobs.number(&NUDGE) }, noisy, &sent, &frame),
    ])
}

fn slice(audio: &[f32]) -> Vec<f32> {
    Receiver::TwoFilters.slice(audio).unwrap_or_default()
}

fn ms(sample: usize) -> f64 {
    1000.0 * sample as f64 / f64::from(SLICER_RATE)
}

/// A receiver with no nudge, on a signal with no noise.
fn drifting(audio: &[f32], drift_bits: f32) -> Html {
    /// The slicer's samples shown, from the addresses.
    const SHOWN: std::ops::Range<usize> = 1700..1940;
    let sliced = slice(audio);
    let points = slicer_points(&sliced, SHOWN);
    let bits = Pll { nudge: 0.0 }.sample(&sliced);
    let instants: Vec<_> =
        bits.iter().filter(|bit| SHOWN.contains(&bit.at)).map(|bit| points[bit.at - SHOWN.start]).collect();
    let doubtful_count = instants.iter().filter(|(_, height)| height.abs() < DOUBTFUL_HEIGHT).count();
    let doubt = match doubtful_count {
        0 => "none of them is near zero".into(),
        1 => "one of them is near zero, and could go either way".into(),
        count => format!("{count} of them are near zero, and could go either way"),
    };
    let finding = format!(
        "Over the whole packet, the samples drift by {drift_bits:.1} bits. Within this short piece, {doubt}."
    );
    let lines = vec![Line::new("quiet", points), Line::new("accent dots large", instants).named("samples")];
    html! {
        <>
            <div class="toolbar">{ hear_and_see(audio) }</div>
            <Plot
                title="Where the receiver samples"
                x={Axis("Time, ms", 0.0..ms(SHOWN.len()))}
                y={Axis("Mark minus space", -2.5..2.5)}
                {lines}
                {finding}
            />
        </>
    }
}

fn nudging(pll: Pll, channel: Channel, sent: &[f32], frame: &[u8]) -> Html {
    let sliced = slice(&channel.carry(sent, 0));
    let edges =
        BitEdges::of(&slice(&Channel { ebn0_db: None, ..channel }.carry(sent, 0)), channel.clock_error_pct);
    let lateness = pll.sample(&sliced).into_iter().map(|bit| (ms(bit.at), edges.lateness_pct(bit.at as f64)));
    let keyed = 1000.0 * Channel::MARGIN_SECONDS..ms(sliced.len()) - 1000.0 * Channel::MARGIN_SECONDS;
    let decodes = |audio: &[f32]| frames(&pll.sample(&slice(audio))).iter().any(|heard| heard == frame);
    html! {
        <>
            <div class="toolbar">{ tally("", &channel, sent, decodes) }</div>
            <Plot
                title="Timing error through the packet"
                x={Axis("Time, ms", keyed)}
                y={Axis("Late, % of a bit", -50.0..50.0)}
                lines={vec![Line::new("accent dots", lateness)]}
                finding="Zero is the middle of the bit. Passing 50 % loses a bit or counts one twice."
            />
        </>
    }
}
