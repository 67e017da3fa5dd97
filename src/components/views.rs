//! The row of links between the views of one tab.

use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct Props {
    /// The tab's name.
    pub label: AttrValue,
    /// The target and the name of each.
    pub views: Vec<(String, &'static str)>,
    /// The target of the one that is open.
    pub current: String,
}

#[component]
pub fn Views(Props { label, views, current }: &Props) -> Html {
    html! {
        <nav class="views" aria-label={label}>
            for (href, name) in views {
                <a href={href.clone()} aria-current={(href == current).then_some("page")}>{ *name }</a>
            }
        </nav>
    }
}
