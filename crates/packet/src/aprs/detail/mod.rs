//! What a comment holds for particular symbols: a bearing, an area, a sign or a storm.

mod area;
mod bearing;
mod storm;

use alloc::{format, string::String};
use core::{fmt, ops::Range};

pub use area::{Area, Shape};
pub use bearing::Bearing;
pub use storm::Storm;

use super::reader::{Kind, Reader, digits};
use super::{Coordinates, Format, Position, Symbol};
use crate::text;

/// Something in a comment that is more than text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Detail {
    /// Which way a direction finder hears a signal.
    Bearing(Bearing),
    /// A shape to draw on the map.
    Area(Area),
    /// Up to three characters to show on a signpost.
    Signpost(String),
    /// A tropical storm.
    Storm(Storm),
    /// The Maidenhead square that a Mic-E radio names.
    Locator(String),
    /// The DCS code that opens a repeater, as its three octal digits are written.
    Dcs(u16),
    /// The repeater opens to a burst of 1750 Hz.
    ToneBurst,
}

impl Detail {
    fn find(position: &Position, comment: &[u8]) -> Option<(Range<usize>, Self)> {
        let leading = |(len, detail)| (0..len, detail);
        match (position.symbol.table, position.symbol.code) {
            (b'/', b'\\') => Bearing::parse(comment).map(|(len, it)| leading((len, Self::Bearing(it)))),
            (b'\\', b'l') => Area::parse(comment).map(|(len, it)| leading((len, Self::Area(it)))),
            (b'\\', b'm') => braces(comment).map(|(place, sign)| (place, Self::Signpost(text::decode(sign)))),
            (_, b'@') => Storm::parse(comment).map(|(len, it)| leading((len, Self::Storm(it)))),
            _ => None,
        }
        .or_else(|| Self::locator(comment).filter(|_| position.format == Format::MicE).map(leading))
    }

    /// `IO91SX/G`
    fn locator(comment: &[u8]) -> Option<(usize, Self)> {
        let word = comment.split(|&c| c == b' ').next()?;
        let square = word.strip_suffix(b"/G").filter(|square| square.len() <= 6)?;
        Coordinates::from_locator(square).map(|_| (word.len(), Self::Locator(text::decode(square))))
    }

    fn access(comment: &[u8]) -> Option<(Range<usize>, Self)> {
        let detail = match comment.split(|&c| c == b' ').next()? {
            b"1750" | b"l750" => Self::ToneBurst,
            [b'D' | b'd', code @ ..] if code.len() == 3 => Self::Dcs(digits(code)? as u16),
            _ => return None,
        };
        Some((0..4, detail))
    }

    /// Explains one that stands at the cursor, and returns it as text for the comment.
    pub(super) fn parse(reader: &mut Reader, position: &Position) -> Option<String> {
        let (place, detail) = Self::find(position, reader.rest()).filter(|(place, _)| place.start == 0)?;
        let (written, name) = (text::decode(&reader.rest()[place.clone()]), detail.name());
        reader.take(place.end, Kind::Measurement, name, || format!("{detail}"));
        Some(written)
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Bearing(_) => "Bearing",
            Self::Area(_) => "Area",
            Self::Signpost(_) => "Sign",
            Self::Storm(_) => "Storm",
            Self::Locator(_) => "Locator",
            Self::Dcs(_) | Self::ToneBurst => "Access",
        }
    }
}

impl fmt::Display for Detail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bearing(bearing) => bearing.fmt(f),
            Self::Area(area) => area.fmt(f),
            Self::Signpost(sign) => write!(f, "showing {}", text::escape(sign.as_bytes())),
            Self::Storm(storm) => storm.fmt(f),
            Self::Locator(square) => write!(f, "in square {square}"),
            Self::Dcs(code) => write!(f, "DCS code {code:03}"),
            Self::ToneBurst => f.write_str("1750 Hz tone burst"),
        }
    }
}

/// `{55}`, and what is inside.
fn braces(comment: &[u8]) -> Option<(Range<usize>, &[u8])> {
    let open = comment.iter().position(|&c| c == b'{')?;
    let len = comment[open + 1..].iter().take(4).position(|&c| c == b'}').filter(|&len| len > 0)?;
    Some((open..open + len + 2, &comment[open + 1..][..len]))
}

impl Symbol {
    /// It is followed by a shape, where others have course and speed.
    pub const AREA: Self = Self { table: b'\\', code: b'l' };
}

impl Position {
    /// What its comment holds beside text.
    pub fn detail(&self) -> Option<Detail> {
        self.find_detail().map(|(_, detail)| detail)
    }

    /// The comment without its detail.
    pub fn remark(&self) -> String {
        let Some((place, _)) = self.find_detail() else { return self.comment.clone() };
        [&self.comment[..place.start], &self.comment[place.end..]].concat().trim().into()
    }

    fn find_detail(&self) -> Option<(Range<usize>, Detail)> {
        let comment = self.comment.as_bytes();
        Detail::find(self, comment).or_else(|| self.frequency.and(Detail::access(comment)))
    }

    /// How much of the comment has to be written before anything else.
    pub(super) fn lead_len(&self) -> usize {
        let found = Detail::find(self, self.comment.as_bytes());
        found.filter(|(place, _)| place.start == 0).map_or(0, |(place, _)| place.end)
    }
}
