//! A steady tone's pitch, level and distortion, live.

use aprs_probe::{Quantity, SteadyTone};
use gloo::timers::callback::Interval;
use yew::prelude::*;

use crate::services::receiver;

const REFRESH_MS: u32 = 250;

#[component]
pub fn ToneMeter() -> Html {
    let tone = use_state_eq(|| None::<SteadyTone>);
    // The last one stays, since a test tone is over before the user has looked up from the trimmer.
    let last = use_mut_ref(|| None);
    let setter = tone.setter();
    use_effect_with((), |()| {
        let interval = Interval::new(REFRESH_MS, move || setter.set(receiver::steady_tone()));
        move || drop(interval)
    });
    let Some(shown) = tone.or(*last.borrow()) else {
        return html!(<p class="hint">{ "A steady tone is shown here, for turning a trimmer by." }</p>);
    };
    last.replace(Some(shown));
    let figures = [
        ("Pitch", format!("{:.1} Hz", shown.hz)),
        ("Level", Quantity::Level.format(shown.level_dbfs, false)),
        ("Distortion", Quantity::Distortion.format(shown.distortion_percent, false)),
    ];
    let title = if tone.is_some() { "Steady tone" } else { "Last steady tone" };
    html! {
        <div class={classes!("tone", tone.is_none().then_some("quiet"))} role="group" aria-label={title}>
            <span>{ title }</span>
            for (name, value) in figures { <span>{ name }<strong>{ value }</strong></span> }
        </div>
    }
}
