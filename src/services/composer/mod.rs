//! The packet that is being written, which is also the beacon.
//! Keeps the form and the TNC2 text in step, whichever of them is edited.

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

use std::cell::Ref;

use aprs_packet::aprs::Format;
use aprs_packet::ax25::{Frame, Station};
use aprs_packet::tnc2::Packet;
use aprs_station::example_place;
pub use complaint::Complaint;
pub use doubts::Doubt;
use draft::MonthAndDay;
pub use draft::{Draft, SWITCH_ON, mic_e_statuses};
use js_sys::Date;
pub use keys::{Control, Form, Key};
use yew::hook;

use super::settings;
use super::store::{Store, singleton, use_store};

#[derive(Default)]
pub struct Composer {
    draft: Draft,
    /// The packet as TNC2 text.
    text: String,
    /// Why the form makes no packet. The text is then empty.
    complaint: Option<Complaint>,
    doubts: Vec<Doubt>,
    has_form: bool,
}

impl Composer {
    pub fn draft(&self) -> &Draft {
        &self.draft
    }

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

fn without_line_ending(text: &str) -> &str {
    text.trim_end_matches(['\r', '\n'])
}

singleton!(fn store() -> Store<Composer>);

#[hook]
pub fn use_current() -> Ref<'static, Composer> {
    use_store(store())
}

/// Fills the form with a first packet, or fills it in again after a change of units.
pub fn prepare() {
    store().update(|composer| composer.draft.set_units(settings::current().units()));
    // While the form has an error there is no text to fill it from, and what the user typed must stay.
    if store().get().complaint.is_some() {
        return;
    }
    let text = store().get().text.clone();
    if text.is_empty() {
        let first = first_draft();
        edit_draft(|draft| *draft = first);
    }
}

/// A house at the user's position.
fn first_draft() -> Draft {
    let settings = settings::current();
    let place = settings.home().unwrap_or_else(example_place);
    let typed = [
        (Key::Source, settings.composing_as().into()),
        (Key::Path, "WIDE1-1,WIDE2-1".into()),
        (Key::Place, format!("{:.4}, {:.4}", place.latitude(), place.longitude())),
        (Key::Symbol, "/-".into()),
    ];
    let mut draft = Draft { units: settings.units(), ..Draft::default() };
    for (key, text) in typed {
        draft.set(key, text);
    }
    draft
}

/// Replaces the TNC2 text, and fills the form from it if a form can hold it.
pub fn edit_text(text: String) {
    let packet = Packet::parse(without_line_ending(&text).as_bytes());
    let draft = packet.ok().and_then(|packet| Draft::from_packet(&packet, settings::current().units()));
    store().update(|composer| {
        composer.text = text;
        composer.complaint = None;
        composer.doubts.clear();
        composer.has_form = draft.is_some();
        if let Some(draft) = draft {
            composer.draft = draft;
        }
    });
}

/// Changes the form, and writes the TNC2 text from it.
fn edit_draft(edit: impl FnOnce(&mut Draft)) {
    store().update(|composer| {
        edit(&mut composer.draft);
        let now = Date::new_0();
        composer.draft.today =
            MonthAndDay { month: now.get_utc_month() as u8 + 1, day: now.get_utc_date() as u8 };
        let frame = composer.draft.frame();
        composer.text = frame.as_ref().map(Frame::to_string).unwrap_or_default();
        composer.complaint = frame.err();
        composer.doubts = composer.draft.doubts();
        composer.has_form = true;
    });
}

/// Sets one field's text. A valid callsign is also remembered for the next visit.
pub fn set(key: Key, value: String) {
    if key == Key::Source
        && let Ok(station) = value.trim().parse::<Station>()
    {
        settings::compose_as(station.to_string());
    }
    edit_draft(|draft| {
        draft.set(key, value);
    });
}

pub fn choose_format(format: Format) {
    edit_draft(|draft| draft.format = format);
}

pub fn choose_form(form: Form) {
    edit_draft(|draft| {
        draft.form = form;
        if !form.allows(draft.format) {
            draft.format = Format::Plain;
        }
        // The last form's timestamp may be of a kind that this one refuses. Only an object must have one.
        let time = if form == Form::Object { timestamp_now() } else { String::new() };
        draft.set(Key::Time, time);
    });
}

/// Day, hour and minute in UTC: `241430z`.
fn timestamp_now() -> String {
    let now = Date::new_0();
    format!("{:02}{:02}{:02}z", now.get_utc_date(), now.get_utc_hours(), now.get_utc_minutes())
}
