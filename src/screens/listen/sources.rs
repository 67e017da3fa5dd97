//! Choosing what to listen to, and seeing it.

use aprs_modem::Mode;
use aprs_station::Interface;
use web_sys::File;
use yew::prelude::*;

use super::later::{Part, later};
use super::overview::Overview;
use super::report::ReportNotice;
use super::showcase::Showcase;
use super::source_buttons::SourceButtons;
use crate::components::plots::Waterfall;
use crate::components::{InputStatus, Notice, Severity, mode_advice};
use crate::services::kept::{kept, use_kept};
use crate::services::settings::{self, PictureSize};
use crate::services::{flasher, receiver, transmitter};

kept! {
    /// `None` until the user has opened or closed the row.
    fn shows_radios() -> Option<bool>, "listen.radios", Tab
}

/// Whether any source has been opened since the page was.
#[hook]
pub fn use_has_been_used() -> bool {
    let input = receiver::use_current();
    let has_iq = receiver::iq::use_current().is_some();
    let has_tnc = transmitter::use_current().interface().is_some_and(Interface::is_tnc);
    let is_checking = flasher::use_current().expected_beacon().is_some();
    has_sound(&input) || has_iq || has_tnc || is_checking
}

/// Whether audio is coming in, or has been.
fn has_sound(input: &receiver::Input) -> bool {
    input.activity().is_some()
        || input.outcome().is_some()
        || receiver::scope().borrow().seconds_since(0) > 0.0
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
    let mode = input.live_mode().unwrap_or(settings.mode());
    let is_live = input.live_mode().is_some();
    let start_s = receiver::use_overview().as_ref().map(|overview| overview.shown().start);
    let is_checking = flasher::use_current().expected_beacon().is_some();
    let has_iq = receiver::iq::use_current().is_some();
    let has_tnc = transmitter::use_current().interface() == Some(Interface::BluetoothTnc);
    let wants_radios = use_kept(shows_radios()).unwrap_or(input.has_dongle() || has_tnc);
    let size = settings.picture();
    let may_be_iq = input.outcome().filter(|outcome| outcome.may_be_iq).map(|outcome| outcome.file.clone());
    let fruitless = input.outcome().and_then(|outcome| Some((&outcome.file, outcome.fruitless_mode?)));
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
                if has_iq { { later(Part::IqFile) } }
                if let Some(file) = may_be_iq {
                    <Notice
                        severity={Severity::Warning}
                        title="This was read as stereo audio, but its two channels look like I and Q from an SDR."
                    >
                        <button onclick={move |_| receiver::iq::open_wav(file.clone())}>
                            { "Read it as IQ" }
                        </button>
                    </Notice>
                }
                <InputStatus
                    status={input.status()}
                    on_resume={|()| receiver::resume()}
                    on_cancel={|()| receiver::stop()}
                />
                if let Some((file, mode)) = fruitless {
                    <Notice severity={Severity::Info} title="Nothing decoded.">
                        { other_modes(file, mode) }
                    </Notice>
                }
                if let Some(advice) = mode_advice(mode) {
                    { advice }
                }
                if is_checking { { later(Part::OnAirCheck) } }
                if has_sound(&input) && size != PictureSize::Folded {
                    <Waterfall {scope} {mode} live={is_live} {start_s} />
                }
                if let Some(outcome) = input.outcome() {
                    <Overview summary={outcome.summary.clone()} />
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

fn other_modes(file: &File, tried: Mode) -> Html {
    let button = |mode: Mode| {
        let file = file.clone();
        let onclick = move |_| {
            settings::set_mode(mode);
            receiver::open_recording(file.clone());
        };
        html!(<>{ " " }<button {onclick}>{ format!("Try {mode}") }</button></>)
    };
    html! {
        <>
            { "If you can hear packets, they may be in another mode, drowned in echo, or saved at the \
               wrong sample rate." }
            { for Mode::ALL.into_iter().filter(|&mode| mode != tried).map(button) }
        </>
    }
}
