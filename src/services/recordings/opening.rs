//! Opening files, and overruling what was found of one.

use std::sync::Once;

use aprs_log::Provenance;
use aprs_modem::Mode;
use aprs_packet::{lines, text};
use aprs_sdr::{Description, Format};
use aprs_worker::JobError;
use web_sys::File;

use super::file::{Band, OpenFile, Stage};
use super::shelf::store;
use super::sound::Sound;
use super::{reading, strip};
use crate::platform::browser;
use crate::services::selection::{self, Selected};
use crate::services::{log, receiver};

const MAX_METADATA_LEN: usize = 10 << 20;

/// Whether a file describes the IQ samples of another: SigMF's metadata, or a PortaPack's. `head` is its start.
pub fn is_metadata(file: &File, head: &[u8]) -> bool {
    let name = file.name().to_lowercase();
    name.ends_with(".sigmf-meta")
        || name.ends_with(".txt") && Description::parse_portapack(&to_text(head)).is_some()
}

/// Reads files of sound or IQ in turn, in place of any source that is open. Each of `metadata` is joined to the file
/// with its name, which may have been opened just before or may be opened next.
pub async fn open(samples: Vec<File>, metadata: Vec<File>) {
    static SUBSCRIPTIONS: Once = Once::new();
    // Subscribing any earlier would put this service's code into the module that Listen waits for.
    SUBSCRIPTIONS.call_once(|| {
        receiver::going_live().subscribe(|()| clear());
        selection::changed().subscribe(strip::reveal);
        log::import_undone().subscribe(|()| log_again());
    });

    let mut files: Vec<_> =
        samples.into_iter().map(|file| OpenFile::new(file, Stage::Unfinished, None)).collect();
    for file in metadata {
        files.push(match read_metadata(&file).await {
            Ok(description) => OpenFile::new(file, Stage::NeedsSamples, Some(description)),
            Err(cause) => OpenFile::new(file, Stage::Failed(JobError::Unreadable { cause }), None),
        });
    }
    store().update(|shelf| {
        let halves = std::mem::take(&mut shelf.files).into_iter();
        let halves = halves.filter(|old| matches!(old.stage, Stage::NeedsSamples | Stage::NeedsDescription));
        let is_metadata = |file: &OpenFile| file.stage == Stage::NeedsSamples;
        let other_halves: Vec<_> = halves
            .filter(|old| {
                let mut namesakes = files.iter().filter(|new| new.stem() == old.stem()).peekable();
                namesakes.peek().is_some() && namesakes.all(|new| is_metadata(new) != is_metadata(old))
            })
            .collect();
        files.extend(other_halves);
        shelf.files = with_metadata_joined(files);
        shelf.shown = 0;
        shelf.drop_old_sounds();
    });
    // The user may be opening a recording to see the sound of the packet that is selected.
    if !awaits_its_sound() {
        selection::forget();
    }
    let turn = selection::current_turn();
    reading::start_then(move || {
        if selection::current_turn() == turn && awaits_its_sound() {
            selection::forget();
        }
    });
}

async fn read_metadata(file: &File) -> Result<Description, String> {
    let text = to_text(&browser::read(file, MAX_METADATA_LEN).await.map_err(|error| error.to_string())?);
    Description::parse_portapack(&text)
        .map_or_else(|| Description::parse_sigmf(&text), Ok)
        .map_err(|it| it.to_string())
}

fn to_text(bytes: &[u8]) -> String {
    text::decode(&lines::normalise(bytes))
}

fn with_metadata_joined(files: Vec<OpenFile>) -> Vec<OpenFile> {
    let (metadata, mut joined): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|it| it.stage == Stage::NeedsSamples);
    for half in metadata {
        match joined.iter_mut().find(|file| file.stem() == half.stem() && file.metadata.is_none()) {
            Some(file) => *file = OpenFile::new(file.file.clone(), Stage::Unfinished, half.metadata),
            None => joined.push(half),
        }
    }
    joined
}

/// Whether the selected packet is of a recording that has not been read since the page was opened.
fn awaits_its_sound() -> bool {
    let Some(selected @ Selected::Packet(index)) = selection::current() else { return false };
    log::current().entries()[index].provenance() == Provenance::Recording
        && store().get().find(&selected).is_none()
}

/// Stops any reading, and puts the files away. Signal can still show their packets.
pub fn close() {
    if store().get().files.is_empty() {
        return;
    }
    receiver::stop();
    receiver::scope().take();
    clear();
    if let Some(Selected::Failure(_)) = selection::current() {
        selection::forget();
    }
}

fn clear() {
    strip::close();
    store().update(|shelf| {
        shelf.files.clear();
        shelf.drop_old_sounds();
    });
}

/// Reads the shown file after its reading was cancelled, and then the unread files that follow it.
pub fn resume() {
    reading::start();
}

/// A packet of an open file is not logged if an import has it already, so it goes when that import is undone.
fn log_again() {
    let entries = store().get().open_sounds().flat_map(Sound::entries).collect();
    log::add(log::new_of(entries));
}

/// Reads the shown file again in another mode.
pub fn read_in(mode: Mode) {
    reread(|file| {
        file.mode = Some(mode);
        if file.band.busy_offsets_hz.is_empty() {
            file.band.offset_hz = None;
        }
    });
}

pub fn read_as_iq() {
    overrule(true);
}

pub fn read_as_sound() {
    overrule(false);
}

fn overrule(is_iq: bool) {
    reread(|file| {
        file.band = Band::default();
        if let Some(identity) = &mut file.identity {
            identity.is_iq = is_iq;
        }
    });
}

/// Takes the user's word for what the shown IQ file does not say.
pub fn describe(format: Format, rate: u32, centre_hz: Option<f64>) {
    reread(|file| {
        file.band = Band::default();
        if let Some(identity) = &mut file.identity {
            let description = identity.as_iq.get_or_insert_default();
            description.format = Some(format);
            description.rate = Some(rate);
            description.centre_hz = centre_hz;
        }
    });
}

/// Decodes the channel that lies this far above the shown IQ file's centre frequency.
pub fn listen_at(offset_hz: f64) {
    reread(|file| file.band.offset_hz = Some(offset_hz));
}

fn reread(change: impl FnOnce(&mut OpenFile)) {
    store().update(|shelf| {
        if let Some(file) = shelf.files.get_mut(shelf.shown) {
            file.stage = Stage::Unfinished;
            file.may_be_iq = false;
            change(file);
        }
    });
    if let Some(Selected::Failure(_)) = selection::current() {
        selection::forget();
    }
    reading::start();
}
