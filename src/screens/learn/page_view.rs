//! Draws a [`Page`] as one column: each idea, its task and its figure, and the questions last.

use std::cell::Cell;

use yew::prelude::*;

use super::figure_error::FigureError;
use super::knobs::{self, Knobs};
use super::page::{Page, Step};
use super::pages::pages;
use super::problem::Practice;
use super::{lessons, question};
use crate::components::{Checkbox, Notice, Severity, ShareButton, VolumeSlider};
use crate::services::kept::use_kept;
use crate::services::navigation::{Route, address, link};
use crate::services::settings;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub page: &'static Page,
}

/// What came of opening an address.
#[derive(Default)]
struct Opened {
    /// A clause for each part of it that could not be used.
    complaints: Vec<String>,
    knobs: Knobs,
    /// Whether a knob has been turned since.
    has_changed: Cell<bool>,
}

#[component]
pub fn PageView(&Props { page }: &Props) -> Html {
    let opened = address::use_opening(page.route(), |values| open_link(page, values));
    let projector = settings::use_current().projector().then_some("projector");
    drop(use_kept(knobs::saved()));
    let all = page.knobs();
    let knobs = Knobs::saved(page.slug, &all);
    let href = link::href(&page.route(), all.iter().map(|knob| (knob.key, knobs.text(knob))));
    // A faulty link stays in the address, beside the complaint about it, until a knob is turned.
    opened.has_changed.set(opened.has_changed.get() || knobs != opened.knobs);
    let complaints = if opened.has_changed.get() { &[] } else { &opened.complaints[..] };
    let is_untouched = knobs == Knobs::default() && !opened.has_changed.get();
    address::use_follow(page.route(), (complaints.is_empty() && !is_untouched).then(|| href.clone()));
    let (figures, error) = use_figures(page, &knobs);

    let step = |(step, figure): (&'static Step, Html)| step_view(page, step, &knobs, error.as_ref(), figure);
    let next = pages().skip_while(|&other| other != page).nth(1);
    html! {
        <main class={classes!("learn-screen", "page", format!("page-{}", page.slug), projector)}>
            { heading(lessons::numbered_title(page), href) }
            { for complaints.iter().map(|complaint| link_complaint(complaint)) }
            { prose(page.introduction) }
            { for page.steps.iter().zip(figures).map(step) }
            if let Some(question) = page.question {
                <section class="step" aria-label="Questions">
                    <h2>{ "Questions" }</h2>
                    <question::Ask slug={page.slug} {question} />
                    for kind in lessons::kinds_of(page) { <Practice {kind} /> }
                </section>
            }
            if let Some(next) = next {
                <a class="button next" href={next.route().href()}>{ format!("Next: {}", next.title) }</a>
            }
        </main>
    }
}

/// While the knobs allow no figures, those of the last knobs that did are kept, and with them a running sweep.
#[hook]
fn use_figures(page: &'static Page, knobs: &Knobs) -> (Vec<Html>, Option<FigureError>) {
    let last_good = use_mut_ref(Vec::new);
    let error = (page.figures)(knobs).map(|figures| last_good.replace(figures)).err();
    if last_good.borrow().is_empty() {
        last_good.replace((page.figures)(&knobs.without_text(&page.knobs())).unwrap_or_default());
    }
    (last_good.borrow().clone(), error)
}

fn step_view(
    page: &Page,
    step: &'static Step,
    knobs: &Knobs,
    error: Option<&FigureError>,
    figure: Html,
) -> Html {
    html! {
        <section class="step" aria-label={step.heading}>
            <h2>{ step.heading }</h2>
            { prose(step.idea) }
            if !step.task.is_empty() { <p class="try">{ Html::from_html_unchecked(step.task.into()) }</p> }
            <div class="panel figure">
                <div class="fields knobs">
                    { for step.knobs.iter().map(|knob| knobs.control(knob, page.slug, error)) }
                </div>
                <div class={classes!("drawing", error.is_some().then_some("outdated"))}>{ figure }</div>
            </div>
        </section>
    }
}

/// `text` is HTML from this crate's source.
pub fn prose(text: &'static str) -> Html {
    html!(if !text.is_empty() { <div class="prose">{ Html::from_html_unchecked(text.into()) }</div> })
}

pub fn projector_switch() -> Html {
    html!(
        <Checkbox
            label="Projector"
            checked={settings::current().projector()}
            on_change={settings::set_projector}
        />
    )
}

pub fn way_back() -> Html {
    html!(<a class="spacer" href={Route::Learn.href()} data-resumes="">{ "All lessons" }</a>)
}

pub fn heading(title: String, href: String) -> Html {
    html! {
        <>
            <div class="toolbar heading">
                { way_back() }
                <VolumeSlider />
                { projector_switch() }
                <ShareButton {href} />
            </div>
            <h1>{ title }</h1>
        </>
    }
}

pub fn link_complaint(clause: &str) -> Html {
    html! {
        <Notice severity={Severity::Warning} title="Part of the link was not used:">
            { format!("{clause}.") }
        </Notice>
    }
}

/// Sets a page's knobs as a link says. A plain address leaves them as they are.
fn open_link(page: &Page, values: Result<link::Values, link::LinkError>) -> Opened {
    let all = page.knobs();
    let complaints = match values {
        Err(cause) => vec![cause.to_string()],
        Ok(values) if values.is_empty() => Vec::new(),
        Ok(values) => knobs::set_all(page.slug, &all, values),
    };
    Opened { complaints, knobs: Knobs::saved(page.slug, &all), has_changed: Cell::new(false) }
}
