//! Opens a microphone with everything that helps speech, and ruins packets, turned off.

use gloo::utils::window;
use serde_json::json;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{MediaStream, MediaStreamTrack};

use super::Trouble;
use super::session::Capturing;
use crate::platform::browser::{self, property};

const PROCESSING: [(&str, &str); 4] = [
    ("echoCancellation", "echo cancellation"),
    ("noiseSuppression", "noise suppression"),
    ("autoGainControl", "automatic gain"),
    ("voiceIsolation", "voice isolation"),
];

/// An open microphone. Dropping it closes it.
pub struct Microphone {
    pub stream: MediaStream,
    pub track: MediaStreamTrack,
    _capturing: Capturing,
}

impl Microphone {
    /// An empty `device` is the system's choice.
    pub async fn open(device: &str) -> Result<Self, Trouble> {
        let mut audio = json!({ "channelCount": { "ideal": 2 } });
        PROCESSING.iter().for_each(|(name, _)| audio[name] = false.into());
        if !device.is_empty() {
            audio["deviceId"] = json!({ "exact": device });
        }
        let constraints = browser::object(&json!({ "audio": audio }));
        let _capturing = Capturing::begin();
        let request = window().navigator().media_devices()?.get_user_media_with_constraints(&constraints)?;
        let stream: MediaStream = JsFuture::from(request).await?.unchecked_into();
        Ok(Self { track: stream.get_audio_tracks().get(0).unchecked_into(), stream, _capturing })
    }

    /// The device's own rate, where the browser tells it.
    pub fn rate(&self) -> Option<f32> {
        property(&self.track.get_settings(), "sampleRate").as_f64().map(|hz| hz as f32)
    }

    /// Whether the system or the browser is sending silence in place of its sound.
    pub fn is_muted(&self) -> bool {
        self.track.muted()
    }

    /// The processing that stayed on although we asked.
    pub fn processing(&self) -> Vec<&'static str> {
        let settings = self.track.get_settings();
        PROCESSING
            .iter()
            .filter(|(key, _)| property(&settings, key).is_truthy())
            .map(|&(_, name)| name)
            .collect()
    }
}

impl Drop for Microphone {
    fn drop(&mut self) {
        self.track.stop();
    }
}
