//! What is known of a file that has been opened.

use aprs_modem::Mode;
use aprs_sdr::{Description, Spectrum};
use aprs_worker::{Identified, JobError};
use web_sys::File;

/// How far a file has got.
#[derive(Clone, PartialEq)]
pub enum Stage {
    /// It is being read, it waits for its turn, or the reading was cancelled.
    Unfinished,
    /// It is metadata, and the file with the samples has not been opened.
    NeedsSamples,
    /// It is IQ, and its format or its sample rate is unknown.
    NeedsDescription,
    /// It is IQ, and no signal was found in it.
    NeedsChannel,
    Done,
    Failed(JobError),
}

pub struct OpenFile {
    pub(super) file: File,
    pub(super) stage: Stage,
    /// `None` until the file has been looked at. The user may overrule it.
    pub(super) identity: Option<Identified>,
    /// What another file says of its samples.
    pub(super) metadata: Option<Description>,
    pub(super) band: Band,
    /// The mode that the user asked to try on this file, in place of the one in the settings.
    pub(super) mode: Option<Mode>,
    /// Whether it was read as stereo sound, and looks like IQ.
    pub(super) may_be_iq: bool,
    /// The number of its latest [`Sound`](super::sound::Sound).
    pub(super) sound: Option<u32>,
}

/// What has been found in an IQ file.
#[derive(Default)]
pub struct Band {
    pub spectrum: Option<Spectrum>,
    /// How far the chosen channel is above the file's centre frequency.
    pub offset_hz: Option<f64>,
    /// The channels on which the search heard a packet.
    pub busy_offsets_hz: Vec<f64>,
}

impl OpenFile {
    pub(super) fn new(file: File, stage: Stage, metadata: Option<Description>) -> Self {
        Self {
            file,
            stage,
            identity: None,
            metadata,
            band: Band::default(),
            mode: None,
            may_be_iq: false,
            sound: None,
        }
    }

    pub fn name(&self) -> String {
        self.file.name()
    }

    /// Its name without the extension and in lower case, which pairs it with its metadata.
    pub(super) fn stem(&self) -> String {
        let name = self.name().to_lowercase();
        name.rsplit_once('.').map_or(&name[..], |(stem, _)| stem).into()
    }

    pub fn size(&self) -> f64 {
        self.file.size()
    }

    pub fn stage(&self) -> &Stage {
        &self.stage
    }

    /// `None` unless it is read as IQ.
    pub fn description(&self) -> Option<Description> {
        self.identity.filter(|identity| identity.is_iq).map(|identity| identity.as_iq.unwrap_or_default())
    }

    /// Whether it is read as sound, and could be read as IQ with no more being known.
    pub fn is_stereo_wav(&self) -> bool {
        self.identity.is_some_and(|identity| !identity.is_iq && identity.as_iq.is_some())
    }

    pub fn may_be_iq(&self) -> bool {
        self.may_be_iq
    }

    pub fn band(&self) -> &Band {
        &self.band
    }
}
