//! The panel for the packet chosen in the list.

use aprs_log::{Entry, summary};
use aprs_modem::Fx25;
use aprs_packet::tnc2::Packet;
use aprs_probe::Analysis;
use yew::prelude::*;

use crate::components::inspector::Inspector;
use crate::components::{Notice, Severity};
use crate::services::navigation::{Handover, Transmission, hand_over, show_signal};
use crate::services::{devices, log, receiver, settings};

#[component]
pub fn SelectedPacket() -> Html {
    let log = log::use_current();
    let settings = settings::use_current();
    let devices = devices::use_current();
    let Some((index, entry)) = log.selected().map(|index| (index, &log.entries()[index])) else {
        return html! {
            <section class="panel selected none" aria-label="Inspector">
                <p class="empty">{ "Choose a packet to see what each of its bytes means." }</p>
            </section>
        };
    };
    let (packet, payload) = (entry.packet(), &entry.reading().payload);
    let line = Packet { path: packet.radio_path().to_vec(), ..packet.clone() }.to_string();
    let corrected = entry
        .signal
        .as_ref()
        .and_then(|signal| Some(signal.fx25.as_ref()?.damaged.clone()))
        .unwrap_or_default();
    let name = entry.subject().to_string();
    html! {
        <section class="panel selected" aria-label="Inspector">
            <div class="toolbar">
                <h2>{ &packet.source }</h2>
                <span class="quiet spacer">
                    { devices.identify(packet, payload).map(|device| format!("using {device}")) }
                </span>
                <button class="close" onclick={|_| log::select(None)}>{ "Close" }</button>
            </div>
            <div class="toolbar">
                if payload.position().is_some() {
                    <button onclick={move |_| hand_over(Handover::Map(name.clone()))}>
                        { "Show on map" }
                    </button>
                }
                if entry.frame().is_some() {
                    <button class="primary" onclick={move |_| show_signal(Transmission::Logged(index))}>
                        { "See the signal" }
                    </button>
                }
                <button
                    onclick={{ let line = line.clone(); move |_| hand_over(Handover::Compose(line.clone())) }}
                >
                    { "Open in Compose" }
                </button>
                <button onclick={move |_| hand_over(Handover::Lora(line.clone()))}>{ "Open in LoRa" }</button>
            </div>
            <p>{ summary(entry, settings.units()) }</p>
            <code>{ packet.to_string() }</code>
            if let Some(fault) = entry.text_fault() {
                <Notice severity={Severity::Warning} title="Warning:">{ format!("{fault}.") }</Notice>
            }
            { reception(entry) }
            <SignalFaults
                key={format!("{} {index}", log.generation())}
                {index}
            />
            <Inspector packet={packet.clone()} frame={entry.frame()} {corrected} />
        </section>
    }
}

fn reception(entry: &Entry) -> Option<Html> {
    let signal = entry.signal.as_ref()?;
    let twist =
        signal.mode.tones().map(|_| format!(" twist {:+.1} dB,", signal.twist_db)).unwrap_or_default();
    let figures = format!(
        "{}. Level {:.0} dBFS,{twist} signal to noise {:.0} dB.",
        signal.mode, signal.level_dbfs, signal.snr_db
    );
    Some(html! {
        <p class="quiet">
            { figures }
            { signal.fx25.as_deref().map(correction) }
            if signal.echo_removed { { " It decoded once the room's echo was taken out." } }
            if signal.repaired {
                { " Its checksum held only after a few doubtful bits were reversed, so there is a small \
                   chance of an error." }
            }
        </p>
    })
}

#[derive(PartialEq, Properties)]
struct FaultsProps {
    index: usize,
}

/// What is wrong with a signal that decoded all the same, while its sound is kept.
#[component]
fn SignalFaults(&FaultsProps { index }: &FaultsProps) -> Html {
    let recent = receiver::use_recent();
    let clip = log::current().entries().get(index).and_then(|entry| recent.sound_of(entry));
    let faults = use_memo(clip.is_some(), |_| {
        clip.and_then(|clip| Some(Analysis::new(&clip)?.causes(clip.room()))).unwrap_or_default()
    });
    let Some(first) = faults.first() else { return Html::default() };
    // Folded, since a real signal can have enough faults to push the bytes out of view.
    html! {
        <details class="failures notice warning">
            <summary>
                <strong>{ "Other receivers may lose this packet." }</strong>
                { format!(" {first}") }
            </summary>
            for fault in faults.iter() {
                <p><strong>{ format!("{fault}.") }</strong>{ " " }{ fault.advice() }</p>
            }
        </details>
    }
}

fn correction(block: &Fx25) -> String {
    let outcome = match (block.corrected_bytes, block.damaged.len()) {
        (0, _) => "which were not needed".into(),
        (1, 0) => "which corrected 1 byte outside the frame".into(),
        (1, _) => "which corrected 1 byte, ringed below".into(),
        (count, 0) => format!("which corrected {count} bytes outside the frame"),
        (count, _) => format!("which corrected {count} bytes; those of the frame are ringed below"),
    };
    format!(" It came in FX.25 with {} check bytes, {outcome}.", block.check_bytes.get())
}
