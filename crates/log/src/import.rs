//! Reads logs as people save them: plain TNC2, aprs.fi's raw page, Xastir's log, Dire Wolf's console.

use std::borrow::Cow;

use aprs_packet::lines;
use aprs_packet::tnc2::{Error, Packet};
use chrono::NaiveDateTime;

use crate::{Entry, Origin};

/// Minutes east of UTC. Where a name has several meanings, the one with the most APRS traffic is
/// taken. Under a name not listed, the packet is kept without a time.
#[rustfmt::skip]
const ZONES: [(&str, i64); 27] = [
    ("UTC", 0), ("GMT", 0), ("Z", 0), ("WET", 0), ("WEST", 60), ("BST", 60), ("CET", 60), ("CEST", 120), ("EET", 120),
    ("EEST", 180), ("MSK", 180), ("JST", 540), ("AEST", 600), ("AEDT", 660), ("NZST", 720), ("NZDT", 780), ("EST", -300),
    ("EDT", -240), ("CST", -360), ("CDT", -300), ("MST", -420), ("MDT", -360), ("PST", -480), ("PDT", -420),
    ("AKST", -540), ("AKDT", -480), ("HST", -600),
];
/// How the remarks that aprs.fi adds in square brackets begin.
const REMARKS: [&str; 7] =
    ["Delayed", "Duplicate", "Invalid", "Location changes", "Rate limited", "Unsupported", "Packet"];

/// One line of a log that is neither blank nor a comment.
pub struct Line {
    /// Counted from 1.
    pub number: usize,
    /// Its packet, or what is wrong with it.
    pub entry: Result<Entry, Error>,
    /// Whether it is Dire Wolf's talk about a packet, which is no fault.
    pub is_chatter: bool,
}

/// Reads text that has been through [`lines::normalise`].
pub fn read(text: &[u8]) -> impl Iterator<Item = Line> {
    let is_console =
        lines::numbered(text).take(200).any(|(_, line)| after_channel(&uncoloured(line)).is_some());
    let mut announced = None;
    lines::numbered(text).filter_map(move |(number, line)| {
        if let Some(comment) = line.strip_prefix(b"#") {
            announced = xastir_time(comment);
            return None;
        }
        let line = if is_console { uncoloured(line) } else { line.into() };
        let monitored = after_channel(&line);
        let (time_ms, text) = aprs_fi(&line).unwrap_or((announced.take(), monitored.unwrap_or(&line).into()));
        let entry = Packet::parse(&text).map(|packet| Entry::new(packet, time_ms, Origin::Import));
        Some(Line { number, is_chatter: is_console && monitored.is_none() && entry.is_err(), entry })
    })
}

/// `# 1477464064  Wed Oct 26 06:41:04 UTC 2016`
fn xastir_time(comment: &[u8]) -> Option<i64> {
    let word = str::from_utf8(comment).ok()?.split_whitespace().next().filter(|word| word.len() >= 9)?;
    Some(i64::from(word.parse::<u32>().ok()?) * 1000)
}

/// `2020-11-07 09:31:59 EST: N0CALL>APRS:>Hello [Duplicate position packet]`
fn aprs_fi(line: &[u8]) -> Option<(Option<i64>, Cow<'_, [u8]>)> {
    let (stamp, rest) = line.split_at_checked(19).filter(|(stamp, _)| stamp[4] == b'-')?;
    let local = NaiveDateTime::parse_from_str(str::from_utf8(stamp).ok()?, "%Y-%m-%d %H:%M:%S").ok()?;
    let (zone, packet) = rest.split_at(rest.iter().position(|&c| c == b':')?);
    let minutes =
        ZONES.iter().find(|(name, _)| name.as_bytes() == zone.trim_ascii()).map(|(_, minutes)| minutes);
    let time_ms = minutes.map(|minutes| local.and_utc().timestamp_millis() - minutes * 60_000);
    let Ok(packet) = str::from_utf8(&packet[1..]) else { return Some((time_ms, packet[1..].into())) };
    // The page shows each space as a no-break space, and copying keeps them.
    let packet = packet.replace('\u{A0}', " ");
    let remark = packet
        .rsplit_once(" [")
        .filter(|(_, end)| end.ends_with(']') && REMARKS.iter().any(|r| end.starts_with(r)));
    Some((time_ms, remark.map_or(packet.as_str(), |(packet, _)| packet).as_bytes().to_vec().into()))
}

/// What follows `[0.3] `, `[0L] ` or `[ig] `.
fn after_channel(line: &[u8]) -> Option<&[u8]> {
    let inside = line.strip_prefix(b"[")?;
    inside[inside.iter().take(40).position(|&c| c == b']')? + 1..].strip_prefix(b" ")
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
