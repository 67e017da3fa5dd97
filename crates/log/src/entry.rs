//! One packet in a log. Its serde form is the stored format, version 1.

use std::cell::OnceCell;

use aprs_modem::{Fx25, Heard, Mode, SampleRate};
use aprs_packet::aprs::{self, Payload, Reading};
use aprs_packet::tnc2::{self, Packet};
use aprs_packet::{ax25::Frame, text};
use serde::{Deserialize, Serialize};

#[expect(deprecated, reason = "`Entry::origin` is a released field")]
use crate::compat::Origin;
use crate::provenance::Provenance;

/// How a packet sounded.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signal {
    /// From the start of the recording, or of listening.
    pub time_s: f64,
    /// See [`Heard::level_dbfs`].
    #[serde(deserialize_with = "or_zero")]
    pub level_dbfs: f64,
    /// See [`Heard::twist_db`].
    #[serde(deserialize_with = "or_zero")]
    pub twist_db: f64,
    /// See [`Heard::snr_db`].
    #[serde(deserialize_with = "or_zero")]
    pub snr_db: f64,
    /// See [`Heard::repaired`].
    pub repaired: bool,
    /// Whether it needed the equaliser.
    pub echo_removed: bool,
    /// How it was modulated.
    #[serde(default, skip_serializing_if = "is_usual")]
    pub mode: Mode,
    /// Its error correction, if it had any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fx25: Option<Box<Fx25>>,
}

/// JSON stores a figure that is not finite as null.
fn or_zero<'de, D: serde::Deserializer<'de>>(stored: D) -> Result<f64, D::Error> {
    Option::deserialize(stored).map(Option::unwrap_or_default)
}

fn is_usual(mode: &Mode) -> bool {
    *mode == Mode::default()
}

/// A packet, with when and how it arrived.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub struct Entry {
    /// Milliseconds since 1970, if known.
    pub time_ms: Option<i64>,
    /// How it arrived, with a dongle counted as a microphone.
    #[deprecated = "use `Entry::provenance`"]
    #[expect(deprecated)]
    pub origin: Origin,
    provenance: Provenance,
    /// How it sounded, if it was heard.
    pub signal: Option<Signal>,
    packet: Packet,
    /// The frame bit for bit, where its usual text leaves something out.
    exact: Option<String>,
    /// Whether its text had a space beside an address.
    is_padded: bool,
    batch: Option<u64>,
    signal_faults: Box<[String]>,
    reading: OnceCell<Box<Reading>>,
}

impl Entry {
    /// An entry for a packet that came as text.
    pub fn new(packet: Packet, time_ms: Option<i64>, provenance: impl Into<Provenance>) -> Self {
        let provenance = provenance.into();
        Self {
            time_ms,
            #[expect(deprecated)]
            origin: Origin::of(provenance),
            provenance,
            signal: None,
            packet,
            exact: None,
            is_padded: false,
            batch: None,
            signal_faults: Box::default(),
            reading: OnceCell::new(),
        }
    }

    /// An entry for a line of TNC2 text.
    pub fn parse(
        line: &[u8],
        time_ms: Option<i64>,
        provenance: impl Into<Provenance>,
    ) -> Result<Self, tnc2::Error> {
        let is_padded = tnc2::is_padded(line);
        Ok(Self { is_padded, ..Self::new(Packet::parse(line)?, time_ms, provenance) })
    }

    /// An entry for a frame that came as bytes.
    pub fn of_frame(frame: &Frame, time_ms: Option<i64>, provenance: impl Into<Provenance>) -> Self {
        let exact = Some(format!("{frame:#}")).filter(|exact| *exact != frame.to_string());
        Self { exact, ..Self::new(Packet::from(frame), time_ms, provenance) }
    }

    /// What a KISS TNC has passed on: an AX.25 frame, or the TNC2 text that some LoRa boards put in its place.
    pub fn from_tnc(bytes: &[u8], time_ms: Option<i64>) -> Option<Self> {
        // Text comes first, since it can pass for shifted addresses, and they never for a callsign and a `>`.
        let text = bytes.strip_prefix(b"<\xff\x01").unwrap_or(bytes);
        let is_text = text.iter().find(|&&c| !c.is_ascii_alphanumeric() && c != b'-') == Some(&b'>');
        if is_text {
            let line = text.strip_suffix(b"\n").unwrap_or(text);
            return Self::parse(line, time_ms, Provenance::Tnc).ok();
        }
        Frame::parse(bytes).ok().map(|frame| Self::of_frame(&frame, time_ms, Provenance::Tnc))
    }

    /// An entry for a frame from the receiver.
    pub fn heard(
        heard: &Heard,
        rate: SampleRate,
        time_ms: Option<i64>,
        provenance: impl Into<Provenance>,
    ) -> Self {
        let frame = Frame::parse(&heard.bytes).expect("the receiver reports only AX.25");
        let tenths = |db: f32| (f64::from(db) * 10.0).round() / 10.0;
        let signal = Signal {
            time_s: (rate.seconds(heard.start) * 1000.0).round() / 1000.0,
            level_dbfs: tenths(heard.level_dbfs),
            twist_db: tenths(heard.twist_db),
            snr_db: tenths(heard.snr_db),
            repaired: heard.repaired(),
            echo_removed: heard.echo_removed,
            mode: heard.mode,
            fx25: heard.fx25.clone().map(Box::new),
        };
        Self { signal: Some(signal), ..Self::of_frame(&frame, time_ms, provenance) }
    }

    /// An entry for the packet of one of our own exports, which may be [`beyond_limits`].
    pub(crate) fn restore(
        line: &str,
        frame_note: Option<String>,
        is_padded: bool,
    ) -> Result<Self, tnc2::Error> {
        let packet = parse_saved(line)?;
        let exact = frame_note.map(|note| Packet { note: Some(note), ..packet.clone() }.to_string());
        let exact = exact.filter(|exact| exact.parse::<Frame>().is_ok());
        Ok(Self { exact, is_padded, ..Self::new(packet, None, Provenance::Import) })
    }

    /// Marks it as one of the entries that came together from a file. See [`batch`](Self::batch).
    pub fn in_batch(self, batch: u64) -> Self {
        Self { batch: Some(batch), ..self }
    }

    /// The number that it shares with the other entries of one recording, or of one import.
    pub fn batch(&self) -> Option<u64> {
        self.batch
    }

    /// Sets its [`signal_faults`](Self::signal_faults).
    pub fn with_signal_faults<'a>(self, codes: impl IntoIterator<Item = &'a str>) -> Self {
        Self { signal_faults: codes.into_iter().map(String::from).collect(), ..self }
    }

    /// The code of each finding that put its signal out of range, the most important first.
    pub fn signal_faults(&self) -> &[String] {
        &self.signal_faults
    }

    /// How it arrived.
    #[expect(deprecated, reason = "a program may have set the released field")]
    pub fn provenance(&self) -> Provenance {
        self.origin.reconcile(self.provenance)
    }

    /// The packet.
    pub fn packet(&self) -> &Packet {
        &self.packet
    }

    /// Its bytes on the air, if its addresses fit AX.25 and the internet has not added to them.
    pub fn frame(&self) -> Option<Frame> {
        if self.packet.radio_path() != self.packet.path {
            return None;
        }
        self.exact.as_ref().map_or_else(|| self.packet.to_frame(), |exact| exact.parse()).ok()
    }

    /// What it means, without the fields. It is worked out when first asked for.
    pub fn reading(&self) -> &Reading {
        self.reading.get_or_init(|| {
            let mut reading = aprs::skim(&self.packet);
            if self.is_padded {
                reading.add_violation(aprs::Violation::PADDED_ADDRESS);
            }
            reading.into()
        })
    }

    /// A warning about the text that it came as, which its packet alone does not show.
    pub fn text_fault(&self) -> Option<&'static str> {
        self.is_padded.then_some(tnc2::PADDED)
    }

    /// What it is about: an object's name, or else the sender.
    pub fn subject(&self) -> &str {
        if let Payload::Object(object) = self.reading().payload.innermost() {
            &object.name
        } else {
            self.sender()
        }
    }

    /// The name of its [`subject`](Self::subject) among the stations: an object's as it is, a callsign in one spelling.
    pub fn station_name(&self) -> String {
        match self.reading().payload.innermost() {
            Payload::Object(object) => object.name.clone(),
            _ => aprs::canonical(self.sender()),
        }
    }

    /// Who first sent it, which for a gateway's third-party packet is not the source.
    pub fn sender(&self) -> &str {
        &self.innermost_packet().source
    }

    /// What the exact form of its text has in square brackets, if its usual text leaves something out.
    pub(crate) fn frame_note(&self) -> Option<String> {
        Packet::parse(self.exact.as_ref()?.as_bytes()).ok()?.note
    }

    /// The packet that a gateway relays, or else the packet itself.
    pub(crate) fn innermost_packet(&self) -> &Packet {
        let mut packet = &self.packet;
        let mut payload = &self.reading().payload;
        while let Payload::ThirdParty(inner) = payload {
            packet = &inner.0;
            payload = &inner.1;
        }
        packet
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    line: String,
    origin: Provenance,
    #[serde(skip_serializing_if = "Option::is_none")]
    time_ms: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    signal: Option<Signal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<String>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    padded: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    batch: Option<u64>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    signal_faults: Box<[String]>,
}

impl From<Entry> for Stored {
    fn from(entry: Entry) -> Self {
        let origin = entry.provenance();
        let Entry { time_ms, signal, packet, exact, is_padded, batch, signal_faults, .. } = entry;
        Self {
            line: packet.to_string(),
            origin,
            time_ms,
            signal,
            exact,
            padded: is_padded,
            batch,
            signal_faults,
        }
    }
}

impl TryFrom<Stored> for Entry {
    type Error = tnc2::Error;

    fn try_from(
        Stored { line, origin, time_ms, signal, exact, padded, batch, signal_faults }: Stored,
    ) -> Result<Self, Self::Error> {
        let packet = parse_saved(&line)?;
        Ok(Self {
            signal,
            exact,
            is_padded: padded,
            batch,
            signal_faults,
            ..Self::new(packet, time_ms, origin)
        })
    }
}

fn parse_saved(line: &str) -> Result<Packet, tnc2::Error> {
    Packet::parse(line.as_bytes()).or_else(|error| beyond_limits(line).ok_or(error))
}

/// A frame from the air or a TNC may be longer than typed text can, or have a blank address. What was saved has to load.
fn beyond_limits(line: &str) -> Option<Packet> {
    let (header, info) = line.split_once(':').filter(|(header, _)| header.chars().all(text::is_printable))?;
    let header = Packet::parse(format!("{header}:").as_bytes()).ok().or_else(|| {
        let (source, rest) = header.split_once('>')?;
        let mut names = rest.split(',').map(String::from);
        let destination = names.next()?;
        Some(Packet {
            source: source.into(),
            destination,
            path: names.collect(),
            note: None,
            info: Vec::new(),
        })
    })?;
    Some(Packet { info: text::unescape(info.as_bytes()), ..header })
}
