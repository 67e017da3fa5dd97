//! The rules of APRS that a received packet can break.

use alloc::string::String;

use super::coordinates::CoordinatesError;
use super::refusal::Refusal;
use super::subject::Subject;
use super::weather::Quantity;
use crate::tnc2;

/// A rule that a packet breaks. It displays as a warning that names the rule and the fix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error(transparent)]
pub struct Violation(pub(super) Rule);

impl Violation {
    /// The violation of a line that [`tnc2::is_padded`]. A parsed packet has no trace of the space.
    pub const PADDED_ADDRESS: Self = Self(Rule::PaddedAddress);

    /// The part of the packet that breaks the rule.
    pub fn subject(&self) -> Subject {
        use Rule::*;
        match &self.0 {
            NotAprs | ThirdPartyHeader => Subject::Type,
            PaddedAddress => Subject::Address,
            NotUtf8 => Subject::Text,
            FloodingHop(_) | FloodingPath(_) | TooManyHopsLeft { .. } => Subject::Path,
            LateFillIn | ObsoleteAlias(_) | AliasWithoutDash { .. } => Subject::Path,
            TimeForm | DateForm | PositionTimeMissing | ObjectTimeMissing => Subject::Time,
            LeadingText | NmeaSentence | NmeaChecksum(_) | RawNmea | MicEDamaged => Subject::Format,
            PositionForm | PositionCutShort | LatitudeForm(_) | LongitudeForm(_) => Subject::Coordinates,
            Minutes { .. } | MinutesPadding | HemisphereCase | OffEarth(_) => Subject::Coordinates,
            NullIsland | NmeaNoFix | MicEDestination | MicELatitude => Subject::Coordinates,
            Unwritable(refusal) => refusal.subject(),
            Course => Subject::Course,
            Altitude => Subject::Altitude,
            Tone | Dcs => Subject::Tone,
            Range => Subject::Range,
            Offset => Subject::Offset,
            MicEPadding => Subject::Comment,
            ItemName | ObjectName => Subject::Name,
            Addressee => Subject::Addressee,
            MessageNumber => Subject::MessageNumber,
            MessageLength => Subject::Text,
            Sequence => Subject::Sequence,
            FirstChannel | TelemetryIncomplete | MicETelemetry => Subject::Telemetry,
            Equations => Subject::Definition,
            NotWeatherField(_) | DashedWind | CoverageBeforeWind | UltimeterWord => Subject::Weather,
            WindWidth | WeatherAfterSymbol => Subject::Weather,
            WeatherFieldWidth { quantity, .. } => Subject::Measurement(*quantity),
        }
    }
}

/// Text that a rule quotes from the packet has been escaped for printing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Rule {
    #[error("this is not APRS: the first character must give the type, such as > for a status")]
    NotAprs,
    #[error("a third-party packet must hold a whole packet, like }}N0CALL>APRS,TCPIP,GATE*:>Hello")]
    ThirdPartyHeader,
    #[error("{}", tnc2::PADDED)]
    PaddedAddress,
    #[error("the text is not UTF-8 and is shown as Latin-1; set the sender to UTF-8")]
    NotUtf8,

    #[error("{0} floods the network; use WIDE1-1,WIDE2-1 or less")]
    FloodingHop(String),
    #[error("a path of {0} hops floods the network; use WIDE1-1,WIDE2-1 or less")]
    FloodingPath(u32),
    #[error("{alias} has more hops left than it asked for; use WIDE{asked}-{asked}")]
    TooManyHopsLeft { alias: String, asked: u32 },
    #[error("WIDE1-1 must come first in the path, or every home digipeater in range repeats it")]
    LateFillIn,
    #[error("{0} is obsolete and no longer repeated; use WIDE1-1,WIDE2-1")]
    ObsoleteAlias(String),
    #[error("no digipeater answers to {alias}; write {meant}")]
    AliasWithoutDash { alias: String, meant: String },

    #[error("the timestamp must be a real time, written DDHHMMz or HHMMSSh")]
    TimeForm,
    #[error("the timestamp must be a real time, written MMDDHHMM")]
    DateForm,
    #[error("the timestamp is missing; add one like 092345z, or start with ! or = instead")]
    PositionTimeMissing,
    #[error("the timestamp is missing; add one like 092345z, or send an item instead")]
    ObjectTimeMissing,

    #[error("text before the ! of a position is obsolete; move it to the comment")]
    LeadingText,
    #[error("the position is neither plain, like 4903.50N/07201.75W-, nor 13 compressed characters")]
    PositionForm,
    #[error("the position is cut short; it should look like 4903.50N/07201.75W-")]
    PositionCutShort,
    #[error("the latitude \"{0}\" must look like 4903.50N, with leading zeros and two decimals")]
    LatitudeForm(String),
    #[error("the longitude \"{0}\" must look like 07201.75W, with leading zeros and two decimals")]
    LongitudeForm(String),
    #[error(
        "minutes of {:.2} are impossible; the sender must carry 60 minutes into the degrees",
        f64::from(*hundredths) / 100.0
    )]
    Minutes { hundredths: u32 },
    #[error("minutes must be padded with zeros; spaces may replace only the last digits")]
    MinutesPadding,
    #[error("N, S, E and W must be upper case")]
    HemisphereCase,
    #[error(transparent)]
    OffEarth(CoordinatesError),
    #[error("0°N 0°E is what a GPS gives before its first fix; send no position until it has one")]
    NullIsland,
    /// The packet holds a value that the writer would refuse.
    #[error(transparent)]
    Unwritable(Refusal),
    #[error("the course must be from 001 to 360 degrees, or 000 if unknown")]
    Course,
    #[error("an altitude needs exactly six digits of feet, like /A=001234")]
    Altitude,
    #[error("a tone must be a CTCSS tone in three digits of whole hertz, like T088 for 88.5")]
    Tone,
    #[error("a DCS code must be three octal digits, 0 to 7, like D023")]
    Dcs,
    #[error("a range must be two digits and then m for miles or k for kilometres, like R25m")]
    Range,
    #[error("an offset must be three digits in tens of kHz, like -060 for 600 kHz down")]
    Offset,

    #[error("a Mic-E destination must be six characters that encode the latitude")]
    MicEDestination,
    #[error("the Mic-E data is damaged; something on the way dropped its unprintable bytes")]
    MicEDamaged,
    #[error("the latitude in the Mic-E destination is impossible")]
    MicELatitude,
    #[error("Mic-E's own telemetry is obsolete; send it in base 91 between bars")]
    MicETelemetry,
    #[error("the comment is padded with 0xff, which is not text; it is a fault of the Kenwood TM-D710")]
    MicEPadding,

    #[error("only the NMEA sentences RMC, GGA and GLL give a position")]
    NmeaSentence,
    #[error("the NMEA checksum should be {0:02X}, so the sentence is damaged")]
    NmeaChecksum(u8),
    #[error("the GPS had no fix; a tracker should wait for one before it transmits")]
    NmeaNoFix,
    #[error("raw NMEA takes over twice the airtime of a position report; send one of those instead")]
    RawNmea,

    #[error("an item's name must have 3 to 9 characters, then ! or _")]
    ItemName,
    #[error("an object's name must be padded to 9 characters, then * or _")]
    ObjectName,
    #[error(
        "the addressee must be padded to 9 characters and followed by a colon, or radios ignore the message"
    )]
    Addressee,
    #[error("a {{ must be followed by a message number of 1 to 5 letters or digits")]
    MessageNumber,
    #[error("a message may have at most 67 characters; split it in two")]
    MessageLength,

    #[error("telemetry must start with a sequence number, like T#005,")]
    Sequence,
    #[error("telemetry channel 1 must be a number")]
    FirstChannel,
    #[error("telemetry should have five numbers and then eight binary digits")]
    TelemetryIncomplete,
    #[error("EQNS needs three numbers for each channel: a, b and c")]
    Equations,

    #[error("\"{0}\" is not a weather field, and hides the fields after it from most stations")]
    NotWeatherField(String),
    #[error("the weather field {letter} must have exactly {width} digits")]
    WeatherFieldWidth { quantity: Quantity, letter: char, width: usize },
    #[error("a wind that was not measured must be written as dots: .../...")]
    DashedWind,
    #[error("the wind's direction and speed must each have three digits, like 090/012")]
    WindWidth,
    #[error(
        "a compressed position needs three characters between its symbol and the weather; with no wind, send two \
         spaces and !"
    )]
    WeatherAfterSymbol,
    #[error(
        "the wind must come straight after the weather symbol; PHG there hides the weather from most stations"
    )]
    CoverageBeforeWind,
    #[error("Ultimeter data must be groups of four hex digits")]
    UltimeterWord,
}
