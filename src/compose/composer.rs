//! Keeps the form and the TNC2 text in step, whichever of them is edited.

use aprs_packet::aprs::{self, Format};
use aprs_packet::ax25::{Frame, Station};
use aprs_packet::tnc2::Packet;
use js_sys::Date;

use super::draft::Draft;
use super::keys::{Form, Key};
use crate::app::Route;
use crate::{settings, studio::studio};

/// Where a first packet is, until the user says otherwise.
const EXAMPLE_PLACE: [f64; 2] = [49.0583, -72.0292];

#[derive(Default)]
pub struct Composer {
    pub draft: Draft,
    pub text: String,
    /// Why the form makes no packet. The text is then out of date.
    pub complaint: Option<String>,
    /// False while the text is something that no form can hold.
    pub has_form: bool,
}

impl Composer {
    /// What would be sent, or why nothing can be.
    pub fn frame(&self) -> Result<Frame, String> {
        match (&self.complaint, self.text.trim_end_matches(['\r', '\n'])) {
            (Some(complaint), _) => Err(complaint.clone()),
            (_, text) if text.contains('\n') => Err("there is more than one line; a packet has one".into()),
            (_, text) => text.parse::<Frame>().map_err(|error| error.to_string()),
        }
    }
}

pub fn has_example_position(frame: &Frame) -> bool {
    let place = aprs::skim(&Packet::from(frame)).payload.position().map(|position| position.coordinates);
    place
        .is_some_and(|at| (at.latitude() - EXAMPLE_PLACE[0]).hypot(at.longitude() - EXAMPLE_PLACE[1]) < 0.001)
}

/// Opens a packet on the Compose screen.
pub fn open(line: &str) {
    edit_text(line.into());
    Route::Compose.go();
}

/// Starts a first packet, or follows a change of units.
pub fn prepare() {
    let (text, settings) = (studio().composer.get().text.clone(), studio().settings.get().clone());
    if !text.is_empty() {
        return edit_text(text);
    }
    let source = if settings.callsign.is_empty() { "N0CALL" } else { &settings.callsign };
    let [latitude, longitude] = settings.home.unwrap_or(EXAMPLE_PLACE);
    let place = format!("{latitude:.4}, {longitude:.4}");
    let typed =
        [(Key::Source, source), (Key::Path, "WIDE1-1,WIDE2-1"), (Key::Place, &place), (Key::Symbol, "/-")];
    let typed = typed.into_iter().map(|(key, text)| (key, text.into())).collect();
    edit_draft(|draft| *draft = Draft { units: settings.units, typed, ..Draft::default() });
}

pub fn edit_text(text: String) {
    let packet = Packet::parse(text.trim_end_matches(['\r', '\n']).as_bytes());
    let draft = packet.ok().and_then(|packet| Draft::from_packet(&packet, studio().settings.get().units));
    studio().composer.update(|composer| {
        (composer.text, composer.complaint, composer.has_form) = (text, None, draft.is_some());
        composer.draft = draft.unwrap_or_else(|| composer.draft.clone());
    });
}

pub fn edit_draft(edit: impl FnOnce(&mut Draft)) {
    studio().composer.update(|composer| {
        edit(&mut composer.draft);
        composer.complaint = composer.draft.frame().map(|frame| composer.text = frame.to_string()).err();
        composer.has_form = true;
    });
}

pub fn set(key: Key, value: String) {
    if let (Key::Source, Ok(station)) = (key, value.trim().parse::<Station>()) {
        settings::change(|settings| settings.callsign = station.to_string());
    }
    edit_draft(|draft| drop(draft.typed.insert(key, value)));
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
