//! Choosing what to listen to, and seeing it.

use aprs_station::Interface;
use yew::prelude::*;

use super::later::{Part, later};
use super::report::ReportNotice;
use super::showcase::Showcase;
use super::source_buttons::SourceButtons;
use crate::components::plots::Waterfall;
use crate::components::{InputStatus, mode_advice};
use crate::services::kept::{kept, use_kept};
use crate::services::recordings::Sound;
use crate::services::settings::{self, PictureSize};
use crate::services::{flasher, receiver, recordings, transmitter};

kept! {
    /// `None` until the user has opened or closed the row.
    fn shows_radios() -> Option<bool>, "listen.radios", Tab
}

/// Whether any source has been opened since the page was.
#[hook]
pub fn use_has_been_used() -> bool {
    let input = receiver::use_current();
    let has_tnc = transmitter::use_current().interface().is_some_and(Interface::is_tnc);
    let is_checking = flasher::use_current().expected_beacon().is_some();
    input.has_been_used() || has_tnc || is_checking
}

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Whether to introduce the page, around the same buttons.
    pub is_welcome: bool,
}

#[component]
pub fn Sources(&Props { is_welcome }: &Props) -> Html {
    let input = receiver::use_current();
    let settings = settings::use_current();
    let scope = receiver::scope();
    let shelf = recordings::use_current();
    let file_mode = shelf.shown().and_then(|file| shelf.sound_of(file)).map(Sound::mode);
    let mode = input.live_mode().or(file_mode).unwrap_or(settings.mode());
    let is_live = input.live_mode().is_some();
    let start_s = recordings::strip::use_current().as_ref().map(|strip| strip.shown().start);
    let is_checking = flasher::use_current().expected_beacon().is_some();
    let has_files = !shelf.files().is_empty();
    let has_tnc = transmitter::use_current().interface() == Some(Interface::BluetoothTnc);
    let wants_radios = use_kept(shows_radios()).unwrap_or(input.has_dongle() || has_tnc);
    let size = settings.picture();
    let has_picture = is_live || start_s.is_some() || scope.borrow().seconds_since(0) > 0.0;
    html! {
        <section
            class={classes!(
                if is_welcome { "welcome" } else { "panel sources" },
                (size == PictureSize::Large).then_some("large")
            )}
            aria-label="Audio input"
        >
            <div class="inputs">
                if is_welcome { { introduction() } }
                <SourceButtons
                    {is_welcome}
                    shows_radios={wants_radios}
                    on_radios={|is_shown| shows_radios().set(Some(is_shown))}
                />
                if wants_radios { { later(Part::Radios) } }
                <InputStatus
                    status={input.status()}
                    on_resume={|()| receiver::resume()}
                    on_cancel={|()| receiver::stop()}
                />
                if has_files { { later(Part::Files) } }
                if let Some(advice) = mode_advice(input.live_mode().unwrap_or(settings.mode())) { { advice } }
                if is_checking { { later(Part::OnAirCheck) } }
                if has_picture && size != PictureSize::Folded {
                    // The key keeps a paused picture from outlasting its source.
                    <Waterfall key={input.opened_count()} {scope} {mode} live={is_live} {start_s} />
                }
                if has_files {
                    { later(Part::Overview) }
                }
                if is_welcome {
                    <ReportNotice />
                    <p class="hint">
                        { "Tune a radio to 144.390 MHz (North America) or 144.800 MHz (Europe), and hold it near the \
                           microphone. The audio never leaves this browser." }
                    </p>
                }
            </div>
            if is_welcome { <Showcase /> }
        </section>
    }
}

fn introduction() -> Html {
    html! {
        <header>
            <h2>{ "Hear a packet." }<br />{ "See what it says." }</h2>
            <p>
                { "APRS is how radio amateurs share positions, weather and short messages, as bursts of sound on \
                   a voice radio. This page decodes those bursts from the radio's speaker, and explains every bit." }
            </p>
        </header>
    }
}
