//! Tells an IQ file from a recording of sound.
//!
//! Only stereo WAV can be either. Its name and its chunks are hints, and its samples overrule them:
//!
//! 1. If the two channels have one signal between them, as a mono radio gives, it is sound.
//! 2. If a frame decodes with the channels as I and Q, it is IQ. If one decodes from a channel alone, it is sound.
//! 3. Otherwise it is IQ if there is a hint of that, and the channels are as unlike as I and Q are.

use std::io::{Cursor, Read, Seek};

use aprs_modem::{Mode, Receiver, Repair, SampleRate};
use aprs_sdr::{Description, Emission, Format};

use super::archive;
use super::excerpts::Excerpts;
use super::scan::Scan;
use crate::read::{Error, Source, header};

/// The number of places at which the two channels are compared, and the samples at each.
const LOOKS: u64 = 64;
const LOOK_LEN: usize = 4096;
/// Above this [`non_circularity`], the two channels have one signal between them.
const ONE_SIGNAL: f64 = 0.97;
/// Below this, they are as unlike as I and Q.
const UNLIKE: f64 = 0.5;
/// The stretches at the start of a file in which a frame is looked for: five minutes.
const MAX_STRETCHES: usize = 30;
/// The samples of a stereo pipe that are waited for.
const STREAM_LOOK_LEN: u64 = 2 * LOOK_LEN as u64;

/// Describes a file if it is IQ, and leaves it at its start. `mode` is that of the packets that are expected in it.
pub fn identify(source: &mut impl Source, name: &str, mode: Mode) -> Result<Option<Description>, Error> {
    let description = identify_seekable(source, name, mode)?;
    source.rewind()?;
    Ok(description)
}

/// As [`identify`], from the first moment of a pipe. The bytes that it takes are appended to `seen`.
pub fn identify_stream(
    source: &mut impl Read,
    seen: &mut Vec<u8>,
    name: &str,
    mode: Mode,
) -> Result<Option<Description>, Error> {
    /// It covers an `.sdriq` header.
    const HEADERLESS_LEN: u64 = 40;
    let more_len = match header::read(source, seen)? {
        Some(format) if format.layout.channels == 2 => STREAM_LOOK_LEN * format.layout.frame_len(),
        Some(_) => 0,
        None => HEADERLESS_LEN,
    };
    source.take(more_len).read_to_end(seen)?;
    identify_seekable(&mut Cursor::new(seen), name, mode)
}

fn identify_seekable(
    source: &mut (impl Read + Seek),
    name: &str,
    mode: Mode,
) -> Result<Option<Description>, Error> {
    let mut head = Vec::new();
    // A header that cannot be read is reported when the file is opened.
    let has_plain_samples = matches!(header::read(source, &mut head), Ok(Some(_)));
    source.take(Description::HEAD_LEN as u64).read_to_end(&mut head)?;
    source.rewind()?;
    if archive::is_archive(&head) {
        return archive::describe(source).map(Some);
    }
    let hinted = Description::of(name, &head);
    let Some(as_iq) = Description::of_wav(name, &head) else { return Ok(hinted) };
    if !has_plain_samples {
        return Ok(None);
    }
    let is_iq = match Excerpts::open(source, Format::Wav.into()) {
        Ok(excerpts) => holds_iq(excerpts, as_iq.rate.unwrap_or_default(), mode, hinted.is_some())?,
        Err(Error::Empty) => false,
        Err(error) => return Err(error),
    };
    Ok(is_iq.then_some(as_iq))
}

fn holds_iq(
    mut excerpts: Excerpts<impl Read + Seek>,
    rate: u32,
    mode: Mode,
    is_hinted: bool,
) -> Result<bool, Error> {
    let non_circularity = non_circularity(&mut excerpts)?;
    if non_circularity > ONE_SIGNAL {
        return Ok(false);
    }
    // A rate at which no channel can be tuned leaves only sound.
    let Ok(mut scan) = Scan::new(excerpts, rate, mode) else { return Ok(false) };
    // And one that is too high for sound leaves only IQ.
    let Ok(sound_rate) = SampleRate::new(rate) else { return Ok(true) };
    for stretch in scan.stretches().take(MAX_STRETCHES) {
        let emissions = scan.emissions(stretch)?;
        for emission in scan.worth_trying(emissions) {
            if scan.has_frame(emission)? {
                return Ok(true);
            } else if has_frame_as_sound(&mut scan, emission, sound_rate, mode)? {
                return Ok(false);
            }
        }
    }
    Ok(is_hinted && non_circularity < UNLIKE)
}

/// The magnitude of the mean of (I + jQ)² over the mean power: near 0 for IQ, and 1 for one signal on either
/// channel or on both. Silence gives 1.
fn non_circularity(excerpts: &mut Excerpts<impl Read + Seek>) -> Result<f64, Error> {
    let mut pseudo_variance = 0.0;
    let mut variance = 0.0;
    for look in 0..LOOKS {
        let pairs = excerpts.read(excerpts.len() * look / LOOKS, LOOK_LEN)?.as_chunks::<2>().0;
        let mean = |channel: usize| {
            pairs.iter().map(|pair| f64::from(pair[channel])).sum::<f64>() / pairs.len() as f64
        };
        let means = [mean(0), mean(1)];
        let covariance = |a: usize, b: usize| -> f64 {
            pairs.iter().map(|pair| (f64::from(pair[a]) - means[a]) * (f64::from(pair[b]) - means[b])).sum()
        };
        let power = covariance(0, 0) + covariance(1, 1);
        if power.is_finite() {
            pseudo_variance += (covariance(0, 0) - covariance(1, 1)).hypot(2.0 * covariance(0, 1));
            variance += power;
        }
    }
    Ok(if variance > 0.0 { pseudo_variance / variance } else { 1.0 })
}

fn has_frame_as_sound(
    scan: &mut Scan<impl Read + Seek>,
    emission: Emission,
    rate: SampleRate,
    mode: Mode,
) -> Result<bool, Error> {
    // Sound lies around 0 Hz.
    if emission.offset_hz != 0.0 || mode.fits(rate).is_err() {
        return Ok(false);
    }
    let mut interleaved = Vec::new();
    scan.excerpts.each_piece(scan.trial_span(emission), |piece| interleaved.extend_from_slice(piece))?;
    Ok((0..2).any(|channel| {
        let samples: Vec<_> = interleaved.iter().skip(channel).step_by(2).copied().collect();
        !Receiver::for_mode(mode, rate, Repair::Off).decode(&samples).is_empty()
    }))
}
