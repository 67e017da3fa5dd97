//! Fills in a form from a packet.

use aprs_log::{Unit, Units};
use aprs_packet::aprs::{
    self, Coverage, Definition, Format, Message, MessageBody, Payload, Position, Telemetry, Timestamp,
    Weather,
};
use aprs_packet::tnc2::Packet;

use super::draft::Draft;
use super::keys::{Form, Key};

impl Draft {
    /// `None` for the types that have no form.
    pub fn from_packet(packet: &Packet, units: Units) -> Option<Self> {
        let mut draft = Self::of_payload(aprs::skim(packet).payload, units)?;
        draft.put(Key::Source, Some(&packet.source));
        draft.put(Key::Path, Some(packet.path.join(",")));
        Some(draft)
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new type of packet has to be named here")]
    pub(super) fn of_payload(payload: Payload, units: Units) -> Option<Self> {
        let mut draft = Self { units, ..Self::default() };
        draft.form = match payload {
            Payload::Position(position) => {
                draft.put_position(&position);
                if position.weather.is_some() { Form::Weather } else { Form::Position }
            }
            // Its form has no weather, which would be dropped without a word.
            Payload::Object(object) if object.position.weather.is_some() => return None,
            Payload::Object(object) => {
                draft.put_position(&object.position);
                draft.put(Key::Name, Some(&object.name));
                draft.put_switch(Key::Killed, !object.alive);
                if object.is_item { Form::Item } else { Form::Object }
            }
            Payload::Weather { timestamp, weather, comment } => {
                draft.put(Key::Time, timestamp.map(Timestamp::code));
                draft.put(Key::Comment, Some(comment));
                draft.put_weather(&weather);
                Form::Weather
            }
            Payload::Status(status) => {
                draft.put(Key::Time, status.timestamp.map(Timestamp::code));
                draft.put(Key::Symbol, status.locator.as_ref().map(|(_, symbol)| symbol));
                draft.put(Key::Locator, status.locator.map(|(square, _)| square));
                draft.put(Key::Text, Some(status.text));
                Form::Status
            }
            // Its form has no gaps, so later values would move to other channels.
            Payload::Telemetry(telemetry) if !telemetry.values.is_sorted_by_key(Option::is_none) => {
                return None;
            }
            Payload::Telemetry(telemetry) => {
                draft.put_telemetry(&telemetry);
                draft.put(Key::Comment, Some(telemetry.comment));
                Form::Telemetry
            }
            Payload::Message(message) => draft.put_message(&message),
            Payload::Query(_)
            | Payload::Capabilities(_)
            | Payload::ThirdParty(_)
            | Payload::UserDefined(_)
            | Payload::Unknown(_)
            | _ => return None,
        };
        Some(draft)
    }

    fn put(&mut self, key: Key, value: Option<impl ToString>) {
        self.typed.extend(value.map(|value| (key, value.to_string())));
    }

    fn put_switch(&mut self, key: Key, on: bool) {
        self.put(key, on.then_some("on"));
    }

    fn put_amount(&mut self, key: Key, metric: Option<f64>) {
        let unit = key.unit();
        let parts = if matches!(unit, Some(Unit::Megahertz | Unit::Hectopascal)) { 1000.0 } else { 100.0 };
        let shown = metric.map(|value| unit.map_or(value, |unit| unit.convert(value, self.units)));
        self.put(key, shown.map(|value| (value * parts).round() / parts));
    }

    fn put_numbers(&mut self, key: Key, numbers: impl Iterator<Item = f64>) {
        self.put(key, Some(numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(", ")));
    }

    fn put_position(&mut self, position: &Position) {
        self.format = if position.format == Format::Nmea { Format::Plain } else { position.format };
        self.put(
            Key::Place,
            Some(format!("{:.6}, {:.6}", position.coordinates.latitude(), position.coordinates.longitude())),
        );
        self.put(Key::Symbol, Some(position.symbol));
        self.put(Key::Comment, Some(&position.comment));
        self.put(Key::Time, position.timestamp.map(Timestamp::code));
        self.put(Key::MicEStatus, position.status);
        self.put(Key::Ambiguity, Some(position.ambiguity).filter(|&digits| digits > 0));
        self.put_switch(Key::Messaging, position.messaging);
        self.put_switch(Key::Dao, position.dao);
        self.put_amount(Key::Course, position.course_deg);
        self.put_amount(Key::Speed, position.speed_kmh);
        self.put_amount(Key::Altitude, position.altitude_m);
        if let Some(frequency) = position.frequency {
            self.put_amount(Key::Megahertz, Some(frequency.mhz));
            self.put_amount(Key::Tone, frequency.tone_hz);
            self.put_amount(Key::Offset, frequency.offset_khz);
        }
        position.coverage.into_iter().for_each(|coverage| self.put_coverage(coverage));
        position.weather.iter().for_each(|weather| self.put_weather(weather));
        position.telemetry.iter().for_each(|telemetry| self.put_telemetry(telemetry));
    }

    fn put_coverage(&mut self, coverage: Coverage) {
        let (key, amount, antenna) = match coverage {
            Coverage::Range { km } => return self.put_amount(Key::Range, Some(km)),
            Coverage::Power { watts, antenna } => (Key::Power, watts, antenna),
            Coverage::Signal { strength, antenna } => (Key::Strength, strength, antenna),
        };
        self.put_amount(key, Some(amount));
        self.put_amount(Key::AntennaHeight, Some(antenna.height_m));
        self.put_amount(Key::AntennaGain, Some(antenna.gain_db));
        self.put_amount(Key::AntennaDirection, antenna.direction_deg);
    }

    fn put_weather(&mut self, weather: &Weather) {
        weather.iter().for_each(|(quantity, value)| self.put_amount(Key::Weather(quantity), Some(value)));
    }

    fn put_telemetry(&mut self, telemetry: &Telemetry) {
        self.put(Key::Sequence, telemetry.sequence);
        self.put_numbers(Key::Values, telemetry.values.into_iter().flatten());
        self.put(Key::Switches, telemetry.bits.map(|bits| format!("{bits:08b}")));
    }

    fn put_message(&mut self, message: &Message) -> Form {
        match message.addressee.strip_prefix("BLN") {
            Some(slot) => self.put(Key::Slot, Some(slot)),
            None => self.put(Key::Addressee, Some(&message.addressee)),
        }
        let (form, key, value) = match &message.body {
            MessageBody::Text { text, id, reply_ack } => {
                self.put(Key::Number, id.as_ref());
                self.put(Key::ReplyAck, reply_ack.as_ref());
                (if message.is_bulletin() { Form::Bulletin } else { Form::Message }, Key::Text, text.clone())
            }
            MessageBody::Ack(id) => (Form::Ack, Key::Number, id.clone()),
            MessageBody::Reject(id) => (Form::Reject, Key::Number, id.clone()),
            MessageBody::Definition(Definition::Names(names)) => (Form::Names, Key::Names, names.join(", ")),
            MessageBody::Definition(Definition::Units(units)) => (Form::Units, Key::Units, units.join(", ")),
            MessageBody::Definition(Definition::Bits(sense, title)) => {
                self.put(Key::Switches, Some(format!("{sense:08b}")));
                (Form::Bits, Key::Title, title.clone())
            }
            MessageBody::Definition(Definition::Equations(equations)) => {
                self.put_numbers(Key::Equations, equations.iter().flatten().copied());
                return Form::Equations;
            }
        };
        self.put(key, Some(value));
        form
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn draft(line: &str) -> Option<Draft> {
        Draft::from_packet(&Packet::parse(line.as_bytes()).unwrap(), Units::Imperial)
    }

    #[test]
    fn telemetry_with_a_gap_gets_no_form() {
        assert!(draft("A>B:T#001,1,,3,4,5,00000000").is_none());
    }

    #[test]
    fn a_comma_is_decimal_only_where_it_cannot_mean_thousands() {
        let sent = |key, typed: &str| {
            let mut draft = draft("A>B:!4903.50N/07201.75W-").unwrap();
            draft.put(key, Some(typed));
            draft.frame().map(|frame| frame.to_string())
        };
        assert!(sent(Key::Altitude, "12,000").unwrap_err().text.contains("thousands"));
        assert!(sent(Key::Altitude, "12,2").unwrap().contains("/A=000012"));
        assert!(sent(Key::Megahertz, "145,500").unwrap().contains("145.500MHz"));
    }

    #[test]
    fn every_packet_we_write_survives_its_form_in_either_units() {
        for line in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/written.txt")).lines() {
            for units in [Units::Metric, Units::Imperial] {
                let draft = Draft::from_packet(&Packet::parse(line.as_bytes()).unwrap(), units).unwrap();
                assert_eq!(draft.frame().map(|frame| frame.to_string()), Ok(line.into()));
            }
        }
    }
}
