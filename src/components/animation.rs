//! Runs something once for each frame that the display shows.

use std::{cell::RefCell, rc::Rc};

use gloo::render::{AnimationFrame, request_animation_frame};
use yew::prelude::*;

type Pending = Rc<RefCell<Option<AnimationFrame>>>;

/// Calls the `tick` of the component's first drawing, for as long as the component is shown.
#[hook]
pub fn use_animation<F: FnMut() + 'static>(tick: F) {
    use_effect_with((), |()| {
        let pending = Pending::default();
        schedule(pending.clone(), tick);
        move || drop(pending.take())
    });
}

fn schedule(pending: Pending, mut tick: impl FnMut() + 'static) {
    let slot = pending.clone();
    slot.replace(Some(request_animation_frame(move |_| {
        tick();
        schedule(pending, tick);
    })));
}
