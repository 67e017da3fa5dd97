//! The lanes on their one time axis, with the tools to move along it and listen.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use aprs_modem::hdlc::Role;
use aprs_probe::{Bit, slow};
use gloo::{events::EventListener, utils::window};
use yew::prelude::*;

use super::cells::Cell;
use super::controls::{Bookmark, Controls};
use super::lane::Lane;
use super::lane_canvas::LaneCanvas;
use super::paint;
use super::subject::Subject;
use crate::components::{PlayButton, Select, Sound, SymbolIcon, VolumeSlider, icon, inspector, plots::ticks};
use crate::services::kept::{kept, use_kept};
use crate::services::settings;

const SLOWDOWNS: [u32; 4] = [1, 10, 50, 200];
/// More would not fit a line.
const BITS_SPELLED: usize = 160;

kept!(fn bookmark() -> Option<Bookmark>, "signal.view", Tab);
kept!(fn slowdown() -> u32, "signal.slowdown", Tab);

#[derive(PartialEq, Properties)]
pub struct Props {
    pub subject: Rc<Subject>,
}

/// The controls, for event handlers to change.
#[derive(Clone)]
struct Handle(Rc<RefCell<Controls>>, UseForceUpdateHandle);

impl Handle {
    fn on<E>(&self, change: impl Fn(&mut Controls, E) + 'static) -> Callback<E> {
        let Self(controls, redraw) = self.clone();
        Callback::from(move |event| {
            change(&mut controls.borrow_mut(), event);
            redraw.force_update();
        })
    }

    /// A strip along the time axis that pointers can work on.
    fn track(&self, lane: Option<Lane>, class: &'static str, contents: Html) -> Html {
        let release = self.on(move |controls, event| controls.release(lane, &event));
        html! {
            <div
                class={classes!("track", class)}
                onpointerdown={self.on(move |controls, event| controls.press(lane, &event))}
                onpointermove={self.on(move |controls, event| controls.point(lane, &event))}
                onpointerup={release.clone()}
                onpointercancel={release}
                onpointerleave={self.on(|controls, _| controls.pointed = None)}
                onwheel={self.on(|controls, event| controls.wheel(&event))}
                ondblclick={self.on(|controls, _| controls.view.frame(&controls.playable()))}
            >
                { contents }
            </div>
        }
    }
}

#[component]
pub fn Timeline(Props { subject }: &Props) -> Html {
    let controls = use_mut_ref(|| {
        let mut controls = Controls::new(subject.clone());
        if let Some(bookmark) = &*bookmark().get() {
            controls.go_to(bookmark);
        }
        controls
    });
    use_effect_with(controls.borrow().bookmark(), |here| bookmark().set(Some(here.clone())));
    let handle = Handle(controls, use_force_update());
    let slowdown = (*use_kept(slowdown())).max(1);
    let look = use_look();
    let controls = handle.0.borrow();
    let view = &controls.view;
    let lit = controls.lit().map(|cell| cell.span.clone());
    let place = |span: &Range<f64>| {
        let [left, right] = [span.start, span.end].map(|time| 100.0 * view.place_of(time).clamp(-0.01, 1.01));
        format!("left: {left:.3}%; width: {:.3}%", right - left)
    };
    let ruler = ticks(&(1000.0 * view.shown.start..1000.0 * view.shown.end), 7)
        .map(|(ms, label)| html!(<span ~style={place(&(ms / 1000.0..ms / 1000.0))}>{ label }</span>));
    let speeds = SLOWDOWNS
        .map(|by| (by, if by == 1 { "Real time".into() } else { format!("{by} times slower") }))
        .to_vec();
    html! {
        <>
            <div class="toolbar tools">
                { player(&handle, slowdown) }
                <Select<u32>
                    label="Speed"
                    value={slowdown}
                    on_change={|by| self::slowdown().set(by)}
                    options={speeds}
                />
                <VolumeSlider />
                <span class="spacer" />
                <button
                    class="plain"
                    aria-label="Zoom out"
                    onclick={handle.on(|controls, _| controls.zoom(0.4))}
                >
                    <SymbolIcon icon={icon!("zoom-out")} />
                </button>
                <button
                    class="plain"
                    aria-label="Zoom in"
                    onclick={handle.on(|controls, _| controls.zoom(2.5))}
                >
                    <SymbolIcon icon={icon!("zoom-in")} />
                </button>
                <button
                    class="plain"
                    onclick={handle.on(|controls, _| { controls.view.reset(); controls.selected = None })}
                >
                    <SymbolIcon icon={icon!("scan")} />
                    <span class="label">{ "Whole packet" }</span>
                </button>
            </div>
            <div
                class="lanes"
                data-baud={subject.clip.mode().baud().to_string()}
                role="application"
                tabindex="0"
                aria-describedby="lane-help"
                onkeydown={handle.on(|controls, event| controls.key(&event))}
                aria-label={format!("Timeline, {:.2} to {:.2} ms", 1000.0 * view.shown.start, 1000.0 * view.shown.end)}
            >
                <span class="name">{ "Time, ms" }</span>
                { handle.track(None, "ruler", ruler.collect()) }
                for (lane, class, name, scale) in Lane::all(subject.clip.mode()) {
                    <span class="name">{ name }<small>{ scale }</small></span>
                    { handle.track(Some(lane), class, html! {
                        <LaneCanvas {lane} subject={subject.clone()} shown={view.shown.clone()} {look}
                            lit={lane.cells(subject).and(lit.clone())} />
                    }) }
                }
                <div class="overlay">
                    if let Some(cell) = &controls.selected {
                        <div class="selection" ~style={place(&cell.span)} />
                    }
                    if let Some(cell) = controls.lit() {
                        <div
                            class={classes!("glow", inspector::colour(cell.kind))}
                            ~style={place(&cell.span)}
                        />
                    }
                    if let Some(time) = controls.cursor { <div class="cursor" ~style={place(&(time..time))} /> }
                </div>
            </div>
            { readout(subject, controls.lit()) }
            <div class="chips" role="group" aria-label="Fields">
                for cell in subject.cells.fields() { { chip(&handle, cell, controls.lit() == Some(cell)) } }
            </div>
            <div class="legend">
                <span class="stuffed">{ "Stuffed bit" }</span>
                <span class="repaired">{ "Repaired bit" }</span>
            </div>
            <p id="lane-help" class="hint">
                { "Scroll or pinch to zoom, drag to pan, and drag along the time scale to select. Keys: ← → pan, \
                   + − zoom, ↑ ↓ field, Shift ← → bit, Enter zooms to the selection, Home shows all." }
            </p>
        </>
    }
}

fn player(handle: &Handle, slowdown: u32) -> Html {
    let span = handle.0.borrow().playable();
    let factor = f64::from(slowdown);
    let label = if handle.0.borrow().selected.is_some() { "Play the selection" } else { "Play" };
    let sound = {
        let subject = handle.0.borrow().subject.clone();
        let span = span.clone();
        move |()| match slowdown {
            1 => Sound::at_volume(subject.clip.rate, subject.clip.between(&span)),
            // Pulses have no pitch to keep, so they are played as a slow tape would.
            _ if subject.clip.mode().tones().is_none() => Sound::at_volume(
                aprs_lab::RATE,
                &slow::stretched(&subject.clip, &span, factor, aprs_lab::RATE),
            ),
            _ => Sound::at_volume(
                aprs_lab::RATE,
                &slow::slowed(&subject.analysis.trace, &span, factor, aprs_lab::RATE),
            ),
        }
    };
    let on_position = handle.on(move |controls, played: Option<f64>| {
        controls.cursor = played.map(|seconds| (span.start + seconds / factor).clamp(span.start, span.end));
    });
    html!(<PlayButton primary=true {label} {sound} {on_position} />)
}

fn chip(handle: &Handle, cell: &Cell, is_lit: bool) -> Html {
    let pointed = cell.clone();
    let chosen = cell.clone();
    html! {
        <button
            class={classes!(inspector::colour(cell.kind), is_lit.then_some("lit"))}
            onpointerenter={handle.on(move |controls, _| controls.pointed = Some(pointed.clone()))}
            onpointerleave={handle.on(|controls, _| controls.pointed = None)}
            onclick={handle.on(move |controls, _| controls.choose(chosen.clone()))}
        >
            { &cell.name }
        </button>
    }
}

/// What is lit, spelled out at every layer.
fn readout(subject: &Subject, lit: Option<&Cell>) -> Html {
    let span = lit.map_or(0.0..0.0, |cell| cell.span.clone());
    let touches = |other: &Range<f64>| other.start < span.end && span.start < other.end;
    let bytes: Vec<_> =
        subject.cells.bytes.iter().filter(|byte| touches(&byte.span)).map(|byte| &byte.name[..]).collect();
    let bits = || subject.analysis.bits.iter().filter(|bit| touches(&bit.span)).take(BITS_SPELLED);
    let digit = |bit: &Bit| {
        let marks = classes!(
            (bit.role == Some(Role::Stuffed)).then_some("stuffed"),
            bit.repaired.then_some("repaired")
        );
        html!(<span class={marks}>{ u8::from(bit.value) }</span>)
    };
    let mode = subject.clip.mode();
    let letter = |bit: &Bit| {
        html! { <span class={["mark", "space"][bit.tone as usize]}>{ paint::letter(bit.tone, mode) }</span> }
    };
    html! {
        <dl class="readout">
            <dt>{ lit.map_or("Meaning", |cell| &cell.name) }</dt>
            <dd aria-live="polite">
                if let Some(cell) = lit {
                    if cell.text != cell.meaning && !cell.text.is_empty() {
                        <code>{ &cell.text }</code>
                        { " " }
                    }
                    { &cell.meaning }
                } else {
                    <span class="quiet">{ "Point at anything to follow it through every lane." }</span>
                }
            </dd>
            <dt>{ "Bytes" }</dt>
            <dd><code>{ bytes.join(" ") }</code></dd>
            <dt>{ "Bits" }</dt>
            <dd><code>{ for bits().map(digit) }</code></dd>
            <dt>{ if mode.tones().is_some() { "Tones" } else { "Levels" } }</dt>
            <dd><code>{ for bits().map(letter) }</code></dd>
        </dl>
    }
}

/// A value that changes with the window's size, the theme and the size of the type.
#[hook]
fn use_look() -> (u32, bool) {
    let count = use_mut_ref(|| 0);
    let redraw = use_force_update();
    let changed = {
        let count = count.clone();
        move |_: &Event| {
            *count.borrow_mut() += 1;
            redraw.force_update();
        }
    };
    // `assets/theme.js` announces the theme.
    use_memo((), |()| {
        ["resize", "themechange"].map(|event| EventListener::new(&window(), event, changed.clone()))
    });
    let projector = settings::use_current().projector();
    (*count.borrow(), projector)
}
