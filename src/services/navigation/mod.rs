//! Going from one screen to another, and handing it something to show. That is all that screens know of each other.

pub mod address;
pub mod link;
mod place;
mod route;

use aprs_packet::aprs::Coordinates;
use aprs_packet::ax25::Frame;
pub use place::{href_of_tab, use_kept_place};
pub use route::{Route, Tab};
use yew::prelude::*;

use super::store::{Store, singleton, use_store};

/// What one screen gives another to open. Most variants are named after the screen that receives them.
pub enum Handover {
    /// A TNC2 line to edit.
    Compose(String),
    /// A place for a new object, in the packet form.
    Object(Coordinates),
    /// A TNC2 line to send as LoRa would.
    Lora(String),
    /// The callsign of a station whose conversation to open.
    Messages(String),
    /// The callsign of a station to select.
    Map(String),
    Signal(Transmission),
    Check(Suspect),
}

/// A transmitter to check.
pub enum Suspect {
    /// By its callsign.
    Station(String),
    /// That of the selected transmission, with its callsign if that is known.
    Selected(Option<String>),
}

/// Something to look at on the Signal screen, in place of the selected transmission.
pub enum Transmission {
    Composed(Frame),
    /// Some audio, and where it came from.
    Sound(Vec<f32>, &'static str),
}

singleton! {
    /// The handover that no screen has collected yet.
    fn pending() -> Store<Option<Handover>>
}

impl Handover {
    fn route(&self) -> Route {
        match self {
            Self::Compose(_) | Self::Object(_) => Route::Compose,
            Self::Lora(_) => Route::Lora,
            Self::Messages(_) => Route::Messages,
            Self::Map(_) => Route::Map,
            Self::Signal(_) => Route::Signal,
            Self::Check(_) => Route::Check,
        }
    }
}

/// Goes to the screen that a handover is for, which collects it with [`use_handover`].
pub fn hand_over(handover: Handover) {
    let route = handover.route();
    pending().set(Some(handover));
    route.go();
}

pub fn show_signal(transmission: Transmission) {
    hand_over(Handover::Signal(transmission));
}

/// Gives the screen at a route what was handed to it: before it is first drawn, or at once if it is open.
#[hook]
pub fn use_handover<F: FnOnce(Handover)>(route: Route, take: F) {
    drop(use_store(pending()));
    let handover = pending().update_unseen(|pending| pending.take_if(|handover| handover.route() == route));
    if let Some(handover) = handover {
        take(handover);
    }
}
