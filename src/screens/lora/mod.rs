//! The LoRa screen: a packet as an APRS 434 frame, and what the saved bytes are worth.

mod capacity;
mod compare;
mod frame;

use aprs_packet::lora::{self, Decoded};
use aprs_packet::{text, tnc2::Packet};
use yew::prelude::*;

use crate::components::{Notice, Select, Severity, TextField};
use crate::services::navigation::{Handover, hand_over, use_handover};
use crate::services::store::{Store, singleton, use_store};

const EXAMPLES: [(&str, &str); 5] = [
    ("Position", "!4903.50N/07201.75W>088/036/A=001234 On my way"),
    ("Weather", "!4903.50N/07201.75W_220/004g005t077r000p004P008h50b10132"),
    ("Status", ">On the summit until 15.30"),
    ("Item", ")AID 2!4903.50N/07201.75WA"),
    ("Message", ":ON4AA-6  :Thanks for the call. QSL?{7"),
];

/// Whichever box was typed in last. The other follows from it.
#[derive(Clone)]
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

singleton!(fn store() -> Store<Typed>);

/// All that follows from what was typed.
struct Worked {
    packet: Option<Packet>,
    frame: Result<(Vec<u8>, Decoded), String>,
    losses: Vec<String>,
}

impl Worked {
    fn new(typed: &Typed) -> Self {
        let read = |bytes: Vec<u8>| lora::decode(&bytes).map(|decoded| (bytes, decoded));
        match typed {
            Typed::Hex(hex) => {
                let frame = lora::from_hex(hex)
                    .and_then(read)
                    .map_err(|error| format!("A gateway would reject this: {error}."));
                Self {
                    packet: frame.as_ref().ok().map(|(_, decoded)| decoded.packet.clone()),
                    frame,
                    losses: Vec::new(),
                }
            }
            Typed::Packet(line) => match Packet::parse(line.trim_end_matches(['\r', '\n']).as_bytes()) {
                Err(error) => Self {
                    packet: None,
                    frame: Err(format!("This is not a packet: {error}.")),
                    losses: Vec::new(),
                },
                Ok(packet) => {
                    let encoded = lora::encode(&packet);
                    let losses = encoded.iter().flat_map(|encoded| encoded.losses.clone()).collect();
                    let frame = encoded.and_then(|encoded| read(encoded.bytes));
                    Self {
                        packet: Some(packet),
                        frame: frame.map_err(|error| format!("APRS 434 cannot carry this: {error}.")),
                        losses,
                    }
                }
            },
        }
    }
}

#[component]
pub fn LoraScreen() -> Html {
    use_handover(|handover| {
        if let Handover::Lora(line) = handover {
            store().set(Typed::Packet(line));
        }
    });
    let typed = use_store(store()).clone();
    let Worked { packet, frame, losses } = Worked::new(&typed);
    let spaced = |bytes: &[u8]| bytes.chunks(1).map(text::hex).collect::<Vec<_>>().join(" ");
    let (line, hex) = match typed {
        Typed::Packet(line) => (line, frame.as_ref().map(|(bytes, _)| spaced(bytes)).unwrap_or_default()),
        Typed::Hex(hex) => (packet.as_ref().map(Packet::to_string).unwrap_or_default(), hex),
    };
    html! {
        <main class="lora">
            <section class="panel" aria-label="Frame">
                <div class="toolbar">
                    <h1 class="spacer">{ "APRS over LoRa" }</h1>
                    for (name, info) in EXAMPLES {
                        <button onclick={move |_| store().set(example(info))}>{ name }</button>
                    }
                </div>
                <p class="quiet">
                    { "LoRa is a cheap, low-power kind of radio that many APRS trackers use. It reaches far, but it is \
                       slow: one ordinary packet can fill the channel for seconds. APRS 434 is a proposal to squeeze \
                       packets into a few bytes. Here you can see what that saves, and what it loses. Type in either \
                       box, and the other follows." }
                </p>
                <TextField
                    label="APRS packet"
                    rows=2
                    value={line.clone()}
                    on_change={|line| store().set(Typed::Packet(line))}
                />
                if let Some(packet) = &packet {
                    <div class="toolbar">
                        { path_choice(packet) }
                        <button onclick={move |_| hand_over(Handover::Compose(line.clone()))}>
                            { "Edit in Compose" }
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
                    <Notice severity={Severity::Warning} title="Lost on the way:">
                        <ul aria-label="Losses">
                            { for losses.iter().map(|loss| html!(<li>{ loss }</li>)) }
                        </ul>
                    </Notice>
                }
                { match &frame {
                    Ok((bytes, decoded)) => frame::view(bytes, decoded),
                    Err(cause) => html!(<Notice severity={Severity::Error} title={cause.clone()} />),
                } }
            </section>
            <compare::Comparison {packet} />
        </main>
    }
}

/// A packet that has been repeated has a path with no code, so another is one choice away.
fn path_choice(packet: &Packet) -> Html {
    let (path, packet) = (packet.radio_path().join(","), packet.clone());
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
