//! The Listen screen: sound in, packets out.

mod meter;
mod sources;

pub use meter::Meter;
pub use sources::{InputSelect, ModeSelect, input_status, mode_advice};
use yew::prelude::*;

use crate::{audio, inspector::SelectedPacket, packets::PacketList};

#[component]
pub fn Listen() -> Html {
    let ondrop = |event: DragEvent| {
        event.prevent_default();
        if let Some(file) = event.data_transfer().and_then(|dropped| dropped.files()?.get(0)) {
            audio::open_recording(file);
        }
    };
    html! {
        <main class="listen" {ondrop} ondragover={|event: DragEvent| event.prevent_default()}>
            <h1 class="unseen">{ "Listen" }</h1>
            <sources::Sources />
            <PacketList />
            <SelectedPacket />
        </main>
    }
}
