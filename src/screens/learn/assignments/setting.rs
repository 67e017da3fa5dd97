//! The teacher picks lessons, and gets a link.

use aprs_course::Assignment;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::{NO_PROOF, href_of, lessons_in_words};
use crate::components::{Checkbox, ShareButton, TextField};
use crate::platform::browser;
use crate::screens::learn::lessons;
use crate::screens::learn::page::Page;
use crate::screens::learn::page_view::way_back;
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::Route;

#[derive(Clone, Default, Serialize, Deserialize)]
struct Draft {
    /// Drawn at the first change.
    id: Option<u32>,
    title: String,
    /// Slugs.
    lessons: Vec<String>,
}

kept!(fn draft() -> Draft, "learn.setting", Browser);

fn random_id() -> u32 {
    (js_sys::Math::random() * f64::from(u16::MAX)) as u32
}

fn edit(change: impl FnOnce(&mut Draft)) {
    draft().update(|draft| {
        draft.id.get_or_insert_with(random_id);
        change(draft);
    });
}

#[component]
pub fn AssignScreen() -> Html {
    let Draft { id, title, lessons: picked } = use_kept(draft()).clone();
    let assignment = id.and_then(|id| Assignment::new(id, picked.iter().map(String::as_str)).ok());
    let row = |lesson: &'static Page| {
        let on_change = move |is_ticked: bool| {
            edit(|draft| {
                draft.lessons.retain(|slug| slug != lesson.slug);
                draft.lessons.extend(is_ticked.then(|| lesson.slug.into()));
            });
        };
        let problems: Vec<_> = lessons::kinds_of(lesson).map(|kind| kind.title).collect();
        let checked = picked.iter().any(|slug| slug == lesson.slug);
        html! {
            <li>
                <Checkbox label={lessons::numbered_title(lesson)} {checked} {on_change} />
                <span class="hint">{ problems.join("; ") }</span>
            </li>
        }
    };
    html! {
        <main class="learn-screen page">
            <div class="toolbar heading">
                { way_back() }
                <a href={Route::Marks.href()}>{ "Mark an assignment" }</a>
            </div>
            <h1>{ "Set an assignment" }</h1>
            <p class="prose">
                { "Everyone gets the same link. Each student types a name, gets problems of their own, and hands \
                   you a short code. There is no server and no account. Allow about five minutes for each problem." }
            </p>
            <section class="panel" aria-label="Lessons">
                <TextField
                    label="Title, if you want one"
                    value={title.clone()}
                    example="Homework for Friday"
                    on_change={|text| edit(|draft| draft.title = text)}
                />
                <ul class="picking">{ for lessons::ALL.map(row) }</ul>
            </section>
            <section class="panel" aria-label="Link">
                if let Some(assignment) = assignment {
                    { link_view(assignment, &title) }
                } else {
                    <p class="quiet">{ "Tick a lesson to get the link." }</p>
                }
            </section>
            <p class="hint">{ NO_PROOF }</p>
        </main>
    }
}

fn link_view(assignment: Assignment, title: &str) -> Html {
    let href = href_of(assignment, title);
    let count = assignment.kinds().count();
    let problems = if count == 1 { "1 problem".into() } else { format!("{count} problems") };
    html! {
        <>
            <h2>
                { format!("Assignment {}: {problems} from {}", assignment.id(), lessons_in_words(assignment)) }
            </h2>
            <code class="line">{ browser::absolute(&href) }</code>
            <div class="toolbar">
                <ShareButton href={href.clone()} />
                <a class="button plain" {href}>{ "Try it as a student" }</a>
                <button class="plain" onclick={|_| edit(|draft| draft.id = Some(random_id()))}>
                    { "Draw new problems" }
                </button>
            </div>
            <p class="hint">
                { "Draw new problems for each class or week. Links that you have handed out keep working." }
            </p>
        </>
    }
}
