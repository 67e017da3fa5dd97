//! Lesson: echo, and the equaliser that takes it out.

use aprs_lab::{Eye, Hall, Recital};
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot, paths_plot, room_plot};
use crate::screens::learn::figures::{hear_and_see, outcome};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET, TRAINING};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, hiss};
use crate::screens::learn::question::Question;

const DISTANCE: Knob = Knob::number("distance", "Distance", "2", "m", [0.25, 8.0, 0.25]);
const UNTRAINED: Knob = TRAINING.starting_at("0");

pub static PAGE: Page = Page {
    slug: "echo",
    title: "Hearing through a room",
    summary: "Why echo is worse than noise, and how to subtract it.",
    picture: || {
        drawing([
            curve("accent", 0.0..0.12, |x| if (0.05..0.06).contains(&x) { 1.0 } else { -1.0 }),
            curve("wrong", 0.12..1.0, |x| 1.6 * (-3.0 * x).exp() * hiss(x).abs() - 1.0),
        ])
    },
    introduction: "",
    steps: &[
        Step {
            heading: "Echo is worse than noise",
            idea: r#"
                <p>Sound goes only 29 cm while one bit is sent. So what comes back from a wall is dozens of bits
                late, and the microphone hears each bit on top of a hundred older ones. More volume is no help: the
                <b class="wrong">echo</b> grows just as much as the <b class="accent">direct sound</b>.</p>"#,
            task: r#"
                Move away from the loudspeaker, and listen. At what distance is nine tenths of the sound echo?"#,
            knobs: &[PACKET, DISTANCE],
        },
        Step {
            heading: "An eye shows the damage",
            idea: r#"
                <p>Take how much stronger <b class="mark">mark</b> is than <b class="space">space</b>, and lay all
                the bits of the frame over each other. That is an <b>eye diagram</b>. Where the middle is empty, the
                eye is open, and each bit is clearly high or low.</p>"#,
            task: r#"
                Start close to the loudspeaker, and move away until the eye closes."#,
            knobs: &[DISTANCE],
        },
        Step {
            heading: "Subtracting the echo",
            idea: r#"
                <p>Echo is not random. It is the same bits again, at fixed delays. If you knew the bits, you could
                measure the echo. If you knew the echo, you could subtract it and read the bits. An <b>equaliser</b>
                knows neither, so it guesses the bits, estimates the echo, subtracts it, and guesses again.</p>
                <p>Far away, the first guess is too poor to start from. Then the sender can help, by first playing a
                <b>training</b> sound that the receiver already knows. Wi-Fi and mobile phones do the same.</p>"#,
            task: r#"
                Where does the plain receiver fail, and where does the equaliser? Then switch the training on."#,
            knobs: &[DISTANCE, UNTRAINED],
        },
    ],
    figures,
    question: Some(Question {
        text: "The back row is 8 m away in a quiet room, and decodes nothing. What helps?",
        answers: [
            (
                "Doubling the volume",
                "The echo doubles too, so it is as strong as ever beside the direct sound.",
            ),
            (
                "A training sound first",
                "The equaliser then measures the echo, and need not guess it. Try that at 8 m.",
            ),
            (
                "More flags before the frame",
                "Flags repeat every eight bits, so they cannot tell one delay from another.",
            ),
        ],
        right: 1,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    let hall = Hall { distance_m: knobs.number(&DISTANCE) };
    let Recital { audio, hearing, eye_before, eye_after, .. } =
        Recital::of(hall, &knobs.frame()?.emit(), knobs.is_on(&UNTRAINED));
    let paths = hall.paths();
    let share = 100.0 * (1.0 - 1.0 / paths.iter().map(|(_, gain)| gain * gain).sum::<f32>());
    let truth = format!(
        "{share:.0} % of the sound is echo. Each path is drawn against the direct sound, which is 1."
    );
    let verdict = match (&hearing.first_pass, &hearing.equalised) {
        (Some(_), _) => outcome(true, "The plain receiver decodes it, so the equaliser is not needed."),
        (_, Some(_)) => outcome(true, "The plain receiver fails. With the equaliser, it decodes."),
        _ => outcome(false, "The plain receiver fails, and so does the equaliser."),
    };
    let room = html! {
        <>
            <div class="toolbar">{ hear_and_see(&audio) }</div>
            { paths_plot("The room's true echo", paths.into_iter(), "direct", truth) }
        </>
    };
    let equalised = html! {
        <>
            <div class="toolbar">{ verdict }</div>
            <div class="pair">
                { hearing.room.map(|room| room_plot("The equaliser's estimate", &room)) }
                { eye_after.map(|eye| eye_plot("With the echo taken out", &eye)) }
            </div>
        </>
    };
    Ok(vec![room, eye_before.map(|eye| eye_plot("As it was heard", &eye)).unwrap_or_default(), equalised])
}

fn eye_plot(title: &'static str, eye: &Eye) -> Html {
    /// Translucent layers make well-trodden paths come out darker.
    const LAYERS: usize = 12;
    let stroke = |trace: &Vec<f32>| {
        let half_len = (trace.len() - 1) as f64 / 2.0;
        trace
            .iter()
            .zip(0..)
            .map(|(&lead, n)| (f64::from(n) / half_len - 1.0, lead.into()))
            .collect::<Vec<_>>()
    };
    let layer =
        |layer: usize| Line::broken("faint", eye.traces.iter().skip(layer).step_by(LAYERS).map(stroke));
    let bit_count = eye.traces.len();
    let finding = match eye.wrong_count {
        0 => format!("The eye is open: all {bit_count} bits are on the right side of zero."),
        count if 50 * count <= bit_count => {
            format!("The eye is open but for {count} of the {bit_count} bits.")
        }
        count => format!("The eye is closed: {count} of the {bit_count} bits are on the wrong side of zero."),
    };
    html! {
        <Plot
            {title}
            {finding}
            x={Axis("Bit times from the middle of the bit", -1.0..1.0)}
            y={Axis("Mark minus space", -2.5..2.5)}
            lines={(0..LAYERS).map(layer).collect::<Vec<_>>()}
        />
    }
}
