//! Labelled form controls that hand over values instead of events.

use std::{fmt::Display, ops::RangeInclusive, str::FromStr};

use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

fn input(event: &impl TargetCast) -> HtmlInputElement {
    event.target_unchecked_into()
}

/// A handler that passes over the second click of a double click. That click would repeat the action, or land
/// on the button that has just taken this one's place.
pub fn single_click(act: impl Fn() + 'static) -> Callback<MouseEvent> {
    Callback::from(move |event: MouseEvent| {
        if event.detail() <= 1 {
            act();
        }
    })
}

#[derive(PartialEq, Properties)]
pub struct CheckboxProps {
    pub label: AttrValue,
    pub checked: bool,
    pub on_change: Callback<bool>,
}

#[component]
pub fn Checkbox(props: &CheckboxProps) -> Html {
    let onchange = props.on_change.reform(|event: Event| input(&event).checked());
    html!(
        <label class="check">
            <input type="checkbox" checked={props.checked} {onchange} />
            { &props.label }
        </label>
    )
}

#[derive(PartialEq, Properties)]
pub struct SliderProps<T: PartialEq> {
    pub label: AttrValue,
    pub unit: AttrValue,
    pub range: RangeInclusive<T>,
    pub step: T,
    pub value: T,
    pub on_change: Callback<T>,
}

#[component]
pub fn Slider<T: Display + FromStr + PartialEq + 'static>(props: &SliderProps<T>) -> Html {
    let oninput = props.on_change.filter_reform(|event: InputEvent| input(&event).value().parse().ok());
    let oninput = move |event| oninput.emit(event).unwrap_or_default();
    let [min, max, step, value] =
        [props.range.start(), props.range.end(), &props.step, &props.value].map(T::to_string);
    html! {
        <label class="field">
            <span>{ format!("{}: {value} {}", props.label, props.unit) }</span>
            <input type="range" aria-label={&props.label} {min} {max} {step} value={value.clone()} {oninput} />
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub struct SelectProps<T: PartialEq> {
    pub label: AttrValue,
    pub options: Vec<(T, String)>,
    pub value: T,
    pub on_change: Callback<T>,
    /// What is odd about the choice. It stands under the field.
    #[prop_or_default]
    pub doubt: Option<AttrValue>,
}

#[component]
pub fn Select<T: Clone + PartialEq + 'static>(props: &SelectProps<T>) -> Html {
    let select = use_node_ref();
    let options = props.options.clone();
    let chosen = options.iter().position(|(value, _)| *value == props.value).unwrap_or(0);
    // Once the user has touched a list, only this property moves it.
    use_effect({
        let select = select.clone();
        move || {
            drop(
                select.cast::<HtmlSelectElement>().inspect(|select| select.set_selected_index(chosen as i32)),
            )
        }
    });
    let onchange = props.on_change.reform(move |event: Event| {
        options[event.target_unchecked_into::<HtmlSelectElement>().selected_index() as usize].0.clone()
    });
    html! {
        <label class="field">
            <span>{ &props.label }</span>
            <select ref={select} aria-label={&props.label} {onchange}>
                for (_, name) in &props.options { <option>{ name }</option> }
            </select>
            if let Some(doubt) = &props.doubt { <small class="doubt">{ doubt }</small> }
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub struct SegmentsProps<T: PartialEq + 'static> {
    pub label: AttrValue,
    pub options: &'static [(T, &'static str)],
    pub value: T,
    pub on_change: Callback<T>,
}

/// A choice among a few options that are all in view.
#[component]
pub fn Segments<T: Copy + PartialEq + 'static>(props: &SegmentsProps<T>) -> Html {
    html! {
        <div class="field" role="radiogroup" aria-label={&props.label}>
            <span>{ &props.label }</span>
            <div class="segments">
                for &(value, name) in props.options {
                    <label>
                        <input
                            type="radio"
                            name={&props.label}
                            checked={value == props.value}
                            onchange={props.on_change.reform(move |_| value)}
                        />
                        { name }
                    </label>
                }
            </div>
        </div>
    }
}

#[derive(PartialEq, Properties)]
pub struct TextFieldProps {
    pub label: AttrValue,
    pub value: AttrValue,
    pub on_change: Callback<String>,
    #[prop_or_default]
    pub example: AttrValue,
    /// Takes a whole row of a form.
    #[prop_or_default]
    pub wide: bool,
    /// Rows of a text area, or `None` for one line.
    #[prop_or_default]
    pub rows: Option<u32>,
    /// What is wrong with the value. It stands under the field.
    #[prop_or_default]
    pub error: Option<AttrValue>,
    /// The same for what is allowed, but odd.
    #[prop_or_default]
    pub doubt: Option<AttrValue>,
}

#[component]
pub fn TextField(props: &TextFieldProps) -> Html {
    let oninput = props.on_change.reform(|event: InputEvent| {
        event
            .target()
            .and_then(|target| crate::platform::browser::property(&target, "value").as_string())
            .unwrap_or_default()
    });
    html! {
        <label class={classes!("field", props.wide.then_some("wide"))}>
            <span>{ &props.label }</span>
            <@{if props.rows.is_some() { "textarea" } else { "input" }}
                value={&props.value}
                placeholder={&props.example}
                rows={props.rows.map(|rows| rows.to_string())}
                spellcheck="false"
                autocapitalize="off"
                aria-label={&props.label}
                aria-invalid={props.error.is_some().then_some("true")}
                aria-description={props.error.clone().or(props.doubt.clone())}
                {oninput}
            />
            if let Some(error) = &props.error {
                <small class="fault" role="alert">{ error }</small>
            } else if let Some(doubt) = &props.doubt {
                <small class="doubt">{ doubt }</small>
            }
        </label>
    }
}
