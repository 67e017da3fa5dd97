//! The time in what a program writes before a packet.

use chrono::{DateTime, Datelike, NaiveDate, NaiveDateTime, NaiveTime, Timelike};

/// Minutes east of UTC. Where a name has several meanings, the one with the most APRS traffic is
/// taken. Under a name not listed, the packet is kept without a time.
#[rustfmt::skip]
const ZONES: [(&str, i64); 27] = [
    ("UTC", 0), ("GMT", 0), ("Z", 0), ("WET", 0), ("WEST", 60), ("BST", 60), ("CET", 60), ("CEST", 120), ("EET", 120),
    ("EEST", 180), ("MSK", 180), ("JST", 540), ("AEST", 600), ("AEDT", 660), ("NZST", 720), ("NZDT", 780), ("EST", -300),
    ("EDT", -240), ("CST", -360), ("CDT", -300), ("MST", -420), ("MDT", -360), ("PST", -480), ("PDT", -420),
    ("AKST", -540), ("AKDT", -480), ("HST", -600),
];
/// Each layout of a date and what follows it, and whether the programs that use it write UTC. That one is YAAC.
const DATE_LAYOUTS: [(&str, bool); 6] = [
    ("%Y-%m-%dT", false),
    ("%Y-%m-%d ", false),
    ("%d/%b/%Y ", true),
    ("%Y/%m/%d ", false),
    ("%d.%m.%Y ", false),
    ("%d-%b-%Y ", false),
];
/// A spreadsheet writes a date in one of these, and nothing in a line says which.
const DAY_FIRST: &str = "%d/%m/%Y ";
const MONTH_FIRST: &str = "%m/%d/%Y ";
/// findu's, in UTC.
const PACKED_LAYOUT: &str = "%Y%m%d%H%M%S";
const CTIME_LAYOUT: &str = "%b %e %H:%M:%S %Y";
const DAY_MS: i64 = 86_400_000;

/// Milliseconds since 1970.
#[derive(Clone, Copy)]
pub(super) enum Stamp {
    Utc(i64),
    /// As if the wall clock were UTC.
    Local(i64),
    /// Its zone is unknown, or the order of its day and its month.
    Unplaced,
}

/// What is needed to place a date that does not say enough.
#[derive(Clone, Copy)]
pub(super) struct Dates {
    /// Gives the year where a system log leaves it out.
    pub now_ms: i64,
    /// Whether 3/4/2026 is in April, if another date in the log has shown that.
    pub is_day_first: Option<bool>,
}

impl Dates {
    /// Learns the order of day and month from a prefix whose date can be read in only one.
    pub fn learn(&mut self, prefix: &str) {
        for word in words(prefix) {
            match [DAY_FIRST, MONTH_FIRST].map(|layout| date_and_time(word, layout).is_some()) {
                [true, false] => self.is_day_first = Some(true),
                [false, true] => self.is_day_first = Some(false),
                _ => {}
            }
        }
    }
}

pub(super) fn find(prefix: &str, dates: Dates) -> Option<Stamp> {
    words(prefix).find_map(|text| at_start(text, dates))
}

/// The rest of the text from the start of each word.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let starts_word = |&(at, c): &(usize, char)| {
        c.is_ascii_alphanumeric()
            && !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || "-/:.".contains(c))
    };
    text.char_indices().filter(starts_word).map(|(at, _)| &text[at..])
}

fn at_start(text: &str, dates: Dates) -> Option<Stamp> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 10 {
        return Some(Stamp::Utc(text[..digits].parse::<i64>().ok()? * 1000));
    }
    let whole = |layout, is_utc| {
        let (time, rest) = NaiveDateTime::parse_and_remainder(text, layout).ok()?;
        (is_plausible(time) && !starts_with_digit(rest)).then(|| zoned(to_ms(time), rest, is_utc))
    };
    if digits == 0 {
        return whole(CTIME_LAYOUT, false).or_else(|| yearless(text, dates.now_ms));
    }
    let dated = DATE_LAYOUTS.iter().find_map(|&(layout, is_utc)| {
        date_and_time(text, layout).map(|(time, rest)| zoned(to_ms(time), rest, is_utc))
    });
    dated.or_else(|| whole(PACKED_LAYOUT, true)).or_else(|| slashed(text, dates))
}

/// `3/4/2026 10:00`
fn slashed(text: &str, dates: Dates) -> Option<Stamp> {
    let (time, rest) = match [DAY_FIRST, MONTH_FIRST].map(|layout| date_and_time(text, layout)) {
        [Some(day_first), Some(month_first)] if day_first != month_first => match dates.is_day_first {
            Some(true) => day_first,
            Some(false) => month_first,
            None => return Some(Stamp::Unplaced),
        },
        [day_first, month_first] => day_first.or(month_first)?,
    };
    Some(zoned(to_ms(time), rest, false))
}

/// Reads a date in a layout, and then a time of day. Returns what follows too.
fn date_and_time<'a>(text: &'a str, layout: &str) -> Option<(NaiveDateTime, &'a str)> {
    let (date, rest) = NaiveDate::parse_and_remainder(text, layout).ok()?;
    // A spreadsheet may shorten a year that comes last.
    let is_short = date.year() < 100 && !layout.starts_with("%Y");
    let date = if is_short { date.with_year(2000 + date.year())? } else { date };
    // Browsers put a comma after the date.
    let (time, rest) = time_of_day(rest.trim_start_matches([',', ' ']))?;
    Some((date.and_time(time), rest)).filter(|&(time, _)| is_plausible(time))
}

/// `22:00:05.5`, `22:00` or `10:00:05 PM`. Returns what follows too.
fn time_of_day(text: &str) -> Option<(NaiveTime, &str)> {
    let (time, rest) =
        ["%H:%M:%S%.f", "%H:%M"].iter().find_map(|it| NaiveTime::parse_and_remainder(text, it).ok())?;
    if starts_with_digit(rest.trim_start_matches(':')) {
        return None;
    }
    let word = rest.trim_start();
    let half_of_day = [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12), ("a. m.", 0), ("p. m.", 12)];
    let half = half_of_day.into_iter().find_map(|(name, first_hour)| {
        let (start, rest) = word.split_at_checked(name.len())?;
        let is_whole_word = !rest.starts_with(|c: char| c.is_ascii_alphanumeric());
        (start.eq_ignore_ascii_case(name) && is_whole_word).then_some((first_hour, rest))
    });
    match half {
        Some((first_hour, rest)) if time.hour() <= 12 => {
            Some((time.with_hour(first_hour + time.hour() % 12)?, rest))
        }
        _ => Some((time, rest)),
    }
}

/// `Mar 14 10:00:05`, in the latest year that does not put it in the future.
fn yearless(text: &str, now_ms: i64) -> Option<Stamp> {
    let this_year = DateTime::from_timestamp_millis(now_ms)?.year();
    (0..5).find_map(|years_back| {
        let dated = format!("{} {text}", this_year - years_back);
        let (time, _) = date_and_time(&dated, "%Y %b %e ")?;
        Some(to_ms(time)).filter(|&ms| ms < now_ms + DAY_MS).map(Stamp::Local)
    })
}

fn is_plausible(time: NaiveDateTime) -> bool {
    (1980..2200).contains(&time.year())
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn to_ms(time: NaiveDateTime) -> i64 {
    time.and_utc().timestamp_millis()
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
        (_, [zone]) if zone.ends_with(':') && is_like_a_zone(name) => Stamp::Unplaced,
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
