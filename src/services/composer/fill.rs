//! Fills in a form from a packet. `build.rs` goes the other way.

use aprs_log::{Unit, Units};
use aprs_packet::aprs::{
    self, Antenna, Coverage, Definition, Format, Message, MessageBody, Payload, Position, Telemetry,
    Timestamp, Weather,
};
use aprs_packet::tnc2::Packet;

use super::draft::{Draft, SWITCH_ON};
use super::keys::{Form, Key};

impl Draft {
    /// `None` if no form can hold the packet.
    pub fn from_packet(packet: &Packet, units: Units) -> Option<Self> {
        let mut draft = Self::from_payload(aprs::skim(packet).payload, units)?;
        draft.put(Key::Source, Some(&packet.source));
        draft.put(Key::Path, Some(packet.path.join(",")));
        Some(draft)
    }

    #[deny(clippy::wildcard_enum_match_arm, reason = "a new type of packet has to be named here")]
    pub(super) fn from_payload(payload: Payload, units: Units) -> Option<Self> {
        let mut draft = Self { units, ..Self::default() };
        draft.form = match payload {
            Payload::Position(position) => {
                draft.put_position(&position);
                if position.weather.is_some() { Form::Weather } else { Form::Position }
            }
            // The object form has no weather fields, so editing it would silently drop the weather.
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
            // The form's list of values cannot skip a channel, so those after a gap would move up.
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

    /// `None` leaves the field empty.
    fn put(&mut self, key: Key, value: Option<impl ToString>) {
        if let Some(value) = value {
            self.set(key, value.to_string());
        }
    }

    fn put_switch(&mut self, key: Key, on: bool) {
        self.put(key, on.then_some(SWITCH_ON));
    }

    /// Converts to the draft's units, and rounds to the decimals that a packet can hold.
    fn put_amount(&mut self, key: Key, metric: Option<f64>) {
        let Some(metric) = metric else { return };
        let value = key.unit().map_or(metric, |unit| unit.convert(metric, self.units));
        // Kilohertz need three decimals of MHz, and 0.1 hPa three decimals of inches of mercury.
        let needs_thousandths = matches!(key.unit(), Some(Unit::Megahertz | Unit::Hectopascal));
        let scale = if needs_thousandths { 1000.0 } else { 100.0 };
        self.put(key, Some((value * scale).round() / scale));
    }

    fn put_numbers(&mut self, key: Key, numbers: impl Iterator<Item = f64>) {
        self.put(key, Some(numbers.map(|number| number.to_string()).collect::<Vec<_>>().join(", ")));
    }

    fn put_position(&mut self, position: &Position) {
        // NMEA cannot be written.
        self.format = if position.format == Format::Nmea { Format::Plain } else { position.format };
        self.put(
            Key::Place,
            Some(format!("{:.6}, {:.6}", position.coordinates.latitude(), position.coordinates.longitude())),
        );
        self.put(Key::Symbol, Some(position.symbol));
        // With the text of its details, which have no fields of their own.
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
        match position.coverage {
            Some(Coverage::Power { watts, antenna }) => {
                self.put_amount(Key::Power, Some(watts));
                self.put_antenna(antenna);
            }
            Some(Coverage::Signal { strength, antenna }) => {
                self.put_amount(Key::Strength, Some(strength));
                self.put_antenna(antenna);
            }
            Some(Coverage::Range { km }) => self.put_amount(Key::Range, Some(km)),
            None => {}
        }
        if let Some(weather) = &position.weather {
            self.put_weather(weather);
        }
        if let Some(telemetry) = &position.telemetry {
            self.put_telemetry(telemetry);
        }
    }

    fn put_antenna(&mut self, antenna: Antenna) {
        self.put_amount(Key::AntennaHeight, Some(antenna.height_m));
        self.put_amount(Key::AntennaGain, Some(antenna.gain_db));
        self.put_amount(Key::AntennaDirection, antenna.direction_deg);
    }

    fn put_weather(&mut self, weather: &Weather) {
        for (quantity, value) in weather.iter() {
            self.put_amount(Key::Weather(quantity), Some(value));
        }
    }

    fn put_telemetry(&mut self, telemetry: &Telemetry) {
        self.put(Key::Sequence, telemetry.sequence);
        self.put_numbers(Key::Values, telemetry.values.into_iter().flatten());
        self.put(Key::Switches, telemetry.bits.map(|bits| format!("{bits:08b}")));
    }

    /// Returns the form that suits the message.
    fn put_message(&mut self, message: &Message) -> Form {
        match message.addressee.strip_prefix("BLN") {
            Some(slot) => self.put(Key::Slot, Some(slot)),
            None => self.put(Key::Addressee, Some(&message.addressee)),
        }
        match &message.body {
            MessageBody::Text { text, id, reply_ack } => {
                self.put(Key::Text, Some(text));
                self.put(Key::Number, id.as_ref());
                self.put(Key::ReplyAck, reply_ack.as_ref());
                if message.is_bulletin() { Form::Bulletin } else { Form::Message }
            }
            MessageBody::Ack(id) => {
                self.put(Key::Number, Some(id));
                Form::Ack
            }
            MessageBody::Reject(id) => {
                self.put(Key::Number, Some(id));
                Form::Reject
            }
            MessageBody::Definition(definition) => self.put_definition(definition),
        }
    }

    /// Returns the form that suits the definition.
    fn put_definition(&mut self, definition: &Definition) -> Form {
        match definition {
            Definition::Names(names) => {
                self.put(Key::Names, Some(names.join(", ")));
                Form::Names
            }
            Definition::Units(units) => {
                self.put(Key::Units, Some(units.join(", ")));
                Form::Units
            }
            Definition::Equations(equations) => {
                self.put_numbers(Key::Equations, equations.iter().flatten().copied());
                Form::Equations
            }
            Definition::Bits(sense, title) => {
                self.put(Key::Switches, Some(format!("{sense:08b}")));
                self.put(Key::Title, Some(title));
                Form::Bits
            }
        }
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
        assert!(sent(Key::Altitude, "12,000").unwrap_err().to_string().contains("thousands"));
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
