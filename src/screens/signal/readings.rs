//! The measurements, the eye diagram and the timing error.

use aprs_modem::Tone;
use aprs_probe::Analysis;
use yew::prelude::*;

use super::subject::{Origin, Subject};
use crate::components::plots::{Axis, Line, Plot, eye};
use crate::components::{Notice, Severity, signed};

pub fn view(subject: &Subject) -> Html {
    if subject.origin.is_rebuilt() {
        return html! {
            <Notice severity={Severity::Info} title="There is nothing to measure.">
                { "This is an ideal modulator's sound for the packet, and says nothing of the \
                   transmitter that sent it." }
            </Notice>
        };
    }
    let analysis = &subject.analysis;
    let findings = subject.findings();
    let heading = if subject.origin == Origin::Heard { "Measured" } else { "As generated" };
    let m = &analysis.measured;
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
    let findings = findings.iter().skip(usize::from(!analysis.decoded));
    html! {
        <div class="readings">
            <section class="panel" aria-label="Measurements">
                <table class="figures">
                    <tr><th>{ heading }</th><td /><th class="quiet">{ "Should be" }</th></tr>
                    for (name, value, aim) in figures {
                        <tr><th scope="row">{ name }</th><td>{ value }</td><td class="quiet">{ aim }</td></tr>
                    }
                </table>
                for finding in findings {
                    <Notice severity={Severity::Warning} title={format!("{finding}.")}>
                        { finding.advice() }
                    </Notice>
                }
            </section>
            if subject.echo.is_none() { <section class="panel">{ eye("Eye diagram", analysis) }</section> }
            <section class="panel">{ timing(analysis) }</section>
        </div>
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
        <Plot
            title="Timing error"
            x={Axis("Time, ms", 1000.0 * span.start..1000.0 * span.end)}
            y={Axis("Late, % of a bit", -50.0..50.0)}
            finding={format!("The bit edges deviate from a steady clock by {rms:.1} % of a bit (RMS).")}
            lines={vec![dots(Tone::Mark, "mark dots", to_mark), dots(Tone::Space, "space dots", to_space)]}
        />
    }
}
