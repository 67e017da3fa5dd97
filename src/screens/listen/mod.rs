//! The Listen screen: sound in, packets out.

mod filter;
mod later;
mod list;
mod on_air;
mod overview;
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
        if let Some(file) = event.data_transfer().and_then(|dropped| dropped.files()?.get(0)) {
            receiver::open_recording(file);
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
