//! Lesson: echo, and the equaliser that takes it out.

use std::iter::repeat_n;

use aprs_lab::{Hall, Hearing, RATE};
use aprs_modem::Modulator;
use aprs_probe::{Analysis, Clip};
use yew::prelude::*;

use crate::components::plots::{eye, paths_plot, room_plot};
use crate::screens::learn::figures::{hear_and_see, outcome};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET, TRAINING};
use crate::screens::learn::page::{Figure, Page};
use crate::screens::learn::question::Question;

const DISTANCE: Knob = Knob::number("distance", "Distance", "2", "m", [0.25, 8.0, 0.25]);
const UNTRAINED: Knob = TRAINING.starting_at("0");

pub static PAGE: Page = Page {
    slug: "echo",
    title: "Hearing through a room",
    summary: "Why echo is worse than noise, and how to subtract it.",
    text: r#"
        <p>Sound goes only 29 cm while one bit is sent. So what comes back from a wall is dozens of bits late, and
        the microphone hears each bit on top of a hundred older ones. More volume is no help: the <b
        class="wrong">echo</b> grows just as much as the <b class="accent">direct sound</b>.</p>
        <p>But echo is not random. It is the same bits again, at fixed delays. If you knew the bits, you could
        measure the echo. If you knew the echo, you could subtract it and read the bits. An <b>equaliser</b> knows
        neither, so it guesses the bits, estimates the echo, subtracts it, and guesses again. A few rounds usually
        remove the echo.</p>
        <p>Far away, the first guess is too poor to start from. Then the sender can help, by first playing a
        <b>training</b> sound that the receiver already knows. Wi-Fi and mobile phones do the same.</p>
        <p class="try">Increase the <i>distance</i> from the loudspeaker. Where does the plain receiver fail, and
        where does the equaliser? Then switch the training on. Each eye diagram overlays all the bits: an open eye
        means that they can be read.</p>"#,
    knobs: &[PACKET, DISTANCE, UNTRAINED],
    figure,
    question: Some(Question {
        text: "The back row gets nothing but echo, in a quiet room. What helps?",
        answers: [
            (
                "Doubling the volume",
                "The echo doubles too, so it is as strong as ever beside the direct sound.",
            ),
            (
                "Halving the distance",
                "The direct sound gets four times the power, and the echo stays as it was.",
            ),
            (
                "A longer preamble",
                "Flags repeat every eight bits, so they cannot tell one delay from another.",
            ),
        ],
        right: 1,
    }),
};

fn figure(knobs: &Knobs) -> Figure {
    let hall = Hall { distance_m: knobs.number(&DISTANCE) };
    let modulator = Modulator::new(RATE);
    let training = knobs.is_on(&UNTRAINED).then(|| modulator.training()).into_iter().flatten();
    let lead: Vec<f32> = repeat_n(0.0, RATE.samples(0.05)).chain(training).collect();
    let audio = hall
        .carry(&lead.iter().copied().chain(modulator.transmit(&knobs.frame()?.emit())).collect::<Vec<_>>());
    let Hearing { first_pass, equalised, room } = Hearing::of(&audio);

    let verdict = match (&first_pass, &equalised) {
        (Some(_), _) => "The plain receiver decodes it, so the equaliser is not needed.",
        (_, Some(_)) => "The plain receiver fails. With the equaliser, it decodes.",
        _ => "The plain receiver fails, and so does the equaliser.",
    };
    let mut heard = first_pass.or(equalised);
    if let Some(heard) = &mut heard {
        heard.retime(|sample| sample.saturating_sub(lead.len() as u64));
    }
    let clip = Clip { rate: RATE, samples: audio[lead.len()..].to_vec(), heard };
    let before = Analysis::assuming_keyed(&clip);
    let after = clip.without_echo().as_ref().and_then(Analysis::new);

    let paths = hall.paths();
    let share = 100.0 * (1.0 - 1.0 / paths.iter().map(|(_, gain)| gain * gain).sum::<f32>());
    let truth = format!("{share:.0} % of the sound is echo. The receiver is not told any of this.");
    Ok(html! {
        <>
            <div class="toolbar">{ hear_and_see(&audio) }{ outcome(clip.heard.is_some(), verdict) }</div>
            <div class="pair">
                { paths_plot("The room's true echo", paths.into_iter(), truth) }
                { room.map(|room| room_plot("The equaliser's estimate", &room)) }
            </div>
            <div class="pair">
                { before.map(|analysis| eye("As it was heard", &analysis)) }
                { after.map(|analysis| eye("With the echo taken out", &analysis)) }
            </div>
        </>
    })
}
