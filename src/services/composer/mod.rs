//! The packet that is being written, which is also the beacon.
//! Keeps the form and the TNC2 text in step, whichever of them is edited.

mod complaint;
mod doubts;
mod draft;
mod fill;
mod keys;
mod typed;

use std::cell::Ref;

use aprs_packet::aprs::Format;
use aprs_packet::ax25::{Frame, Station};
use aprs_packet::tnc2::Packet;
use aprs_station::example_place;
pub use complaint::Complaint;
pub use draft::{Draft, mic_e_statuses};
use js_sys::Date;
pub use keys::{Control, Form, Key};
use yew::hook;

use super::settings;
use super::store::{Store, singleton, use_store};

#[derive(Default)]
pub struct Composer {
    draft: Draft,
    text: String,
    /// Why the form makes no packet. There is then no text.
    complaint: Option<Complaint>,
    doubts: Vec<Complaint>,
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
    pub fn doubts(&self) -> &[Complaint] {
        &self.doubts
    }

    /// False while the text is something that no form can hold.
    pub fn has_form(&self) -> bool {
        self.has_form
    }

    /// What would be sent, or why nothing can be.
    pub fn frame(&self) -> Result<Frame, String> {
        match (&self.complaint, self.text.trim_end_matches(['\r', '\n'])) {
            (Some(complaint), _) => Err(complaint.to_string()),
            (_, text) if text.contains('\n') => Err("there is more than one line; a packet has one".into()),
            (_, text) => text.parse::<Frame>().map_err(|error| error.to_string()),
        }
    }
}

singleton!(fn store() -> Store<Composer>);

#[hook]
pub fn use_current() -> Ref<'static, Composer> {
    use_store(store())
}

/// Starts a first packet, or follows a change of units.
pub fn prepare() {
    // An unfinished form is newer than the text.
    if store().get().complaint.is_some() {
        return;
    }
    let text = store().get().text.clone();
    if !text.is_empty() {
        return edit_text(text);
    }
    let settings = settings::current().clone();
    let source = settings.composing_as();
    let place = settings.home().unwrap_or_else(example_place);
    let place = format!("{:.4}, {:.4}", place.latitude(), place.longitude());
    let typed =
        [(Key::Source, source), (Key::Path, "WIDE1-1,WIDE2-1"), (Key::Place, &place), (Key::Symbol, "/-")];
    let typed = typed.into_iter().map(|(key, text)| (key, text.into())).collect();
    edit_draft(|draft| *draft = Draft { units: settings.units(), typed, ..Draft::default() });
}

pub fn edit_text(text: String) {
    let packet = Packet::parse(text.trim_end_matches(['\r', '\n']).as_bytes());
    let draft = packet.ok().and_then(|packet| Draft::from_packet(&packet, settings::current().units()));
    store().update(|composer| {
        composer.text = text;
        (composer.complaint, composer.doubts) = (None, Vec::new());
        composer.has_form = draft.is_some();
        composer.draft = draft.unwrap_or_else(|| composer.draft.clone());
    });
}

fn edit_draft(edit: impl FnOnce(&mut Draft)) {
    store().update(|composer| {
        edit(&mut composer.draft);
        let now = Date::new_0();
        composer.draft.today = (now.get_utc_month() as u8 + 1, now.get_utc_date() as u8);
        let frame = composer.draft.frame();
        composer.text = frame.as_ref().map(Frame::to_string).unwrap_or_default();
        (composer.complaint, composer.doubts) = (frame.err(), composer.draft.doubts());
        composer.has_form = true;
    });
}

pub fn set(key: Key, value: String) {
    if let (Key::Source, Ok(station)) = (key, value.trim().parse::<Station>()) {
        settings::compose_as(station.to_string());
    }
    edit_draft(|draft| drop(draft.typed.insert(key, value)));
}

pub fn choose_format(format: Format) {
    edit_draft(|draft| draft.format = format);
}

pub fn choose_form(form: Form) {
    edit_draft(|draft| {
        draft.form = form;
        if form != Form::Position && draft.format == Format::MicE {
            draft.format = Format::Plain;
        }
        // Each type wants its own form of time, and an object cannot do without.
        let now = Date::new_0();
        let now = format!("{:02}{:02}{:02}z", now.get_utc_date(), now.get_utc_hours(), now.get_utc_minutes());
        draft.typed.insert(Key::Time, if form == Form::Object { now } else { String::new() });
    });
}
