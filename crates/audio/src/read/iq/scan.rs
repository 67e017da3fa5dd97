//! Finds the channel of an IQ file that has packets on it.
//!
//! A band also holds voices, pagers and spurs, and those are often the strongest. So each emission is tuned to for a
//! few seconds, and counts only if a frame decodes.

use std::io::{Read, Seek};
use std::ops::Range;

use aprs_modem::{Mode, Receiver, Repair};
use aprs_sdr::{Activity, Emission, FmReceiver, Storage, Tuning, channels_in_band};
use serde::{Deserialize, Serialize};

use super::excerpts::Excerpts;
use crate::read::{Error, Source};

/// The stretch of a file whose emissions are tried before the next is looked at.
const STRETCH_SECONDS: f64 = 10.0;
/// The time between spectra. Few packets are shorter.
const LOOK_INTERVAL_SECONDS: f64 = 0.15;
/// A trial starts this long before an emission's peak, and ends this long after it. Few packets are longer.
const TRIAL_REACH_SECONDS: f64 = 2.5;
/// The most trials other than of bursts on a known channel: for one frequency, in one stretch, and in all.
const MAX_TRIALS_PER_FREQUENCY: usize = 4;
const MAX_TRIALS_PER_STRETCH: usize = 12;
const MAX_TRIALS: usize = 120;
/// The FM receiver finds a carrier within this of where it is tuned.
const CAPTURE_RANGE_HZ: f64 = 10_000.0;
/// An offset that was measured is rounded to this.
const RESOLUTION_HZ: f64 = 500.0;

/// Where to listen in an IQ file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Channel {
    /// The channel's frequency less the centre frequency.
    pub offset_hz: f64,
    /// Whether a packet was heard there. If none was heard anywhere, the channel is the best guess.
    pub has_packets: bool,
    /// The offsets of other channels on which a packet was heard. The search ends early, so there may be more.
    pub other_offsets_hz: Vec<f64>,
}

/// Finds the packets in an IQ file. A standard APRS channel is preferred, if `centre_hz` shows one to be in the band,
/// and otherwise the centre.
///
/// `None` if the band has neither such a channel nor any signal.
pub fn find_channel(
    source: impl Source,
    storage: impl Into<Storage>,
    rate: u32,
    centre_hz: Option<f64>,
    mode: Mode,
) -> Result<Option<Channel>, Error> {
    let mut scan = Scan::new(Excerpts::open(source, storage.into())?, rate, mode)?;
    let standard = centre_hz.iter().flat_map(|&hz| channels_in_band(hz, rate));
    let standard_hz: Vec<_> = standard.map(|(_, hz)| hz).collect();
    // With no standard channel in its band, a recording is most likely of its centre.
    let known_hz = if standard_hz.is_empty() { vec![0.0] } else { standard_hz.clone() };
    scan.known_hz.clone_from(&known_hz);

    let mut heard_hz = Vec::new();
    let mut likeliest = None;
    let rank = |emission: &Emission| (emission.is_burst, known_hz.contains(&emission.offset_hz));
    for stretch in scan.stretches() {
        let emissions = scan.emissions(stretch)?;
        for emission in &emissions {
            if likeliest.is_none_or(|best| rank(emission) > rank(&best)) {
                likeliest = Some(*emission);
            }
        }
        for emission in scan.worth_trying(emissions) {
            if !heard_hz.iter().any(|&hz| is_near(hz, emission.offset_hz)) && scan.has_frame(emission)? {
                heard_hz.push(emission.offset_hz);
            }
        }
        if heard_hz.iter().any(|hz| known_hz.contains(hz)) {
            break;
        }
    }

    if heard_hz.is_empty() {
        // A steady signal elsewhere is a spur, and packets too weak to be noticed are likelier on a known channel.
        let guess = likeliest.map(|it| if it.is_burst { it.offset_hz } else { known_hz[0] });
        let guess = guess.or(standard_hz.first().copied());
        return Ok(guess.map(|offset_hz| Channel {
            offset_hz,
            has_packets: false,
            other_offsets_hz: Vec::new(),
        }));
    }
    let offset_hz = heard_hz.remove(heard_hz.iter().position(|hz| known_hz.contains(hz)).unwrap_or(0));
    Ok(Some(Channel { offset_hz, has_packets: true, other_offsets_hz: heard_hz }))
}

fn is_near(a_hz: f64, b_hz: f64) -> bool {
    (a_hz - b_hz).abs() < CAPTURE_RANGE_HZ
}

pub(super) struct Scan<R> {
    pub excerpts: Excerpts<R>,
    rate: u32,
    mode: Mode,
    /// The offsets of the channels that are preferred.
    known_hz: Vec<f64>,
    /// The offset of each trial so far, except those of bursts on known channels.
    tried_hz: Vec<f64>,
}

impl<R: Read + Seek> Scan<R> {
    pub fn new(excerpts: Excerpts<R>, rate: u32, mode: Mode) -> Result<Self, Error> {
        // It refuses a rate that no channel can be tuned at.
        FmReceiver::new(Tuning { rate, offset_hz: 0.0 }, mode)?;
        Ok(Self { excerpts, rate, mode, known_hz: Vec::new(), tried_hz: Vec::new() })
    }

    /// The whole file, as spans of complex samples.
    pub fn stretches(&self) -> impl Iterator<Item = Range<u64>> + use<R> {
        let len = self.excerpts.len();
        let stretch_len = self.samples(STRETCH_SECONDS);
        (0..len.div_ceil(stretch_len))
            .map(move |index| index * stretch_len..len.min((index + 1) * stretch_len))
    }

    /// The emissions in a stretch, likeliest first, each with the offset at which to tune to it.
    pub fn emissions(&mut self, stretch: Range<u64>) -> Result<Vec<Emission>, Error> {
        let mut activity = Activity::new(self.rate);
        for first in stretch.step_by(self.samples(LOOK_INTERVAL_SECONDS) as usize) {
            let iq = self.excerpts.read(first, activity.look_len())?;
            activity.look(first as f64 / f64::from(self.rate), iq);
        }
        let mut emissions = activity.emissions();
        for emission in &mut emissions {
            emission.offset_hz = self.channel_of(emission.offset_hz);
        }
        Ok(emissions)
    }

    /// Those of a stretch's emissions that the limits on trials allow.
    pub fn worth_trying(&mut self, mut emissions: Vec<Emission>) -> Vec<Emission> {
        let max_count = MAX_TRIALS.min(self.tried_hz.len() + MAX_TRIALS_PER_STRETCH);
        emissions.retain(|&Emission { offset_hz, is_burst, .. }| {
            if is_burst && self.known_hz.contains(&offset_hz) {
                return true;
            }
            let trial_count = self.tried_hz.iter().filter(|&&hz| is_near(hz, offset_hz)).count();
            let is_allowed = trial_count < MAX_TRIALS_PER_FREQUENCY && self.tried_hz.len() < max_count;
            if is_allowed {
                self.tried_hz.push(offset_hz);
            }
            is_allowed
        });
        emissions
    }

    /// Whether a frame decodes around an emission's peak.
    pub fn has_frame(&mut self, emission: Emission) -> Result<bool, Error> {
        let mut radio =
            FmReceiver::new(Tuning { rate: self.rate, offset_hz: emission.offset_hz }, self.mode)?;
        let mut audio = Vec::new();
        self.excerpts.each_piece(self.trial_span(emission), |iq| radio.push(iq, &mut audio))?;
        radio.finish(&mut audio);
        let rate = radio.audio_rate();
        Ok(self.mode.fits(rate).is_ok()
            && !Receiver::for_mode(self.mode, rate, Repair::Off).decode(&audio).is_empty())
    }

    pub fn trial_span(&self, emission: Emission) -> Range<u64> {
        self.samples(emission.time_s - TRIAL_REACH_SECONDS)
            ..self.samples(emission.time_s + TRIAL_REACH_SECONDS)
    }

    /// The known channel, or else the centre, from which a carrier would be found. Otherwise the carrier's own offset.
    fn channel_of(&self, carrier_hz: f64) -> f64 {
        let mut channels_hz = self.known_hz.iter().copied().chain([0.0]);
        let edge_hz = f64::from(self.rate / 2);
        let rounded_hz = ((carrier_hz / RESOLUTION_HZ).round() * RESOLUTION_HZ).clamp(-edge_hz, edge_hz);
        channels_hz.find(|&hz| is_near(hz, carrier_hz)).unwrap_or(rounded_hz)
    }

    fn samples(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.rate)) as u64
    }
}
