//! The packet that is being written. Keeps the form and the TNC2 text in step, whichever of them is edited.
//!
//! What the user typed is the truth, and is what is stored. The other of the two is always derived from it.

mod build;
mod complaint;
mod doubts;
mod draft;
mod fill;
mod keys;
#[cfg(test)]
mod samples;
mod stored;
mod typed;
mod unsent;

use aprs_packet::aprs::{Coordinates, Format, Symbol};
use aprs_packet::ax25::{Frame, Station};
use aprs_packet::tnc2::Packet;
use aprs_station::example_place;
pub use complaint::Complaint;
pub use doubts::Doubt;
use draft::MonthAndDay;
pub use draft::{Draft, SWITCH_ON, Shown, mic_e_statuses};
use js_sys::Date;
pub use keys::{Control, Form, Key};
use serde::{Deserialize, Serialize};
use yew::hook;

use super::kept::{kept, use_kept};
use super::settings;

/// A house.
const FIRST_SYMBOL: &str = "/-";

/// All that the user has typed.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Writing {
    draft: Draft,
    /// The TNC2 text, if that was edited after the form.
    text: Option<String>,
    /// The timestamp that the page filled in for an object, which leaves with the object's form.
    automatic_time: Option<String>,
    /// The field last typed in. A number must not be converted to other units under the user's fingers.
    #[serde(skip)]
    editing: Option<Key>,
}

kept! {
    /// `None` until something is typed, so that the first packet follows the callsign and the user's position.
    fn writing() -> Option<Writing>, "send.packet", Draft
}
kept! {
    /// What another packet has replaced, until the user types again.
    fn replaced() -> Option<Writing>, "send.replaced", Tab
}

/// The form and the text, as they follow from what was typed.
pub struct Composer {
    draft: Draft,
    editing: Option<Key>,
    text: String,
    /// Why the form makes no packet. The text is then empty.
    complaint: Option<Complaint>,
    doubts: Vec<Doubt>,
    has_form: bool,
}

impl Composer {
    fn of(Writing { draft, text, editing, .. }: Writing) -> Self {
        if let Some(text) = text {
            let has_form = draft_of(&text).is_some();
            return Self { draft, editing, text, complaint: None, doubts: Vec::new(), has_form };
        }
        let frame = draft.frame();
        let text = frame.as_ref().map(Frame::to_string).unwrap_or_default();
        Self { doubts: draft.doubts(), draft, editing, text, complaint: frame.err(), has_form: true }
    }

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    /// What a field's box holds, and the units that its label names.
    pub fn shown(&self, key: Key) -> Shown {
        if self.editing == Some(key) {
            Shown { text: self.draft.raw(key).into(), units: self.draft.typed_in(key) }
        } else {
            self.draft.shown(key)
        }
    }

    /// The packet as TNC2 text.
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn complaint(&self) -> Option<&Complaint> {
        self.complaint.as_ref()
    }

    /// What in the form can be sent, but may not be what was meant.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// False while the text is something that no form can hold.
    pub fn has_form(&self) -> bool {
        self.has_form
    }

    /// What would be sent, or why nothing can be.
    pub fn frame(&self) -> Result<Frame, Complaint> {
        if let Some(complaint) = &self.complaint {
            return Err(complaint.clone());
        }
        let line = without_line_ending(&self.text);
        if line.contains('\n') {
            return Err(Complaint::SeveralLines);
        }
        line.parse().map_err(Complaint::Text)
    }
}

#[hook]
pub fn use_current() -> Composer {
    drop(use_kept(writing()));
    drop(settings::use_current());
    Composer::of(current_writing())
}

/// Whether [`undo_replacement`] has something to bring back.
#[hook]
pub fn use_can_undo() -> bool {
    use_kept(replaced()).is_some()
}

/// Replaces the TNC2 text, and fills the form from it if a form can hold it.
pub fn edit_text(text: String) {
    change(|writing| {
        if let Some(draft) = draft_of(&text) {
            writing.draft = draft;
        }
        writing.editing = None;
        writing.text = Some(text);
    });
}

/// Puts a packet from elsewhere in the place of what was typed.
pub fn open(line: String) {
    if Composer::of(current_writing()).text != line {
        let before = last_typed();
        edit_text(line);
        replaced().set(before);
    }
}

/// Puts the form for a new object in the place of what was typed. It is named by its locator at first.
pub fn open_object(place: Coordinates) {
    let time = timestamp_now();
    let mut draft = Draft { form: Form::Object, ..first_draft() };
    draft.set(Key::Place, format!("{:.5}, {:.5}", place.latitude(), place.longitude()));
    draft.set(Key::Symbol, Symbol::default().to_string());
    draft.set(Key::Name, place.locator());
    draft.set(Key::Time, time.clone());
    replaced().set(last_typed());
    writing().set(Some(Writing { draft, automatic_time: Some(time), ..Writing::default() }));
}

/// As [`open`], for a form that was stored.
pub(super) fn reopen(typed: Writing) {
    let is_other_packet = Composer::of(current_writing()).text != Composer::of(typed.clone()).text;
    replaced().set(last_typed().filter(|_| is_other_packet));
    writing().set(Some(typed));
}

/// Goes back to the first packet.
pub fn start_afresh() {
    replaced().set(last_typed());
    writing().set(None);
}

/// After several replacements in a row, this is still what the first one replaced.
fn last_typed() -> Option<Writing> {
    replaced().get().clone().or_else(|| writing().get().clone())
}

pub fn undo_replacement() {
    if let Some(before) = replaced().update(Option::take) {
        writing().set(Some(before));
    }
}

/// Sets one field's text. A valid callsign is also remembered for the next packet.
pub fn set(key: Key, text: String) {
    if key == Key::Source
        && let Ok(station) = text.trim().parse::<Station>()
    {
        settings::compose_as(station.to_string());
    }
    change(|writing| {
        // A draft may be days old, and a changed object needs the time of the change.
        if writing.automatic_time.as_deref() == Some(writing.draft.raw(Key::Time)) {
            writing.draft.set(Key::Time, writing.automatic_time.insert(timestamp_now()).clone());
        }
        match writing.draft.typed.get_mut(&key) {
            Some(entry) if writing.editing == Some(key) && !text.is_empty() => entry.text = text,
            _ => writing.draft.set(key, text),
        }
        writing.editing = Some(key);
        writing.text = None;
    });
}

pub fn choose_format(format: Format) {
    change(|writing| {
        writing.draft.format = format;
        writing.text = None;
    });
}

pub fn choose_form(form: Form) {
    change(|writing| {
        let draft = &mut writing.draft;
        draft.form = form;
        if !form.allows(draft.format) {
            draft.format = Format::Plain;
        }
        if writing.automatic_time.take().is_some_and(|time| time == draft.raw(Key::Time)) {
            draft.set(Key::Time, String::new());
        }
        // Only an object must have a time.
        if form == Form::Object && draft.raw(Key::Time).is_empty() {
            draft.set(Key::Time, writing.automatic_time.insert(timestamp_now()).clone());
        }
        // A status has a symbol only with a locator, and the user has not asked for this one.
        if form == Form::Status
            && draft.raw(Key::Symbol) == FIRST_SYMBOL
            && draft.raw(Key::Locator).is_empty()
        {
            draft.set(Key::Symbol, String::new());
        } else if form.has(Key::Place) && draft.raw(Key::Symbol).is_empty() {
            draft.set(Key::Symbol, FIRST_SYMBOL.into());
        }
        writing.text = None;
    });
}

fn change(edit: impl FnOnce(&mut Writing)) {
    let mut changed = current_writing();
    edit(&mut changed);
    writing().set(Some(changed));
    replaced().set(None);
}

/// What was typed, with today's date and the units that are chosen now.
pub(super) fn current_writing() -> Writing {
    let stored = writing().get().clone();
    let mut writing = stored.unwrap_or_else(|| Writing { draft: first_draft(), ..Writing::default() });
    let units = settings::current().units();
    if writing.draft.units != units {
        writing.draft.set_units(units);
        writing.editing = None;
    }
    let now = Date::new_0();
    writing.draft.today = MonthAndDay { month: now.get_utc_month() as u8 + 1, day: now.get_utc_date() as u8 };
    writing
}

/// A house at the user's position.
fn first_draft() -> Draft {
    let settings = settings::current();
    let place = settings.home().unwrap_or_else(example_place);
    let mut draft = Draft { units: settings.units(), ..Draft::default() };
    draft.set(Key::Source, settings.composing_as().into());
    draft.set(Key::Path, "WIDE1-1,WIDE2-1".into());
    draft.set(Key::Place, format!("{:.4}, {:.4}", place.latitude(), place.longitude()));
    draft.set(Key::Symbol, FIRST_SYMBOL.into());
    draft
}

fn draft_of(text: &str) -> Option<Draft> {
    let packet = Packet::parse(without_line_ending(text).as_bytes()).ok()?;
    Draft::from_packet(&packet, settings::current().units())
}

fn without_line_ending(text: &str) -> &str {
    text.trim_end_matches(['\r', '\n'])
}

/// Day, hour and minute in UTC: `241430z`.
fn timestamp_now() -> String {
    let now = Date::new_0();
    format!("{:02}{:02}{:02}z", now.get_utc_date(), now.get_utc_hours(), now.get_utc_minutes())
}
