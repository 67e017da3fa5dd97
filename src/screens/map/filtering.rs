//! What the Map tab's two views share: the links between them, and the filter.

use yew::prelude::*;

use crate::components::{FilterBar, FilterStatus, LimitsForm, Views};
use crate::services::filter;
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
