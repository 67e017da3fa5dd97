//! Copies a link to what is on the screen.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::icon::{SymbolIcon, icon};
use crate::platform::browser;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub href: String,
}

#[component]
pub fn ShareButton(Props { href }: &Props) -> Html {
    // The link last asked for, and whether the clipboard took it.
    let offered = use_state(|| None::<(String, bool)>);
    let link = browser::absolute(href);
    let shown = offered.as_ref().filter(|(old, _)| *old == link).cloned();
    let onclick = move |_| {
        let link = link.clone();
        let offered = offered.setter();
        spawn_local(async move {
            let copied = browser::copy(&link).await;
            offered.set(Some((link, copied)));
        });
    };
    html! {
        <>
            <button class="plain" {onclick}><SymbolIcon icon={icon!("link")} />{ "Copy link" }</button>
            if let Some((link, copied)) = shown {
                <label class="field share">
                    <span role="status">{ if copied { "Copied" } else { "Copy this" } }</span>
                    <input readonly=true aria-label="Link" value={link} />
                </label>
            }
        </>
    }
}
