//! The files that the user has opened: reading each in turn, and finding any of their transmissions again.
//!
//! No audio is kept. `reading` lists each file's transmissions in a `Sound`, and `fetch` and `strip` read what they
//! need from the file again.

mod fetch;
mod file;
mod moments;
mod opening;
mod reading;
mod shelf;
mod sound;
pub mod strip;

pub use fetch::{fetch, has_sound_of};
pub use file::{OpenFile, Stage};
pub use moments::{Moment, latest, moment_of};
pub use opening::{
    close, describe, is_metadata, listen_at, open, read_as_iq, read_as_sound, read_in, resume,
};
pub use shelf::{Shelf, use_current};
pub use sound::Sound;
