//! The measurements, the eye diagram and the timing error.

use aprs_modem::Tone;
use aprs_probe::{Analysis, Bit, Cause};
use yew::prelude::*;

use crate::plots::{Axis, Line, Plot};
use crate::widgets::{Notice, Severity};

/// The eye is drawn in this many translucent layers, so that well-trodden paths come out darker.
const EYE_LAYERS: usize = 12;
const EYE_BITS: usize = 720;

pub fn view(analysis: &Analysis, causes: &[Cause]) -> Html {
    let m = &analysis.measured;
    let signed = |value: f32| format!("{:+.1}", (value * 10.0).round() / 10.0 + 0.0).replace('-', "−");
    let mode = analysis.trace.mode();
    let tones = mode.tones().map(|[mark, space]| {
        [
            ("Mark", format!("{:.0} Hz", m.tones[0]), mark.to_string()),
            ("Space", format!("{:.0} Hz", m.tones[1]), space.to_string()),
            ("Twist", format!("{} dB", signed(m.twist_db)), "within ±6".into()),
        ]
    });
    let over = if m.snr_db < 40.0 { "" } else { "over " };
    let figures = tones.into_iter().flatten().chain([
        ("Baud rate", format!("{:.1}", m.baud), mode.baud().to_string()),
        ("Level", format!("{} dBFS", signed(m.level_dbfs)), "−30 to −6".into()),
        ("Signal to noise", format!("{over}{:.1} dB", m.snr_db), "15 or more".into()),
        (
            "Preamble",
            format!("{:.0} ms", m.preamble_ms),
            if mode.tones().is_some() { "100 to 400" } else { "40 to 400" }.into(),
        ),
    ]);
    // The likeliest cause of a failure already heads the screen.
    let causes = causes.iter().skip(usize::from(!analysis.decoded));
    html! {
        <div class="readings">
            <section class="panel" aria-label="Measurements">
                <table class="figures">
                    <tr><th>{ "Measured" }</th><td /><th class="quiet">{ "Should be" }</th></tr>
                    for (name, value, aim) in figures {
                        <tr><th scope="row">{ name }</th><td>{ value }</td><td class="quiet">{ aim }</td></tr>
                    }
                </table>
                for cause in causes {
                    <Notice severity={Severity::Warning} title={format!("{cause}.")}>{ cause.advice() }</Notice>
                }
            </section>
            <section class="panel">{ eye("Eye diagram", analysis) }</section>
            <section class="panel">{ timing(analysis) }</section>
        </div>
    }
}

pub fn eye(title: &'static str, analysis: &Analysis) -> Html {
    let (trace, [mark, space]) = (&analysis.trace, analysis.amplitudes);
    let lead = |n: usize| analysis.strengths.get(n).map(|[m, s]| f64::from(m / mark - s / space));
    let centre = |bit: &Bit| bit.span.start.midpoint(bit.span.end);
    let position = |bit: &Bit| (centre(bit) * f64::from(trace.rate())) as usize + 1;
    let stroke = |bit: &Bit| -> Vec<_> {
        let point =
            |n: usize| Some(((trace.seconds(n as f64) - centre(bit)) * analysis.clock.baud, lead(n)?));
        (position(bit).saturating_sub(9)..position(bit) + 10).filter_map(point).collect()
    };
    let bits: Vec<_> =
        analysis.bits.iter().rev().filter(|bit| bit.role.is_some()).skip(8).take(EYE_BITS).collect();
    let layer = |layer: usize| {
        Line::broken("faint", bits.iter().skip(layer).step_by(EYE_LAYERS).map(|bit| stroke(bit)))
    };
    let is_narrow = |bit: &&&Bit| {
        lead(position(bit)).is_some_and(|lead| if bit.tone == Tone::Mark { lead } else { -lead } < 0.25)
    };
    let finding = match bits.iter().filter(is_narrow).count() {
        0 => "The eye is open: at the sampling instant, every bit is clearly one or the other.".into(),
        count => {
            format!("The eye is closing: {count} of {} bits come near the middle or cross it.", bits.len())
        }
    };
    let y = trace.mode().tones().map_or(Axis("Level", -2.0..2.0), |_| Axis("Mark less space", -1.5..1.5));
    html! {
        <Plot {title} {finding} x={Axis("Bit times from the sampling instant", -1.0..1.0)}
            {y} lines={(0..EYE_LAYERS).map(layer).collect::<Vec<_>>()} />
    }
}

fn timing(analysis: &Analysis) -> Html {
    let error = |edge| 100.0 * analysis.clock.lateness(edge);
    let dots = |tone: Tone, class, name| {
        let edges = analysis.edges.iter().filter(|edge| edge.to == tone);
        Line::new(class, edges.map(|edge| (1000.0 * edge.time, error(edge)))).named(name)
    };
    let rms = (analysis.edges.iter().map(|edge| error(edge).powi(2)).sum::<f64>()
        / analysis.edges.len().max(1) as f64)
        .sqrt();
    let span = analysis.span();
    let [to_mark, to_space] =
        analysis.trace.mode().tones().map_or(["rising", "falling"], |_| ["to mark", "to space"]);
    html! {
        <Plot title="Timing error" x={Axis("Time, ms", 1000.0 * span.start..1000.0 * span.end)} y={Axis("Late, % of a bit", -50.0..50.0)}
            finding={format!("The edges between bits stray from a steady clock by {rms:.1} % of a bit (RMS).")}
            lines={vec![dots(Tone::Mark, "mark dots", to_mark), dots(Tone::Space, "space dots", to_space)]} />
    }
}
