//! Uncompressed samples.

use std::io::{self, Read};

const BUFFER_LEN: usize = 32 * 1024;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    U8,
    I8,
    U16,
    I16,
    I24,
    I32,
    F32,
    F64,
    MuLaw,
    ALaw,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Layout {
    pub encoding: Encoding,
    pub big_endian: bool,
    pub channels: usize,
}

impl Layout {
    /// The bytes of one sample on every channel.
    pub fn frame_len(self) -> u64 {
        let width = match self.encoding {
            Encoding::U8 | Encoding::I8 | Encoding::MuLaw | Encoding::ALaw => 1,
            Encoding::U16 | Encoding::I16 => 2,
            Encoding::I24 => 3,
            Encoding::I32 | Encoding::F32 => 4,
            Encoding::F64 => 8,
        };
        width * self.channels as u64
    }

    /// Converts every whole frame, and returns the number of bytes used.
    pub fn decode(self, bytes: &[u8], out: &mut Vec<f32>) -> usize {
        const FULL_SCALE: f32 = -(i32::MIN as f32);
        match self.encoding {
            // 8-bit WAV is offset binary, as cu8 is.
            Encoding::U8 => self.each(bytes, out, |[byte]| aprs_sdr::cu8_to_f32(byte)),
            Encoding::I8 => self.each(bytes, out, |[byte]| f32::from(byte.cast_signed()) / 128.0),
            Encoding::U16 => self.each(bytes, out, |b| f32::from(u16::from_le_bytes(b)) / 32768.0 - 1.0),
            Encoding::I16 => self.each(bytes, out, |b| f32::from(i16::from_le_bytes(b)) / 32768.0),
            Encoding::I24 => {
                self.each(bytes, out, |[a, b, c]| i32::from_le_bytes([0, a, b, c]) as f32 / FULL_SCALE)
            }
            Encoding::I32 => self.each(bytes, out, |b| i32::from_le_bytes(b) as f32 / FULL_SCALE),
            Encoding::F32 => self.each(bytes, out, f32::from_le_bytes),
            Encoding::F64 => self.each(bytes, out, |b| f64::from_le_bytes(b) as f32),
            Encoding::MuLaw => self.each(bytes, out, |[byte]| mu_law(byte)),
            Encoding::ALaw => self.each(bytes, out, |[byte]| a_law(byte)),
        }
    }

    fn each<const N: usize>(
        self,
        bytes: &[u8],
        out: &mut Vec<f32>,
        from_le: impl Fn([u8; N]) -> f32,
    ) -> usize {
        let used = bytes.len() - bytes.len() % (N * self.channels);
        let samples = bytes[..used].as_chunks::<N>().0.iter().copied();
        out.clear();
        if self.big_endian {
            out.extend(samples.map(|sample| from_le(std::array::from_fn(|i| sample[N - 1 - i]))));
        } else {
            out.extend(samples.map(from_le));
        }
        used
    }
}

/// G.711: a sign, a three-bit exponent and a four-bit mantissa, all inverted.
fn mu_law(byte: u8) -> f32 {
    let magnitude = (((u16::from(!byte & 15) << 3) + 132) << (!byte >> 4 & 7)) - 132;
    f32::from(magnitude) / if byte & 0x80 == 0 { -32768.0 } else { 32768.0 }
}

/// G.711: the same fields, with every other bit inverted.
fn a_law(byte: u8) -> f32 {
    let exponent = (byte ^ 0x55) >> 4 & 7;
    let mantissa = (u16::from((byte ^ 0x55) & 15) << 4) + 8;
    let magnitude = if exponent == 0 { mantissa } else { (mantissa + 256) << (exponent - 1) };
    f32::from(magnitude) / if byte & 0x80 == 0 { -32768.0 } else { 32768.0 }
}

pub(super) struct Pcm {
    source: Box<dyn Read>,
    layout: Layout,
    buffer: Vec<u8>,
    /// The bytes of the last read, whose start has been decoded and whose end is an unfinished frame.
    used_len: usize,
    filled_len: usize,
}

impl Pcm {
    pub fn new(source: impl Read + 'static, layout: Layout) -> Self {
        Self { source: Box::new(source), layout, buffer: vec![0; BUFFER_LEN], used_len: 0, filled_len: 0 }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// Replaces `out` with interleaved samples and returns the bytes that they came from, or `None` at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> io::Result<Option<&[u8]>> {
        self.buffer.copy_within(self.used_len..self.filled_len, 0);
        self.filled_len -= std::mem::take(&mut self.used_len);
        match self.source.read(&mut self.buffer[self.filled_len..]) {
            Ok(0) => return Ok(None),
            Ok(count) => self.filled_len += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        self.used_len = self.layout.decode(&self.buffer[..self.filled_len], out);
        Ok(Some(&self.buffer[..self.used_len]))
    }
}
