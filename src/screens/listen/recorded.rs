//! How the selected packet of a recording sounded, measured in its file.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::reception::{Audio, Reception};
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
        spawn_local(async move {
            let Some(selected) = selected else { return };
            let fetched = recordings::fetch(&selected).await.ok().flatten();
            setter.set(fetched.map_or(Audio::InClosedFile, |fetched| Audio::Here(fetched.clip)));
        });
    });
    match selected {
        Some(Selected::Packet(index)) => html!(<Reception {index} audio={(*audio).clone()} />),
        _ => Html::default(),
    }
}
