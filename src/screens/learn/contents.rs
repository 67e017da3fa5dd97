//! The contents: the lessons with the student's progress, the tools, and the teacher's plans.

use yew::prelude::*;

use super::page::Page;
use super::page_view::projector_switch;
use super::pages::{TOOLS, pages};
use super::progress::{self, ClearButton, Progress};
use super::{assignments, lessons, worksheet};
use crate::services::navigation::Route;
use crate::services::settings;

const WORKSHEET: &str = "Decode a real frame with a pencil. Prints with an answer key.";
const LORA: &str = "Compare a packet's bytes and airtime on AFSK, on LoRa and in APRS 434.";
const ASSIGN: &str = "Pick lessons, and get one link. Each student gets their own problems.";
const MARKS: &str = "Paste the students' codes, and see who understood what.";

/// A class of 50 minutes.
struct Plan {
    title: &'static str,
    /// The heading of its table in the manual.
    anchor: &'static str,
    /// The slugs of its pages, in order.
    slugs: &'static [&'static str],
}

const PLANS: [Plan; 2] = [
    Plan {
        title: "First class: from letters to sound",
        anchor: "the-first-class",
        slugs: &["room", "hello", "tones", "bits", worksheet::SLUG, "fcs", "lab"],
    },
    Plan {
        title: "Second class: over the air, and back",
        anchor: "the-second-class",
        slugs: &["fm", "slicing", "clock", "noise", "echo", "room"],
    },
];

#[component]
pub fn Contents() -> Html {
    let projector = settings::use_current().projector().then_some("projector");
    let progress = progress::use_current();
    let assignment = assignments::use_latest();
    let done_count =
        lessons::ALL.iter().map(|lesson| score(lesson, &progress)).filter(|it| it.done == it.all).count();
    html! {
        <main class={classes!("learn-screen", "index", projector)}>
            <div class="toolbar">
                <h1 class="spacer">{ "How a sentence becomes sound, and back" }</h1>
                { projector_switch() }
            </div>
            <p class="quiet">
                { "Each lesson takes five to ten minutes and needs no radio. Every figure is worked out \
                   from real samples as you change it." }
            </p>
            <div class="toolbar">
                <strong>{ format!("{done_count} of {} lessons done", lessons::ALL.len()) }</strong>
                <progress
                    aria-label="Lessons done"
                    value={done_count.to_string()}
                    max={lessons::ALL.len().to_string()}
                />
                if let Some(assignment) = assignment {
                    <a class="button" href={Route::Assignment.href()}>
                        { format!("Your assignment, {}", assignment.id()) }
                    </a>
                }
                <ClearButton/>
            </div>
            <ol class="cards" aria-label="Lessons">
                for lesson in lessons::ALL { { page_card(lesson, Some(score(lesson, &progress))) } }
            </ol>
            <h2>{ "For experimenting" }</h2>
            <ul class="cards" aria-label="Tools">
                for tool in TOOLS { { page_card(tool, None) } }
                { card(&worksheet::route(), worksheet::TITLE, WORKSHEET) }
                { card(&Route::Lora, "LoRa calculator", LORA) }
            </ul>
            <h2>{ "For teachers" }</h2>
            <ul class="cards" aria-label="For teachers">
                { card(&Route::Assign, "Set an assignment", ASSIGN) }
                { card(&Route::Marks, "Mark an assignment", MARKS) }
                { for PLANS.iter().map(plan_card) }
            </ul>
        </main>
    }
}

/// Of a lesson's question and problems.
struct Score {
    done: usize,
    all: usize,
}

fn score(lesson: &Page, progress: &Progress) -> Score {
    let is_answered =
        lesson.question.is_some_and(|question| progress.pick(lesson.slug) == Some(question.right));
    let solved_count = lessons::kinds_of(lesson).filter(|kind| progress.has_solved(kind)).count();
    Score { done: usize::from(is_answered) + solved_count, all: 1 + lessons::kinds_of(lesson).count() }
}

fn page_card(page: &Page, score: Option<Score>) -> Html {
    let badge = score.filter(|score| score.done > 0).map(|Score { done, all }| match done == all {
        true => html!(<span class="badge good">{ "✓ done" }</span>),
        false => html!(<span class="badge info">{ format!("{done} of {all}") }</span>),
    });
    html! {
        <li>
            <a href={page.route().href()}>
                <span class="picture" aria-hidden="true">{ (page.picture)() }</span>
                <span class="title"><strong>{ lessons::numbered_title(page) }</strong>{ badge }</span>
                { page.summary }
            </a>
        </li>
    }
}

fn card(route: &Route, title: &'static str, summary: &'static str) -> Html {
    html!(
        <li><a href={route.href()}><span class="title"><strong>{ title }</strong></span>{ summary }</a></li>
    )
}

fn plan_card(plan: &Plan) -> Html {
    let title =
        |slug: &&str| pages().find(|page| page.slug == *slug).map_or(worksheet::TITLE, |page| page.title);
    let route = Route::Manual { topic: format!("teaching:{}", plan.anchor) };
    html! {
        <li>
            <a href={route.href()}>
                <span class="title"><strong>{ plan.title }</strong></span>
                { format!("A plan for 50 minutes: {}.", plan.slugs.iter().map(title).collect::<Vec<_>>().join(" → ")) }
            </a>
        </li>
    }
}
