//! What is typed into a form, and the packet that it makes.

use std::collections::BTreeMap;

use aprs_log::{Unit, Units};
use aprs_packet::aprs::{
    Antenna, Coverage, Definition, Format, Frequency, Message, MessageBody, MicEStatus, Object,
};
use aprs_packet::aprs::{Payload, Position, Quantity, Status, Symbol, Telemetry, Timestamp};
use aprs_packet::{ax25::Frame, text};

use super::keys::{Form, Key};

/// A sentence for the user about what is wrong.
type Checked<T> = Result<T, String>;

pub const WEATHER_STATION: Symbol = Symbol { table: b'/', code: b'_' };

pub fn mic_e_statuses() -> impl Iterator<Item = MicEStatus> {
    (0..7).map(MicEStatus::Standard).chain((0..7).map(MicEStatus::Custom)).chain([MicEStatus::Emergency])
}

#[derive(Clone, Default, PartialEq)]
pub struct Draft {
    pub form: Form,
    pub format: Format,
    /// What the amounts are typed in.
    pub units: Units,
    pub typed: BTreeMap<Key, String>,
}

impl Draft {
    pub fn raw(&self, key: Key) -> &str {
        self.typed.get(&key).map_or("", String::as_str)
    }

    pub fn frame(&self) -> Checked<Frame> {
        let emitted = self.payload()?.emit().map_err(|refusal| refusal.to_string())?;
        let hops = self.raw(Key::Path).split([',', ' ']).filter(|hop| !hop.is_empty());
        let source: aprs_packet::ax25::Station =
            self.raw(Key::Source).trim().parse().map_err(|error| format!("{error}"))?;
        let addresses: Vec<_> = [emitted.destination.as_str()].into_iter().chain(hops).collect();
        if self.raw(Key::Path).contains(':') {
            return Err("the path may not hold a colon".into());
        }
        format!("{source}>{}:{}", addresses.join(","), text::escape(&emitted.info))
            .parse()
            .map_err(|error| format!("{error}"))
    }

    /// What is in a box of the present form, unless it is empty.
    fn get(&self, key: Key) -> Option<&str> {
        let (shown, more) = self.form.keys();
        Some(self.raw(key).trim())
            .filter(|text| !text.is_empty() && (shown.contains(&key) || more.contains(&key)))
    }

    fn text(&self, key: Key) -> String {
        self.get(key).unwrap_or_default().into()
    }

    fn read<T>(&self, key: Key, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Checked<Option<T>> {
        let complaint = || format!("\"{}\" must be {expected}", key.describe().0);
        self.get(key).map(|text| parse(text).ok_or_else(complaint)).transpose()
    }

    /// A number, in metric.
    fn amount(&self, key: Key) -> Checked<Option<f64>> {
        let unit = key.unit();
        // Some would mean twelve by 12,000, and others twelve thousand.
        let may_be_thousands = |text: &str| {
            text.rsplit_once(',')
                .is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3 && unit != Some(Unit::Megahertz))
        };
        self.read(key, "a number, with no mark between thousands", |text| {
            let number = text.replace(',', ".").parse().ok().filter(|_| !may_be_thousands(text))?;
            Some(unit.map_or(number, |unit| unit.to_metric(number, self.units)))
        })
    }

    fn list(&self, key: Key) -> Vec<String> {
        self.get(key).into_iter().flat_map(|text| text.split(',')).map(|item| item.trim().into()).collect()
    }

    fn numbers(&self, key: Key) -> Checked<Vec<f64>> {
        let all = |_: &str| self.list(key).iter().map(|item| item.parse().ok()).collect();
        Ok(self.read(key, "numbers with commas between them", all)?.unwrap_or_default())
    }

    fn time(&self) -> Checked<Option<Timestamp>> {
        self.read(Key::Time, "like 211700z (day, hour, minute) or 170059h", |text| {
            Timestamp::from_code(text.to_lowercase().as_bytes())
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

    fn payload(&self) -> Checked<Payload> {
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
                let timestamp = self.time()?.filter(|time| matches!(time, Timestamp::Date { .. }));
                let needed =
                    "weather without a position needs a time like 12211700 (month, day, hour, minute)";
                Payload::Weather {
                    timestamp: Some(timestamp.ok_or(needed)?),
                    weather: self.weather()?,
                    comment,
                }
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
                _ => return Err("each channel needs three numbers: a, b and c".into()),
            },
            Form::Bits => define(Definition::Bits(self.switches()?.unwrap_or(0xFF), self.text(Key::Title))),
        })
    }

    fn position(&self) -> Checked<Position> {
        let (tone_hz, offset_khz) = (self.amount(Key::Tone)?, self.amount(Key::Offset)?);
        Ok(Position {
            format: self.format,
            coordinates: self.raw(Key::Place).parse().map_err(|error| format!("{error}"))?,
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
            _ => return Err("a packet has room for only one of power, DF strength and range".into()),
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
            return Err("telemetry has room for five values".into());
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
