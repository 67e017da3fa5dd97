//! The whole of the recording last opened, and the part of it that is shown and played.

use std::cell::Ref;
use std::ops::Range;

use aprs_modem::{Heard, SampleRate};
use aprs_packet::ax25::Frame;
use aprs_probe::scope::{SECONDS, Scope};
use aprs_worker::{Findings, Listening, Report, Request};
use web_sys::Blob;
use yew::hook;

use super::input;
use super::report::{self, scope};
use crate::platform::audio::{Context, Playback, Trouble, set_volume};
use crate::platform::{Job, request};
use crate::services::player;
use crate::services::store::{Store, singleton, use_store};

/// What is shown and played before the place that is asked for: a preamble, and a little more.
const RUN_UP_SECONDS: f64 = 0.7;

/// A transmission in the recording.
struct Mark {
    samples: Range<u64>,
    /// `None` if it did not decode.
    sender: Option<String>,
}

pub struct Overview {
    file: Blob,
    how: Listening,
    rate: SampleRate,
    levels: Vec<u8>,
    marks: Vec<Mark>,
    len: u64,
    /// The place last gone to, in seconds.
    place: f64,
    fetching: Option<Job>,
    /// Made during the click, for the excerpt that is on its way.
    speaker: Option<Context>,
    playback: Option<Playback>,
}

impl Overview {
    pub(super) fn new(file: Blob, how: Listening) -> Self {
        let (levels, marks, len, place, fetching, speaker, playback) = Default::default();
        Self { file, how, rate: SampleRate::STUDIO, levels, marks, len, place, fetching, speaker, playback }
    }

    pub fn seconds(&self) -> f64 {
        self.rate.seconds(self.len)
    }

    pub fn levels(&self) -> &[u8] {
        &self.levels
    }

    /// When each transmission was, in seconds, and whether it decoded.
    pub fn marks(&self) -> impl Iterator<Item = (Range<f64>, bool)> {
        let seconds = |samples: &Range<u64>| self.rate.seconds(samples.start)..self.rate.seconds(samples.end);
        self.marks.iter().map(move |mark| (seconds(&mark.samples), mark.sender.is_some()))
    }

    pub fn place(&self) -> f64 {
        self.place
    }

    /// The seconds that the spectrogram shows.
    pub fn shown(&self) -> Range<f64> {
        let start = (self.place - RUN_UP_SECONDS).min(self.seconds() - SECONDS).max(0.0);
        start..start + SECONDS
    }

    pub fn is_playing(&self) -> bool {
        self.speaker.is_some() || self.playback.is_some()
    }

    pub(super) fn add_frames(&mut self, rate: SampleRate, frames: &[Heard]) {
        let sender = |heard: &Heard| Some(Frame::parse(&heard.bytes).ok()?.source.station.to_string());
        self.rate = rate;
        self.marks.extend(
            frames.iter().map(|heard| Mark { samples: heard.start..heard.end, sender: sender(heard) }),
        );
    }

    pub(super) fn add_findings(&mut self, found: &Findings) {
        self.levels.extend(&found.levels);
        let failures = report::failures(&found.captures, &found.drowned);
        self.marks.extend(failures.map(|samples| Mark { samples, sender: None }));
        for middle in found.equalised.iter().map(|heard| heard.start.midpoint(heard.end)) {
            self.marks.retain(|mark| mark.sender.is_some() || !mark.samples.contains(&middle));
        }
    }

    fn show(&mut self, mut sides: [Vec<f32>; 2]) {
        let shown = self.shown();
        if let Some(speaker) = self.speaker.take().filter(|_| !player::is_on_air()) {
            let from = self.rate.samples((self.place - RUN_UP_SECONDS - shown.start).max(0.0));
            let mut sound: Vec<_> = sides[0].iter().zip(&sides[1]).skip(from).map(|(l, r)| l + r).collect();
            set_volume(self.rate, &mut sound, player::current_volume());
            self.playback = Playback::start_in(speaker, self.rate, sound.into_iter(), hush).ok();
        }
        let first = (shown.start * f64::from(self.rate.hz())) as u64;
        let mut picture = Scope::new(self.rate);
        picture.skip_to(first);
        sides.iter_mut().for_each(|side| side.resize(self.rate.samples(SECONDS), 0.0));
        picture.keep([&sides[0], &sides[1]]);
        let last = first + sides[0].len() as u64;
        for Mark { samples, sender } in self.marks.iter().filter(|it| (first..last).contains(&it.samples.end))
        {
            picture.label(samples.clone(), sender.as_deref().unwrap_or(report::FAILED).into());
        }
        scope().replace(picture);
    }
}

singleton!(pub(super) fn store() -> Store<Option<Overview>>);

#[hook]
pub fn use_overview() -> Ref<'static, Option<Overview>> {
    use_store(store())
}

fn change(edit: impl FnOnce(&mut Overview)) {
    store().update(|overview| overview.as_mut().map(edit));
}

/// Nothing is drawn until the end.
pub(super) fn note(edit: impl FnOnce(&mut Overview)) {
    store().update_unseen(|overview| overview.as_mut().map(edit));
}

/// The recording has been read to its end. Shows its first transmission.
pub(super) fn finish(len: u64) {
    change(|overview| {
        overview.len = len;
        overview.marks.sort_by_key(|mark| mark.samples.start);
    });
    let first = store().get().as_ref().and_then(|overview| overview.marks().next());
    go_to(first.map_or(0.0, |(span, _)| span.start), None);
}

/// Shows some second of the recording, and plays from there.
pub fn play_from(seconds: f64) {
    if player::is_on_air() {
        input::refuse(Trouble::OnAir);
    }
    go_to(seconds, Context::new(None).ok());
}

pub fn hush() {
    change(|overview| (overview.speaker, overview.playback) = (None, None));
}

fn go_to(seconds: f64, speaker: Option<Context>) {
    let on_report = |report| match report {
        Report::Excerpt(sides) => change(|overview| {
            overview.fetching = None;
            overview.show(sides);
        }),
        Report::Failed { cause, .. } => {
            hush();
            input::refuse(Trouble::Unreadable { name: "the recording".into(), cause });
        }
        _ => {}
    };
    change(|overview| {
        (overview.place, overview.speaker, overview.playback) = (seconds, speaker, None);
        let excerpt = request(&Request::Excerpt(overview.how, overview.shown().start), &overview.file);
        overview.fetching = Job::start(excerpt, on_report).ok();
    });
}
