//! The Listen screen: sound in, packets out.

mod filter;
mod iq_file;
mod later;
mod list;
mod on_air;
mod overview;
mod radios;
mod reception;
mod selected;
mod sources;
mod transfer;

use yew::prelude::*;

use crate::services::receiver;

#[component]
pub fn Listen() -> Html {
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
        <main class="listen" {ondrop} ondragover={|event: DragEvent| event.prevent_default()}>
            <h1 class="unseen">{ "Listen" }</h1>
            <sources::Sources />
            <list::PacketList />
            <selected::SelectedPacket />
        </main>
    }
}
