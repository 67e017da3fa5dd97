//! A voice channel, `146.940MHz T100 -060`, in a comment or in an object's name.
//!
//! APRS Protocol Reference 1.2, chapter 18, "APRS Frequency Specification".

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use super::detail::Detail;
use super::reader::{Kind, Reader};
use super::refusal::{Refusal, Requirement, require};
use super::subject::Subject;
use super::syntax::{decimal, digits, ends_word};
use super::units::{MILE_KM, Step};
use super::violation::Rule;
use super::writer::{Writer, quantise};
use crate::text;

/// The CTCSS tones, in tenths of a hertz. A packet drops the tenths.
#[rustfmt::skip]
const TONES: [u16; 50] = [
    670, 693, 719, 744, 770, 797, 825, 854, 885, 915, 948, 974, 1000, 1035, 1072, 1109, 1148, 1188, 1230, 1273, 1318,
    1365, 1413, 1462, 1514, 1567, 1598, 1622, 1655, 1679, 1713, 1738, 1773, 1799, 1835, 1862, 1899, 1928, 1966, 1995,
    2035, 2065, 2107, 2181, 2257, 2291, 2336, 2418, 2503, 2541,
];

/// A voice channel: `146.940MHz T100 -060`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frequency {
    /// Where to listen.
    pub mhz: f64,
    /// The CTCSS tone to send.
    pub tone_hz: Option<f64>,
    /// Where to transmit, from `mhz`.
    pub offset_khz: Option<f64>,
}

/// One of the words that follow a frequency.
enum Word {
    Tone(f64),
    NoTone,
    /// A DCS code or a tone burst.
    Access(Detail),
    Offset(f64),
    Range {
        km: f64,
    },
    /// An altitude, or a faulty tone or code. It stays in the comment, and the words after it are still read.
    Other,
}

/// What [`Frequency::parse_words`] took out of a comment.
#[derive(Default)]
pub(super) struct ChannelWords {
    /// The bytes of each word, counted from the cursor.
    pub claimed: Vec<Range<usize>>,
    /// The DCS code or tone burst, as it was written.
    pub access_text: Option<String>,
    /// The range, as it was written.
    pub range_text: Option<String>,
}

impl Frequency {
    pub(super) fn at(mhz: f64) -> Self {
        Self { mhz, tone_hz: None, offset_khz: None }
    }

    /// `147.210QA` or `146.94-XY`.
    pub(super) fn in_name(name: &str) -> Option<Self> {
        let decimals = name.bytes().skip(4).take(3).take_while(u8::is_ascii_digit).count();
        let is_frequency =
            decimals >= 2 && name.as_bytes()[3] == b'.' && digits(&name.as_bytes()[..3]) >= Some(28);
        if is_frequency { decimal(&name.as_bytes()[..4 + decimals]).map(Self::at) } else { None }
    }

    pub(super) fn parse(reader: &mut Reader) -> Option<Self> {
        let lead = usize::from(matches!(reader.rest(), [b'/' | b' ', ..]));
        let (number, unit) = reader.rest().get(lead..lead + 10)?.split_at(7);
        let mhz = decimal(number).filter(|_| number[3] == b'.' && unit.eq_ignore_ascii_case(b"MHz"))?;
        reader.take(lead + 10, Kind::Measurement, "Frequency", || format!("voice on {mhz:.3} MHz"));
        Some(Self::at(mhz))
    }

    /// Reads the words at the cursor, up to the first that is ordinary text or repeats a kind. The cursor stays.
    pub(super) fn parse_words(&mut self, reader: &mut Reader) -> ChannelWords {
        let rest = reader.rest();
        let mut words = ChannelWords::default();
        let mut end = 0;
        while let unread @ [_, after_first @ ..] = rest[end..].trim_ascii_start() {
            let word = &unread[..1 + after_first.iter().take_while(|&&c| !ends_word(c)).count()];
            // With the spaces before the word.
            let bytes = end..rest.len() - unread.len() + word.len();
            end = bytes.end;
            match self.parse_word(reader, word) {
                Some(Word::Tone(hz)) if self.tone_hz.is_none() => {
                    self.tone_hz = Some(hz);
                    reader.note(bytes.clone(), Kind::Measurement, "Tone", || format!("CTCSS {hz:.1} Hz"));
                }
                Some(Word::NoTone) => {
                    reader.note(bytes.clone(), Kind::Measurement, "Tone", || "none is needed".into());
                }
                Some(Word::Offset(khz)) if self.offset_khz.is_none() => {
                    self.offset_khz = Some(khz);
                    reader.note(bytes.clone(), Kind::Measurement, "Offset", || {
                        format!("transmit {khz:+} kHz away")
                    });
                }
                Some(Word::Access(detail)) if words.access_text.is_none() => {
                    let written = text::decode(word);
                    reader.note(bytes.clone(), Kind::Measurement, detail.name(), || {
                        format!("the repeater's access tone or code is {written}")
                    });
                    reader.add_detail(bytes.clone(), detail);
                    words.access_text = Some(written);
                }
                Some(Word::Range { km }) if words.range_text.is_none() => {
                    reader.note(bytes.clone(), Kind::Measurement, "Range", || {
                        format!("the voice channel reaches about {km:.0} km")
                    });
                    reader.add_detail(bytes.clone(), Detail::Range { km });
                    words.range_text = Some(text::decode(word));
                }
                Some(Word::Other) => continue,
                _ => break,
            }
            words.claimed.push(bytes);
        }
        words
    }

    /// A lower-case first letter marks a narrow-band channel, which is not recorded.
    fn parse_word(&self, reader: &mut Reader, word: &[u8]) -> Option<Word> {
        Some(match word {
            [b'T' | b't' | b'C' | b'c', rest @ ..] if rest.eq_ignore_ascii_case(b"off") || rest == b"000" => {
                Word::NoTone
            }
            [b'T' | b't' | b'C' | b'c', number @ ..] if matches!(number, [b'0'..=b'9', _, _, ..]) => {
                let tone = tone_near(decimal(number)? as u32);
                if tone.is_none() || digits(number).is_none() || number.len() != 3 {
                    reader.warn(Rule::Tone);
                }
                tone.map_or(Word::Other, Word::Tone)
            }
            [b'D' | b'd', b'0'..=b'7', b'0'..=b'7', b'0'..=b'7'] => {
                Word::Access(Detail::Dcs(digits(&word[1..])? as u16))
            }
            [b'D' | b'd', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] => {
                reader.warn(Rule::Dcs);
                Word::Other
            }
            b"1750" | b"l750" => Word::Access(Detail::ToneBurst),
            [sign @ (b'+' | b'-'), size @ ..] if size.first()?.is_ascii_digit() => {
                Word::Offset(self.parse_offset_khz(reader, size)? * if *sign == b'-' { -1.0 } else { 1.0 })
            }
            [b'R', number @ .., unit @ (b'm' | b'k' | b'M' | b'K')] if (1..=3).contains(&number.len()) => {
                let unit_km = if unit.eq_ignore_ascii_case(&b'm') { MILE_KM } else { 1.0 };
                let km = f64::from(digits(number)?) * unit_km;
                if number.len() != 2 {
                    reader.warn(Rule::Range);
                }
                Word::Range { km }
            }
            [b'/', b'A', b'=', ..] => Word::Other,
            _ => return None,
        })
    }

    /// Three digits are tens of kilohertz. People also write `0600`, `600kHz` and `7.6MHz`.
    fn parse_offset_khz(&self, reader: &mut Reader, size: &[u8]) -> Option<f64> {
        let (number, unit) = size.split_at(size.iter().take_while(|c| !c.is_ascii_alphabetic()).count());
        let khz = match (&unit.to_ascii_lowercase()[..], digits(number), number.len()) {
            (b"", Some(tens), 3) => {
                // A split of 3 MHz or more is unlikely on VHF, so `-600` was probably meant as kHz.
                if self.mhz < 200.0 && tens >= 300 {
                    reader.warn(Rule::Offset);
                }
                return Some(10.0 * f64::from(tens));
            }
            (b"", Some(_), 4) | (b"khz", ..) => decimal(number)?,
            (b"mhz", ..) => libm::round(1000.0 * decimal(number)?),
            _ => return None,
        };
        reader.warn(Rule::Offset);
        Some(khz)
    }

    /// The frequency itself is left out if an object's name has given it.
    pub(super) fn emit(self, writer: &mut Writer) -> Result<(), Refusal> {
        let khz = quantise(Subject::Frequency, self.mhz, Step::new(0.001, "MHz"), 1..=999_999)?;
        let mut words = Vec::new();
        if writer.named_mhz != Some(self.mhz) {
            words.push(format!("{:03}.{:03}MHz", khz / 1000, khz % 1000));
        }
        if let Some(hz) = self.tone_hz {
            require(tone_near(hz as u32).is_some(), Subject::Tone, Requirement::CtcssTone)?;
            words.push(format!("T{:03}", hz as u32));
        }
        if let Some(khz) = self.offset_khz {
            words
                .push(format!("{:+04}", quantise(Subject::Offset, khz, Step::new(10.0, "kHz"), -999..=999)?));
        }
        writer.put(words.join(" "));
        Ok(())
    }
}

fn tone_near(whole_hz: u32) -> Option<f64> {
    TONES.iter().find(|&&tenths| u32::from(tenths / 10) == whole_hz).map(|&tenths| f64::from(tenths) / 10.0)
}
