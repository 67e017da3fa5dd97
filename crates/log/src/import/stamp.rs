//! The time in what a program writes before a packet.

use chrono::{DateTime, Datelike, NaiveDateTime};

/// Minutes east of UTC. Where a name has several meanings, the one with the most APRS traffic is
/// taken. Under a name not listed, the packet is kept without a time.
#[rustfmt::skip]
const ZONES: [(&str, i64); 27] = [
    ("UTC", 0), ("GMT", 0), ("Z", 0), ("WET", 0), ("WEST", 60), ("BST", 60), ("CET", 60), ("CEST", 120), ("EET", 120),
    ("EEST", 180), ("MSK", 180), ("JST", 540), ("AEST", 600), ("AEDT", 660), ("NZST", 720), ("NZDT", 780), ("EST", -300),
    ("EDT", -240), ("CST", -360), ("CDT", -300), ("MST", -420), ("MDT", -360), ("PST", -480), ("PDT", -420),
    ("AKST", -540), ("AKDT", -480), ("HST", -600),
];
/// Each layout, and whether the programs that use it write UTC. Those two are findu and YAAC.
const LAYOUTS: [(&str, bool); 6] = [
    ("%Y-%m-%d %H:%M:%S%.f", false),
    ("%Y-%m-%dT%H:%M:%S%.f", false),
    ("%Y%m%d%H%M%S", true),
    ("%d/%b/%Y %H:%M:%S%.f", true),
    ("%Y/%m/%d %H:%M:%S%.f", false),
    ("%b %e %H:%M:%S %Y", false),
];
const DAY_MS: i64 = 86_400_000;

/// Milliseconds since 1970.
#[derive(Clone, Copy)]
pub(super) enum Stamp {
    Utc(i64),
    /// As if the wall clock were UTC.
    Local(i64),
    InUnknownZone,
}

/// `now_ms` gives the year where a system log leaves it out.
pub(super) fn find(prefix: &str, now_ms: i64) -> Option<Stamp> {
    let starts_word = |&(at, c): &(usize, char)| {
        c.is_ascii_alphanumeric()
            && !prefix[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || "-/:.".contains(c))
    };
    prefix.char_indices().filter(starts_word).find_map(|(at, _)| at_start(&prefix[at..], now_ms))
}

fn at_start(text: &str, now_ms: i64) -> Option<Stamp> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 10 {
        return Some(Stamp::Utc(text[..digits].parse::<i64>().ok()? * 1000));
    }
    let dated = LAYOUTS.iter().find_map(|&(layout, is_utc)| {
        let (time, rest) = NaiveDateTime::parse_and_remainder(text, layout).ok()?;
        let is_whole = (1980..2200).contains(&time.year()) && !rest.starts_with(|c: char| c.is_ascii_digit());
        is_whole.then(|| zoned(time.and_utc().timestamp_millis(), rest, is_utc))
    });
    dated.or_else(|| yearless(text, now_ms).filter(|_| digits == 0))
}

/// `Mar 14 10:00:05`, in the latest year that does not put it in the future.
fn yearless(text: &str, now_ms: i64) -> Option<Stamp> {
    let this_year = DateTime::from_timestamp_millis(now_ms)?.year();
    (0..5).find_map(|years_back| {
        let dated = format!("{} {text}", this_year - years_back);
        let (time, _) = NaiveDateTime::parse_and_remainder(&dated, "%Y %b %e %H:%M:%S%.f").ok()?;
        Some(time.and_utc().timestamp_millis()).filter(|&ms| ms < now_ms + DAY_MS).map(Stamp::Local)
    })
}

/// `rest` is what follows the time.
fn zoned(ms: i64, rest: &str, is_utc: bool) -> Stamp {
    let words: Vec<_> = rest.split_whitespace().collect();
    let word = words.first().map_or("", |word| word.trim_end_matches([':', ']', ')', ',']));
    let name = word.split([',', ';', ']']).next().unwrap_or_default();
    let named = ZONES.iter().find(|(zone, _)| *zone == name).map(|&(_, minutes)| minutes);
    match (named.or_else(|| offset_minutes(name)), &words[..]) {
        (Some(minutes), _) => Stamp::Utc(ms - minutes * 60_000),
        // aprx: a port, and a letter for what became of the packet.
        (_, [_, "R" | "T" | "d" | "t" | "D", ..]) => Stamp::Utc(ms),
        _ if is_utc => Stamp::Utc(ms),
        // aprs.fi.
        (_, [zone]) if zone.ends_with(':') && is_like_a_zone(name) => Stamp::InUnknownZone,
        _ => Stamp::Local(ms),
    }
}

fn is_like_a_zone(name: &str) -> bool {
    (3..=5).contains(&name.len()) && name.bytes().all(|c| c.is_ascii_uppercase()) && name != "APRS"
}

/// `+02`, `+0200` or `+02:00`.
fn offset_minutes(zone: &str) -> Option<i64> {
    let digits = zone.strip_prefix(['+', '-'])?.replace(':', "");
    let (hours, minutes) = digits.split_at_checked(2).filter(|_| matches!(digits.len(), 2 | 4))?;
    let minutes = 60 * i64::from(hours.parse::<u8>().ok()?) + i64::from(minutes.parse::<u8>().unwrap_or(0));
    Some(if zone.starts_with('-') { -minutes } else { minutes })
}
