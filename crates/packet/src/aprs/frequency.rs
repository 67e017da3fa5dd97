//! A voice channel, `146.940MHz T100 -060`, in a comment or in an object's name.

use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

use super::reader::{Kind, Reader, decimal, digits};
use super::writer::{Refusal, Writer, quantise};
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
    /// A DCS code or a tone burst, which [`Detail`](super::Detail) reads.
    Access,
    Offset(f64),
    /// A range, an altitude or a faulty tone. It stays where it is, and those after it still count.
    Other,
}

impl Frequency {
    pub(super) fn at(mhz: f64) -> Self {
        Self { mhz, tone_hz: None, offset_khz: None }
    }

    /// `147.210QA` or `146.94-XY`.
    pub(super) fn in_name(name: &str) -> Option<Self> {
        let decimals = name.bytes().skip(4).take(3).take_while(u8::is_ascii_digit).count();
        let is_one = decimals >= 2 && name.as_bytes()[3] == b'.' && digits(&name.as_bytes()[..3]) >= Some(28);
        is_one.then(|| decimal(&name.as_bytes()[..4 + decimals]).map(Self::at))?
    }

    pub(super) fn parse(reader: &mut Reader) -> Option<Self> {
        let lead = usize::from(matches!(reader.rest(), [b'/' | b' ', ..]));
        let (number, unit) = reader.rest().get(lead..lead + 10)?.split_at(7);
        let mhz = decimal(number).filter(|_| number[3] == b'.' && unit.eq_ignore_ascii_case(b"MHz"))?;
        reader.take(lead + 10, Kind::Measurement, "Frequency", || format!("voice on {mhz:.3} MHz"));
        Some(Self::at(mhz))
    }

    /// Reads the tone and the offset. Adds their places to `taken`, and returns any other means of access.
    pub(super) fn parse_words(
        &mut self,
        reader: &mut Reader,
        taken: &mut Vec<Range<usize>>,
    ) -> Option<String> {
        let (rest, mut end, mut access) = (reader.rest(), 0, None);
        loop {
            let start = rest.len() - rest[end..].trim_ascii_start().len();
            let len = rest[start..].iter().skip(1).take_while(|c| !b" /|!".contains(c)).count() + 1;
            let place = end..start + len;
            let Some(bytes) = rest.get(start..place.end) else { return access };
            end = place.end;
            let (name, meaning) = match self.word(reader, bytes) {
                Some(Word::Tone(hz)) if self.tone_hz.is_none() => {
                    ("Tone", format!("CTCSS {:.1} Hz", self.tone_hz.insert(hz)))
                }
                Some(Word::Offset(khz)) if self.offset_khz.is_none() => {
                    ("Offset", format!("transmit {:+} kHz away", self.offset_khz.insert(khz)))
                }
                Some(Word::Access) if access.is_none() => {
                    ("Access", format!("the repeater opens to {}", access.insert(text::decode(bytes))))
                }
                Some(Word::NoTone) => ("Tone", "none is needed".into()),
                Some(Word::Other) => continue,
                _ => return access,
            };
            reader.note(place.clone(), Kind::Measurement, name, || meaning);
            taken.push(place);
        }
    }

    fn word(&self, reader: &mut Reader, word: &[u8]) -> Option<Word> {
        Some(match word {
            [b'T' | b't' | b'C' | b'c', rest @ ..] if rest.eq_ignore_ascii_case(b"off") || rest == b"000" => {
                Word::NoTone
            }
            [b'T' | b't' | b'C' | b'c', number @ ..] if matches!(number, [b'0'..=b'9', _, _, ..]) => {
                let tone = tone_near(decimal(number)? as u32);
                if tone.is_none() || digits(number).is_none() || number.len() != 3 {
                    reader.warn(
                        "a tone must be a CTCSS tone in three digits of whole hertz, like T088 for 88.5",
                    );
                }
                tone.map_or(Word::Other, Word::Tone)
            }
            [b'D' | b'd', b'0'..=b'7', b'0'..=b'7', b'0'..=b'7'] | b"1750" | b"l750" => Word::Access,
            [sign @ (b'+' | b'-'), size @ ..] if size.first()?.is_ascii_digit() => {
                Word::Offset(self.offset_khz(reader, size)? * if *sign == b'-' { -1.0 } else { 1.0 })
            }
            [b'R', b'0'..=b'9', b'0'..=b'9', b'm' | b'k' | b'M' | b'K'] | [b'/', b'A', b'=', ..] => {
                Word::Other
            }
            _ => return None,
        })
    }

    /// Three digits are tens of kilohertz. People also write `0600`, `600kHz` and `7.6MHz`.
    fn offset_khz(&self, reader: &mut Reader, size: &[u8]) -> Option<f64> {
        const RULE: &str = "an offset must be three digits in tens of kHz, like -060 for 600 kHz down";
        let (number, unit) = size.split_at(size.iter().take_while(|c| !c.is_ascii_alphabetic()).count());
        let khz = match (&unit.to_ascii_lowercase()[..], digits(number), number.len()) {
            (b"", Some(tens), 3) => {
                if self.mhz < 200.0 && tens >= 300 {
                    reader.warn(RULE);
                }
                return Some(10.0 * f64::from(tens));
            }
            (b"", Some(_), 4) | (b"khz", ..) => decimal(number)?,
            (b"mhz", ..) => libm::round(1000.0 * decimal(number)?),
            _ => return None,
        };
        reader.warn(RULE);
        Some(khz)
    }

    /// Where an object's name gives the frequency, the tone and the offset stand first.
    pub(super) fn emit(self, writer: &mut Writer) -> Result<(), Refusal> {
        let khz = quantise("frequency", self.mhz, (0.001, "MHz"), 1..=999_999)?;
        let mut words = Vec::new();
        if writer.named_mhz != Some(self.mhz) {
            words.push(format!("{:03}.{:03}MHz", khz / 1000, khz % 1000));
        }
        if let Some(hz) = self.tone_hz {
            Refusal::unless(
                tone_near(hz as u32).is_some(),
                "tone",
                "must be a CTCSS tone, such as 88.5 or 100.0 Hz",
            )?;
            words.push(format!("T{:03}", hz as u32));
        }
        if let Some(khz) = self.offset_khz {
            words.push(format!("{:+04}", quantise("offset", khz, (10.0, "kHz"), -999..=999)?));
        }
        writer.put(words.join(" "));
        Ok(())
    }
}

fn tone_near(whole_hz: u32) -> Option<f64> {
    TONES.iter().find(|&&tenths| u32::from(tenths / 10) == whole_hz).map(|&tenths| f64::from(tenths) / 10.0)
}
