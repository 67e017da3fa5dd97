//! The form for the chosen type of packet.

use aprs_packet::aprs::Symbol;
use yew::prelude::*;

use crate::components::{Checkbox, Fold, PlacePicker, Select, SymbolPicker, TextField};
use crate::screens::send::wording::sentence;
use crate::services::composer::{
    Complaint, Composer, Control, Doubt, Form, Key, SWITCH_ON, Shown, choose_form, mic_e_statuses, set,
};
use crate::services::settings;

struct UsualPath {
    path: &'static str,
    /// The kind of station that it suits.
    name: &'static str,
    advice: &'static str,
}

const PATHS: [UsualPath; 5] = [
    UsualPath { path: "WIDE1-1,WIDE2-1", name: "Mobile", advice: "Two hops; recommended for mobiles." },
    UsualPath {
        path: "WIDE2-1",
        name: "Home",
        advice: "One hop through a wide-area digipeater; recommended for home stations.",
    },
    UsualPath { path: "WIDE1-1", name: "City", advice: "One hop; recommended where the channel is crowded." },
    UsualPath {
        path: "",
        name: "Direct",
        advice: "No hops; recommended for balloons, which hundreds of stations hear directly.",
    },
    UsualPath { path: "ARISS", name: "Space station", advice: "Through the ISS digipeater, on 145.825 MHz." },
];
const CUSTOM_PATH: &str = "Each hop multiplies the airtime used. Two are nearly always enough.";

pub fn view(composer: &Composer) -> Html {
    let draft = composer.draft();
    let fields = draft.form.fields();
    let typed_path = draft.raw(Key::Path);
    let usual = PATHS.iter().find(|usual| usual.path.eq_ignore_ascii_case(typed_path.trim()));
    let mut presets: Vec<_> =
        PATHS.iter().map(|usual| (usual.path.to_string(), usual.name.to_string())).collect();
    if usual.is_none() {
        presets.insert(0, (typed_path.into(), "Custom".into()));
    }
    let faulty_key = composer.complaint().and_then(Complaint::key);
    let has_hidden_fault = faulty_key.is_some_and(|key| fields.more.contains(&key));
    let has_hidden_doubt =
        composer.doubts().iter().filter_map(Doubt::key).any(|key| fields.more.contains(&key));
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
                    value={usual.map_or(typed_path, |usual| usual.path).to_string()}
                />
                { control(composer, Key::Path) }
                <p class="hint wide">{ usual.map_or(CUSTOM_PATH, |usual| usual.advice) }</p>
            </div>
            <div class="fields">{ for fields.shown.into_iter().map(|key| control(composer, key)) }</div>
            if !fields.more.is_empty() {
                <Fold name="send.more">
                    <summary>
                        { "More" }
                        if has_hidden_fault {
                            <span class="wrong">{ " · one field has an error" }</span>
                        } else if has_hidden_doubt {
                            <span class="doubted">{ " · one field has a warning" }</span>
                        }
                    </summary>
                    <div class="fields">
                        { for fields.more.into_iter().map(|key| control(composer, key)) }
                    </div>
                </Fold>
            }
        </>
    }
}

fn control(composer: &Composer, key: Key) -> Html {
    let draft = composer.draft();
    let error = composer.complaint().filter(|complaint| complaint.key() == Some(key)).map(sentence);
    let doubt = composer.doubts().iter().find(|doubt| doubt.key() == Some(key)).map(sentence);
    let label = key.label();
    let Shown { text: value, units } = composer.shown(key);
    let on_change = move |value| set(key, value);
    match (key, key.control()) {
        (Key::MicEStatus, _) => {
            let mut options = vec![(String::new(), "None".to_string())];
            options.extend(mic_e_statuses().map(|status| (status.to_string(), status.to_string())));
            html!(<Select<String> {label} {options} {value} {on_change} {doubt} />)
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
                    label={format!("{label} ({})", unit.symbol(units))}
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
                on_change={move |on| on_change(if on { SWITCH_ON } else { "" }.into())}
            />
        },
    }
}
