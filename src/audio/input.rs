//! The one source being listened to. It lives in the studio, so listening outlasts any screen.

use std::cell::Cell;

use aprs_log::{Entry, Origin};
use aprs_modem::{Heard, Mode, Outcome as Equalised, SampleRate};
use aprs_probe::{Capture, Watcher};
use aprs_worker::{Findings, Report};
use gloo::{events::EventListener, utils::window};
use js_sys::Array;
use wasm_bindgen_futures::spawn_local;
use web_sys::{AudioContextState, AudioNode, Blob, File};

use super::microphone::Microphone;
use super::receiver::{Context, Event, LiveReceiver};
use super::{Recent, Scope, Trouble, demo, player, recent, recording};
use crate::settings::Settings;
use crate::{browser, job::Job, packets, settings, station, studio::studio};

/// The demo reaches the speaker this much quieter than the receiver.
const DEMO_VOLUME: f32 = 0.15;

/// A receiver with something connected to it.
pub struct Live {
    receiver: LiveReceiver,
    /// Held because some browsers collect a source node that nothing refers to.
    _source: AudioNode,
    _on_end: EventListener,
}

#[derive(Default)]
pub enum Source {
    #[default]
    None,
    Starting,
    Microphone(Live, Microphone),
    Demo(Live),
    Recording {
        name: String,
        done: f32,
        _work: Job,
    },
}

/// How a recording turned out.
pub struct Outcome {
    pub summary: String,
    /// The recording and the mode tried, if that gave no packet.
    pub fruitless: Option<(File, Mode)>,
}

#[derive(Default)]
pub struct Input {
    pub source: Source,
    pub trouble: Option<Trouble>,
    pub outcome: Option<Outcome>,
    found: usize,
    /// It changes too often to redraw for.
    carrier: Cell<Option<bool>>,
    /// Counts the starts and stops, so that a slow start can tell that it is no longer wanted.
    turn: u32,
}

impl Input {
    pub fn activity(&self) -> Option<&'static str> {
        match self.source {
            Source::None | Source::Starting => None,
            Source::Microphone(..) => Some("Listening"),
            Source::Demo(_) => Some("Playing the demo"),
            Source::Recording { .. } => Some("Decoding"),
        }
    }

    pub fn live_rate(&self) -> Option<SampleRate> {
        self.receiver().map(|receiver| receiver.rate)
    }

    pub fn live_mode(&self) -> Option<Mode> {
        self.receiver().map(|receiver| receiver.mode)
    }

    pub fn has_microphone(&self) -> bool {
        matches!(self.source, Source::Microphone(..))
    }

    pub fn is_listening_in(&self, mode: Mode) -> bool {
        self.has_microphone() && self.live_mode() == Some(mode)
    }

    /// Whether someone is sending in a mode, if that can be told.
    pub fn hears_carrier(&self, mode: Mode) -> Option<bool> {
        self.carrier.get().filter(|_| self.is_listening_in(mode) && !self.is_suspended())
    }

    pub fn is_suspended(&self) -> bool {
        self.receiver().is_some_and(|receiver| receiver.context.0.state() != AudioContextState::Running)
    }

    fn receiver(&self) -> Option<&LiveReceiver> {
        match &self.source {
            Source::Microphone(live, _) | Source::Demo(live) => Some(&live.receiver),
            _ => None,
        }
    }
}

pub fn stop() {
    switch_to(Source::None, None);
}

pub fn resume() {
    studio().input.get().receiver().map(|receiver| receiver.context.0.resume());
}

/// Listens in the user's chosen mode.
pub fn start_microphone() {
    let mode = studio().settings.get().mode;
    start_microphone_in(mode);
}

/// Changes a setting, and restarts the microphone so that it applies at once.
pub fn reconfigure(edit: impl FnOnce(&mut Settings)) {
    settings::change(edit);
    if studio().input.get().has_microphone() {
        start_microphone();
    }
}

pub fn start_microphone_in(mode: Mode) {
    start(async move {
        require_secure_origin()?;
        let device = studio().settings.get().microphone.clone();
        let microphone = Microphone::open(&device).await.inspect_err(|trouble| {
            // A remembered device that has gone must not block the next try.
            if *trouble == Trouble::NoDevice {
                settings::change(|settings| settings.microphone.clear());
            }
        })?;
        let receiver = live_receiver(Context::new(microphone.rate())?, mode, Origin::Microphone).await?;
        let source = receiver.context.0.create_media_stream_source(&microphone.stream)?;
        source.connect_with_audio_node(&receiver.node)?;
        let on_end = EventListener::new(&microphone.track, "ended", |_| fail(Trouble::Unplugged));
        Ok(Source::Microphone(Live { receiver, _source: source.into(), _on_end: on_end }, microphone))
    });
}

pub fn start_demo() {
    if station::has_the_speaker() {
        return studio().input.update(|input| input.trouble = Some(Trouble::OnAir));
    }
    // Made during the click, since some browsers allow sound only then.
    let context = Context::new(None);
    start(async {
        require_secure_origin()?;
        let receiver = live_receiver(context?, Mode::Afsk1200, Origin::Demo).await?;
        let context = &receiver.context.0;
        let source = player::buffer_source(context, receiver.rate, demo::audio(receiver.rate))?;
        let volume = context.create_gain()?;
        volume.gain().set_value(DEMO_VOLUME);
        source.connect_with_audio_node(&volume)?.connect_with_audio_node(&context.destination())?;
        source.connect_with_audio_node(&receiver.node)?;
        source.start()?;
        let on_end = EventListener::new(&source, "ended", |_| stop());
        Ok(Source::Demo(Live { receiver, _source: source.into(), _on_end: on_end }))
    });
}

pub fn open_recording(file: File) {
    start(async move {
        // What failed before would pass for this recording's faults.
        studio().recent.update(|recent| recent.failures.clear());
        decode(file, None)
    });
}

fn switch_to(source: Source, trouble: Option<Trouble>) -> u32 {
    watch(Watcher::finish);
    studio().watcher.take();
    studio().recent.update(Recent::change_source);
    studio().input.update(|input| {
        *input = Input { source, trouble, turn: input.turn + 1, ..Input::default() };
        input.turn
    })
}

fn fail(trouble: Trouble) {
    switch_to(Source::None, Some(trouble));
}

fn start(opening: impl Future<Output = Result<Source, Trouble>> + 'static) {
    let turn = switch_to(Source::Starting, None);
    spawn_local(async move {
        let opened = opening.await;
        if studio().input.get().turn == turn {
            match opened {
                Ok(source) => drop(switch_to(source, None)),
                Err(trouble) => return fail(trouble),
            }
            let (rate, mode) = (studio().input.get().live_rate(), studio().input.get().live_mode());
            studio().scope.replace(rate.map(Scope::new).unwrap_or_default());
            studio().watcher.replace(mode.zip(rate).map(|(mode, rate)| Watcher::for_mode(mode, rate)));
        }
    });
}

fn require_secure_origin() -> Result<(), Trouble> {
    if window().is_secure_context() { Ok(()) } else { Err(Trouble::InsecureOrigin) }
}

async fn live_receiver(context: Context, mode: Mode, origin: Origin) -> Result<LiveReceiver, Trouble> {
    let repair = studio().settings.get().repair;
    let on_event = move |event: Event| match event {
        Event::Samples(sides) => {
            studio().scope.borrow_mut().push(sides);
            watch(|watcher| watcher.push(sides));
        }
        Event::Frames(rate, frames) => {
            if let Some(watcher) = &mut *studio().watcher.borrow_mut() {
                frames.iter().for_each(|heard| watcher.note(heard.clone()));
            }
            record(frames, rate, origin);
        }
        Event::Equalised(rate, outcome) => {
            studio().watcher.borrow_mut().iter_mut().for_each(|watcher| watcher.note_outcome(&outcome));
            match outcome {
                Equalised::Frame(heard) => record(vec![heard], rate, origin),
                Equalised::Training { span, room } => {
                    studio().recent.update(|recent| recent.note_training(&span, room));
                    studio().scope.borrow_mut().label(span, "training".into());
                }
                _ => {}
            }
        }
        Event::Carrier(is_there) => studio().input.get().carrier.set(Some(is_there)),
        Event::StateChanged => studio().input.update(|_| {}),
        Event::Crashed => fail(Trouble::Other("the receiver failed".into())),
    };
    LiveReceiver::start(context, mode, repair, on_event).await
}

/// Keeps what the live watcher has cut out.
fn watch(step: impl FnOnce(&mut Watcher) -> Vec<Capture>) {
    let found = studio().watcher.borrow_mut().as_mut().map(|watcher| (step(watcher), watcher.take_drowned()));
    let (captures, drowned) = found.unwrap_or_default();
    recent::keep(captures, drowned, true);
}

fn record(frames: Vec<Heard>, rate: SampleRate, origin: Origin) {
    // A recording does not say when it was made.
    let now_ms = (origin != Origin::Recording).then(browser::now_ms);
    let entries = frames.iter().map(|heard| {
        // The equaliser may have had to wait for the room.
        let time_ms =
            now_ms.map(|now| now - (1000.0 * studio().scope.borrow().seconds_since(heard.end)) as i64);
        if heard.echo_removed {
            studio().recent.update(|recent| recent.note_equalised(heard));
        }
        let entry = Entry::heard(heard, rate, time_ms, origin);
        studio().scope.borrow_mut().label(heard.start..heard.end, entry.packet().source.clone());
        entry
    });
    let entries: Vec<_> = entries.collect();
    station::hear(&entries);
    packets::add(entries);
}

fn decode(file: File, transcoded: Option<Blob>) -> Result<Source, Trouble> {
    let Settings { mode, repair, .. } = *studio().settings.get();
    let (name, may_transcode) = (file.name(), transcoded.is_none());
    let request = Array::of3(transcoded.as_ref().unwrap_or(&file), &repair.into(), &mode.baud().into());
    let on_report = {
        let name = name.clone();
        move |report| match report {
            Report::Ready | Report::Swept(_) | Report::Equalised(_) => {}
            Report::Progress { done, rate, found } => show_progress(done, rate, found),
            Report::Finished { rate, len, ending } => show_outcome(&file, mode, rate, len, &ending),
            Report::Failed { cause, unknown_format: true } if may_transcode => {
                let (name, file) = (name.clone(), file.clone());
                start(async move {
                    match recording::transcode(&file).await {
                        Some(wav) => decode(file, Some(wav)),
                        None => Err(Trouble::Unreadable { name, cause }),
                    }
                });
            }
            Report::Failed { cause, .. } => fail(Trouble::Unreadable { name: name.clone(), cause }),
        }
    };
    let work = Job::start(request.into(), on_report)?;
    Ok(Source::Recording { name, done: 0.0, _work: work })
}

fn show_progress(share: f32, rate: SampleRate, Findings { frames, captures, drowned }: Findings) {
    studio().scope.borrow_mut().set_rate(rate);
    studio().input.update(|input| {
        input.found += frames.len();
        if let Source::Recording { done, .. } = &mut input.source {
            *done = share;
        }
    });
    // Failures first, since a frame may be one of them, recovered.
    recent::keep(captures, drowned, false);
    record(frames, rate, Origin::Recording);
}

fn show_outcome(file: &File, mode: Mode, rate: SampleRate, len: u64, [left, right]: &[Vec<f32>; 2]) {
    studio().scope.borrow_mut().skip_to(len - left.len() as u64);
    studio().scope.borrow_mut().push([left, right]);
    let count = studio().input.get().found;
    let found = match count {
        0 => format!("No {mode} packets"),
        1 => "1 packet".into(),
        _ => format!("{count} packets"),
    };
    stop();
    let summary = format!("{found} in {} ({:.1} s at {} Hz).", file.name(), rate.seconds(len), rate.hz());
    let fruitless = (count == 0).then(|| (file.clone(), mode));
    studio().input.update(|input| input.outcome = Some(Outcome { summary, fruitless }));
}
