//! A SigMF archive: a tar file with a recording's `.sigmf-meta` and `.sigmf-data` in it.

use std::io::{Read, Seek};

use aprs_sdr::Description;

use crate::read::Error;

/// Where a tar file says that it is one (POSIX, "ustar Interchange Format").
const MAGIC_OFFSET: usize = 257;
const MAX_METADATA_LEN: u64 = 10 << 20;

pub(super) fn is_archive(head: &[u8]) -> bool {
    head.get(MAGIC_OFFSET..).is_some_and(|magic| magic.starts_with(b"ustar"))
}

struct Dataset {
    stem: String,
    start: u64,
    len: u64,
}

/// Describes the first recording that has both its files, with the place of its samples in the archive.
pub(super) fn describe(source: impl Read + Seek) -> Result<Description, Error> {
    let mut datasets = Vec::new();
    let mut texts = Vec::new();
    let mut archive = tar::Archive::new(source);
    // An archive that has been cut short ends with an error, and all before that counts.
    for entry in archive.entries_with_seek()?.map_while(Result::ok) {
        let path = String::from_utf8_lossy(&entry.path_bytes()).to_lowercase();
        // macOS adds a hidden file of attributes for each real one.
        if path.rsplit('/').next().is_some_and(|name| name.starts_with("._")) {
            continue;
        }
        if let Some(stem) = path.strip_suffix(".sigmf-data") {
            datasets.push(Dataset { stem: stem.into(), start: entry.raw_file_position(), len: entry.size() });
        } else if let Some(stem) = path.strip_suffix(".sigmf-meta") {
            let mut text = Vec::new();
            entry.take(MAX_METADATA_LEN).read_to_end(&mut text)?;
            texts.push((stem.to_string(), text));
        }
        for (stem, text) in &texts {
            if let Some(dataset) = datasets.iter().find(|dataset| dataset.stem == *stem) {
                let text = String::from_utf8_lossy(text);
                let mut description = Description::parse_sigmf(text.trim_start_matches('\u{FEFF}'))?;
                description.len = Some(dataset.len.saturating_sub(description.start));
                description.start = description.start.saturating_add(dataset.start);
                return Ok(description);
            }
        }
    }
    Err(Error::NoRecordingInArchive)
}
