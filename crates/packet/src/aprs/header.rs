//! What the addresses mean, and what is wrong with a path.
//!
//! APRS Protocol Reference 1.2, chapter 2, "Generic Digipeating", and chapter 4.

use alloc::{format, string::String, vec, vec::Vec};
use core::cmp::Ordering;

use super::device::Devices;
use super::reader::{Field, Kind, Place};
use super::violation::{Rule, Violation};
use crate::tnc2::Packet;

/// More hops than this reach hundreds of stations that have no use for the packet.
const MAX_HOPS: u32 = 3;

/// The two numbers of an alias such as `WIDE2-1`.
struct Hops {
    asked: u32,
    left: u32,
}

impl Hops {
    fn parse(alias: &str) -> Option<Self> {
        let counts = alias.strip_prefix("WIDE").or(alias.strip_prefix("TRACE"))?;
        let (asked, left) = counts.split_once('-').or((counts.len() == 1).then_some((counts, "0")))?;
        Some(Self { asked: asked.parse::<u8>().ok()?.into(), left: left.parse::<u8>().ok()?.into() })
    }
}

/// `WIDE21` as the `WIDE2-1` that was meant.
fn with_dash(alias: &str) -> Option<String> {
    let (asked, left) = alias.strip_prefix("WIDE")?.split_at_checked(1)?;
    Some(format!("WIDE{asked}-{left}")).filter(|meant| Hops::parse(meant).is_some())
}

fn radio_path(packet: &Packet) -> impl Iterator<Item = &str> {
    packet.radio_path().iter().map(|hop| hop.trim_end_matches('*'))
}

/// Puts the fields of the addresses before those of the information field.
pub(super) fn explain(packet: &Packet, fields: &mut Vec<Field>) {
    let field = |place, kind, name, meaning| Field { place, kind, name, meaning };
    let mut header =
        vec![field(Place::Source, Kind::Address, "Source", format!("sent by {}", packet.source))];
    // Mic-E has explained the destination already.
    if fields.first().is_some_and(|first| first.place == Place::Destination) {
        header.push(fields.remove(0));
    } else {
        let meaning = match Devices::default().by_tocall(&packet.destination) {
            Some(device) => format!("names the sender's equipment: {device}"),
            None if packet.is_aprs() => {
                "APRS packets are for everyone; this names the sender's equipment".into()
            }
            None => format!("for {}", packet.destination),
        };
        header.push(field(Place::Destination, Kind::Address, "Destination", meaning));
    }
    header.extend(
        (0..packet.path.len()).map(|i| field(Place::Path(i), Kind::Path, "Path", describe_hop(packet, i))),
    );
    fields.splice(..0, header);
}

fn describe_hop(packet: &Packet, index: usize) -> String {
    let name = packet.path[index].trim_end_matches('*');
    let used = packet.path[index..].iter().any(|hop| hop.ends_with('*'));
    match (index.cmp(&radio_path(packet).count()), Hops::parse(name)) {
        (Ordering::Equal, _) => "says how the packet entered the internet".into(),
        (Ordering::Greater, _) => format!("{name} passed it to the internet"),
        _ if name == "TCPIP" => "it came over the internet".into(),
        _ if matches!(name, "NOGATE" | "RFONLY") => "tells iGates not to pass it to the internet".into(),
        (_, Some(Hops { asked, left })) if used || left == 0 => {
            format!("digipeater hops requested: {asked}, all used")
        }
        (_, Some(Hops { asked, left })) => {
            format!("any digipeater may repeat it: {left} of {asked} hops left")
        }
        _ if used => format!("repeated by {name}"),
        _ => format!("{name} is asked to repeat it"),
    }
}

pub(super) fn check_path(packet: &Packet) -> Vec<Violation> {
    let is_unrepeated = !packet.path.iter().any(|hop| hop.ends_with('*'));
    let broken_rule = |(index, alias): (usize, &str)| match Hops::parse(alias) {
        Some(Hops { asked, .. }) if asked > MAX_HOPS => Some(Rule::FloodingHop(alias.into())),
        Some(Hops { asked, left }) if left > asked => {
            Some(Rule::TooManyHopsLeft { alias: alias.into(), asked })
        }
        Some(Hops { asked: 1, left: 1 }) if index > 0 && is_unrepeated => Some(Rule::LateFillIn),
        Some(_) => None,
        None if matches!(alias, "RELAY" | "WIDE" | "TRACE") => Some(Rule::ObsoleteAlias(alias.into())),
        None => with_dash(alias).map(|meant| Rule::AliasWithoutDash { alias: alias.into(), meant }),
    };
    let mut violations: Vec<_> =
        radio_path(packet).enumerate().filter_map(broken_rule).map(Violation).collect();
    // An alias that has been used up counts as one hop.
    let total = radio_path(packet).filter_map(Hops::parse).map(|hops| hops.asked.min(hops.left.max(1))).sum();
    if total > MAX_HOPS && violations.is_empty() {
        violations.push(Violation(Rule::FloodingPath(total)));
    }
    violations
}
