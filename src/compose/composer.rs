//! Keeps the form and the TNC2 text in step, whichever of them is edited.

use aprs_packet::aprs::{self, Coordinates, Format};
use aprs_packet::ax25::{Frame, Station};
use aprs_packet::tnc2::Packet;
use js_sys::Date;

use super::draft::Draft;
use super::keys::{Form, Key};
use crate::app::Route;
use crate::{settings, studio::studio};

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

/// Where a first packet is, until the user says otherwise.
pub fn example_place() -> Coordinates {
    Coordinates::new(49.0583, -72.0292).expect("this is on Earth")
}

pub fn has_example_position(frame: &Frame) -> bool {
    aprs::skim(&Packet::from(frame)).payload.position().is_some_and(|position| {
        // With digits hidden, a position reads back as the centre of its area.
        let area_km = [0.0, 0.2, 2.0, 20.0, 120.0][usize::from(position.ambiguity)];
        position.coordinates.course_to(example_place()).0 < 0.1 + 0.6 * area_km
    })
}

/// Opens a packet on the Compose screen.
pub fn open(line: &str) {
    edit_text(line.into());
    Route::Compose.go();
}

/// Starts a first packet, or follows a change of units.
pub fn prepare() {
    // An unfinished form is newer than the text.
    if studio().composer.get().complaint.is_some() {
        return;
    }
    let (text, settings) = (studio().composer.get().text.clone(), studio().settings.get().clone());
    if !text.is_empty() {
        return edit_text(text);
    }
    let source = if settings.callsign.is_empty() { "N0CALL" } else { &settings.callsign };
    let place = settings.home().unwrap_or_else(example_place);
    let place = format!("{:.4}, {:.4}", place.latitude(), place.longitude());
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_is_known_with_any_digits_hidden() {
        let is_example = |place: &str| has_example_position(&format!("A>B:!{place}W-").parse().unwrap());
        let hidden = [
            "4903.50N/07201.75",
            "4903.5 N/07201.7 ",
            "4903.  N/07201.  ",
            "490 .  N/0720 .  ",
            "49  .  N/072  .  ",
        ];
        assert!(hidden.into_iter().all(is_example));
        assert!(!["4903.70N/07201.75", "4906.  N/07201.  ", "47  .  N/072  .  "].into_iter().any(is_example));
    }
}
