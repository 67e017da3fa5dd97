//! What is seldom changed, behind one button.

use aprs_log::Units;
use wasm_split_helpers::SplitLoaderError;
use yew::prelude::*;

use crate::components::{Checkbox, InputSelect, Later, Loading, Menu, ModeSelect, Segments, icon};
use crate::services::receiver;
use crate::services::settings::{self, PictureSize, Theme};

const SIZES: [(PictureSize, &str); 3] =
    [(PictureSize::Small, "Small"), (PictureSize::Large, "Large"), (PictureSize::Folded, "Hidden")];
const UNITS: [(Units, &str); 2] = [(Units::Metric, "Metric"), (Units::Imperial, "Imperial")];
const THEMES: [(Theme, &str); 3] =
    [(Theme::System, "System"), (Theme::Light, "Light"), (Theme::Dark, "Dark")];

type Draw = fn() -> Html;

/// In a release the form comes with the other screens' module.
#[cfg(not(debug_assertions))]
#[wasm_split_helpers::wasm_split(screens, fallible)]
fn load_form() -> Result<Draw, SplitLoaderError> {
    Ok(|| html!(<Form />))
}

#[cfg(debug_assertions)]
async fn load_form() -> Result<Draw, SplitLoaderError> {
    Ok(|| html!(<Form />))
}

pub fn view(is_ready_offline: bool) -> Html {
    let load = |()| -> Loading { Box::pin(async { Ok(load_form().await?()) }) };
    let offline = if is_ready_offline {
        "This page is stored in your browser, and now works without a network."
    } else {
        "This page is not stored for offline use yet."
    };
    html! {
        <Menu label="Settings" icon={icon!("settings")} class="form">
            <Later {load} />
            <p class="hint">{ offline }</p>
        </Menu>
    }
}

#[component]
fn Form() -> Html {
    let settings = settings::use_current();
    let has_microphone = receiver::use_current().has_microphone();
    html! {
        <>
            <ModeSelect value={settings.mode()} on_change={settings::set_mode} />
            <InputSelect
                value={settings.microphone().to_string()}
                {has_microphone}
                on_change={settings::choose_microphone}
            />
            <Checkbox
                label="Repair weak frames"
                checked={settings.repair()}
                on_change={settings::set_repair}
            />
            <hr />
            <Segments<PictureSize>
                label="Waterfall"
                options={&SIZES[..]}
                value={settings.picture()}
                on_change={settings::set_picture}
            />
            <Segments<Units>
                label="Units"
                options={&UNITS[..]}
                value={settings.units()}
                on_change={settings::set_units}
            />
            <Segments<Theme>
                label="Theme"
                options={&THEMES[..]}
                value={settings.theme()}
                on_change={settings::set_theme}
            />
        </>
    }
}
