//! Decode rate against noise, plotted while the worker counts.

use aprs_lab::{Point, Receiver, Sweep};
use aprs_worker::JobError;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::components::{Notice, Severity, use_running};
use crate::platform::{Worker, browser};
use crate::services::kept::{kept, use_kept};

/// Each receiver's line. They differ in dashes as well as in colour.
const LINES: [&str; 4] = ["first", "second", "third", "accent"];

/// The counts so far, with the settings that they were made for.
#[derive(Serialize, Deserialize)]
struct Counted {
    sweep: Sweep,
    points: Vec<Point>,
}

kept!(fn counts() -> Option<Counted>, "learn.curves", Tab);

#[derive(PartialEq, Properties)]
pub struct Props {
    pub sweep: Sweep,
    pub receivers: Vec<Receiver>,
}

#[component]
pub fn NoiseSweep(Props { sweep, receivers }: &Props) -> Html {
    let job = use_running::<Result<Worker<Sweep>, JobError>>();
    let counted = use_kept(counts());
    let start = {
        let job = job.setter();
        let sweep = sweep.clone();
        move |_| {
            let request = sweep.clone();
            let ending = job.clone();
            let sweep = sweep.clone();
            let on_reply = move |reply: Result<Vec<Point>, JobError>| match reply {
                Ok(points) => {
                    if points[0].sent == Sweep::ROUNDS {
                        ending.set(None);
                    }
                    counts().set(Some(Counted { sweep: sweep.clone(), points }));
                }
                Err(error) => ending.set(Some(Err(error))),
            };
            job.set(Some(Worker::start(request, (), on_reply).map_err(|_| JobError::Crashed)));
        }
    };
    let points = counted.as_ref().map_or(&[][..], |counted| &counted.points);
    let line = |&receiver: &Receiver| {
        let rate =
            |point: &Point| 100.0 * f64::from(point.decoded[receiver as usize]) / f64::from(point.sent);
        Line::new(LINES[receiver as usize], points.iter().map(|point| (point.ebn0_db.into(), rate(point))))
            .named(receiver.name())
    };
    let file = csv(points, receivers);
    let sent = points.first().map_or(0, |point| point.sent);
    let levels = Axis("Eb/N0, dB", f64::from(*Sweep::EBN0_DB.start())..f64::from(*Sweep::EBN0_DB.end()));
    html! {
        <>
            <div class="toolbar">
                if let Some(Ok(_)) = &*job {
                    <button onclick={{ let job = job.setter(); move |_| job.set(None) }}>{ "Cancel" }</button>
                    <progress aria-label="Sweep" value={sent.to_string()} max={Sweep::ROUNDS.to_string()} />
                } else {
                    <button class="primary" onclick={start}>{ "Sweep the noise" }</button>
                }
                <button
                    disabled={points.is_empty()}
                    onclick={move |_| browser::download("sweep.csv", "text/csv", file.as_bytes())}
                >
                    { "Export CSV" }
                </button>
            </div>
            <Plot
                title="Packets decoded"
                class="tall"
                x={levels}
                y={Axis("%", -2.0..102.0)}
                lines={receivers.iter().map(line).collect::<Vec<_>>()}
                finding={finding(points, receivers)}
            />
            if let Some(Err(cause)) = &*job {
                <Notice severity={Severity::Error} title={format!("The sweep failed: {cause}.")}>
                    { "Reload the page and try again." }
                </Notice>
            }
            if counted.as_ref().is_some_and(|counted| counted.sweep != *sweep) {
                <Notice severity={Severity::Warning} title="These curves are for the earlier settings.">
                    { "Sweep again to bring them up to date." }
                </Notice>
            }
        </>
    }
}

fn finding(points: &[Point], receivers: &[Receiver]) -> String {
    let Some(first) = points.first() else { return "Sweep the noise to draw each receiver's curve.".into() };
    let needs = |&receiver: &Receiver| match points
        .iter()
        .find(|point| 2 * point.decoded[receiver as usize] >= point.sent)
    {
        Some(point) => format!("{} {} dB", receiver.name(), point.ebn0_db),
        None => format!("{} never", receiver.name()),
    };
    format!(
        "Half of the packets decode from: {}. Packets at each level: {}.",
        receivers.iter().map(needs).collect::<Vec<_>>().join(", "),
        first.sent
    )
}

fn csv(points: &[Point], receivers: &[Receiver]) -> String {
    let names: String = receivers.iter().map(|receiver| format!(",{}", receiver.name())).collect();
    let row = |point: &Point| {
        let counts: String =
            receivers.iter().map(|&receiver| format!(",{}", point.decoded[receiver as usize])).collect();
        format!("{},{}{counts}\r\n", point.ebn0_db, point.sent)
    };
    format!("Eb/N0 (dB),Sent{names}\r\n") + &points.iter().map(row).collect::<String>()
}
