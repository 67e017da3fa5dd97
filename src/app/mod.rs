//! The frame around every screen.

mod alerts;
mod header;
mod settings_menu;

use gloo::utils::document_element;
use yew::prelude::*;
use yew_router::prelude::*;

use crate::components::{Notice, Severity, Speaker, UpdateOffer};
use crate::platform::WakeLock;
use crate::screens::Screen;
use crate::services::navigation::{self, Route};
use crate::services::settings::{self, Theme};
use crate::services::transmitter::{self, Phase};
use crate::services::{flasher, kept, player, receiver};

#[component]
pub fn App() -> Html {
    let settings = settings::use_current();
    let context = Speaker {
        volume: player::use_volume(),
        on_volume: use_callback((), |percent, ()| player::set_volume(percent)),
        is_on_air: settings.radio().is_vox_armed(),
        on_radio_off: use_callback((), |(), ()| transmitter::radio_is_off()),
    };
    use_effect_with(settings.theme(), |&theme| apply_theme(theme));
    html! {
        <HashRouter basename="/">
            <ContextProvider<Speaker> {context}><Frame /></ContextProvider<Speaker>>
        </HashRouter>
    }
}

/// `assets/theme.js` watches this attribute.
fn apply_theme(theme: Theme) {
    let name = match theme {
        Theme::System => "system",
        Theme::Light => "light",
        Theme::Dark => "dark",
    };
    document_element().set_attribute("data-theme-choice", name).ok();
}

#[component]
fn Frame() -> Html {
    let route = use_route().unwrap_or(Route::Listen);
    navigation::use_kept_place(&route);
    let is_ready_offline = use_state_eq(|| false);
    let on_stored = use_callback(is_ready_offline.setter(), |(), is_ready| is_ready.set(true));
    html! {
        <>
            <header::Header route={route.clone()} is_ready_offline={*is_ready_offline} />
            <alerts::Alerts route={route.clone()} />
            <Upkeep {on_stored} />
            <Screen {route} />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct UpkeepProps {
    on_stored: Callback<()>,
}

/// Holds off sleep and updates while the page is listening, on the air or flashing, and warns of full storage.
#[component]
fn Upkeep(UpkeepProps { on_stored }: &UpkeepProps) -> Html {
    let is_listening = receiver::use_current().activity().is_some();
    let is_on_air = transmitter::use_current().phase() != Phase::Off;
    let is_flashing = flasher::use_current().work().is_some();
    let is_at_work = is_listening || is_on_air || is_flashing;
    use_memo(is_at_work, |is_at_work| is_at_work.then(WakeLock::request));
    let has_unsaved_typing = kept::use_has_unsaved_typing();
    html! {
        <div class="banners">
            <UpdateOffer {is_at_work} {on_stored} />
            if has_unsaved_typing {
                <Notice severity={Severity::Warning} title="Your latest changes could not be stored.">
                    { "This browser's storage is full or switched off, so a reload would lose them." }
                </Notice>
            }
        </div>
    }
}
