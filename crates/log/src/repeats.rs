//! Keeps a recording or a log that is opened twice from doubling its packets.

use std::collections::HashMap;

use crate::{Entry, Provenance, Signal};

/// A beacon is the same day after day, so without times only a run this long shows a log to have been read before.
const CONVINCING_RUN: usize = 10;
/// Two readings of one recording place a frame within this of each other. Every frame lasts longer.
const SAME_PLACE_SECONDS: f64 = 0.01;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Words<'a> {
    source: &'a str,
    destination: &'a str,
    path: &'a [String],
    info: &'a [u8],
}

impl<'a> Words<'a> {
    fn of(entry: &'a Entry) -> Self {
        let packet = entry.packet();
        Self {
            source: &packet.source,
            destination: &packet.destination,
            path: &packet.path,
            info: &packet.info,
        }
    }
}

/// What tells a packet from another with the same words.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Occasion {
    /// Since 1970. Not every log has milliseconds.
    Second(i64),
    /// The bits of its place, level and signal-to-noise ratio in a recording.
    Sound([u64; 3]),
    Unknown,
}

impl Occasion {
    fn of(entry: &Entry) -> Self {
        match (entry.time_ms, &entry.signal) {
            (Some(ms), _) => Self::Second(ms.div_euclid(1000)),
            // Adding zero makes a negative zero positive, as an export does.
            (None, Some(it)) => {
                Self::Sound([it.time_s, it.level_dbfs, it.snr_db].map(|x| (x + 0.0).to_bits()))
            }
            (None, None) => Self::Unknown,
        }
    }
}

/// Those of some entries from a file that the log does not hold yet. Repeats within the file are kept.
pub fn not_in(log: &[Entry], mut entries: Vec<Entry>) -> Vec<Entry> {
    drop_reread(log, &mut entries);
    let matches = matches(log, &entries);
    let run = matches.iter().take_while(|&&is_held| is_held).count();
    let run = if run == entries.len() || run >= CONVINCING_RUN { run } else { 0 };
    let is_new = |(index, entry): &(usize, Entry)| {
        *index >= run && !(matches[*index] && Occasion::of(entry) != Occasion::Unknown)
    };
    entries.into_iter().enumerate().filter(is_new).map(|(_, entry)| entry).collect()
}

/// For each entry, whether the log has one like it. Each of the log's entries counts once.
fn matches(log: &[Entry], entries: &[Entry]) -> Vec<bool> {
    let key = |entry| (Occasion::of(entry), Words::of(entry));
    let mut held: HashMap<_, usize> = entries.iter().map(|entry| (key(entry), 0)).collect();
    for old in log {
        held.entry(key(old)).and_modify(|count| *count += 1);
        // TNC2 text does not say how a packet sounded.
        if let Occasion::Sound(_) = Occasion::of(old) {
            held.entry((Occasion::Unknown, Words::of(old))).and_modify(|count| *count += 1);
        }
    }
    let take =
        |entry| held.get_mut(&key(entry)).filter(|count| **count > 0).map(|count| *count -= 1).is_some();
    entries.iter().map(take).collect()
}

/// Drops the frames that another reading of the same recording has logged. With another tuning, they sound different.
fn drop_reread(log: &[Entry], entries: &mut Vec<Entry>) {
    let Some(first) = entries.first().filter(|entry| entry.provenance() == Provenance::Recording) else {
        return;
    };
    let Some(batch) = first.batch() else { return };
    let time_s = |entry: &Entry| entry.signal.as_ref().map_or(f64::NAN, |&Signal { time_s, .. }| time_s);
    for old in
        log.iter().filter(|old| old.batch() == Some(batch) && old.provenance() == Provenance::Recording)
    {
        entries.retain(|new| {
            let is_at_same_place = (time_s(new) - time_s(old)).abs() < SAME_PLACE_SECONDS;
            !(is_at_same_place && new.batch() == old.batch() && Words::of(new) == Words::of(old))
        });
    }
}
