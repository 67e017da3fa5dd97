//! What is typed into a form, and the packet that it makes.

use std::collections::BTreeMap;

use aprs_log::Units;
use aprs_packet::aprs::{
    Antenna, Coverage, Definition, Format, Frequency, Message, MessageBody, MicEStatus, Object,
};
use aprs_packet::aprs::{Payload, Position, Quantity, Status, Symbol, Telemetry, Timestamp};
use aprs_packet::{ax25::Frame, text};

use super::complaint::Complaint;
use super::keys::{Form, Key};
use super::typed;

type Checked<T> = Result<T, Complaint>;

pub const WEATHER_STATION: Symbol = Symbol { table: b'/', code: b'_' };

pub fn mic_e_statuses() -> impl Iterator<Item = MicEStatus> {
    (0..7).map(MicEStatus::Standard).chain((0..7).map(MicEStatus::Custom)).chain([MicEStatus::Emergency])
}

fn must_be(key: Key, expected: &str) -> Complaint {
    Complaint::about(key, format!("“{}” must be {expected}", key.describe().0))
}

#[derive(Clone, Default, PartialEq)]
pub struct Draft {
    pub form: Form,
    pub format: Format,
    /// What the amounts are typed in.
    pub units: Units,
    pub typed: BTreeMap<Key, String>,
    /// The month and the day in UTC, for a time that is typed without them.
    pub today: (u8, u8),
}

impl Draft {
    pub fn raw(&self, key: Key) -> &str {
        self.typed.get(&key).map_or("", String::as_str)
    }

    pub fn frame(&self) -> Checked<Frame> {
        let emitted = self.payload()?.emit().map_err(|refusal| Complaint::of_refusal(&refusal, self.form))?;
        let hops = self.raw(Key::Path).split([',', ' ']).filter(|hop| !hop.is_empty());
        let source: aprs_packet::ax25::Station =
            self.raw(Key::Source).trim().parse().map_err(|error| Complaint::about(Key::Source, error))?;
        let addresses: Vec<_> = [emitted.destination.as_str()].into_iter().chain(hops).collect();
        if self.raw(Key::Path).contains(':') {
            return Err(Complaint::about(Key::Path, "the path may not hold a colon"));
        }
        format!("{source}>{}:{}", addresses.join(","), text::escape(&emitted.info))
            .parse()
            .map_err(|error| Complaint::about(Key::Path, error))
    }

    /// What is in a box of the present form, unless it is empty.
    fn get(&self, key: Key) -> Option<&str> {
        Some(self.raw(key).trim()).filter(|text| !text.is_empty() && self.form.has(key))
    }

    fn text(&self, key: Key) -> String {
        self.get(key).unwrap_or_default().into()
    }

    fn read<T>(&self, key: Key, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Checked<Option<T>> {
        self.get(key).map(|text| parse(text).ok_or_else(|| must_be(key, expected))).transpose()
    }

    /// A number, in metric.
    pub(super) fn amount(&self, key: Key) -> Checked<Option<f64>> {
        let read =
            |text| typed::amount(text, key.unit(), self.units).map_err(|expected| must_be(key, &expected));
        self.get(key).map(read).transpose()
    }

    fn list(&self, key: Key) -> Vec<String> {
        self.get(key).into_iter().flat_map(|text| text.split(',')).map(|item| item.trim().into()).collect()
    }

    fn numbers(&self, key: Key) -> Checked<Vec<f64>> {
        let all = |_: &str| self.list(key).iter().map(|item| item.parse().ok()).collect();
        Ok(self.read(key, "numbers with commas between them", all)?.unwrap_or_default())
    }

    fn time(&self) -> Checked<Option<Timestamp>> {
        self.read(Key::Time, "a time like 14:30 or 14:30:15, or with its day like 241430z", |text| {
            typed::time(text, self.today.1)
        })
    }

    fn switches(&self) -> Checked<Option<u8>> {
        self.read(Key::Switches, "eight binary digits", |text| {
            u8::from_str_radix(text, 2).ok().filter(|_| text.len() == 8)
        })
    }

    pub fn symbol(&self) -> Checked<Symbol> {
        let pair = |text: &str| {
            <[u8; 2]>::try_from(text.as_bytes()).ok().map(|[table, code]| Symbol { table, code })
        };
        Ok(self.read(Key::Symbol, "two characters: the table, then the code", pair)?.unwrap_or_default())
    }

    pub(super) fn payload(&self) -> Checked<Payload> {
        let message =
            |addressee: String, body| Payload::Message(Message { addressee: addressee.to_uppercase(), body });
        let to = self.text(Key::Addressee);
        let define = |definition| {
            message(
                self.get(Key::Addressee).unwrap_or(self.raw(Key::Source).trim()).into(),
                MessageBody::Definition(definition),
            )
        };
        let [id, reply_ack] = [Key::Number, Key::ReplyAck].map(|key| self.get(key).map(String::from));
        let (text, comment) = (self.text(Key::Text), self.text(Key::Comment));
        Ok(match self.form {
            Form::Weather if self.get(Key::Place).is_none() => {
                let timestamp = match self.time()? {
                    Some(date @ Timestamp::Date { .. }) => Some(date),
                    Some(Timestamp::Day { day, hour, minute, local: false }) => {
                        Some(Timestamp::Date { month: self.today.0, day, hour, minute })
                    }
                    _ => {
                        return Err(Complaint::about(
                            Key::Time,
                            "weather without a position needs a time, like 14:30",
                        ));
                    }
                };
                Payload::Weather { timestamp, weather: self.weather()?, comment }
            }
            Form::Weather => Payload::Position(Position {
                symbol: WEATHER_STATION,
                weather: Some(self.weather()?),
                ..self.position()?
            }),
            Form::Position => Payload::Position(self.position()?),
            Form::Object | Form::Item => Payload::Object(Object {
                name: self.text(Key::Name),
                alive: self.get(Key::Killed).is_none(),
                is_item: self.form == Form::Item,
                position: self.position()?,
            }),
            Form::Status => {
                let locator = self.get(Key::Locator).map(String::from).zip(Some(self.symbol()?));
                Payload::Status(Status { timestamp: self.time()?, locator, text })
            }
            Form::Message => message(to, MessageBody::Text { text, id, reply_ack }),
            Form::Bulletin => message(
                format!("BLN{}", self.get(Key::Slot).unwrap_or("1")),
                MessageBody::Text { text, id, reply_ack },
            ),
            Form::Ack => message(to, MessageBody::Ack(self.text(Key::Number))),
            Form::Reject => message(to, MessageBody::Reject(self.text(Key::Number))),
            Form::Telemetry => Payload::Telemetry(Telemetry { comment, ..self.telemetry()? }),
            Form::Names => define(Definition::Names(self.list(Key::Names))),
            Form::Units => define(Definition::Units(self.list(Key::Units))),
            Form::Equations => match self.numbers(Key::Equations)?.as_chunks() {
                (equations, []) => define(Definition::Equations(equations.into())),
                _ => {
                    return Err(Complaint::about(
                        Key::Equations,
                        "each channel needs three numbers: a, b and c",
                    ));
                }
            },
            Form::Bits => define(Definition::Bits(self.switches()?.unwrap_or(0xFF), self.text(Key::Title))),
        })
    }

    fn position(&self) -> Checked<Position> {
        let (tone_hz, offset_khz) = (self.amount(Key::Tone)?, self.amount(Key::Offset)?);
        Ok(Position {
            format: self.format,
            coordinates: self.raw(Key::Place).parse().map_err(|error| Complaint::about(Key::Place, error))?,
            ambiguity: self.read(Key::Ambiguity, "from 0 to 4", |text| text.parse().ok())?.unwrap_or(0),
            dao: self.get(Key::Dao).is_some(),
            symbol: self.symbol()?,
            timestamp: self.time()?,
            messaging: self.get(Key::Messaging).is_some(),
            course_deg: self.amount(Key::Course)?,
            speed_kmh: self.amount(Key::Speed)?,
            altitude_m: self.amount(Key::Altitude)?,
            coverage: self.coverage()?,
            frequency: self.amount(Key::Megahertz)?.map(|mhz| Frequency { mhz, tone_hz, offset_khz }),
            telemetry: self.get(Key::Values).map(|_| self.telemetry()).transpose()?,
            status: mic_e_statuses().find(|status| status.to_string() == self.raw(Key::MicEStatus)),
            comment: self.text(Key::Comment),
            ..Position::default()
        })
    }

    fn coverage(&self) -> Checked<Option<Coverage>> {
        let antenna = Antenna {
            height_m: self.amount(Key::AntennaHeight)?.unwrap_or(0.0),
            gain_db: self.amount(Key::AntennaGain)?.unwrap_or(0.0),
            direction_deg: self.amount(Key::AntennaDirection)?,
        };
        Ok(match (self.amount(Key::Power)?, self.amount(Key::Strength)?, self.amount(Key::Range)?) {
            (None, None, None) => None,
            (Some(watts), None, None) => Some(Coverage::Power { watts, antenna }),
            (None, Some(strength), None) => Some(Coverage::Signal { strength, antenna }),
            (None, None, Some(km)) => Some(Coverage::Range { km }),
            (.., range) => {
                let key = if range.is_some() { Key::Range } else { Key::Strength };
                return Err(Complaint::about(
                    key,
                    "a packet has room for only one of power, DF strength and range",
                ));
            }
        })
    }

    fn weather(&self) -> Checked<aprs_packet::aprs::Weather> {
        let measured =
            |quantity| self.amount(Key::Weather(quantity)).map(|value| Some((quantity, value?))).transpose();
        Quantity::ALL.into_iter().filter_map(measured).collect()
    }

    fn telemetry(&self) -> Checked<Telemetry> {
        let values = self.numbers(Key::Values)?;
        if values.len() > 5 {
            return Err(Complaint::about(Key::Values, "telemetry has room for five values"));
        }
        Ok(Telemetry {
            sequence: Some(
                self.read(Key::Sequence, "a whole number", |text| text.parse().ok())?.unwrap_or(0),
            ),
            values: std::array::from_fn(|channel| values.get(channel).copied()),
            bits: self.switches()?,
            comment: String::new(),
        })
    }
}
