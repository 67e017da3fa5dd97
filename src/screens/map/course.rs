//! The Layers menu: the street map, and a course under the stations.

use std::rc::Rc;

use aprs_log::{Course, NotACourse};
use aprs_packet::aprs::Coordinates;
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;
use web_sys::File;
use yew::prelude::*;

use super::place;
use crate::components::{
    Checkbox, CourseLayer, FileButton, Menu, NamedPoint, Notice, STREET_MAP_LABEL, Severity, icon, point,
};
use crate::platform::browser::{self, ReadError};
use crate::services::kept::{kept, use_kept};
use crate::services::settings;

#[derive(Serialize, Deserialize)]
struct LaidCourse {
    file_name: String,
    layer: Rc<CourseLayer>,
}

kept!(fn laid() -> Option<LaidCourse>, "map.course", Browser);

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    #[error(transparent)]
    NotACourse(#[from] NotACourse),
}

#[hook]
pub fn use_layer() -> Rc<CourseLayer> {
    use_kept(laid()).as_ref().map(|laid| laid.layer.clone()).unwrap_or_default()
}

async fn lay(file: &File) -> Result<(), Refusal> {
    let course = Course::parse(&browser::read(file, Course::MAX_FILE_LEN).await?)?;
    // A metre is fine enough, and takes half of the storage.
    let rounded = |&place: &Coordinates| point(place).map(|degrees| (degrees * 1e5).round() / 1e5);
    let lines = course.lines.iter().map(|line| line.iter().map(rounded).collect()).collect();
    let waypoints =
        course.waypoints.into_iter().map(|it| NamedPoint { place: rounded(&it.place), name: it.name });
    let layer = Rc::new(CourseLayer { lines, waypoints: waypoints.collect() });
    laid().set(Some(LaidCourse { file_name: file.name(), layer }));
    place::choose(None);
    Ok(())
}

#[component]
pub fn Layers() -> Html {
    let has_tiles = settings::use_current().map_tiles();
    let file_name = use_kept(laid()).as_ref().map(|laid| laid.file_name.clone());
    let trouble = use_state(|| None::<String>);
    let set_trouble = trouble.setter();
    let on_file = move |file: File| {
        let set_trouble = set_trouble.clone();
        spawn_local(async move {
            let refusal = lay(&file).await.err();
            set_trouble.set(refusal.map(|refusal| format!("{} was not opened. {refusal}", file.name())));
        });
    };
    html! {
        <Menu label="Layers" icon={icon!("layers")} class="form compact">
            <Checkbox label={STREET_MAP_LABEL} checked={has_tiles} on_change={settings::show_map_tiles} />
            <FileButton label="Open a course (GPX or KML)" {on_file} />
            if let Some(trouble) = &*trouble { <Notice severity={Severity::Error} title={trouble.clone()} /> }
            if let Some(file_name) = file_name {
                <div class="toolbar laid">
                    <span class="spacer">{ file_name }</span>
                    <button class="plain" onclick={|_| laid().set(None)}>{ "Remove the course" }</button>
                </div>
            }
        </Menu>
    }
}
