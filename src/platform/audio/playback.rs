//! Plays samples through the speaker.

use aprs_modem::SampleRate;
use gloo::events::EventListener;
use wasm_bindgen::JsValue;
use web_sys::{AudioBufferSourceNode, AudioContext};

use super::Context;

/// Silence on each side of a sound: outputs swallow its start while waking and its end while closing.
const PADDING_SECONDS: f64 = 0.25;

/// A sound that is playing. Dropping it stops it.
pub struct Playback {
    context: Context,
    started: f64,
    _on_end: EventListener,
}

impl Playback {
    pub fn start(
        rate: SampleRate,
        samples: impl Iterator<Item = f32>,
        on_end: impl FnOnce() + 'static,
    ) -> Result<Self, JsValue> {
        let context = Context::new(Some(rate.hz() as f32))?;
        let source = buffer_source(&context.0, rate, samples)?;
        source.connect_with_audio_node(&context.0.destination())?;
        source.start()?;
        let _on_end = EventListener::once(&source, "ended", |_| on_end());
        Ok(Self { started: context.0.current_time(), context, _on_end })
    }

    /// Seconds into the sound, which is below zero just before it starts.
    pub fn position(&self) -> f64 {
        self.context.0.current_time() - self.started - PADDING_SECONDS
    }
}

pub fn buffer_source(
    context: &AudioContext,
    rate: SampleRate,
    samples: impl Iterator<Item = f32>,
) -> Result<AudioBufferSourceNode, JsValue> {
    let padding = std::iter::repeat_n(0.0, rate.samples(PADDING_SECONDS));
    bare_source(context, rate, &padding.clone().chain(samples).chain(padding).collect::<Vec<_>>())
}

pub(super) fn bare_source(
    context: &AudioContext,
    rate: SampleRate,
    samples: &[f32],
) -> Result<AudioBufferSourceNode, JsValue> {
    let buffer = context.create_buffer(1, samples.len() as u32, rate.hz() as f32)?;
    buffer.copy_to_channel(samples, 0)?;
    let source = context.create_buffer_source()?;
    source.set_buffer(Some(&buffer));
    Ok(source)
}
