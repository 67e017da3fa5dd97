//! What the Map tab's two views share: the links between them, and the filter.

use aprs_log::Window;
use yew::prelude::*;

use crate::components::{FilterBar, FilterStatus, LimitsForm, Notice, Severity, Views};
use crate::platform::browser;
use crate::services::filter::{self, Shown};
use crate::services::log::Log;
use crate::services::navigation::Route;

pub fn links(current: &Route) -> Html {
    let views = vec![(Route::Map.href(), "Stations"), (Route::Reception.href(), "Reception")];
    html!(<Views label="Map views" {views} current={current.href()} />)
}

#[component]
pub fn Filtering() -> Html {
    let shown = filter::use_shown();
    let limits = shown.filter.limits.clone();
    html! {
        <>
            <FilterBar
                search={shown.search.clone()}
                category={shown.filter.category}
                on_search={filter::set_search}
                on_category={filter::set_category}
            >
                <LimitsForm
                    limits={limits.clone()}
                    log_span={filter::log_span()}
                    on_change={filter::set_limits}
                />
            </FilterBar>
            <FilterStatus {limits} searched_pct={shown.searched_pct} on_clear={|()| filter::clear()} />
        </>
    }
}

/// For a station's panel, which hides the filter: says so if the filter's time ends before the log does.
pub fn early_end_notice(log: &Log, shown: &Shown) -> Option<Html> {
    let Window::Between(first_ms, Some(last_ms)) = shown.filter.limits.window else { return None };
    let latest = log.chronology().moment(*log.chronology().order().last()?);
    if shown.period.and_earlier().contains(latest) {
        return None;
    }
    let mut open_ended = shown.filter.limits.clone();
    open_ended.window = Window::Between(first_ms, None);
    Some(html! {
        <Notice
            severity={Severity::Info}
            title={format!("The filter's time ends at {}.", browser::when(last_ms + 1))}
        >
            <button class="plain" onclick={move |_| filter::set_limits(open_ended.clone())}>
                { "Show later packets" }
            </button>
        </Notice>
    })
}
