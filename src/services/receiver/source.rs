//! What each kind of source holds while it is open. Dropping a source closes it.

use aprs_log::Provenance;
use aprs_modem::{Mode, SampleRate};
use gloo::events::EventListener;
use web_sys::AudioNode;

use crate::platform::audio::{LiveReceiver, Microphone};
use crate::platform::{Task, dongle};

#[derive(Default)]
pub(super) enum Source {
    #[default]
    None,
    Starting,
    Microphone(AudioGraph, Microphone),
    Demo(AudioGraph),
    Files(FileTask),
    Dongle(Dongle),
}

/// A receiver on the audio thread, and the node that plays into it.
pub(super) struct AudioGraph {
    pub receiver: LiveReceiver,
    /// Held because some browsers garbage-collect a source node that nothing refers to.
    pub _source: AudioNode,
    pub _on_end: EventListener,
}

pub(super) struct Dongle {
    pub mode: Mode,
    /// Of the demodulated audio.
    pub rate: SampleRate,
    pub device: dongle::Device,
}

/// The reading of some files.
pub(super) struct FileTask {
    pub _task: Task,
    /// Of the file that it is at.
    pub name: String,
    /// The share of that file whose packets have been reported.
    pub done: Option<f32>,
}

/// What a source that runs in real time gives the pipeline.
#[derive(Clone, Copy)]
pub(super) struct LiveFormat {
    pub provenance: Provenance,
    pub mode: Mode,
    pub rate: SampleRate,
}

impl Source {
    pub fn receiver(&self) -> Option<&LiveReceiver> {
        match self {
            Self::Microphone(graph, _) | Self::Demo(graph) => Some(&graph.receiver),
            _ => None,
        }
    }

    pub fn microphone(&self) -> Option<&Microphone> {
        match self {
            Self::Microphone(_, microphone) => Some(microphone),
            _ => None,
        }
    }

    pub fn live_format(&self) -> Option<LiveFormat> {
        let of_graph = |provenance, graph: &AudioGraph| LiveFormat {
            provenance,
            mode: graph.receiver.mode,
            rate: graph.receiver.rate,
        };
        match self {
            Self::Microphone(graph, _) => Some(of_graph(Provenance::Microphone, graph)),
            Self::Demo(graph) => Some(of_graph(Provenance::Demo, graph)),
            Self::Dongle(dongle) => {
                Some(LiveFormat { provenance: Provenance::Dongle, mode: dongle.mode, rate: dongle.rate })
            }
            Self::None | Self::Starting | Self::Files(_) => None,
        }
    }
}
