//! The form for the chosen type of packet.

use aprs_packet::aprs::Symbol;
use yew::prelude::*;

use crate::components::{Checkbox, PlacePicker, Select, SymbolPicker, TextField};
use crate::services::composer::{Complaint, Composer, Control, Form, Key, choose_form, mic_e_statuses, set};
use crate::services::settings;

/// Each usual path, when to use it, and why.
const PATHS: [(&str, &str, &str); 5] = [
    ("WIDE1-1,WIDE2-1", "Mobile", "Two hops, of which a nearby home digipeater may give the first."),
    ("WIDE2-1", "Home", "One hop through a high digipeater is enough for a good antenna."),
    ("WIDE1-1", "City", "One hop, which spares a crowded channel."),
    ("", "Balloon", "No hops: from the air, hundreds of stations hear you directly."),
    ("ARISS", "Space station", "Through the ISS digipeater, on 145.825 MHz."),
];
const CUSTOM_PATH: &str = "Each hop multiplies the airtime used. Two are nearly always enough.";

pub fn view(composer: &Composer) -> Html {
    let draft = composer.draft();
    let (shown, more) = draft.form.keys();
    let path = PATHS.iter().find(|(path, ..)| path.eq_ignore_ascii_case(draft.raw(Key::Path).trim()));
    let presets = PATHS.iter().map(|(path, name, _)| (path.to_string(), name.to_string()));
    let presets: Vec<_> = path
        .is_none()
        .then(|| (draft.raw(Key::Path).into(), "Custom".into()))
        .into_iter()
        .chain(presets)
        .collect();
    let has_hidden_fault = composer.complaint().and_then(|it| it.key).is_some_and(|key| more.contains(&key));
    html! {
        <>
            <div class="fields">
                <Select<Form>
                    label="Type"
                    value={draft.form}
                    on_change={choose_form}
                    options={Form::NAMED.map(|(form, name)| (form, name.to_string())).to_vec()}
                />
                { control(composer, Key::Source) }
                <Select<String>
                    label="Usual paths"
                    options={presets}
                    on_change={|path| set(Key::Path, path)}
                    value={path.map_or(draft.raw(Key::Path), |(path, ..)| path).to_string()}
                />
                { control(composer, Key::Path) }
                <p class="quiet wide">{ path.map_or(CUSTOM_PATH, |(.., why)| why) }</p>
            </div>
            <div class="fields">{ for shown.into_iter().map(|key| control(composer, key)) }</div>
            if !more.is_empty() {
                <details>
                    <summary>
                        { "More" }
                        if has_hidden_fault { <span class="wrong">{ " · one of these is wrong" }</span> }
                    </summary>
                    <div class="fields">{ for more.into_iter().map(|key| control(composer, key)) }</div>
                </details>
            }
        </>
    }
}

fn control(composer: &Composer, key: Key) -> Html {
    let draft = composer.draft();
    let own =
        |complaint: &Complaint| (complaint.key == Some(key)).then(|| AttrValue::from(complaint.sentence()));
    let (error, doubt) = (composer.complaint().and_then(own), composer.doubts().iter().find_map(own));
    let (label, control) = key.describe();
    let value = draft.raw(key).to_string();
    let on_change = move |value| set(key, value);
    match (key, control) {
        (Key::MicEStatus, _) => {
            let options: Vec<_> =
                mic_e_statuses().map(|status| (status.to_string(), status.to_string())).collect();
            html!(<Select<String> {label} {options} {value} {on_change} />)
        }
        (Key::Place, Control::Line(example)) => {
            let map = (settings::current().map_tiles(), Callback::from(settings::show_map_tiles));
            html!(<PlacePicker {label} {example} {value} {on_change} {error} {map} />)
        }
        (Key::Symbol, Control::Word(example)) => html! {
            <>
                <TextField {label} {example} {value} {on_change} {error} {doubt} />
                <SymbolPicker
                    chosen={draft.symbol().ok()}
                    on_pick={|symbol: Symbol| set(Key::Symbol, symbol.to_string())}
                />
            </>
        },
        (_, Control::Word(example)) => {
            html!(<TextField {label} {example} {value} {on_change} {error} {doubt} />)
        }
        (_, Control::Line(example)) => {
            html!(<TextField {label} {example} {value} {on_change} {error} {doubt} wide=true />)
        }
        (_, Control::Amount(unit)) => {
            html!(
                <TextField
                    label={format!("{label} ({})", unit.symbol(draft.units))}
                    {value}
                    {on_change}
                    {error}
                    {doubt}
                />
            )
        }
        (_, Control::Switch) => html! {
            <Checkbox
                {label}
                checked={!value.is_empty()}
                on_change={move |on| on_change(if on { "on" } else { "" }.into())}
            />
        },
    }
}
