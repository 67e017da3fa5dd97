//! The frame around every screen.

use gloo::events::EventListener;
use gloo::utils::window;
use yew::prelude::*;
use yew_router::prelude::*;

use crate::studio::{studio, use_watched};
use crate::{compose::Compose, listen::Listen, settings};

#[derive(Clone, PartialEq, Routable)]
pub enum Route {
    #[at("/")]
    #[not_found]
    Listen,
    #[at("/compose")]
    Compose,
}

#[component]
pub fn App() -> Html {
    use_memo((), |()| {
        settings::load();
        EventListener::new(&window(), "storage", |_| settings::load())
    });
    let screen = |route| match route {
        Route::Listen => html!(<Listen />),
        Route::Compose => html!(<Compose />),
    };
    html! {
        <HashRouter basename="/">
            <Header />
            <Switch<Route> render={screen} />
        </HashRouter>
    }
}

#[component]
fn Header() -> Html {
    let current = use_route::<Route>();
    let activity = use_watched(&studio().input).activity();
    let tab = |route: Route, name: &str| {
        let here = (current.as_ref() == Some(&route)).then_some("page");
        html!(<a href={format!("#{}", route.to_path())} aria-current={here}>{ name }</a>)
    };
    html! {
        <header class="masthead">
            <span class="brand"><img src="icon.svg" alt="" /><span>{ "APRS Studio" }</span></span>
            <nav aria-label="Screens">
                { tab(Route::Listen, "Listen") }
                { tab(Route::Compose, "Compose") }
            </nav>
            if let Some(activity) = activity {
                <span class="activity"><span>{ activity }</span></span>
            }
        </header>
    }
}
