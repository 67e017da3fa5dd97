//! APRS Studio, the page. Imports point only down this list; `docs/architecture.md` says why.
//!
//! - [`app`] is the frame, and [`screens`] are what it shows.
//! - [`components`] draw their props, and [`services`] keep what outlives a screen. Neither knows the other.
//! - [`platform`] wraps the browser.

mod app;
mod components;
mod platform;
mod screens;
mod services;

fn main() {
    console_error_panic_hook::set_once();
    services::start();
    let root = gloo::utils::document().get_element_by_id("app").expect("index.html has it");
    yew::Renderer::<app::App>::with_root(root).render();
}
