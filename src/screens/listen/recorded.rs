//! How the selected packet of a recording sounded, measured in its file.

use yew::prelude::*;

use super::reception::{Audio, Reception};
use crate::platform::Task;
use crate::services::recordings;
use crate::services::selection::{self, Selected};

#[component]
pub fn RecordedReception() -> Html {
    let selected = selection::use_current();
    drop(recordings::use_current());
    let has_sound = selected.as_ref().is_some_and(recordings::has_sound_of);
    let audio = use_state(|| if has_sound { Audio::Coming } else { Audio::InClosedFile });
    let setter = audio.setter();
    use_effect_with((selected.clone(), has_sound), |(selected, _)| {
        let selected = selected.clone();
        let task = Task::spawn(async move {
            let Some(selected) = selected else { return };
            setter.set(match recordings::fetch(&selected).await {
                Ok(Some(fetched)) => Audio::Here(fetched),
                Ok(None) => Audio::InClosedFile,
                Err(_) => Audio::Unreadable,
            });
        });
        move || drop(task)
    });
    match selected {
        Some(Selected::Packet(index)) => html!(<Reception {index} audio={(*audio).clone()} />),
        _ => Html::default(),
    }
}
