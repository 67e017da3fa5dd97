//! What a packet's path says about how it reached the receiver.

use std::fmt;

use aprs_packet::tnc2::Packet;

use crate::{Entry, Provenance};

/// Words in a path that stand for any digipeater, or that are instructions to gateways.
const ALIASES: [&str; 8] = ["WIDE", "TRACE", "RELAY", "ARISS", "NOGATE", "RFONLY", "TCPIP", "TCPXX"];

/// How a packet reached the log.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Hearing<'a> {
    /// Our own transmission.
    Sent,
    /// No hop of its path has been used.
    Direct,
    /// No hop is marked as used, but the first has fewer repeats left than its name allows. `WIDE2-1` may have been
    /// sent so, or be `WIDE2-2` after a digipeater that does not give its callsign.
    PerhapsDirect,
    /// This digipeater repeated it last.
    Via(&'a str),
    /// The digipeater that repeated it last did not give its callsign.
    ViaUnnamed,
    /// A gateway sent it on the air for another station.
    ThirdParty,
    /// It came from APRS-IS, so its path tells of someone else's receiver.
    Internet,
}

impl<'a> Hearing<'a> {
    /// By the entry alone. [`Chronology::hearing`](crate::Chronology::hearing) also looks at its other copies.
    pub fn of(entry: &'a Entry) -> Self {
        let packet = entry.packet();
        let is_from_internet = |hop: &String| ["qA", "TCPIP", "TCPXX"].iter().any(|it| hop.starts_with(it));
        if entry.provenance() == Provenance::Sent {
            return Self::Sent;
        }
        if packet.path.iter().any(is_from_internet) {
            return Self::Internet;
        }
        if packet.info.starts_with(b"}") {
            return Self::ThirdParty;
        }
        if used_hops(packet).is_empty() {
            let is_unclear = packet.path.first().is_some_and(|hop| is_counted_down(hop));
            return if is_unclear { Self::PerhapsDirect } else { Self::Direct };
        }
        // A digipeater puts its callsign before the alias that it uses up. A second alias is another digipeater's.
        let mut last_two = used_hops(packet).iter().rev().take(2).map(|hop| hop.trim_end_matches('*'));
        last_two.find(|hop| !is_alias(hop)).map_or(Self::ViaUnnamed, Self::Via)
    }
}

impl fmt::Display for Hearing<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Sent => "sent",
            Self::Direct => "direct",
            Self::PerhapsDirect => "perhaps direct",
            Self::Via(digipeater) => return write!(f, "via {digipeater}"),
            Self::ViaUnnamed => "via a digipeater",
            Self::ThirdParty => "third party",
            Self::Internet => "internet",
        })
    }
}

/// The hops up to the last that is marked as used.
pub(crate) fn used_hops(packet: &Packet) -> &[String] {
    let path = packet.radio_path();
    &path[..path.iter().rposition(|hop| hop.ends_with('*')).map_or(0, |last| last + 1)]
}

pub(crate) fn unused_hops(packet: &Packet) -> &[String] {
    &packet.radio_path()[used_hops(packet).len()..]
}

/// Those that have put their callsigns into the path.
pub(crate) fn digipeaters(packet: &Packet) -> impl DoubleEndedIterator<Item = &str> {
    used_hops(packet).iter().map(|hop| hop.trim_end_matches('*')).filter(|hop| !is_alias(hop))
}

fn is_alias(hop: &str) -> bool {
    ALIASES.iter().any(|alias| hop.starts_with(alias)) || hop_counts(hop).is_some()
}

fn is_counted_down(hop: &str) -> bool {
    hop_counts(hop).is_some_and(|(asked, left)| left < asked)
}

/// The n and the N of `WIDEn-N`, `TRACEn-N`, or a region's alias of two letters such as `NYn-N`.
fn hop_counts(hop: &str) -> Option<(u8, u8)> {
    let (name, left) = hop.split_once('-').unwrap_or((hop, "0"));
    let (&asked, word) = name.as_bytes().split_last()?;
    let is_region = word.len() == 2 && word.iter().all(u8::is_ascii_uppercase);
    let is_counted = (is_region || matches!(word, b"WIDE" | b"TRACE")) && (b'1'..=b'7').contains(&asked);
    is_counted.then(|| Some((asked - b'0', left.parse().ok()?))).flatten()
}
