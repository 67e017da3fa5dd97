//! Returns the user to where they were: the view last open under each tab, and how far each view was scrolled.

use std::collections::BTreeMap;

use gloo::events::EventListener;
use gloo::utils::{document, history};
use wasm_bindgen::JsCast;
use web_sys::{Element, ScrollRestoration};
use yew::prelude::*;

use super::route::{Route, Tab};
use crate::services::kept::kept;
use crate::services::kept::scroll::{self, ScrollKeeper};

/// A link within the page opens its target at the top, unless it is in a `nav` or is marked as a way back.
const FRESH_LINK: &str = "a[href^='#/']:not(nav a, [data-resumes])";

kept! {
    /// By the tab's name.
    fn last_hrefs() -> BTreeMap<String, String>, "tabs", Tab
}

/// Where a tab leads: to the view that was last open under it, and from within the tab to its first view.
pub fn href_of_tab(tab: Tab, current: &Route) -> String {
    let last = last_hrefs().get().get(tab.name()).cloned();
    last.filter(|_| current.tab() != Some(tab)).unwrap_or_else(|| tab.first_route().href())
}

/// For the frame, which calls it once with the route that is shown.
#[hook]
pub fn use_kept_place(route: &Route) {
    // A link to the place that is already shown changes no route, and still has to scroll there.
    let links_to_here = use_state(|| 0);
    use_effect_with((route.clone(), *links_to_here), move |(route, _)| {
        history().set_scroll_restoration(ScrollRestoration::Manual).ok();
        let here = route.href();
        if let Some(tab) = route.tab() {
            last_hrefs().update(|hrefs| hrefs.insert(tab.name().into(), here.clone()));
        }
        let keeper = ScrollKeeper::of_page(here.clone(), route.anchor());
        let on_click = EventListener::new(&document(), "click", move |event| {
            let Some(href) = fresh_link_href(event) else { return };
            scroll::forget(&href);
            if href == here {
                links_to_here.set(*links_to_here + 1);
            }
        });
        move || drop((keeper, on_click))
    });
}

/// The route of the link that was clicked, without its query.
fn fresh_link_href(click: &Event) -> Option<String> {
    let link = click.target()?.dyn_into::<Element>().ok()?.closest(FRESH_LINK).ok()??;
    Some(link.get_attribute("href")?.split('?').next()?.into())
}
