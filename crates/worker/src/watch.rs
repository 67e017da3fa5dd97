//! Follows another worker's decoding of a recording, and cuts out its transmissions.

use std::collections::VecDeque;
use std::mem;

use aprs_audio::{Error, Recording};
use aprs_modem::Outcome;
use aprs_probe::{Capture, Envelope, Watcher};
use aprs_worker::{Findings, KEPT_SAMPLES, Listening, Note, Progress};
use web_sys::Blob;

use crate::blob::BlobSource;
use crate::{decode, listener};

pub struct Watching {
    recording: Recording,
    /// The samples read so far.
    len: u64,
    envelope: Envelope,
    notes: VecDeque<(u64, Note)>,
    sounds: Sounds,
}

struct Sounds {
    watcher: Watcher,
    /// Of the latest frames. They are sent at the end, since the page would only drop all before them.
    latest: VecDeque<Capture>,
    found: Findings,
}

impl Watching {
    pub fn open(file: Blob, how: Listening) -> Result<Self, Error> {
        let recording = decode::open(BlobSource::new(file).0, how)?;
        let (rate, (latest, found, notes)) = (recording.rate(), Default::default());
        let sounds = Sounds { watcher: Watcher::for_mode(how.mode, rate).sparing(), latest, found };
        Ok(Self { recording, len: 0, envelope: Envelope::new(rate), notes, sounds })
    }

    /// Each note is taken up at the sample at which it was made, so the timing of reports changes nothing.
    pub fn follow(&mut self, progress: Progress) -> Result<Findings, Error> {
        let rate = self.recording.rate();
        self.notes.extend(progress.notes);
        while self.len < progress.len
            && let Some(piece) = self.recording.next_piece()?
        {
            self.envelope.push(piece.sides(), &mut self.sounds.found.levels);
            for sides in listener::steps(piece.sides(), rate) {
                self.len += sides[0].len() as u64;
                let due = self.notes.partition_point(|(at, _)| *at <= self.len);
                self.notes.drain(..due).for_each(|(_, note)| self.sounds.note(note));
                self.sounds.keep(|watcher| watcher.push(sides));
            }
        }
        Ok(mem::take(&mut self.sounds.found))
    }

    pub fn finish(mut self) -> Findings {
        self.notes.into_iter().for_each(|(_, note)| self.sounds.note(note));
        self.sounds.keep(Watcher::finish);
        self.sounds.found.captures.extend(self.sounds.latest);
        self.sounds.found
    }
}

impl Sounds {
    fn note(&mut self, note: Note) {
        match note {
            Note::Frame(heard) => self.watcher.note(heard),
            Note::Suspect(samples) => self.watcher.suspect(samples),
            Note::Outcome(outcome) => {
                self.watcher.note_outcome(&outcome);
                if let Outcome::Frame(heard) = outcome {
                    self.found.equalised.push(heard);
                }
            }
        }
    }

    fn keep(&mut self, watch: impl FnOnce(&mut Watcher) -> Vec<Capture>) {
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
