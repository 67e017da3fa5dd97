//! A relative's settings, edited as JSON.

use yew::prelude::*;

use super::write::{EditorProps, Write};
use crate::components::{Checkbox, TextField};
use crate::services::flasher::{self, lora};

#[component]
pub(super) fn TextEditor(EditorProps { stored, start }: &EditorProps) -> Html {
    let bench = flasher::use_current();
    let typed = bench.draft().lora_json();
    // Text that was typed while the passwords were shown still shows them.
    let shows_passwords = use_state(|| typed.is_some_and(|text| start.shows_passwords_in(text)));
    let edited = typed.map_or_else(|| Ok((**start).clone()), |text| start.with_text(text));
    let error = match &edited {
        Ok(new) => new.faults(start).first().map(|(key, rule)| format!("{key} has to be {rule}.")),
        Err(cause) => Some(format!("This cannot be written, since {cause}.")),
    };
    let on_show = {
        let shows_passwords = shows_passwords.setter();
        let retyped = edited.clone().ok().filter(|_| typed.is_some());
        let start = start.clone();
        move |is_on| {
            match &retyped {
                Some(new) if is_on => lora::edit_text(new.text(true)),
                Some(new) => lora::edit_text(new.text_hiding_passwords_of(&start)),
                None => {}
            }
            shows_passwords.set(is_on);
        }
    };
    html! {
        <>
            <p>
                { "Keep the text valid JSON, and do not change any value's type. The page does not know this \
                   firmware's limits, so check frequencies and pins yourself." }
            </p>
            <TextField
                label="Settings"
                rows=18
                value={typed.map_or_else(|| start.text(*shows_passwords), String::from)}
                error={error.clone()}
                on_change={lora::edit_text}
            />
            <div class="toolbar">
                <Checkbox label="Show passwords" checked={*shows_passwords} on_change={on_show} />
            </div>
            <Write
                stored={stored.clone()}
                start={start.clone()}
                new={edited.ok().filter(|_| error.is_none())}
            />
        </>
    }
}
