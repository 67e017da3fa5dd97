//! The bar at the top: the six tabs, what the page is doing, the manual and the settings.

use aprs_station::Hold;
use yew::prelude::*;

use super::settings_menu;
use crate::components::{Icon, SymbolIcon, icon};
use crate::services::navigation::{Route, Tab, href_of_tab};
use crate::services::transmitter::{self, Phase};
use crate::services::{inbox, receiver};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub route: Route,
    pub is_ready_offline: bool,
}

#[component]
pub fn Header(&Props { ref route, is_ready_offline }: &Props) -> Html {
    let link = |tab: Tab| {
        html! {
            <a href={href_of_tab(tab, route)} aria-current={(route.tab() == Some(tab)).then_some("page")}>
                <SymbolIcon icon={icon_of(tab)} />
                { tab.name() }
                if tab == Tab::Send { <UnreadCount /> }
            </a>
        }
    };
    html! {
        <header class="masthead">
            <span class="brand"><img src="icon.svg" alt="" /><span>{ "APRS Studio" }</span></span>
            <nav aria-label="Screens">{ for Tab::ALL.map(link) }</nav>
            <span class="spacer" />
            <Activity />
            if is_ready_offline {
                <span class="offline" role="status" title="Ready offline">
                    <SymbolIcon icon={icon!("cloud-check")} />
                    <span class="label">{ "Ready offline" }</span>
                </span>
            }
            <a
                class="button plain"
                href={route.manual().href()}
                title="Manual"
            >
                <SymbolIcon icon={icon!("book-open")} />
                <span class="label">{ "Manual" }</span>
            </a>
            { settings_menu::view(is_ready_offline) }
        </header>
    }
}

fn icon_of(tab: Tab) -> Icon {
    match tab {
        Tab::Listen => icon!("headphones"),
        Tab::Signal => icon!("audio-waveform"),
        Tab::Map => icon!("map"),
        Tab::Send => icon!("radio-tower"),
        Tab::Tracker => icon!("cpu"),
        Tab::Learn => icon!("graduation-cap"),
    }
}

#[component]
fn UnreadCount() -> Html {
    let inbox = inbox::use_current();
    let count: usize =
        inbox.conversations().iter().map(|conversation| inbox.unread(conversation).len()).sum();
    html! { if count > 0 { <span class="count">{ count }<span class="unseen">{ " unread" }</span></span> } }
}

/// What goes on while another screen is shown. It links to where that can be stopped.
#[component]
fn Activity() -> Html {
    let station = transmitter::use_current();
    let input = receiver::use_current();
    let (tone, text, route) = match station.phase() {
        Phase::Sending => ("error", "Transmitting", Route::Radio),
        Phase::Opening => ("warning", "Connecting", Route::Radio),
        Phase::Off if station.fault().is_some() => ("error", "Station stopped", Route::Radio),
        Phase::Off => match input.activity() {
            Some(activity) => ("good", activity, Route::Listen),
            None => return Html::default(),
        },
        Phase::Waiting(Hold::OutOfRange) => ("warning", "TNC out of range", Route::Radio),
        _ if station.is_deaf() => ("warning", "Station not listening", Route::Radio),
        _ if station.sender().is_err() => ("good", "Receiving", Route::Radio),
        Phase::Idle | Phase::Waiting(_) => ("good", "Station on", Route::Radio),
    };
    html!(<a class={classes!("activity", tone)} href={route.href()} data-resumes="">{ text }</a>)
}
