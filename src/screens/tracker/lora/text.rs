//! A relative's settings, edited as JSON.

use yew::prelude::*;

use super::EditorProps;
use super::write::Write;
use crate::components::{Checkbox, TextField};

#[component]
pub(super) fn TextEditor(EditorProps { stored, start }: &EditorProps) -> Html {
    let (typed, shows_passwords) = (use_state(|| None::<String>), use_state(|| false));
    let edited = typed.as_ref().map_or_else(|| Ok((**start).clone()), |text| start.with_text(text));
    let error = match &edited {
        Ok(new) => new.faults(start).first().map(|(key, rule)| format!("{key} has to be {rule}.")),
        Err(cause) => Some(format!("This cannot be written, since {cause}.")),
    };
    let on_show = {
        let (typed, shows_passwords, edited) = (typed.setter(), shows_passwords.setter(), edited.clone());
        move |is_on| {
            edited.iter().for_each(|new| typed.set(Some(new.text(is_on))));
            shows_passwords.set(is_on);
        }
    };
    html! {
        <>
            <p>
                { "The text has to stay JSON, and each value has to keep its type. Its limits are not known \
                   here, so take care with frequencies and pins." }
            </p>
            <TextField
                label="Settings"
                rows=18
                value={(*typed).clone().unwrap_or_else(|| start.text(false))}
                error={error.clone()}
                on_change={{ let typed = typed.setter(); move |text| typed.set(Some(text)) }}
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
