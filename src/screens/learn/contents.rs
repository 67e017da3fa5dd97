//! The contents: the lessons with the student's progress, the tools, and the teacher's plans.

use yew::prelude::*;

use super::page::Page;
use super::page_view::projector_switch;
use super::pages::TOOLS;
use super::pictures::{curve, drawing, lettering, sine};
use super::progress::{self, ClearButton, Progress};
use super::{assignments, lessons, worksheet};
use crate::services::navigation::Route;
use crate::services::settings;

const WORKSHEET: &str = "Decode a real frame with a pencil. Prints with an answer key.";
const LORA: &str = "Compare a packet's bytes and airtime on AFSK, on LoRa and in APRS 434.";
const ASSIGN: &str = "Pick lessons, and get one link. Each student gets their own problems.";
const MARKS: &str = "Paste the students' codes, and see who understood what.";

/// A class of 50 minutes, which the manual has a table for.
struct Plan {
    title: &'static str,
    summary: &'static str,
    /// The heading of that table.
    anchor: &'static str,
}

const PLANS: [Plan; 2] = [
    Plan {
        title: "Plan for a first class",
        summary: "From letters to sound, in 50 minutes: lessons 1, 2, 4 and 6, and a frame decoded on paper.",
        anchor: "the-first-class",
    },
    Plan {
        title: "Plan for a second class",
        summary: "Over the air and back, in 50 minutes: lessons 8 to 12, and a message across a noisy room.",
        anchor: "the-second-class",
    },
];

#[component]
pub fn Contents() -> Html {
    let projector = settings::use_current().projector().then_some("projector");
    let progress = progress::use_current();
    let assignment = assignments::use_latest();
    let blanks = lettering(&[("mark", "M "), ("space", "S S "), ("quiet", "_ _ _ _")]);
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
                { plain_card(&worksheet::route(), Some(blanks), worksheet::TITLE, WORKSHEET) }
                { plain_card(&Route::Lora, Some(chirps()), "LoRa calculator", LORA) }
            </ul>
            <h2>{ "For teachers" }</h2>
            <ul class="cards" aria-label="For teachers">
                { plain_card(&Route::Assign, None, "Set an assignment", ASSIGN) }
                { plain_card(&Route::Marks, None, "Mark an assignment", MARKS) }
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
    let title = html!(<><strong>{ lessons::numbered_title(page) }</strong>{ badge }</>);
    card(&page.route(), Some((page.picture)()), title, page.summary)
}

fn card(route: &Route, picture: Option<Html>, title: Html, summary: &'static str) -> Html {
    html! {
        <li>
            <a href={route.href()}>
                if let Some(picture) = picture { <span class="picture" aria-hidden="true">{ picture }</span> }
                <span class="title">{ title }</span>
                { summary }
            </a>
        </li>
    }
}

fn plain_card(route: &Route, picture: Option<Html>, title: &'static str, summary: &'static str) -> Html {
    card(route, picture, html!(<strong>{ title }</strong>), summary)
}

fn plan_card(plan: &Plan) -> Html {
    plain_card(&Route::Manual { topic: format!("teaching:{}", plan.anchor) }, None, plan.title, plan.summary)
}

/// LoRa's signal, whose pitch sweeps up again and again.
fn chirps() -> Html {
    drawing([curve("accent", 0.0..1.0, |x| sine(9.0 * (3.0 * x % 1.0).powi(2)))])
}
