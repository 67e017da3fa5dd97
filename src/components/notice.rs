//! A message that says what happened and what to do.

use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Severity {
    Info,
    Warning,
    Error,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub severity: Severity,
    pub title: AttrValue,
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn Notice(props: &Props) -> Html {
    let (class, role) = match props.severity {
        Severity::Info => ("info", "status"),
        Severity::Warning => ("warning", "status"),
        Severity::Error => ("error", "alert"),
    };
    html! {
        <div class={classes!("notice", class)} {role}>
            <strong>{ &props.title }</strong>
            { " " }
            { props.children.clone() }
        </div>
    }
}
