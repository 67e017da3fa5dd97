//! Frames to tones and back: FCS, bit stuffing, flags and NRZI.

use alloc::vec::Vec;
use core::ops::Range;

use crate::Tone;

/// Opens and closes a frame. Bit stuffing keeps its six ones out of the data.
pub const FLAG: u8 = 0x7E;
/// The length of a flag.
pub const FLAG_BITS: usize = 8;
/// Two addresses and a control byte.
pub(crate) const MIN_FRAME_LEN: usize = 15;
/// Ten addresses, control, PID and the longest information field.
pub(crate) const MAX_FRAME_LEN: usize = 72 + aprs_packet::ax25::MAX_INFO_LEN;
const FCS_LEN: usize = 2;
const CRC_START: u16 = 0xFFFF;
/// What is left of dividing any frame together with its FCS.
const CRC_RESIDUE: u16 = 0xF0B8;

/// The frame check sequence, CRC-16/X-25. It is sent low byte first.
pub fn fcs(bytes: &[u8]) -> u16 {
    !bytes.iter().copied().fold(CRC_START, crc_step)
}

/// Eight steps of dividing by x^16 + x^12 + x^5 + 1, taken at once.
fn crc_step(crc: u16, byte: u8) -> u16 {
    let low = byte ^ crc as u8;
    let quotient = u16::from(low ^ low << 4);
    crc >> 8 ^ quotient << 8 ^ quotient << 3 ^ quotient >> 4
}

/// Why a bit is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is part of a flag.
    Flag,
    /// It is part of the byte with this index. The FCS counts as the last two bytes.
    Data(usize),
    /// It is a zero put in after five ones.
    Stuffed,
}

/// A bit on its way to the air.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bit {
    /// True for a one.
    pub value: bool,
    /// Why it is sent.
    pub role: Role,
}

pub(crate) fn low_bit_first(byte: u8) -> impl Iterator<Item = bool> {
    (0..8).map(move |i| byte >> i & 1 == 1)
}

/// The bits of `count` flags.
pub fn flags(count: usize) -> impl Iterator<Item = Bit> {
    (0..count).flat_map(|_| low_bit_first(FLAG)).map(|value| Bit { value, role: Role::Flag })
}

/// The bits of some bytes, with a zero after every five ones.
pub fn stuff(bytes: impl IntoIterator<Item = u8>) -> Vec<Bit> {
    let mut bits = Vec::new();
    let mut ones = 0;
    for (index, byte) in bytes.into_iter().enumerate() {
        for value in low_bit_first(byte) {
            bits.push(Bit { value, role: Role::Data(index) });
            ones = if value { ones + 1 } else { 0 };
            if ones == 5 {
                bits.push(Bit { value: false, role: Role::Stuffed });
                ones = 0;
            }
        }
    }
    bits
}

/// The bits of a whole transmission: flags, the frame and its FCS, flags.
pub fn encode(frame: &[u8], opening_flags: usize, closing_flags: usize) -> Vec<Bit> {
    let body = stuff(frame.iter().copied().chain(fcs(frame).to_le_bytes()));
    flags(opening_flags).chain(body).chain(flags(closing_flags)).collect()
}

/// NRZI: a zero changes the tone and a one keeps it. The line idles on mark.
pub fn nrzi(bits: impl IntoIterator<Item = Bit>) -> impl Iterator<Item = Tone> {
    bits.into_iter().scan(Tone::Mark, |tone, bit| {
        *tone = if bit.value { *tone } else { tone.other() };
        Some(*tone)
    })
}

/// What a flag has closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closed<'a> {
    /// A frame whose FCS holds, given without it.
    Frame(&'a [u8]),
    /// Anything else: another flag, noise, or a damaged frame.
    Nothing,
}

/// Finds frames in a stream of tones.
#[derive(Clone, Debug)]
pub struct Deframer {
    tone: Tone,
    /// The last eight bits, newest highest.
    recent: u8,
    byte: u8,
    bits_in_byte: u8,
    bytes: Vec<u8>,
    crc: u16,
    in_frame: bool,
}

impl Default for Deframer {
    fn default() -> Self {
        let bytes = Vec::with_capacity(MAX_FRAME_LEN + FCS_LEN);
        Self { tone: Tone::Mark, recent: 0, byte: 0, bits_in_byte: 0, bytes, crc: CRC_START, in_frame: false }
    }
}

impl Deframer {
    /// Takes one bit's tone. Answers when that bit completes a flag.
    #[inline(always)]
    pub fn push(&mut self, tone: Tone) -> Option<Closed<'_>> {
        if self.recent == FLAG {
            self.bytes.clear();
            (self.bits_in_byte, self.crc, self.in_frame) = (0, CRC_START, true);
        }
        let bit = u8::from(tone == self.tone) << 7;
        (self.tone, self.recent) = (tone, self.recent >> 1 | bit);
        match self.recent {
            FLAG => return Some(self.close()),
            // Seven ones abort the frame.
            0xFE => self.in_frame = false,
            // A zero after five ones was stuffed.
            recent if recent >> 2 == 0b011111 => {}
            _ => self.keep(bit),
        }
        None
    }

    /// Whether the last seven bits were ones, which no sender's are.
    #[inline(always)]
    pub(crate) fn is_stuck(&self) -> bool {
        self.recent >= 0xFE
    }

    /// The bytes so far, without their FCS, if the last bit completed one that holds.
    #[inline(always)]
    pub(crate) fn unclosed(&self) -> Option<&[u8]> {
        let holds = self.crc == CRC_RESIDUE && self.bits_in_byte == 0 && self.in_frame;
        let frame = &self.bytes[..holds.then_some(self.bytes.len())?.checked_sub(FCS_LEN)?];
        (frame.len() >= MIN_FRAME_LEN).then_some(frame)
    }

    /// The first frame in some tones that start with a flag, and which of them it covers.
    pub(crate) fn first_frame(&mut self, tones: &[Tone]) -> Option<(Vec<u8>, Range<usize>)> {
        (self.tone, self.recent) = (tones[FLAG_BITS - 1], FLAG);
        let mut first = 0;
        for (at, &tone) in tones.iter().enumerate().skip(FLAG_BITS) {
            match self.push(tone) {
                Some(Closed::Frame(bytes)) => return Some((bytes.to_vec(), first..at + 1)),
                Some(Closed::Nothing) => first = at + 1 - FLAG_BITS,
                None => {}
            }
        }
        None
    }

    #[inline(always)]
    fn keep(&mut self, bit: u8) {
        self.byte = self.byte >> 1 | bit;
        self.bits_in_byte = (self.bits_in_byte + 1) % 8;
        if self.bits_in_byte == 0 {
            self.in_frame &= self.bytes.len() < MAX_FRAME_LEN + FCS_LEN;
            if self.in_frame {
                self.bytes.push(self.byte);
                self.crc = crc_step(self.crc, self.byte);
            }
        }
    }

    #[cold]
    fn close(&self) -> Closed<'_> {
        // The flag's first seven bits were kept before anyone could know that they were a flag.
        let whole_bytes = self.in_frame && self.bits_in_byte == 7;
        match self.bytes.split_last_chunk() {
            Some((frame, &sent))
                if whole_bytes && frame.len() >= MIN_FRAME_LEN && fcs(frame) == u16::from_le_bytes(sent) =>
            {
                Closed::Frame(frame)
            }
            _ => Closed::Nothing,
        }
    }
}
