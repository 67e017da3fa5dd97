//! A button that opens a panel over the screen.

use gloo::events::EventListener;
use gloo::utils::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, Node};
use yew::prelude::*;

use super::icon::{Icon, SymbolIcon};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub label: AttrValue,
    pub icon: Icon,
    /// `form` for a panel of fields, `compact` for a button that shows only its icon.
    #[prop_or_default]
    pub class: Classes,
    /// Drawn only while it is open. A click on a button with the class `item` closes it.
    pub children: Html,
}

#[component]
pub fn Menu(Props { label, icon, class, children }: &Props) -> Html {
    let is_open = use_state_eq(|| false);
    let root = use_node_ref();
    let button = use_node_ref();
    use_effect_with((*is_open, root.clone()), {
        let set_open = is_open.setter();
        move |(is_open, root)| {
            let listeners = is_open.then(|| close_on_leaving(root.clone(), set_open));
            move || drop(listeners)
        }
    });
    let close = {
        let set_open = is_open.setter();
        let button = button.clone();
        move || {
            set_open.set(false);
            if let Some(button) = button.cast::<HtmlElement>() {
                button.focus().ok();
            }
        }
    };
    let onkeydown = {
        let close = close.clone();
        move |event: KeyboardEvent| {
            if event.key() == "Escape" {
                close();
            }
        }
    };
    let close_after_item = move |event: MouseEvent| {
        if event.target_unchecked_into::<Element>().closest("button.item").is_ok_and(|item| item.is_some()) {
            close();
        }
    };
    let toggle = {
        let is_open = is_open.clone();
        move |_| is_open.set(!*is_open)
    };
    html! {
        <div class={classes!("menu", class.clone())} ref={root} {onkeydown}>
            <button
                ref={button}
                class="plain"
                title={label}
                aria-expanded={is_open.to_string()}
                onclick={toggle}
            >
                <SymbolIcon icon={*icon} />
                <span class="label">{ label }</span>
            </button>
            if *is_open {
                <div class="popup" role="group" aria-label={label} tabindex="-1" onclick={close_after_item}>
                    <div class="unboxed">{ children.clone() }</div>
                    <button class="item close">{ "Close" }</button>
                </div>
            }
        </div>
    }
}

/// Closes the menu when the pointer or the focus goes elsewhere, and on navigation.
fn close_on_leaving(root: NodeRef, set_open: UseStateSetter<bool>) -> [EventListener; 3] {
    let close_if_outside = move |event: &Event| {
        let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
        if !root.get().is_some_and(|root| root.contains(target.as_ref())) {
            set_open.set(false);
        }
    };
    [
        EventListener::new(&document(), "pointerdown", close_if_outside.clone()),
        EventListener::new(&document(), "focusin", close_if_outside.clone()),
        EventListener::new(&window(), "hashchange", close_if_outside),
    ]
}
