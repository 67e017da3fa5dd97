//! Tells Safari what the sound is for. Left to guess, it lets an iPhone's silent switch mute the page.

use std::cell::Cell;

use gloo::utils::window;
use js_sys::Reflect;

use crate::platform::browser::property;

thread_local!(static MICROPHONES: Cell<u32> = const { Cell::new(0) });

/// Call it before making a sound.
pub fn declare() {
    let kind = if MICROPHONES.get() > 0 { "play-and-record" } else { "playback" };
    // It fails where the browser has no such thing, and nothing is lost.
    Reflect::set(&property(&window().navigator(), "audioSession"), &"type".into(), &kind.into()).ok();
}

/// Held while a microphone is open or being opened, which a session for playback alone would end.
pub struct Capturing(());

impl Capturing {
    pub fn begin() -> Self {
        MICROPHONES.set(MICROPHONES.get() + 1);
        declare();
        Self(())
    }
}

impl Drop for Capturing {
    fn drop(&mut self) {
        MICROPHONES.set(MICROPHONES.get() - 1);
        declare();
    }
}
