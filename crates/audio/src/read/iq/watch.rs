//! Finds the channel in a pipe of IQ samples, which cannot be looked through in advance.

use std::io::Cursor;

use aprs_modem::Mode;

use super::excerpts::Excerpts;
use super::scan::Scan;
use crate::read::Error;
use crate::read::pcm::Layout;

/// The samples that are kept. Half of them are new at each search, so a packet lies whole in one search.
const KEPT_SECONDS: u64 = 5;
const MAX_KEPT_BYTES: u64 = 256 << 20;
/// The trials in one search. With more, a search in a crowded band would fall behind the radio.
const MAX_TRIALS: usize = 2;
/// The complex samples that are replayed at a time.
const PIECE_LEN: usize = 4096;

/// A second channel, found part of the way through a pipe.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Retuning {
    /// The new channel's frequency less the centre frequency.
    pub offset_hz: f64,
    /// The audio goes back by this many samples when it is found, so as to include the packet that was found.
    pub repeated_len: u64,
}

pub(super) struct Watch {
    layout: Layout,
    rate: u32,
    mode: Mode,
    /// The latest samples, as they arrived.
    kept: Vec<u8>,
    /// The complex samples before those.
    dropped_len: u64,
    /// How many of the emissions the next search passes over, so that the weaker ones get their turn.
    turn: usize,
}

impl Watch {
    pub fn new(layout: Layout, rate: u32, mode: Mode) -> Self {
        Self { layout, rate, mode, kept: Vec::new(), dropped_len: 0, turn: 0 }
    }

    /// Takes the next whole samples, or `None` at the end. Returns the offset of a channel once a packet is heard.
    pub fn push(&mut self, bytes: Option<&[u8]>) -> Result<Option<f64>, Error> {
        let frame_len = self.layout.frame_len();
        let half_len = (KEPT_SECONDS * u64::from(self.rate)).min(MAX_KEPT_BYTES / frame_len) / 2 * frame_len;
        self.kept.extend(bytes.unwrap_or_default());
        if self.kept.is_empty() || bytes.is_some() && (self.kept.len() as u64) < 2 * half_len {
            return Ok(None);
        }
        let found_hz = self.search()?;
        if found_hz.is_none() {
            let dropped = self.kept.drain(..self.kept.len().saturating_sub(half_len as usize));
            self.dropped_len += dropped.len() as u64 / frame_len;
        }
        Ok(found_hz)
    }

    pub fn dropped_len(&self) -> u64 {
        self.dropped_len
    }

    /// Passes on the kept samples.
    pub fn replay(&self, mut on_piece: impl FnMut(&[f32])) {
        let frame_len = self.layout.frame_len() as usize;
        let mut iq = Vec::new();
        for bytes in self.kept.chunks(PIECE_LEN * frame_len) {
            self.layout.decode(bytes, &mut iq);
            on_piece(&iq);
        }
    }

    fn search(&mut self) -> Result<Option<f64>, Error> {
        let excerpts = Excerpts::with_layout(Cursor::new(&self.kept), self.layout, None)?;
        let whole = 0..excerpts.len();
        let mut scan = Scan::new(excerpts, self.rate, self.mode)?;
        let emissions = scan.emissions(whole)?;
        let (at_centre, mut others): (Vec<_>, Vec<_>) =
            emissions.into_iter().partition(|it| it.offset_hz == 0.0);
        if others.len() > MAX_TRIALS {
            let passed_count = self.turn % others.len();
            others.rotate_left(passed_count);
            others.truncate(MAX_TRIALS);
            self.turn += MAX_TRIALS;
        }
        // The centre comes first, since that is where the pipe is being listened to.
        for emission in at_centre.into_iter().take(1).chain(others) {
            if scan.has_frame(emission)? {
                return Ok(Some(emission.offset_hz));
            }
        }
        Ok(None)
    }
}
