//! The place in the shown recording that the waterfall pictures, and playing from there.

use std::cell::Ref;
use std::ops::Range;

use aprs_probe::scope::{SECONDS, Scope};
use yew::hook;

use super::shelf::{self, Shelf};
use super::sound::{Sound, sender};
use crate::platform::Task;
use crate::platform::audio::{Context, Playback, Trouble, set_volume};
use crate::services::selection::{self, Selected};
use crate::services::store::{Store, singleton, use_store};
use crate::services::{player, receiver};

/// Showing and playing start this long before the cursor, so that a frame's preamble is included.
const PRE_ROLL_SECONDS: f64 = 0.7;

pub struct Strip {
    /// The number of the [`Sound`].
    sound: u32,
    /// The second that the user last went to.
    cursor_s: f64,
    shown: Range<f64>,
    /// Fetches the shown audio.
    _fetch: Task,
    /// Waits for the audio that is being fetched. Some browsers allow sound only from a context made during a click.
    pending_speaker: Option<Context>,
    playback: Option<Playback>,
}

impl Strip {
    pub fn cursor_s(&self) -> f64 {
        self.cursor_s
    }

    /// The seconds that the waterfall shows.
    pub fn shown(&self) -> Range<f64> {
        self.shown.clone()
    }

    pub fn is_playing(&self) -> bool {
        self.pending_speaker.is_some() || self.playback.is_some()
    }

    /// Plays the shown audio from the cursor on, if the user asked for that.
    fn play(&mut self, sound: &Sound, [left, right]: &[Vec<f32>; 2]) {
        let Some(speaker) = self.pending_speaker.take().filter(|_| !player::is_on_air()) else { return };
        let rate = sound.rate();
        let start =
            rate.samples((self.cursor_s - PRE_ROLL_SECONDS - self.shown.start).max(0.0)).min(left.len());
        let mut mono = aprs_audio::mono([&left[start..], &right[start..]]);
        set_volume(rate, &mut mono, player::current_volume());
        self.playback = Playback::start_in(speaker, rate, mono.into_iter(), stop_playing).ok();
    }
}

singleton!(fn store() -> Store<Option<Strip>>);

#[hook]
pub fn use_current() -> Ref<'static, Option<Strip>> {
    use_store(store())
}

pub(super) fn close() {
    store().set(None);
}

/// Shows another of the open files.
pub fn show_file(index: usize) {
    shelf::store().update(|shelf| shelf.shown = index);
    if !selection::current().is_some_and(|selected| is_in_shown_file(&selected)) {
        selection::forget();
    }
    open_shown();
}

/// Goes to the selected transmission if that is in the shown file, and otherwise to the file's first.
pub(super) fn open_shown() {
    close();
    receiver::scope().take();
    let shelf = shelf::store().get();
    let Some(sound) = shown_sound(&shelf) else { return };
    let selected = selection::current().and_then(|selected| shelf.find(&selected));
    let listing = selected.filter(|(own, _)| own.number == sound.number).map(|(_, listing)| listing);
    go_to(sound, listing.or(sound.listings().first()).map_or(0.0, |it| sound.seconds_of(it).start), None);
}

/// Goes to a transmission that has been selected, if it is in an open file and no file is being read.
pub(super) fn reveal(selected: &Selected) {
    if receiver::current().activity().is_some() {
        return;
    }
    let shelf = shelf::store().get();
    let Some((sound, listing)) = shelf.find(selected) else { return };
    let Some(index) = shelf.files.iter().position(|file| file.sound == Some(sound.number)) else { return };
    let start_s = sound.seconds_of(listing).start;
    let is_there =
        store().get().as_ref().is_some_and(|it| it.sound == sound.number && it.cursor_s == start_s);
    if !is_there && shelf.finished_sound(&shelf.files[index]).is_some() {
        go_to(sound, start_s, None);
        drop(shelf);
        shelf::store().update(|shelf| shelf.shown = index);
    }
}

/// Shows some second of the shown file and plays from there. A transmission that starts there is selected.
pub fn play_from(seconds: f64) {
    if player::is_on_air() {
        receiver::refuse(Trouble::OnAir);
    }
    let shelf = shelf::store().get();
    let Some(sound) = shown_sound(&shelf) else { return };
    go_to(sound, seconds, Context::new(None).ok());
    let listing = sound.listings().iter().find(|listing| sound.seconds_of(listing).start == seconds);
    let selected = listing.and_then(|listing| shelf.selected_as(sound, listing));
    drop(shelf);
    match selected {
        Some(selected) => selection::select_in_passing(selected),
        None => selection::deselect(),
    }
}

pub fn stop_playing() {
    store().update(|strip| {
        if let Some(strip) = strip {
            strip.pending_speaker = None;
            strip.playback = None;
        }
    });
}

/// The seconds of a transmission in the shown file.
pub fn seconds_of(selected: &Selected) -> Option<Range<f64>> {
    let shelf = shelf::store().get();
    let (sound, listing) = shelf.find(selected)?;
    (shelf.shown()?.sound == Some(sound.number)).then(|| sound.seconds_of(listing))
}

/// The transmissions before and after one in its recording. `None` unless it is in an open file.
pub fn neighbours(selected: &Selected) -> Option<[Option<Selected>; 2]> {
    let shelf = shelf::store().get();
    let (sound, listing) = shelf.find(selected)?;
    shelf.files.iter().find(|file| file.sound == Some(sound.number))?;
    let index = sound.listings().iter().position(|other| std::ptr::eq(other, listing))?;
    let selected_at = |index: Option<usize>| shelf.selected_as(sound, sound.listings().get(index?)?);
    Some([index.checked_sub(1), Some(index + 1)].map(selected_at))
}

/// The last packet of the shown file, or else its last failure.
pub fn last_of_shown_file() -> Option<Selected> {
    let shelf = shelf::store().get();
    let sound = shelf.sound_of(shelf.shown()?)?;
    let last_packet = sound.listings().iter().rfind(|listing| listing.failure().is_none());
    shelf.selected_as(sound, last_packet.or(sound.listings().last())?)
}

pub fn has_file() -> bool {
    shelf::store().get().shown().is_some()
}

fn is_in_shown_file(selected: &Selected) -> bool {
    seconds_of(selected).is_some()
}

fn shown_sound(shelf: &Shelf) -> Option<&Sound> {
    shelf.finished_sound(shelf.shown()?).filter(|sound| sound.len > 0)
}

fn go_to(sound: &Sound, cursor_s: f64, speaker: Option<Context>) {
    let start_s = (cursor_s - PRE_ROLL_SECONDS).min(sound.seconds() - SECONDS).max(0.0);
    let start = sound.rate().samples(start_s) as u64;
    let span = start..start + sound.rate().samples(SECONDS) as u64;
    let number = sound.number;
    let excerpt = sound.excerpt(span.clone());
    let fetch = Task::spawn(async move {
        match excerpt.await {
            Ok(channels) => show(number, span, channels),
            Err(error) => {
                stop_playing();
                receiver::scope().take();
                receiver::refuse(Trouble::Unreadable {
                    name: "the recording".into(),
                    cause: error.to_string(),
                });
            }
        }
    });
    let shown = start_s..start_s + SECONDS;
    store().set(Some(Strip {
        sound: number,
        cursor_s,
        shown,
        _fetch: fetch,
        pending_speaker: speaker,
        playback: None,
    }));
}

fn show(number: u32, span: Range<u64>, mut channels: [Vec<f32>; 2]) {
    let shelf = shelf::store().get();
    let Some(sound) = shelf.sound(number) else { return };
    store().update(|strip| strip.as_mut().map(|strip| strip.play(sound, &channels)));
    for channel in &mut channels {
        channel.resize((span.end - span.start) as usize, 0.0);
    }
    let mut picture = Scope::new(sound.rate());
    picture.skip_to(span.start);
    picture.keep([&channels[0], &channels[1]]);
    for listing in sound.listings().iter().filter(|listing| span.contains(&listing.span.end)) {
        picture.label(listing.span.clone(), sender(listing).unwrap_or_else(|| receiver::FAILED_LABEL.into()));
    }
    receiver::scope().replace(picture);
}
