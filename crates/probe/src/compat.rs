//! Released items that have been succeeded, as conversions of their successors.

#![expect(deprecated, reason = "this file defines the deprecated items")]

use std::fmt;
use std::ops::Range;

use aprs_modem::{Event, Heard, Mode, Room, SampleRate};
use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Fcs};
use crate::clip::Clip;
use crate::finding::Finding;
use crate::monitor::{Monitor, Search};
use crate::transmission::{Failure, Transmission};

/// A [`Finding`] other than echo.
#[deprecated = "use `Finding`"]
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fault {
    /// [`Finding::BaudRate`]
    Baud(f32),
    /// [`Finding::Tones`]
    Tones([f32; 2]),
    /// [`Finding::Clipping`]
    Clipping(f32),
    /// [`Finding::Quiet`]
    Quiet(f32),
    /// [`Finding::Twist`]
    Twist(f32),
    /// [`Finding::Noise`]
    Noise(f32),
    /// [`Finding::ShortPreamble`]
    ShortPreamble(f32),
    /// [`Finding::CutShort`]
    CutShort,
    /// [`Finding::SwappedFcs`]
    SwappedFcs,
    /// [`Finding::BadFcs`]
    BadFcs {
        /// The frame's last two bytes.
        received: u16,
        /// The FCS of the bytes before them.
        computed: u16,
    },
    /// [`Finding::NotAx25`]
    NotAx25,
}

/// A [`Finding`].
#[deprecated = "use `Finding`"]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// [`Finding::Echo`]
    Echo(f32),
    /// Any other.
    Fault(Fault),
}

impl From<Cause> for Finding {
    fn from(cause: Cause) -> Self {
        match cause {
            Cause::Echo(share) => Self::Echo { share },
            Cause::Fault(Fault::Baud(baud)) => Self::BaudRate { baud },
            Cause::Fault(Fault::Tones([mark_hz, space_hz])) => Self::Tones { mark_hz, space_hz },
            Cause::Fault(Fault::Clipping(share)) => Self::Clipping { share },
            Cause::Fault(Fault::Quiet(level_dbfs)) => Self::Quiet { level_dbfs },
            Cause::Fault(Fault::Twist(db)) => Self::Twist { db },
            Cause::Fault(Fault::Noise(snr_db)) => Self::Noise { snr_db },
            Cause::Fault(Fault::ShortPreamble(ms)) => Self::ShortPreamble { ms },
            Cause::Fault(Fault::CutShort) => Self::CutShort,
            Cause::Fault(Fault::SwappedFcs) => Self::SwappedFcs,
            Cause::Fault(Fault::BadFcs { received, computed }) => Self::BadFcs { received, computed },
            Cause::Fault(Fault::NotAx25) => Self::NotAx25,
        }
    }
}

impl Cause {
    /// See [`Finding::advice`].
    pub fn advice(&self) -> &'static str {
        Finding::from(*self).advice()
    }

    /// A later finding becomes the nearest one that there was. `analysis` is of its transmission.
    fn of(finding: Finding, analysis: Option<&Analysis>) -> Self {
        const CLEAN_DB: f32 = 22.0;
        let unnamed = || match analysis.map(|analysis| (analysis.measured.snr_db, analysis.fcs())) {
            Some((snr_db, _)) if snr_db < CLEAN_DB => Fault::Noise(snr_db),
            Some((_, Some(Fcs { received, computed }))) if received != computed => {
                Fault::BadFcs { received, computed }
            }
            Some((_, None)) => Fault::CutShort,
            _ => Fault::NotAx25,
        };
        Self::Fault(match finding {
            Finding::Echo { share } => return Self::Echo(share),
            Finding::BaudRate { baud } => Fault::Baud(baud),
            Finding::Tones { mark_hz, space_hz } => Fault::Tones([mark_hz, space_hz]),
            Finding::Clipping { share } => Fault::Clipping(share),
            Finding::Quiet { level_dbfs } => Fault::Quiet(level_dbfs),
            Finding::Twist { db } => Fault::Twist(db),
            Finding::Noise { snr_db } => Fault::Noise(snr_db),
            Finding::ShortPreamble { ms } => Fault::ShortPreamble(ms),
            Finding::CutShort | Finding::Unfinished => Fault::CutShort,
            Finding::SwappedFcs => Fault::SwappedFcs,
            Finding::BadFcs { received, computed } => Fault::BadFcs { received, computed },
            Finding::NotAx25 | Finding::UnshiftedAddress | Finding::UnendedAddress => Fault::NotAx25,
            _ => unnamed(),
        })
    }

    /// Whether a finding had a name, and is past the limit that was released with it.
    fn is_within_release(finding: Finding) -> bool {
        match finding {
            Finding::Twist { db } => db.abs() > 9.0,
            Finding::Quiet { level_dbfs } => level_dbfs < -55.0,
            Finding::Noise { snr_db } => snr_db < 11.0,
            Finding::ShortPreamble { ms } => ms < 25.0,
            other => Finding::from(Self::of(other, None)) == other,
        }
    }
}

impl Fault {
    /// See [`Finding::advice`].
    pub fn advice(&self) -> &'static str {
        Cause::Fault(*self).advice()
    }

    /// `None` for echo.
    fn of(cause: Cause) -> Option<Self> {
        match cause {
            Cause::Fault(fault) => Some(fault),
            Cause::Echo(_) => None,
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Finding::from(*self).fmt(f)
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Cause::Fault(*self).fmt(f)
    }
}

impl Analysis {
    /// Its [`findings`](Self::findings) where there is no echo.
    #[deprecated = "use `findings`"]
    pub fn faults(&self) -> Vec<Fault> {
        self.causes(None).into_iter().filter_map(Fault::of).collect()
    }

    /// Its [`findings`](Self::findings).
    #[deprecated = "use `findings`"]
    pub fn causes(&self, room: Option<&Room>) -> Vec<Cause> {
        // A failure keeps its first finding, whatever that is.
        let is_kept = |&(index, finding): &(usize, Finding)| {
            index == 0 && !self.decoded || Cause::is_within_release(finding)
        };
        let kept = self.findings(room).into_iter().enumerate().filter(is_kept);
        kept.map(|(_, finding)| Cause::of(finding, Some(self))).collect()
    }
}

/// A [`Transmission`] that was not lost to echo.
#[deprecated = "use `Transmission`"]
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Capture {
    /// The input sample at which the clip starts.
    pub start: u64,
    /// Its audio.
    pub clip: Clip,
    /// The likeliest cause, if it did not decode.
    pub fault: Option<Fault>,
}

/// A [`Transmission`] that was lost to echo.
#[deprecated = "use `Transmission`"]
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Drowned {
    /// The input sample at which the clip starts.
    pub start: u64,
    /// Its audio.
    pub clip: Clip,
    /// The equaliser's best estimate of the room.
    pub room: Room,
}

/// A [`Monitor`] that keeps the transmissions lost to echo apart from the rest.
#[deprecated = "use `Monitor`, or the whole pipeline in `aprs-pipeline`"]
pub struct Watcher {
    monitor: Monitor,
    drowned: Vec<Drowned>,
}

impl Watcher {
    /// For 1200 baud.
    pub fn new(rate: SampleRate) -> Self {
        Self::for_mode(Mode::Afsk1200, rate)
    }

    /// With [`Search::Everywhere`].
    pub fn for_mode(mode: Mode, rate: SampleRate) -> Self {
        Self { monitor: Monitor::new(mode, rate, Search::Everywhere), drowned: Vec::new() }
    }

    /// Changes to [`Search::Suspects`].
    pub fn sparing(mut self) -> Self {
        self.monitor.search = Search::Suspects;
        self
    }

    /// Notes an [`Event::Suspect`].
    pub fn suspect(&mut self, samples: Range<u64>) {
        self.monitor.note(&Event::Suspect(samples));
    }

    /// Notes an [`Event::Frame`].
    pub fn note(&mut self, heard: Heard) {
        self.monitor.note(&Event::Frame(heard));
    }

    /// See [`Monitor::note`].
    pub fn note_outcome(&mut self, outcome: &Event) {
        self.monitor.note(outcome);
    }

    /// The transmissions lost to echo since the last call. They are not among the captures.
    pub fn take_drowned(&mut self) -> Vec<Drowned> {
        std::mem::take(&mut self.drowned)
    }

    /// See [`Monitor::push`].
    pub fn push(&mut self, sides: [&[f32]; 2]) -> Vec<Capture> {
        let transmissions = self.monitor.push(sides);
        self.sort(transmissions)
    }

    /// See [`Monitor::finish`].
    pub fn finish(&mut self) -> Vec<Capture> {
        let transmissions = self.monitor.finish();
        self.sort(transmissions)
    }

    fn sort(&mut self, transmissions: Vec<Transmission>) -> Vec<Capture> {
        let mut captures = Vec::new();
        for Transmission { start, clip, failure, .. } in transmissions {
            match failure {
                Some(Failure { room: Some(room), .. }) => self.drowned.push(Drowned { start, clip, room }),
                Some(Failure { cause, .. }) => captures.push(Capture {
                    start,
                    fault: Fault::of(Cause::of(cause, Analysis::new(&clip).as_ref())),
                    clip,
                }),
                None => captures.push(Capture { start, clip, fault: None }),
            }
        }
        captures
    }
}
