//! A student works an assignment, and gets the code to hand in.

use aprs_course::{Assignment, BadAssignment, HandIn, Kind, Student};
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use super::{NO_PROOF, assignment_in, href_of, lessons_in_words};
use crate::components::{Notice, Severity, TextField, VolumeSlider};
use crate::platform::browser;
use crate::screens::learn::lessons;
use crate::screens::learn::page_view::way_back;
use crate::screens::learn::problem::ProblemCard;
use crate::screens::learn::progress::{self, ClearButton};
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::link::{self, LinkError};
use crate::services::navigation::{Route, address};

kept! {
    /// The values of the link that this tab opened last, or else another tab.
    fn latest() -> link::Values, "learn.assignment", Draft
}
kept!(fn typed_name() -> String, "learn.name", Tab);

/// Each message is a clause.
#[derive(Debug, thiserror::Error)]
enum BadLink {
    #[error(transparent)]
    Link(#[from] LinkError),
    #[error(transparent)]
    Assignment(#[from] BadAssignment),
}

/// The assignment that was last opened.
#[hook]
pub fn use_latest() -> Option<Assignment> {
    assignment_in(&use_kept(latest())).ok()
}

/// A plain address leaves the last assignment open.
fn open_link(values: Result<link::Values, LinkError>) -> Result<(), BadLink> {
    let values = values?;
    if !values.is_empty() {
        assignment_in(&values)?;
        latest().set(values);
    }
    Ok(())
}

#[component]
pub fn AssignmentScreen() -> Html {
    let refusal = address::use_opening(Route::Assignment, |values| open_link(values).err());
    let assignment = use_latest().filter(|_| refusal.is_none());
    let title = link::value(&latest().get(), "title").unwrap_or_default().to_string();
    address::use_follow(Route::Assignment, assignment.map(|assignment| href_of(assignment, &title)));
    let student = progress::use_current().student().and_then(|name| Student::named(name).ok());
    html! {
        <main class="learn-screen page">
            <div class="toolbar heading">{ way_back() }<VolumeSlider /></div>
            <h1>{ if title.is_empty() || assignment.is_none() { "Assignment" } else { &title } }</h1>
            if let Some(assignment) = assignment {
                <p class="quiet">
                    { format!("Assignment {}, on {}.", assignment.id(), lessons_in_words(assignment)) }
                </p>
                if let Some(student) = student { <Problems {assignment} {student} /> } else { <NameForm /> }
            } else if let Some(cause) = &*refusal {
                <Notice severity={Severity::Error} title="This link cannot be opened:">
                    { format!("{cause}. Check that all of it was copied, or ask your teacher for it again.") }
                </Notice>
            } else {
                <p class="empty">{ "Open the link that your teacher gave you." }</p>
            }
        </main>
    }
}

#[component]
fn NameForm() -> Html {
    let typed = use_kept(typed_name()).clone();
    let has_tried = use_state(|| false);
    let named = Student::named(&browser::composed(&typed));
    let error = named.as_ref().err().filter(|_| *has_tried).map(ToString::to_string);
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        has_tried.set(true);
        if let Ok(student) = &named {
            progress::set_student(Some(student.to_string()));
            typed_name().set(String::new());
        }
    };
    html! {
        <form class="panel" {onsubmit}>
            <TextField label="Your name" value={typed} {error} on_change={|text| typed_name().set(text)} />
            <p class="hint">
                { "Your name chooses your problems, and goes into your code. Add your surname, so that nobody in \
                   your class has the same. Nothing leaves this browser." }
            </p>
            <div class="toolbar"><button type="submit" class="primary">{ "Start" }</button></div>
        </form>
    }
}

#[derive(PartialEq, Properties)]
struct Props {
    assignment: Assignment,
    student: Student,
}

#[component]
fn Problems(&Props { assignment, ref student }: &Props) -> Html {
    let seed = assignment.seed_of(student);
    let progress = progress::use_current();
    let hand_in =
        HandIn::new(student.clone(), assignment, |kind_id| progress.attempt(&seed, kind_id).outcome());
    let card = |(number, kind): (usize, &'static Kind)| {
        let lesson = lessons::ALL.into_iter().find(|lesson| lesson.slug == kind.lesson);
        html! {
            <ProblemCard
                key={kind.id}
                {kind}
                seed={seed.clone()}
                title={format!("{number}. {}", kind.title)}
            >
                if let Some(lesson) = lesson {
                    <a class="button plain" href={lesson.route().href()}>
                        { format!("Read “{}”", lesson.title) }
                    </a>
                }
            </ProblemCard>
        }
    };
    html! {
        <>
            <div class="toolbar">
                <span>{ "These are the problems of " }<strong>{ student.to_string() }</strong>{ "." }</span>
                <button class="plain" onclick={|_| progress::set_student(None)}>
                    { "I am someone else" }
                </button>
            </div>
            <p class="hint">
                { "Try as often as you like. Your teacher sees whether you needed hints, and your first mistake." }
            </p>
            <div class="unboxed">{ for (1..).zip(assignment.kinds()).map(card) }</div>
            <Code {hand_in} />
        </>
    }
}

#[derive(PartialEq, Properties)]
struct CodeProps {
    hand_in: HandIn,
}

#[component]
fn Code(CodeProps { hand_in }: &CodeProps) -> Html {
    // The code last asked for, and whether the clipboard took it.
    let offered = use_state(|| None::<(String, bool)>);
    let code = hand_in.to_string();
    let is_copied = offered.as_ref().filter(|(old, _)| *old == code).map(|&(_, is_copied)| is_copied);
    let status = is_copied
        .map(|is_copied| if is_copied { "Copied" } else { "Select the code, and copy it yourself." });
    let onclick = {
        let code = code.clone();
        move |_| {
            let code = code.clone();
            let offered = offered.setter();
            spawn_local(async move {
                let is_copied = browser::copy(&code).await;
                offered.set(Some((code, is_copied)));
            });
        }
    };
    html! {
        <section class="panel" aria-label="Hand in">
            <h2>{ format!("You have solved {} of {}", hand_in.solved_count(), hand_in.outcomes.len()) }</h2>
            <p>
                { "Send this code to your teacher. It changes as you work, so copy it when you have finished." }
            </p>
            <code class="line hand-in">{ code }</code>
            <div class="toolbar">
                <button class="primary" {onclick}>{ "Copy the code" }</button>
                <span class="spacer" role="status">{ status }</span>
                <ClearButton />
            </div>
            <p class="hint">
                { "On a shared laptop, clear your progress once you have handed in. " }
                { NO_PROOF }
            </p>
        </section>
    }
}
