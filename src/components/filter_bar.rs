//! The controls of the one filter that the packet list, the map and the report share.

use aprs_log::{Category, Directness, Limits, StationKind, Window};
use yew::prelude::*;

use super::controls::{Checkbox, Select, TextField};
use super::icon::icon;
use super::menu::Menu;
use super::symbol::hue_of;
use super::time_field::{Span, SpanFields};

const RECENT_WINDOWS: [(u32, &str); 4] =
    [(15, "Last 15 minutes"), (60, "Last hour"), (180, "Last 3 hours"), (1440, "Last 24 hours")];
const DIRECTNESSES: [(Directness, &str); 3] = [
    (Directness::Any, "Any way"),
    (Directness::Direct, "Directly"),
    (Directness::PerhapsDirect, "Directly, or perhaps so"),
];

#[derive(PartialEq, Properties)]
pub struct BarProps {
    pub search: String,
    pub category: Category,
    pub on_search: Callback<String>,
    pub on_category: Callback<Category>,
    /// The content of its menu: a [`LimitsForm`].
    pub children: Html,
}

#[component]
pub fn FilterBar(props: &BarProps) -> Html {
    html! {
        <div class="filter" role="search">
            <TextField
                label="Search"
                value={props.search.clone()}
                example="Search"
                on_change={&props.on_search}
            />
            <Select<Category>
                label="Show"
                value={props.category}
                on_change={&props.on_category}
                options={Category::NAMED.map(|(category, name)| (category, name.to_string())).to_vec()}
            />
            <Menu label="Filter" icon={icon!("funnel")} class="form compact">{ props.children.clone() }</Menu>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct StatusProps {
    pub limits: Limits,
    /// How much of a long log has been searched, while that goes on.
    pub searched_pct: Option<usize>,
    pub on_clear: Callback<()>,
}

/// Says what the closed menu holds back, since a filter that was set on another screen is easily forgotten.
#[component]
pub fn FilterStatus(StatusProps { limits, searched_pct, on_clear }: &StatusProps) -> Html {
    let mut parts = Vec::new();
    match limits.window {
        Window::Any => {}
        Window::LastMinutes(minutes) => parts.extend(name_of(&RECENT_WINDOWS, minutes)),
        _ => parts.push("Between two times"),
    }
    for &kind in &limits.kinds {
        parts.extend(name_of(&StationKind::NAMED, kind));
    }
    if limits.directness != Directness::Any {
        parts.extend(name_of(&DIRECTNESSES, limits.directness));
    }
    parts.extend(limits.starred_only.then_some("Starred"));
    html! {
        <>
            if !parts.is_empty() {
                <p class="notice info filtered">
                    { format!("Only: {} ", parts.join(" · ")) }
                    <button class="plain" onclick={on_clear.reform(|_| ())}>{ "Clear the filter" }</button>
                </p>
            }
            if let Some(pct) = searched_pct {
                <p class="hint" role="status">{ format!("Searching: {pct} %") }</p>
            }
        </>
    }
}

fn name_of<T: PartialEq>(names: &[(T, &'static str)], value: T) -> Option<&'static str> {
    names.iter().find(|(named, _)| *named == value).map(|&(_, name)| name)
}

#[derive(PartialEq, Properties)]
pub struct FormProps {
    pub limits: Limits,
    /// That of the log, which a window of the user's own starts as.
    pub log_span: Span,
    pub on_change: Callback<Limits>,
}

#[component]
pub fn LimitsForm(props: &FormProps) -> Html {
    let limits = &props.limits;
    let own_window = match limits.window {
        window @ Window::Between(..) => window,
        _ => Window::Between(props.log_span.0, props.log_span.1),
    };
    let windows: Vec<_> = [(Window::Any, "Any time")]
        .into_iter()
        .chain(RECENT_WINDOWS.map(|(minutes, name)| (Window::LastMinutes(minutes), name)))
        .chain([(own_window, "Between two times")])
        .map(|(window, name)| (window, name.to_string()))
        .collect();
    let tick_kind = |kind: StationKind| {
        editing(props, move |limits, is_ticked| {
            limits.kinds.retain(|&other| other != kind);
            limits.kinds.extend(bool::then_some(is_ticked, kind));
        })
    };
    html! {
        <>
            <Select<Window>
                label="When"
                options={windows}
                value={limits.window}
                on_change={editing(props, |limits, window| limits.window = window)}
            />
            if let Window::Between(first_ms, last_ms) = limits.window {
                <SpanFields
                    labels={["From", "Until"]}
                    value={(first_ms, last_ms)}
                    on_change={editing(props, |limits, (first, last)| limits.window = Window::Between(first, last))}
                />
            }
            <fieldset
                class="field"
            >
                <legend>{ "Only these kinds of station" }</legend>
                <div class="kinds">
                    for (kind, name) in StationKind::NAMED {
                        <div class={format!("hue-{}", hue_of(kind))}>
                            <Checkbox
                                label={name}
                                checked={limits.kinds.contains(&kind)}
                                on_change={tick_kind(kind)}
                            />
                        </div>
                    }
                </div>
            </fieldset>
            <Select<Directness>
                label="Heard"
                options={DIRECTNESSES.map(|(directness, name)| (directness, name.to_string())).to_vec()}
                value={limits.directness}
                on_change={editing(props, |limits, directness| limits.directness = directness)}
            />
            <Checkbox
                label="Only starred stations"
                checked={limits.starred_only}
                on_change={editing(props, |limits, is_ticked| limits.starred_only = is_ticked)}
            />
            <p class="hint">
                { "Search finds words, towns, dates, and several callsigns at once: Q1ABC Q2* *-9" }
            </p>
        </>
    }
}

/// A callback that changes one of the limits.
fn editing<T: 'static>(props: &FormProps, edit: impl Fn(&mut Limits, T) + 'static) -> Callback<T> {
    let limits = props.limits.clone();
    props.on_change.reform(move |value| {
        let mut limits = limits.clone();
        edit(&mut limits, value);
        limits
    })
}
