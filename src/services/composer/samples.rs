//! Random drafts for property tests.

use aprs_log::Units;
use aprs_packet::aprs::{Format, Quantity};
use fastrand::Rng;

use super::draft::{Draft, MonthAndDay, SWITCH_ON};
use super::keys::{Form, Key};

const FORMATS: [Format; 3] = [Format::Plain, Format::Compressed, Format::MicE];
const UNITS: [Units; 2] = [Units::Metric, Units::Imperial];

/// Valid texts for a field, in either units. No two mean the same, and none means what an empty field does.
/// Where an amount can be smaller than the packet's step, one of them is.
pub fn texts(key: Key) -> &'static [&'static str] {
    match key {
        Key::Source => &["N0CALL", "n0call-9"],
        Key::Path => &["WIDE2-1", "WIDE1-1, WIDE2-2"],
        Key::Place => &["49.058, -72.029", "-33.5, 151.25", "JO22"],
        Key::Symbol => &["/>", "/-", "\\k", "S#", "/_", "\\l"],
        Key::Comment => &["Portable", "146/520 simplex", "73 de Zoë"],
        Key::Time => &["14:30", "09:05:15", "211700z"],
        Key::Messaging | Key::Dao | Key::Killed => &[SWITCH_ON],
        Key::MicEStatus => &["emergency", "en route", "custom 3"],
        Key::Course | Key::AntennaDirection | Key::Weather(Quantity::WindDirection) => &["0", "88", "NW"],
        Key::Speed | Key::Weather(Quantity::WindSpeed | Quantity::Gust) => &["0.02", "36", "100"],
        Key::Altitude => &["0.004", "-20", "1200"],
        Key::Ambiguity => &["1", "4"],
        Key::Megahertz => &["145,500", "438.025"],
        Key::Tone => &["88.5", "123 Hz"],
        Key::Offset => &["0.6", "-600", "5000"],
        Key::Power => &["0.3", "4", "50"],
        Key::Strength => &["0.004", "3", "9"],
        Key::AntennaHeight => &["0.5", "40", "300"],
        Key::AntennaGain => &["0.4", "3", "9"],
        Key::Range => &["0.3", "20", "150"],
        Key::Name => &["CAMP", "FIELD DAY"],
        Key::Weather(Quantity::Temperature) => &["-7", "0", "25.5"],
        Key::Weather(Quantity::Humidity) => &["1", "55%", "100"],
        Key::Weather(Quantity::Pressure) => &["29.92", "1013"],
        Key::Weather(Quantity::Luminosity) => &["0.4", "123", "1100"],
        Key::Weather(Quantity::Snow) => &["0.4", "30", "100"],
        Key::Weather(_) => &["0.004", "2", "9"],
        Key::Text => &["Net at eight", "QRV?"],
        Key::Locator => &["FN42", "io91sx"],
        Key::Addressee => &["N0CALL-7", "wxbot"],
        Key::Number => &["1", "AB"],
        Key::ReplyAck => &["7", "CD"],
        Key::Slot => &["3", "A", "4WX"],
        Key::Sequence => &["5", "999"],
        Key::Values => &["7", "1, 2, 3, 4, 5", "199, 0, 255, 73, 12.5"],
        Key::Switches => &["01101001", "10000000"],
        Key::Names => &["Battery", "Battery, Temp"],
        Key::Units => &["V", "V, deg.C"],
        Key::Equations => &["0, 0.075, 0", "0, 1, 0, 0, 0.5, -40"],
        Key::Title => &["Balloon", "Solar digi"],
    }
}

/// Each form, with each format that it allows.
pub fn forms_and_formats() -> impl Iterator<Item = (Form, Format)> {
    let pairs = Form::NAMED.into_iter().flat_map(|(form, _)| FORMATS.map(|format| (form, format)));
    pairs.filter(|&(form, format)| form.allows(format))
}

pub fn visible_keys(form: Form) -> impl Iterator<Item = Key> {
    [Key::Source, Key::Path].into_iter().chain(form.all_keys())
}

/// Fills a random subset of the fields, in a mix of units, and then heeds complaints until it makes a packet.
/// A few drafts still make none.
pub fn draft(rng: &mut Rng, form: Form, format: Format) -> Draft {
    let mut draft = Draft { form, format, today: MonthAndDay { month: 12, day: 24 }, ..Draft::default() };
    let density = rng.f32();
    for key in visible_keys(form) {
        if rng.f32() < density {
            fill(rng, &mut draft, key);
        }
    }
    for _ in 0..12 {
        let Some(key) = draft.frame().err().and_then(|complaint| complaint.key()) else { break };
        if draft.raw(key).is_empty() {
            fill(rng, &mut draft, key);
        } else {
            draft.set(key, String::new());
        }
    }
    draft
}

/// A draft of any form, which at times has text that cannot be read.
pub fn any_draft(rng: &mut Rng) -> Draft {
    let pairs: Vec<_> = forms_and_formats().collect();
    let (form, format) = rng.choice(pairs).unwrap();
    let mut draft = draft(rng, form, format);
    for key in visible_keys(form) {
        if rng.u8(..25) == 0 {
            draft.set(key, rng.choice([" ", "plenty", "12,000", "\"\\\n"]).unwrap().into());
        }
    }
    draft.set_units(rng.choice(UNITS).unwrap());
    draft
}

fn fill(rng: &mut Rng, draft: &mut Draft, key: Key) {
    draft.set_units(rng.choice(UNITS).unwrap());
    draft.set(key, rng.choice(texts(key)).unwrap().to_string());
}
