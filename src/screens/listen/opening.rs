//! Sorts the files that the user brings into recordings and logs, whichever button or drop they came by.

use aprs_packet::lines;
use aprs_sdr::Description;
use web_sys::File;

use super::import;
use crate::platform::browser;
use crate::services::recordings;

/// A program may talk for a while before its first packet.
const HEAD_LEN: usize = 1 << 16;

/// What a file of text with no packet in it is taken for, and so which error it gets.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    Recording,
    Log,
}

pub async fn open(files: Vec<File>, expected: Expected) {
    let mut samples = Vec::new();
    let mut metadata = Vec::new();
    let mut logs = Vec::new();
    for file in files {
        let head = browser::head(&file, HEAD_LEN).await;
        let is_text = lines::is_text(&head) && Description::of(&file.name(), &head).is_none();
        if recordings::is_metadata(&file, &head) {
            metadata.push(file);
        } else if is_text && (expected == Expected::Log || head.contains(&b'>')) {
            logs.push(file);
        } else {
            samples.push(file);
        }
    }
    if !logs.is_empty() {
        import::import_files(logs).await;
    }
    if !samples.is_empty() || !metadata.is_empty() {
        recordings::open(samples, metadata).await;
    }
}
