//! Reads each unfinished file in turn. The decoding takes two workers, one for each half of the pipeline.

use std::pin::pin;

use aprs_modem::Mode;
use aprs_pipeline::{Catalogue, Note};
use aprs_sdr::Tuning;
use aprs_worker::{
    Decode, Decoded, Identified, Identify, IqChannel, JobError, Reading, Report, ReportInput, Reported,
    Survey, Surveyed,
};
use futures::future::{Either, select};
use web_sys::{Blob, File};

use super::file::{OpenFile, Stage};
use super::shelf::store;
use super::sound::{Sound, entry};
use super::strip;
use crate::platform::audio::transcode;
use crate::platform::{Replies, browser};
use crate::services::{log, receiver, settings};

/// Starts with the shown file, in place of any source that is open.
pub(super) fn start() {
    start_then(|| {});
}

pub(super) fn start_then(on_end: impl FnOnce() + 'static) {
    strip::close();
    receiver::run_file_task(async {
        while let Some(job) = Job::next() {
            receiver::show_progress(job.file.name(), None);
            let stage = job.read().await.unwrap_or_else(Stage::Failed);
            job.update(|file| file.stage = stage);
        }
        on_end();
        strip::open_shown();
    });
}

/// The reading of one file. Any change to the shelf's files drops the task, so its index stays valid.
struct Job {
    index: usize,
    file: File,
}

impl Job {
    fn next() -> Option<Self> {
        store().update(|shelf| {
            let index = (shelf.shown..shelf.files.len())
                .find(|&index| shelf.files[index].stage == Stage::Unfinished)?;
            shelf.shown = index;
            shelf.files[index].sound = None;
            shelf.drop_old_sounds();
            Some(Self { index, file: shelf.files[index].file.clone() })
        })
    }

    async fn read(&self) -> Result<Stage, JobError> {
        let mode = self.look(|file| file.mode).unwrap_or_else(|| settings::current().mode());
        let identity = self.identify(mode).await?;
        let mut iq = None;
        if let Some(description) = self.look(OpenFile::description) {
            let Some((storage, rate)) = description.storage().zip(description.rate) else {
                return Ok(Stage::NeedsDescription);
            };
            if self.look(|file| file.band.offset_hz.is_none()) {
                self.survey(Survey { storage, rate, centre_hz: description.centre_hz, mode }).await?;
            }
            let Some(offset_hz) = self.look(|file| file.band.offset_hz) else {
                return Ok(Stage::NeedsChannel);
            };
            iq = Some(IqChannel { storage, tuning: Tuning { rate, offset_hz } });
        }
        let reading = Reading { mode, repair: settings::current().repairing(), iq };
        match self.decode(self.file.clone().into(), reading, identity.fingerprint).await {
            Err(error @ JobError::UnknownFormat { .. }) => {
                let wav = transcode(&self.file).await.ok_or(error)?;
                self.decode(wav, reading, identity.fingerprint).await?;
            }
            decoded => decoded?,
        }
        Ok(Stage::Done)
    }

    async fn identify(&self, mode: Mode) -> Result<Identified, JobError> {
        if let Some(identity) = self.look(|file| file.identity) {
            return Ok(identity);
        }
        let request = Identify { name: self.file.name(), mode };
        let mut identity = Replies::start(request, self.file.clone().into())?.next().await?;
        self.update(|file| {
            if let Some(metadata) = file.metadata.filter(|_| identity.is_iq) {
                identity.as_iq = identity.as_iq.map(|own| metadata.or(own));
            }
            file.identity = Some(identity);
        });
        Ok(identity)
    }

    async fn survey(&self, job: Survey) -> Result<(), JobError> {
        let mut replies = Replies::start(job, self.file.clone().into())?;
        loop {
            match replies.next().await? {
                Surveyed::Spectrum(spectrum) => self.update(|file| file.band.spectrum = Some(spectrum)),
                Surveyed::Channel(None) => return Ok(()),
                Surveyed::Channel(Some(channel)) => {
                    self.update(|file| {
                        file.band.offset_hz = Some(channel.offset_hz);
                        file.band.busy_offsets_hz = channel.other_offsets_hz;
                        file.band.busy_offsets_hz.extend(channel.has_packets.then_some(channel.offset_hz));
                    });
                    return Ok(());
                }
            }
        }
    }

    async fn decode(&self, audio: Blob, reading: Reading, batch: u64) -> Result<(), JobError> {
        self.update(|file| file.sound = None);
        let mut decoder = Replies::start(Decode(reading), audio.clone())?;
        let mut reporter = Replies::start(Report(reading), audio.clone())?;
        // If the decoder stops early, the packets before the fault still count.
        let mut ending = Ok(());
        loop {
            let reply = match select(pin!(decoder.next()), pin!(reporter.next())).await {
                Either::Left((decoded, _)) => Either::Left(decoded),
                Either::Right((reported, _)) => Either::Right(reported),
            };
            match reply {
                Either::Left(Ok(Decoded::Batch(batch))) => reporter.worker.send(ReportInput::Batch(batch)),
                Either::Left(Ok(Decoded::Finished { may_be_iq })) => {
                    self.update(|file| file.may_be_iq = may_be_iq);
                    reporter.worker.send(ReportInput::End);
                }
                Either::Left(Err(error)) => {
                    ending = Err(error);
                    reporter.worker.send(ReportInput::End);
                }
                Either::Right(reported) => {
                    let reported = reported?;
                    let is_last = reported.is_last;
                    self.take(reported, &audio, reading, batch);
                    if is_last {
                        return ending;
                    }
                }
            }
        }
    }

    /// Lists the transmissions of a part of the file, and logs its packets.
    fn take(&self, reported: Reported, audio: &Blob, reading: Reading, batch: u64) {
        let Reported { rate, position, done, notes, levels, .. } = reported;
        let frames = notes.iter().filter_map(Note::checked_frame);
        let entries: Vec<_> = frames.map(|(heard, faults)| entry(heard, faults, rate, batch)).collect();
        store().update(|shelf| {
            let file = &mut shelf.files[self.index];
            if file.sound.is_none() {
                shelf.last_sound_number += 1;
                let number = *file.sound.insert(shelf.last_sound_number);
                let catalogue = Catalogue::new(rate);
                shelf.sounds.push(Sound {
                    number,
                    batch,
                    file_name: self.file.name(),
                    opened_ms: browser::now_ms(),
                    audio: audio.clone(),
                    reading,
                    catalogue,
                    len: 0,
                    levels: Vec::new(),
                });
            }
            let Some(sound) = shelf.sounds.last_mut() else { return };
            sound.len = position;
            sound.levels.extend(levels);
            for note in notes {
                sound.catalogue.add(note);
            }
        });
        receiver::show_progress(self.file.name(), Some(done));
        if !entries.is_empty() {
            // Opening a recording twice must not log its packets twice.
            log::add(log::new_of(entries));
        }
    }

    fn look<T>(&self, read: impl FnOnce(&OpenFile) -> T) -> T {
        read(&store().get().files[self.index])
    }

    fn update<T>(&self, change: impl FnOnce(&mut OpenFile) -> T) -> T {
        store().update(|shelf| change(&mut shelf.files[self.index]))
    }
}
