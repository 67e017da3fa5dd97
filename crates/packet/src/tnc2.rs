//! TNC2 monitor text: `SOURCE>DESTINATION,PATH:information`.
//!
//! A frame that is not plain APRS gets a note before the colon, so that it too reads back:
//! `TSTR1>TSTR2 [SABM P ctl=3f bits=73]:`. `bits` has an octal digit for each address, holding its
//! command or repeated bit and its two reserved bits. APRS ignores the command and reserved bits, so
//! there they are written only on request, with `{:#}`.
//!
//! John Langner, "Understanding APRS Packets", chapter 1, describes the format. The notes below are our own.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::{fmt, str::FromStr};

use crate::ax25::{Address, Control, Frame, MAX_DIGIPEATERS, MAX_INFO_LEN, PID_NONE, StationError};
use crate::text;

/// The longest line that is read: room for the largest frame with every byte escaped.
pub const MAX_LINE_LEN: usize = 16 * 1024;
/// The longest header. It leaves room in [`MAX_LINE_LEN`], so any packet that is read can be written and read back.
const MAX_HEADER_LEN: usize = 1024;

/// Why a line is not a packet, or cannot go on the air.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The line is over [`MAX_LINE_LEN`].
    #[error("the line is longer than {MAX_LINE_LEN} bytes")]
    LineTooLong,
    /// The text before the colon is longer than any real path.
    #[error("the addresses are longer than {MAX_HEADER_LEN} bytes")]
    HeaderTooLong,
    /// Nothing ends the header.
    #[error("there is no ':' after the addresses; a packet looks like N0CALL>APRS:>Hello")]
    NoColon,
    /// Nothing ends the source.
    #[error("there is no '>' between source and destination; a packet looks like N0CALL>APRS:>Hello")]
    NoArrow,
    /// An address holds a space or a control character.
    #[error("\"{0}\" is not an address: it holds a space or an unprintable character")]
    BadName(String),
    /// An address does not fit AX.25.
    #[error(transparent)]
    Station(#[from] StationError),
    /// The path does not fit AX.25.
    #[error("the path has {0} digipeaters, and AX.25 allows {MAX_DIGIPEATERS}")]
    PathTooLong(usize),
    /// The payload is over [`MAX_INFO_LEN`].
    #[error("the information field has {0} bytes, and the limit is {MAX_INFO_LEN}")]
    InfoTooLong(usize),
    /// The note in square brackets is malformed.
    #[error("\"{0}\" does not fit a frame note, which looks like [ctl=3f pid=f0 bits=73]")]
    BadNote(String),
}

/// A packet with its addresses as text. On the internet they need not fit AX.25: `qAR`, `T2FINLAND`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Packet {
    /// Who sent it.
    pub source: String,
    /// Who it is for.
    pub destination: String,
    /// The path, each entry with its `*` if it has one.
    pub path: Vec<String>,
    /// What stands between the square brackets, if the frame is not plain APRS.
    pub note: Option<String>,
    /// The payload, with escapes undone.
    pub info: Vec<u8>,
}

impl Packet {
    /// Reads one line, given without its line ending.
    pub fn parse(line: &[u8]) -> Result<Self, Error> {
        if line.len() > MAX_LINE_LEN {
            return Err(Error::LineTooLong);
        }
        let colon = line.iter().position(|&c| c == b':').ok_or(Error::NoColon)?;
        let header = text::decode(line[..colon].trim_ascii());
        let info = text::unescape(&line[colon + 1..]);
        if header.len() > MAX_HEADER_LEN {
            return Err(Error::HeaderTooLong);
        }
        if info.len() > MAX_INFO_LEN {
            return Err(Error::InfoTooLong(info.len()));
        }
        let (header, note) = match header.strip_suffix(']').and_then(|rest| rest.split_once(" [")) {
            Some((header, note)) if note.chars().all(text::is_printable) => (header, Some(note.to_string())),
            _ => (header.as_str(), None),
        };
        let (source, rest) = split_source(header).ok_or(Error::NoArrow)?;
        let mut names = rest.split(',');
        Ok(Self {
            source: name(source)?,
            destination: name(without_star(names.next().unwrap_or_default()))?,
            // Some trackers pad the path with a blank address, which logs show as a stray comma.
            path: names.filter(|hop| !hop.trim().is_empty()).map(name).collect::<Result<_, _>>()?,
            note,
            info,
        })
    }

    /// The part of the path that concerns radio. From a `q` code on, it is the internet's.
    pub fn radio_path(&self) -> &[String] {
        &self.path[..self.path.iter().take_while(|hop| !hop.starts_with("qA")).count()]
    }

    /// The frame that carries this packet on the air.
    pub fn to_frame(&self) -> Result<Frame, Error> {
        if self.path.len() > MAX_DIGIPEATERS {
            return Err(Error::PathTooLong(self.path.len()));
        }
        let path = self.path.iter().map(|hop| hop.strip_suffix('*').unwrap_or(hop).parse());
        let path = path.collect::<Result<Vec<_>, _>>()?;
        let mut frame = Frame::ui(self.source.parse()?, self.destination.parse()?, &path, &self.info);
        let repeated = self.path.iter().rposition(|hop| hop.ends_with('*')).map_or(0, |last| last + 1);
        for hop in &mut frame.path[..repeated] {
            hop.flag = true;
        }
        for word in self.note.iter().flat_map(|note| note.split_whitespace()) {
            apply_note(&mut frame, word).ok_or_else(|| Error::BadNote(word.to_string()))?;
        }
        Ok(frame)
    }

    /// Whether it is a frame that APRS uses, rather than one of a connection or another protocol.
    pub fn is_aprs(&self) -> bool {
        self.note.as_ref().is_none_or(|note| note.starts_with("UI ") && !note.contains("pid="))
    }

    fn from_frame(frame: &Frame, exact: bool) -> Self {
        let last_repeated = frame.path.iter().rposition(|hop| hop.flag);
        let hop = |(i, hop): (usize, &Address)| {
            format!("{}{}", hop.station, if Some(i) == last_repeated { "*" } else { "" })
        };
        Self {
            source: frame.source.station.to_string(),
            destination: frame.destination.station.to_string(),
            path: frame.path.iter().enumerate().map(hop).collect(),
            note: note(frame, exact),
            info: frame.info.clone(),
        }
    }
}

/// The warning for a line that [`is_padded`].
pub const PADDED: &str = "there is a space beside a callsign, so gateways and aprs.fi drop the packet; \
                          delete it in the sender's settings";

/// Whether a line has a space beside one of its addresses, which [`Packet::parse`] passes over.
pub fn is_padded(line: &[u8]) -> bool {
    let header = line.split(|&c| c == b':').next().unwrap_or_default().trim_ascii_start();
    let addresses = header.windows(2).position(|pair| pair == b" [").map_or(header, |note| &header[..note]);
    addresses.contains(&b' ')
}

/// Splits at the first `>` that does not close an escape, and drops the source's star.
fn split_source(header: &str) -> Option<(&str, &str)> {
    let closes_escape = |at: usize| at >= 5 && header.as_bytes()[at - 5..].starts_with(b"<0x");
    let (at, _) = header.match_indices('>').find(|&(at, _)| !closes_escape(at))?;
    let source = without_star(&header[..at]);
    // Once the star is gone, the `>` would close an escape, and the packet could not be read back.
    (!closes_escape(source.len())).then_some((source, &header[at + 1..]))
}

/// Some programs mark a source or a destination with `*`, for its command bit or for a frame that was heard directly.
fn without_star(name: &str) -> &str {
    name.trim_end_matches([' ', '*'])
}

fn name(name: &str) -> Result<String, Error> {
    match name.trim_matches(' ') {
        "" => Err(StationError::Empty.into()),
        name if name.chars().all(|c| c != ' ' && text::is_printable(c)) => Ok(name.to_string()),
        name => Err(Error::BadName(text::escape(name.as_bytes()))),
    }
}

fn note(frame: &Frame, exact: bool) -> Option<String> {
    let plain = frame.control == Control::UI && frame.pid == Some(PID_NONE);
    // A single `*` can show the repeated bits only if all the set ones come first.
    let star_shows_bits = frame.path.is_sorted_by_key(|hop| !hop.flag);
    let usual_bits =
        frame.destination.flag && !frame.source.flag && frame.addresses().all(|a| a.reserved == 0b11);
    if plain && star_shows_bits && (usual_bits || !exact) {
        return None;
    }
    let pid = match frame.pid {
        Some(PID_NONE) => String::new(),
        Some(pid) => format!(" pid={pid:02x}"),
        None if frame.control.carries_pid() => " pid=none".to_string(),
        None => String::new(),
    };
    let bits: String = frame.addresses().map(|address| char::from(b'0' + address.high_bits())).collect();
    Some(format!("{} ctl={:02x}{pid} bits={bits}", frame.control, frame.control.0))
}

fn apply_note(frame: &mut Frame, word: &str) -> Option<()> {
    match word.split_once('=') {
        // The frame's name is for people; `ctl` says the same.
        None => {}
        Some(("ctl", hex)) => {
            frame.control = Control(u8::from_str_radix(hex, 16).ok()?);
            frame.pid = frame.pid.filter(|_| frame.control.carries_pid());
        }
        Some(("pid", "none")) => frame.pid = None,
        Some(("pid", hex)) => frame.pid = Some(u8::from_str_radix(hex, 16).ok()?),
        Some(("bits", digits)) if digits.len() == 2 + frame.path.len() => {
            let addresses = [&mut frame.destination, &mut frame.source].into_iter().chain(&mut frame.path);
            for (address, digit) in addresses.zip(digits.chars()) {
                let bits = digit.to_digit(8)? as u8;
                address.flag = bits & 4 != 0;
                address.reserved = bits & 3;
            }
        }
        Some(_) => return None,
    }
    Some(())
}

impl From<&Frame> for Packet {
    fn from(frame: &Frame) -> Self {
        Self::from_frame(frame, false)
    }
}

impl fmt::Display for Packet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}>{}", self.source, self.destination)?;
        for hop in &self.path {
            write!(f, ",{hop}")?;
        }
        if let Some(note) = &self.note {
            write!(f, " [{note}]")?;
        }
        write!(f, ":{}", text::escape(&self.info))
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Packet::from_frame(self, f.alternate()).fmt(f)
    }
}

impl FromStr for Frame {
    type Err = Error;

    fn from_str(line: &str) -> Result<Self, Error> {
        Packet::parse(line.as_bytes())?.to_frame()
    }
}
