//! The Listen screen: sound in, packets out.

mod export;
mod failed;
mod files;
mod import;
mod import_form;
mod iq_file;
mod later;
mod limits;
mod list;
mod on_air;
mod opening;
mod overview;
mod radios;
mod reception;
mod recorded;
mod report;
mod selected;
mod showcase;
mod source_buttons;
mod sources;

use yew::prelude::*;

use crate::platform::browser;
use crate::services::log;

#[component]
pub fn Listen() -> Html {
    let is_loaded = log::use_is_loaded();
    let log = log::use_current();
    let is_log_empty = log.entries().is_empty() && log.storage_trouble().is_none();
    let has_been_used = sources::use_has_been_used();
    let is_welcome = is_loaded && is_log_empty && !has_been_used;
    // Until the log is there, it is not known whether this is a first visit.
    let has_list = !is_welcome && (is_loaded || has_been_used);
    let ondrop = |event: DragEvent| {
        event.prevent_default();
        later::open_files(browser::files(event.data_transfer().and_then(|dropped| dropped.files())));
    };
    html! {
        <main
            class={classes!("listen-screen", has_list.then_some("fills"))}
            {ondrop}
            ondragover={|event: DragEvent| event.prevent_default()}
        >
            <h1 class="unseen">{ "Listen" }</h1>
            <sources::Sources {is_welcome} />
            if has_list { <list::PacketList /><selected::SelectedPacket /> }
        </main>
    }
}
