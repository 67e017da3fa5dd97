//! Reads logs as programs save them, by two rules: a packet may have a prefix, and a header may have a line to itself.

mod monitor;
mod own;
mod prefix;
mod refusal;
mod spreadsheet;
mod stamp;
mod unfold;

use std::borrow::Cow;

use aprs_packet::tnc2::{Error, Packet};
use aprs_packet::{lines, text};
use chrono::DateTime;
use own::{Objects, Table};
use prefix::{DELIMITERS, source_start};
pub use refusal::Refused;
use spreadsheet::Sheet;
use stamp::{Dates, Stamp};
pub use unfold::Unfolder;

use crate::{Entry, Provenance, csv};

/// The lines that [`Importer::preview`] looks at.
pub const PREVIEW_LINES: usize = 1000;
const LONGEST_PREFIX: usize = 200;
/// How the remarks that aprs.fi adds in square brackets begin.
const REMARKS: [&str; 7] =
    ["Delayed", "Duplicate", "Invalid", "Location changes", "Rate limited", "Unsupported", "Packet"];
/// How a prefix ends that says which way a packet went. Those with a slash are in the syslog of CA2RXU's iGate.
const DIRECTIONS: [&str; 4] = ["RX", "TX", "RX /", "TX /"];
/// Words that show a log to be a program's console, where a line without a packet is no fault.
const CONSOLE_SIGNS: [&str; 9] = [
    "Dire Wolf",
    "direwolf",
    " audio level = ",
    " samples per second",
    "multimon-ng",
    " demodulators: ",
    "AFSK1200:",
    "cmd:",
    "\x1b[",
];

/// What a line of a log turned out to be.
#[non_exhaustive]
pub enum Found {
    /// A packet, or the text that completes one.
    Packet(Box<Entry>),
    /// It is no packet, for this reason.
    Fault(Error),
    /// A program's own talk, which is no packet either.
    Chatter(Error),
    /// A comment, or a header whose text is to come.
    Nothing,
}

impl From<Result<Entry, Error>> for Found {
    fn from(read: Result<Entry, Error>) -> Self {
        read.map_or_else(Self::Fault, |entry| Self::Packet(entry.into()))
    }
}

/// Where and when a log is being read.
#[derive(Clone, Copy)]
pub struct Clock {
    /// Milliseconds since 1970.
    pub now_ms: i64,
    /// Turns a local time, given as if it were UTC, into the real one.
    pub to_utc: fn(i64) -> Option<i64>,
}

/// Reads a log line by line.
pub struct Importer {
    clock: Clock,
    dates: Dates,
    sheet: Sheet,
    /// `None` unless the log is our own CSV.
    table: Option<Table>,
    objects: Objects,
    is_console: bool,
    /// Whether any packet has come as TNC2 text.
    has_text_packets: bool,
    has_local_times: bool,
    /// From a comment, for the next packet.
    announced_ms: Option<i64>,
    /// A header that waits for its text, with its time.
    header: Option<(Option<String>, Option<i64>)>,
}

impl Importer {
    /// Nothing is known of the log yet.
    pub fn new(clock: Clock) -> Self {
        Self {
            clock,
            dates: Dates { now_ms: clock.now_ms, is_day_first: None },
            sheet: Sheet::default(),
            table: None,
            objects: Objects::default(),
            is_console: false,
            has_text_packets: false,
            has_local_times: false,
            announced_ms: None,
            header: None,
        }
    }

    /// Looks ahead at the start of a log, since a later line may show how to read an earlier one.
    pub fn preview(&mut self, start: &[u8]) {
        for (_, line) in lines::numbered(start).take(PREVIEW_LINES) {
            let line = uncoloured(line);
            self.sheet.preview(&line);
            if let Some((prefix, _)) = split(&line) {
                self.is_console |= line.starts_with(b"[") && !line.starts_with(b"[{");
                self.dates.learn(&text::decode(prefix));
            }
        }
    }

    /// Whether any time had no zone, and was taken as local.
    pub fn has_local_times(&self) -> bool {
        self.has_local_times
    }

    /// Takes the next line that is not blank.
    pub fn push(&mut self, raw: &[u8]) -> Result<Found, Refused> {
        if let Some(found) = self.own_line(raw)? {
            return Ok(found);
        }
        let is_coloured = raw.starts_with(b"\x1b[") || self.is_console && self.header.is_none();
        let line = &*if is_coloured { uncoloured(raw) } else { raw.into() };
        let waiting = self.header.take();
        if let Some(header) = monitor::parse(line) {
            let time_ms = self.time(header.prefix).flatten();
            return Ok(match header.addresses {
                Some(addresses) if !header.text.is_empty() => {
                    packet(&[addresses.as_bytes(), header.text].concat(), time_ms)
                }
                addresses => {
                    self.header = header.text.is_empty().then_some((addresses, time_ms));
                    Found::Nothing
                }
            });
        }
        match (waiting, line) {
            (Some((Some(addresses), time_ms)), _) => {
                Ok(packet(&[addresses.as_bytes(), line].concat(), time_ms))
            }
            (Some((None, _)), _) if Packet::parse(line).is_err() => Ok(Found::Chatter(Error::NoArrow)),
            (_, [b'#', comment @ ..]) => {
                self.announced_ms = announced_time(comment);
                Ok(Found::Nothing)
            }
            _ => match Refused::of_line(line).filter(|_| !self.is_console && !self.has_text_packets) {
                Some(refused) => Err(refused),
                None => Ok(self.whole_line(raw, &self.sheet.restore(line))),
            },
        }
    }

    /// Whether the lines so far end inside a JSON object. At the end of a log, that means it was cut short.
    pub fn is_within_packet(&self) -> bool {
        self.objects.is_within_object()
    }

    /// `None` unless the line is of our own CSV or JSON.
    fn own_line(&mut self, line: &[u8]) -> Result<Option<Found>, Refused> {
        let found = |read: Option<Result<Entry, Error>>| Ok(Some(read.map_or(Found::Nothing, Found::from)));
        if self.header.is_none() && line.iter().all(|byte| csv::DELIMITERS.contains(byte)) {
            // An empty row of a spreadsheet.
            return found(None);
        }
        let is_lone_brace = line.trim_ascii_end() == b"{";
        // A console prints text from the air on lines of its own, which must not change how the rest is read.
        if self.is_console || self.header.is_some() || is_lone_brace && self.has_text_packets {
            return Ok(None);
        }
        if self.objects.takes(line) {
            return found(self.objects.push(line, self.dates));
        }
        if let Some(table) = Table::of_heading(line) {
            let has_packets = table.has_packets();
            self.table = Some(table);
            return if has_packets { found(None) } else { Err(Refused::NO_PACKET_COLUMN) };
        }
        if self.table.is_none() {
            self.table = Table::of_row(line);
        }
        // Another log may have been joined on.
        let is_row = |table: &&Table| match split(line) {
            Some((prefix, _)) => !prefix.is_empty() && (table.fits(line) || prefix.ends_with(b"\"")),
            None => !line.starts_with(b"#"),
        };
        self.table.as_ref().filter(is_row).map_or(Ok(None), |table| found(table.read(line, self.dates)))
    }

    fn whole_line(&mut self, raw: &[u8], line: &[u8]) -> Found {
        let announced_ms = self.announced_ms.take();
        let (prefix, rest) = split(line).unwrap_or((&[], line));
        let time = self.time(prefix);
        let words = prefix.trim_ascii();
        // A mere word before a callsign is more likely a slip in that callsign.
        let is_marked = prefix.contains(&b'\t') || words.last().is_none_or(|c| DELIMITERS.contains(c));
        let has_direction = DIRECTIONS.iter().any(|direction| words.ends_with(direction.as_bytes()));
        let is_prefixed = time.is_some() || is_marked || has_direction;
        let text = if is_prefixed { unwrapped(prefix, rest) } else { line.into() };
        let has_channel = words.ends_with(b"]");
        match packet(&text, time.flatten().or(announced_ms)) {
            // A console repeats a packet's comment on a line of its own, and that may look like anything.
            Found::Packet(entry)
                if self.is_console
                    && !has_channel
                    && !prefix.ends_with(b": ")
                    && !has_callsigns(entry.packet()) =>
            {
                Found::Chatter(Error::NoArrow)
            }
            Found::Fault(error) => {
                let line = text::decode(&raw[..raw.len().min(LONGEST_PREFIX)]);
                self.is_console |= CONSOLE_SIGNS.iter().any(|sign| line.contains(sign));
                let is_broken_packet = line.starts_with("[0") && line.contains('>');
                if self.is_console && !is_broken_packet { Found::Chatter(error) } else { Found::Fault(error) }
            }
            found => {
                self.has_text_packets = true;
                self.is_console |= has_channel && time.is_none() || prefix.starts_with(b"[0");
                found
            }
        }
    }

    /// `None` if the prefix has no time, and `Some(None)` if it has one that cannot be placed.
    fn time(&mut self, prefix: &[u8]) -> Option<Option<i64>> {
        let prefix = text::decode(prefix).replace(['\u{A0}', '\u{202F}'], " ");
        self.dates.learn(&prefix);
        let has_time_of_day =
            prefix.as_bytes().windows(3).any(|w| matches!(w, [b'0'..=b'9', b':', b'0'..=b'5']));
        match stamp::find(&prefix, self.dates) {
            Some(Stamp::Utc(ms)) => Some(Some(ms)),
            Some(Stamp::Local(ms)) => {
                self.has_local_times = true;
                Some((self.clock.to_utc)(ms))
            }
            Some(Stamp::Unplaced) => Some(None),
            None => has_time_of_day.then_some(None),
        }
    }
}

fn packet(line: &[u8], time_ms: Option<i64>) -> Found {
    Entry::parse(line, time_ms, Provenance::Import).into()
}

fn has_callsigns(packet: &Packet) -> bool {
    let is_callsign = |name: &String| name.bytes().all(|c| matches!(c, b'A'..=b'Z' | b'0'..=b'9' | b'-'));
    is_callsign(&packet.source) && is_callsign(&packet.destination)
}

/// What stands before the first thing in a line that reads as a packet's header, and the rest.
fn split(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let mut separators = (0..line.len().min(LONGEST_PREFIX)).filter(|&at| line[at] == b'>');
    separators.find_map(|separator| {
        let start = source_start(line[..separator].trim_ascii_end());
        let colon = separator + line[separator..].iter().position(|&c| c == b':')?;
        Packet::parse(&line[start..=colon]).is_ok().then(|| line.split_at(start))
    })
}

/// Undoes what aprs.fi's page does to a packet.
fn unwrapped<'a>(prefix: &[u8], packet: &'a [u8]) -> Cow<'a, [u8]> {
    let Ok(text) = str::from_utf8(packet) else { return packet.into() };
    if !matches!(prefix, [_, _, _, _, b'-', .., b':', b' '] | [_, _, _, _, b'-', .., b':', 0xC2, 0xA0]) {
        return packet.into();
    }
    // The page shows each space as a no-break space, and copying keeps them.
    let text = text.replace('\u{A0}', " ");
    let is_remark = |(_, end): &(&str, &str)| {
        end.trim_end().ends_with(']') && REMARKS.iter().any(|start| end.starts_with(start))
    };
    text.rsplit_once(" [")
        .filter(is_remark)
        .map_or(&text[..], |(packet, _)| packet)
        .as_bytes()
        .to_vec()
        .into()
}

/// One line of a log that is neither blank nor a comment.
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    /// Its packet, or what is wrong with it.
    pub entry: Result<Entry, Error>,
    /// Whether it is a program's talk about a packet, which is no fault.
    pub is_chatter: bool,
}

/// Reads text that has been through [`lines::normalise`]. With no [`Clock`], times that have no zone are left out.
pub fn read(text: &[u8]) -> impl Iterator<Item = Line> {
    let mut importer = Importer::new(Clock { now_ms: 0, to_utc: |_| None });
    importer.preview(text);
    lines::numbered(text).filter_map(move |(number, line)| {
        let (entry, is_chatter) = match importer.push(line).unwrap_or(Found::Fault(Error::NoArrow)) {
            Found::Packet(entry) => (Ok(*entry), false),
            Found::Fault(error) => (Err(error), false),
            Found::Chatter(error) => (Err(error), true),
            Found::Nothing => return None,
        };
        Some(Line { number, entry, is_chatter })
    })
}

/// Xastir's `# 1477464064  Wed Oct 26 06:41:04 UTC 2016`, or our own `# 1477464064 2016-10-26T06:41:04.250Z`.
fn announced_time(comment: &[u8]) -> Option<i64> {
    let mut words = str::from_utf8(comment).ok()?.split_whitespace();
    let seconds = words.next()?;
    let ours = words.next().and_then(|word| DateTime::parse_from_rfc3339(word).ok());
    let xastir_s = seconds.parse::<u32>().ok().filter(|_| seconds.len() >= 9);
    ours.map(|time| time.timestamp_millis()).or(xastir_s.map(|seconds| i64::from(seconds) * 1000))
}

/// The line without the terminal's colour codes.
fn uncoloured(line: &[u8]) -> Cow<'_, [u8]> {
    let mut pieces = line.split(|&c| c == 0x1B);
    let mut plain = Cow::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        plain
            .to_mut()
            .extend(&piece[piece.iter().position(u8::is_ascii_alphabetic).map_or(0, |end| end + 1)..]);
    }
    plain
}
