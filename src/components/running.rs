//! Work that lasts no longer than the component that started it.

use yew::prelude::*;

/// Like `use_state`, for something that holds its own setter and so would otherwise never be dropped.
#[hook]
pub fn use_running<T: 'static>() -> UseStateHandle<Option<T>> {
    let state = use_state(|| None);
    let setter = state.setter();
    use_effect_with((), |()| move || setter.set(None));
    state
}
