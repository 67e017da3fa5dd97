//! The seven bytes that may follow a symbol: course and speed, or PHG, RNG or DFS.

use alloc::{format, string::String};
use core::fmt;

use super::reader::{Kind, Reader, digits};
use super::writer::{DEGREES, PLAIN, Refusal, Writer, quantise};
use super::{FOOT_M, KNOT_KMH, MILE_KM, Position};

const LEN: usize = 7;

/// An antenna, as PHG and DFS describe it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Antenna {
    /// Above the average terrain. It is sent as 10 ft times a power of two.
    pub height_m: f64,
    /// From 0 to 9.
    pub gain_db: f64,
    /// Where it points, in steps of 45; `None` for all around.
    pub direction_deg: Option<f64>,
}

/// How far a station reaches or hears.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields' names say it all")]
pub enum Coverage {
    /// PHG. The power is sent as its square root.
    Power { watts: f64, antenna: Antenna },
    /// RNG.
    Range { km: f64 },
    /// DFS: how strongly a hidden transmitter is heard, in S-points.
    Signal { strength: f64, antenna: Antenna },
}

impl Coverage {
    pub(super) fn parse(reader: &mut Reader) -> Option<Self> {
        let (tag, &[first, height, gain, direction]) = reader.rest().get(..LEN)?.split_last_chunk()?;
        let digit = |c: u8| digits(&[c]).map(f64::from);
        let antenna = || {
            let height_m = 10.0 * FOOT_M * libm::exp2(height.checked_sub(b'0').filter(|&h| h < 20)?.into());
            let direction_deg =
                Some(45.0 * digit(direction)?).filter(|degrees| (45.0..=360.0).contains(degrees));
            Some(Antenna { height_m, gain_db: digit(gain)?, direction_deg })
        };
        let coverage = match tag {
            b"PHG" => Self::Power { watts: digit(first)? * digit(first)?, antenna: antenna()? },
            b"DFS" => Self::Signal { strength: digit(first)?, antenna: antenna()? },
            b"RNG" => Self::Range { km: f64::from(digits(&[first, height, gain, direction])?) * MILE_KM },
            _ => return None,
        };
        // PHG may be followed by beacons an hour, and a slash.
        let has_rate = tag == b"PHG" && matches!(reader.rest()[LEN..], [b'0'..=b'9' | b'A'..=b'Z', b'/', ..]);
        reader.take(LEN + usize::from(has_rate), Kind::Measurement, "Coverage", || format!("{coverage}"));
        Some(coverage)
    }

    pub(super) fn emit(self, writer: &mut Writer) -> Result<(), Refusal> {
        let (tag, first, antenna) = match self {
            Self::Range { km } => {
                writer.put(format_args!("RNG{:04}", quantise("range", km, (MILE_KM, "km"), 0..=9999)?));
                return Ok(());
            }
            Self::Power { watts, antenna } => {
                let watts = quantise("power", watts, (1.0, "W"), 0..=90)?;
                ("PHG", libm::round(libm::sqrt(watts.into())) as i32, antenna)
            }
            Self::Signal { strength, antenna } => {
                ("DFS", quantise("signal strength", strength, PLAIN, 0..=9)?, antenna)
            }
        };
        let feet = quantise("antenna height", antenna.height_m, (FOOT_M, "m"), 0..=7000)?;
        let height = libm::round(libm::log2(f64::from(feet.max(10)) / 10.0));
        let gain = quantise("antenna gain", antenna.gain_db, (1.0, "dB"), 0..=9)?;
        let direction = match antenna.direction_deg {
            Some(degrees) => (quantise("antenna direction", degrees, (45.0, "degrees"), 0..=8)? + 7) % 8 + 1,
            None => 0,
        };
        writer.put(format_args!("{tag}{first}{height}{gain}{direction}"));
        Ok(())
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let antenna = match self {
            Self::Range { km } => return write!(f, "a range of {:.0} miles ({km:.0} km)", km / MILE_KM),
            Self::Power { watts, antenna } => write!(f, "{watts} W into").map(|()| antenna)?,
            Self::Signal { strength, antenna } => write!(f, "S{strength} heard on").map(|()| antenna)?,
        };
        write!(f, " a {} dB antenna {:.0} m above the terrain", antenna.gain_db, antenna.height_m)?;
        antenna.direction_deg.map_or(Ok(()), |degrees| write!(f, ", pointing {degrees}°"))
    }
}

/// `088/036`, where either half may be dots or spaces for "unknown".
pub(super) fn direction_and_speed(bytes: &[u8]) -> Option<[Option<u32>; 2]> {
    let half =
        |half: &[u8]| half.iter().all(|c| matches!(c, b'0'..=b'9' | b'.' | b' ')).then(|| digits(half));
    (bytes.get(..LEN)?[3] == b'/').then_some([half(&bytes[..3])?, half(&bytes[4..LEN])?])
}

pub(super) fn parse_motion(reader: &mut Reader, position: &mut Position) {
    let Some([course, knots]) = direction_and_speed(reader.rest()) else { return };
    if course > Some(360) {
        reader.warn("the course must be from 001 to 360 degrees, or 000 if unknown");
    }
    position.course_deg = course.filter(|course| (1..=360).contains(course)).map(f64::from);
    position.speed_kmh = knots.map(|knots| f64::from(knots) * KNOT_KMH);
    reader.take(LEN, Kind::Measurement, "Course and speed", || describe_motion(position));
}

pub(super) fn describe_motion(position: &Position) -> String {
    let course = position.course_deg.map_or("no course".into(), |degrees| format!("heading {degrees:.0}°"));
    let speed = position
        .speed_kmh
        .map_or("no speed".into(), |kmh| format!("{:.0} knots ({kmh:.0} km/h)", kmh / KNOT_KMH));
    format!("{course}, {speed}")
}

/// The course as it is sent: north is 360, since 0 means unknown.
pub(super) fn course(position: &Position) -> Result<u32, Refusal> {
    position
        .course_deg
        .map_or(Ok(0), |degrees| Ok((quantise("course", degrees, DEGREES, 0..=360)? as u32 + 359) % 360 + 1))
}

pub(super) fn emit_motion(writer: &mut Writer, position: &Position) -> Result<(), Refusal> {
    if position.is_moving() {
        Refusal::unless(
            position.coverage.is_none(),
            "coverage",
            "shares its place with course and speed; give one or the other",
        )?;
        writer.put(format_args!("{:03}", course(position)?));
        emit_knots(writer, "speed", position.speed_kmh)?;
    }
    Ok(())
}

pub(super) fn emit_knots(writer: &mut Writer, name: &'static str, kmh: Option<f64>) -> Result<(), Refusal> {
    match kmh {
        Some(kmh) => writer.put(format_args!("/{:03}", quantise(name, kmh, (KNOT_KMH, "km/h"), 0..=999)?)),
        None => writer.put("/..."),
    }
    Ok(())
}
