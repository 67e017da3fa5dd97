//! What a student has done, kept in this browser.

use std::cell::Ref;
use std::collections::BTreeMap;

use aprs_course::{Attempt, Kind};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::knobs;
use crate::platform::browser;
use crate::services::kept::{kept, use_kept};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    /// The answer picked for each lesson's question, by its slug.
    picks: BTreeMap<String, usize>,
    /// By the problem's seed, and then by its kind's id.
    attempts: BTreeMap<String, BTreeMap<String, Attempt>>,
    /// How many practice problems of each kind have been solved and put aside.
    rounds: BTreeMap<String, u32>,
    /// Who is working on assignments, as that was typed.
    student: Option<String>,
}

kept!(fn progress() -> Progress, "learn.progress", Browser);
kept! {
    /// Where earlier releases kept the picks, which a tab brings along through an update.
    fn tab_picks() -> BTreeMap<String, usize>, "learn.answers", Tab
}

impl Progress {
    pub fn pick(&self, slug: &str) -> Option<usize> {
        self.picks.get(slug).copied().or_else(|| tab_picks().get().get(slug).copied())
    }

    pub fn attempt(&self, seed: &str, kind_id: &str) -> Attempt {
        self.attempts.get(seed).and_then(|of_seed| of_seed.get(kind_id)).cloned().unwrap_or_default()
    }

    pub fn practice_seed(&self, kind: &Kind) -> String {
        format!("practice {}", self.rounds.get(kind.id).copied().unwrap_or_default())
    }

    /// Whether a problem of this kind has been solved, in practice or in an assignment.
    pub fn has_solved(&self, kind: &Kind) -> bool {
        self.attempts.values().filter_map(|of_seed| of_seed.get(kind.id)).any(|it| it.outcome().is_solved())
    }

    pub fn student(&self) -> Option<&str> {
        self.student.as_deref()
    }

    fn is_empty(&self) -> bool {
        self.picks.is_empty()
            && self.attempts.is_empty()
            && self.student.is_none()
            && tab_picks().get().is_empty()
    }
}

#[hook]
pub fn use_current() -> Ref<'static, Progress> {
    use_kept(progress())
}

pub fn pick(slug: &str, answer: usize) {
    progress().update(|progress| progress.picks.insert(slug.into(), answer));
}

pub fn work_on(seed: &str, kind: &Kind, work: impl FnOnce(&mut Attempt)) {
    progress()
        .update(|all| work(all.attempts.entry(seed.into()).or_default().entry(kind.id.into()).or_default()));
}

pub fn next_round(kind: &Kind) {
    progress().update(|progress| *progress.rounds.entry(kind.id.into()).or_default() += 1);
}

pub fn set_student(name: Option<String>) {
    progress().update(|progress| progress.student = name);
}

/// For a laptop that the next student will use.
#[component]
pub fn ClearButton() -> Html {
    let onclick = |_| {
        let question = "Delete every student's name, answers and progress, and the lessons' settings, from this \
                        browser? Codes that a teacher has pasted for marking stay. Hand in your code first.";
        if browser::confirm(question) {
            tab_picks().set(BTreeMap::new());
            progress().set(Progress::default());
            knobs::reset_all();
        }
    };
    let disabled = use_current().is_empty();
    html!(<button class="plain" {disabled} {onclick}>{ "Clear progress" }</button>)
}
