//! What the addresses mean, and what is wrong with a path.

use alloc::{format, string::String, vec::Vec};

use super::{Devices, Field, Kind, Payload, Place};
use crate::tnc2::Packet;

/// More hops than this reach hundreds of stations that have no use for the packet.
const MAX_HOPS: u32 = 3;

/// `WIDE2-1` as the hops asked for and the hops left.
fn hops(name: &str) -> Option<(u32, u32)> {
    let counts = name.strip_prefix("WIDE").or(name.strip_prefix("TRACE"))?;
    let (asked, left) = counts.split_once('-').or((counts.len() == 1).then_some((counts, "0")))?;
    Some((asked.parse::<u8>().ok()?.into(), left.parse::<u8>().ok()?.into()))
}

/// `WIDE21` as the `WIDE2-1` that was meant.
fn with_dash(name: &str) -> Option<String> {
    let (asked, left) = name.strip_prefix("WIDE")?.split_at_checked(1)?;
    Some(format!("WIDE{asked}-{left}")).filter(|meant| hops(meant).is_some())
}

fn radio_path(packet: &Packet) -> impl Iterator<Item = &str> {
    packet.radio_path().iter().map(|hop| hop.trim_end_matches('*'))
}

pub(super) fn explain(
    packet: &Packet,
    payload: &Payload,
    fields: Option<&mut Vec<Field>>,
    warnings: &mut Vec<String>,
) {
    if !packet.is_aprs() {
        warnings.clear();
    } else if !matches!(payload, Payload::Unknown(_)) {
        check_path(packet, warnings);
    }
    let Some(fields) = fields else { return };
    let field = |place, kind, name, meaning| Field { place, kind, name, meaning };
    let mut header =
        alloc::vec![field(Place::Source, Kind::Address, "Source", format!("sent by {}", packet.source))];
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
    match (index.cmp(&radio_path(packet).count()), hops(name)) {
        (core::cmp::Ordering::Equal, _) => "says how the packet entered the internet".into(),
        (core::cmp::Ordering::Greater, _) => format!("{name} passed it to the internet"),
        _ if name == "TCPIP" => "it came over the internet".into(),
        (_, Some((asked, left))) if used || left == 0 => {
            format!("asked for {asked} of any digipeater's hops, all used")
        }
        (_, Some((asked, left))) => format!("any digipeater may repeat it: {left} of {asked} hops left"),
        _ if used => format!("repeated by {name}"),
        _ => format!("{name} is asked to repeat it"),
    }
}

fn check_path(packet: &Packet, warnings: &mut Vec<String>) {
    let total: u32 = radio_path(packet).filter_map(hops).map(|(asked, left)| asked.min(left.max(1))).sum();
    let before = warnings.len();
    for (i, name) in radio_path(packet).enumerate() {
        warnings.extend(match hops(name) {
            Some((asked, _)) if asked > MAX_HOPS => {
                Some(format!("{name} floods the network; use WIDE1-1,WIDE2-1 or less"))
            }
            Some((asked, left)) if left > asked => {
                Some(format!("{name} has more hops left than it asked for; use WIDE{asked}-{asked}"))
            }
            Some((1, 1)) if i > 0 && !packet.path.iter().any(|hop| hop.ends_with('*')) => Some(
                "WIDE1-1 must come first in the path, or every home digipeater in range repeats it".into(),
            ),
            None if matches!(name, "RELAY" | "WIDE" | "TRACE") => {
                Some(format!("{name} is obsolete and no longer repeated; use WIDE1-1,WIDE2-1"))
            }
            None => with_dash(name).map(|meant| format!("no digipeater answers to {name}; write {meant}")),
            _ => None,
        });
    }
    if total > MAX_HOPS && warnings.len() == before {
        warnings.push(format!("a path of {total} hops floods the network; use WIDE1-1,WIDE2-1 or less"));
    }
}
