//! The audio of one transmission: from memory if it was heard live, and otherwise from its file.

use std::cell::RefCell;
use std::ops::Range;

use aprs_worker::JobError;

use super::shelf::store;
use crate::services::receiver::OwnSound;
use crate::services::selection::{FailedSignal, FailureId, Selected};
use crate::services::store::singleton;
use crate::services::{log, receiver};

#[derive(Clone, PartialEq)]
struct Place {
    sound: u32,
    channel: usize,
    span: Range<u64>,
}

singleton! {
    /// The inspector and Signal ask for the same transmission in turn.
    fn latest() -> RefCell<Option<(Place, OwnSound)>>
}

/// Whether [`fetch`] has anywhere to look.
pub fn has_sound_of(selected: &Selected) -> bool {
    kept(selected).is_some() || store().get().find(selected).is_some()
}

/// `None` if its audio is neither kept nor in a file that has been opened.
pub async fn fetch(selected: &Selected) -> Result<Option<OwnSound>, JobError> {
    if let Some(kept) = kept(selected) {
        return Ok(Some(kept));
    }
    let found = store().get().find(selected).map(|(sound, listing)| {
        let place = Place { sound: sound.number, channel: listing.channel, span: listing.audio_span.clone() };
        (place, sound.rate(), listing.clone(), sound.excerpt(listing.audio_span.clone()))
    });
    let Some((place, rate, listing, excerpt)) = found else { return Ok(None) };
    if let Some((_, fetched)) = latest().borrow().as_ref().filter(|(latest, _)| *latest == place) {
        return Ok(Some(fetched.clone()));
    }
    let [left, right] = excerpt.await?;
    let clip = listing.clip(rate, if listing.channel == 0 { left } else { right });
    let fetched = OwnSound {
        clip: clip.into(),
        room: listing.failure().and_then(|failure| failure.room.clone()),
        carrier: listing.carrier,
    };
    latest().replace(Some((place, fetched.clone())));
    Ok(Some(fetched))
}

fn kept(selected: &Selected) -> Option<OwnSound> {
    let recent = receiver::recent();
    match selected {
        Selected::Packet(index) => recent.sound_of(log::current().entries().get(*index)?),
        Selected::Failure(FailedSignal { id: FailureId::Live(number), .. }) => {
            recent.failures().find(|failed| failed.number == *number)?.sound()
        }
        Selected::Failure(_) => None,
    }
}
