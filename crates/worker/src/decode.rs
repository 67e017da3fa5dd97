//! Decodes a recording, and reports as it goes.

use std::collections::VecDeque;
use std::mem;

use aprs_audio::{Error, Recording};
use aprs_modem::{Equaliser, Heard, Mode, Outcome, Repair, SampleRate, StereoReceiver};
use aprs_probe::{Capture, Envelope, Watcher, scope};
use aprs_worker::{Findings, KEPT_SAMPLES, Report};
use js_sys::Date;
use web_sys::Blob;

use crate::{blob::BlobSource, post};

const REPORT_EVERY_MS: f64 = 100.0;
/// The audio taken between one look at the receiver and the next.
const STEP_SECONDS: f64 = 0.1;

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
    /// The sound of the latest frames, which is sent at the end. The page would only drop all before them.
    latest: VecDeque<Capture>,
    step: usize,
    found: Findings,
}

impl Listener {
    fn new(mode: Mode, rate: SampleRate, repair: Repair) -> Self {
        Self {
            receiver: StereoReceiver::first_pass(mode, rate, repair),
            equaliser: Equaliser::default(),
            watcher: Watcher::for_mode(mode, rate).sparing(),
            latest: VecDeque::new(),
            step: rate.samples(STEP_SECONDS),
            envelope: Envelope::new(rate),
            found: Findings::default(),
        }
    }

    fn push(&mut self, sides: [&[f32]; 2]) {
        self.envelope.push(sides, &mut self.found.levels);
        for (left, right) in sides[0].chunks(self.step).zip(sides[1].chunks(self.step)) {
            let mut frames = Vec::new();
            self.receiver.push(left, right, |heard| frames.push(heard));
            self.follow_up(frames, |watcher| watcher.push([left, right]));
        }
    }

    fn finish(mut self) -> Findings {
        let mut frames = Vec::new();
        self.receiver.finish(|heard| frames.push(heard));
        self.follow_up(frames, Watcher::finish);
        self.found.captures.extend(self.latest);
        self.found
    }

    fn follow_up(&mut self, frames: Vec<Heard>, watch: impl FnOnce(&mut Watcher) -> Vec<Capture>) {
        frames.iter().for_each(|heard| self.watcher.note(heard.clone()));
        self.found.frames.extend(frames);
        self.receiver.unsure().into_iter().for_each(|samples| self.watcher.suspect(samples));
        while let Some(burst) = self.receiver.burst() {
            self.watcher.suspect(burst.span());
            self.equaliser.take(burst, |outcome| {
                self.watcher.note_outcome(&outcome);
                if let Outcome::Frame(heard) = outcome {
                    self.found.frames.push(heard);
                }
            });
        }
        for capture in watch(&mut self.watcher) {
            if capture.fault.is_some() {
                self.found.captures.push(capture)
            } else {
                self.latest.push_back(capture)
            }
            while self.latest.iter().skip(1).map(|it| it.clip.samples.len()).sum::<usize>() > KEPT_SAMPLES {
                self.latest.pop_front();
            }
        }
        self.found.drowned.extend(self.watcher.take_drowned());
    }
}
