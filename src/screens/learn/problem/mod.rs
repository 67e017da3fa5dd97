//! One problem: its question, what there is to see, its controls, and the verdict.

mod exhibits;
mod inputs;

use aprs_course::{Kind, Verdict};
use yew::prelude::*;

use super::progress;
use crate::components::{Notice, Severity};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub kind: &'static Kind,
    pub seed: String,
    pub title: String,
    /// Stands beside the button that checks.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub fn ProblemCard(&Props { kind, ref seed, ref title, ref children }: &Props) -> Html {
    let attempt = progress::use_current().attempt(seed, kind.id);
    let problem = use_memo((kind, seed.clone()), |(kind, seed)| kind.pose(seed));
    let input = problem.input();
    let is_solved = attempt.outcome().is_solved();
    let answer = attempt.answer.clone().unwrap_or_else(|| input.start());
    // A page of problems is redrawn whenever one changes, and some take a tenth of a second.
    let exhibits = use_memo((kind, seed.clone(), answer.clone()), |(.., answer)| {
        exhibits::view(problem.exhibits(answer))
    });
    let verdict = use_memo((kind, seed.clone(), attempt.checked.clone()), |(.., checked)| {
        checked.as_ref().map(|checked| problem.judge(checked))
    });
    let on_answer = Callback::from({
        let seed = seed.clone();
        move |answer| progress::work_on(&seed, kind, |attempt| attempt.answer = Some(answer))
    });
    let onsubmit = {
        let problem = problem.clone();
        let seed = seed.clone();
        let answer = answer.clone();
        move |event: SubmitEvent| {
            event.prevent_default();
            progress::work_on(&seed, kind, |attempt| attempt.record(kind, &answer, &problem.judge(&answer)));
        }
    };
    let is_current = attempt.checked.as_ref() == Some(&answer);
    html! {
        <section class="panel problem" aria-label={kind.title}>
            <div class="toolbar">
                <h3 class="spacer">{ title }</h3>
                if is_solved { <span class="badge good">{ "✓ solved" }</span> }
            </div>
            <p>{ problem.question() }</p>
            { (*exhibits).clone() }
            <form {onsubmit}>
                <fieldset disabled={is_solved}>{ inputs::view(&input, &answer, &on_answer) }</fieldset>
                <div class="toolbar">
                    if !is_solved { <button type="submit">{ "Check" }</button> }
                    { children.clone() }
                </div>
            </form>
            if let Some(verdict) = &*verdict { { notice(verdict, is_current) } }
        </section>
    }
}

/// A hint stays while the student acts on it, and says that it is about the earlier answer.
fn notice(verdict: &Verdict, is_current: bool) -> Html {
    let (severity, title, text) = match verdict {
        Verdict::Right(result) => (Severity::Info, "Right.", result.clone()),
        Verdict::Wrong(mistake, result) => {
            let title = if is_current { "Not yet." } else { "About your last answer:" };
            (Severity::Warning, title, format!("{result} {}", mistake.hint))
        }
        Verdict::Unreadable(_) if !is_current => return Html::default(),
        Verdict::Unreadable(advice) => (Severity::Warning, "That did not count as a try.", (*advice).into()),
    };
    html!(<Notice {severity} {title}>{ text }</Notice>)
}

#[derive(PartialEq, Properties)]
pub struct PracticeProps {
    pub kind: &'static Kind,
}

/// A lesson's problem, which is the same for everyone so that a class can discuss it.
#[component]
pub fn Practice(&PracticeProps { kind }: &PracticeProps) -> Html {
    let progress = progress::use_current();
    let seed = progress.practice_seed(kind);
    let is_solved = progress.attempt(&seed, kind.id).outcome().is_solved();
    html! {
        <ProblemCard {kind} {seed} title={kind.title}>
            if is_solved {
                <button type="button" onclick={move |_| progress::next_round(kind)}>{ "Try another" }</button>
            }
        </ProblemCard>
    }
}
