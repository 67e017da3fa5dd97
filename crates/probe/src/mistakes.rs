//! Tries the mistakes that people make when they write a transmitter. If reading the tones that way gives a good
//! FCS and sound addresses, that proves the mistake.

use aprs_modem::Tone;
use aprs_modem::hdlc::{self, FLAG_BITS};
use aprs_packet::ax25::Frame;

use crate::finding::Finding;

const FLAG: [bool; FLAG_BITS] = [false, true, true, true, true, true, true, false];
const ADDRESS_LEN: usize = 7;
const MAX_ADDRESSES: usize = 10;
/// Two addresses, a control byte and the FCS.
const MIN_FRAME_LEN: usize = 2 * ADDRESS_LEN + 3;
/// Without bit stuffing, the data may hold flag patterns. A frame is sought across this many of them.
const MAX_FALSE_FLAGS: usize = 12;
/// The control byte and the protocol of APRS, which follow the addresses.
const UI_HEADER: [u8; 2] = [0x03, 0xF0];

/// A frame as its sender meant it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intended {
    /// Without its FCS.
    pub bytes: Vec<u8>,
    /// What had to be undone, from the line code inwards. It is empty if the frame was sent correctly.
    pub mistakes: Vec<Finding>,
}

#[derive(Clone, Copy)]
enum LineCode {
    Nrzi,
    InvertedNrzi,
    /// Each bit is sent as its own tone.
    Direct {
        one: Tone,
    },
}

impl LineCode {
    const ALL: [Self; 4] =
        [Self::Nrzi, Self::InvertedNrzi, Self::Direct { one: Tone::Mark }, Self::Direct { one: Tone::Space }];

    fn bits(self, tones: &[Tone]) -> Vec<bool> {
        let changes = tones.windows(2).map(|pair| pair[0] != pair[1]);
        match self {
            Self::Nrzi => changes.map(|is_change| !is_change).collect(),
            Self::InvertedNrzi => changes.collect(),
            Self::Direct { one } => tones.iter().map(|&tone| tone == one).collect(),
        }
    }

    fn mistake(self) -> Option<Finding> {
        match self {
            Self::Nrzi => None,
            Self::InvertedNrzi => Some(Finding::InvertedNrzi),
            Self::Direct { .. } => Some(Finding::NoNrzi),
        }
    }
}

/// Finds a frame in the tone of each bit, under any combination of the mistakes.
pub(crate) fn find_frame(tones: &[Tone]) -> Option<Intended> {
    LineCode::ALL.into_iter().find_map(|code| {
        let bits = code.bits(tones);
        let flags: Vec<_> = (0..bits.len()).filter(|&at| bits[at..].starts_with(&FLAG)).collect();
        let mut bodies = flags.iter().enumerate().flat_map(|(index, &opening)| {
            let closings = flags[index + 1..].iter().take(MAX_FALSE_FLAGS);
            closings.filter_map(move |&closing| {
                (closing > opening + 8 * MIN_FRAME_LEN).then_some(opening + FLAG_BITS..closing)
            })
        });
        let mut intended = bodies.find_map(|body| read_body(&bits[body]))?;
        intended.mistakes.splice(..0, code.mistake());
        Some(intended)
    })
}

/// `body` is the bits between two flags.
fn read_body(body: &[bool]) -> Option<Intended> {
    let stuffings = [(unstuffed(body), None), (body.to_vec(), Some(Finding::NoStuffing))];
    let mut whole_bytes = stuffings.into_iter().filter(|(bits, _)| bits.len().is_multiple_of(8));
    whole_bytes.find_map(|(bits, stuffing)| {
        let lsb_first = |byte: &[bool]| byte.iter().rfold(0, |value, &bit| value << 1 | u8::from(bit));
        let bytes: Vec<u8> = bits.chunks(8).map(lsb_first).collect();
        let reversed = bytes.iter().map(|byte| byte.reverse_bits()).collect();
        [(bytes, None), (reversed, Some(Finding::MsbFirst))].into_iter().find_map(|(bytes, order)| {
            let (frame, &fcs) = bytes.split_last_chunk()?;
            let fcs_mistakes = fcs_mistakes(u16::from_le_bytes(fcs), hdlc::fcs(frame))?;
            let mut intended = read_addresses(frame)?;
            intended.mistakes.splice(..0, stuffing.into_iter().chain(order).chain(fcs_mistakes));
            Some(intended)
        })
    })
}

fn unstuffed(bits: &[bool]) -> Vec<bool> {
    let is_stuffed = |at: usize| at >= 5 && bits[at - 5..=at] == [true, true, true, true, true, false];
    (0..bits.len()).filter(|&at| !is_stuffed(at)).map(|at| bits[at]).collect()
}

/// `None` if no mistake explains the FCS that was received.
fn fcs_mistakes(received: u16, computed: u16) -> Option<Vec<Finding>> {
    Some(match received {
        _ if received == computed => Vec::new(),
        _ if received == computed.swap_bytes() => vec![Finding::SwappedFcs],
        _ if received == !computed => vec![Finding::UninvertedFcs],
        _ if received == !computed.swap_bytes() => vec![Finding::UninvertedFcs, Finding::SwappedFcs],
        _ => return None,
    })
}

/// Reads a frame whose FCS is good. `None` unless its addresses are callsigns, at least once a mistake is undone.
pub(crate) fn read_addresses(frame: &[u8]) -> Option<Intended> {
    let is_letter = |c: u8| c.is_ascii_uppercase() || c.is_ascii_digit() || c == b' ';
    let count_where = |is_callsign: &dyn Fn(u8) -> bool| {
        let addresses = frame.chunks_exact(ADDRESS_LEN).take(MAX_ADDRESSES);
        addresses
            .take_while(|address| address[..ADDRESS_LEN - 1].iter().all(|&byte| is_callsign(byte)))
            .count()
    };
    let shifted_count = count_where(&|byte| byte & 1 == 0 && is_letter(byte >> 1));
    let is_shifted = shifted_count >= 2;
    let most = if is_shifted { shifted_count } else { count_where(&is_letter) };
    let is_last = |count: usize| frame[count * ADDRESS_LEN - 1] & 1 == 1;
    let is_before_ui = |count: usize| frame[count * ADDRESS_LEN..].starts_with(&UI_HEADER);
    // The bytes after a mistake have to be those of APRS, or another protocol would be taken for one.
    let count = (2..=most).find(|&count| is_shifted && is_last(count) || is_before_ui(count))?;

    let mut intended = Intended { bytes: frame.into(), mistakes: Vec::new() };
    if !is_shifted {
        intended.mistakes.push(Finding::UnshiftedAddress);
        for address in intended.bytes.chunks_exact_mut(ADDRESS_LEN).take(count) {
            let (ssid, callsign) = address.split_last_mut()?;
            *ssid &= !1;
            for byte in callsign {
                *byte <<= 1;
            }
        }
    } else if !is_last(count) {
        intended.mistakes.push(Finding::UnendedAddress);
    }
    intended.bytes[count * ADDRESS_LEN - 1] |= 1;
    Frame::parse(&intended.bytes).is_ok().then_some(intended)
}

/// Whether a frame's source is a callsign but for letters in lower case.
pub(crate) fn has_lower_case(frame: &[u8]) -> bool {
    let source = frame.iter().skip(ADDRESS_LEN).take(ADDRESS_LEN - 1).map(|byte| byte >> 1);
    source.clone().all(|c| c.is_ascii_alphanumeric() || c == b' ')
        && source.clone().any(|c| c.is_ascii_lowercase())
}
