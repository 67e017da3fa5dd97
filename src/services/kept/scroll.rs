//! Keeps how far the page, or a list within it, is scrolled.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use gloo::events::EventListener;
use gloo::timers::future::TimeoutFuture;
use gloo::utils::{document, document_element, window};
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, EventTarget};
use yew::prelude::*;

use super::kept;
use crate::platform::browser;

/// Content may still be loading, so a position is tried again and again for five seconds.
const RETRY_MS: u32 = 50;
const RETRIES: u32 = 100;
/// Any of these means that the user has taken over.
const USER_EVENTS: [&str; 4] = ["wheel", "touchstart", "pointerdown", "keydown"];

kept! {
    /// In pixels, by the name of what scrolls. What is at its top has no entry.
    fn offsets() -> BTreeMap<String, i32>, "scroll", Tab
}

/// The edge from which a position is measured.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Top,
    /// For a list that grows at its top.
    Bottom,
}

impl Edge {
    /// Converts a `scrollTop` to an offset from this edge, or back.
    fn convert(self, element: &Element, px: i32) -> i32 {
        match self {
            Self::Top => px,
            Self::Bottom => element.scroll_height() - px,
        }
    }
}

/// Restores a scroll position, and then records it until dropped.
pub struct ScrollKeeper {
    is_restoring: Rc<Cell<bool>>,
    _listeners: Vec<EventListener>,
}

impl ScrollKeeper {
    /// For the whole page. With no position kept, it goes to the element with the id `anchor`, or to the top.
    pub fn of_page(name: String, anchor: Option<String>) -> Self {
        Self::start(name, document_element(), window().into(), Edge::Top, anchor)
    }

    fn start(
        name: String,
        element: Element,
        target: EventTarget,
        edge: Edge,
        anchor: Option<String>,
    ) -> Self {
        let offset = offsets().get().get(&name).copied();
        let is_restoring = Rc::new(Cell::new(true));
        let mut listeners = Vec::from(USER_EVENTS.map(|event| {
            let is_restoring = is_restoring.clone();
            EventListener::new(&window(), event, move |_| is_restoring.set(false))
        }));
        let path = path_of_address();
        listeners.push(EventListener::new(&target, "scroll", {
            let element = element.clone();
            let is_restoring = is_restoring.clone();
            move |_| {
                // The next view may be drawn before this one is dropped. If it is shorter, that scrolls the page.
                if !is_restoring.get() && path_of_address() == path {
                    record(&name, &element, edge);
                }
            }
        }));
        let has_arrived = move || match (offset, &anchor) {
            (Some(offset), _) => scroll_to(&element, edge.convert(&element, offset)),
            (None, Some(id)) => document().get_element_by_id(id).inspect(Element::scroll_into_view).is_some(),
            (None, None) => scroll_to(&element, 0),
        };
        is_restoring.set(!has_arrived());
        spawn_local(retry(has_arrived, is_restoring.clone()));
        Self { is_restoring, _listeners: listeners }
    }
}

impl Drop for ScrollKeeper {
    fn drop(&mut self) {
        self.is_restoring.set(false);
    }
}

/// Makes something start at its top the next time that it is shown.
pub fn forget(name: &str) {
    offsets().update(|offsets| offsets.remove(name));
}

/// Keeps the position of the element that is given this reference. `name` is `None` until its content is there.
#[hook]
pub fn use_kept_scroll(name: Option<String>, edge: Edge) -> NodeRef {
    let node = use_node_ref();
    use_effect_with((node.clone(), name), move |(node, name)| {
        let keeper = node
            .cast::<Element>()
            .zip(name.clone())
            .map(|(element, name)| ScrollKeeper::start(name, element.clone(), element.into(), edge, None));
        move || drop(keeper)
    });
    node
}

fn path_of_address() -> String {
    let hash = browser::hash();
    hash.split('?').next().unwrap_or_default().trim_matches(['#', '/']).into()
}

fn record(name: &str, element: &Element, edge: Edge) {
    match element.scroll_top() {
        0 => forget(name),
        top => drop(offsets().update(|offsets| offsets.insert(name.into(), edge.convert(element, top)))),
    }
}

/// Returns whether the content is long enough to get there.
fn scroll_to(element: &Element, top: i32) -> bool {
    element.set_scroll_top(top);
    (element.scroll_top() - top).abs() <= 1
}

async fn retry(has_arrived: impl Fn() -> bool, is_restoring: Rc<Cell<bool>>) {
    for _ in 0..RETRIES {
        TimeoutFuture::new(RETRY_MS).await;
        if !is_restoring.get() || has_arrived() {
            break;
        }
    }
    is_restoring.set(false);
}
