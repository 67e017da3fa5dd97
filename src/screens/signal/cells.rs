//! Bytes and fields, each with its place in time.

use std::ops::Range;

use aprs_modem::Mode;
use aprs_modem::hdlc::{FLAG, Role};
use aprs_packet::aprs::{self, Kind};
use aprs_packet::{ax25::Frame, tnc2::Packet};
use aprs_probe::{Analysis, Bit};

use crate::components::inspector::{Layout, Part};

/// Something that can be pointed at.
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    pub span: Range<f64>,
    pub kind: Kind,
    /// Its two lines in a lane.
    pub name: String,
    pub text: String,
    pub meaning: String,
}

impl Cell {
    pub fn framing(span: Range<f64>, name: impl Into<String>, meaning: impl Into<String>) -> Self {
        Self { span, kind: Kind::Framing, name: name.into(), text: String::new(), meaning: meaning.into() }
    }

    pub fn of_bit(bit: &Bit, mode: Mode) -> Self {
        let tone = match (mode.tones(), bit.value) {
            (Some(_), true) => "the tone stays, so it is a 1",
            (Some(_), false) => "the tone changes, so it is a 0",
            (None, true) => "once unscrambled the level stays, so it is a 1",
            (None, false) => "once unscrambled the level changes, so it is a 0",
        };
        let role = match bit.role {
            Some(Role::Flag) => "; part of a flag".into(),
            Some(Role::Stuffed) => "; stuffed in after five ones, and removed by the receiver".into(),
            Some(Role::Data(byte)) => format!("; part of byte {byte}"),
            None => "; part of no byte".to_string(),
        };
        let repair = if bit.repaired { "; repaired: it was first read as the opposite value" } else { "" };
        Self::framing(bit.span.clone(), "Bit", format!("{tone}{role}{repair}"))
    }
}

pub struct Cells {
    pub bytes: Vec<Cell>,
    pub ax25: Vec<Cell>,
    pub aprs: Vec<Cell>,
}

impl Cells {
    pub fn new(analysis: &Analysis, frame: Option<&Frame>) -> Self {
        let layout = frame.map(|frame| {
            let packet = Packet::from(frame);
            Layout::new(&packet, Some(frame), aprs::read(&packet).fields)
        });
        let data = data_bytes(analysis, layout.as_ref());
        let over = |bytes: &Range<usize>| {
            Some(data.get(bytes.start)?.span.start..data.get(bytes.end.checked_sub(1)?)?.span.end)
        };
        let mut ax25 = Vec::new();
        let mut aprs = Vec::new();
        if let Some((frame, layout)) = frame.zip(layout) {
            let info = frame.header_len()..frame.header_len() + frame.info.len();
            for Part { name, kind, meaning, text, bytes } in
                layout.parts.into_iter().filter(|part| !part.bytes.is_empty())
            {
                let is_envelope = matches!(kind, Kind::Address | Kind::Path | Kind::Framing)
                    && !info.contains(&bytes.start);
                let cell = over(&bytes).map(|span| Cell { span, kind, name: name.into(), text, meaning });
                if is_envelope { &mut ax25 } else { &mut aprs }.extend(cell);
            }
            let payload = over(&info).filter(|_| !info.is_empty());
            ax25.extend(
                payload
                    .map(|span| Cell::framing(span, "Information", "the payload, which AX.25 only carries")),
            );
        }

        let is_body = |bit: &Bit| !matches!(bit.role, None | Some(Role::Flag));
        let bits = &analysis.bits;
        let body = bits.iter().position(is_body).unwrap_or(0)
            ..bits.iter().rposition(is_body).map_or(0, |last| last + 1);
        let [opening, closing] = [&bits[..body.start], &bits[body.end..]]
            .map(|side| side.iter().filter(|bit| bit.role.is_some()).collect::<Vec<_>>());
        let warm_up = "flags, which give the receiver time to open its squelch and lock its bit clock";
        ax25.extend(span_of(&opening).map(|span| Cell::framing(span, "Preamble", warm_up)));
        ax25.extend(
            span_of(&closing)
                .map(|span| Cell::framing(span, "Tail", "the first of these flags ends the frame")),
        );

        let flags = opening.rchunks_exact(8).chain(closing.chunks_exact(8)).filter_map(idle_byte);
        let mut cells = Self { bytes: flags.chain(data).collect(), ax25, aprs };
        for lane in [&mut cells.bytes, &mut cells.ax25, &mut cells.aprs] {
            lane.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
        }
        cells
    }

    /// The fields of both layers, in the order they are sent.
    pub fn fields(&self) -> Vec<&Cell> {
        let mut fields: Vec<_> = self.ax25.iter().chain(&self.aprs).collect();
        fields.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
        fields
    }
}

fn span_of(bits: &[&Bit]) -> Option<Range<f64>> {
    Some(bits.first()?.span.start..bits.last()?.span.end)
}

fn idle_byte(bits: &[&Bit]) -> Option<Cell> {
    let byte = bits.iter().rev().fold(0, |byte, bit| byte << 1 | u8::from(bit.value));
    let meaning = if byte == FLAG {
        "a flag: the only place with six ones in a row"
    } else {
        "filler, or a damaged flag"
    };
    Some(Cell::framing(span_of(bits)?, format!("{byte:02x}"), meaning))
}

fn data_bytes(analysis: &Analysis, layout: Option<&Layout>) -> Vec<Cell> {
    let bits: Vec<_> = analysis.bits.iter().filter(|bit| matches!(bit.role, Some(Role::Data(_)))).collect();
    let cell = |(index, (bits, &byte)): (usize, (&[&Bit], &u8))| {
        let part = layout.and_then(|layout| Some(&layout.parts[layout.owner(index)?]));
        let character = layout.map_or('·', |layout| layout.character(index));
        let owner = part.map(|part| format!(", in {}", part.name)).unwrap_or_default();
        Some(Cell {
            span: span_of(bits)?,
            kind: part.map_or(Kind::Framing, |part| part.kind),
            name: format!("{byte:02x}"),
            text: character.into(),
            meaning: format!("byte {index}{owner}; sent lowest bit first"),
        })
    };
    bits.chunks(8).zip(&analysis.bytes).enumerate().filter_map(cell).collect()
}

#[cfg(test)]
mod tests {
    use aprs_modem::Mode;

    use crate::screens::signal::subject::{Origin, Subject, rebuilt};

    #[test]
    fn each_field_lies_over_its_own_bytes() {
        for (line, mode) in include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/written.txt"))
            .lines()
            .zip(Mode::ALL.into_iter().cycle())
        {
            let subject = Subject::new(rebuilt(&line.parse().unwrap(), mode), Origin::Example).unwrap();
            assert!(subject.analysis.decoded && !subject.cells.aprs.is_empty(), "{line}");
            let info_start =
                subject.cells.ax25.iter().find(|cell| cell.name == "Information").unwrap().span.start;
            for field in subject.cells.aprs.iter().filter(|field| field.span.start >= info_start) {
                let under = subject.cells.bytes.iter().filter(|byte| field.span.contains(&byte.span.start));
                let bytes: Vec<u8> = under.map(|byte| u8::from_str_radix(&byte.name, 16).unwrap()).collect();
                assert_eq!(aprs_packet::text::escape(&bytes), field.text, "{line}");
            }
        }
    }
}
