//! Judges a transmission's measurements against the [`limits`], and finds the cause of a failure.

use aprs_modem::{BAUD, Mode, Room, Tone};
use num_complex::Complex32;

use crate::analysis::{Analysis, Fcs};
use crate::finding::Finding;
use crate::limits;
use crate::measure::quantile;
use crate::mistakes::{self, Intended};

// Past these a fault can lose a frame by itself, and so comes before noise.
const HARMFUL_TWIST_DB: f32 = 9.0;
const HARMFUL_TONE_ERROR_HZ: f32 = 250.0;
const HARMFUL_LEVEL_DBFS: f32 = -55.0;
const MAX_CLIPPED_SHARE: f32 = 0.2;
/// With a longer preamble, a signal is AFSK whatever its tones.
const SURE_PREAMBLE_MS: f32 = 25.0;

/// Under this signal to noise ratio, a tone's frequency cannot be measured.
const BURIED_DB: f32 = 5.0;
/// Under this, noise is enough to explain a failure.
pub(crate) const NOISE_EXPLAINS_FAILURE_DB: f32 = limits::MIN_SNR_DB;
/// A bit with a smaller decision margin may be wrong. See [`Analysis::worst_margin`].
const DOUBTFUL_MARGIN: f32 = 0.25;
/// A clip that has fewer bits before its first flag was cut from the end of an earlier frame.
const BACK_TO_BACK_BITS: f64 = 12.0;

/// The noise is measured in the quietest stretch of this length.
const BACKGROUND_SECONDS: f32 = 0.03;
/// The envelope of a signal through a room varies by at least this share. Filters and twist give up to 0.19.
const MIN_ROOM_VARIATION: f32 = 0.2;
/// It also varies this many times as much as the noise would explain.
const MIN_ROOM_EXCESS: f32 = 1.6;
const MAX_ROOM_TWIST_DB: f32 = 14.0;

impl Analysis {
    /// What is wrong with the transmission, the likeliest cause first. One that did not decode has at least one.
    ///
    /// `room` is the equaliser's estimate, if the transmission came through an echo. A [`Checkup`](crate::Checkup) has
    /// these findings, and those that need the audio itself or its carrier.
    pub fn findings(&self, room: Option<&Room>) -> Vec<Finding> {
        let mut findings = self.intended().map(|intended| intended.mistakes).unwrap_or_default();
        if self.decoded && mistakes::has_lower_case(&self.bytes) {
            findings.push(Finding::LowerCaseCallsign);
        }
        let Some(room) = room else {
            findings.extend(self.signal_findings(findings.is_empty()));
            // The preamble is counted in flags, which a wrong line code does not have.
            if findings.iter().any(|finding| matches!(finding, Finding::NoNrzi | Finding::InvertedNrzi)) {
                findings.retain(|finding| !matches!(finding, Finding::ShortPreamble { .. }));
            }
            return findings;
        };
        // Echo imitates noise, twist and wrong tones, but not a wrong level. Only a frame that decoded has a sure clock.
        let stands = |finding: &Finding| match finding {
            Finding::Clipping { .. } | Finding::Quiet { .. } => true,
            Finding::BaudRate { .. } => self.decoded,
            _ => false,
        };
        findings.push(Finding::Echo { share: room.echo_share() });
        findings.extend(self.measured_findings().into_iter().filter(stands));
        findings
    }

    /// The frame that its tones spell, with or without a mistake in the framing.
    pub(crate) fn intended(&self) -> Option<Intended> {
        if self.decoded {
            return mistakes::read_addresses(self.bytes.split_last_chunk::<2>()?.0);
        }
        mistakes::find_frame(&self.bits.iter().map(|bit| bit.tone).collect::<Vec<_>>())
    }

    /// Whether it has a fault that a room would not give it, or is too clean to have come through one.
    pub(crate) fn rules_out_echo(&self) -> bool {
        self.measured.snr_db >= NOISE_EXPLAINS_FAILURE_DB
            || self.measured.clipped > MAX_CLIPPED_SHARE
            || self.collision().is_some()
            || self.restarts_each_bit()
            || self.intended().is_some_and(|intended| !intended.mistakes.is_empty())
    }

    /// Whether it has a preamble, or else Bell 202's tones and baud rate. A vowel can imitate a bit clock, but not
    /// those.
    pub(crate) fn is_afsk(&self) -> bool {
        let is_bell_202 =
            self.baud_error() < limits::BAUD_ERROR && self.tone_error_hz() < HARMFUL_TONE_ERROR_HZ;
        self.measured.preamble_ms > SURE_PREAMBLE_MS || is_bell_202 && self.measured.snr_db > 0.0
    }

    /// Whether its envelope is unsteady throughout, and more so than the noise around it explains. Echo does that.
    pub(crate) fn is_reverberant(&self) -> bool {
        // Under so much twist the weaker tone's bits are guesses, which makes the envelope seem unsteady.
        if self.measured.twist_db.abs() > MAX_ROOM_TWIST_DB {
            return false;
        }
        let power =
            |block: &[Complex32]| block.iter().map(Complex32::norm_sqr).sum::<f32>() / block.len() as f32;
        let blocks =
            self.trace.signal().chunks_exact((BACKGROUND_SECONDS * self.trace.rate() as f32) as usize);
        let noise_power = blocks.map(power).fold(f32::INFINITY, f32::min);
        // Half of the noise's power is in the envelope, and half in the phase.
        let noise_variation = (noise_power / 2.0).sqrt() / 10f32.powf(self.measured.level_dbfs / 20.0);
        // A squelch hides the noise around a transmission.
        let noise_variation = noise_variation.max(self.preamble_noise().unwrap_or(0.0));
        let variations = self.envelopes().iter().map(|envelope| envelope.variation).collect();
        let is_unsteady =
            |variation: f32| variation > MIN_ROOM_VARIATION.max(MIN_ROOM_EXCESS * noise_variation);
        self.trace.mode() == Mode::Afsk1200 && quantile(variations, 2.0 / 3.0).is_some_and(is_unsteady)
    }

    /// `needs_cause` is false if a mistake in the framing has explained a failure already.
    fn signal_findings(&self, needs_cause: bool) -> Vec<Finding> {
        let mut findings = self.measured_findings();
        if self.decoded || !needs_cause {
            let is_clear = self.decoded && self.measured.snr_db >= NOISE_EXPLAINS_FAILURE_DB;
            if is_clear
                && self.trace.mode() == Mode::Afsk1200
                && !self.runs_to_the_end()
                && self.lacks_closing_flag()
            {
                findings.insert(0, Finding::ShortTail);
            }
            return findings;
        }
        let start_s = self.span().start;
        let ms_in = |seconds: f64| (1000.0 * (seconds - start_s)) as f32;
        // Either spoils the other measurements.
        if let Some(seconds) = self.collision() {
            return vec![Finding::Collision { at_ms: ms_in(seconds) }];
        }
        let is_clear =
            self.measured.snr_db >= NOISE_EXPLAINS_FAILURE_DB && !findings.contains(&Finding::PhaseJumps);
        let is_clipped = self.measured.clipped > MAX_CLIPPED_SHARE;
        let gap = || match self.silence() {
            Some(span) => {
                Some(Finding::Silence { at_ms: ms_in(span.start), ms: ms_in(span.end) - ms_in(span.start) })
            }
            None => self.clock_step().map(|seconds| Finding::LostSamples { at_ms: ms_in(seconds) }),
        };
        if let Some(gap) = is_clear.then(gap).flatten() {
            findings.insert(0, gap);
        } else if is_clear
            && !is_clipped
            && let Some(finding) = self.framing_finding()
        {
            // A clock that is far off is the cause of all that follows from it.
            let is_explained = matches!(findings.first(), Some(Finding::BaudRate { .. }));
            findings.insert(usize::from(is_explained), finding);
        } else if !findings.first().is_some_and(|first| self.can_lose_a_frame(first)) {
            findings.insert(0, Finding::Unknown);
        }
        findings
    }

    fn can_lose_a_frame(&self, finding: &Finding) -> bool {
        match *finding {
            Finding::Twist { db } => db.abs() > HARMFUL_TWIST_DB,
            Finding::Quiet { level_dbfs } => level_dbfs < HARMFUL_LEVEL_DBFS,
            Finding::Tones { .. } => self.tone_error_hz() > HARMFUL_TONE_ERROR_HZ,
            Finding::ShortPreamble { ms } => ms < SURE_PREAMBLE_MS,
            Finding::Loud { .. } | Finding::LongPreamble { .. } => false,
            _ => true,
        }
    }

    /// Each measurement that is out of its range, the most harmful first.
    fn measured_findings(&self) -> Vec<Finding> {
        let measured = &self.measured;
        let mode = self.trace.mode();
        let is_1200_baud = mode == Mode::Afsk1200;
        let is_noisy = measured.snr_db < limits::MIN_SNR_DB;
        if is_1200_baud && self.restarts_each_bit() {
            return vec![Finding::PhaseJumps];
        }
        let is_reverberant = self.is_reverberant();
        // A tone's frequency cannot be measured under noise, or under a much stronger other tone.
        let are_tones_known =
            is_1200_baud && measured.twist_db.abs() <= HARMFUL_TWIST_DB && measured.snr_db >= BURIED_DB;
        let follows_a_frame = self.decoded && self.span().start * f64::from(BAUD) < BACK_TO_BACK_BITS;
        let is_preamble_known = is_1200_baud && !is_noisy && !follows_a_frame && measured.preamble_ms > 0.0;
        let [mark_hz, space_hz] = measured.tones;
        let level_dbfs = measured.level_dbfs;
        let ms = measured.preamble_ms;

        let candidates = [
            (
                mode.tones().is_some() && measured.clipped > MAX_CLIPPED_SHARE,
                Finding::Clipping { share: measured.clipped },
            ),
            (
                is_1200_baud && self.baud_error() > limits::BAUD_ERROR,
                Finding::BaudRate { baud: measured.baud },
            ),
            (is_1200_baud && !is_noisy && !is_reverberant && self.jumps_at_changes(), Finding::PhaseJumps),
            (
                measured.twist_db.abs() > limits::TWIST_DB && !is_reverberant,
                Finding::Twist { db: measured.twist_db },
            ),
            (
                are_tones_known && self.tone_error_hz() > limits::TONE_ERROR_HZ,
                Finding::Tones { mark_hz, space_hz },
            ),
            (level_dbfs < *limits::LEVEL_DBFS.start(), Finding::Quiet { level_dbfs }),
            (is_noisy, Finding::Noise { snr_db: measured.snr_db }),
            (is_preamble_known && ms < *limits::PREAMBLE_MS.start(), Finding::ShortPreamble { ms }),
            (level_dbfs > *limits::LEVEL_DBFS.end(), Finding::Loud { level_dbfs }),
            (is_preamble_known && ms > *limits::PREAMBLE_MS.end(), Finding::LongPreamble { ms }),
        ];
        let findings = candidates.into_iter().filter_map(|(holds, finding)| holds.then_some(finding));
        let (mut harmful, lesser): (Vec<_>, Vec<_>) =
            findings.partition(|finding| self.can_lose_a_frame(finding));
        harmful.extend(lesser);
        harmful
    }

    /// `None` if some bit is in doubt, so that the sender's framing cannot be blamed.
    fn framing_finding(&self) -> Option<Finding> {
        if self.worst_margin() < DOUBTFUL_MARGIN {
            return None;
        }
        if self.measured.preamble_ms == 0.0 {
            return Some(Finding::ShortPreamble { ms: 0.0 });
        }
        match self.fcs().filter(|_| self.has_closing_flag()) {
            None if self.runs_to_the_end() => Some(Finding::Unfinished),
            None => Some(Finding::CutShort),
            Some(Fcs { received, computed }) if received != computed => {
                Some(Finding::BadFcs { received, computed })
            }
            // The frame is whole, so a fault of its signal has lost it.
            Some(_) if self.intended().is_some() => None,
            Some(_) => Some(Finding::NotAx25),
        }
    }

    /// Whether the audio ends before the transmission is seen to.
    fn runs_to_the_end(&self) -> bool {
        /// A clip that is cut from longer audio has more than this after the transmission.
        const MIN_MARGIN_SECONDS: f64 = 0.01;
        self.trace.seconds(self.trace.signal().len() as f64) - self.span().end < MIN_MARGIN_SECONDS
    }

    /// As a share of 1200 baud.
    fn baud_error(&self) -> f32 {
        (self.measured.baud / BAUD as f32 - 1.0).abs()
    }

    /// Of whichever tone is further from Bell 202's.
    fn tone_error_hz(&self) -> f32 {
        let [mark, space] = Tone::BOTH.map(|tone| (self.measured.tones[tone as usize] - tone.hz()).abs());
        mark.max(space)
    }
}
