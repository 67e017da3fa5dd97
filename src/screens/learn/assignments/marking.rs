//! The teacher pastes the students' codes, and sees who understood what.

use aprs_course::{Class, HandIn, Kind, Marks, Outcome};
use yew::prelude::*;

use super::{NO_PROOF, lessons_in_words};
use crate::components::{Notice, Severity, TextField};
use crate::platform::browser;
use crate::screens::learn::page_view::way_back;
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::Route;

const MAX_MISTAKES_LISTED: usize = 8;
const MAX_REFUSALS_LISTED: usize = 40;

kept!(fn pasted() -> String, "learn.codes", Browser);

#[component]
pub fn MarksScreen() -> Html {
    let text = use_kept(pasted()).clone();
    let marks = use_memo(text.clone(), |text| Marks::gather(&browser::composed(text)));
    let has_nothing = marks.classes.is_empty() && marks.refused.is_empty() && !text.trim().is_empty();
    let clear = |_| {
        if browser::confirm("Delete the pasted text, and with it these marks, from this browser?") {
            pasted().set(String::new());
        }
    };
    html! {
        <main class="learn-screen page marking">
            <div class="toolbar heading">
                { way_back() }
                <a href={Route::Assign.href()}>{ "Set an assignment" }</a>
            </div>
            <h1>{ "Mark an assignment" }</h1>
            <section class="panel" aria-label="Codes">
                <TextField
                    label="The students' codes"
                    rows=5
                    value={text.clone()}
                    example="Paste a chat, some emails or a column of a spreadsheet. Other text does no harm."
                    on_change={|text| pasted().set(text)}
                />
                <div class="toolbar">
                    <p class="hint spacer">{ "The text stays in this browser until you clear it." }</p>
                    <button class="plain" disabled={text.is_empty()} onclick={clear}>
                        { "Clear the codes" }
                    </button>
                </div>
                if has_nothing {
                    <Notice severity={Severity::Warning} title="No code was found.">
                        { "Each starts with AFSK1." }
                    </Notice>
                }
                if !marks.refused.is_empty() {
                    <Notice
                        severity={Severity::Error}
                        title={format!("Not counted: {}.", marks.refused.len())}
                    >
                        { "Ask for these again, unless their students are listed below." }
                        for (code, cause) in marks.refused.iter().take(MAX_REFUSALS_LISTED) {
                            <p><code>{ code }</code>{ format!(": {cause}.") }</p>
                        }
                    </Notice>
                }
            </section>
            { for marks.classes.iter().map(class_view) }
            <p class="hint">{ NO_PROOF }</p>
        </main>
    }
}

fn class_view(class: &Class) -> Html {
    let name = format!("Assignment {}", class.assignment.id());
    let student_count = class.hand_ins.len();
    let students = if student_count == 1 { "1 student".into() } else { format!("{student_count} students") };
    let file_name = format!("marks-{}.csv", class.assignment.id());
    let csv = class.csv();
    html! {
        <section class="panel" aria-label={name.clone()}>
            <div class="toolbar">
                <h2 class="spacer">
                    { format!("{name}, on {}: {students}", lessons_in_words(class.assignment)) }
                </h2>
                <button onclick={move |_| browser::download(&file_name, "text/csv", csv.as_bytes())}>
                    { "Export CSV" }
                </button>
            </div>
            <h3>{ "The commonest mistakes" }</h3>
            { mistakes(class) }
            <h3>{ "By problem" }</h3>
            <div class="scrolls" tabindex="0">{ by_problem(class) }</div>
            <h3>{ "By student" }</h3>
            <p class="hint">
                { "Each column is a problem. 1: right at the first try. 2: at the second. 3+: later. \
                   ✗: tried and not solved. –: not tried." }
            </p>
            <div class="scrolls" tabindex="0">{ by_student(class) }</div>
        </section>
    }
}

fn mistakes(class: &Class) -> Html {
    let mistakes = class.mistakes();
    html! {
        if mistakes.is_empty() {
            <p class="quiet">{ "Nobody made one." }</p>
        } else {
            <table class="figures" aria-label="Mistakes">
                <tr><th>{ "Students" }</th><th>{ "First mistake" }</th><th>{ "Problem" }</th></tr>
                for (kind, mistake, count) in mistakes.into_iter().take(MAX_MISTAKES_LISTED) {
                    <tr><td>{ count }</td><td>{ mistake.name }</td><td class="quiet">{ kind.title }</td></tr>
                }
            </table>
        }
    }
}

fn by_problem(class: &Class) -> Html {
    let row = |(number, (kind, outcomes)): (usize, (&Kind, Vec<Outcome>))| {
        let count = |is_it: fn(Outcome) -> bool| outcomes.iter().filter(|&&outcome| is_it(outcome)).count();
        html! {
            <tr>
                <th scope="row">{ format!("{number}. {}", kind.title) }</th>
                <td>{ count(|it| it == Outcome::FirstTry) }</td>
                <td>{ count(|it| it.is_solved() && it != Outcome::FirstTry) }</td>
                <td>{ count(|it| matches!(it, Outcome::Unsolved(_))) }</td>
                <td>{ count(|it| it == Outcome::NotTried) }</td>
            </tr>
        }
    };
    html! {
        <table class="figures" aria-label="By problem">
            <tr>
                for name in ["Problem", "First try", "With hints", "Not solved", "Not tried"] {
                    <th>{ name }</th>
                }
            </tr>
            { for (1..).zip(class.problems()).map(row) }
        </table>
    }
}

fn by_student(class: &Class) -> Html {
    let row = |hand_in: &HandIn| {
        html! {
            <tr>
                <th scope="row">
                    { hand_in.student.to_string() }
                    if class.has_namesake(hand_in) {
                        { " " }
                        <span class="badge warning">{ "same name" }</span>
                    }
                </th>
                <td>{ format!("{} of {}", hand_in.solved_count(), hand_in.outcomes.len()) }</td>
                { for class.assignment.kinds().zip(&hand_in.outcomes).map(|(kind, &outcome)| cell(kind, outcome)) }
            </tr>
        }
    };
    html! {
        <table class="figures grades" aria-label="By student">
            <tr>
                <th>{ "Student" }</th>
                <th>{ "Solved" }</th>
                for (number, kind) in (1..).zip(class.assignment.kinds()) {
                    <th class="grade" title={kind.title}>{ format!("{number}.") }</th>
                }
            </tr>
            { for class.hand_ins.iter().map(row) }
        </table>
    }
}

fn cell(kind: &Kind, outcome: Outcome) -> Html {
    let (tone, sign) = match outcome {
        Outcome::FirstTry => ("good", "1"),
        Outcome::SecondTry(_) => ("info", "2"),
        Outcome::LaterTry(_) => ("warning", "3+"),
        Outcome::Unsolved(_) => ("error", "✗"),
        _ => ("", "–"),
    };
    let mistake = outcome.mistake(kind).map(|mistake| format!(". {}", mistake.name)).unwrap_or_default();
    html!(
        <td class={classes!("grade", tone)} title={format!("{}: {outcome}{mistake}", kind.title)}>
            { sign }
        </td>
    )
}
