//! The panel for a transmission that gave no packet.

use yew::prelude::*;

use crate::components::{Notice, Severity, SymbolIcon, icon};
use crate::services::navigation::{Handover, Suspect, hand_over};
use crate::services::selection::{self, FailedSignal, Selected};

/// The contents of the inspector.
pub fn view(failed: &FailedSignal, close: Callback<MouseEvent>) -> Html {
    let FailedSignal { when, cause, .. } = failed;
    let selected = Selected::Failure(failed.clone());
    html! {
        <>
            <div class="toolbar">
                <h2>{ "Not decoded" }</h2>
                <span class="quiet spacer">{ when }</span>
                <button class="plain" aria-label="Close" onclick={close}>
                    <SymbolIcon icon={icon!("x")} />
                </button>
            </div>
            <Notice severity={Severity::Warning} title={format!("{cause}.")}>{ cause.advice() }</Notice>
            <div class="toolbar">
                <button class="primary" onclick={move |_| selection::show_in_signal(selected.clone())}>
                    { "See the signal" }
                </button>
                <button class="plain" onclick={|_| hand_over(Handover::Check(Suspect::Selected(None)))}>
                    { "Check this transmitter" }
                </button>
            </div>
        </>
    }
}
