//! Pieces that several figures share.

use std::ops::Range;

use aprs_lab::{Channel, RATE, SLICER_RATE, Spectrum, Staircase};
use aprs_modem::{BAUD, Tone, Trace, Tuning};
use aprs_probe::slow::slowed;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::components::{PlayButton, Sound};
use crate::services::navigation::{Transmission, show_signal};

pub const SAMPLES_PER_BIT: usize = (RATE.hz() / BAUD) as usize;
pub const BIT_MS: f64 = 1000.0 / BAUD as f64;

/// The CSS class of a tone's colour, which is also its name.
pub fn tone_class(tone: Tone) -> &'static str {
    ["mark", "space"][tone as usize]
}

pub fn tone_letter(tone: Tone) -> &'static str {
    ["M", "S"][tone as usize]
}

pub fn play(label: &'static str, audio: &[f32]) -> Html {
    let audio = audio.to_vec();
    html!(<PlayButton {label} sound={move |()| Sound::at_volume(RATE, &audio)} />)
}

/// The Play button of a lesson, which is its primary action.
pub fn play_primary(audio: &[f32]) -> Html {
    let audio = audio.to_vec();
    html!(<PlayButton label="Play" primary=true sound={move |()| Sound::at_volume(RATE, &audio)} />)
}

/// At ten bits a second.
pub fn play_slowly(audio: &[f32], primary: bool) -> Html {
    let audio = audio.to_vec();
    let sound = move |()| {
        let trace = Trace::new(RATE, &audio, Tuning::BELL_202);
        let span = 0.0..RATE.seconds(audio.len() as u64);
        Sound::at_volume(RATE, &slowed(&trace, &span, f64::from(BAUD) / 10.0, RATE))
    };
    html!(<PlayButton label="Play slowly" {primary} {sound} />)
}

/// Buttons to hear a packet's audio and to take it to the Signal screen.
pub fn hear_and_see(audio: &[f32]) -> Html {
    html!(<>{ play_primary(audio) }{ see_signal(audio) }</>)
}

/// A button that takes a packet's audio to the Signal screen.
pub fn see_signal(audio: &[f32]) -> Html {
    let samples = audio.to_vec();
    let provenance = "The figure's sound, as APRS Studio's own receiver hears it.";
    let see = move |_| show_signal(Transmission::Sound(samples.clone(), provenance));
    html!(<button onclick={see}>{ "See the signal" }</button>)
}

/// Bits of audio that starts on a bit's edge, each in the colour of the tone that was sent.
pub fn by_tone(audio: &[f32], tones: &[Tone]) -> Vec<Line> {
    let stroke = |bit: usize| {
        let samples = audio.iter().enumerate().skip(bit * SAMPLES_PER_BIT).take(SAMPLES_PER_BIT + 1);
        samples.map(|(n, &sample)| (1000.0 * RATE.seconds(n as u64), f64::from(sample)))
    };
    let line = |tone: Tone| {
        Line::broken(tone_class(tone), (0..tones.len()).filter(|&bit| tones[bit] == tone).map(stroke))
    };
    Tone::BOTH.map(|tone| line(tone).named(tone_class(tone))).into()
}

/// A slicer's output within some of its samples, in milliseconds from the first, scaled to about ±1.
pub fn slicer_points(sliced: &[f32], samples: Range<usize>) -> Vec<(f64, f64)> {
    let typical = (sliced.iter().map(|x| x * x).sum::<f32>() / sliced.len() as f32).sqrt().max(1e-9);
    let point =
        |(n, lead): (usize, &f32)| (1000.0 * n as f64 / f64::from(SLICER_RATE), f64::from(lead / typical));
    sliced[samples].iter().enumerate().map(point).collect()
}

/// What a DAC makes of a steady tone: its steps, and its spectrum. Also the tone's audio.
pub fn dac_plots(make: impl Fn(&[Tone]) -> Staircase, tone: Tone) -> ([Html; 2], Vec<f32>) {
    const SHOWN_MS: f64 = 1.0;
    let staircase = make(&[tone; 300]);
    let audio = staircase.audio();
    let spectrum = Spectrum::of(&audio[SAMPLES_PER_BIT..]);
    let mut steps = Vec::new();
    let mut start_ms = 0.0;
    for &(end_s, level) in &staircase.0 {
        if start_ms >= SHOWN_MS {
            break;
        }
        let end_ms = 1000.0 * end_s;
        steps.extend([(start_ms, level), (end_ms, level)]);
        start_ms = end_ms;
    }
    let class = tone_class(tone);
    let staircase = html! {
        <Plot
            title="At the DAC"
            x={Axis("Time, ms", 0.0..SHOWN_MS)}
            y={Axis("Output", -1.1..1.1)}
            lines={vec![Line::new(class, steps)]}
            finding={format!("The tone is {:.1} Hz, where {} Hz is wanted.", spectrum.pitch_hz(), tone.hz())}
        />
    };
    let spectrum = html! {
        <Plot
            title="Its spectrum"
            x={Axis("Frequency, kHz", 0.0..24.0)}
            y={Axis("dB", -90.0..5.0)}
            lines={vec![Line::new(class, spectrum.points().map(|(hz, db)| (hz / 1000.0, db)))]}
            finding={format!("Distortion and noise up to 24 kHz: {:.2} %.", 100.0 * spectrum.distortion())}
        />
    };
    ([staircase, spectrum], audio)
}

/// A verdict on one try.
pub fn outcome(is_good: bool, text: impl Into<Html>) -> Html {
    html!(
        <p role="status" class={classes!("outcome", if is_good { "good" } else { "error" })}>
            { text.into() }
        </p>
    )
}

/// How many of twenty packets, each with its own noise, get through. One alone would be down to luck.
pub fn tally(name: &str, channel: &Channel, sent: &[f32], decodes: impl Fn(&[f32]) -> bool) -> Html {
    count_decoded(name, channel.repeat(sent), 20, sent, decodes)
}

/// The same for up to `most` tries of any channel.
pub fn count_decoded(
    name: &str,
    tries: impl Iterator<Item = Vec<f32>>,
    most: usize,
    sent: &[f32],
    decodes: impl Fn(&[f32]) -> bool,
) -> Html {
    // Long packets get fewer tries, so that the sliders keep up.
    let count = most.min(most * RATE.samples(0.6) / sent.len());
    let decoded = tries.take(count).filter(|audio| decodes(audio)).count();
    outcome(2 * decoded >= count, format!("{name}{decoded} of {count} decode"))
}
