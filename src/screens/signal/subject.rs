//! The transmission under inspection, and the ways that one gets there.

use std::rc::Rc;

use aprs_modem::{Mode, Modulator, Room, SampleRate, resample};
use aprs_packet::ax25::Frame;
use aprs_probe::{Analysis, Clip, Finding};
use serde::{Deserialize, Serialize};

use super::cells::Cells;
use crate::services::kept::kept;
use crate::services::navigation::{Transmission, link};
use crate::services::store::{Store, singleton};
use crate::services::{log, receiver, settings};

const EXAMPLE: &str = "N0CALL-9>APZSTU,WIDE1-1:!4903.50N/07201.75W>088/036 Hello?";
const REBUILT: &str = "Rebuilt from its bytes, since its own sound is not kept.";

pub struct Subject {
    pub title: String,
    /// Where the sound came from.
    pub provenance: String,
    pub clip: Rc<Clip>,
    /// The clip at the spectrogram's rate.
    pub narrow: Vec<f32>,
    pub analysis: Analysis,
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
    pub fn new(clip: Rc<Clip>, provenance: &str) -> Result<Rc<Self>, NoSubject> {
        let (Some(room), Some(cleaned)) = (clip.room().cloned(), clip.without_echo()) else {
            return Self::with_echo(clip, None, provenance);
        };
        let counterpart = Analysis::new(&clip).map(|analysis| (clip, analysis));
        Self::with_echo(
            cleaned.into(),
            Some(Echo { room: room.into(), counterpart, is_removed: true }),
            provenance,
        )
    }

    fn with_echo(clip: Rc<Clip>, echo: Option<Echo>, provenance: &str) -> Result<Rc<Self>, NoSubject> {
        let analysis = if echo.is_some() { Analysis::assuming_keyed(&clip) } else { Analysis::new(&clip) };
        let analysis = analysis.ok_or(NoSubject::NoTransmission)?;
        let frame = analysis.bytes.split_last_chunk::<2>().and_then(|(bytes, _)| Frame::parse(bytes).ok());
        let title = match &frame {
            Some(frame) if analysis.decoded => frame.source.station.to_string(),
            _ => "Not decoded".into(),
        };
        let cells = Cells::new(&analysis, frame.as_ref());
        let narrow = resample(&clip.samples, clip.rate.hz(), narrow_rate(clip.mode()));
        Ok(Rc::new(Self { title, provenance: provenance.into(), clip, narrow, analysis, frame, cells, echo }))
    }

    pub fn findings(&self) -> Vec<Finding> {
        self.analysis.findings(self.echo.as_ref().map(|echo| &*echo.room))
    }

    /// Shows the other side of the equaliser.
    pub fn switch_sides(&self) {
        let Some(Echo { room, counterpart: Some((other, _)), is_removed }) = &self.echo else { return };
        let counterpart = Analysis::new(&self.clip).map(|analysis| (self.clip.clone(), analysis));
        let echo = Echo { room: room.clone(), counterpart, is_removed: !is_removed };
        store().set(Some(Self::with_echo(other.clone(), Some(echo), &self.provenance)));
    }

    /// `None` if the link has no packet.
    pub fn of_link(values: &link::Values) -> Option<Result<Rc<Self>, NoSubject>> {
        let value = |name| link::value(values, name);
        let frame = value("packet")?.parse::<Frame>().map_err(NoSubject::from);
        let mode =
            value("baud").map_or(Ok(Mode::default()), |baud| baud.parse::<Mode>().map_err(NoSubject::from));
        Some(frame.and_then(|frame| Self::new(rebuilt(&frame, mode?), "Made from the packet in the link.")))
    }
}

/// The spectrogram's samples a second.
pub fn narrow_rate(mode: Mode) -> u32 {
    if mode.tones().is_some() { 9600 } else { 38_400 }
}

singleton! {
    /// What the screen shows, or why it cannot.
    pub fn store() -> Store<Option<Result<Rc<Subject>, NoSubject>>>
}

pub fn show(transmission: Transmission) {
    let subject = match transmission {
        Transmission::Logged(index) => logged(index),
        Transmission::Composed(frame) => {
            let modulator = settings::current().modulator();
            Subject::new(sound_of(&frame, modulator), "As Send would play it.")
        }
        Transmission::Failed(clip, room) => {
            let echo = room.map(|room| Echo { room, counterpart: None, is_removed: false });
            Subject::with_echo(clip, echo, "As it was heard.")
        }
        Transmission::Sound(samples, provenance) => {
            Subject::new(Clip::listen(aprs_lab::RATE, samples).into(), provenance)
        }
    };
    choose(subject);
}

/// A subject without its sound, which is too large to store.
#[derive(Serialize, Deserialize)]
struct Remembered {
    line: String,
    mode: Mode,
}

kept!(fn remembered() -> Option<Remembered>, "signal.subject", Tab);

fn choose(subject: Result<Rc<Subject>, NoSubject>) {
    let decoded = subject.as_ref().ok().filter(|subject| subject.analysis.decoded);
    remembered().set(decoded.and_then(|subject| {
        Some(Remembered { line: format!("{:#}", subject.frame.as_ref()?), mode: subject.clip.mode() })
    }));
    store().set(Some(subject));
}

/// What is shown until the user chooses something: the packet from before a reload, or else the one that is open
/// in Listen, the latest in the log, or an example.
pub fn stand_in() -> Rc<Subject> {
    let from_before = || {
        let remembered = remembered().get();
        let Remembered { line, mode } = remembered.as_ref()?;
        Subject::new(rebuilt(&line.parse().ok()?, *mode), REBUILT).ok()
    };
    let from_log = || {
        let log = log::current();
        let is_frame = |entry: &aprs_log::Entry| entry.frame().is_some();
        let selected = log.selected().filter(|&index| is_frame(&log.entries()[index]));
        logged(selected.or_else(|| log.entries().iter().rposition(is_frame))?).ok()
    };
    from_before().or_else(from_log).unwrap_or_else(|| {
        let frame = EXAMPLE.parse().expect("the example is well formed");
        let provenance = "An example. Choose a packet in Listen, or build one in Send, to see it here.";
        Subject::new(rebuilt(&frame, Mode::default()), provenance).expect("the example has two clean tones")
    })
}

/// From the sound that it came in, if that is still kept.
fn logged(index: usize) -> Result<Rc<Subject>, NoSubject> {
    let entry = log::current().entries().get(index).cloned().ok_or(NoSubject::NotInLog)?;
    if let Some(clip) = receiver::recent().sound_of(&entry) {
        return Subject::new(clip, "As it was heard.");
    }
    let frame = entry.frame().ok_or(NoSubject::NotAx25)?;
    let mode = entry.signal.map(|signal| signal.mode).unwrap_or_default();
    Subject::new(rebuilt(&frame, mode), REBUILT)
}

pub(super) fn open_link(values: Result<link::Values, link::LinkError>) {
    let subject = values.map_or_else(|cause| Some(Err(cause.into())), |values| Subject::of_link(&values));
    if let Some(subject) = subject {
        choose(subject.map_err(|cause| NoSubject::InLink(cause.into())));
    }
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

fn sound_of(frame: &Frame, modulator: Modulator) -> Rc<Clip> {
    let silence = std::iter::repeat_n(0.0, modulator.rate.samples(0.05));
    let samples = silence.clone().chain(modulator.transmit(&frame.emit())).chain(silence);
    Clip::listen_in(modulator.mode, modulator.rate, samples.collect()).into()
}
