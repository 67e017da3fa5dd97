//! Sources that play into the audio thread: the microphone, and the demo in its place.

use aprs_modem::Mode;
use gloo::{events::EventListener, utils::window};

use super::source::{AudioGraph, Source};
use super::{demo, input, live, switch};
use crate::platform::audio::{Context, Listener, LiveReceiver, Microphone, Trouble, buffer_source};
use crate::platform::browser;
use crate::services::{player, settings};

/// The demo's gain at the speaker. The receiver gets it at full level.
const DEMO_VOLUME: f32 = 0.15;

/// Listens in the mode that the settings have.
pub fn start_microphone() {
    let mode = settings::current().mode();
    start_microphone_in(mode);
}

pub fn start_microphone_in(mode: Mode) {
    switch::open(async move {
        require_secure_origin()?;
        let microphone = open_microphone().await?;
        let receiver = start_receiver(Context::new(microphone.rate())?, mode).await?;
        let source = receiver.context.0.create_media_stream_source(&microphone.stream)?;
        source.connect_with_audio_node(&receiver.node)?;
        let on_end = EventListener::new(&microphone.track, "ended", |_| switch::fail(Trouble::Unplugged));
        Ok(Source::Microphone(AudioGraph { receiver, _source: source.into(), _on_end: on_end }, microphone))
    });
}

pub fn start_demo() {
    if player::is_on_air() {
        input::refuse(Trouble::OnAir);
        return;
    }
    // The context is made during the click, since some browsers allow sound only then.
    let context = Context::new(None);
    switch::open(async {
        require_secure_origin()?;
        let receiver = start_receiver(context?, Mode::Afsk1200).await?;
        let context = &receiver.context.0;
        let source = buffer_source(context, receiver.rate, demo::audio(receiver.rate))?;
        let volume = context.create_gain()?;
        volume.gain().set_value(DEMO_VOLUME);
        source.connect_with_audio_node(&volume)?.connect_with_audio_node(&context.destination())?;
        source.connect_with_audio_node(&receiver.node)?;
        source.start()?;
        let on_end = EventListener::new(&source, "ended", |_| switch::stop());
        Ok(Source::Demo(AudioGraph { receiver, _source: source.into(), _on_end: on_end }))
    });
}

/// Resumes audio that the browser has suspended.
pub fn resume() {
    let input = input::current();
    let Some(receiver) = input.source.receiver() else { return };
    let context = &receiver.context.0;
    // After a call or Siri on iOS, resuming can leave a context that says "running" while its clock stands still.
    let is_interrupted = browser::property(context, "state") == "interrupted";
    if !is_interrupted {
        // If this fails, the status goes on saying that the audio is suspended.
        let _ = context.resume();
        return;
    }
    let mode = receiver.mode;
    let is_demo = input.is_demo();
    drop(input);
    if is_demo { start_demo() } else { start_microphone_in(mode) }
}

fn require_secure_origin() -> Result<(), Trouble> {
    if window().is_secure_context() { Ok(()) } else { Err(Trouble::InsecureOrigin) }
}

async fn open_microphone() -> Result<Microphone, Trouble> {
    let device = settings::current().microphone().to_string();
    let opened = Microphone::open(&device).await;
    // A remembered device that has gone must not block the next try.
    if matches!(opened, Err(Trouble::NoDevice)) {
        settings::choose_microphone(String::new());
    }
    opened
}

async fn start_receiver(context: Context, mode: Mode) -> Result<LiveReceiver, Trouble> {
    let repair = settings::current().repairing();
    let listener = Listener {
        on_samples: live::handle_samples,
        on_event: live::handle_event,
        // The status is read from the context, so a redraw is all that is needed.
        on_state_change: || input::store().update(|_| {}),
        on_crash: switch::fail_receiver,
    };
    LiveReceiver::start(context, mode, repair, listener).await
}
