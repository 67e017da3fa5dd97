//! The transmission under inspection.

use std::rc::Rc;

use aprs_modem::{Mode, Modulator, Room, SampleRate, resample};
use aprs_packet::ax25::Frame;
use aprs_probe::{Analysis, Checkup, Clip};

use super::cells::Cells;
use crate::services::navigation::link;
use crate::services::receiver::OwnSound;

/// Where a subject's sound came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Heard,
    Composed,
    /// Made by a lesson, which says how.
    Lesson(&'static str),
    Rebuilt,
    RebuiltWithoutFile,
    RebuiltForLostFile,
    Link,
    Example,
}

impl Origin {
    pub fn caption(self) -> &'static str {
        match self {
            Self::Heard => "As it was heard.",
            Self::Composed => "As Send would play it.",
            Self::Lesson(caption) => caption,
            Self::Rebuilt => "Rebuilt from its bytes, since its own sound is not kept.",
            Self::RebuiltWithoutFile => {
                "Rebuilt from its bytes. Open its recording again to see its own sound."
            }
            Self::RebuiltForLostFile => {
                "Rebuilt from its bytes, since its recording has been moved or changed."
            }
            Self::Link => "Made from the packet in the link.",
            Self::Example => "An example. Choose a packet in Listen, or build one in Send, to see it here.",
        }
    }

    /// Whether the sound only stands in for that of a packet which was sent.
    pub fn is_rebuilt(self) -> bool {
        matches!(self, Self::Rebuilt | Self::RebuiltWithoutFile | Self::RebuiltForLostFile | Self::Link)
    }
}

pub struct Subject {
    pub title: String,
    pub origin: Origin,
    pub clip: Rc<Clip>,
    /// The clip at the spectrogram's rate.
    pub narrow: Vec<f32>,
    pub analysis: Analysis,
    /// The same on both sides of the equaliser.
    pub checkup: Checkup,
    /// What the bytes spell, even if the FCS failed.
    pub frame: Option<Frame>,
    pub cells: Cells,
    pub echo: Option<Echo>,
}

/// The room that a subject came through.
pub struct Echo {
    pub room: Rc<Room>,
    /// If it was equalised: the same transmission on the other side of the equaliser.
    pub counterpart: Option<(Rc<Clip>, Analysis)>,
    /// Whether the subject is the equaliser's output.
    pub is_removed: bool,
}

/// Why there is nothing to show, as a clause.
#[derive(Clone, Debug, thiserror::Error)]
pub enum NoSubject {
    #[error("no two tones at a steady baud rate can be found in this audio")]
    NoTransmission,
    #[error("the packet is no longer in the log")]
    NotInLog,
    #[error("its sound is no longer kept")]
    NotKept,
    #[error("its recording cannot be read: {0}")]
    File(#[from] aprs_worker::JobError),
    #[error("the packet is not an AX.25 frame")]
    NotAx25,
    #[error("the link cannot be read, since {0}")]
    InLink(Box<Self>),
    #[error(transparent)]
    Link(#[from] link::LinkError),
    #[error(transparent)]
    Packet(#[from] aprs_packet::tnc2::Error),
    #[error(transparent)]
    Mode(#[from] aprs_modem::ModeError),
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Subject {
    /// For a sound that was made here.
    pub fn new(clip: Rc<Clip>, origin: Origin) -> Result<Rc<Self>, NoSubject> {
        Self::of_sound(OwnSound { clip, room: None, carrier: None }, origin)
    }

    pub fn of_sound(sound: OwnSound, origin: Origin) -> Result<Rc<Self>, NoSubject> {
        let checkup = sound.checkup();
        let OwnSound { clip, room, .. } = sound;
        if let Some((room, cleaned)) = clip.room().cloned().zip(clip.without_echo()) {
            let counterpart = Analysis::new(&clip).map(|analysis| (clip, analysis));
            let echo = Echo { room: room.into(), counterpart, is_removed: true };
            return Self::with_echo(cleaned.into(), Some(echo), origin, checkup);
        }
        let clip = clip.in_its_own_mode().map_or(clip, Rc::new);
        let echo = room.map(|room| Echo { room: room.into(), counterpart: None, is_removed: false });
        Self::with_echo(clip, echo, origin, checkup)
    }

    fn with_echo(
        clip: Rc<Clip>,
        echo: Option<Echo>,
        origin: Origin,
        checkup: Checkup,
    ) -> Result<Rc<Self>, NoSubject> {
        let analysis = if echo.is_some() { Analysis::assuming_keyed(&clip) } else { Analysis::new(&clip) };
        let analysis = analysis.ok_or(NoSubject::NoTransmission)?;
        let frame = analysis.bytes.split_last_chunk::<2>().and_then(|(bytes, _)| Frame::parse(bytes).ok());
        let title = match &frame {
            Some(frame) if checkup.is_decoded => frame.source.station.to_string(),
            _ => "Not decoded".into(),
        };
        let cells = Cells::new(&analysis, frame.as_ref());
        let narrow = resample(&clip.samples, clip.rate.hz(), narrow_rate(clip.mode()));
        Ok(Rc::new(Self { title, origin, clip, narrow, analysis, checkup, frame, cells, echo }))
    }

    /// The same transmission on the other side of the equaliser. `None` if it was not equalised.
    pub fn other_side(&self) -> Option<Result<Rc<Self>, NoSubject>> {
        let Some(Echo { room, counterpart: Some((other, _)), is_removed }) = &self.echo else { return None };
        let counterpart = Analysis::new(&self.clip).map(|analysis| (self.clip.clone(), analysis));
        let echo = Echo { room: room.clone(), counterpart, is_removed: !is_removed };
        Some(Self::with_echo(other.clone(), Some(echo), self.origin, self.checkup.clone()))
    }

    /// `None` if the link has no packet.
    pub fn of_link(values: &link::Values) -> Option<Result<Rc<Self>, NoSubject>> {
        let value = |name| link::value(values, name);
        let frame = value("packet")?.parse::<Frame>().map_err(NoSubject::from);
        let mode =
            value("baud").map_or(Ok(Mode::default()), |baud| baud.parse::<Mode>().map_err(NoSubject::from));
        Some(frame.and_then(|frame| Self::new(rebuilt(&frame, mode?), Origin::Link)))
    }
}

/// The spectrogram's samples a second.
pub fn narrow_rate(mode: Mode) -> u32 {
    if mode.tones().is_some() { 9600 } else { 38_400 }
}

/// With the shortest usual preamble, so that the frame fills the picture.
pub(super) fn rebuilt(frame: &Frame, mode: Mode) -> Rc<Clip> {
    let ms = |bits: u32| bits * 1000 / mode.baud();
    sound_of(
        frame,
        Modulator {
            mode,
            preamble_ms: ms(120).max(40),
            tail_ms: ms(24),
            ..Modulator::new(SampleRate::STUDIO)
        },
    )
}

pub(super) fn sound_of(frame: &Frame, modulator: Modulator) -> Rc<Clip> {
    let silence = std::iter::repeat_n(0.0, modulator.rate.samples(0.05));
    let samples = silence.clone().chain(modulator.transmit(&frame.emit())).chain(silence);
    Clip::listen_in(modulator.mode, modulator.rate, samples.collect()).into()
}
