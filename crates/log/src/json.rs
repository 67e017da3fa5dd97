//! A packet as one flat JSON object. Names carry their unit, and absent values are left out.

use aprs_packet::aprs::{
    Coverage, Definition, Detail, Devices, Format, Message, MessageBody, Payload, Position, Quantity,
    Timestamp,
};
use aprs_packet::text;
use chrono::{DateTime, SecondsFormat};
use serde_json::{Map, Value, json};

use crate::{Entry, Signal};

/// The `type` of a payload.
#[deny(clippy::wildcard_enum_match_arm, reason = "a new type of packet has to be named here")]
fn type_name(payload: &Payload) -> &'static str {
    match payload {
        Payload::Position(_) => "position",
        Payload::Object(object) if object.is_item => "item",
        Payload::Object(_) => "object",
        Payload::Status(_) => "status",
        Payload::Message(message) => match message.body {
            MessageBody::Text { .. } if message.is_bulletin() => "bulletin",
            MessageBody::Text { .. } => "message",
            MessageBody::Ack(_) => "ack",
            MessageBody::Reject(_) => "rej",
            MessageBody::Definition(_) => "telemetry_definition",
        },
        Payload::Telemetry(_) => "telemetry",
        Payload::Weather { .. } => "weather",
        Payload::Query(_) => "query",
        Payload::Capabilities(_) => "capabilities",
        Payload::ThirdParty(_) => "third_party",
        Payload::UserDefined(_) => "user_defined",
        Payload::Unknown(_) | _ => "unknown",
    }
}

/// Everything known about an entry. `docs/cli.md` lists the fields.
pub fn to_json(entry: &Entry, devices: &Devices) -> Map<String, Value> {
    let packet = entry.packet();
    let reading = entry.reading();
    let payload = &reading.payload;
    let inner = payload.innermost();
    let wrapped = matches!(payload, Payload::ThirdParty(_));
    let header = json!({
        "time": entry.time_ms.and_then(iso_time),
        "millisecond": entry.time_ms.map(|ms| ms.rem_euclid(1000)).filter(|&ms| ms > 0),
        "source": packet.source,
        "destination": packet.destination,
        "path": packet.path,
        "type": type_name(payload),
        "inner_source": wrapped.then(|| entry.sender()),
        "inner_type": wrapped.then(|| type_name(inner)),
        "device": devices.identify(packet, payload),
    });
    let weather =
        payload.weather().map(|weather| weather.iter().map(|(q, value)| (weather_key(q), value)).collect());
    let telemetry = payload.telemetry().map(|report| {
        let digital = report.bits.map(|bits| format!("{bits:08b}"));
        json!({ "sequence": report.sequence, "analog": report.values, "digital": digital })
    });
    let warnings: Vec<_> = reading.violations.iter().map(ToString::to_string).collect();
    let footer = json!({
        "warnings": (!warnings.is_empty()).then_some(warnings),
        "tnc2": packet.to_string(),
        "frame_note": entry.frame_note(),
        "signal_faults": Some(entry.signal_faults()).filter(|codes| !codes.is_empty()),
    });
    let mut parts = vec![header, own_fields(inner)];
    parts.extend(payload.position().map(|it| position(it, &reading.remark)));
    parts.extend(reading.details.iter().map(detail));
    parts.extend(weather);
    parts.extend(telemetry);
    parts.push(footer);
    parts.extend(entry.signal.as_ref().map(signal));
    let fields = parts
        .into_iter()
        .filter_map(|part| if let Value::Object(fields) = part { Some(fields) } else { None });
    fields
        .flatten()
        .filter(|(name, value)| !value.is_null() && (value != "" || name == "text"))
        .map(|(name, value)| (name, tidy(value)))
        .collect()
}

/// JSON on one line that is safe to print: what JSON allows raw but a terminal obeys is escaped too.
pub fn json_line(object: Map<String, Value>) -> String {
    let mut line = String::new();
    for c in Value::Object(object).to_string().chars() {
        if text::is_printable(c) { line.push(c) } else { line += &format!("\\u{:04x}", u32::from(c)) }
    }
    line
}

/// Milliseconds since 1970 as an RFC 3339 time in UTC, to the second.
pub(crate) fn iso_time(ms: i64) -> Option<String> {
    Some(DateTime::from_timestamp_millis(ms)?.to_rfc3339_opts(SecondsFormat::Secs, true))
}

/// Drops the noise that converting units leaves, and the point from whole numbers.
pub(crate) fn tidy(value: Value) -> Value {
    match value.as_f64().filter(|_| value.is_f64()).map(|number| (number * 1e7).round() / 1e7) {
        Some(number) if number.fract() == 0.0 && number.abs() < 1e15 => (number as i64).into(),
        Some(number) => number.into(),
        None => value,
    }
}

fn signal(signal: &Signal) -> Value {
    json!({
        "time_s": signal.time_s,
        "level_dbfs": signal.level_dbfs,
        "twist_db": signal.mode.tones().map(|_| signal.twist_db),
        "snr_db": signal.snr_db,
        "repaired": signal.repaired,
        "echo_removed": signal.echo_removed,
        "baud": signal.mode.baud(),
        "fx25_check_bytes": signal.fx25.as_ref().map(|block| block.check_bytes),
        "fx25_corrected_bytes": signal.fx25.as_ref().map(|block| block.corrected_bytes),
        "fx25_corrected_at": signal.fx25.as_ref().map(|block| &block.damaged).filter(|places| !places.is_empty()),
    })
}

#[deny(clippy::wildcard_enum_match_arm, reason = "a new type of packet has to be named here")]
fn own_fields(payload: &Payload) -> Value {
    match payload {
        Payload::Object(object) => json!({ "name": object.name, "alive": object.alive }),
        Payload::Status(status) => json!({
            "timestamp": status.timestamp.map(Timestamp::code),
            "locator": status.locator.as_ref().map(|(square, _)| square),
            "symbol": status.locator.as_ref().map(|(_, symbol)| symbol.to_string()),
            // With its locator, as other parsers give it.
            "text": match &status.locator {
                Some((square, symbol)) => format!("{square}{symbol} {}", status.text).trim_end().into(),
                None => status.text.clone(),
            },
        }),
        Payload::Message(Message { addressee, body }) => {
            let mut fields = message(body);
            fields["addressee"] = json!(addressee);
            fields
        }
        Payload::Telemetry(report) => json!({ "comment": report.comment }),
        Payload::Weather { timestamp, comment, .. } => {
            json!({ "timestamp": timestamp.map(Timestamp::code), "comment": comment })
        }
        Payload::Query(text)
        | Payload::Capabilities(text)
        | Payload::UserDefined(text)
        | Payload::Unknown(text) => json!({ "text": text }),
        Payload::Position(_) | Payload::ThirdParty(_) | _ => Value::Null,
    }
}

fn message(body: &MessageBody) -> Value {
    match body {
        MessageBody::Text { text, id, reply_ack } => {
            json!({ "text": text, "message_id": id, "reply_ack": reply_ack })
        }
        MessageBody::Ack(id) | MessageBody::Reject(id) => json!({ "message_id": id }),
        MessageBody::Definition(Definition::Names(names)) => json!({ "names": names }),
        MessageBody::Definition(Definition::Units(units)) => json!({ "units": units }),
        MessageBody::Definition(Definition::Equations(equations)) => json!({ "equations": equations }),
        MessageBody::Definition(Definition::Bits(sense, title)) => {
            json!({ "bit_sense": format!("{sense:08b}"), "title": title })
        }
    }
}

fn position(position: &Position, remark: &str) -> Value {
    let mut power = None;
    let mut range = None;
    let mut df_strength = None;
    let antenna = match position.coverage {
        Some(Coverage::Power { watts, antenna }) => {
            power = Some(watts);
            Some(antenna)
        }
        Some(Coverage::Signal { strength, antenna }) => {
            df_strength = Some(strength);
            Some(antenna)
        }
        Some(Coverage::Range { km }) => {
            range = Some(km);
            None
        }
        None => None,
    };
    json!({
        "format": match position.format {
            Format::Plain => "plain",
            Format::Compressed => "compressed",
            Format::MicE => "mic_e",
            Format::Nmea => "nmea",
        },
        "timestamp": position.timestamp.map(Timestamp::code),
        "latitude": position.coordinates.latitude(),
        "longitude": position.coordinates.longitude(),
        "ambiguity": (position.ambiguity > 0).then_some(position.ambiguity),
        "symbol": position.symbol.to_string(),
        "messaging": position.messaging.then_some(true),
        "course_deg": position.course_deg,
        "speed_kmh": position.speed_kmh,
        "altitude_m": position.altitude_m,
        "power_w": power,
        "range_km": range,
        "df_strength": df_strength,
        "antenna_height_m": antenna.map(|antenna| antenna.height_m),
        "antenna_gain_db": antenna.map(|antenna| antenna.gain_db),
        "antenna_direction_deg": antenna.and_then(|antenna| antenna.direction_deg),
        "frequency_mhz": position.frequency.map(|frequency| frequency.mhz),
        "tone_hz": position.frequency.and_then(|frequency| frequency.tone_hz),
        "offset_khz": position.frequency.and_then(|frequency| frequency.offset_khz),
        "mic_e_status": position.status.map(|status| status.to_string()),
        "comment": remark,
    })
}

fn detail(detail: &Detail) -> Value {
    match detail {
        Detail::Bearing(bearing) => json!({
            "df_bearing_deg": bearing.degrees,
            "df_hits": bearing.hits,
            "df_range_km": bearing.range_km,
            "df_beamwidth_deg": bearing.beamwidth_deg,
        }),
        Detail::Area(area) => json!({
            "area_shape": area.shape.name(),
            "area_filled": area.is_filled,
            "area_colour": area.colour,
            "area_dim": area.is_dim,
            "area_south_deg": area.south_deg,
            "area_east_deg": area.east_deg,
            "area_corridor_km": area.corridor_km,
        }),
        Detail::Storm(storm) => json!({
            "storm_type": storm.kind,
            "storm_wind_kmh": storm.wind_kmh,
            "storm_gust_kmh": storm.gust_kmh,
            "storm_pressure_hpa": storm.pressure_hpa,
            "hurricane_radius_km": storm.hurricane_radius_km,
            "storm_radius_km": storm.storm_radius_km,
            "gale_radius_km": storm.gale_radius_km,
        }),
        Detail::Signpost(sign) => json!({ "signpost": sign }),
        Detail::Locator(square) => json!({ "locator": square }),
        Detail::Dcs(code) => json!({ "dcs": format!("{code:03}") }),
        Detail::Range { km } => json!({ "range_km": km }),
        Detail::ToneBurst => json!({ "tone_burst_hz": 1750 }),
        _ => Value::Null,
    }
}

fn weather_key(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::WindDirection => "wind_direction_deg",
        Quantity::WindSpeed => "wind_speed_kmh",
        Quantity::Gust => "wind_gust_kmh",
        Quantity::Temperature => "temperature_c",
        Quantity::RainLastHour => "rain_1h_mm",
        Quantity::RainLastDay => "rain_24h_mm",
        Quantity::RainSinceMidnight => "rain_since_midnight_mm",
        Quantity::Humidity => "humidity_pct",
        Quantity::Pressure => "pressure_hpa",
        Quantity::Luminosity => "luminosity_wm2",
        Quantity::Snow => "snow_24h_mm",
    }
}
