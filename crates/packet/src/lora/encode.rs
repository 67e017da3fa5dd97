//! A standard APRS packet as an APRS 434 frame, with a list of what does not survive.

use alloc::{format, string::String, vec::Vec};

use super::*;
use crate::aprs::{
    self, ALTITUDE_GROWTH, FOOT_M, Format, Message, MessageBody, Object, Payload, Position, Quantity, TOCALL,
};
use crate::ax25::Station;

/// A frame, and what it cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Encoded {
    /// The frame.
    pub bytes: Vec<u8>,
    /// Each thing that is lost, as a phrase: "the comment".
    pub losses: Vec<String>,
}

/// Makes a frame, or says why there can be none.
pub fn encode(packet: &Packet) -> Result<Encoded, Error> {
    let mut frame = Encoded { bytes: Vec::new(), losses: Vec::new() };
    let path = packet.radio_path().join(",");
    let Some(path_code) = PATHS.iter().position(|known| known.eq_ignore_ascii_case(&path)) else {
        let [_, near, far, space] = PATHS;
        return fail(format!("the path {path} has no code; use \"{near}\", \"{far}\", \"{space}\" or none"));
    };
    let ssid = frame.callsign(&packet.source)?;
    frame.bytes.push(16 * ssid + 4 * path_code as u8);
    frame.lose(packet.destination != TOCALL, &format!("the destination {}", packet.destination));

    let aprs::Reading { payload, warnings, .. } = aprs::skim(packet);
    frame.bytes[digits::CALLSIGN_BYTES] += match &payload {
        _ if !packet.is_aprs() => return fail("it is not an APRS packet"),
        Payload::Position(position) => frame.geolocation(position)?,
        Payload::Object(object) => frame.item(object)?,
        Payload::Message(message) => frame.message(message, &packet.info)?,
        Payload::Status(status) => {
            frame.lose(status.timestamp.is_some(), "the time");
            frame.lose(status.locator.is_some(), "the locator and its symbol");
            frame
                .text("status", &untrimmed(&status.text, &packet.info, 1), 1..=STATUS_LEN)
                .map(|()| STATUS)?
        }
        Payload::Unknown(_) if !warnings.is_empty() => return fail(warnings.join("; ")),
        Payload::Weather { .. } => return fail("weather needs a position in APRS 434"),
        _ => return fail("APRS 434 has frames only for positions, weather, status, items and messages"),
    };
    if frame.bytes.starts_with(&LEGACY_MARK) {
        return fail(format!("{} packs to 3C FF 01, which marks the legacy format", packet.source));
    }
    let arrived = aprs::skim(&decode(&frame.bytes)?.packet).payload;
    frame.losses.extend(
        payload.position().zip(arrived.position()).into_iter().flat_map(|(sent, got)| roundings(sent, got)),
    );
    Ok(frame)
}

impl Encoded {
    fn lose(&mut self, is_lost: bool, what: &str) {
        self.losses.extend(is_lost.then(|| what.into()));
    }

    /// Writes a station's callsign, and returns its SSID.
    fn callsign(&mut self, name: &str) -> Result<u8, Error> {
        match name.parse::<Station>() {
            Ok(station) if station.callsign.is_regular() => {
                self.bytes.extend(digits::pack_callsign(&text::decode(station.callsign.as_bytes())));
                Ok(station.ssid.get())
            }
            _ => fail(format!(
                "\"{}\" is not 1 to 6 letters and digits, with an SSID up to 15",
                text::escape(name.as_bytes())
            )),
        }
    }

    fn text(
        &mut self,
        name: &str,
        text: &str,
        lengths: core::ops::RangeInclusive<usize>,
    ) -> Result<(), Error> {
        let (kept, losses) = digits::sift(text);
        if !lengths.contains(&kept.len()) {
            return fail(format!(
                "the {name} has {} characters that can be sent, and may have {} to {}",
                kept.len(),
                lengths.start(),
                lengths.end()
            ));
        }
        self.bytes.extend(digits::pack_text(&kept));
        self.losses.extend(losses);
        Ok(())
    }

    fn place(&mut self, position: &Position) -> Result<(), Error> {
        let (course, speed) = match &position.weather {
            Some(weather) => (weather.get(Quantity::WindDirection), weather.get(Quantity::WindSpeed)),
            None => (position.course_deg, position.speed_kmh),
        };
        let (course_deg, speed_kmh) = course.zip(speed).unzip();
        // Wind is written as course and speed are, so any other symbol stands in for the weather's.
        let (coordinates, symbol) = (position.coordinates, aprs::Symbol { code: b'>', ..position.symbol });
        let bare = Position {
            format: Format::Compressed,
            coordinates,
            symbol,
            course_deg,
            speed_kmh,
            ..Position::default()
        };
        let emitted = Payload::Position(bare).emit().or_else(|refusal| fail(format!("{refusal}")))?;
        self.bytes.extend(
            [
                &emitted.info[1..PLACE_LEN - 2],
                &[position.symbol.code],
                &emitted.info[PLACE_LEN - 1..=PLACE_LEN],
            ]
            .concat(),
        );

        self.lose(
            course.is_some() != speed.is_some(),
            "a direction without a speed, or a speed without a direction",
        );
        self.lose(!position.comment.is_empty(), "the comment");
        self.lose(position.timestamp.is_some(), "the time");
        self.lose(position.messaging, "that the station takes messages");
        self.lose(position.ambiguity > 0, "the ambiguity, so the place will look exact");
        self.lose(position.coverage.is_some(), "the radio's range");
        self.lose(position.frequency.is_some(), "the voice frequency");
        self.lose(position.telemetry.is_some(), "the telemetry");
        self.losses.extend(position.status.map(|status| format!("the Mic-E status \"{status}\"")));
        Ok(())
    }

    fn geolocation(&mut self, position: &Position) -> Result<u8, Error> {
        self.place(position)?;
        let feet = position.altitude_m.map(|metres| metres / FOOT_M);
        if let Some(weather) = position.weather.as_ref().filter(|_| position.symbol.code == b'_') {
            self.bytes.extend(weather::pack(weather, &mut self.losses)?);
            self.lose(weather.get(Quantity::Luminosity).is_some(), "the sunlight");
            self.lose(feet.is_some(), "the altitude");
        } else if let Some(feet) = feet.filter(|feet| (1.0..999_000.0).contains(feet)) {
            let steps = libm::round(libm::log(feet) / libm::log(ALTITUDE_GROWTH)) as u32;
            self.bytes.extend([steps / 91, steps % 91].map(|digit| b'!' + digit as u8));
        } else {
            self.lose(feet.is_some(), "the altitude, which has to be from 1 to 999,000 feet");
        }
        Ok(GEOLOCATION)
    }

    fn item(&mut self, object: &Object) -> Result<u8, Error> {
        if !object.alive {
            return fail("APRS 434 cannot take an item off the map");
        }
        self.place(&object.position)?;
        self.lose(!object.is_item, "that it is an object; it becomes an item");
        self.lose(object.position.altitude_m.is_some(), "the altitude");
        self.lose(object.position.weather.is_some(), "the weather, except for the wind");
        self.text("name", &object.name, ITEM_NAME_LEN).map(|()| ITEM)
    }

    fn message(&mut self, message: &Message, info: &[u8]) -> Result<u8, Error> {
        let MessageBody::Text { text, id, reply_ack } = &message.body else {
            return fail("acknowledgements and telemetry definitions need characters that APRS 434 lacks");
        };
        let Some(number) =
            id.as_ref().map_or(Some(0), |id| id.parse::<u8>().ok().filter(|&number| number < 16))
        else {
            return fail("the message number has to be from 0 to 15");
        };
        let ssid = self.callsign(&message.addressee)?;
        self.bytes.push(16 * ssid + number);
        self.lose(id.is_none() && !message.is_bulletin(), "that it has no number; it becomes message 0");
        self.lose(
            id.as_ref().is_some_and(|id| *id != format!("{number}")),
            "the zeros before the message number",
        );
        self.lose(reply_ack.is_some(), "the reply-ack");
        self.text("message", &untrimmed(text, info, ":ADDRESSEE:".len()), 0..=MESSAGE_LEN).map(|()| MESSAGE)
    }
}

/// Some text with the spaces around it that the APRS parser drops, if it stands at `start` in the information.
fn untrimmed(trimmed: &str, info: &[u8], start: usize) -> String {
    let raw = text::decode(info.get(start..).unwrap_or_default());
    let Some(after) = raw.trim_start_matches(' ').strip_prefix(trimmed) else { return trimmed.into() };
    raw[..raw.len() - after.trim_start_matches(' ').len()].into()
}

/// Each value that arrives otherwise than it was sent, by enough to show.
fn roundings(sent: &Position, got: &Position) -> Vec<String> {
    let weather = |position: &Position, quantity| position.weather.as_ref()?.get(quantity);
    let motion = [
        ("course", "°", sent.course_deg, got.course_deg),
        ("speed", "km/h", sent.speed_kmh, got.speed_kmh),
        ("altitude", "m", sent.altitude_m, got.altitude_m),
    ];
    let readings = Quantity::ALL
        .map(|quantity| (quantity.name(), quantity.unit(), weather(sent, quantity), weather(got, quantity)));
    let changed = motion.into_iter().chain(readings).filter_map(|(name, unit, sent, got)| {
        let (sent, got) = (format!("{:.1}", sent?), format!("{:.1}", got?));
        (sent != got)
            .then(|| format!("precision: the {} of {sent} becomes {got} {unit}", name.to_lowercase()))
    });
    let metres = 1000.0 * sent.coordinates.course_to(got.coordinates).0;
    changed
        .chain((metres >= 0.5).then(|| format!("precision: the position moves by {metres:.0} m")))
        .collect()
}
