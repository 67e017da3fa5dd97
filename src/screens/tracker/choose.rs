//! The first step: what the user has.

use aprs_tracker::{Parameter, Wiring};
use yew::prelude::*;

use crate::components::{Icon, SymbolIcon, icon};
use crate::services::flasher::{self, BoardKind, Draft, Step};

/// A large button with a line of explanation.
pub fn card(icon: Icon, name: &str, line: &str, is_chosen: bool, choose: impl Fn() + 'static) -> Html {
    html! {
        <button class="choice" aria-pressed={is_chosen.to_string()} onclick={move |_| choose()}>
            <SymbolIcon {icon} />
            <span><strong>{ name }</strong>{ " " }<small>{ line }</small></span>
        </button>
    }
}

pub fn view(draft: &Draft) -> Html {
    let ours = |wiring: Wiring, line| {
        let is_chosen =
            draft.kind() == Some(BoardKind::Ours) && draft.text(Parameter::Board) == wiring.word();
        card(icon!("cpu"), super::wiring::name(wiring), line, is_chosen, move || {
            choose(BoardKind::Ours, Some(wiring))
        })
    };
    let other = |kind, icon, name, line| {
        card(icon, name, line, draft.kind() == Some(kind), move || choose(kind, None))
    };
    let va7rcv = other(
        BoardKind::Va7rcv,
        icon!("circuit-board"),
        "VA7RCV's tracker",
        "An ESP32 and a DRA818V, for 2 m",
    );
    let lora = other(
        BoardKind::Lora,
        icon!("rss"),
        "CA2RXU's LoRa tracker",
        "A T-Beam or Heltec, new or used; iGates",
    );
    html! {
        <>
            <h2>{ "What do you have?" }</h2>
            <p>
                { "A tracker beacons its position, using a GPS, a microcontroller and a radio. This page sets \
                   one up over a USB cable." }
            </p>
            <h3>{ "A board to build a tracker from, with a GPS and a DRA818V or SA818 radio" }</h3>
            <div class="choices">
                { ours(Wiring::SuperMini, "The smallest, with a USB-C socket") }
                { ours(Wiring::Xiao, "By Seeed, with pins D0 to D10") }
                { ours(Wiring::DevKit, "A development board with GPIO0 to GPIO10") }
            </div>
            <h3>{ "A ready-made board" }</h3>
            <div class="choices">{ va7rcv }{ lora }</div>
            <h3>{ "Nothing yet" }</h3>
            <div class="choices">
                { card(icon!("pencil"), "No board", "Prepare settings, and save them for later", false, || {
                    flasher::prepare_without_board();
                    flasher::go_to(Step::SetUp)
                }) }
            </div>
        </>
    }
}

fn choose(kind: BoardKind, wiring: Option<Wiring>) {
    flasher::choose_board(kind, wiring);
    flasher::go_to(Step::Connect);
}
