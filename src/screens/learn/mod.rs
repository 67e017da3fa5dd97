//! The Learn screen: lessons with their problems, assignments, the lab, and aids for a teacher.

mod assignments;
mod classroom;
mod contents;
mod figure_error;
mod figures;
mod knobs;
mod lab;
mod lessons;
mod page;
mod page_view;
mod pages;
mod pictures;
mod problem;
mod progress;
mod question;
mod sheet;
mod sweep;
mod worksheet;

pub use assignments::{AssignScreen, AssignmentScreen, MarksScreen};
pub use contents::Contents;
use pages::pages;
use yew::prelude::*;

/// The lesson or the tool with a slug, or else the contents.
pub fn page_at(slug: &str) -> Html {
    match pages().find(|page| page.slug == slug) {
        Some(page) => html!(<page_view::PageView key={page.slug} {page} />),
        None if slug == worksheet::SLUG => html!(<worksheet::Worksheet />),
        None => html!(<Contents />),
    }
}

#[cfg(test)]
mod tests {
    use super::knobs::Knobs;
    use super::page::Page;
    use super::*;
    use crate::services::navigation::link;

    fn page_of(route: &str) -> Option<&'static Page> {
        pages().find(|page| route.ends_with(page.slug))
    }

    #[test]
    fn links_of_the_first_format_open_whole() {
        let links = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/links-1.txt"));
        for link in links.lines().filter_map(|link| link.strip_prefix("#/learn/")) {
            let (slug, query) = link.split_once('?').unwrap();
            let all = page_of(slug).map_or(worksheet::KNOBS.to_vec(), Page::knobs);
            let values = link::read(query).unwrap();
            let (knobs, complaints) = Knobs::read(&all, values.clone());
            assert!(complaints.is_empty(), "{complaints:?}");
            for (key, value) in values {
                assert_eq!(knobs.text(all.iter().find(|knob| knob.key == key).unwrap()), value);
            }
        }
    }

    #[test]
    fn damaged_links_are_refused_or_drawn() {
        let is_drawn = |(route, values): &(&str, link::Values)| {
            page_of(route)
                .is_some_and(|page| (page.figures)(&Knobs::read(&page.knobs(), values.clone()).0).is_ok())
        };
        assert!(link::damaged("#/learn").filter(is_drawn).count() > 40);
    }

    #[test]
    fn every_step_has_a_figure_at_the_ends_of_every_knob() {
        for page in pages() {
            let all = page.knobs();
            for (knob, value) in
                all.iter().flat_map(|knob| knob.extremes().into_iter().map(move |it| (knob, it)))
            {
                let (knobs, complaints) = Knobs::read(&all, vec![(knob.key.into(), value.clone())]);
                let figure_count = (page.figures)(&knobs).map(|figures| figures.len()).ok();
                assert!(complaints.is_empty(), "{complaints:?}");
                assert_eq!(figure_count, Some(page.steps.len()), "{} {}={value}", page.slug, knob.key);
            }
        }
    }

    #[test]
    fn each_lesson_can_be_set_in_an_assignment() {
        assert!(lessons::ALL.iter().all(|lesson| aprs_course::LESSONS.contains(&lesson.slug)));
        assert_eq!(lessons::ALL.len(), aprs_course::LESSONS.len());
    }
}
