//! Builds a packet from a form. `fill.rs` goes the other way.

use aprs_packet::aprs::{
    Antenna, Coverage, Definition, Frequency, Message, MessageBody, Object, Payload, Position, Quantity,
    Status, Subject, Symbol, Telemetry, Timestamp, Weather,
};
use aprs_packet::ax25::{Frame, Station};
use aprs_packet::text;

use super::complaint::Complaint;
use super::draft::{Draft, mic_e_statuses};
use super::keys::{Form, Key};
use super::typed::Expected;

const WEATHER_STATION: Symbol = Symbol { table: b'/', code: b'_' };

impl Draft {
    pub fn frame(&self) -> Result<Frame, Complaint> {
        let emitted = self
            .payload()?
            .emit()
            .map_err(|refusal| Complaint::Refused { key: self.field_holding(refusal.subject()), refusal })?;
        let source = self.source()?;
        let path = self.raw(Key::Path);
        // In TNC2 text, a colon would end the addresses.
        if path.contains(':') {
            return Err(Complaint::ColonInPath);
        }
        let mut addresses = vec![emitted.destination.as_str()];
        addresses.extend(path.split([',', ' ']).filter(|hop| !hop.is_empty()));
        // All but the path has been checked by now.
        format!("{source}>{}:{}", addresses.join(","), text::escape(&emitted.info))
            .parse()
            .map_err(Complaint::Path)
    }

    /// The field of this form that holds a value which the packet writer has refused.
    fn field_holding(&self, subject: Subject) -> Option<Key> {
        let candidates: &[Key] = match subject {
            Subject::Packet => &[Key::Comment, Key::Names, Key::Units, Key::Equations],
            Subject::Time => &[Key::Time],
            Subject::Coordinates => &[Key::Place],
            Subject::Ambiguity => &[Key::Ambiguity],
            Subject::ExtraPrecision => &[Key::Dao],
            Subject::Symbol => &[Key::Symbol],
            Subject::Course => &[Key::Course, Key::Weather(Quantity::WindDirection)],
            Subject::Speed => &[Key::Speed, Key::Weather(Quantity::WindSpeed)],
            Subject::Altitude => &[Key::Altitude],
            // Coverage is refused only together with motion, so the motion's field is marked.
            Subject::Coverage if self.is_filled(Key::Course) => &[Key::Course],
            Subject::Coverage => &[Key::Speed],
            Subject::Range => &[Key::Range],
            Subject::Power => &[Key::Power],
            Subject::SignalStrength => &[Key::Strength],
            Subject::AntennaHeight => &[Key::AntennaHeight],
            Subject::AntennaGain => &[Key::AntennaGain],
            Subject::AntennaDirection => &[Key::AntennaDirection],
            Subject::Frequency => &[Key::Megahertz],
            Subject::Tone => &[Key::Tone],
            Subject::Offset => &[Key::Offset],
            Subject::Measurement(quantity) => &[Key::Weather(quantity)],
            Subject::MicEStatus => &[Key::MicEStatus],
            Subject::Comment => &[Key::Comment],
            Subject::Name => &[Key::Name],
            Subject::Text => &[Key::Text],
            Subject::Locator => &[Key::Locator],
            Subject::Addressee => &[Key::Addressee, Key::Slot],
            Subject::MessageNumber => &[Key::Number],
            // An acknowledgement's form takes `12}34` in its one field.
            Subject::ReplyAck => &[Key::ReplyAck, Key::Number],
            Subject::Sequence => &[Key::Sequence],
            Subject::Telemetry => &[Key::Values],
            Subject::Definition => &[Key::Names, Key::Units, Key::Equations],
            Subject::Title => &[Key::Title],
            _ => &[],
        };
        candidates.iter().copied().find(|&key| self.form.has(key))
    }

    fn source(&self) -> Result<Station, Complaint> {
        self.raw(Key::Source).trim().parse().map_err(Complaint::Source)
    }

    pub(super) fn payload(&self) -> Result<Payload, Complaint> {
        let addressee = self.text(Key::Addressee);
        Ok(match self.form {
            Form::Position => Payload::Position(self.position()?),
            Form::Object | Form::Item => Payload::Object(Object {
                name: self.text(Key::Name),
                alive: !self.is_filled(Key::Killed),
                is_item: self.form == Form::Item,
                position: self.position()?,
            }),
            Form::Weather if self.is_filled(Key::Place) => Payload::Position(Position {
                symbol: WEATHER_STATION,
                weather: Some(self.weather()?),
                ..self.position()?
            }),
            Form::Weather => Payload::Weather {
                timestamp: Some(self.date()?),
                weather: self.weather()?,
                comment: self.text(Key::Comment),
            },
            Form::Status => {
                let symbol = self.symbol()?;
                let locator = self.get(Key::Locator).map(|square| (square.into(), symbol));
                Payload::Status(Status { timestamp: self.time()?, locator, text: self.text(Key::Text) })
            }
            Form::Message => message(&addressee, self.message_text()),
            Form::Bulletin => {
                message(&format!("BLN{}", self.get(Key::Slot).unwrap_or("1")), self.message_text())
            }
            Form::Ack => message(&addressee, MessageBody::Ack(self.text(Key::Number))),
            Form::Reject => message(&addressee, MessageBody::Reject(self.text(Key::Number))),
            Form::Telemetry => {
                Payload::Telemetry(Telemetry { comment: self.text(Key::Comment), ..self.telemetry()? })
            }
            Form::Names => self.definition(Definition::Names(self.list(Key::Names)))?,
            Form::Units => self.definition(Definition::Units(self.list(Key::Units)))?,
            Form::Equations => self.definition(Definition::Equations(self.equations()?))?,
            Form::Bits => {
                let sense = self.switches()?.unwrap_or(0xFF);
                self.definition(Definition::Bits(sense, self.text(Key::Title)))?
            }
        })
    }

    fn position(&self) -> Result<Position, Complaint> {
        let tone_hz = self.amount(Key::Tone)?;
        let offset_khz = self.amount(Key::Offset)?;
        Ok(Position {
            format: self.format,
            coordinates: self.raw(Key::Place).parse().map_err(Complaint::Place)?,
            ambiguity: self
                .parse(Key::Ambiguity, Expected::Ambiguity, |text| text.parse().ok())?
                .unwrap_or(0),
            dao: self.is_filled(Key::Dao),
            symbol: self.symbol()?,
            timestamp: self.time()?,
            messaging: self.is_filled(Key::Messaging),
            course_deg: self.amount(Key::Course)?,
            speed_kmh: self.amount(Key::Speed)?,
            altitude_m: self.amount(Key::Altitude)?,
            coverage: self.coverage()?,
            frequency: self.amount(Key::Megahertz)?.map(|mhz| Frequency { mhz, tone_hz, offset_khz }),
            telemetry: if self.is_filled(Key::Values) { Some(self.telemetry()?) } else { None },
            status: self.parse(Key::MicEStatus, Expected::MicEStatus, |text| {
                mic_e_statuses().find(|status| status.to_string() == text)
            })?,
            comment: self.text(Key::Comment),
            ..Position::default()
        })
    }

    fn coverage(&self) -> Result<Option<Coverage>, Complaint> {
        let antenna = Antenna {
            height_m: self.amount(Key::AntennaHeight)?.unwrap_or(0.0),
            gain_db: self.amount(Key::AntennaGain)?.unwrap_or(0.0),
            direction_deg: self.amount(Key::AntennaDirection)?,
        };
        match (self.amount(Key::Power)?, self.amount(Key::Strength)?, self.amount(Key::Range)?) {
            (None, None, None) => Ok(None),
            (Some(watts), None, None) => Ok(Some(Coverage::Power { watts, antenna })),
            (None, Some(strength), None) => Ok(Some(Coverage::Signal { strength, antenna })),
            (None, None, Some(km)) => Ok(Some(Coverage::Range { km })),
            (_, _, Some(_)) => Err(Complaint::SecondCoverage(Key::Range)),
            (_, _, None) => Err(Complaint::SecondCoverage(Key::Strength)),
        }
    }

    fn weather(&self) -> Result<Weather, Complaint> {
        let mut measured = Vec::new();
        for quantity in Quantity::ALL {
            if let Some(value) = self.amount(Key::Weather(quantity))? {
                measured.push((quantity, value));
            }
        }
        Ok(measured.into_iter().collect())
    }

    /// The time with a month, as weather without a position needs it.
    fn date(&self) -> Result<Timestamp, Complaint> {
        match self.time()? {
            Some(date @ Timestamp::Date { .. }) => Ok(date),
            Some(Timestamp::Day { day, hour, minute, local: false }) => {
                Ok(Timestamp::Date { month: self.today.month, day, hour, minute })
            }
            _ => Err(Complaint::WeatherNeedsTime),
        }
    }

    fn message_text(&self) -> MessageBody {
        MessageBody::Text {
            text: self.text(Key::Text),
            id: self.get(Key::Number).map(String::from),
            reply_ack: self.get(Key::ReplyAck).map(String::from),
        }
    }

    fn telemetry(&self) -> Result<Telemetry, Complaint> {
        let values = self.numbers(Key::Values)?;
        if values.len() > 5 {
            return Err(Complaint::TooManyValues);
        }
        let sequence = self.parse(Key::Sequence, Expected::WholeNumber, |text| text.parse().ok())?;
        Ok(Telemetry {
            sequence: Some(sequence.unwrap_or(0)),
            values: std::array::from_fn(|channel| values.get(channel).copied()),
            bits: self.switches()?,
            comment: String::new(),
        })
    }

    fn equations(&self) -> Result<Vec<[f64; 3]>, Complaint> {
        match self.numbers(Key::Equations)?.as_chunks() {
            (equations, []) => Ok(equations.into()),
            _ => Err(Complaint::IncompleteEquation),
        }
    }

    /// A definition is addressed to the station whose telemetry it describes, which is usually the sender.
    fn definition(&self, definition: Definition) -> Result<Payload, Complaint> {
        let addressee = match self.get(Key::Addressee) {
            Some(addressee) => addressee,
            None => {
                // Checked here, or the writer would blame a bad callsign on the empty addressee field.
                self.source()?;
                self.raw(Key::Source).trim()
            }
        };
        Ok(message(addressee, MessageBody::Definition(definition)))
    }
}

fn message(addressee: &str, body: MessageBody) -> Payload {
    Payload::Message(Message { addressee: addressee.to_uppercase(), body })
}

#[cfg(test)]
mod tests {
    use aprs_packet::aprs::Format;

    use super::super::draft::{MonthAndDay, SWITCH_ON};
    use super::*;

    /// A draft that makes a packet on any form.
    fn valid(form: Form, format: Format) -> Draft {
        let fields = [
            (Key::Source, "N0CALL"),
            (Key::Place, "49.058, -72.029"),
            (Key::Time, if form == Form::Object { "14:30" } else { "" }),
            (Key::Name, "CAMP"),
            (Key::Addressee, if form.has(Key::Number) { "N0CALL-7" } else { "" }),
            (Key::Number, "1"),
            (Key::Values, "1, 2, 3, 4, 5"),
            (Key::Names, "Battery"),
            (Key::Units, "V"),
            (Key::Equations, "0, 1, 0"),
        ];
        with(Draft { form, format, today: MonthAndDay { month: 12, day: 24 }, ..Draft::default() }, &fields)
    }

    fn with(mut draft: Draft, fields: &[(Key, &str)]) -> Draft {
        for &(key, text) in fields {
            draft.set(key, text.into());
        }
        draft
    }

    /// The other fields without which a field is not sent.
    fn companions(key: Key) -> &'static [(Key, &'static str)] {
        match key {
            Key::Course | Key::Speed => &[(Key::Course, "10"), (Key::Speed, "10")],
            Key::Weather(Quantity::WindDirection | Quantity::WindSpeed) => {
                &[(Key::Weather(Quantity::WindDirection), "10"), (Key::Weather(Quantity::WindSpeed), "10")]
            }
            Key::Tone | Key::Offset => &[(Key::Megahertz, "145.5")],
            Key::AntennaHeight | Key::AntennaGain | Key::AntennaDirection => &[(Key::Power, "4")],
            Key::Symbol => &[(Key::Locator, "FN42")],
            _ => &[],
        }
    }

    /// Text that the form cannot read, and values that the packet writer refuses.
    fn bad_values(key: Key) -> Vec<String> {
        let long = "L".repeat(300);
        let many = |entry: &str, count: usize| vec![entry; count].join(",");
        let values: &[&str] = match key {
            Key::Messaging | Key::Dao | Key::Killed => &[],
            Key::MicEStatus => &["asleep"],
            Key::Source => &["", "N0CALL-16", "N0 CALL", &long],
            Key::Path => &["WIDE1:1", "WIDE1-99", &many("WIDE1", 9)],
            Key::Place => &["Paris", "91, 0"],
            Key::Symbol => &["car", "?>", "/\u{7f}"],
            Key::Time => &["noon", "25:00"],
            Key::Ambiguity => &["few", "5"],
            Key::Comment => &["a|b", &long, &long[..250]],
            Key::Name | Key::Text | Key::Addressee | Key::Slot | Key::Title => &["a|b", &long],
            Key::Locator => &["Paris"],
            Key::Number => &["123456", "1}123456"],
            Key::ReplyAck => &["123456"],
            Key::Sequence => &["first", "9999"],
            Key::Values => &["high", "1,2,3,4,5,6", "1,2,3,4,1e12"],
            Key::Switches => &["101"],
            Key::Names | Key::Units => &["", "a|b", &many("V", 14), &many(&long[..24], 13)],
            Key::Equations => {
                &["", "steep", "1, 2", "1, 2, inf", "1, 2, 1e30", &many("1", 18), &many("1e23", 15)]
            }
            _ => &["plenty", "9999999"],
        };
        values.iter().map(ToString::to_string).collect()
    }

    #[test]
    fn the_error_of_every_field_lands_on_that_field() {
        let mut misplaced = Vec::new();
        for (form, _) in Form::NAMED {
            let formats = [Format::Plain, Format::Compressed, Format::MicE];
            for format in formats.into_iter().filter(|&format| form.allows(format)) {
                for key in form.all_keys().chain([Key::Source, Key::Path]) {
                    let draft = with(valid(form, format), companions(key));
                    assert_eq!(draft.frame().err(), None, "{form:?} {format:?} {key:?}");
                    for bad in bad_values(key) {
                        let complaint = with(draft.clone(), &[(key, &bad)]).frame().err();
                        if complaint.as_ref().and_then(Complaint::key) != Some(key) {
                            misplaced.push(format!("{form:?} {format:?} {key:?} {bad:.20}: {complaint:?}"));
                        }
                    }
                }
            }
        }
        assert!(misplaced.is_empty(), "{misplaced:#?}");
    }

    #[test]
    fn a_conflict_lands_on_one_of_its_fields() {
        for (form, fields, blamed) in [
            (Form::Position, [(Key::Ambiguity, "1"), (Key::Dao, SWITCH_ON)], Key::Dao),
            (Form::Position, [(Key::Power, "4"), (Key::Course, "90")], Key::Course),
            (Form::Position, [(Key::Power, "4"), (Key::Speed, "50")], Key::Speed),
            (Form::Position, [(Key::Power, "4"), (Key::Range, "50")], Key::Range),
            (Form::Position, [(Key::Symbol, "/_"), (Key::Speed, "50")], Key::Symbol),
            (Form::Position, [(Key::Symbol, "\\l"), (Key::Speed, "50")], Key::Symbol),
            (Form::Status, [(Key::Locator, "FN42"), (Key::Time, "14:30")], Key::Time),
            (Form::Weather, [(Key::Place, ""), (Key::Time, "")], Key::Time),
            (Form::Message, [(Key::Number, ""), (Key::ReplyAck, "7")], Key::ReplyAck),
        ] {
            let complaint = with(valid(form, Format::Plain), &fields).frame().unwrap_err();
            assert_eq!(complaint.key(), Some(blamed), "{complaint}");
        }
    }
}
