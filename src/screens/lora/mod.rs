//! The LoRa calculator: a packet as an APRS 434 frame, and what the saved bytes are worth.

mod capacity;
mod compare;
mod frame;

use aprs_packet::lora::{self, Decoded};
use aprs_packet::text;
use aprs_packet::tnc2::{self, Packet};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::components::{Notice, Select, Severity, TextField};
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::{Handover, Route, hand_over, use_handover};

const EXAMPLES: [(&str, &str); 5] = [
    ("Position", "!4903.50N/07201.75W>088/036/A=001234 On my way"),
    ("Weather", "!4903.50N/07201.75W_220/004g005t077r000p004P008h50b10132"),
    ("Status", ">On the summit until 15.30"),
    ("Item", ")AID 2!4903.50N/07201.75WA"),
    ("Message", ":ON4AA-6  :Thanks for the call. QSL?{7"),
];

/// Whichever box was typed in last. The other follows from it.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Typed {
    Packet(String),
    Hex(String),
}

impl Default for Typed {
    fn default() -> Self {
        example(EXAMPLES[0].1)
    }
}

fn example(info: &str) -> Typed {
    Typed::Packet(format!("N0CALL-9>APZSTU,WIDE2-1:{info}"))
}

kept!(fn store() -> Typed, "lora.typed", Draft);

/// Why there is no frame to show. It displays as a sentence.
#[derive(Debug, thiserror::Error)]
enum NoFrame {
    #[error("This is not a packet: {0}.")]
    NotPacket(tnc2::Error),
    #[error("APRS 434 cannot carry this: {0}.")]
    Unencodable(lora::Error),
    #[error("A gateway would reject this: {0}.")]
    Undecodable(lora::Error),
}

struct LoraFrame {
    bytes: Vec<u8>,
    decoded: Decoded,
}

impl LoraFrame {
    fn decode(bytes: Vec<u8>) -> Result<Self, lora::Error> {
        Ok(Self { decoded: lora::decode(&bytes)?, bytes })
    }
}

/// What was typed, both as a packet and as a frame.
struct Conversion {
    packet: Option<Packet>,
    frame: Result<LoraFrame, NoFrame>,
    /// What of a typed packet the frame cannot hold.
    losses: Vec<String>,
}

impl Conversion {
    fn of_hex(hex: &str) -> Self {
        let frame = lora::from_hex(hex).and_then(LoraFrame::decode).map_err(NoFrame::Undecodable);
        let packet = frame.as_ref().ok().map(|frame| frame.decoded.packet.clone());
        Self { packet, frame, losses: Vec::new() }
    }

    fn of_line(line: &str) -> Self {
        let packet = match Packet::parse(line.trim_end_matches(['\r', '\n']).as_bytes()) {
            Ok(packet) => packet,
            Err(error) => {
                return Self { packet: None, frame: Err(NoFrame::NotPacket(error)), losses: Vec::new() };
            }
        };
        let encoded = lora::encode(&packet);
        let losses = encoded.as_ref().map(|encoded| encoded.losses.clone()).unwrap_or_default();
        let frame =
            encoded.and_then(|encoded| LoraFrame::decode(encoded.bytes)).map_err(NoFrame::Unencodable);
        Self { packet: Some(packet), frame, losses }
    }
}

#[component]
pub fn LoraScreen() -> Html {
    use_handover(Route::Lora, |handover| {
        if let Handover::Lora(line) = handover {
            store().set(Typed::Packet(line));
        }
    });
    let typed = use_kept(store()).clone();
    let Conversion { packet, frame, losses } = match &typed {
        Typed::Packet(line) => Conversion::of_line(line),
        Typed::Hex(hex) => Conversion::of_hex(hex),
    };
    let line = match &typed {
        Typed::Packet(line) => line.clone(),
        Typed::Hex(_) => packet.as_ref().map(Packet::to_string).unwrap_or_default(),
    };
    let spaced = |frame: &LoraFrame| frame.bytes.chunks(1).map(text::hex).collect::<Vec<_>>().join(" ");
    let hex = match typed {
        Typed::Packet(_) => frame.as_ref().map(spaced).unwrap_or_default(),
        Typed::Hex(hex) => hex,
    };
    html! {
        <main class="lora-screen">
            <div class="toolbar heading">
                <a href={Route::Learn.href()} data-resumes="">{ "All lessons" }</a>
                <h1>{ "LoRa calculator" }</h1>
            </div>
            <section class="panel frame" aria-label="Frame">
                <p class="quiet">
                    { "LoRa is a cheap, low-power kind of radio that many APRS trackers use. It reaches far, but it is \
                       slow: one ordinary packet can fill the channel for seconds. APRS 434 is a proposal to squeeze \
                       packets into a few bytes. Here you can see what that saves, and what it loses. Type in either \
                       box, and the other follows." }
                </p>
                <div class="toolbar examples" role="group" aria-label="Examples">
                    for (name, info) in EXAMPLES {
                        <button class="plain" onclick={move |_| store().set(example(info))}>{ name }</button>
                    }
                </div>
                <TextField
                    label="APRS packet"
                    rows=2
                    value={line.clone()}
                    on_change={|line| store().set(Typed::Packet(line))}
                />
                if let Some(packet) = &packet {
                    <div class="toolbar">
                        { path_choice(packet) }
                        <button class="plain" onclick={move |_| hand_over(Handover::Compose(line.clone()))}>
                            { "Edit in Send" }
                        </button>
                    </div>
                }
                <TextField
                    label="LoRa frame, in hexadecimal"
                    rows=2
                    value={hex}
                    example="Paste an APRS 434 or a legacy frame"
                    on_change={|hex| store().set(Typed::Hex(hex))}
                />
                if !losses.is_empty() {
                    <Notice severity={Severity::Warning} title="APRS 434 cannot carry these:">
                        <ul aria-label="Losses">
                            { for losses.iter().map(|loss| html!(<li>{ loss }</li>)) }
                        </ul>
                    </Notice>
                }
                { match &frame {
                    Ok(LoraFrame { bytes, decoded }) => frame::view(bytes, decoded),
                    Err(cause) => html!(<Notice severity={Severity::Error} title={cause.to_string()} />),
                } }
            </section>
            <compare::Comparison {packet} />
        </main>
    }
}

/// Offers the paths that have a code, since the path of a packet that has been digipeated has none.
fn path_choice(packet: &Packet) -> Html {
    let path = packet.radio_path().join(",");
    let packet = packet.clone();
    let other = (!lora::PATHS.contains(&path.as_str())).then(|| (path.clone(), "No code fits".to_string()));
    let coded =
        lora::PATHS.map(|path| (path.to_string(), if path.is_empty() { "None" } else { path }.to_string()));
    let on_change = move |path: String| {
        let path = path.split_terminator(',').map(String::from).collect();
        store().set(Typed::Packet(Packet { path, ..packet.clone() }.to_string()));
    };
    html!(
        <Select<String>
            label="Path"
            value={path}
            options={other.into_iter().chain(coded).collect::<Vec<_>>()}
            {on_change}
        />
    )
}
