//! Buttons that open the browser's file picker.

use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

use super::icon::{Icon, SymbolIcon};
use crate::platform::browser;

#[derive(PartialEq, Properties)]
pub struct FilesProps {
    pub label: AttrValue,
    /// Told all the files that were chosen together.
    pub on_files: Callback<Vec<File>>,
    #[prop_or(true)]
    pub multiple: bool,
    #[prop_or_default]
    pub icon: Option<Icon>,
    #[prop_or_default]
    pub class: Classes,
}

#[component]
pub fn FilesButton(props: &FilesProps) -> Html {
    let on_files = props.on_files.clone();
    let onchange = move |event: Event| {
        let input = event.target_unchecked_into::<HtmlInputElement>();
        on_files.emit(browser::files(input.files()));
        // So that choosing the same file again counts as a change.
        input.set_value("");
    };
    html! {
        <label class={classes!("button", props.class.clone())}>
            if let Some(icon) = props.icon { <SymbolIcon {icon} /> }
            { &props.label }
            <input type="file" class="unseen" multiple={props.multiple} {onchange} />
        </label>
    }
}

#[derive(PartialEq, Properties)]
pub struct FileProps {
    pub label: AttrValue,
    /// Called for each file.
    pub on_file: Callback<File>,
    #[prop_or_default]
    pub multiple: bool,
    #[prop_or_default]
    pub class: Classes,
}

#[component]
pub fn FileButton(FileProps { label, on_file, multiple, class }: &FileProps) -> Html {
    let on_file = on_file.clone();
    let on_files = move |files: Vec<File>| {
        for file in files {
            on_file.emit(file);
        }
    };
    html!(<FilesButton {label} {on_files} {multiple} class={class.clone()} />)
}
