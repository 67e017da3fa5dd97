//! Jobs that tell what a file holds, and read it from start to end or in part.

use std::hash::Hasher;
use std::io::{self, Read, Seek, SeekFrom};

use aprs_audio::Recording;
use aprs_pipeline::{Config, Decoder, Diagnosis};
use aprs_sdr::Description;
use aprs_worker::{Decode, Decoded, Excerpt, Identified, Identify, IqChannel, JobError, Reading};
use fnv::FnvHasher;
use js_sys::Date;
use web_sys::Blob;

use super::blob::BlobSource;
use super::job::{Run, Started};

const BATCH_INTERVAL_MS: f64 = 150.0;
/// A frame is logged when this much of the audio after it has been read.
const CHECK_SECONDS: f64 = 0.2;
/// The FM receiver needs this long to find a file's DC offset and its carrier.
const IQ_RUN_UP_SECONDS: f64 = 1.0;

pub(super) fn open(source: BlobSource, reading: Reading) -> Result<Recording, JobError> {
    let recording = match reading.iq {
        Some(IqChannel { storage, tuning }) => Recording::iq(source, storage, tuning, reading.mode)?,
        None => Recording::open(source)?,
    };
    reading.mode.fits(recording.rate()).map_err(|error| JobError::Unreadable { cause: error.to_string() })?;
    Ok(recording)
}

pub(super) fn config(recording: &Recording, reading: Reading) -> Config {
    Config::new(recording.rate())
        .with_mode(reading.mode)
        .with_repair(reading.repair)
        .with_diagnosis(Diagnosis::Recording)
}

impl Run for Decode {
    fn run(self, file: Blob, reply: fn(Decoded)) -> Started<Self> {
        let Self(reading) = self;
        let mut recording = open(BlobSource::new(file), reading)?;
        let mut decoder = Decoder::new(config(&recording, reading));
        let mut next_reply_ms = 0.0;
        let mut has_sent_frame = false;
        let mut position = 0;
        // The position by which the first frame's audio can be checked.
        let mut first_frame_due = None;
        let ending = loop {
            match recording.next_piece() {
                Ok(Some(piece)) => {
                    position += piece.sides()[0].len();
                    decoder.push(piece.sides());
                }
                Ok(None) => break Ok(()),
                Err(error) => break Err(error),
            }
            // The first packet goes at once, since the user is waiting to see one.
            if first_frame_due.is_none() && decoder.batch().has_frame() {
                first_frame_due = Some(position + recording.rate().samples(CHECK_SECONDS));
            }
            let is_first_frame = !has_sent_frame && first_frame_due.is_some_and(|due| position >= due);
            if is_first_frame || Date::now() > next_reply_ms {
                reply(Decoded::Batch(decoder.take_batch()));
                has_sent_frame |= is_first_frame;
                next_reply_ms = Date::now() + BATCH_INTERVAL_MS;
            }
        };
        // Even in a damaged file, the frames before the damage count.
        reply(Decoded::Batch(decoder.finish()));
        ending?;
        reply(Decoded::Finished { may_be_iq: recording.may_be_iq() });
        Ok(None)
    }
}

impl Run for Excerpt {
    fn run(self, file: Blob, reply: fn([Vec<f32>; 2])) -> Started<Self> {
        let Self { reading, rate, span } = self;
        let source = BlobSource::new(file);
        let (mut recording, first) = match reading.iq {
            Some(IqChannel { storage, tuning }) => {
                let first = span.start.saturating_sub(rate.samples(IQ_RUN_UP_SECONDS) as u64);
                (Recording::iq_at(source, storage, tuning, reading.mode, rate.seconds(first))?, first)
            }
            None => Recording::open_at(source, rate.seconds(span.start))?,
        };
        reply(
            recording.excerpt(span.start.saturating_sub(first) as usize, (span.end - span.start) as usize)?,
        );
        Ok(None)
    }
}

impl Run for Identify {
    fn run(self, file: Blob, reply: fn(Identified)) -> Started<Self> {
        let mut source = BlobSource::for_seeking(file);
        let mut head = Vec::new();
        let description = aprs_audio::identify(&mut source, &self.name, self.mode)?;
        (&mut source)
            .take(Description::HEAD_LEN as u64)
            .read_to_end(&mut head)
            .map_err(aprs_audio::Error::Io)?;
        reply(Identified {
            fingerprint: fingerprint(&mut source).map_err(aprs_audio::Error::Io)?,
            is_iq: description.is_some(),
            as_iq: description.or_else(|| Description::of_wav(&self.name, &head)),
        });
        Ok(None)
    }
}

/// FNV-1a of a file's length and of pieces from all over it. It is stored with each packet, so it must not change.
fn fingerprint(source: &mut BlobSource) -> io::Result<u64> {
    const PIECE_COUNT: u64 = 16;
    const PIECE_LEN: u64 = 1 << 14;
    /// JSON keeps a whole number exactly up to this many bits.
    const BITS: u32 = 53;
    let len = source.seek(SeekFrom::End(0))?;
    let mut bytes = len.to_le_bytes().to_vec();
    for piece in 0..PIECE_COUNT {
        source.seek(SeekFrom::Start(len * piece / PIECE_COUNT))?;
        source.take(PIECE_LEN).read_to_end(&mut bytes)?;
    }
    let mut hasher = FnvHasher::default();
    hasher.write(&bytes);
    Ok(hasher.finish() >> (u64::BITS - BITS))
}
