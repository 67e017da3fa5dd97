//! One verdict on a transmitter, and the one thing to change next.

use crate::checkup::Checkup;
use crate::finding::Finding;

/// What one transmission shows of its transmitter.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Verdict {
    /// Every measurement is in its range.
    Healthy,
    /// Nothing is wrong with the transmitter, as far as the way to this receiver lets that be measured.
    HealthySoFar(Option<Finding>),
    /// It decoded here, and has a fault that other receivers may not tolerate.
    Marginal(Finding),
    /// A fault of the transmitter kept it from decoding.
    Faulty(Finding),
    /// It was lost on the way, or for no reason that can be found.
    Unjudged(Finding),
}

impl Verdict {
    /// In plain words.
    pub fn headline(self) -> &'static str {
        match self {
            Self::Healthy => "This signal is good.",
            Self::HealthySoFar(_) => "The transmitter is good, as far as can be measured from here.",
            Self::Marginal(_) => "It decodes here, but other receivers may lose it.",
            Self::Faulty(_) => "A fault in the signal keeps it from decoding.",
            Self::Unjudged(_) => "It did not decode, and the transmitter may not be to blame.",
        }
    }

    /// The finding to act on first.
    pub fn finding(self) -> Option<Finding> {
        match self {
            Self::Healthy => None,
            Self::HealthySoFar(finding) => finding,
            Self::Marginal(finding) | Self::Faulty(finding) | Self::Unjudged(finding) => Some(finding),
        }
    }

    /// The one thing to change next.
    pub fn advice(self) -> &'static str {
        match (self, self.finding()) {
            (_, Some(finding)) => finding.advice(),
            (Self::Healthy, None) => "Nothing.",
            (_, None) => {
                "Join the receiving radio to this device with a cable, to measure twist and distortion too."
            }
        }
    }
}

impl Checkup {
    /// See [`Verdict`].
    pub fn verdict(&self) -> Verdict {
        let first = self.findings.first().copied();
        let own_fault = self.findings.iter().copied().find(|finding| !finding.is_of_the_path());
        match (first, own_fault) {
            (Some(first), _) if !self.is_decoded && first.is_of_the_path() => Verdict::Unjudged(first),
            (Some(first), _) if !self.is_decoded || first.is_proved() => Verdict::Faulty(first),
            (_, Some(fault)) => Verdict::Marginal(fault),
            (None, None) if !self.is_through_room => Verdict::Healthy,
            (first, None) => Verdict::HealthySoFar(first),
        }
    }

    /// The findings that put its signal out of range. Echo that has been removed does not.
    pub fn faults(&self) -> Vec<Finding> {
        let has_bad_reading = self.readings().iter().any(|reading| reading.is_out_of_range);
        let counts = |finding: &Finding| has_bad_reading || !matches!(finding, Finding::Echo { .. });
        self.findings.iter().copied().filter(counts).collect()
    }
}
