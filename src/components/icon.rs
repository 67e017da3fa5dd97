//! The Lucide icons.

use serde::Serialize;
use yew::prelude::*;

/// An icon that is in the page. Only [`icon!`] makes one.
#[derive(Clone, Copy, PartialEq, Serialize)]
pub struct Icon(pub &'static str);

/// `scripts/icons.js` finds each use of this, puts that icon in the page, and fails the build if there is none.
macro_rules! icon {
    ($name:literal) => {
        $crate::components::Icon($name)
    };
}
pub(crate) use icon;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub icon: Icon,
    #[prop_or_default]
    pub overlay: Option<char>,
}

#[component]
pub fn SymbolIcon(props: &Props) -> Html {
    html! {
        <span class="symbol" aria-hidden="true" data-overlay={props.overlay.map(String::from)}>
            <svg><@{"use"} href={format!("#{}", props.icon.0)} /></svg>
        </span>
    }
}
