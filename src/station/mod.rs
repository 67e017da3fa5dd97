//! The Station screen: a radio or a TNC, messages and a beacon.

mod beacon;
mod messages;
mod operator;
mod radio;
mod rig;
mod setup;
mod sound;

use aprs_packet::ax25::Frame;
pub use operator::{Operator, Phase, has_the_speaker, hear};
pub use radio::Radio;
use yew::prelude::*;

use crate::studio::{studio, use_watched};
use crate::widgets::{Notice, Severity};

#[component]
pub fn StationScreen() -> Html {
    html! {
        <main class="station">
            <setup::Setup />
            <div class="duties">
                <messages::Messages />
                <beacon::Beacon />
            </div>
            <sound::Sound />
        </main>
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub frame: Option<Frame>,
}

/// Sends a frame once. It is there only while the station is on.
#[component]
pub fn TransmitButton(Props { frame }: &Props) -> Html {
    let is_on = use_watched(&studio().operator).rig.is_some();
    // With the frame that it is about, so that it goes when that is edited.
    let refusal = use_state(|| None::<(Frame, String)>);
    let onclick = {
        let (frame, refusal) = (frame.clone(), refusal.setter());
        move |_| refusal.set(frame.clone().and_then(|frame| Some((frame.clone(), send_once(frame).err()?))))
    };
    html! {
        if is_on {
            <button {onclick} disabled={frame.is_none()}>{ "Transmit" }</button>
            if let Some((_, cause)) = refusal.as_ref().filter(|(refused, _)| Some(refused) == frame.as_ref()) {
                { not_sent(cause) }
            }
        }
    }
}

fn send_once(frame: Frame) -> Result<(), String> {
    operator::change(|operator| {
        operator.clear_to_send(&frame)?;
        operator.station.send(frame).map_err(|unfit| unfit.to_string())
    })
}

fn not_sent(cause: &str) -> Html {
    html!(<Notice severity={Severity::Error} title="Not sent:">{ format!("{cause}.") }</Notice>)
}
