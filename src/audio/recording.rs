//! Hands a recording to the file worker.

use aprs_modem::SampleRate;
use aprs_worker::Report;
use gloo::events::EventListener;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AudioBuffer, Blob, MessageEvent, OfflineAudioContext, Worker};

/// The browser's decoders hold a whole recording in memory, so they get only small files.
const MAX_TRANSCODED_LEN: f64 = 20e6;

/// A worker that is decoding one file. Dropping it cancels the work.
pub struct Decoding {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Decoding {
    pub fn start(
        file: Blob,
        repair: bool,
        on_report: impl Fn(Report) + Clone + 'static,
    ) -> Result<Self, JsValue> {
        let worker = Worker::new("aprs-worker_loader.js")?;
        let failed =
            || Report::Failed { cause: "the decoder stopped unexpectedly".into(), unknown_format: false };
        let on_error = EventListener::new(&worker, "error", {
            let on_report = on_report.clone();
            move |_| on_report(failed())
        });
        let on_message = EventListener::new(&worker, "message", {
            let worker = worker.clone();
            move |event| {
                let bytes =
                    event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec();
                match postcard::from_bytes(&bytes).unwrap_or_else(|_| failed()) {
                    Report::Ready => {
                        worker.post_message(&Array::of2(&file, &repair.into())).expect("a blob can be posted")
                    }
                    report => on_report(report),
                }
            }
        });
        Ok(Self { worker, _listeners: [on_message, on_error] })
    }
}

impl Drop for Decoding {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

/// Turns a file that only the browser can read, such as an Opus voice note, into a WAV file.
pub async fn transcode(file: &Blob) -> Option<Blob> {
    const HZ: u32 = 16_000;
    if file.size() > MAX_TRANSCODED_LEN {
        return None;
    }
    let context =
        OfflineAudioContext::new_with_number_of_channels_and_length_and_sample_rate(1, 1, HZ as f32).ok()?;
    let bytes = JsFuture::from(file.array_buffer()).await.ok()?;
    let audio: AudioBuffer =
        JsFuture::from(context.decode_audio_data(bytes.unchecked_ref()).ok()?).await.ok()?.unchecked_into();
    let (left, right) =
        (audio.get_channel_data(0).ok()?, audio.get_channel_data(audio.number_of_channels() - 1).ok()?);
    let wav = aprs_audio::wav(
        SampleRate::new(HZ).ok()?,
        left.iter().zip(right).map(|(left, right)| left.midpoint(right)),
    );
    Some(gloo::file::Blob::new(&wav[..]).into())
}
