//! The address of each screen.

use gloo::utils::window;
use yew_router::Routable;

#[derive(Clone, PartialEq, Routable)]
pub enum Route {
    #[at("/")]
    #[not_found]
    Listen,
    #[at("/compose")]
    Compose,
    #[at("/station")]
    Station,
    #[at("/map")]
    Map,
    #[at("/signal")]
    Signal,
    #[at("/tracker")]
    Tracker,
    #[at("/lora")]
    Lora,
    #[at("/learn")]
    Learn,
    #[at("/learn/:slug")]
    Lesson { slug: String },
}

impl Route {
    pub fn go(self) {
        window().location().set_hash(&self.to_path()).ok();
    }

    pub fn href(&self) -> String {
        format!("#{}", self.to_path())
    }
}
