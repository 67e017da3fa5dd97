//! Decodes a recording, and reports as it goes.

use std::mem;

use aprs_audio::{Error, Recording};
use aprs_modem::{Equaliser, Heard, Mode, Outcome, Repair, SampleRate, StereoReceiver};
use aprs_probe::{Capture, Envelope, Watcher, scope};
use aprs_worker::{Findings, Report};
use js_sys::Date;
use web_sys::Blob;

use crate::{blob::BlobSource, post};

const REPORT_EVERY_MS: f64 = 100.0;

/// Returns the last report.
pub fn decode(file: Blob, mode: Mode, repair: Repair) -> Result<Report, Error> {
    let (source, share_read) = BlobSource::new(file);
    let mut recording = Recording::open(source)?;
    let rate = recording.rate();
    if let Err(error) = mode.fits(rate) {
        return Ok(Report::Failed { cause: error.to_string(), unknown_format: false });
    }
    let mut listener = Listener::new(mode, rate, repair);
    let (mut len, mut reported_at) = (0, 0.0);
    let outcome = loop {
        let sides = match recording.next_piece() {
            Ok(Some(piece)) => piece.sides(),
            end => break end.map(drop),
        };
        listener.push(sides);
        len += sides[0].len() as u64;
        if Date::now() > reported_at + REPORT_EVERY_MS {
            post(&Report::Progress { done: share_read(), rate, found: mem::take(&mut listener.found) });
            reported_at = Date::now();
        }
    };
    post(&Report::Progress { done: 1.0, rate, found: listener.finish() });
    outcome.map(|()| Report::Finished { rate, len })
}

/// One screenful from some second on.
pub fn excerpt(file: Blob, seconds: f64) -> Result<Report, Error> {
    let (mut recording, first) = Recording::open_at(BlobSource::new(file).0, seconds)?;
    let rate = recording.rate();
    let mut early = ((seconds * f64::from(rate.hz())) as u64).saturating_sub(first) as usize;
    let (len, mut sides) = (rate.samples(scope::SECONDS), [Vec::new(), Vec::new()]);
    while sides[0].len() < len
        && let Some(piece) = recording.next_piece()?
    {
        let skipped = early.min(piece.sides()[0].len());
        sides.iter_mut().zip(piece.sides()).for_each(|(kept, side)| kept.extend(&side[skipped..]));
        early -= skipped;
    }
    sides.iter_mut().for_each(|side| side.truncate(len));
    Ok(Report::Excerpt(sides))
}

/// The three parts that the page runs on three threads when it listens live.
struct Listener {
    receiver: StereoReceiver,
    equaliser: Equaliser,
    watcher: Watcher,
    envelope: Envelope,
    found: Findings,
}

impl Listener {
    fn new(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        Self {
            receiver: StereoReceiver::for_mode(mode, rate, repair).without_equaliser(),
            equaliser: Equaliser::default(),
            watcher: Watcher::for_mode(mode, rate),
            envelope: Envelope::new(rate),
            found: Findings::default(),
        }
    }

    fn push(&mut self, sides: [&[f32]; 2]) {
        let mut frames = Vec::new();
        self.envelope.push(sides, &mut self.found.levels);
        self.receiver.push(sides[0], sides[1], |heard| frames.push(heard));
        self.follow_up(frames, |watcher| watcher.push(sides));
    }

    fn finish(mut self) -> Findings {
        let mut frames = Vec::new();
        self.receiver.finish(|heard| frames.push(heard));
        self.follow_up(frames, Watcher::finish);
        self.found
    }

    fn follow_up(&mut self, frames: Vec<Heard>, watch: impl FnOnce(&mut Watcher) -> Vec<Capture>) {
        frames.iter().for_each(|heard| self.watcher.note(heard.clone()));
        self.found.frames.extend(frames);
        while let Some(burst) = self.receiver.burst() {
            self.equaliser.take(burst, |outcome| {
                self.watcher.note_outcome(&outcome);
                if let Outcome::Frame(heard) = outcome {
                    self.found.frames.push(heard);
                }
            });
        }
        self.found.captures.extend(watch(&mut self.watcher));
        self.found.drowned.extend(self.watcher.take_drowned());
    }
}
