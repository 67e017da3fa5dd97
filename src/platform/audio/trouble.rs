//! What can go wrong with audio input, and what to do about it.

use wasm_bindgen::JsValue;

use crate::platform::browser;

/// Whatever needs saying about an input.
#[derive(Clone, Default, PartialEq)]
pub struct Status {
    pub trouble: Option<Trouble>,
    pub is_suspended: bool,
    /// What the browser does to the sound although it was asked not to.
    pub processing: Vec<&'static str>,
    /// The name of a recording, and the share of it that is done once its decoding has started.
    pub decoding: Option<(String, Option<f32>)>,
}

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
    /// What is wrong with a dongle, and what to do.
    Dongle(&'static str, &'static str),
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
            Self::Dongle(title, _) => (*title).into(),
            Self::Other(cause) => format!("Audio stopped: {cause}"),
        }
    }

    pub fn advice(&self) -> &'static str {
        match self {
            Self::InsecureOrigin => {
                "Browsers allow the microphone only over https:// or on localhost. Open the page that way, \
                 or open a recording."
            }
            Self::PermissionDenied => {
                "Allow it with the icon in the address bar, and in the system's privacy settings, then start again."
            }
            Self::NoDevice => "Plug one in and start again, or open a recording, or play the demo.",
            Self::DeviceBusy => {
                "Close any other program that is using it, or choose another input under Settings, then start again."
            }
            Self::Unplugged => {
                "Plug it back in or choose another input under Settings, then start again. Your packets are kept."
            }
            Self::OnAir => {
                "A radio on VOX transmits any sound that this page plays. Stop the station, and switch the radio off."
            }
            Self::Unreadable { .. } => "Open the file again.",
            Self::Dongle(_, advice) => advice,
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
