//! The chunks of a WAV file that matter for IQ: `fmt `, and `auxi`, in which SDR programs keep their tuning.

use super::description::Description;
use super::name::Name;
use crate::Format;

/// The first bytes of a WAV file, and of its two 64-bit variants.
const MAGIC: [&[u8]; 3] = [b"RIFF", b"RF64", b"BW64"];
const FIRST_CHUNK_OFFSET: usize = 12;
/// In `fmt `. See "WAVE Format Chunk" in IBM's OS/2 multimedia reference.
const CHANNELS_OFFSET: usize = 2;
const RATE_OFFSET: usize = 4;
/// In `auxi`, after a start time and a stop time of 16 bytes each.
const CENTRE_OFFSET: usize = 32;
/// SDR Console fills `auxi` with XML instead, which has this attribute.
const CENTRE_ATTRIBUTE: &str = "RadioCenterFreq=\"";

pub(super) struct WavHeader {
    channels: u16,
    pub rate: u32,
    pub has_auxi: bool,
    centre_hz: Option<f64>,
}

impl WavHeader {
    /// `None` unless `head` is the start of a WAV file and reaches its sample rate.
    pub fn parse(head: &[u8]) -> Option<Self> {
        if !MAGIC.iter().any(|magic| head.starts_with(magic)) {
            return None;
        }
        let format = chunk(head, b"fmt ")?;
        let auxi = chunk(head, b"auxi");
        Some(Self {
            channels: u16::from_le_bytes(*format.get(CHANNELS_OFFSET..)?.first_chunk()?),
            rate: u32::from_le_bytes(*format.get(RATE_OFFSET..)?.first_chunk()?),
            has_auxi: auxi.is_some(),
            centre_hz: auxi.and_then(centre_hz).filter(|&hz| hz > 0.0),
        })
    }

    /// `None` unless it is stereo.
    pub fn describe(&self, name: &Name) -> Option<Description> {
        (self.channels == 2).then(|| Description {
            format: Some(Format::Wav),
            rate: Some(self.rate),
            centre_hz: self.centre_hz.or_else(|| name.centre_hz()),
            ..Description::default()
        })
    }
}

/// As much as `head` has of the first chunk with this ID.
fn chunk<'a>(head: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    let mut rest = head.get(FIRST_CHUNK_OFFSET..)?;
    loop {
        let (id, after_id) = rest.split_first_chunk()?;
        let (len, contents) = after_id.split_first_chunk()?;
        let len = u32::from_le_bytes(*len) as usize;
        if id == wanted {
            return Some(&contents[..len.min(contents.len())]);
        } else if id == b"data" {
            return None;
        }
        rest = contents.get(len.checked_next_multiple_of(2)?..)?;
    }
}

fn centre_hz(auxi: &[u8]) -> Option<f64> {
    // Without its zero bytes, UTF-16 reads as ASCII.
    let text: String = auxi.iter().filter(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect();
    if text.contains("<?xml") {
        return text.split_once(CENTRE_ATTRIBUTE)?.1.split('"').next()?.parse().ok();
    }
    Some(u32::from_le_bytes(*auxi.get(CENTRE_OFFSET..)?.first_chunk()?).into())
}
