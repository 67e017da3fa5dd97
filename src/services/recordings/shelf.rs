//! The files that were opened last, and the transmissions of those and of earlier files.

use std::cell::Ref;

use aprs_pipeline::Listing;
use yew::hook;

use super::file::{OpenFile, Stage};
use super::sound::Sound;
use crate::platform::browser;
use crate::services::log;
use crate::services::selection::{FailedSignal, FailureId, Selected};
use crate::services::store::{Store, singleton, use_store};

/// The oldest readings of files that are no longer open are dropped beyond this, which takes some 100 MB.
const MAX_LISTINGS: usize = 25_000;

#[derive(Default)]
pub struct Shelf {
    pub(super) files: Vec<OpenFile>,
    /// The place in `files` of the one that the screen shows.
    pub(super) shown: usize,
    /// Oldest first.
    pub(super) sounds: Vec<Sound>,
    pub(super) last_sound_number: u32,
}

impl Shelf {
    pub fn files(&self) -> &[OpenFile] {
        &self.files
    }

    pub fn shown_index(&self) -> usize {
        self.shown
    }

    pub fn shown(&self) -> Option<&OpenFile> {
        self.files.get(self.shown)
    }

    /// The latest reading of a file, once that has ended.
    pub fn finished_sound(&self, file: &OpenFile) -> Option<&Sound> {
        self.sound_of(file).filter(|_| file.stage != Stage::Unfinished)
    }

    /// The latest reading of a file, even if that was cancelled.
    pub fn sound_of(&self, file: &OpenFile) -> Option<&Sound> {
        self.sound(file.sound?)
    }

    pub(super) fn open_sounds(&self) -> impl Iterator<Item = &Sound> {
        self.files.iter().filter_map(|file| self.sound_of(file))
    }

    /// Those of the open files, in order of file and of time.
    pub fn failures(&self) -> Vec<FailedSignal> {
        self.open_sounds()
            .flat_map(|sound| sound.listings().iter().filter_map(|it| self.failed_signal(sound, it)))
            .collect()
    }

    /// Where a transmission lies, in the latest reading that has it.
    pub(super) fn find(&self, selected: &Selected) -> Option<(&Sound, &Listing)> {
        match selected {
            Selected::Packet(index) => {
                let log = log::current();
                let entry = log.entries().get(*index)?;
                self.sounds.iter().rev().find_map(|sound| {
                    Some((sound, sound.listings().iter().find(|listing| sound.is_logged_as(listing, entry))?))
                })
            }
            Selected::Failure(FailedSignal { id: FailureId::Recorded { sound, start }, .. }) => {
                let sound = self.sound(*sound)?;
                let is_it = |listing: &&Listing| listing.span.start == *start && listing.failure().is_some();
                Some((sound, sound.listings().iter().find(is_it)?))
            }
            Selected::Failure(_) => None,
        }
    }

    /// What selects a listing. `None` for a packet that is no longer in the log.
    pub(super) fn selected_as(&self, sound: &Sound, listing: &Listing) -> Option<Selected> {
        let in_log = || log::current().entries().iter().rposition(|entry| sound.is_logged_as(listing, entry));
        self.failed_signal(sound, listing).map(Selected::Failure).or_else(|| in_log().map(Selected::Packet))
    }

    pub(super) fn sound(&self, number: u32) -> Option<&Sound> {
        self.sounds.iter().find(|sound| sound.number == number)
    }

    pub(super) fn drop_old_sounds(&mut self) {
        let mut count: usize = self.sounds.iter().map(|sound| sound.listings().len()).sum();
        self.sounds.retain(|sound| {
            let is_open = self.files.iter().any(|file| file.sound == Some(sound.number));
            let is_dropped = !is_open && (count > MAX_LISTINGS || sound.listings().is_empty());
            if is_dropped {
                count -= sound.listings().len();
            }
            !is_dropped
        });
    }

    fn failed_signal(&self, sound: &Sound, listing: &Listing) -> Option<FailedSignal> {
        let cause = listing.failure()?.cause;
        let mut when = format!("at {}", browser::elapsed(sound.seconds_of(listing).start));
        if let [_, _, ..] = self.files[..]
            && let Some(file) = self.files.iter().find(|file| file.sound == Some(sound.number))
        {
            when += &format!(" in {}", file.name());
        }
        Some(FailedSignal {
            id: FailureId::Recorded { sound: sound.number, start: listing.span.start },
            when,
            cause,
        })
    }
}

singleton!(pub(super) fn store() -> Store<Shelf>);

#[hook]
pub fn use_current() -> Ref<'static, Shelf> {
    use_store(store())
}
