//! A draft as it is stored. A later release has to open it, so none of the names here may change.

use std::collections::BTreeMap;

use aprs_log::Units;
use aprs_packet::aprs::{Format, Quantity};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::draft::{Draft, Entry};
use super::keys::{Form, Key};

/// Names are strings, so that one from a later release is passed over and the rest still opens.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredDraft {
    form: String,
    format: String,
    units: Units,
    fields: BTreeMap<String, StoredField>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct StoredField {
    text: String,
    /// The units that it was typed in, if they are not the draft's.
    #[serde(skip_serializing_if = "Option::is_none")]
    units: Option<Units>,
}

impl Serialize for Draft {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredDraft::from(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Draft {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        StoredDraft::deserialize(deserializer).map(Self::from)
    }
}

impl From<&Draft> for StoredDraft {
    fn from(draft: &Draft) -> Self {
        let fields = draft.typed.iter().map(|(&key, entry)| {
            let units = Some(entry.units).filter(|&units| units != draft.units);
            (key_name(key).into(), StoredField { text: entry.text.clone(), units })
        });
        Self {
            form: form_name(draft.form).into(),
            format: format_name(draft.format).into(),
            units: draft.units,
            fields: fields.collect(),
        }
    }
}

impl From<StoredDraft> for Draft {
    fn from(mut stored: StoredDraft) -> Self {
        let form = all_forms().find(|&form| form_name(form) == stored.form).unwrap_or_default();
        let format = [Format::Compressed, Format::MicE]
            .into_iter()
            .find(|&format| format_name(format) == stored.format && form.allows(format))
            .unwrap_or(Format::Plain);
        let typed = all_keys().filter_map(|key| {
            let field = stored.fields.remove(key_name(key)).filter(|field| !field.text.is_empty())?;
            Some((key, Entry { text: field.text, units: field.units.unwrap_or(stored.units) }))
        });
        Self { form, format, units: stored.units, typed: typed.collect(), ..Self::default() }
    }
}

fn all_forms() -> impl Iterator<Item = Form> {
    Form::NAMED.into_iter().map(|(form, _)| form)
}

/// A key comes once for each form that has it.
fn all_keys() -> impl Iterator<Item = Key> {
    [Key::Source, Key::Path].into_iter().chain(all_forms().flat_map(Form::all_keys))
}

fn form_name(form: Form) -> &'static str {
    match form {
        Form::Position => "position",
        Form::Object => "object",
        Form::Item => "item",
        Form::Weather => "weather",
        Form::Status => "status",
        Form::Message => "message",
        Form::Ack => "ack",
        Form::Reject => "reject",
        Form::Bulletin => "bulletin",
        Form::Telemetry => "telemetry",
        Form::Names => "telemetry_names",
        Form::Units => "telemetry_units",
        Form::Equations => "telemetry_equations",
        Form::Bits => "telemetry_bits",
    }
}

fn format_name(format: Format) -> &'static str {
    match format {
        // NMEA cannot be written, so no draft has it.
        Format::Plain | Format::Nmea => "plain",
        Format::Compressed => "compressed",
        Format::MicE => "mic_e",
    }
}

fn key_name(key: Key) -> &'static str {
    match key {
        Key::Source => "source",
        Key::Path => "path",
        Key::Place => "position",
        Key::Symbol => "symbol",
        Key::Comment => "comment",
        Key::Time => "time",
        Key::Messaging => "messaging",
        Key::MicEStatus => "mic_e_status",
        Key::Course => "course",
        Key::Speed => "speed",
        Key::Altitude => "altitude",
        Key::Ambiguity => "ambiguity",
        Key::Dao => "dao",
        Key::Megahertz => "frequency",
        Key::Tone => "tone",
        Key::Offset => "offset",
        Key::Power => "power",
        Key::Strength => "df_strength",
        Key::AntennaHeight => "antenna_height",
        Key::AntennaGain => "antenna_gain",
        Key::AntennaDirection => "antenna_direction",
        Key::Range => "range",
        Key::Name => "name",
        Key::Killed => "killed",
        Key::Weather(Quantity::WindDirection) => "wind_direction",
        Key::Weather(Quantity::WindSpeed) => "wind_speed",
        Key::Weather(Quantity::Gust) => "gust",
        Key::Weather(Quantity::Temperature) => "temperature",
        Key::Weather(Quantity::RainLastHour) => "rain_last_hour",
        Key::Weather(Quantity::RainLastDay) => "rain_last_day",
        Key::Weather(Quantity::RainSinceMidnight) => "rain_since_midnight",
        Key::Weather(Quantity::Humidity) => "humidity",
        Key::Weather(Quantity::Pressure) => "pressure",
        Key::Weather(Quantity::Luminosity) => "luminosity",
        Key::Weather(Quantity::Snow) => "snow",
        Key::Text => "text",
        Key::Locator => "locator",
        Key::Addressee => "addressee",
        Key::Number => "message_number",
        Key::ReplyAck => "reply_ack",
        Key::Slot => "bulletin_number",
        Key::Sequence => "telemetry_sequence",
        Key::Values => "telemetry_values",
        Key::Switches => "telemetry_bits",
        Key::Names => "telemetry_names",
        Key::Units => "telemetry_units",
        Key::Equations => "telemetry_equations",
        Key::Title => "telemetry_title",
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::super::draft::MonthAndDay;
    use super::super::samples;
    use super::*;

    const VERSION_1: &str = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/draft-1.json"));

    fn open(json: Value) -> Draft {
        serde_json::from_value(json).unwrap()
    }

    #[test]
    fn a_version_1_draft_opens_whole() {
        let stored: Value = serde_json::from_str(VERSION_1).unwrap();
        let draft = open(stored.clone());
        assert_eq!(serde_json::to_value(&draft).unwrap(), stored);
        assert_eq!(all_keys().find(|&key| draft.raw(key).is_empty()), None);
        assert_eq!(
            (draft.form, draft.format, draft.units),
            (Form::Object, Format::Compressed, Units::Imperial)
        );
        assert_eq!(draft.shown(Key::Altitude).text, "1200");
        assert_eq!(draft.shown(Key::Speed).text, "62.1");
    }

    #[test]
    fn version_1_names_every_form_and_format() {
        let forms = "position object item weather status message ack reject bulletin telemetry telemetry_names \
            telemetry_units telemetry_equations telemetry_bits";
        assert!(forms.split(' ').map(|name| open(json!({ "form": name })).form).eq(all_forms()));
        let formats = ["plain", "compressed", "mic_e"].map(|name| open(json!({ "format": name })).format);
        assert_eq!(formats, [Format::Plain, Format::Compressed, Format::MicE]);
    }

    #[test]
    fn unknown_names_are_passed_over_and_missing_members_take_defaults() {
        assert_eq!(open(json!({})), Draft::default());
        let later = open(json!({
            "form": "query",
            "format": "lora",
            "colour": "red",
            "fields": { "dcs": { "text": "023" }, "tone": { "text": "88.5", "locked": true }, "path": {} },
        }));
        let mut expected = Draft::default();
        expected.set(Key::Tone, "88.5".into());
        assert_eq!(later, expected);
    }

    #[test]
    fn a_format_that_the_form_does_not_allow_opens_as_plain() {
        assert_eq!(open(json!({ "form": "item", "format": "mic_e" })).format, Format::Plain);
    }

    #[test]
    fn every_draft_survives_storage_but_for_the_date() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..300 {
            let draft = samples::any_draft(&mut rng);
            let opened: Draft = serde_json::from_str(&serde_json::to_string(&draft).unwrap()).unwrap();
            assert_eq!(opened, Draft { today: MonthAndDay::default(), ..draft });
        }
    }
}
