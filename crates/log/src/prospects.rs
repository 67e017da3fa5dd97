//! Whether a station's packets will get as far as the internet.

use std::fmt;

use aprs_packet::tnc2::Packet;

use crate::Entry;
use crate::chronology::{COPY_SECONDS, seconds_between};
use crate::path::{digipeaters, unused_hops, used_hops};

/// IGates or the internet's servers drop packets from callsigns that start so.
const EXAMPLE_CALLSIGNS: [&str; 4] = ["N0CALL", "NOCALL", "MYCALL", "SERVER"];
/// An iGate does not pass on a packet with one of these in its path.
const BARRING_HOPS: [&str; 4] = ["NOGATE", "RFONLY", "TCPIP", "TCPXX"];
/// A minute between beacons, less a timer's slack.
const MIN_BEACON_INTERVAL_S: f64 = 55.0;
/// The latest packets of a station that are looked at.
const RECENT_COUNT: usize = 12;

/// Something that helps or hinders a packet on its way to the internet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Prospect {
    /// Its path has this word, which iGates obey.
    Barred(String),
    /// Its source is this placeholder.
    ExampleCallsign(String),
    /// It is no APRS packet, or is a query.
    NotGated,
    /// It asks for no digipeater.
    NoPath,
    /// Its path was used up before any digipeater had it.
    HopsSpent,
    /// The station's beacons come this many seconds apart.
    TooOften(f64),
    /// A digipeater was heard repeating the station. Not all of them give their callsign.
    Repeated(Option<String>),
}

impl Prospect {
    /// Whether it keeps the packet off the internet, however well that is heard.
    pub fn is_fatal(&self) -> bool {
        matches!(self, Self::Barred(_) | Self::ExampleCallsign(_) | Self::NotGated)
    }
}

impl fmt::Display for Prospect {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Barred(hop) => {
                write!(f, "{hop} in the path tells iGates not to pass it on. Take it out of the path.")
            }
            Self::ExampleCallsign(callsign) => {
                write!(
                    f,
                    "{callsign} is an example callsign, which the internet's servers drop. Set your own."
                )
            }
            Self::NotGated => write!(
                f,
                "IGates pass on no queries, and only APRS packets, which have the bytes 03 F0 after their addresses."
            ),
            Self::NoPath => write!(
                f,
                "It has no path, so an iGate has to hear it directly. That is right for a balloon or a bench test. \
                 On the ground, use WIDE1-1,WIDE2-1."
            ),
            Self::HopsSpent => write!(
                f,
                "Its hops are already spent, so no digipeater will repeat it. Unless one did, set the path to \
                 WIDE1-1,WIDE2-1, with no hop marked as used."
            ),
            Self::TooOften(seconds) => write!(
                f,
                "Its beacons come every {seconds:.0} s. Leave a minute or more, since all stations share the channel."
            ),
            Self::Repeated(Some(digipeater)) => {
                write!(f, "The digipeater {digipeater} was heard repeating it.")
            }
            Self::Repeated(None) => write!(f, "A digipeater was heard repeating it."),
        }
    }
}

/// Whether `source` is the station that a user has named. A name with no SSID means any of that callsign's.
pub fn is_station(name: &str, source: &str) -> bool {
    let name = name.trim().to_uppercase();
    source == name.trim_end_matches("-0") || source.split('-').next() == Some(&name)
}

/// The station whose signal a packet was heard with: the last digipeater that gave its callsign, or else the source.
pub fn transmitter(packet: &Packet) -> &str {
    digipeaters(packet).next_back().unwrap_or(&packet.source)
}

/// What bears on a packet's way to the internet, the fatal first. `log` shows what else its station has sent.
pub fn prospects(packet: &Packet, log: &[Entry]) -> Vec<Prospect> {
    let of_station = log.iter().rev().filter(|entry| entry.packet().source == packet.source);
    let mut recent: Vec<_> = of_station.take(RECENT_COUNT).collect();
    recent.reverse();
    let own = recent.iter().rfind(|entry| entry.packet() == packet);
    let copies: Vec<_> = recent
        .iter()
        .filter(|other| own.is_some_and(|own| is_copy(own, other)))
        .map(|it| it.packet())
        .collect();
    // The path is judged as it was sent, if that copy was heard.
    let original = copies.iter().copied().find(|copy| is_repeat_of(packet, copy));
    let hops: Vec<_> =
        original.unwrap_or(packet).radio_path().iter().map(|hop| hop.trim_end_matches('*')).collect();
    let named_digipeater =
        recent.iter().map(|entry| entry.packet()).chain([packet]).rev().find_map(digipeater);
    let is_repeated = named_digipeater.is_some()
        || original.is_some()
        || copies.iter().any(|copy| is_repeat_of(copy, packet));

    let barring_hop = hops.iter().find(|hop| BARRING_HOPS.contains(hop));
    let is_example = EXAMPLE_CALLSIGNS.iter().any(|example| packet.source.starts_with(example));
    let is_spent =
        original.is_none() && digipeater(packet).is_none() && !hops.is_empty() && hops_left(packet) == 0;
    let prospects = [
        barring_hop.map(|hop| Prospect::Barred((*hop).into())),
        is_example.then(|| Prospect::ExampleCallsign(packet.source.clone())),
        (!packet.is_aprs() || packet.info.starts_with(b"?")).then_some(Prospect::NotGated),
        hops.is_empty().then_some(Prospect::NoPath),
        (is_spent && barring_hop.is_none()).then_some(Prospect::HopsSpent),
        beacon_interval_s(&recent).filter(|&seconds| seconds < MIN_BEACON_INTERVAL_S).map(Prospect::TooOften),
        is_repeated.then(|| Prospect::Repeated(named_digipeater.map(String::from))),
    ];
    prospects.into_iter().flatten().collect()
}

fn digipeater(packet: &Packet) -> Option<&str> {
    digipeaters(packet).next()
}

fn hops_left(packet: &Packet) -> u32 {
    let left_in = |hop: &String| match hop.strip_prefix("WIDE").or(hop.strip_prefix("TRACE")) {
        None | Some("") => 1,
        // A slip such as `WIDE21` has not been used either.
        Some(counts) if counts.len() > 1 && !counts.contains('-') => 1,
        Some(counts) => {
            counts.split_once('-').and_then(|(_, left)| left.parse::<u8>().ok()).map_or(0, u32::from)
        }
    };
    unused_hops(packet).iter().map(left_in).sum()
}

/// Whether the only difference between two paths is that a digipeater has used a hop.
fn is_repeat_of(repeat: &Packet, original: &Packet) -> bool {
    let is_same_path = |hop: &String| original.path.iter().any(|asked| asked.get(..5) == hop.get(..5));
    let has_used_more = used_hops(repeat).len() > used_hops(original).len();
    let is_counted_down = repeat.path.len() == original.path.len() && repeat.path.iter().all(is_same_path);
    repeat.info == original.info
        && hops_left(repeat) < hops_left(original)
        && (has_used_more || is_counted_down)
}

/// Whether two entries are of one transmission, heard by different ways.
fn is_copy(entry: &Entry, other: &Entry) -> bool {
    let is_alike = entry.packet().info == other.packet().info && entry.packet().path != other.packet().path;
    is_alike && seconds_between(entry, other).is_some_and(|seconds| seconds < COPY_SECONDS)
}

/// The median time between a station's position reports. `None` for fewer than three.
fn beacon_interval_s(entries: &[&Entry]) -> Option<f64> {
    let mut beacons: Vec<_> =
        entries.iter().copied().filter(|entry| entry.reading().payload.position().is_some()).collect();
    beacons.dedup_by(|later, earlier| is_copy(earlier, later));
    let mut intervals: Vec<_> =
        beacons.windows(2).filter_map(|pair| seconds_between(pair[0], pair[1])).collect();
    intervals.sort_by(f64::total_cmp);
    intervals.get(intervals.len() / 2).copied().filter(|_| intervals.len() >= 2)
}
