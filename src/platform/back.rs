//! Lets the browser's Back close something that covers a screen.

use gloo::events::EventListener;
use gloo::utils::{history, window};

use super::browser;

/// The state of the entry that is added to the history.
const COVERED: &str = "covered";

fn is_covered() -> bool {
    history().state().is_ok_and(|state| state == COVERED)
}

/// Adds an entry for the cover, and calls `on_back` when the user goes back from it.
pub fn cover(on_back: impl Fn() + 'static) -> EventListener {
    if !is_covered() {
        history().push_state(&COVERED.into(), "").ok();
    }
    let here = browser::hash();
    // Going on to another screen fires this too.
    EventListener::new(&window(), "popstate", move |_| {
        if !is_covered() && browser::hash() == here {
            on_back();
        }
    })
}

/// Takes the cover's entry away again, if there is one.
pub fn uncover() {
    if is_covered() {
        history().back().ok();
    }
}
