//! The Learn screen: lessons, the lab, and aids for a teacher. Each of them is a [`Page`].

mod classroom;
mod figures;
mod knobs;
mod lab;
mod lessons;
mod question;
mod sweep;
mod worksheet;

use std::collections::BTreeMap;

use knobs::{Knob, Knobs};
use question::Question;
use yew::prelude::*;

use crate::app::Route;
use crate::studio::{studio, use_watched};
use crate::widgets::{Checkbox, Notice, Severity, ShareButton, VolumeSlider};
use crate::{link, settings};

/// A figure, or why the knobs allow none.
type Figure = Result<Html, String>;

pub struct Page {
    /// Its name in links, which never changes.
    slug: &'static str,
    title: &'static str,
    summary: &'static str,
    /// Our own HTML.
    text: &'static str,
    knobs: &'static [Knob],
    figure: fn(&Knobs) -> Figure,
    question: Option<Question>,
}

static TOOLS: [&Page; 3] = [&lab::PAGE, &classroom::PAGE, &worksheet::PAGE];

fn pages() -> impl Iterator<Item = &'static Page> {
    lessons::ALL.into_iter().chain(TOOLS)
}

impl Page {
    fn route(&self) -> Route {
        Route::Lesson { slug: self.slug.into() }
    }
}

#[derive(Default)]
pub struct Notebook {
    /// How each page's knobs have been left, by slug.
    knobs: BTreeMap<&'static str, Knobs>,
    /// The link last opened. Coming back to it leaves the student's changes alone.
    opened: (&'static str, link::Values),
}

#[component]
pub fn ProjectorSwitch() -> Html {
    let checked = use_watched(&studio().settings).projector;
    html! {
        <Checkbox label="Projector" {checked}
            on_change={|on| settings::change(|settings| settings.projector = on)} />
    }
}

#[component]
pub fn Contents() -> Html {
    let projector = use_watched(&studio().settings).projector.then_some("projector");
    let card = |page: &&Page| html!(<li><a href={page.route().href()}><strong>{ page.title }</strong>{ page.summary }</a></li>);
    html! {
        <main class={classes!("learn", "contents", projector)}>
            <div class="toolbar"><h1 class="spacer">{ "How a sentence becomes sound, and back" }</h1><ProjectorSwitch /></div>
            <p class="quiet">{ "Each lesson takes about five minutes and needs no radio. Every figure is worked out from real samples as you change it." }</p>
            <ol class="cards" aria-label="Lessons">{ for lessons::ALL.iter().map(card) }</ol>
            <h2>{ "For experimenting and teaching" }</h2>
            <ul class="cards" aria-label="Tools">{ for TOOLS.iter().map(card) }</ul>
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
    let projector = use_watched(&studio().settings).projector.then_some("projector");
    let notebook = use_watched(&studio().notebook);
    let Some(page) = page else { return html!(<Contents />) };
    let knobs = notebook.knobs.get(page.slug).cloned().unwrap_or_default();
    let number =
        lessons::ALL.iter().position(|lesson| lesson.slug == slug).map(|index| format!("{}. ", index + 1));
    let next = pages().skip_while(|other| other.slug != slug).nth(1);
    html! {
        <main class={classes!("learn", "page", format!("page-{slug}"), projector)}>
            <div class="toolbar heading">
                <a href={Route::Learn.href()}>{ "All lessons" }</a>
                <h1 class="spacer">{ number }{ page.title }</h1>
                <VolumeSlider />
                <ProjectorSwitch />
                <ShareButton href={link::href(&page.route(), page.knobs.iter().map(|knob| (knob.key, knobs.text(knob))))} />
            </div>
            for complaint in complaints.iter() {
                <Notice severity={Severity::Warning} title="Part of the link was not used:">{ format!("{complaint}.") }</Notice>
            }
            <div class="prose">{ Html::from_html_unchecked(page.text.into()) }</div>
            <section class="panel figure" aria-label="Figure">
                <div class="fields knobs">{ for page.knobs.iter().map(|knob| knobs.control(knob, page.slug)) }</div>
                { (page.figure)(&knobs).unwrap_or_else(|cause| html! {
                    <Notice severity={Severity::Error} title="That does not work:">{ cause + "." }</Notice>
                }) }
            </section>
            <div class="closing">
                if let Some(question) = page.question {
                    <question::Ask {question} />
                }
                if let Some(next) = next {
                    <a class="button" href={next.route().href()}>{ format!("Next: {}", next.title) }</a>
                }
            </div>
        </main>
    }
}

/// Sets a page's knobs as a link says, and returns what in the link was no good.
fn open_link(page: &Page, values: Result<link::Values, String>) -> Vec<String> {
    let opened = match values {
        Ok(values) => (page.slug, values),
        Err(cause) => return vec![cause],
    };
    let (knobs, complaints) = Knobs::read(page.knobs, opened.1.clone());
    if !opened.1.is_empty() && opened != studio().notebook.get().opened {
        studio().notebook.update(|notebook| {
            notebook.knobs.insert(page.slug, knobs);
            notebook.opened = opened;
        });
    }
    complaints
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_of_the_first_format_open_whole() {
        for link in
            include_str!("../../tests/stored/links-1.txt").lines().filter_map(|l| l.strip_prefix("#/learn/"))
        {
            let (slug, query) = link.split_once('?').unwrap();
            let (page, values) =
                (pages().find(|page| page.slug == slug).unwrap(), link::read(query).unwrap());
            let (knobs, complaints) = Knobs::read(page.knobs, values.clone());
            assert_eq!(complaints, [""; 0]);
            for (key, value) in values {
                assert_eq!(knobs.text(page.knobs.iter().find(|knob| knob.key == key).unwrap()), value);
            }
        }
    }

    /// `scripts/fuzz` keeps it going for longer.
    #[test]
    fn damaged_links_are_refused_or_drawn() {
        let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
        let links: Vec<_> = include_str!("../../tests/stored/links-1.txt").lines().collect();
        let scraps = [
            "",
            "&",
            "=",
            "%",
            "%00",
            "%FF",
            "%3A",
            "%2C",
            "-",
            ".",
            "9",
            "0",
            "e9",
            "NaN",
            "é",
            "&baud=9600",
        ];
        let (mut rng, began, mut drawn) = (fastrand::Rng::with_seed(seconds), std::time::Instant::now(), 0);
        for _ in (0..).take_while(|&round| round < 100 || began.elapsed().as_secs() < seconds) {
            let (route, query) = rng.choice(&links).unwrap().split_once('?').unwrap();
            let mut pieces: Vec<_> = query.split_inclusive(|_| true).collect();
            for _ in 0..rng.usize(1..5) {
                let at = rng.usize(..pieces.len());
                pieces[at] = rng.choice(scraps).unwrap();
            }
            let Ok(values) = link::read(&pieces.concat()) else { continue };
            drawn += usize::from(match pages().find(|page| route.ends_with(page.slug)) {
                Some(page) => (page.figure)(&Knobs::read(page.knobs, values).0).is_ok(),
                None => crate::signal::Subject::of_link(&values).is_some_and(|subject| subject.is_ok()),
            });
        }
        assert!(drawn > 40, "{drawn}");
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
