//! Parts of Listen that few visits need. In a release they come with the other screens' module.

use wasm_bindgen_futures::spawn_local;
use wasm_split_helpers::SplitLoaderError;
use web_sys::File;
use yew::prelude::*;

use super::export::{ExportItems, TidyItems};
use super::files::Files;
use super::import_form::ImportForm;
use super::limits::Limits;
use super::on_air::OnAirCheck;
use super::opening::{self, Expected};
use super::overview::Overview;
use super::radios::Radios;
use super::recorded::RecordedReception;
use super::report::{self, Report};
use crate::components::{Later, Loading, Menu, icon};

#[derive(Clone, Copy)]
pub enum Part {
    Import,
    Export,
    Tidy,
    Limits,
    OnAirCheck,
    Radios,
    Files,
    Overview,
    RecordedReception,
}

/// The ways into that module.
struct Parts {
    draw: fn(Part) -> Html,
    open: fn(Vec<File>),
}

const PARTS: Parts = Parts { draw, open: |files| spawn_local(opening::open(files, Expected::Recording)) };

#[cfg(not(debug_assertions))]
#[wasm_split_helpers::wasm_split(screens, fallible)]
fn load_parts() -> Result<Parts, SplitLoaderError> {
    Ok(PARTS)
}

#[cfg(debug_assertions)]
async fn load_parts() -> Result<Parts, SplitLoaderError> {
    Ok(PARTS)
}

fn draw(part: Part) -> Html {
    match part {
        Part::Import => html!(<ImportForm />),
        Part::Export => html!(<ExportItems />),
        Part::Tidy => html!(<TidyItems />),
        Part::Limits => html!(<Limits />),
        Part::Radios => html!(<Radios />),
        Part::Files => html!(<Files />),
        Part::Overview => html!(<Overview />),
        Part::RecordedReception => html!(<RecordedReception />),
        Part::OnAirCheck => html!(<OnAirCheck />),
    }
}

/// The key keeps one part from being taken for another.
pub fn later(part: Part) -> Html {
    let load = move |()| -> Loading { Box::pin(async move { Ok((load_parts().await?.draw)(part)) }) };
    html!(<Later key={part as u8} {load} />)
}

/// Opens recordings and logs.
pub fn open_files(files: Vec<File>) {
    spawn_local(async move {
        match load_parts().await {
            Ok(parts) => (parts.open)(files),
            Err(_) => {
                let faults =
                    vec!["A part of the page did not load. Check the connection, and reload.".into()];
                report::show(Report { headline: "Nothing was opened.".into(), faults, batch: None });
            }
        }
    });
}

/// Each new report closes the menu, which would cover the report.
pub fn import_menu(report_count: u32) -> Html {
    html! {
        <Menu key={report_count} label="Import" icon={icon!("upload")} class="form">
            { later(Part::Import) }
        </Menu>
    }
}
