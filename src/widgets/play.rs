//! A button that plays a sound, and how loud it is.

use aprs_modem::SampleRate;
use gloo::timers::callback::Interval;
use yew::prelude::*;

use super::{Notice, Severity, Slider, use_running};
use crate::audio::{Playback, Trouble};
use crate::studio::{studio, use_watched};
use crate::{browser, station};

/// In percent. It is never stored or shared, so that every visit starts quiet.
pub struct Volume(u32);

impl Default for Volume {
    fn default() -> Self {
        Self(15)
    }
}

#[component]
pub fn VolumeSlider() -> Html {
    let value = use_watched(&studio().volume).0;
    html! {
        <Slider<u32> label="Volume" unit="%" range={1..=100} step=1 {value}
            on_change={|pct| studio().volume.set(Volume(pct))} />
    }
}

pub struct Sound {
    rate: SampleRate,
    samples: Vec<f32>,
}

impl Sound {
    /// For a radio, whose level has been set with care.
    pub fn as_it_is(rate: SampleRate, samples: Vec<f32>) -> Self {
        Self { rate, samples }
    }

    /// For ears: its peak is brought to the chosen volume, and its ends are faded.
    pub fn at_volume(rate: SampleRate, samples: &[f32]) -> Self {
        let peak = samples.iter().fold(1e-6f32, |peak, sample| peak.max(sample.abs()));
        let (gain, fade) = (studio().volume.get().0 as f32 / 100.0 / peak, rate.samples(0.002) as f32);
        let faded =
            |(i, sample): (usize, &f32)| sample * gain * (i.min(samples.len() - i) as f32 / fade).min(1.0);
        Self { rate, samples: samples.iter().enumerate().map(faded).collect() }
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    /// Makes the sound, when it is wanted.
    pub sound: Callback<(), Sound>,
    /// Told the seconds played, many times a second, and `None` at the end.
    #[prop_or_default]
    pub on_position: Callback<Option<f64>>,
    #[prop_or_default]
    pub primary: bool,
    #[prop_or_default]
    pub disabled: bool,
}

#[component]
pub fn PlayButton(props: &Props) -> Html {
    // The ticker owns the playback, so dropping it stops the sound.
    let playing = use_running::<Result<Interval, (String, &str)>>();
    let is_playing = matches!(*playing, Some(Ok(_)));
    let stop = {
        let (playing, on_position) = (playing.setter(), props.on_position.clone());
        move || {
            playing.set(None);
            on_position.emit(None);
        }
    };
    let onclick = {
        let (playing, sound, on_position) =
            (playing.setter(), props.sound.clone(), props.on_position.clone());
        move |_| {
            if is_playing {
                return stop();
            }
            if station::has_the_speaker() {
                return playing.set(Some(Err((Trouble::OnAir.title(), Trouble::OnAir.advice()))));
            }
            let (Sound { rate, samples }, on_position) = (sound.emit(()), on_position.clone());
            let follow =
                |playback: Playback| Interval::new(16, move || on_position.emit(Some(playback.position())));
            let started = Playback::start(rate, samples.into_iter(), stop.clone());
            let failed = |error| {
                (format!("Cannot play: {}", browser::message(&error)), "Check that a speaker is connected.")
            };
            playing.set(Some(started.map(follow).map_err(failed)));
        }
    };
    html! {
        <>
            <button class={classes!("play", props.primary.then_some("primary"), is_playing.then_some("playing"))} {onclick}
                disabled={props.disabled && !is_playing}>
                { if is_playing { "Stop" } else { &props.label } }
            </button>
            if let Some(Err((title, advice))) = &*playing {
                <Notice severity={Severity::Error} title={format!("{title}.")}>{ *advice }</Notice>
            }
        </>
    }
}
