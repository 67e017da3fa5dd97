//! Lesson: two tones, and why phase must be continuous.

use aprs_lab::{RATE, Spectrum, Transmitter, restarting_phase};
use aprs_modem::{Tone, resample};
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{BIT_MS, SAMPLES_PER_BIT, by_tone, play, play_primary};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, sine};
use crate::screens::learn::question::Question;

const CONTINUOUS: Knob = Knob::switch("continuous", "Keep the phase continuous", true);

pub static PAGE: Page = Page {
    slug: "tones",
    title: "Two tones",
    summary: "How a voice radio carries bits, and why the wave must never jump.",
    picture: || {
        drawing([
            curve("mark", 0.0..0.5, |x| sine(6.0 * x)),
            curve("space", 0.5..1.0, |x| sine(11.0 * (x - 0.5))),
        ])
    },
    introduction: r#"
        <p>The sender plays <b class="mark">mark</b> at 1200 Hz (cycles a second) or
        <b class="space">space</b> at 2200 Hz, and chooses again 1200 times a second. That is audio
        frequency-shift keying, or <b>AFSK</b>.</p>
        <p>The packet below starts with addresses, which lesson 5 explains. You can type any text in its place.</p>"#,
    steps: &[
        Step {
            heading: "The wave must not jump",
            idea: r#"
                <p>A wave's <b>phase</b> is how far it has got through its cycle. One bit holds exactly one cycle of
                <b class="mark">mark</b>, but 1.83 of <b class="space">space</b>, so space ends in mid-cycle. A good
                sender carries on from there: its phase is <b>continuous</b>. A poor one starts each bit from zero,
                and the wave jumps.</p>"#,
            task: r#"
                Play the packet. Then switch the continuous phase off, find the jumps in the wave, and play it
                again. Can you hear the buzz?"#,
            knobs: &[PACKET, CONTINUOUS],
        },
        Step {
            heading: "Jumps splatter",
            idea: r#"
                <p>A <b>spectrum</b> has frequency across, in thousands of hertz (kHz). It shows how strong
                each frequency is, in <b>decibels</b> (dB): every 10 dB down
                is ten times less power. Jumps spread power far from both tones. This <b>splatter</b> interferes
                with other stations.</p>"#,
            task: r#"
                Switch the continuous phase off and on. How many times more power do the jumps put above 4 kHz?"#,
            knobs: &[CONTINUOUS],
        },
    ],
    figures,
    question: Some(Question {
        text: "When the phase is not continuous, which bits end in a jump?",
        answers: [
            (
                "Every bit",
                "Look at the end of a mark bit. It has done one whole cycle, so it is back at zero anyway.",
            ),
            (
                "Only bits of space",
                "Space stops after 1.83 cycles, far from zero, while mark ends where it began.",
            ),
            (
                "Only those where the tone changes",
                "Look at two space bits in a row: the wave jumps between them too.",
            ),
        ],
        right: 1,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    const SHOWN: usize = 10;
    let tones = Transmitter::tones(&knobs.frame()?.emit());
    let continuous = knobs.is_on(&CONTINUOUS);
    let smooth = Transmitter::Ideal.staircase(&tones).audio();
    let audio = if continuous { smooth.clone() } else { restarting_phase(&tones) };
    // The first stretch with plenty of both tones, and two spaces in a row.
    let is_lively = |some: &[Tone]| some[..4] == [Tone::Mark, Tone::Space, Tone::Space, Tone::Mark];
    let first = tones.windows(SHOWN).position(is_lively).unwrap_or(0);
    let excerpt = &audio[first * SAMPLES_PER_BIT..];

    let spectrum = Spectrum::of(&audio);
    let curve = |class, spectrum: &Spectrum| {
        let points: Vec<_> = spectrum.points().collect();
        let peak =
            |bins: &[(f64, f64)]| (bins[0].0 / 1000.0, bins.iter().map(|bin| bin.1).fold(f64::MIN, f64::max));
        Line::new(class, points.chunks(13).map(peak))
    };
    let mut curves = vec![curve("accent", &Spectrum::of(&smooth)).named("continuous")];
    curves.extend((!continuous).then(|| curve("wrong", &spectrum).named("with jumps")));
    let finding = if continuous {
        "Each bit starts at the phase where the last one ended."
    } else {
        "Each bit starts from zero."
    };
    let wave = html! {
        <>
            <div class="toolbar">
                { play_primary(&audio) }
                { play("Play at a quarter of the speed", &resample(&audio, RATE.hz(), 4 * RATE.hz())) }
            </div>
            <Plot
                title="Ten bits"
                x={Axis("Time, ms", 0.0..SHOWN as f64 * BIT_MS)}
                y={Axis("Sound", -0.6..0.6)}
                lines={by_tone(excerpt, &tones[first..][..SHOWN])}
                {finding}
            />
        </>
    };
    let splatter_pct = 100.0 * spectrum.share_outside(0.0..4000.0);
    let splatter = html! {
        <Plot
            title="Spectrum of the whole packet"
            x={Axis("Frequency, kHz", 0.0..12.0)}
            y={Axis("dB", -80.0..5.0)}
            lines={curves}
            finding={format!("{splatter_pct:.3} % of the power lies above 4 kHz.")}
        />
    };
    Ok(vec![wave, splatter])
}
