//! Arguments and files that the commands share.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use aprs_log::import::Unfolder;
use aprs_modem::SampleRate;
use aprs_packet::{lines, text};

use crate::console;

/// The largest text input: about two million packets.
const MAX_TEXT_LEN: u64 = 256 << 20;

pub fn sample_rate(hz: &str) -> Result<SampleRate> {
    Ok(SampleRate::new(hz.parse()?)?)
}

/// Ends as for wrong usage. Some of that shows only once a file has been looked at.
pub fn misuse(message: impl std::fmt::Display) -> ! {
    console::flush_notes();
    clap::Error::raw(clap::error::ErrorKind::ValueValidation, format!("{message}\n")).exit()
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", if is_standard(path) { "standard input".into() } else { name(path) })
}

/// A path that is safe to print.
pub fn name(path: &Path) -> String {
    text::escape(path.as_os_str().as_encoded_bytes())
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_standard(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// A whole text file, with its encoding undone.
pub fn read_text(path: &Path) -> Result<Vec<u8>> {
    read_text_within(path, MAX_TEXT_LEN)
}

/// As [`read_text`], with a limit of its own. It reads no further than that.
pub fn read_text_within(path: &Path, max_len: u64) -> Result<Vec<u8>> {
    let read = || {
        let mut bytes = Vec::new();
        open(path)?.take(max_len + 1).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= max_len, "it is larger than {} MB", max_len >> 20);
        Ok(lines::normalise(&bytes).into_owned())
    };
    read().with_context(|| cannot_read(path))
}

/// Passes on the lines that are not blank, with their numbers, a batch for each piece of input as it arrives.
pub fn follow_lines(path: &Path, mut on_batch: impl FnMut(&[(usize, Vec<u8>)]) -> Result<()>) -> Result<()> {
    let mut input = open(path).with_context(|| cannot_read(path))?;
    let mut unfolder = Unfolder::default();
    let mut splitter = lines::Splitter::default();
    let mut piece = vec![0; 1 << 16];
    loop {
        let len = match input.read(&mut piece) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            read => read.with_context(|| cannot_read(path))?,
        };
        let mut batch = Vec::new();
        splitter.push(&unfolder.push(&piece[..len]), |number, line| batch.push((number, line.to_vec())));
        on_batch(&batch)?;
        if len == 0 {
            return Ok(());
        }
    }
}

/// The lines that are neither blank nor comments, with their numbers.
pub fn statements(text: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    lines::numbered(text).filter(|(_, line)| !line.starts_with(b"#"))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if is_standard(path) {
        return Ok(io::stdout().write_all(bytes)?);
    }
    fs::write(path, bytes).with_context(|| format!("cannot write {}", name(path)))
}
