//! FX.25: a tag before a plain HDLC frame and Reed-Solomon check bytes after it.
//!
//! ```text
//! flags | tag (8 bytes) | flag, stuffed frame, flags up to a fixed size | check bytes | flags
//! ```
//!
//! A receiver that knows only AX.25 takes the tag and the check bytes for noise.

mod reed_solomon;

use alloc::vec::Vec;
use core::str::FromStr;

use crate::hdlc::{self, Bit, Role};

/// Wrong bits that a tag may have. Two tags differ in 32, and noise comes this near once in 10^8 tries.
const TAG_TOLERANCE: u32 = 10;

/// How many check bytes to send. They correct half as many wrong bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "u8", into = "u8")
)]
pub struct CheckBytes(u8);

/// A number of check bytes that FX.25 does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("FX.25 has 16, 32 or 64 check bytes")]
pub struct BadCheckBytes;

impl CheckBytes {
    /// 16, 32 and 64.
    pub const ALL: [Self; 3] = [Self(16), Self(32), Self(64)];

    /// The number.
    pub fn get(self) -> usize {
        self.0.into()
    }

    /// Whether a frame fits a block with this many. The limit is about 250 bytes, less the check bytes.
    pub fn can_protect(self, frame: &[u8]) -> bool {
        Code::fitting(hdlc::encode(frame, 1, 1).len(), self).is_some()
    }
}

impl TryFrom<u8> for CheckBytes {
    type Error = BadCheckBytes;

    fn try_from(count: u8) -> Result<Self, BadCheckBytes> {
        Self::ALL.into_iter().find(|check| check.0 == count).ok_or(BadCheckBytes)
    }
}

impl From<CheckBytes> for u8 {
    fn from(check: CheckBytes) -> u8 {
        check.0
    }
}

impl FromStr for CheckBytes {
    type Err = BadCheckBytes;

    fn from_str(count: &str) -> Result<Self, BadCheckBytes> {
        count.parse::<u8>().or(Err(BadCheckBytes))?.try_into()
    }
}

/// One size of block, and the tag that announces it.
#[derive(Clone, Copy)]
pub(crate) struct Code {
    tag: u64,
    data_len: usize,
    pub check: CheckBytes,
}

impl Code {
    /// Smallest first, for each number of check bytes.
    const ALL: [Self; 11] = [
        Self::new(0x8F05_6EB4_3696_60EE, 32, 16),
        Self::new(0xC7DC_0508_F3D9_B09E, 64, 16),
        Self::new(0x26FF_60A6_00CC_8FDE, 128, 16),
        Self::new(0xB74D_B7DF_8A53_2F3E, 239, 16),
        Self::new(0xDBF8_69BD_2DBB_1776, 32, 32),
        Self::new(0x1EB7_B9CD_BC09_C00E, 64, 32),
        Self::new(0xFF94_DC63_4F1C_FF4E, 128, 32),
        Self::new(0x6E26_0B1A_C583_5FAE, 223, 32),
        Self::new(0x4A4A_BEC4_A724_B796, 64, 64),
        Self::new(0xAB69_DB6A_5431_88D6, 128, 64),
        Self::new(0x3ADB_0C13_DEAE_2836, 191, 64),
    ];

    const fn new(tag: u64, data_len: usize, check_len: u8) -> Self {
        Self { tag, data_len, check: CheckBytes(check_len) }
    }

    /// The code whose tag is all but these bits, of which the first sent is the lowest.
    pub fn tagged(bits: u64) -> Option<Self> {
        Self::ALL.into_iter().find(|code| (code.tag ^ bits).count_ones() <= TAG_TOLERANCE)
    }

    fn fitting(bits: usize, check: CheckBytes) -> Option<Self> {
        Self::ALL.into_iter().find(|code| code.check == check && 8 * code.data_len >= bits)
    }

    /// Bits that follow the tag.
    pub fn block_bits(self) -> usize {
        8 * (self.data_len + self.check.get())
    }

    /// The data bits of a received block, and how many of the block's bytes had to be corrected.
    pub fn correct(self, block: impl Iterator<Item = bool>) -> Option<(Vec<bool>, usize)> {
        let mut word = self.word(block);
        let places = reed_solomon::correct(&mut word, self.check.get())?;
        let unsent = self.data_len..reed_solomon::LEN - self.check.get();
        let data = word[..self.data_len].iter().flat_map(|&byte| hdlc::low_bit_first(byte));
        (!places.iter().any(|place| unsent.contains(place))).then(|| (data.collect(), places.len()))
    }

    /// The specification does not say where a short block's unsent zeros go. Dire Wolf puts them
    /// between the data and the check bytes, and everyone else follows it.
    fn word(self, block: impl Iterator<Item = bool>) -> reed_solomon::Word {
        let (mut word, unsent) = ([0; reed_solomon::LEN], reed_solomon::LEN - self.block_bits() / 8);
        for (i, bit) in block.enumerate() {
            word[i / 8 + if i / 8 < self.data_len { 0 } else { unsent }] |= u8::from(bit) << (i % 8);
        }
        word
    }
}

/// The bits from the tag to the last check byte, or `None` if the frame is too long.
pub(crate) fn encode(frame: &[u8], check: CheckBytes) -> Option<Vec<Bit>> {
    let mut data = hdlc::encode(frame, 1, 1);
    let code = Code::fitting(data.len(), check)?;
    data.extend(hdlc::flags(code.data_len).take(8 * code.data_len - data.len()));
    let mut word = code.word(data.iter().map(|bit| bit.value));
    reed_solomon::encode(&mut word, check.get());

    let wrapping = |bytes: &[u8]| -> Vec<Bit> {
        let values = bytes.iter().flat_map(|&byte| hdlc::low_bit_first(byte));
        values.map(|value| Bit { value, role: Role::Flag }).collect()
    };
    Some(
        [wrapping(&code.tag.to_le_bytes()), data, wrapping(&word[reed_solomon::LEN - check.get()..])]
            .concat(),
    )
}
