//! The buttons that start and stop each source.

use yew::prelude::*;

use super::later::{import_menu, open_files};
use super::report;
use crate::components::{FilesButton, Meter, SymbolIcon, icon};
use crate::services::{receiver, selection};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// On a first visit there is no packet list, so Import is here.
    pub is_welcome: bool,
    /// Whether the row for a dongle or a TNC is open.
    pub shows_radios: bool,
    pub on_radios: Callback<bool>,
}

#[component]
pub fn SourceButtons(&Props { is_welcome, shows_radios, ref on_radios }: &Props) -> Html {
    let input = receiver::use_current();
    let has_selection = selection::use_current().is_some();
    let report_count = report::use_count();
    let is_live = input.live_mode().is_some();
    // Once a packet is open, the next step is to see its signal.
    let primary = (!has_selection && !is_live).then_some("primary");
    html! {
        <div class="toolbar">
            if input.has_microphone() {
                <button onclick={|_| receiver::stop()}>
                    <SymbolIcon icon={icon!("mic-off")} />
                    { "Stop microphone" }
                </button>
            } else {
                <button class={primary} onclick={|_| receiver::start_microphone()}>
                    <SymbolIcon icon={icon!("mic")} />
                    { "Start microphone" }
                </button>
            }
            if input.is_demo() {
                <button class="play playing" onclick={|_| receiver::stop()}>{ "Stop the demo" }</button>
            } else {
                <button
                    class={classes!("play", (!is_welcome).then_some("plain"))}
                    onclick={|_| receiver::start_demo()}
                >
                    { "Play a demo" }
                </button>
            }
            <div class="other-inputs">
                <FilesButton
                    label="Open a recording"
                    icon={icon!("folder-open")}
                    class="plain"
                    on_files={open_files}
                />
                <button
                    class="plain"
                    aria-expanded={shows_radios.to_string()}
                    onclick={on_radios.reform(move |_| !shows_radios)}
                >
                    <SymbolIcon icon={icon!("usb")} />
                    { "Dongle or TNC" }
                </button>
                if is_welcome { { import_menu(report_count) } }
            </div>
            if is_live && !input.has_dongle() { <Meter scope={receiver::scope()} /> }
        </div>
    }
}
