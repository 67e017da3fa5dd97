//! The Listen screen: sound in, packets out.

mod export;
mod filter;
mod import;
mod iq_file;
mod later;
mod list;
mod on_air;
mod overview;
mod radios;
mod reception;
mod report;
mod selected;
mod showcase;
mod source_buttons;
mod sources;

use yew::prelude::*;

use crate::services::{log, receiver};

#[component]
pub fn Listen() -> Html {
    let is_loaded = log::use_is_loaded();
    let log = log::use_current();
    let is_log_empty = log.entries().is_empty() && log.storage_trouble().is_none();
    let has_been_used = sources::use_has_been_used();
    let has_failures = !receiver::use_recent().failures().is_empty();
    let is_welcome = is_loaded && is_log_empty && !has_been_used && !has_failures;
    // Until the log is there, it is not known whether this is a first visit.
    let has_list = !is_welcome && (is_loaded || has_been_used);
    let ondrop = |event: DragEvent| {
        event.prevent_default();
        if let Some(files) = event.data_transfer().and_then(|dropped| dropped.files()) {
            // SigMF comes as two files.
            let files: Vec<_> = (0..files.length().min(2)).filter_map(|index| files.get(index)).collect();
            let count = if files.iter().all(|file| file.name().contains(".sigmf-")) { 2 } else { 1 };
            files.into_iter().take(count).for_each(receiver::open_recording);
        }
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
