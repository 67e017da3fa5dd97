//! The Learn screen: lessons, the lab, and aids for a teacher. Each of them is a [`Page`].

mod classroom;
mod figure_error;
mod figures;
mod knobs;
mod lab;
mod lessons;
mod page;
mod question;
mod sweep;
mod worksheet;

use knobs::{Knobs, OpenedLink};
use page::Page;
use yew::prelude::*;

use crate::components::{Checkbox, Notice, Severity, ShareButton, VolumeSlider};
use crate::services::kept::use_kept;
use crate::services::navigation::{Route, link};
use crate::services::settings;

static TOOLS: [&Page; 3] = [&lab::PAGE, &classroom::PAGE, &worksheet::PAGE];

fn pages() -> impl Iterator<Item = &'static Page> {
    lessons::ALL.into_iter().chain(TOOLS)
}

fn projector_switch() -> Html {
    html!(
        <Checkbox
            label="Projector"
            checked={settings::current().projector()}
            on_change={settings::set_projector}
        />
    )
}

#[component]
pub fn Contents() -> Html {
    let projector = settings::use_current().projector().then_some("projector");
    let card = |page: &&Page| {
        html! { <li><a href={page.route().href()}><strong>{ page.title }</strong>{ page.summary }</a></li> }
    };
    html! {
        <main class={classes!("learn-screen", "index", projector)}>
            <div class="toolbar">
                <h1 class="spacer">{ "How a sentence becomes sound, and back" }</h1>
                { projector_switch() }
            </div>
            <p class="quiet">
                { "Each lesson takes about five minutes and needs no radio. Every figure is worked out \
                   from real samples as you change it." }
            </p>
            <ol class="cards" aria-label="Lessons">{ for lessons::ALL.iter().map(card) }</ol>
            <h2>{ "For experimenting and teaching" }</h2>
            <ul class="cards" aria-label="Tools">
                { for TOOLS.iter().map(card) }
                <li>
                    <a href={Route::Lora.href()}>
                        <strong>{ "LoRa calculator" }</strong>
                        { "Compare a packet's bytes and airtime on AFSK, on LoRa and in APRS 434." }
                    </a>
                </li>
            </ul>
        </main>
    }
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub slug: String,
}

#[component]
pub fn Lesson(Props { slug }: &Props) -> Html {
    let page = pages().find(|page| page.slug == slug);
    let complaints = link::use_link(|values| page.map(|page| open_link(page, values)).unwrap_or_default());
    let projector = settings::use_current().projector().then_some("projector");
    let saved = use_kept(knobs::saved());
    let Some(page) = page else { return html!(<Contents />) };
    let (knobs, _) = Knobs::read(page.knobs, saved.by_page.get(page.slug).cloned().unwrap_or_default());
    let number =
        lessons::ALL.iter().position(|lesson| lesson.slug == slug).map(|index| format!("{}. ", index + 1));
    let next = pages().skip_while(|other| other.slug != slug).nth(1);
    html! {
        <main class={classes!("learn-screen", "page", format!("page-{slug}"), projector)}>
            <div class="toolbar heading">
                <a href={Route::Learn.href()} data-resumes="">{ "All lessons" }</a>
                <h1 class="spacer">{ number }{ page.title }</h1>
                <VolumeSlider />
                { projector_switch() }
                <ShareButton
                    href={link::href(&page.route(), page.knobs.iter().map(|knob| (knob.key, knobs.text(knob))))}
                />
            </div>
            for complaint in complaints.iter() {
                <Notice severity={Severity::Warning} title="Part of the link was not used:">
                    { format!("{complaint}.") }
                </Notice>
            }
            <div class="prose lead" tabindex={projector.map(|_| "0")}>
                { Html::from_html_unchecked(page.text.into()) }
            </div>
            <section class="panel figure" aria-label="Figure">
                <div class="fields knobs">
                    { for page.knobs.iter().map(|knob| knobs.control(knob, page.slug)) }
                </div>
                { (page.figure)(&knobs).unwrap_or_else(|cause| html! {
                    <Notice severity={Severity::Error} title="This figure cannot be drawn:">
                        { format!("{cause}.") }
                    </Notice>
                }) }
            </section>
            <div class="closing">
                if let Some(question) = page.question { <question::Ask slug={page.slug} {question} /> }
                if let Some(next) = next {
                    <a class="button" href={next.route().href()}>{ format!("Next: {}", next.title) }</a>
                }
            </div>
        </main>
    }
}

/// Sets a page's knobs as a link says. Returns a clause for each part of the link that could not be used.
fn open_link(page: &Page, values: Result<link::Values, link::LinkError>) -> Vec<String> {
    let opened = match values {
        Ok(values) => OpenedLink { slug: page.slug.into(), values },
        Err(cause) => return vec![cause.to_string()],
    };
    let (_, bad_values) = Knobs::read(page.knobs, opened.values.clone());
    if !opened.values.is_empty() && opened != knobs::saved().get().opened {
        knobs::saved().update(|saved| {
            saved.by_page.insert(page.slug.into(), opened.values.clone());
            saved.opened = opened;
        });
    }
    bad_values.iter().map(ToString::to_string).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_of_the_first_format_open_whole() {
        for link in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/links-1.txt"))
            .lines()
            .filter_map(|l| l.strip_prefix("#/learn/"))
        {
            let (slug, query) = link.split_once('?').unwrap();
            let page = pages().find(|page| page.slug == slug).unwrap();
            let values = link::read(query).unwrap();
            let (knobs, complaints) = Knobs::read(page.knobs, values.clone());
            assert!(complaints.is_empty(), "{complaints:?}");
            for (key, value) in values {
                assert_eq!(knobs.text(page.knobs.iter().find(|knob| knob.key == key).unwrap()), value);
            }
        }
    }

    #[test]
    fn damaged_links_are_refused_or_drawn() {
        let is_drawn = |(route, values): &(&str, link::Values)| {
            let page = pages().find(|page| route.ends_with(page.slug)).unwrap();
            (page.figure)(&Knobs::read(page.knobs, values.clone()).0).is_ok()
        };
        assert!(link::damaged("#/learn").filter(is_drawn).count() > 40);
    }

    #[test]
    fn every_figure_is_drawn_at_the_ends_of_every_knob() {
        for page in pages() {
            assert!((page.figure)(&Knobs::default()).is_ok(), "{}", page.slug);
            for (knob, value) in
                page.knobs.iter().flat_map(|knob| knob.extremes().into_iter().map(move |v| (knob, v)))
            {
                let (knobs, complaints) = Knobs::read(page.knobs, vec![(knob.key.into(), value.clone())]);
                let drawn = (page.figure)(&knobs);
                assert!(
                    complaints.is_empty()
                        && (drawn.is_ok()
                            || value.is_empty()
                            || page.slug == "worksheet" && knob.key == "word"),
                    "{} {}={value}",
                    page.slug,
                    knob.key
                );
            }
        }
    }
}
