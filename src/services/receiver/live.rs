//! Listening as it happens: to the microphone, or to the demo.

use aprs_log::Origin;
use aprs_modem::Mode;
use gloo::{events::EventListener, utils::window};

use super::input::{self, Live, Source};
use super::{demo, report};
use crate::platform::audio::{Context, Event, LiveReceiver, Microphone, Trouble, buffer_source};
use crate::services::{player, settings};

/// The demo reaches the speaker this much quieter than the receiver.
const DEMO_VOLUME: f32 = 0.15;

/// Listens in the user's chosen mode.
pub fn start_microphone() {
    let mode = settings::current().mode();
    start_microphone_in(mode);
}

pub fn start_microphone_in(mode: Mode) {
    input::open(async move {
        require_secure_origin()?;
        let device = settings::current().microphone().to_string();
        let microphone = Microphone::open(&device).await.inspect_err(|trouble| {
            // A remembered device that has gone must not block the next try.
            if *trouble == Trouble::NoDevice {
                settings::choose_microphone(String::new());
            }
        })?;
        let receiver = live_receiver(Context::new(microphone.rate())?, mode, Origin::Microphone).await?;
        let source = receiver.context.0.create_media_stream_source(&microphone.stream)?;
        source.connect_with_audio_node(&receiver.node)?;
        let on_end = EventListener::new(&microphone.track, "ended", |_| input::fail(Trouble::Unplugged));
        Ok(Source::Microphone(Live { receiver, _source: source.into(), _on_end: on_end }, microphone))
    });
}

pub fn start_demo() {
    if player::is_on_air() {
        return input::refuse(Trouble::OnAir);
    }
    // Made during the click, since some browsers allow sound only then.
    let context = Context::new(None);
    input::open(async {
        require_secure_origin()?;
        let receiver = live_receiver(context?, Mode::Afsk1200, Origin::Demo).await?;
        let context = &receiver.context.0;
        let source = buffer_source(context, receiver.rate, demo::audio(receiver.rate))?;
        let volume = context.create_gain()?;
        volume.gain().set_value(DEMO_VOLUME);
        source.connect_with_audio_node(&volume)?.connect_with_audio_node(&context.destination())?;
        source.connect_with_audio_node(&receiver.node)?;
        source.start()?;
        let on_end = EventListener::new(&source, "ended", |_| input::stop());
        Ok(Source::Demo(Live { receiver, _source: source.into(), _on_end: on_end }))
    });
}

fn require_secure_origin() -> Result<(), Trouble> {
    if window().is_secure_context() { Ok(()) } else { Err(Trouble::InsecureOrigin) }
}

async fn live_receiver(context: Context, mode: Mode, origin: Origin) -> Result<LiveReceiver, Trouble> {
    let repair = settings::current().repair();
    let on_event = move |event: Event| match event {
        Event::Samples(sides) => report::live_samples(sides),
        Event::Frames(rate, frames) => report::live_frames(&frames, rate, origin),
        Event::Equalised(rate, outcome) => report::live_outcome(outcome, rate, origin),
        Event::Carrier(is_present) => input::current().note_carrier(is_present),
        Event::StateChanged => input::store().update(|_| {}),
        Event::Crashed => input::fail(Trouble::Other("the receiver failed".into())),
    };
    LiveReceiver::start(context, mode, repair, on_event).await
}
