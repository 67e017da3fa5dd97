//! The receiver on the audio thread and its equaliser in a worker, from the page's side.

use aprs_modem::{Heard, Mode, Outcome, SampleRate};
use aprs_worker::Report;
use gloo::events::EventListener;
use js_sys::{Array, ArrayBuffer, Float32Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AudioWorkletNode, AudioWorkletNodeOptions, MessageEvent};

use super::{Context, Trouble};
use crate::platform::{Job, browser};

pub enum Event<'a> {
    Samples([&'a [f32]; 2]),
    Frames(SampleRate, Vec<Heard>),
    Equalised(SampleRate, Outcome),
    /// Whether someone is sending data.
    Carrier(bool),
    /// The context was suspended or resumed.
    StateChanged,
    Crashed,
}

/// Decodes whatever is connected to `node`, until dropped.
pub struct LiveReceiver {
    pub context: Context,
    pub node: AudioWorkletNode,
    pub rate: SampleRate,
    pub mode: Mode,
    _listeners: [EventListener; 3],
}

impl LiveReceiver {
    pub async fn start(
        context: Context,
        mode: Mode,
        repair: bool,
        on_event: impl Fn(Event) + Copy + 'static,
    ) -> Result<Self, Trouble> {
        let rate = SampleRate::new(context.0.sample_rate() as u32)
            .map_err(|error| Trouble::Other(error.to_string()))?;
        mode.fits(rate).map_err(|error| Trouble::Other(error.to_string()))?;
        JsFuture::from(context.0.audio_worklet()?.add_module("worklet.js")?).await?;
        // Bytes, since some browsers cannot post a compiled module to a worklet.
        let module = browser::fetch("modem.wasm").await?;

        let options = AudioWorkletNodeOptions::new();
        options.set_processor_options(Some(&Array::of3(&module, &repair.into(), &mode.baud().into())));
        let node = AudioWorkletNode::new_with_options(&context.0, "receiver", &options)?;
        // Its output is silent, but some browsers run only the nodes that lead to the speaker.
        node.connect_with_audio_node(&context.0.destination())?;

        let on_report = move |report| match report {
            Report::Equalised(outcome) => on_event(Event::Equalised(rate, outcome)),
            _ => on_event(Event::Crashed),
        };
        // Started now, so that the first burst does not wait for it to load.
        let equaliser = (mode == Mode::Afsk1200).then(|| Job::new(on_report)).transpose()?;

        let port = node.port()?;
        let on_message = EventListener::new(&port, "message", move |event| {
            match event.unchecked_ref::<MessageEvent>().data().dyn_into::<Float32Array>() {
                Ok(samples) => {
                    let samples = samples.to_vec();
                    on_event(Event::Samples(samples.split_at(samples.len() / 2).into()));
                }
                Err(carrier) if carrier.as_bool().is_some() => on_event(Event::Carrier(carrier.is_truthy())),
                Err(burst) if burst.is_instance_of::<ArrayBuffer>() => {
                    equaliser.iter().for_each(|job| job.keep_up_with(burst.clone()))
                }
                Err(report) => {
                    let frames = postcard::from_bytes(&report.unchecked_into::<Uint8Array>().to_vec());
                    on_event(frames.map_or(Event::Crashed, |frames| Event::Frames(rate, frames)));
                }
            }
        });
        port.start();
        let on_error = EventListener::new(&node, "processorerror", move |_| on_event(Event::Crashed));
        let on_state = EventListener::new(&context.0, "statechange", move |_| on_event(Event::StateChanged));
        Ok(Self { context, node, rate, mode, _listeners: [on_message, on_error, on_state] })
    }
}
