//! The packets heard so far.

use aprs_modem::{Heard, SampleRate};
use aprs_packet::{ax25::Frame, tnc2::Packet};
use yew::prelude::*;

use crate::studio::{studio, use_watched};

#[derive(Clone, Copy)]
pub enum Origin {
    Microphone,
    Demo,
    Recording,
}

pub struct Entry {
    pub packet: Packet,
    repaired: bool,
}

pub type Log = Vec<Entry>;

pub fn heard_entry(heard: &Heard, _: SampleRate, _: Origin) -> Option<Entry> {
    Some(Entry { packet: Packet::from(&Frame::parse(&heard.bytes).ok()?), repaired: heard.repaired() })
}

pub fn add(entries: Vec<Entry>) {
    studio().log.update(|log| log.extend(entries));
}

#[component]
pub fn PacketList() -> Html {
    let log = use_watched(&studio().log);
    html! {
        <ul class="panel" aria-label="Packets">
            for entry in log.iter().rev() {
                <li>
                    <code>{ entry.packet.to_string() }</code>
                    if entry.repaired {
                        <span class="badge warning">{ "repaired" }</span>
                    }
                </li>
            }
        </ul>
    }
}
