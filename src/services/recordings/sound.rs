//! One reading of a file: where each transmission lies in it.

use std::ops::Range;

use aprs_log::{Entry, Provenance};
use aprs_modem::{Heard, SampleRate};
use aprs_packet::ax25::Frame;
use aprs_pipeline::{Catalogue, Listing};
use aprs_probe::Finding;
use aprs_worker::{Excerpt, JobError, Reading};
use web_sys::Blob;

use crate::platform::Replies;

/// Two readings of a file place a frame within this of each other.
const SAME_PLACE_SECONDS: f64 = 0.01;

pub struct Sound {
    /// Counts the readings since the page was opened.
    pub(super) number: u32,
    /// The file's fingerprint, which its packets have as their [`Entry::batch`].
    pub(super) batch: u64,
    pub(super) file_name: String,
    /// When the reading began, since 1970.
    pub(super) opened_ms: i64,
    /// The file, or the browser's conversion of it.
    pub(super) audio: Blob,
    pub(super) reading: Reading,
    pub(super) catalogue: Catalogue,
    /// The samples that have been read.
    pub(super) len: u64,
    /// The recording's [`Envelope`](aprs_probe::Envelope).
    pub(super) levels: Vec<u8>,
}

impl Sound {
    pub fn rate(&self) -> SampleRate {
        self.catalogue.rate()
    }

    pub fn seconds(&self) -> f64 {
        self.rate().seconds(self.len)
    }

    pub fn levels(&self) -> &[u8] {
        &self.levels
    }

    pub fn mode(&self) -> aprs_modem::Mode {
        self.reading.mode
    }

    /// In order of time.
    pub fn listings(&self) -> &[Listing] {
        self.catalogue.listings()
    }

    pub fn seconds_of(&self, listing: &Listing) -> Range<f64> {
        self.rate().seconds(listing.span.start)..self.rate().seconds(listing.span.end)
    }

    pub fn packet_count(&self) -> usize {
        self.listings().iter().filter(|listing| listing.failure().is_none()).count()
    }

    /// Its packets, as the log has them.
    pub(super) fn entries(&self) -> impl Iterator<Item = Entry> {
        self.listings().iter().filter_map(|it| Some(entry(&it.heard()?, &it.faults, self.rate(), self.batch)))
    }

    /// Whether an entry of the log is the packet of one of its listings.
    pub(super) fn is_logged_as(&self, listing: &Listing, entry: &Entry) -> bool {
        let Some(signal) = &entry.signal else { return false };
        if (self.seconds_of(listing).start - signal.time_s).abs() > SAME_PLACE_SECONDS {
            return false;
        }
        listing.heard().is_some_and(|heard| {
            let own = Entry::heard(&heard, self.rate(), None, entry.provenance());
            // An entry from an export, or from an earlier release, does not name its file.
            let is_of_this_file = entry.batch() == Some(self.batch)
                || own
                    .signal
                    .as_ref()
                    .is_some_and(|own| own.level_dbfs == signal.level_dbfs && own.snr_db == signal.snr_db);
            is_of_this_file && own.packet() == entry.packet()
        })
    }

    /// Reads some samples of the left and the right from the file.
    pub(super) fn excerpt(
        &self,
        span: Range<u64>,
    ) -> impl Future<Output = Result<[Vec<f32>; 2], JobError>> + use<> {
        let job = Excerpt { reading: self.reading, rate: self.rate(), span };
        let audio = self.audio.clone();
        async move { Replies::start(job, audio)?.next().await }
    }
}

/// `None` if it did not decode.
pub(super) fn sender(listing: &Listing) -> Option<String> {
    Some(Frame::parse(&listing.heard()?.bytes).ok()?.source.station.to_string())
}

/// A frame of the recording whose fingerprint is `batch`, as the log has it.
pub(super) fn entry(heard: &Heard, faults: &[Finding], rate: SampleRate, batch: u64) -> Entry {
    Entry::heard(heard, rate, None, Provenance::Recording)
        .in_batch(batch)
        .with_signal_faults(faults.iter().map(Finding::code))
}
