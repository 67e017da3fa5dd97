//! The transmission under inspection, and the ways that one gets there.

use std::rc::Rc;

use aprs_modem::{Modulator, SampleRate, resample};
use aprs_packet::ax25::Frame;
use aprs_probe::{Analysis, Clip};

use super::cells::Cells;
use crate::{app::Route, link, studio::studio};

/// The spectrogram's samples a second.
pub const NARROW_RATE: u32 = 9600;

pub struct Subject {
    pub title: String,
    /// Where the sound came from.
    pub provenance: String,
    pub clip: Rc<Clip>,
    pub narrow: Vec<f32>,
    pub analysis: Analysis,
    /// What the bytes spell, even if the FCS failed.
    pub frame: Option<Frame>,
    pub cells: Cells,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Subject {
    pub fn new(clip: Rc<Clip>, provenance: &str) -> Result<Rc<Self>, String> {
        let analysis =
            Analysis::new(&clip).ok_or("no two tones with a steady beat can be made out in this sound")?;
        let frame = analysis.bytes.split_last_chunk::<2>().and_then(|(bytes, _)| Frame::parse(bytes).ok());
        let title = match &frame {
            Some(frame) if analysis.decoded => frame.source.station.to_string(),
            _ => "Not decoded".into(),
        };
        let cells = Cells::new(&analysis, frame.as_ref());
        let narrow = resample(&clip.samples, clip.rate.hz(), NARROW_RATE);
        Ok(Rc::new(Self { title, provenance: provenance.into(), clip, narrow, analysis, frame, cells }))
    }
}

pub fn show_clip(clip: Rc<Clip>, provenance: &str) {
    studio().subject.set(Some(Subject::new(clip, provenance)));
    Route::Signal.go();
}

/// Shows a packet of the log, from the sound that it came in if that is still kept.
pub fn show_entry(index: usize) {
    let entry = studio().log.get().entries[index].clone();
    let kept = studio().recent.get().sound_of(&entry);
    match (kept, entry.frame()) {
        (Some(clip), _) => show_clip(clip, "As it was heard."),
        (_, Some(frame)) => {
            show_clip(rebuilt(&frame), "Rebuilt from its bytes, since its own sound is not kept.")
        }
        _ => {}
    }
}

pub fn show_composed(frame: &Frame) {
    let modulator = studio().settings.get().modulator();
    show_clip(sound_of(frame, modulator), "As Compose would play it.");
}

pub(super) fn open_link(values: Result<link::Values, String>) {
    let line = values.map(|values| values.into_iter().find(|(name, _)| name == "packet"));
    let Some(line) = line.transpose() else { return };
    let frame = line.and_then(|(_, line)| line.parse::<Frame>().map_err(|error| error.to_string()));
    let frame = frame.map_err(|cause| format!("the link cannot be read, since {cause}"));
    studio().subject.set(Some(
        frame.and_then(|frame| Subject::new(rebuilt(&frame), "Made from the packet in the link.")),
    ));
}

/// With the shortest usual preamble, so that the frame fills the picture.
pub(super) fn rebuilt(frame: &Frame) -> Rc<Clip> {
    sound_of(frame, Modulator { preamble_ms: 100, tail_ms: 20, ..Modulator::new(SampleRate::STUDIO) })
}

fn sound_of(frame: &Frame, modulator: Modulator) -> Rc<Clip> {
    let silence = std::iter::repeat_n(0.0, modulator.rate.samples(0.05));
    let samples = silence.clone().chain(modulator.transmit(&frame.emit())).chain(silence);
    Clip::listen(modulator.rate, samples.collect()).into()
}
