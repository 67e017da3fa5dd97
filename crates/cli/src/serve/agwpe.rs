//! As much of AGWPE's TCP protocol as a monitor needs. Every message is a header, and as much data as that says.

use std::ops::Range;

use aprs_modem::Mode;
use aprs_packet::{ax25::Frame, tnc2::Packet};

const HEADER_LEN: usize = 36;
const KIND: usize = 4;
const PID: usize = 6;
const FROM: Range<usize> = 8..18;
const TO: Range<usize> = 18..28;
const DATA_LEN: Range<usize> = 28..32;
/// More than any frame with its path.
const LONGEST_DATA: usize = 4096;
/// The one that Dire Wolf claims, which clients know.
const VERSION: [u32; 2] = [2005, 127];
/// The baud rates that a port's abilities can give, each as its index.
const BAUD_RATES: [u32; 4] = [1200, 2400, 4800, 9600];
/// In a port's abilities, for a baud rate with no index and for the level of traffic.
const UNKNOWN: u8 = 0xFF;
const NO_LAYER_3: u8 = 0xF0;

/// As it was sent, with its padding.
type Callsign = [u8; 10];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    Version,
    Ports,
    Abilities,
    Register(Callsign),
    /// How many frames wait to be transmitted.
    Backlog,
    ToggleRaw,
    ToggleMonitor,
    Transmit,
    /// To open a connection, or to close one.
    Link {
        own: Callsign,
        remote: Callsign,
    },
}

impl Request {
    pub fn needs_transmitter(self) -> bool {
        matches!(self, Self::Transmit | Self::Link { .. })
    }
}

/// The stream makes no sense, and there is no finding the next header in it.
#[derive(Debug, PartialEq)]
pub struct Garbled;

/// Finds requests in what a client sends, however that is cut into pieces.
#[derive(Default)]
pub struct Decoder(Vec<u8>);

impl Decoder {
    pub fn push(&mut self, bytes: &[u8]) -> Result<Vec<Request>, Garbled> {
        self.0.extend(bytes);
        let mut requests = Vec::new();
        while let Some(header) = self.0.first_chunk::<HEADER_LEN>() {
            let len = header[DATA_LEN].iter().rfold(0, |len, &byte| len << 8 | usize::from(byte));
            if len > LONGEST_DATA {
                return Err(Garbled);
            } else if self.0.len() < HEADER_LEN + len {
                break;
            }
            let callsign = |field: Range<usize>| std::array::from_fn(|index| header[field.start + index]);
            requests.extend(match header[KIND] {
                b'R' => Some(Request::Version),
                b'G' => Some(Request::Ports),
                b'g' => Some(Request::Abilities),
                b'X' => Some(Request::Register(callsign(FROM))),
                b'y' => Some(Request::Backlog),
                b'k' => Some(Request::ToggleRaw),
                b'm' => Some(Request::ToggleMonitor),
                b'V' | b'M' | b'K' | b'D' => Some(Request::Transmit),
                b'C' | b'c' | b'v' | b'd' => {
                    Some(Request::Link { own: callsign(FROM), remote: callsign(TO) })
                }
                _ => None,
            });
            self.0.drain(..HEADER_LEN + len);
        }
        Ok(requests)
    }
}

fn message(kind: u8, [from, to]: [&[u8]; 2], data: &[u8]) -> Vec<u8> {
    let mut header = [0; HEADER_LEN];
    header[KIND] = kind;
    header[PID] = if kind == b'U' { NO_LAYER_3 } else { 0 };
    for (field, name) in [(FROM, from), (TO, to)] {
        // The last byte stays 0, for clients in C.
        for (byte, &letter) in header[field].iter_mut().zip(name).take(9) {
            *byte = letter;
        }
    }
    header[DATA_LEN].copy_from_slice(&(data.len() as u32).to_le_bytes());
    [&header, data].concat()
}

/// What one client has asked to be sent.
pub struct Session {
    mode: Mode,
    wants_raw: bool,
    wants_monitor: bool,
}

impl Session {
    pub fn new(mode: Mode) -> Self {
        Self { mode, wants_raw: false, wants_monitor: false }
    }

    pub fn answer(&mut self, request: Request) -> Vec<u8> {
        let plain = |kind, data: &[u8]| message(kind, [&[]; 2], data);
        match request {
            Request::Version => return plain(b'R', VERSION.map(u32::to_le_bytes).as_flattened()),
            Request::Ports => {
                return plain(
                    b'G',
                    format!("1;Port1 APRS Studio, {}, receiving only;\0", self.mode).as_bytes(),
                );
            }
            Request::Abilities => {
                let baud = BAUD_RATES.iter().position(|&baud| baud == self.mode.baud());
                // The rest are the usual timings, and counts of connections and of bytes.
                return plain(
                    b'g',
                    &[baud.map_or(UNKNOWN, |index| index as u8), UNKNOWN, 30, 3, 63, 10, 1, 0, 0, 0, 0, 0],
                );
            }
            // Clients know this answer as that of a station that cannot be reached.
            Request::Link { own, remote } => {
                let name = remote.split(|&byte| byte == 0).next().unwrap_or_default();
                return message(
                    b'd',
                    [&remote, &own],
                    &[b"*** DISCONNECTED RETRYOUT With ", name, b"\r\0"].concat(),
                );
            }
            Request::Register(callsign) => return message(b'X', [&callsign, &[]], &[1]),
            Request::Backlog => return plain(b'y', &[0; 4]),
            Request::ToggleRaw => self.wants_raw ^= true,
            Request::ToggleMonitor => self.wants_monitor ^= true,
            Request::Transmit => {}
        }
        Vec::new()
    }

    /// A frame, in each form that was asked for. Only datagrams have a monitor's text.
    pub fn report(&self, bytes: &[u8], clock: &str) -> Vec<u8> {
        let Ok(frame) = Frame::parse(bytes) else { return Vec::new() };
        let Packet { source, destination, path, .. } = Packet::from(&frame);
        let names = [source.as_bytes(), destination.as_bytes()];
        let mut messages = Vec::new();
        if self.wants_raw {
            messages.extend(message(b'K', names, &[&[0], bytes].concat()));
        }
        if self.wants_monitor && frame.is_aprs() {
            let via = if path.is_empty() { String::new() } else { format!("Via {} ", path.join(",")) };
            let title = format!(
                " 1:Fm {source} To {destination} {via}<UI pid=F0 Len={} >[{clock}]\r",
                frame.info.len()
            );
            messages.extend(message(b'U', names, &[title.as_bytes(), &frame.info, b"\r\0"].concat()));
        }
        messages
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_s_abilities_start_with_the_code_of_its_baud_rate() {
        let code = |baud| Session::new(Mode::at(baud).unwrap()).answer(Request::Abilities)[HEADER_LEN];
        assert_eq!([1200, 9600, 300].map(code), [0, 3, UNKNOWN]);
    }

    #[test]
    fn requests_are_found_however_they_are_cut_and_rubbish_is_held_in_bounds() {
        let stream = [
            message(b'R', [b"", b""], b""),
            message(b'V', [b"A", b"B"], &[b'k'; 300]),
            message(b'k', [b"", b""], b""),
        ]
        .concat();
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut decoder = Decoder::default();
            let found: Vec<_> =
                stream.chunks(rng.usize(1..100)).flat_map(|piece| decoder.push(piece).unwrap()).collect();
            assert_eq!(found, [Request::Version, Request::Transmit, Request::ToggleRaw]);
            while decoder.push(&[(); 50].map(|()| if rng.u8(..) < 30 { rng.u8(..) } else { 0 })).is_ok() {
                assert!(decoder.0.len() < HEADER_LEN + LONGEST_DATA);
            }
        }
    }
}
