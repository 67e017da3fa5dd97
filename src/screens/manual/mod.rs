//! The Manual screen: the docs, which `scripts/manual.js` has made into HTML.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::components::{Notice, Severity};
use crate::platform::browser;

pub const FRONT_PAGE: &str = "manual";

#[derive(PartialEq, Properties)]
pub struct Props {
    /// A page's name, and after a colon one of its headings.
    pub topic: String,
}

#[component]
pub fn Manual(Props { topic }: &Props) -> Html {
    // The frame scrolls to the heading.
    let page = topic.split(':').next().unwrap_or_default();
    let contents = use_page("contents");
    let text = use_page(page);
    let contents = contents.map(|html| html.map(|html| mark_current(&html, page)));
    let show = |html: Option<Result<AttrValue, ()>>| html.and_then(Result::ok).map(Html::from_html_unchecked);
    html! {
        <main class="manual-screen">
            <article class="panel">
                if let Some(Err(())) = text {
                    <h1>{ "Manual" }</h1>
                    <Notice severity={Severity::Error} title="This page of the manual did not load.">
                        { "Choose another from the contents." }
                    </Notice>
                }
                { show(text) }
            </article>
            <aside aria-label="Contents">{ show(contents) }</aside>
        </main>
    }
}

fn mark_current(contents: &str, page: &str) -> AttrValue {
    let link = format!("href=\"#/manual/{page}\"");
    contents.replace(&link, &format!("{link} aria-current=\"page\"")).into()
}

#[hook]
fn use_page(name: &str) -> Option<Result<AttrValue, ()>> {
    let loaded = use_state(|| None::<(String, Result<AttrValue, ()>)>);
    let setter = loaded.setter();
    use_effect_with(name.to_string(), |name| {
        let name = name.clone();
        spawn_local(async move {
            // The name comes from the address bar, and what it fetches is shown as markup.
            let html = match name.bytes().all(|c| c.is_ascii_lowercase()) {
                true => browser::fetch_text(&format!("manual/{name}.html")).await.map_err(drop),
                false => Err(()),
            };
            setter.set(Some((name, html.map(AttrValue::from))));
        });
    });
    loaded.as_ref().filter(|(loaded, _)| loaded == name).map(|(_, html)| html.clone())
}
