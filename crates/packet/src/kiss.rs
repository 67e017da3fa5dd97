//! KISS: how frames travel between a computer and a TNC on a serial line.

use alloc::{vec, vec::Vec};

use crate::ax25::MAX_INFO_LEN;

/// Frame end, which stands on each side of a frame.
const FEND: u8 = 0xC0;
/// Frame escape, and the transposed forms of both that may follow it.
const FESC: u8 = 0xDB;
const TFEND: u8 = 0xDC;
const TFESC: u8 = 0xDD;
/// Each byte that may not stand in a frame, and what follows [`FESC`] in its place.
const ESCAPES: [(u8, u8); 2] = [(FEND, TFEND), (FESC, TFESC)];
/// In the first byte's low half, says that a frame follows. The high half numbers the TNC's radios.
const DATA: u8 = 0x00;
/// The first byte, the longest header, and the longest information field.
const MAX_LEN: usize = 1 + 72 + MAX_INFO_LEN;

/// What asks a TNC to send a frame on its first radio. The TNC adds the FCS.
pub fn emit(frame: &[u8]) -> Vec<u8> {
    let mut line = vec![FEND, DATA];
    for &byte in frame {
        match ESCAPES.iter().find(|(special, _)| *special == byte) {
            Some(&(_, stand_in)) => line.extend([FESC, stand_in]),
            None => line.push(byte),
        }
    }
    line.push(FEND);
    line
}

/// Finds frames in what a TNC sends, however that is cut into pieces.
#[derive(Clone, Debug, Default)]
pub struct Decoder {
    /// `None` until a [`FEND`], at first and after a fault, so that a start-up banner is passed over.
    bytes: Option<Vec<u8>>,
    is_escaped: bool,
}

impl Decoder {
    /// Takes one byte, and answers with any frame that it ends.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        let was_escaped = core::mem::replace(&mut self.is_escaped, byte == FESC);
        let plain = match (was_escaped, byte) {
            (_, FEND) => {
                let ended = self.bytes.replace(Vec::new()).filter(|_| !was_escaped)?;
                let (command, frame) = ended.split_first()?;
                return (command & 0x0F == DATA && !frame.is_empty()).then(|| frame.to_vec());
            }
            (false, FESC) => return None,
            (false, _) => Some(byte),
            (true, _) => ESCAPES.iter().find(|(_, stand_in)| *stand_in == byte).map(|&(special, _)| special),
        };
        match (&mut self.bytes, plain) {
            (Some(bytes), Some(byte)) if bytes.len() < MAX_LEN => bytes.push(byte),
            _ => self.bytes = None,
        }
        None
    }
}
