//! Folds away what is seldom needed. Like the rest of the user's place, it stays as it was left.

use web_sys::Element;
use yew::prelude::*;

use crate::platform::kept::{self, Lifetime};

#[derive(PartialEq, Properties)]
pub struct Props {
    /// What it is kept under.
    pub name: AttrValue,
    #[prop_or_default]
    pub class: Classes,
    /// The first is its `summary`.
    pub children: Html,
}

#[component]
pub fn Fold(Props { name, class, children }: &Props) -> Html {
    let name = format!("fold.{name}");
    let open =
        *use_memo(name.clone(), |name| kept::read(name, Lifetime::Tab).is_some_and(|json| json == "true"));
    let details = use_node_ref();
    let ontoggle = {
        let details = details.clone();
        move |_| {
            let is_open = details.cast::<Element>().is_some_and(|details| details.has_attribute("open"));
            // If that fails, it is only closed the next time.
            kept::write(&name, Lifetime::Tab, &is_open.to_string()).ok();
        }
    };
    html!(<details ref={details} class={class.clone()} {open} {ontoggle}>{ children.clone() }</details>)
}
