//! The format of boot loaders and applications: a header, segments, a checksum and perhaps a hash.

use sha2::{Digest, Sha256};

use crate::{Refusal, refuse};

const MAGIC: u8 = 0xE9;
const HEADER_LEN: usize = 24;
const MOST_SEGMENTS: u8 = 16;
const CHECKSUM_SEED: u8 = 0xEF;
const HASH_LEN: usize = 32;

/// Places in the header.
const SEGMENTS: usize = 1;
const FLASH_MODE: usize = 2;
const FLASH_SIZE: usize = 3;
const CHIP_ID: usize = 12;
const LEAST_REVISION: usize = 15;
const HAS_HASH: usize = 23;

/// The addresses at which the chips see their flash. Only an application runs from there.
const MAPPED: [std::ops::Range<u32>; 4] =
    [0x3C00_0000..0x3E00_0000, 0x3F00_0000..0x3F80_0000, 0x400D_0000..0x4030_0000, 0x4200_0000..0x4400_0000];

/// An image whose checksum and hash hold.
pub(crate) struct Image {
    pub chip_id: u16,
    pub least_revision: u16,
    pub len: usize,
    pub is_application: bool,
    pub flash_size: usize,
    /// Whether it reads the flash over four wires, which some boards do not have.
    pub is_quad: bool,
}

impl Image {
    /// Whether some bytes set out to be an image.
    pub fn starts(bytes: &[u8]) -> bool {
        bytes.first() == Some(&MAGIC)
    }

    /// The project's name and its version, from the description that opens an application's first segment.
    pub fn project(bytes: &[u8]) -> [&[u8]; 2] {
        [80..112, 48..80].map(|place| {
            bytes.get(place).and_then(|text| text.split(|&byte| byte == 0).next()).unwrap_or_default()
        })
    }

    /// The refusal's subject is left for the caller to put in front.
    pub fn parse(bytes: &[u8]) -> Result<Self, Refusal> {
        let Some(header @ [MAGIC, 1..=MOST_SEGMENTS, ..]) = bytes.first_chunk::<HEADER_LEN>() else {
            refuse!("is not an ESP32 image")
        };
        let cut_short = || Refusal("is cut short; download or build it again".into());
        let word = |at: usize| bytes.get(at..)?.first_chunk().map(|&word| u32::from_le_bytes(word));
        let (mut end, mut checksum, mut is_application) = (HEADER_LEN, CHECKSUM_SEED, false);
        for _ in 0..header[SEGMENTS] {
            let (address, len) = word(end).zip(word(end + 4)).ok_or_else(cut_short)?;
            let data = bytes[end + 8..].get(..len as usize).ok_or_else(cut_short)?;
            checksum = data.iter().fold(checksum, |sum, byte| sum ^ byte);
            is_application |= MAPPED.iter().any(|mapped| mapped.contains(&address));
            end += 8 + data.len();
        }
        let hashed = (end + 1).next_multiple_of(16);
        let len = hashed + if header[HAS_HASH] == 1 { HASH_LEN } else { 0 };
        let hash = bytes.get(hashed..len).ok_or_else(cut_short)?;
        let is_sealed = || hash.is_empty() || *hash == Sha256::digest(&bytes[..hashed])[..];
        let was_patched = || !is_application && sealed_with_other_flash_settings(&bytes[..hashed], hash);
        if bytes[hashed - 1] != checksum || !is_sealed() && !was_patched() {
            refuse!("is damaged: its checksum does not hold; download or build it again");
        }
        Ok(Self {
            chip_id: u16::from_le_bytes([header[CHIP_ID], header[CHIP_ID + 1]]),
            least_revision: u16::from_le_bytes([header[LEAST_REVISION], header[LEAST_REVISION + 1]]),
            len,
            is_application,
            flash_size: 1 << (20 + (header[FLASH_SIZE] >> 4).min(10)),
            is_quad: header[FLASH_MODE] < 2,
        })
    }

    /// Rewrites the flash size in the header of the bytes that this was parsed from, and the hash with it.
    pub fn set_flash_size(&self, bytes: &mut [u8], size: usize) {
        bytes[FLASH_SIZE] = bytes[FLASH_SIZE] & 0x0F | ((size >> 20).max(1).ilog2() as u8) << 4;
        if bytes[HAS_HASH] == 1 {
            let (hashed, hash) = bytes[..self.len].split_at_mut(self.len - HASH_LEN);
            hash.copy_from_slice(&Sha256::digest(hashed));
        }
    }
}

/// Older esptools set a boot loader's flash mode, size and speed without hashing it again, and the ROM does not mind.
fn sealed_with_other_flash_settings(bytes: &[u8], hash: &[u8]) -> bool {
    let sizes_and_speeds = || (0..5).flat_map(|size| [0x0, 0x1, 0x2, 0xF].map(|speed| size << 4 | speed));
    (0..4).flat_map(|mode| sizes_and_speeds().map(move |other| [mode, other])).any(|settings: [u8; 2]| {
        let digest = Sha256::new()
            .chain_update(&bytes[..FLASH_MODE])
            .chain_update(settings)
            .chain_update(&bytes[FLASH_SIZE + 1..]);
        *hash == digest.finalize()[..]
    })
}
