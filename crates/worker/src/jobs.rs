//! Every job, with its request and its replies.

use std::convert::Infallible;
use std::ops::Range;

use aprs_audio::Channel;
use aprs_lab::{Audition, Margin, Point, Sweep};
use aprs_modem::{Burst, Mode, Repair, SampleRate};
use aprs_pipeline::{Batch, Note};
use aprs_sdr::{Description, ShortSpectrum, Spectrum, Storage, Tuning};
use js_sys::Uint8Array;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use web_sys::Blob;

use crate::message::{Data, Message};

/// A request that starts a worker.
pub trait Job {
    /// What comes with the request: a file, or nothing.
    type Attachment: Message;
    /// What the page may send while the job runs.
    type Input: Message;
    /// What the worker sends back, any number of times.
    type Reply: Serialize + DeserializeOwned;

    /// The request as a worker receives it.
    fn into_start(self) -> Start;
}

/// Any job's request.
#[derive(Serialize, Deserialize)]
pub enum Start {
    /// See [`Identify`].
    Identify(Identify),
    /// See [`Decode`].
    Decode(Decode),
    /// See [`Report`].
    Report(Report),
    /// See [`Excerpt`].
    Excerpt(Excerpt),
    /// See [`Survey`].
    Survey(Survey),
    /// See [`Demodulate`].
    Demodulate(Demodulate),
    /// See [`Equalise`].
    Equalise(Equalise),
    /// See [`Sweep`].
    Sweep(Sweep),
    /// See [`Audition`].
    Audition(Audition),
}

impl Data for Start {}

/// Tells whether a file holds sound or IQ.
#[derive(Serialize, Deserialize)]
pub struct Identify {
    /// The file's name.
    pub name: String,
    /// The modulation that is expected in it.
    pub mode: Mode,
}

/// The reply to [`Identify`].
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Identified {
    /// The same for the same file under any name.
    pub fingerprint: u64,
    /// Whether it was found to hold IQ.
    pub is_iq: bool,
    /// What is known of it as IQ. A stereo WAV file has this even if it holds sound.
    pub as_iq: Option<Description>,
}

impl Job for Identify {
    type Attachment = Blob;
    type Input = Infallible;
    type Reply = Identified;

    fn into_start(self) -> Start {
        Start::Identify(self)
    }
}

/// How to read a recording.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Reading {
    /// The modulation to listen for.
    pub mode: Mode,
    /// Whether to repair frames.
    pub repair: Repair,
    /// `None` if the file holds audio.
    pub iq: Option<IqChannel>,
}

/// One channel of an IQ file.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct IqChannel {
    /// How the file stores its samples.
    pub storage: Storage,
    /// The file's sample rate, and where the channel lies in its band.
    pub tuning: Tuning,
}

/// Runs the first half of the pipeline on a recording. A [`Report`] job follows behind, on another core.
#[derive(Serialize, Deserialize)]
pub struct Decode(pub Reading);

/// The reply to [`Decode`].
#[derive(Serialize, Deserialize)]
pub enum Decoded {
    /// More of the recording has been decoded. The batch is for the [`Report`] job.
    Batch(Batch),
    /// The last batch has been sent.
    Finished {
        /// Whether the file was read as stereo audio, and looks like IQ.
        may_be_iq: bool,
    },
}

impl Job for Decode {
    type Attachment = Blob;
    type Input = Infallible;
    type Reply = Decoded;

    fn into_start(self) -> Start {
        Start::Decode(self)
    }
}

/// Runs the second half of the pipeline on a recording, as far as a [`Decode`] job has got.
#[derive(Serialize, Deserialize)]
pub struct Report(pub Reading);

/// The input of [`Report`].
#[derive(Serialize, Deserialize)]
pub enum ReportInput {
    /// Read up to the end of this batch.
    Batch(Batch),
    /// No more batches will come.
    End,
}

impl Data for ReportInput {}

/// The reply to each [`ReportInput`].
#[derive(Serialize, Deserialize)]
pub struct Reported {
    /// The sample rate of the recording's audio.
    pub rate: SampleRate,
    /// The samples that have been read so far.
    pub position: u64,
    /// The share of the file that has been read, from 0 to 1.
    pub done: f32,
    /// What the pipeline has found since the last reply.
    pub notes: Vec<Note>,
    /// The next part of the recording's [`Envelope`](aprs_probe::Envelope).
    pub levels: Vec<u8>,
    /// Whether it answers [`ReportInput::End`].
    pub is_last: bool,
}

impl Job for Report {
    type Attachment = Blob;
    type Input = ReportInput;
    type Reply = Reported;

    fn into_start(self) -> Start {
        Start::Report(self)
    }
}

/// Fetches a part of a recording. The reply is the left and the right channel.
#[derive(Serialize, Deserialize)]
pub struct Excerpt {
    /// How to read the file.
    pub reading: Reading,
    /// The sample rate of the recording's audio.
    pub rate: SampleRate,
    /// The samples that are wanted.
    pub span: Range<u64>,
}

impl Job for Excerpt {
    type Attachment = Blob;
    type Input = Infallible;
    type Reply = [Vec<f32>; 2];

    fn into_start(self) -> Start {
        Start::Excerpt(self)
    }
}

/// Takes the spectrum of an IQ file, and then finds the channel that has packets.
#[derive(Serialize, Deserialize)]
pub struct Survey {
    /// How the file stores its samples.
    pub storage: Storage,
    /// Complex samples a second.
    pub rate: u32,
    /// The file's centre frequency, if that is known.
    pub centre_hz: Option<f64>,
    /// The modulation to listen for.
    pub mode: Mode,
}

/// The two replies to [`Survey`], in their order.
#[derive(Serialize, Deserialize)]
pub enum Surveyed {
    /// Of the whole band.
    Spectrum(Spectrum),
    /// `None` if there is no signal in the band.
    Channel(Option<Channel>),
}

impl Job for Survey {
    type Attachment = Blob;
    type Input = Infallible;
    type Reply = Surveyed;

    fn into_start(self) -> Start {
        Start::Survey(self)
    }
}

/// Demodulates a dongle's IQ samples, and runs the first half of the pipeline on the audio.
/// Each input is a block of cu8 samples.
#[derive(Serialize, Deserialize)]
pub struct Demodulate {
    /// The dongle's sample rate, and where the channel lies in its band.
    pub tuning: Tuning,
    /// The modulation to listen for.
    pub mode: Mode,
    /// Whether to repair frames.
    pub repair: Repair,
}

/// The reply to each block of a dongle's samples.
#[derive(Serialize, Deserialize)]
pub struct Demodulated {
    /// The FM discriminator's output.
    pub audio: Vec<f32>,
    /// What the decoder found in that audio.
    pub batch: Batch,
    /// Of the channel, for measuring each transmission's carrier.
    pub spectra: Vec<ShortSpectrum>,
    /// The dongle's whole band.
    pub spectrum: Spectrum,
    /// How far the last carrier was above the channel.
    pub carrier_hz: f64,
}

impl Job for Demodulate {
    type Attachment = ();
    type Input = Uint8Array;
    type Reply = Demodulated;

    fn into_start(self) -> Start {
        Start::Demodulate(self)
    }
}

/// Runs the equaliser on the bursts of a first pass that is on the audio thread.
#[derive(Serialize, Deserialize)]
pub struct Equalise;

impl Data for Burst {}

impl Job for Equalise {
    type Attachment = ();
    type Input = Burst;
    type Reply = aprs_modem::Event;

    fn into_start(self) -> Start {
        Start::Equalise(self)
    }
}

/// Each reply has all counts so far.
impl Job for Sweep {
    type Attachment = ();
    type Input = Infallible;
    type Reply = Vec<Point>;

    fn into_start(self) -> Start {
        Start::Sweep(self)
    }
}

impl Job for Audition {
    type Attachment = ();
    type Input = Infallible;
    type Reply = [Margin; 3];

    fn into_start(self) -> Start {
        Start::Audition(self)
    }
}
