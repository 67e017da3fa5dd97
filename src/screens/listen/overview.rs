//! A whole recording as a strip, with each transmission marked. A click goes there, selects it and plays it.

use std::fmt::Write;
use std::ops::Range;

use web_sys::Element;
use yew::prelude::*;

use super::files::packets;
use crate::platform::browser;
use crate::services::recordings::{self, Stage, strip};
use crate::services::selection;

/// The drawing's own width. The page stretches it to fit.
const WIDTH: f64 = 1200.0;
/// A click this near to a mark means that mark.
const SNAP_PX: f64 = 8.0;

/// Where a transmission lies.
#[derive(Clone)]
struct Mark {
    seconds: Range<f64>,
    is_decoded: bool,
}

#[component]
pub fn Overview() -> Html {
    let shelf = recordings::use_current();
    let place = strip::use_current();
    let selected = selection::use_current();
    let strip = use_node_ref();
    use_effect_with((), |()| strip::stop_playing);
    let Some((file, sound)) = shelf.shown().and_then(|file| Some((file, shelf.finished_sound(file)?))) else {
        return Html::default();
    };
    let len = sound.seconds();
    let count = match sound.packet_count() {
        0 => format!("No {} packets", sound.mode()),
        count => packets(count),
    };
    let summary = format!(
        "{count} in {} ({} at {} Hz).",
        file.name(),
        browser::elapsed(len.round().max(1.0)),
        sound.rate().hz()
    );
    let Some(place) = place.as_ref() else {
        return html!(if *file.stage() == Stage::Done { <strong role="status">{ summary }</strong> });
    };
    let cursor = place.cursor_s();
    let mark = |listing| Mark { seconds: sound.seconds_of(listing), is_decoded: listing.failure().is_none() };
    let marks: Vec<_> = sound.listings().iter().map(mark).collect();
    let bars = |spans: &mut dyn Iterator<Item = Range<f64>>, top: u8, height: u8| {
        spans.fold(String::new(), |mut path, span| {
            let [left, right] = [span.start, span.end].map(|seconds| WIDTH * seconds / len);
            write!(path, "M{left:.1} {top}H{right:.1}v{height}H{left:.1}z").ok();
            path
        })
    };
    let of_kind = |decoded| {
        marks.iter().filter(move |mark| mark.is_decoded == decoded).map(|mark| mark.seconds.clone())
    };
    let step = |label: &str, to: Option<f64>| {
        let onclick = move |_| {
            if let Some(seconds) = to {
                strip::play_from(seconds);
            }
        };
        html!(<button {onclick} disabled={to.is_none()}>{ label }</button>)
    };
    let starts = || marks.iter().map(|mark| mark.seconds.start);
    let onclick = {
        let strip = strip.clone();
        let marks = marks.clone();
        move |event: MouseEvent| {
            let Some(bounds) = strip.cast::<Element>().map(|strip| strip.get_bounding_client_rect()) else {
                return;
            };
            let per_px = len / bounds.width();
            let clicked = (f64::from(event.client_x()) - bounds.left()) * per_px;
            let gap = |span: &Range<f64>| (span.start - clicked).max(clicked - span.end);
            let near = marks.iter().map(|mark| &mark.seconds).filter(|span| gap(span) < SNAP_PX * per_px);
            strip::play_from(
                near.min_by(|a, b| gap(a).total_cmp(&gap(b))).map_or(clicked, |span| span.start),
            );
        }
    };
    let description = format!(
        "The whole recording, with its packets ({}) and failures ({}) marked",
        of_kind(true).count(),
        of_kind(false).count()
    );
    html! {
        <div class="overview">
            <strong role="status">{ summary }</strong>
            <svg
                ref={strip}
                role="img"
                aria-label={description}
                viewBox={format!("0 0 {WIDTH} 100")}
                preserveAspectRatio="none"
                {onclick}
            >
                <path class="level" d={outline(sound.levels())} />
                <path class="shown" d={bars(&mut [place.shown()].into_iter(), 0, 100)} />
                <path class="decoded" d={bars(&mut of_kind(true), 0, 30)} />
                <path class="failed" d={bars(&mut of_kind(false), 70, 30)} />
                <path class="chosen" d={bars(&mut selected.iter().filter_map(strip::seconds_of), 0, 100)} />
            </svg>
            <div class="toolbar">
                { step("Previous", starts().rfind(|&start| start < cursor)) }
                if place.is_playing() {
                    <button class="play playing" onclick={|_| strip::stop_playing()}>{ "Stop" }</button>
                } else {
                    <button class="play" onclick={move |_| strip::play_from(cursor)}>
                        { browser::elapsed(cursor) }
                    </button>
                }
                { step("Next", starts().find(|&start| start > cursor)) }
            </div>
        </div>
    }
}

/// The levels as a shape about the middle, as tall as fits.
fn outline(levels: &[u8]) -> String {
    let loudest = f64::from(levels.iter().copied().fold(1, u8::max));
    let columns = levels.chunks(levels.len().div_ceil(WIDTH as usize).max(1));
    let width = WIDTH / columns.len() as f64;
    columns.enumerate().fold(String::new(), |mut path, (column, levels)| {
        let mean = levels.iter().copied().map(f64::from).sum::<f64>() / levels.len() as f64;
        let left = column as f64 * width;
        let reach = (1.0 + 40.0 * (mean / loudest).powi(2)).round();
        write!(path, "M{left:.2} {}h{width:.2}v{}H{left:.2}z", 50.0 - reach, 2.0 * reach).ok();
        path
    })
}
