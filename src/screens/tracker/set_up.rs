//! The third step: the one thing that this board needs next.

use aprs_flash::{BootFault, Erase};
use yew::prelude::*;

use super::{configure::SettingsForm, erase, firmware::FirmwareForm};
use crate::components::{Notice, Severity};
use crate::services::flasher::{self, BoardKind, Flasher, Need, Step};

pub fn view(bench: &Flasher) -> Html {
    let fault = bench.survey().and_then(|survey| survey.boot_fault());
    let has_form = matches!(bench.need(), Some(Need::Settings | Need::LoraSettings));
    html! {
        <>
            <div class="unboxed">
                if let Some(fault) = fault.filter(|&fault| fault != BootFault::NoFirmware) {
                    <Notice
                        severity={Severity::Warning}
                        title={format!("This board cannot start: {fault}.")}
                    >
                        { "Flash its firmware again." }
                    </Notice>
                }
                if has_form && bench.drafts().offers_prepared() {
                    <Notice
                        severity={Severity::Info}
                        title="You prepared settings while no board was connected."
                    >
                        <button onclick={|_| flasher::use_prepared()}>{ "Use them on this board" }</button>
                        { " " }
                        <button onclick={|_| flasher::discard_prepared()}>{ "Discard them" }</button>
                    </Notice>
                }
            </div>
            { next_need(bench) }
        </>
    }
}

fn next_need(bench: &Flasher) -> Html {
    match bench.need() {
        Some(Need::LoraSettings | Need::LoraFirmware) => super::lora::view(bench),
        None if bench.draft().kind() == Some(BoardKind::Lora) => super::lora::view(bench),
        None | Some(Need::Settings) => html!(<SettingsForm />),
        Some(Need::Install) => html!(<Install is_update=false />),
        Some(Need::Update) => html!(<Install is_update=true />),
        Some(Need::UserFirmware) => html! {
            <>
                <Notice severity={Severity::Info} title="This board needs firmware.">
                    { "VA7RCV publishes the firmware as source code. Build it with PlatformIO, and add \
                       bootloader.bin, partitions.bin and firmware.bin here." }
                </Notice>
                <FirmwareForm />
            </>
        },
        Some(Need::UnsupportedChip(cause)) => html! {
            <>
                <h2>{ "This board needs other firmware" }</h2>
                <Notice severity={Severity::Error} title="APRS Studio's firmware cannot be installed:">
                    { format!("{cause}. Nothing was changed.") }
                </Notice>
                <div class="toolbar">
                    <button onclick={|_| flasher::go_to(Step::UserFirmware)}>{ "Flash my own" }</button>
                    <button onclick={|_| flasher::choose_kind(BoardKind::Va7rcv)}>
                        { "It is VA7RCV's tracker" }
                    </button>
                    <button onclick={|_| flasher::choose_kind(BoardKind::Lora)}>
                        { "It is a LoRa board" }
                    </button>
                </div>
            </>
        },
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    is_update: bool,
}

#[component]
fn Install(&Props { is_update }: &Props) -> Html {
    let erase = use_state(|| Erase::Nothing);
    let (title, reason) = match is_update {
        true => (
            "Update the firmware",
            "This board has an earlier version, with bugs that have since been fixed.",
        ),
        false => ("Install the firmware", "This board needs the tracker firmware."),
    };
    let install = {
        let erase = erase.clone();
        move |_| {
            flasher::install(*erase);
            erase.set(Erase::Nothing);
        }
    };
    html! {
        <>
            <h2>{ title }</h2>
            <p>{ reason }{ " The firmware comes with this page, and any settings on the board are kept." }</p>
            <p class="quiet">
                { "This firmware has run only in an emulator. Test it into a dummy load before you \
                   connect an antenna." }
            </p>
            <div class="toolbar">
                <button class="primary" onclick={install}>{ "Install tracker firmware" }</button>
                { erase::checkbox(&erase) }
            </div>
        </>
    }
}
