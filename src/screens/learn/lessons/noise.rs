//! Lesson: noise, and judging several bits at once.

use aprs_lab::several_bits::{self, CLEAN_LENGTH, Phasors};
use aprs_lab::{Channel, RATE, Transmitter};
use aprs_modem::{Tone, hdlc};
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{hear_and_see, tone_class};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, hiss, sine};
use crate::screens::learn::question::Question;

const NOISE: Knob = Knob::number("snr", "Signal to noise", "6", "dB", [0.0, 16.0, 0.5]);
const CASE: Knob = Knob::number("case", "Example to draw", "1", "", [1.0, EXAMPLE_COUNT as f32, 1.0]);
const EXAMPLE_COUNT: usize = 10;
const NEIGHBOURS: usize = 2;

pub static PAGE: Page = Page {
    slug: "noise",
    title: "Hearing through noise",
    summary: "Why judging five bits together beats judging them one by one.",
    picture: || drawing([curve("accent", 0.0..1.0, |x| 0.5 * sine(7.0 * x) + 0.7 * hiss(x))]),
    introduction: r#"
        <p>In a noisy room you can miss a word and still get it from the rest of the sentence. A receiver
        can do that with bits, and hear signals that a simple one loses. APRS Studio's receiver does it for
        a whole packet at once.</p>"#,
    steps: &[
        Step {
            heading: "One bit alone",
            idea: r#"
                <p>Compare one bit of sound with a tone, and you get a <b>phasor</b>, drawn as a line from the middle.
                The better the match, the longer the phasor: with no noise, the right one is 1 long. A simple
                receiver picks the longer of the two. In noise, the wrong one sometimes wins by luck.</p>"#,
            task: r#"
                Step through the examples, which are ten of this packet's hardest bits."#,
            knobs: &[PACKET, NOISE, CASE],
        },
        Step {
            heading: "Five bits together",
            idea: r#"
                <p>A phasor's direction is the wave's phase, which never jumps. So guess five tones in a row, and
                lay their phasors head to tail. The <b class="accent">right guess</b> tends to keep going one way. A
                <b class="wrong">wrong one</b> bends, and seldom gets as far.</p>"#,
            task: r#"
                Step through the same bits again. How many of them do their neighbours rescue?"#,
            knobs: &[CASE],
        },
        Step {
            heading: "The whole packet",
            idea: r#"
                <p>Do that for every bit of the frame, and keep the guess that gets furthest. Each red tick is a
                mistake, and one is enough to lose the packet.</p>"#,
            task: r#"
                Raise the signal to noise slowly, and note where each row of ticks disappears. Every 3 dB is the
                same as doubling the transmitter's power."#,
            knobs: &[NOISE],
        },
    ],
    figures,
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

fn figures(knobs: &Knobs) -> Figures {
    let bytes = knobs.frame()?.emit();
    let channel = Channel { ebn0_db: Some(knobs.number(&NOISE)), ..Channel::default() };
    let audio = channel.carry(&Transmitter::Ideal.send(&bytes), 1);
    // A wrong tone among the flags around it does a frame no harm.
    let all_tones = Transmitter::tones(&bytes);
    let first = Transmitter::OPENING_FLAGS * hdlc::FLAG_BITS;
    let frame = first..first + hdlc::encode(&bytes, 0, 0).len();
    let sent = &all_tones[frame.clone()];
    let phasors = &several_bits::phasors(&audio[RATE.samples(Channel::MARGIN_SECONDS)..])[frame];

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
    // Up to two examples are of bits that five together get wrong as well, if there are any.
    let mut examples: Vec<_> =
        hardest.iter().filter(|bit| errors[2].contains(bit)).take(2).copied().collect();
    hardest.retain(|bit| !examples.contains(bit));
    examples.splice(0..0, hardest.into_iter().take(EXAMPLE_COUNT - examples.len()));
    let bit = examples[knobs.number(&CASE) as usize - 1];
    let window = bit - NEIGHBOURS..=bit + NEIGHBOURS;
    let finding =
        format!("Errors: {one} bit by bit, {three} with three bits together, and {five} with five.");
    let whole = html! {
        <Plot
            title="Wrong tones in the frame"
            rows={vec![1.0, 3.0, 5.0]}
            x={Axis("Bit", 0.0..sent.len() as f64)}
            y={Axis("Bits judged together", 0.0..6.0)}
            lines={errors.iter().enumerate().map(row).collect::<Vec<_>>()}
            {finding}
        />
    };
    let one = html!(
        <><div class="toolbar">{ hear_and_see(&audio) }</div>{ alone(phasors[bit], sent[bit], bit) }</>
    );
    Ok(vec![one, walks(&phasors[window.clone()], &sent[window]), whole])
}

/// One bit's phasor for each tone.
fn alone(phasors: Phasors, sent: Tone, bit: usize) -> Html {
    let tips = phasors.map(|phasor| phasor / CLEAN_LENGTH).map(|tip| (f64::from(tip.re), f64::from(tip.im)));
    let arrow = |tone: Tone| {
        let class = tone_class(tone);
        let tip = tips[tone as usize];
        let head = ["mark dots large", "space dots large"][tone as usize];
        [Line::new(class, [(0.0, 0.0), tip]).named(class), Line::new(head, [tip])]
    };
    let lengths = tips.map(|(x, y)| x.hypot(y));
    let [mark, space] = lengths;
    let is_right = lengths[sent as usize] > lengths[sent.other() as usize];
    let finding = format!(
        "Bit {bit} was really {}. Mark's phasor is {mark:.2} long, and space's {space:.2}, so a simple receiver is {}.",
        tone_class(sent),
        if is_right { "right" } else { "wrong" }
    );
    let lines: Vec<_> = Tone::BOTH.into_iter().flat_map(arrow).collect();
    let [x, y] = axes(&tips, 1.2);
    html!(<Plot title="One bit, two phasors" is_to_scale=true {x} {y} {lines} {finding} />)
}

/// The best guess whose middle tone is right, and the best whose middle tone is wrong. The longer decides the bit.
fn walks(window: &[Phasors], sent: &[Tone]) -> Html {
    let guesses = several_bits::guesses(window);
    let [right_walk, wrong_walk] = [sent[NEIGHBOURS], sent[NEIGHBOURS].other()].map(|middle| {
        let best = guesses.iter().find(|guess| guess[NEIGHBOURS] == middle).expect("every guess is there");
        several_bits::walk(window, best)
    });
    let [right_reach, wrong_reach] =
        [&right_walk, &wrong_walk].map(|walk| walk[walk.len() - 1].norm() / CLEAN_LENGTH);
    // Turned so that the right walk ends due east.
    let turn = right_walk[sent.len() - 1].conj() / (right_reach * CLEAN_LENGTH * CLEAN_LENGTH);
    let [right, wrong] = [right_walk, wrong_walk].map(|walk| {
        let places = walk
            .into_iter()
            .map(|place| place * turn)
            .map(|place| (f64::from(place.re), f64::from(place.im)));
        [(0.0, 0.0)].into_iter().chain(places).collect::<Vec<_>>()
    });
    let winner = if right_reach > wrong_reach { "the right one wins" } else { "here the noise wins even so" };
    let finding = format!(
        "The best guess with the middle bit right reaches {right_reach:.2}, and the best with it wrong \
         {wrong_reach:.2}: {winner}."
    );
    // The walks go mostly east, so the plot is centred on their middle.
    let middle = f64::from(right_reach) / 2.0;
    let centred: Vec<_> = right.iter().chain(&wrong).map(|&(x, y)| (x - middle, y)).collect();
    let [Axis(name, across), y] = axes(&centred, 2.5);
    let x = Axis(name, across.start + middle..across.end + middle);
    let lines = vec![
        Line::new("wrong", wrong.clone()).named("middle bit wrong"),
        Line::new("wrong dots large", wrong),
        Line::new("accent", right.clone()).named("middle bit right"),
        Line::new("accent dots large", right),
    ];
    html!(<Plot title="Five phasors, head to tail" is_to_scale=true {x} {y} {lines} {finding} />)
}

/// Both axes get one scale, in steps of a half, and room for every point and for `least` in each direction.
fn axes(points: &[(f64, f64)], least: f64) -> [Axis; 2] {
    let reach = points.iter().map(|(x, y)| x.abs().max(y.abs())).fold(least, f64::max);
    let edge = (2.0 * reach + 0.2).ceil() / 2.0;
    [Axis("Phasor lengths", -edge..edge), Axis("", -edge..edge)]
}
