//! The second half of the pipeline for a recording. It reads the file again, behind the decoder's worker.

use aprs_audio::Recording;
use aprs_pipeline::{Batch, Note, Reporter};
use aprs_probe::Envelope;
use aprs_worker::{JobError, Report, ReportInput, Reported};
use web_sys::Blob;

use super::blob::{BlobSource, Progress};
use super::job::{Run, Started};
use super::recording;

impl Run for Report {
    fn run(self, file: Blob, reply: fn(Reported)) -> Started<Self> {
        let Self(reading) = self;
        let source = BlobSource::new(file);
        let progress = source.progress();
        let recording = recording::open(source, reading)?;
        let mut running = Some(Running {
            reporter: Reporter::new(recording::config(&recording, reading).checking_frames()),
            envelope: Envelope::new(recording.rate()),
            recording,
            progress,
        });
        Ok(Some(Box::new(move |input| {
            let Some(mut job) = running.take() else { return Ok(()) };
            match input {
                ReportInput::Batch(batch) => {
                    reply(job.read_through(batch)?);
                    running = Some(job);
                }
                ReportInput::End => reply(job.finish()),
            }
            Ok(())
        })))
    }
}

struct Running {
    recording: Recording,
    progress: Progress,
    reporter: Reporter,
    envelope: Envelope,
}

impl Running {
    fn read_through(&mut self, batch: Batch) -> Result<Reported, JobError> {
        let end = batch.end();
        self.reporter.schedule(batch);
        let mut levels = Vec::new();
        let mut notes = Vec::new();
        while self.reporter.position() < end {
            self.reporter.note_spectra(self.recording.take_spectra());
            let Some(piece) = self.recording.next_piece()? else { break };
            self.envelope.push(piece.sides(), &mut levels);
            self.reporter.push(piece.sides(), |event| notes.extend(Note::of(event)));
        }
        Ok(Reported {
            rate: self.recording.rate(),
            position: self.reporter.position(),
            done: self.progress.share(),
            notes,
            levels,
            is_last: false,
        })
    }

    fn finish(mut self) -> Reported {
        self.reporter.note_spectra(self.recording.take_spectra());
        let position = self.reporter.position();
        let mut notes = Vec::new();
        self.reporter.finish(|event| notes.extend(Note::of(event)));
        Reported {
            rate: self.recording.rate(),
            position,
            done: 1.0,
            notes,
            levels: Vec::new(),
            is_last: true,
        }
    }
}
