//! The content of the Filter menu.

use yew::prelude::*;

use crate::components::LimitsForm;
use crate::services::filter;

#[component]
pub fn Limits() -> Html {
    let limits = filter::use_shown().filter.limits.clone();
    html!(<LimitsForm {limits} log_span={filter::log_span()} on_change={filter::set_limits} />)
}
