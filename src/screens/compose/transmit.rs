//! Sending the packet over the air.

use aprs_packet::ax25::Frame;
use aprs_station::Inhibit;
use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::services::transmitter;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: Option<Frame>,
}

/// Sends a frame once. It is there only while the station is on.
#[component]
pub fn TransmitButton(Props { frame }: &Props) -> Html {
    let is_on = transmitter::use_current().radio().is_some();
    // With the frame that it is about, so that it goes when that is edited.
    let refusal = use_state(|| None::<(Frame, Inhibit)>);
    let onclick = {
        let (frame, refusal) = (frame.clone(), refusal.setter());
        move |_| {
            refusal
                .set(frame.clone().and_then(|frame| Some((frame.clone(), transmitter::send(frame).err()?))))
        }
    };
    html! {
        if is_on {
            <button {onclick} disabled={frame.is_none()}>{ "Transmit" }</button>
            if let Some((_, cause)) = refusal.as_ref().filter(|(refused, _)| Some(refused) == frame.as_ref()) {
                <Notice severity={Severity::Error} title="Not sent:">{ format!("{cause}.") }</Notice>
            }
        }
    }
}
