//! The measurements, the eye diagram and the timing error.

use aprs_modem::Tone;
use aprs_probe::{Analysis, Reading};
use yew::prelude::*;

use super::subject::{Origin, Subject};
use crate::components::plots::{Axis, Line, Plot, eye};
use crate::components::{Notice, Severity};

pub fn view(subject: &Subject) -> Html {
    if subject.origin.is_rebuilt() && subject.origin != Origin::Link {
        return html! {
            <Notice severity={Severity::Info} title="There is nothing to measure.">
                { "This is an ideal modulator's sound for the packet, and says nothing of the \
                   transmitter that sent it." }
            </Notice>
        };
    }
    let analysis = &subject.analysis;
    let checkup = &subject.checkup;
    let heading = if subject.origin == Origin::Heard { "Measured" } else { "As generated" };
    // The likeliest cause of a failure already heads the screen.
    let findings = checkup.findings.iter().skip(usize::from(!checkup.is_decoded));
    html! {
        <div class="readings">
            <section class="panel" aria-label="Measurements">
                <table class="figures">
                    <tr><th>{ heading }</th><td /><th class="quiet">{ "Should be" }</th></tr>
                    for reading in checkup.readings() {
                        <tr>
                            <th scope="row">{ reading.quantity.name() }</th>
                            <td>{ value(&reading) }</td>
                            <td class="quiet">{ reading.should_be() }</td>
                        </tr>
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

/// A reading, marked if it is out of range, and faint if it could not be taken.
pub fn value(reading: &Reading) -> Html {
    match reading.value {
        Some(_) if reading.is_out_of_range => {
            html!(
                <strong class="out-of-range">
                    { reading.text() }
                    <span class="unseen">{ ", out of range" }</span>
                </strong>
            )
        }
        Some(_) => reading.text().into(),
        None => html!(<span class="quiet">{ reading.text() }</span>),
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
