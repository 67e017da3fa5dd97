//! What can go wrong with audio input, and what to do about it.

use wasm_bindgen::JsValue;

use crate::browser;

#[derive(Clone, Debug, PartialEq)]
pub enum Trouble {
    InsecureOrigin,
    PermissionDenied,
    NoDevice,
    DeviceBusy,
    Unplugged,
    /// The speaker is a radio's VOX input.
    OnAir,
    Unreadable {
        name: String,
        cause: String,
    },
    Other(String),
}

impl Trouble {
    pub fn title(&self) -> String {
        match self {
            Self::InsecureOrigin => "Live audio needs a secure address".into(),
            Self::PermissionDenied => "The microphone is blocked".into(),
            Self::NoDevice => "No microphone was found".into(),
            Self::DeviceBusy => "The microphone cannot be opened".into(),
            Self::Unplugged => "The microphone was unplugged".into(),
            Self::OnAir => "That sound could go on the air".into(),
            Self::Unreadable { name, cause } => format!("Cannot read {name}: {cause}"),
            Self::Other(cause) => format!("Audio stopped: {cause}"),
        }
    }

    pub fn advice(&self) -> &'static str {
        match self {
            Self::InsecureOrigin => {
                "Browsers allow it only over https:// or on localhost. Open the page that way, or open a recording."
            }
            Self::PermissionDenied => {
                "Allow it with the icon beside the address, and in the system's privacy settings, then start again."
            }
            Self::NoDevice => "Plug one in and start again, or open a recording, or play the demo.",
            Self::DeviceBusy => {
                "Close any other program that is using it, or choose another input, then start again."
            }
            Self::Unplugged => {
                "Plug it back in or choose another input, then start again. Your packets are kept."
            }
            Self::OnAir => "VOX keys the radio on any sound, so stop the station first.",
            Self::Unreadable { .. } => {
                "Choose another recording. Any packets found before the fault are kept."
            }
            Self::Other(_) => "Start again. If it keeps happening, reload the page.",
        }
    }
}

impl From<JsValue> for Trouble {
    fn from(error: JsValue) -> Self {
        match browser::property(&error, "name").as_string().as_deref() {
            Some("NotAllowedError" | "SecurityError") => Self::PermissionDenied,
            Some("NotFoundError" | "OverconstrainedError") => Self::NoDevice,
            Some("NotReadableError") => Self::DeviceBusy,
            _ => Self::Other(browser::message(&error)),
        }
    }
}
