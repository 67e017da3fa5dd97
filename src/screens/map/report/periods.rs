//! The two periods that a report can compare.

use aprs_log::{Entry, Reception};
use yew::prelude::*;

use crate::components::{Checkbox, Span, SpanFields};
use crate::services::filter;
use crate::services::kept::{kept, use_kept};

const MINUTE_MS: i64 = 60_000;

kept!(fn is_comparing() -> bool, "map.report.comparing", Tab);
kept!(fn spans() -> Option<[Span; 2]>, "map.report.periods", Tab);

/// A report on one period.
pub struct Column {
    /// Empty unless two are compared.
    pub name: &'static str,
    /// Gives its colour.
    pub class: &'static str,
    pub report: Reception,
}

#[hook]
pub fn use_comparison() -> Option<[Span; 2]> {
    let spans = *use_kept(spans());
    use_kept(is_comparing()).then(|| spans.unwrap_or_else(halves_of_log))
}

fn halves_of_log() -> [Span; 2] {
    let (first_ms, last_ms) = filter::log_span();
    let middle_ms =
        first_ms.zip(last_ms).map(|(first, last)| first.midpoint(last + 1) / MINUTE_MS * MINUTE_MS);
    // The second stays open, for an antenna that is being tried now.
    [(first_ms, middle_ms.map(|ms| ms - 1)), (middle_ms, None)]
}

/// One report on `packets`, or one for each period that is compared. `unfiltered` shows when the receiver was on.
pub fn columns(
    comparison: Option<[Span; 2]>,
    log: &[Entry],
    packets: &[usize],
    unfiltered: &[usize],
    report: impl Fn(&[usize]) -> Reception,
) -> Vec<Column> {
    let Some([before, after]) = comparison else {
        return vec![Column {
            name: "",
            class: "after",
            report: report(packets).listening_during(log, unfiltered),
        }];
    };
    let within = |(first_ms, last_ms): Span| {
        let span = first_ms.unwrap_or(i64::MIN)..=last_ms.unwrap_or(i64::MAX);
        let is_within = |&index: &usize| log[index].time_ms.is_some_and(|ms| span.contains(&ms));
        let [packets, unfiltered] =
            [packets, unfiltered].map(|all| all.iter().copied().filter(is_within).collect::<Vec<_>>());
        report(&packets).listening_during(log, &unfiltered)
    };
    vec![
        Column { name: "Before", class: "before", report: within(before) },
        Column { name: "After", class: "after", report: within(after) },
    ]
}

#[component]
pub fn Comparing() -> Html {
    let comparison = use_comparison();
    let toggle = |is_on| {
        // Fixed now, so that the halves do not move as packets come.
        spans().update(|spans| {
            *spans = spans.filter(|[before, _]| before.0.is_some()).or(Some(halves_of_log()))
        });
        is_comparing().set(is_on);
    };
    html! {
        <>
            <Checkbox label="Compare two periods" checked={comparison.is_some()} on_change={toggle} />
            if let Some([before, after]) = comparison {
                <div class="periods">
                    <SpanFields
                        labels={["Before: from", "Before: until"]}
                        value={before}
                        on_change={move |before| spans().set(Some([before, after]))}
                    />
                    <SpanFields
                        labels={["After: from", "After: until"]}
                        value={after}
                        on_change={move |after| spans().set(Some([before, after]))}
                    />
                </div>
            }
        </>
    }
}
