//! A panel that covers its screen where there is no room beside it.

use yew::prelude::*;

use crate::platform::back;

/// Lets the browser's Back close the panel while it covers the screen. Returns the handler for its Close button.
#[hook]
pub fn use_cover(is_open: bool, has_room: fn() -> bool, close: fn()) -> Callback<MouseEvent> {
    use_effect_with(is_open, move |&is_open| {
        let listener = (is_open && !has_room()).then(|| back::cover(close));
        move || drop(listener)
    });
    Callback::from(move |_| {
        close();
        back::uncover();
    })
}
