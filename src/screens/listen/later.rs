//! Parts of Listen that few visits need. In a release they come with the other screens' module.

use wasm_split_helpers::SplitLoaderError;
use yew::prelude::*;

use super::export::{ExportItems, TidyItems};
use super::{import::ImportForm, iq_file::IqFile, on_air::OnAirCheck, radios::Radios};
use crate::components::{Later, Loading, Menu, icon};

#[derive(Clone, Copy)]
pub enum Part {
    Import,
    Export,
    Tidy,
    OnAirCheck,
    Radios,
    IqFile,
}

type Draw = fn(Part) -> Html;

#[cfg(not(debug_assertions))]
#[wasm_split_helpers::wasm_split(screens, fallible)]
fn load_parts() -> Result<Draw, SplitLoaderError> {
    Ok(draw)
}

#[cfg(debug_assertions)]
async fn load_parts() -> Result<Draw, SplitLoaderError> {
    Ok(draw)
}

fn draw(part: Part) -> Html {
    match part {
        Part::Import => html!(<ImportForm />),
        Part::Export => html!(<ExportItems />),
        Part::Tidy => html!(<TidyItems />),
        Part::Radios => html!(<Radios />),
        Part::IqFile => html!(<IqFile />),
        Part::OnAirCheck => html!(<OnAirCheck />),
    }
}

/// The key keeps one part from being taken for another.
pub fn later(part: Part) -> Html {
    let load = move |()| -> Loading { Box::pin(async move { Ok(load_parts().await?(part)) }) };
    html!(<Later key={part as u8} {load} />)
}

/// Each new report closes the menu, which would cover the report.
pub fn import_menu(report_count: u32) -> Html {
    html! {
        <Menu key={report_count} label="Import" icon={icon!("upload")} class="form">
            { later(Part::Import) }
        </Menu>
    }
}
