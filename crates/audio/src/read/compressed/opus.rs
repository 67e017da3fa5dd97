//! Opus, which Symphonia takes out of its containers but does not decode.
//!
//! The encoder's delay of some 6 ms is left in, since only Ogg says plainly how long that is.

use opus_pure::{MAX_PACKET_SAMPLES, OpusMSDecoder, packet};

/// Opus has no sample rate of its own, and counts its time in this one (RFC 7845, 4).
pub(super) const RATE: u32 = 48_000;
/// In the identification header (RFC 7845, 5.1).
const MAPPING_FAMILY_OFFSET: usize = 18;

pub(super) struct Opus(OpusMSDecoder);

impl Opus {
    pub fn new(channels: usize, header: &[u8]) -> Option<Self> {
        let (&mapping_family, table) =
            header.get(MAPPING_FAMILY_OFFSET..).and_then(<[u8]>::split_first).unwrap_or((&0, &[]));
        let decoder = OpusMSDecoder::new(RATE as i32, channels, mapping_family).ok()?;
        // The decoder knows only the usual streams of each family. Their order does not matter here.
        let is_usual = mapping_family == 0
            || table.first().is_some_and(|&count| usize::from(count) == decoder.nb_streams());
        is_usual.then_some(Self(decoder))
    }

    /// The samples of each channel that a packet holds.
    pub fn len_of(data: &[u8]) -> Option<usize> {
        packet::samples_48k(data).ok()
    }

    /// Replaces `out` with interleaved samples. `None` if the packet is damaged.
    pub fn decode(&mut self, data: &[u8], out: &mut Vec<f32>) -> Option<()> {
        let len = Self::len_of(data).filter(|&len| len <= MAX_PACKET_SAMPLES)?;
        out.resize(len * self.0.channels(), 0.0);
        self.0.decode(data, len, out).ok().map(drop)
    }
}
