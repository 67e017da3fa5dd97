//! Lists every transmission of a recording without its audio, which can be read from the file again.

use std::ops::Range;

use aprs_modem::{Heard, SampleRate};
use aprs_probe::{Carrier, Clip, Failure, Finding};
use serde::{Deserialize, Serialize};

use crate::event::Event;

/// The audio around a frame that the monitor has not cut out, as when the equaliser recovers the frame late.
const LEAD_IN_SECONDS: f64 = 0.5;
const MARGIN_SECONDS: f64 = 0.1;

/// An [`Event`] without its audio, and so small enough to pass between threads.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Note(Kind);

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Kind {
    Frame(Heard),
    FrameAudio { frame_start: u64, span: Range<u64>, carrier: Option<Carrier> },
    Checked { heard: Heard, faults: Vec<Finding> },
    Failed { span: Range<u64>, channel: usize, failure: Failure, carrier: Option<Carrier> },
    Training { span: Range<u64> },
}

impl Note {
    /// `None` for an event that does not concern a [`Catalogue`].
    pub fn of(event: Event) -> Option<Self> {
        Some(Self(match event {
            Event::Frame(heard) => Kind::Frame(heard),
            Event::Transmission(transmission) => {
                let span = transmission.span();
                let carrier = transmission.carrier;
                match transmission.failure {
                    Some(failure) => Kind::Failed { span, channel: transmission.channel, failure, carrier },
                    None => Kind::FrameAudio {
                        frame_start: span.start + transmission.clip.heard?.start,
                        span,
                        carrier,
                    },
                }
            }
            Event::Checked { heard, faults } => Kind::Checked { heard, faults },
            Event::Training { span, .. } => Kind::Training { span },
            Event::Carrier(_) => return None,
        }))
    }

    /// The frame and its faults, if it is a note of [`Event::Checked`].
    pub fn checked_frame(&self) -> Option<(&Heard, &[Finding])> {
        if let Kind::Checked { heard, faults } = &self.0 { Some((heard, faults)) } else { None }
    }
}

/// One transmission in a recording.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listing {
    /// The samples of the frame, or of all its audio if it gave no frame. No two listings of a channel start together.
    pub span: Range<u64>,
    /// The samples to give to [`clip`](Self::clip).
    pub audio_span: Range<u64>,
    /// 0 for the left channel, and 1 for the right.
    pub channel: usize,
    /// `None` unless the recording is of IQ samples.
    pub carrier: Option<Carrier>,
    /// Of a frame that has been checked.
    pub faults: Vec<Finding>,
    outcome: Outcome,
}

#[derive(Clone, Debug)]
enum Outcome {
    /// A [`Heard`] in postcard's encoding, which takes a third of the memory. It counts from the frame's start.
    Decoded(Vec<u8>),
    Failed(Failure),
}

impl Listing {
    /// `None` if it decoded.
    pub fn failure(&self) -> Option<&Failure> {
        if let Outcome::Failed(failure) = &self.outcome { Some(failure) } else { None }
    }

    /// The frame as the pipeline reported it. `None` if it did not decode.
    pub fn heard(&self) -> Option<Heard> {
        let Outcome::Decoded(packed) = &self.outcome else { return None };
        let mut heard: Heard = postcard::from_bytes(packed).ok()?;
        heard.retime(|sample| sample.wrapping_add(self.span.start));
        Some(heard)
    }

    /// Joins it to its audio: the samples of [`audio_span`](Self::audio_span) in its channel.
    pub fn clip(&self, rate: SampleRate, samples: Vec<f32>) -> Clip {
        let mut heard = self.heard();
        if let Some(heard) = &mut heard {
            heard.retime(|sample| sample.saturating_sub(self.audio_span.start));
        }
        Clip { rate, samples, heard }
    }
}

/// The transmissions of a recording, in order of time.
#[derive(Clone, Debug)]
pub struct Catalogue {
    rate: SampleRate,
    listings: Vec<Listing>,
}

impl Catalogue {
    /// An empty one, for a pipeline that runs at `rate`.
    pub fn new(rate: SampleRate) -> Self {
        Self { rate, listings: Vec::new() }
    }

    /// The rate at which its spans count samples.
    pub fn rate(&self) -> SampleRate {
        self.rate
    }

    /// In order of time.
    pub fn listings(&self) -> &[Listing] {
        &self.listings
    }

    /// Takes the pipeline's next note.
    pub fn add(&mut self, Note(kind): Note) {
        match kind {
            Kind::Frame(heard) => self.add_frame(heard),
            Kind::FrameAudio { frame_start, span, carrier } => {
                if let Some(listing) = self.frame_at(frame_start) {
                    listing.audio_span = span;
                    listing.carrier = carrier;
                }
            }
            Kind::Checked { heard, faults } => {
                if let Some(listing) = self.frame_at(heard.start) {
                    listing.faults = faults;
                }
            }
            Kind::Failed { span, channel, failure, carrier } => {
                self.insert(Listing {
                    audio_span: span.clone(),
                    span,
                    channel,
                    carrier,
                    faults: Vec::new(),
                    outcome: Outcome::Failed(failure),
                });
            }
            Kind::Training { span } => self.withdraw_failure(&span),
        }
    }

    fn frame_at(&mut self, start: u64) -> Option<&mut Listing> {
        self.listings.iter_mut().rfind(|listing| listing.span.start == start && listing.failure().is_none())
    }

    fn add_frame(&mut self, mut heard: Heard) {
        let span = heard.start..heard.end;
        if heard.echo_removed {
            self.withdraw_failure(&span);
        }
        let samples = |seconds| self.rate.samples(seconds) as u64;
        let audio_span =
            span.start.saturating_sub(samples(LEAD_IN_SECONDS))..span.end + samples(MARGIN_SECONDS);
        heard.retime(|sample| sample.wrapping_sub(span.start));
        let packed = postcard::to_allocvec(&heard).expect("a frame is plain data");
        self.insert(Listing {
            span,
            audio_span,
            channel: heard.channel,
            carrier: None,
            faults: Vec::new(),
            outcome: Outcome::Decoded(packed),
        });
    }

    /// The equaliser may explain a transmission after it has been listed as a failure.
    fn withdraw_failure(&mut self, explained: &Range<u64>) {
        let middle = explained.start.midpoint(explained.end);
        self.listings.retain(|listing| listing.failure().is_none() || !listing.span.contains(&middle));
    }

    fn insert(&mut self, listing: Listing) {
        let index = self.listings.partition_point(|earlier| earlier.span.start <= listing.span.start);
        self.listings.insert(index, listing);
    }
}
