//! APRS Studio, the page. Each screen has a folder; `studio` holds what they share.

mod app;
mod audio;
mod awake;
mod browser;
mod compose;
mod inspector;
mod job;
mod learn;
mod link;
mod listen;
mod lora;
mod map;
mod offline;
mod packets;
mod plots;
mod screens;
mod serial;
mod settings;
mod signal;
mod station;
mod studio;
mod tracker;
mod widgets;

fn main() {
    console_error_panic_hook::set_once();
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has it");
    yew::Renderer::<app::App>::with_root(root).render();
}
