//! All that can be said of one transmission: its measurements, what is wrong with it, and what it was meant to say.

use aprs_modem::{Mode, Room, Tone, Trace, Tuning};
use serde::{Deserialize, Serialize};

use crate::analysis::Analysis;
use crate::clip::Clip;
use crate::damage;
use crate::finding::Finding;
use crate::limits;
use crate::measure::Measurements;
use crate::mistakes::{self, Intended};

/// Under this signal to noise ratio, distortion cannot be told from noise.
const MIN_DISTORTION_SNR_DB: f32 = 14.0;
/// The receiver's filter cuts into a wider signal, which then seems to have other faults too.
const DISTORTING_DEVIATION_HZ: f32 = 5500.0;
/// A transmitter may start and stop with a step.
const RAGGED_END_SECONDS: f64 = 0.02;

/// The radio wave that a transmission came on. Only IQ samples show it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Carrier {
    /// Its frequency less that of the channel.
    pub offset_hz: f32,
    /// The root mean square of its swing.
    pub rms_deviation_hz: f32,
}

impl Carrier {
    /// A carrier with these figures.
    pub fn new(offset_hz: f32, rms_deviation_hz: f32) -> Self {
        Self { offset_hz, rms_deviation_hz }
    }
}

/// The result of checking one transmission.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Checkup {
    /// Of the signal that was measured, which may be another than the one that was listened for.
    pub mode: Mode,
    /// Whether the receiver reported a frame.
    pub is_decoded: bool,
    /// `None` if the bits cannot be followed.
    pub measured: Option<Measurements>,
    /// Total harmonic distortion. `None` in noise, and through a room.
    pub distortion_percent: Option<f32>,
    /// The peak deviation of the stronger tone. `None` from audio, where it cannot be known.
    pub deviation_hz: Option<f32>,
    /// `None` from audio.
    pub carrier_offset_hz: Option<f32>,
    /// Whether it came through a room, which changes its level, twist, distortion and signal to noise ratio.
    pub is_through_room: bool,
    /// The most important first. It is empty for a healthy transmission.
    pub findings: Vec<Finding>,
    /// What its sender meant, if that took undoing a mistake or listening in another mode. It was not sent so.
    pub intended: Option<Intended>,
}

impl Checkup {
    /// `room` is the equaliser's estimate for a transmission that did not decode.
    pub fn new(clip: &Clip, room: Option<&Room>, carrier: Option<Carrier>) -> Self {
        // No room lies between an antenna and IQ samples.
        let room = room.or(clip.room()).filter(|_| carrier.is_none());
        let cleaned = room.and(clip.without_echo());
        let analysis = match (&cleaned, room) {
            (Some(cleaned), _) => Analysis::assuming_keyed(cleaned),
            (None, Some(_)) => None,
            (None, None) => Analysis::new(clip),
        };
        let findings = match (&analysis, room) {
            (Some(analysis), _) => analysis.findings(room),
            (None, Some(room)) => vec![Finding::Echo { share: room.echo_share() }],
            (None, None) => Vec::from_iter(clip.heard.is_none().then_some(Finding::Unknown)),
        };
        let mut checkup = Self {
            mode: clip.mode(),
            is_decoded: clip.heard.is_some(),
            measured: analysis.as_ref().map(|analysis| analysis.measured),
            distortion_percent: None,
            deviation_hz: None,
            carrier_offset_hz: None,
            is_through_room: room.is_some()
                || carrier.is_none() && analysis.as_ref().is_some_and(Analysis::is_reverberant),
            findings,
            intended: analysis.as_ref().and_then(Analysis::intended).filter(|it| !it.mistakes.is_empty()),
        };
        if !checkup.is_decoded
            && checkup.intended.is_none()
            && let Some(other) = Self::at_300_baud(clip)
        {
            return other;
        }
        if let Some(analysis) = analysis.as_ref().filter(|_| !checkup.is_through_room) {
            checkup.add_splice(analysis, clip);
            checkup.add_distortion(analysis, clip);
        }
        if let Some(carrier) = carrier {
            checkup.add_carrier(carrier, analysis.as_ref());
        }
        checkup
    }

    /// `None` unless a frame decodes in that mode. A whole receiver would add 70 kB to the page's first download.
    fn at_300_baud(clip: &Clip) -> Option<Self> {
        const TRIAL_OFFSETS_HZ: [f32; 3] = [0.0, -60.0, 60.0];
        let mode = Mode::Afsk300;
        let nominal = Tuning::of(mode);
        let mut trace = Trace::for_mode(mode, clip.rate, &clip.samples, nominal);
        let mut intended = TRIAL_OFFSETS_HZ.into_iter().find_map(|offset_hz| {
            trace.set_tones(nominal.tones.map(|hz| hz + offset_hz));
            mistakes::find_frame(&trace.symbols().iter().map(|symbol| symbol.tone).collect::<Vec<_>>())
        })?;
        intended.mistakes.insert(0, Finding::OtherMode { baud: mode.baud() });
        Some(Self {
            mode,
            is_decoded: false,
            measured: None,
            distortion_percent: None,
            deviation_hz: None,
            carrier_offset_hz: None,
            is_through_room: false,
            findings: intended.mistakes.clone(),
            intended: Some(intended),
        })
    }

    /// Samples can be lost in whole bits, which the bit clock does not show.
    fn add_splice(&mut self, analysis: &Analysis, clip: &Clip) {
        let Some(cause @ (Finding::BadFcs { .. } | Finding::CutShort | Finding::Unknown)) =
            self.findings.first_mut()
        else {
            return;
        };
        let span = analysis.span();
        if let Some(seconds) =
            damage::splice(clip, &(span.start + RAGGED_END_SECONDS..span.end - RAGGED_END_SECONDS))
        {
            *cause = Finding::LostSamples { at_ms: (1000.0 * (seconds - span.start)) as f32 };
        }
    }

    fn add_distortion(&mut self, analysis: &Analysis, clip: &Clip) {
        let has = |is_it: fn(&Finding) -> bool| self.findings.iter().any(is_it);
        let is_damaged = has(|it| matches!(it, Finding::PhaseJumps | Finding::Collision { .. }));
        if is_damaged || analysis.measured.snr_db < MIN_DISTORTION_SNR_DB {
            return;
        }
        self.distortion_percent = analysis.distortion_percent(clip);
        let excess = self.distortion_percent.filter(|&percent| percent > limits::MAX_DISTORTION_PERCENT);
        if let Some(percent) = excess.filter(|_| !has(|it| matches!(it, Finding::Clipping { .. }))) {
            self.insert(Finding::Distortion { percent });
        }
    }

    fn add_carrier(&mut self, carrier: Carrier, analysis: Option<&Analysis>) {
        // The audio's level is the FM demodulator's own, and deviation takes its place.
        self.findings.retain(|finding| !matches!(finding, Finding::Quiet { .. } | Finding::Loud { .. }));
        self.carrier_offset_hz = Some(carrier.offset_hz);
        if self.mode.tones().is_some() {
            let hz = carrier.rms_deviation_hz * analysis.map_or(std::f32::consts::SQRT_2, crest_factor);
            self.deviation_hz = Some(hz);
            if hz > DISTORTING_DEVIATION_HZ {
                self.findings.retain(needs_clear_bits);
            }
            if hz > *limits::DEVIATION_HZ.end() {
                self.insert(Finding::HighDeviation { hz });
            } else if hz < *limits::DEVIATION_HZ.start() {
                self.insert(Finding::LowDeviation { hz });
            }
        }
        if carrier.offset_hz.abs() > limits::CARRIER_OFFSET_HZ {
            self.findings.push(Finding::OffChannel { hz: carrier.offset_hz });
        }
    }

    /// Puts a finding after those that it cannot have caused, and in place of a "cannot tell".
    fn insert(&mut self, finding: Finding) {
        self.findings.retain(|other| *other != Finding::Unknown);
        let index = self
            .findings
            .iter()
            .take_while(|other| other.is_proved() || !self.is_decoded && needs_clear_bits(other))
            .count();
        self.findings.insert(index, finding);
    }
}

/// Whether a finding is made only from bits that were read clearly, so that no fault of the sound can imitate it.
fn needs_clear_bits(finding: &Finding) -> bool {
    use Finding::{BadFcs, BaudRate, CutShort, LowerCaseCallsign, NotAx25};
    finding.is_proved()
        || matches!(finding, BaudRate { .. } | BadFcs { .. } | CutShort | NotAx25 | LowerCaseCallsign)
}

/// The peak of the stronger tone over the root mean square of both.
fn crest_factor(analysis: &Analysis) -> f32 {
    let amplitude = |tone: Tone| analysis.amplitudes[tone as usize];
    let power = analysis.bits.iter().map(|bit| amplitude(bit.tone).powi(2) / 2.0).sum::<f32>()
        / analysis.bits.len() as f32;
    amplitude(Tone::Mark).max(amplitude(Tone::Space)) / power.sqrt()
}
