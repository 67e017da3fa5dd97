//! Recordings that only the browser can read.

use aprs_modem::SampleRate;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AudioBuffer, Blob, OfflineAudioContext};

/// The browser's decoders hold a whole recording in memory, so they get only small files.
pub const MAX_TRANSCODED_MB: f64 = 20.0;

/// Turns a file that only the browser can read, such as HE-AAC, into a WAV file.
pub async fn transcode(file: &Blob) -> Option<Blob> {
    const HZ: u32 = 24_000;
    if file.size() > MAX_TRANSCODED_MB * 1e6 {
        return None;
    }
    let context =
        OfflineAudioContext::new_with_number_of_channels_and_length_and_sample_rate(1, 1, HZ as f32).ok()?;
    let bytes = JsFuture::from(file.array_buffer()).await.ok()?;
    let audio: AudioBuffer =
        JsFuture::from(context.decode_audio_data(bytes.unchecked_ref()).ok()?).await.ok()?.unchecked_into();
    let left = audio.get_channel_data(0).ok()?;
    let right = audio.get_channel_data(audio.number_of_channels() - 1).ok()?;
    let wav = aprs_audio::wav(SampleRate::new(HZ).ok()?, aprs_audio::mono([&left, &right]));
    Some(gloo::file::Blob::new(&wav[..]).into())
}
