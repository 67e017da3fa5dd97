//! The contents of the Import menu.

use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::import;
use super::opening::{self, Expected};
use crate::components::{FileButton, FilesButton, TextField};
use crate::services::kept::{kept, use_kept};

kept!(fn pasted() -> String, "listen.pasted", Tab);

#[component]
pub fn ImportForm() -> Html {
    let text = use_kept(pasted()).clone();
    let import_pasted = |_| {
        let text = pasted().get().clone();
        pasted().set(import::import_text(&text));
    };
    html! {
        <>
            <FilesButton
                label="Import a file"
                on_files={|files| spawn_local(opening::open(files, Expected::Log))}
            />
            <TextField
                label="Paste a log"
                rows=4
                value={text.clone()}
                example="TNC2 lines, or the log of a program, a website or a TNC"
                on_change={|text| pasted().set(text)}
            />
            <button onclick={import_pasted} disabled={text.is_empty()}>{ "Import the text" }</button>
            <hr />
            <p class="hint">{ "To identify more radios and programs, load the APRS device registry." }</p>
            <FileButton label="Load tocalls.yaml" class="plain" on_file={import::load_devices} />
        </>
    }
}
