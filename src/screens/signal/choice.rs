//! What the screen shows: the selected transmission, unless something has been handed to it since that was selected.

use std::rc::Rc;

use aprs_log::Provenance;
use aprs_modem::Mode;
use aprs_probe::Clip;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::subject::{NoSubject, Origin, Subject, rebuilt, sound_of};
use crate::platform::Task;
use crate::services::kept::kept;
use crate::services::navigation::{Transmission, link};
use crate::services::recordings::{self, strip};
use crate::services::selection::{self, Selected};
use crate::services::store::{Store, singleton, use_store};
use crate::services::{log, settings};

const EXAMPLE: &str = "N0CALL-9>APZSTU,WIDE1-1:!4903.50N/07201.75W>088/036 Hello?";

#[derive(Clone)]
pub struct Choice {
    pub subject: Result<Rc<Subject>, NoSubject>,
    /// `None` if the subject was handed over, or came in a link.
    pub of: Option<Selected>,
    /// The selection's turn in which it was chosen.
    turn: u32,
    /// The log's generation, in which alone an index in `of` is valid.
    generation: u32,
    /// Whether nothing was selected, so that the subject is only the latest packet or an example.
    is_stand_in: bool,
}

/// A subject without its sound, which is too large to store.
#[derive(Serialize, Deserialize)]
struct Remembered {
    line: String,
    mode: Mode,
    #[serde(default)]
    turn: u32,
}

singleton!(fn store() -> Store<Option<Choice>>);
kept!(fn remembered() -> Option<Remembered>, "signal.subject", Tab);

/// `None` while the log is loading, and while the first sound is being read from its file.
#[hook]
pub fn use_current() -> Option<Choice> {
    let turn = selection::use_turn();
    let is_loaded = log::use_is_loaded();
    // What was shown on the last visit must not flash up. A change within a visit keeps it until the next is ready.
    use_memo((), |()| store().update_unseen(|choice| choice.take_if(|choice| is_stale(choice))));
    use_effect_with((turn, is_loaded), |&(_, is_loaded)| {
        let is_needed = is_loaded && store().get().as_ref().is_none_or(is_stale);
        let task = is_needed.then(|| Task::spawn(follow_selection()));
        move || drop(task)
    });
    let mut choice = use_store(store()).clone()?;
    if choice.generation != log::current().generation() {
        choice.of = None;
    }
    Some(choice)
}

fn is_stale(choice: &Choice) -> bool {
    let is_rebuilt = choice.subject.as_ref().is_ok_and(|subject| subject.origin.is_rebuilt());
    let is_valid = choice.generation == log::current().generation();
    let has_sound_now = is_rebuilt && is_valid && choice.of.as_ref().is_some_and(recordings::has_sound_of);
    choice.turn != selection::current_turn() || choice.is_stand_in || has_sound_now
}

async fn follow_selection() {
    let turn = selection::current_turn();
    let selected = selection::current().filter(|selected| match selected {
        Selected::Packet(index) => log::current().entries()[*index].frame().is_some(),
        Selected::Failure(_) => true,
    });
    if let Some(subject) = from_before_reload(turn, selected.as_ref()) {
        return choose(Ok(subject), None, false);
    }
    let is_stand_in = selected.is_none();
    let Some(selected) = selected.or_else(latest) else { return choose(Ok(example()), None, true) };
    let generation = log::current().generation();
    let subject = subject_of(&selected).await;
    let is_superseded = store().get().as_ref().is_some_and(|choice| !is_stale(choice));
    if selection::current_turn() == turn && !is_superseded {
        choose(subject, (log::current().generation() == generation).then_some(selected), is_stand_in);
    }
}

/// The last transmission of the recording that is open, or else the latest packet.
fn latest() -> Option<Selected> {
    if strip::has_file() {
        return strip::last_of_shown_file();
    }
    log::current().entries().iter().rposition(|entry| entry.frame().is_some()).map(Selected::Packet)
}

/// What was shown before a reload, unless that is the selected packet or something has been selected since.
fn from_before_reload(turn: u32, selected: Option<&Selected>) -> Option<Rc<Subject>> {
    let remembered = remembered().get();
    let Remembered { line, mode, .. } = remembered.as_ref().filter(|remembered| remembered.turn == turn)?;
    let frame = line.parse().ok()?;
    let is_selected = |index: usize| log::current().entries()[index].frame().as_ref() == Some(&frame);
    if matches!(selected, Some(&Selected::Packet(index)) if is_selected(index)) {
        return None;
    }
    Subject::new(rebuilt(&frame, *mode), Origin::Rebuilt).ok()
}

async fn subject_of(selected: &Selected) -> Result<Rc<Subject>, NoSubject> {
    let fetched = recordings::fetch(selected).await;
    let is_file_lost = fetched.is_err();
    let fetched = if let Selected::Packet(_) = selected { fetched.unwrap_or_default() } else { fetched? };
    match (fetched, selected) {
        (Some(sound), _) => Subject::of_sound(sound, Origin::Heard),
        (None, Selected::Packet(index)) => {
            let entry = log::current().entries().get(*index).cloned().ok_or(NoSubject::NotInLog)?;
            let frame = entry.frame().ok_or(NoSubject::NotAx25)?;
            let is_recorded = entry.provenance() == Provenance::Recording;
            let mode = entry.signal.map(|signal| signal.mode).unwrap_or_default();
            let origin = match (is_file_lost, is_recorded) {
                (true, _) => Origin::RebuiltForLostFile,
                (false, true) => Origin::RebuiltWithoutFile,
                (false, false) => Origin::Rebuilt,
            };
            Subject::new(rebuilt(&frame, mode), origin)
        }
        (None, Selected::Failure(_)) => Err(NoSubject::NotKept),
    }
}

pub fn example() -> Rc<Subject> {
    let frame = EXAMPLE.parse().expect("the example is well formed");
    Subject::new(rebuilt(&frame, Mode::default()), Origin::Example).expect("the example has two clean tones")
}

pub fn show(transmission: Transmission) {
    let subject = match transmission {
        Transmission::Composed(frame) => {
            Subject::new(sound_of(&frame, settings::current().modulator()), Origin::Composed)
        }
        Transmission::Sound(samples, caption) => {
            Subject::new(Clip::listen(aprs_lab::RATE, samples).into(), Origin::Lesson(caption))
        }
    };
    choose(subject, None, false);
}

pub fn open_link(values: Result<link::Values, link::LinkError>) {
    let subject = values.map_or_else(|cause| Some(Err(cause.into())), |values| Subject::of_link(&values));
    if let Some(subject) = subject {
        choose(subject.map_err(|cause| NoSubject::InLink(cause.into())), None, false);
    }
}

/// Shows the other side of the equaliser.
pub fn switch_sides() {
    store().update(|choice| {
        if let Some(choice) = choice
            && let Some(other) = choice.subject.as_ref().ok().and_then(|subject| subject.other_side())
        {
            choice.subject = other;
        }
    });
}

fn choose(subject: Result<Rc<Subject>, NoSubject>, of: Option<Selected>, is_stand_in: bool) {
    let turn = selection::current_turn();
    let decoded = subject.as_ref().ok().filter(|subject| subject.checkup.is_decoded && !is_stand_in);
    remembered().set(decoded.and_then(|subject| {
        Some(Remembered { line: format!("{:#}", subject.frame.as_ref()?), mode: subject.clip.mode(), turn })
    }));
    let generation = log::current().generation();
    store().set(Some(Choice { subject, of, turn, generation, is_stand_in }));
}
