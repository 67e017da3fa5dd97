//! Decodes a recording, and reports as it goes.

use aprs_audio::{Error, Recording};
use aprs_probe::scope;
use aprs_worker::{Listening, Report};
use js_sys::Date;
use web_sys::Blob;

use crate::blob::BlobSource;
use crate::listener::Listener;
use crate::post;

const REPORT_EVERY_MS: f64 = 150.0;

pub fn open(source: BlobSource, how: Listening) -> Result<Recording, Error> {
    match how.iq {
        Some((format, tuning)) => Recording::iq(source, format, tuning, how.mode),
        None => Recording::open(source),
    }
}

/// Returns the last report.
pub fn decode(file: Blob, how: Listening) -> Result<Report, Error> {
    let (source, share_read) = BlobSource::new(file);
    let mut recording = open(source, how)?;
    let rate = recording.rate();
    if let Err(error) = how.mode.fits(rate) {
        return Ok(Report::Failed { cause: error.to_string(), unknown_format: false });
    }
    let (mut listener, mut reported_at) = (Listener::new(how.mode, rate, how.repair), 0.0);
    let outcome = loop {
        match recording.next_piece() {
            Ok(Some(piece)) => listener.push(piece.sides()),
            end => break end.map(drop),
        }
        if Date::now() > reported_at + REPORT_EVERY_MS {
            post(&Report::Decoded { done: share_read(), rate, progress: listener.progress() });
            reported_at = Date::now();
        }
    };
    listener.finish();
    post(&Report::Decoded { done: 1.0, rate, progress: listener.progress() });
    outcome.map(|()| Report::Finished { may_be_iq: recording.may_be_iq() })
}

/// One screenful from some second on.
pub fn excerpt(file: Blob, how: Listening, seconds: f64) -> Result<Report, Error> {
    let (source, _) = BlobSource::new(file);
    let (mut recording, first) = match how.iq {
        Some((format, tuning)) => (Recording::iq_at(source, format, tuning, how.mode, seconds)?, u64::MAX),
        None => Recording::open_at(source, seconds)?,
    };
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
