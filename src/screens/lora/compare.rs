//! The same packet three ways: its bytes, its airtime, and its chance of arriving.

use aprs_modem::Modulator;
use aprs_packet::lora::{self, Link};
use aprs_packet::tnc2::Packet;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::capacity::Capacity;
use crate::components::plots::{Axis, Line, Plot};
use crate::components::{Select, Slider};
use crate::services::kept::{kept, use_kept};

/// The widths that Semtech's radios offer, in hertz.
const BANDWIDTHS: [f64; 10] =
    [7812.5, 10_416.7, 15_625.0, 20_833.3, 31_250.0, 41_666.7, 62_500.0, 125_000.0, 250_000.0, 500_000.0];

#[derive(Serialize, Deserialize)]
#[serde(remote = "Link")]
struct StoredLink {
    spreading_factor: u8,
    bandwidth_hz: f64,
    coding_rate: u8,
    preamble: u16,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Conditions {
    #[serde(with = "StoredLink")]
    link: Link,
    bit_error_pct: f64,
}

impl Default for Conditions {
    fn default() -> Self {
        Self { link: Link::APRS_434, bit_error_pct: 0.1 }
    }
}

kept!(fn conditions() -> Conditions, "lora.conditions", Draft);

/// What one way of sending the packet takes.
struct Cost {
    bytes: usize,
    seconds: f64,
    /// The bits that all have to arrive intact.
    bits: usize,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub packet: Option<Packet>,
}

#[component]
pub fn Comparison(Props { packet }: &Props) -> Html {
    let Conditions { link, bit_error_pct } = *use_kept(conditions());
    let set = Callback::from(|link| conditions().update(|conditions| conditions.link = link));
    let compressed =
        packet.as_ref().and_then(|packet| lora::encode(packet).ok()).map(|encoded| encoded.bytes.len());
    let legacy = packet.as_ref().and_then(|packet| lora::encode_legacy(packet).ok()).map(|bytes| bytes.len());
    let over_lora = |bytes: usize| Cost { bytes, seconds: link.airtime(bytes), bits: Link::bits(bytes) };
    let ax25 = packet
        .as_ref()
        .and_then(|packet| Packet { path: packet.radio_path().into(), ..packet.clone() }.to_frame().ok());
    let ax25 = ax25.map(|frame| frame.emit()).map(|bytes| {
        // The FCS adds two bytes. A flag at each end has to arrive too.
        let seconds = Modulator::new(aprs_lab::RATE).airtime(&bytes).into();
        Cost { bytes: bytes.len() + 2, seconds, bits: 8 * (bytes.len() + 4) }
    });
    let ways = [
        ("AX.25 at 1200 baud", ax25),
        ("Legacy LoRa", legacy.map(over_lora)),
        ("APRS 434", compressed.map(over_lora)),
    ];
    let preset = |name: &str, preset: Link| {
        html!(
            <button aria-pressed={(link == preset).to_string()} onclick={set.reform(move |_| preset)}>
                { name }
            </button>
        )
    };
    html! {
        <div class="worth">
            <section class="panel" aria-label="Comparison">
                <div class="toolbar">
                    <h2 class="spacer">{ "On the air" }</h2>
                    { preset("APRS 434's link", Link::APRS_434) }
                    { preset("Deployed trackers", Link::LEGACY) }
                </div>
                <div class="fields">
                    <Slider<u8>
                        label="Spreading factor"
                        unit=""
                        range={7..=12}
                        step=1
                        value={link.spreading_factor}
                        on_change={set.reform(move |spreading_factor| Link { spreading_factor, ..link })}
                    />
                    <Select<f64>
                        label="Bandwidth"
                        value={link.bandwidth_hz}
                        on_change={set.reform(move |bandwidth_hz| Link { bandwidth_hz, ..link })}
                        options={BANDWIDTHS.map(|hz| (hz, format!("{} kHz", (hz / 100.0).round() / 10.0))).to_vec()}
                    />
                    <Select<u8>
                        label="Coding rate"
                        value={link.coding_rate}
                        on_change={set.reform(move |coding_rate| Link { coding_rate, ..link })}
                        options={(5..=8).map(|bits| (bits, format!("4/{bits}"))).collect::<Vec<_>>()}
                    />
                    <Slider<u16>
                        label="Preamble"
                        unit="symbols"
                        range={6..=64}
                        step=1
                        value={link.preamble}
                        on_change={set.reform(move |preamble| Link { preamble, ..link })}
                    />
                    <Slider<f64>
                        label="Bit errors"
                        unit="%"
                        range={0.0..=1.0}
                        step=0.01
                        value={bit_error_pct}
                        on_change={|pct| conditions().update(|conditions| conditions.bit_error_pct = pct)}
                    />
                </div>
                <table class="figures" aria-label="Ways to send it">
                    <tr class="quiet">
                        <th>{ "Sent as" }</th>
                        <th>{ "Bytes" }</th>
                        <th>{ "Airtime" }</th>
                        <th>{ "Packets lost" }</th>
                    </tr>
                    for (name, cost) in ways {
                        <tr>
                            <th scope="row">{ name }</th>
                            if let Some(Cost { bytes, seconds, bits }) = cost {
                                <td>{ bytes }</td>
                                <td>{ format!("{seconds:.2} s") }</td>
                                <td>
                                    { format!("{:.1} %", 100.0 * lora::packet_error_rate(bits, bit_error_pct / 100.0)) }
                                </td>
                            } else {
                                <td colspan="3" class="quiet">{ "not possible" }</td>
                            }
                        </tr>
                    }
                </table>
                <p class="quiet">
                    { "AX.25 has 300 ms of preamble. The same rate of bit errors is assumed for all three, \
                       which LoRa reaches on a far weaker signal." }
                </p>
                { staircase(link, compressed, legacy) }
            </section>
            <Capacity airtime={link.airtime(compressed.unwrap_or(17))} />
        </div>
    }
}

fn staircase(link: Link, compressed: Option<usize>, legacy: Option<usize>) -> Html {
    let last = (legacy.unwrap_or(0) + 10).clamp(120, lora::MAX_LEN);
    let steps = (1..=last).flat_map(|len| [-0.5, 0.5].map(|side| (len as f64 + side, link.airtime(len))));
    let dot = |class, len: Option<usize>| Line::new(class, len.map(|len| (len as f64, link.airtime(len))));
    let lines = vec![
        Line::new("quiet", steps),
        dot("accent dots large", compressed).named("APRS 434"),
        dot("wrong dots large", legacy).named("legacy"),
    ];
    let spare =
        compressed.map(|len| (len + 1..).take_while(|&more| link.airtime(more) == link.airtime(len)).count());
    let finding = match spare {
        Some(spare) => {
            format!("Airtime grows in steps. Bytes that this frame could add at no cost: {spare}.")
        }
        None => "Airtime grows in steps, as LoRa sends whole blocks of symbols.".into(),
    };
    html!(
        <Plot
            title="Airtime"
            x={Axis("Bytes", 0.0..last as f64)}
            y={Axis("Seconds", 0.0..1.05 * link.airtime(last))}
            {lines}
            {finding}
        />
    )
}
