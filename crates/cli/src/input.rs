//! Arguments and input that the commands share.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use aprs_modem::SampleRate;
use aprs_packet::{lines, text};

/// The largest text input: about two million packets.
const MAX_TEXT_LEN: u64 = 256 << 20;

pub fn sample_rate(hz: &str) -> Result<SampleRate> {
    Ok(SampleRate::new(hz.parse()?)?)
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn cannot_read(path: &Path) -> String {
    let name = if is_standard(path) { b"standard input" } else { path.as_os_str().as_encoded_bytes() };
    format!("cannot read {}", text::escape(name))
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// A whole text file, with its encoding undone.
pub fn read_text(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let mut bytes = Vec::new();
        open(path)?.take(MAX_TEXT_LEN + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= MAX_TEXT_LEN, "it is larger than {} MB", MAX_TEXT_LEN >> 20);
        Ok(lines::normalise(&bytes).into_owned())
    };
    read().with_context(|| cannot_read(path))
}
