//! A box for a local date and time.

use web_sys::HtmlInputElement;
use yew::prelude::*;

use crate::platform::browser;

#[derive(PartialEq, Properties)]
struct Props {
    label: AttrValue,
    /// In milliseconds since 1970. `None` while the box is empty or half filled.
    value: Option<i64>,
    on_change: Callback<Option<i64>>,
}

#[component]
fn TimeField(Props { label, value, on_change }: &Props) -> Html {
    let input = use_node_ref();
    let typed = |input: &HtmlInputElement| {
        let local_ms = Some(input.value_as_number()).filter(|ms| ms.is_finite())?;
        browser::local_to_utc(local_ms as i64)
    };
    // Setting the box to what it already says would upset the typing of a year.
    use_effect_with((input.clone(), *value), move |(input, value)| {
        if let Some(input) = input.cast().filter(|input| typed(input) != *value) {
            let text = value.map(|ms| browser::date_and_time(ms).replace(' ', "T"));
            input.set_value(text.as_deref().and_then(|text| text.get(..16)).unwrap_or_default());
        }
    });
    let oninput = on_change.reform(move |event: InputEvent| typed(&event.target_unchecked_into()));
    html! {
        <label class="field">
            <span>{ label }</span>
            <input ref={input} type="datetime-local" max="9999-12-31T23:59" {oninput} />
        </label>
    }
}

/// The first and the last millisecond since 1970. `None` leaves that end open.
pub type Span = (Option<i64>, Option<i64>);

#[derive(PartialEq, Properties)]
pub struct SpanProps {
    /// Of the two boxes.
    pub labels: [&'static str; 2],
    pub value: Span,
    pub on_change: Callback<Span>,
}

/// A span ends just before the time in its second box, so that the next one can start there.
#[component]
pub fn SpanFields(&SpanProps { labels, value: (first_ms, last_ms), ref on_change }: &SpanProps) -> Html {
    html! {
        <div class="span">
            <TimeField
                label={labels[0]}
                value={first_ms}
                on_change={on_change.reform(move |ms| (ms, last_ms))}
            />
            <TimeField
                label={labels[1]}
                value={last_ms.map(|ms| ms + 1)}
                on_change={on_change.reform(move |ms: Option<i64>| (first_ms, ms.map(|ms| ms - 1)))}
            />
            if first_ms.zip(last_ms).is_some_and(|(first_ms, last_ms)| last_ms < first_ms) {
                <small class="wrong" role="alert">{ "The end has to be after the start." }</small>
            }
        </div>
    }
}
