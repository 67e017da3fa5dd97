//! The kinds of packet that can be composed, and the boxes on each one's form.

use aprs_log::Unit;
use aprs_packet::aprs::Quantity;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Form {
    #[default]
    Position,
    Object,
    Item,
    Weather,
    Status,
    Message,
    Ack,
    Reject,
    Bulletin,
    Telemetry,
    Names,
    Units,
    Equations,
    Bits,
}

impl Form {
    pub const NAMED: [(Self, &str); 14] = [
        (Self::Position, "Position"),
        (Self::Object, "Object"),
        (Self::Item, "Item"),
        (Self::Weather, "Weather"),
        (Self::Status, "Status"),
        (Self::Message, "Message"),
        (Self::Ack, "Acknowledgement"),
        (Self::Reject, "Rejection"),
        (Self::Bulletin, "Bulletin"),
        (Self::Telemetry, "Telemetry"),
        (Self::Names, "Telemetry names"),
        (Self::Units, "Telemetry units"),
        (Self::Equations, "Telemetry equations"),
        (Self::Bits, "Telemetry title"),
    ];

    pub fn all_keys(self) -> impl Iterator<Item = Key> {
        let (shown, more) = self.keys();
        shown.into_iter().chain(more)
    }

    pub fn has(self, key: Key) -> bool {
        self.all_keys().any(|own| own == key)
    }

    /// The boxes always shown, and those behind "More".
    pub fn keys(self) -> (Vec<Key>, Vec<Key>) {
        use Key::*;
        let placed = [Place, Symbol, Comment];
        let extras = [
            Course,
            Speed,
            Altitude,
            Ambiguity,
            Dao,
            Megahertz,
            Tone,
            Offset,
            Power,
            Strength,
            AntennaHeight,
            AntennaGain,
            AntennaDirection,
            Range,
            Sequence,
            Values,
            Switches,
        ];
        match self {
            Self::Position => (placed.into(), [&[Time, Messaging, MicEStatus], &extras[..]].concat()),
            Self::Object => ([&[Name, Time, Killed], &placed[..]].concat(), extras.into()),
            Self::Item => ([&[Name, Killed], &placed[..]].concat(), extras.into()),
            Self::Weather => ([&[Place, Time], &Quantity::ALL.map(Weather)[..], &[Comment]].concat(), vec![]),
            Self::Status => (vec![Text], vec![Time, Locator, Symbol]),
            Self::Message => (vec![Addressee, Number, Text], vec![ReplyAck]),
            Self::Ack | Self::Reject => (vec![Addressee, Number], vec![]),
            Self::Bulletin => (vec![Slot, Text], vec![]),
            Self::Telemetry => (vec![Sequence, Switches, Values, Comment], vec![]),
            Self::Names => (vec![Names], vec![Addressee]),
            Self::Units => (vec![Units], vec![Addressee]),
            Self::Equations => (vec![Equations], vec![Addressee]),
            Self::Bits => (vec![Switches, Title], vec![Addressee]),
        }
    }
}

/// One box on a form.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Source, Path, Place, Symbol, Comment, Time, Messaging, MicEStatus, Course, Speed, Altitude, Ambiguity, Dao,
    Megahertz, Tone, Offset, Power, Strength, AntennaHeight, AntennaGain, AntennaDirection, Range, Name, Killed,
    Weather(Quantity), Text, Locator, Addressee, Number, ReplyAck, Slot, Sequence, Values, Switches, Names, Units,
    Equations, Title,
}

pub enum Control {
    /// A short text, with an example.
    Word(&'static str),
    /// A long text, with an example.
    Line(&'static str),
    /// A number in this metric unit.
    Amount(Unit),
    Switch,
}

impl Key {
    pub fn unit(self) -> Option<Unit> {
        if let Control::Amount(unit) = self.describe().1 { Some(unit) } else { None }
    }

    pub fn describe(self) -> (&'static str, Control) {
        use Control::*;
        match self {
            Self::Source => ("Your callsign", Word("N0CALL-9")),
            Self::Path => ("Path", Word("none")),
            Self::Place => ("Position", Line("49.058, -72.029  or  49°03.5'N 72°01.7'W  or  FN39xb")),
            Self::Symbol => ("Symbol", Word("/>")),
            Self::Comment => ("Comment", Line("")),
            Self::Time => ("Time (UTC)", Word("14:30")),
            Self::Messaging => ("Takes messages", Switch),
            Self::MicEStatus => ("Mic-E status", Word("")),
            Self::Course => ("Course", Amount(Unit::Degree)),
            Self::Speed => ("Speed", Amount(Unit::KilometrePerHour)),
            Self::Altitude => ("Altitude", Amount(Unit::Metre)),
            Self::Ambiguity => ("Digits to hide", Word("0 to 4")),
            Self::Dao => ("Extra precision", Switch),
            Self::Megahertz => ("Frequency", Amount(Unit::Megahertz)),
            Self::Tone => ("Tone", Amount(Unit::Hertz)),
            Self::Offset => ("Offset", Amount(Unit::Kilohertz)),
            Self::Power => ("Power", Amount(Unit::Watt)),
            Self::Strength => ("DF strength", Word("0 to 9")),
            Self::AntennaHeight => ("Antenna height", Amount(Unit::Metre)),
            Self::AntennaGain => ("Antenna gain", Amount(Unit::Decibel)),
            Self::AntennaDirection => ("Antenna direction", Amount(Unit::Degree)),
            Self::Range => ("Range", Amount(Unit::Kilometre)),
            Self::Name => ("Name", Word("FIELD DAY")),
            Self::Killed => ("Take off the map", Switch),
            Self::Weather(quantity) => (quantity.name(), Amount(Unit::of(quantity))),
            Self::Text => ("Text", Line("")),
            Self::Locator => ("Locator", Word("FN42ab")),
            Self::Addressee => ("Addressee", Word("N0CALL-7")),
            Self::Number => ("Message number", Word("1")),
            Self::ReplyAck => ("Also acknowledge", Word("")),
            Self::Slot => ("Bulletin number", Word("1")),
            Self::Sequence => ("Telemetry sequence", Word("1")),
            Self::Values => ("Telemetry values", Line("199, 0, 255, 73, 12.5")),
            Self::Switches => ("Telemetry switches", Word("01101001")),
            Self::Names => ("Channel names", Line("Battery, Temp, Pressure")),
            Self::Units => ("Channel units", Line("V, deg.C, hPa")),
            Self::Equations => ("a, b, c for each channel", Line("0, 0.075, 0, 0, 0.5, -40")),
            Self::Title => ("Project title", Line("")),
        }
    }
}
