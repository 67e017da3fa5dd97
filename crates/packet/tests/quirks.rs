//! What stations really send, and the specification's rarer corners.

use aprs_packet::aprs::{self, Detail, Position, Quantity::*, Reading, Shape};
use aprs_packet::{lines, tnc2::Packet};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

const PLACE: &str = "4903.50N/07201.75W";

fn read(line: &str) -> Reading {
    aprs::read(&Packet::parse(line.as_bytes()).unwrap())
}

fn position(info: &str) -> Position {
    read(&format!("A>TY0SUP:{info}")).payload.position().expect(info).clone()
}

#[test]
fn a_faulty_weather_field_is_named_and_costs_only_itself() {
    for (faulty, quantity, value) in [
        ("h064", Humidity, Some(64.0)),
        ("h907", Humidity, None),
        ("p1250", RainLastDay, Some(317.5)),
        ("P94710", RainSinceMidnight, None),
        ("p000....", RainLastDay, Some(0.0)),
        ("P0,00", RainSinceMidnight, Some(0.0)),
        ("p3.3d", RainLastDay, None),
        ("P[RAIN TODAY]", RainSinceMidnight, None),
        ("P<0xcc>55", RainSinceMidnight, None),
        ("t-555", Temperature, None),
        ("t050.0", Temperature, Some(10.0)),
        ("t", Temperature, None),
        ("V136F0012", Snow, None),
    ] {
        let reading = read(&format!("A>B:!{PLACE}_090/010g005{faulty}b10162Hello"));
        let get = |quantity| Some((reading.payload.weather()?.get(quantity)? * 10.0).round() / 10.0);
        assert_eq!(
            (get(quantity), get(Pressure), reading.violations.is_empty()),
            (value, Some(1016.2), false),
            "{faulty}"
        );
        assert_eq!(reading.payload.position().unwrap().comment, "Hello");
    }
    for sent in ["b 9195", "b919.5", "b091950", "h...b09195", "#217b09195", "h.b09195"] {
        let weather = position(&format!("!{PLACE}_---/010{sent}")).weather.unwrap();
        assert_eq!(weather.get(Pressure).map(|hpa| (hpa * 10.0).round()), Some(9195.0), "{sent}");
    }
}

#[test]
fn a_comment_after_weather_stays_a_comment() {
    for comment in ["http://x.org/p123", "ws2300", "DsVP100", "test at s100", ".DsVP", "73 de A"] {
        let reading = read(&format!("A>B:!{PLACE}_090/010t050b10162{comment}"));
        assert_eq!(
            (&reading.payload.position().unwrap().comment[..], reading.violations.len()),
            (comment, 0)
        );
    }
}

#[test]
fn a_voice_channel_keeps_its_tone_and_offset() {
    for (words, tone_hz, offset_khz, remark, warnings) in [
        ("/A=000210 T100 +060 car", Some(100.0), Some(600.0), "car", 0),
        (" Toff -060 town", None, Some(-600.0), "town", 0),
        (" D023 -060 town", None, Some(-600.0), "town", 0),
        (" 1750 R25k -060", None, Some(-600.0), "", 0),
        (" D189 -060 Road", None, Some(-600.0), "D189 Road", 1),
        (" T103.5 -0600kHz", Some(103.5), Some(-600.0), "", 2),
        (" Tower 1750 m", None, None, "Tower 1750 m", 0),
    ] {
        let reading = read(&format!("A>B:!{PLACE}r145.725MHz{words}"));
        let sent = reading.payload.position().unwrap();
        let channel = sent.frequency.unwrap();
        assert_eq!((channel.tone_hz, channel.offset_khz, &reading.remark[..]), (tone_hz, offset_khz, remark));
        assert_eq!(reading.violations.len(), warnings, "{words}");
    }
    assert_eq!(read(&format!("A>B:!{PLACE}r145.725MHz D023 -060")).details, [Detail::Dcs(23)]);
    for (name, mhz) in [("147.210QA", Some(147.21)), ("146.94-R5", Some(146.94)), ("001.25 KM", None)] {
        let sent = position(&format!(";{name}*111111z{PLACE}rT094 +060 club"));
        assert_eq!(sent.frequency.map(|it| (it.mhz, it.tone_hz)), mhz.map(|mhz| (mhz, Some(94.8))));
    }
}

#[test]
fn details_are_read_and_written_back() {
    let lines = [
        (r";AREA     *111111z4903.50N\07201.75Wl8101310 search", "a filled violet triangle"),
        (r";AREA     *111111z4903.50N\07201.75Wl610/310{100}", "a cyan line"),
        (r")I91 3N!4903.50N\07201.75Wm{55}", "showing 55"),
        (r"!4903.50N/07201.75W\088/036/270/729/A=000100", "hears a signal on bearing 270° to within 1°"),
        (
            r"!4903.50N\07201.75W@088/036/HC/150^200/0980>090&030%040",
            "a hurricane with winds of 150 knots at 980 hPa",
        ),
    ];
    for (info, meaning) in lines {
        assert_eq!(read(&format!("A>B:{info}")).details[0].to_string(), meaning);
        assert_eq!(read(&format!("A>B:{info}")).payload.emit().unwrap().info, info.as_bytes());
    }
    let object = format!(";147.210QA*111111z{PLACE}rT094 +060 club");
    assert_eq!(read(&format!("A>B:{object}")).payload.emit().unwrap().info, object.as_bytes());

    let reading = read(r"A>B:!4900.00N\07200.00Wl430/430");
    let sent = reading.payload.position().unwrap();
    let [Detail::Area(area)] = reading.details[..] else { panic!() };
    assert_eq!((area.shape, area.colour, sent.speed_kmh), (Shape::Box, "red", None));
    assert_eq!(area.outline(sent.coordinates)[2], [48.4, -71.4]);
}

#[test]
fn a_third_party_packet_keeps_its_details() {
    let reading = read(&format!("A>B:}}C>D:!{PLACE}r145.725MHz D023 Club"));
    assert_eq!(reading.details, [Detail::Dcs(23)]);
    assert_eq!(reading.remark, "Club");
}

#[test]
fn mic_e_has_its_corners() {
    assert_eq!(read("A>TY0SUP:` Ygn\"O>/").payload.position(), None);
    assert_eq!(position("`dYgn\"O>/]road<0xff><0xff>=").comment, "road");
    let located = read("A>TY0SUP:`dYgn\"O>/>IO91SX/G Hello");
    assert_eq!(located.details, [Detail::Locator("IO91SX".into())]);
    assert_eq!(located.remark, "Hello");
    assert_eq!(
        position("`dYgn\"O>/'7200007100").telemetry.unwrap().values,
        [114.0, 0.0, 0.0, 113.0, 0.0].map(Some)
    );
    assert_eq!(position("`dYgn\"O>/`FE01").telemetry.unwrap().values[2], Some(1.0));
    assert_eq!(position("`dYgn\"O>/`1750 m up_%").telemetry, None);
}

#[test]
fn raw_nmea_needs_a_fix_and_takes_its_symbol_from_the_addresses() {
    for status in [",N,V", ",V", ","] {
        assert_eq!(read(&format!("A>B:$GPGLL,4511.20,N,00744.91,E,081502{status}")).payload.position(), None);
    }
    for (header, symbol) in
        [("A-7>GPSMV", "/>"), ("A>SPCNV3", "3>"), ("A>GPSE12", "\\,"), ("A-11>GPS", "/O"), ("A>B", "//")]
    {
        let reading = read(&format!("{header}:$GPGLL,4511.20,N,00744.91,E,081502,A"));
        assert_eq!(reading.payload.position().unwrap().symbol.to_string(), symbol);
    }
}

#[test]
fn text_after_telemetry_is_its_comment() {
    let reading = read("A>B:T#042,121,000,087 low battery, again");
    let report = reading.payload.telemetry().unwrap();
    assert_eq!(
        (report.values[2], &report.comment[..], reading.violations.len()),
        (Some(87.0), "low battery, again", 1)
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn lines_do_not_depend_on_how_the_text_arrives(
        texts in vec("[ a-zé𝄞]{0,9}", 0..9),
        ending in "\r|\n|\r\n",
        is_utf16: bool,
        size in 1..20usize,
    ) {
        let text = format!("\u{feff}{}", texts.join(&ending));
        let file = if is_utf16 { text.encode_utf16().flat_map(u16::to_be_bytes).collect() } else { text.into_bytes() };
        let mut splitter = lines::Splitter::default();
        let mut split = Vec::new();
        for piece in file.chunks(size).chain([&[][..]]) {
            splitter.push(piece, |number, line| split.push((number, line.to_vec())));
        }
        let whole: Vec<_> = lines::numbered(&lines::normalise(&file)).map(|(n, line)| (n, line.to_vec())).collect();
        prop_assert_eq!(split, whole);
    }

    #[test]
    fn no_run_of_weather_or_channel_words_panics(tail in "(_090/010|r145.725MHz)[-+ .,#/|!0-9thbpPTDA=é]{0,24}") {
        prop_assert_eq!(position(&format!("!{PLACE}{tail}")).coordinates.latitude().round(), 49.0);
    }
}

#[test]
fn a_voice_channel_s_range_is_in_miles_or_kilometres() {
    for (word, km, warning_count) in
        [("R16k", 16.0, 0), ("R25m", 40.2336, 0), ("R5k", 5.0, 1), ("R120K", 120.0, 1)]
    {
        let reading = read(&format!("A>B:!{PLACE}r146.520MHz T100 {word} club"));
        assert!(
            matches!(reading.details[..], [Detail::Range { km: read }] if (read - km).abs() < 1e-6),
            "{word}"
        );
        assert_eq!((&reading.remark[..], reading.violations.len()), ("club", warning_count), "{word}");
    }
}

#[test]
fn a_misprinted_or_missing_wind_is_named_and_hides_no_weather() {
    let plain = format!("{PLACE}_");
    for (start, wind, degrees, knots) in [
        (&plain[..], "000/0", Some(0.0), Some(0.0)),
        (&plain, "90/12", Some(90.0), Some(12.0)),
        (&plain, "0270/0005", Some(270.0), Some(5.0)),
        (&plain, "45/3.5", Some(45.0), Some(3.5)),
        (&plain, "./.", None, None),
        ("/5L!!<*e7_", "", None, None),
        ("/5L!!<*e7_", "090/012", Some(90.0), Some(12.0)),
    ] {
        for fields in ["g032t072h50b10130", "t072g032b10130", "b10130g032"] {
            let reading = read(&format!("A>B:!{start}{wind}{fields}"));
            let position = reading.payload.position().unwrap();
            let weather = position.weather.as_ref().unwrap();
            let rounded = |quantity| weather.get(quantity).map(|value| (value * 10.0).round() / 10.0);
            let speed_kmh = knots.map(|knots: f64| (knots * 18.52).round() / 10.0);
            assert_eq!(
                [WindDirection, WindSpeed, Gust, Pressure].map(rounded),
                [degrees, speed_kmh, Some(51.5), Some(1013.0)],
                "{start}{wind}{fields}"
            );
            assert_eq!((position.altitude_m, reading.violations.len()), (None, 1), "{start}{wind}{fields}");
        }
    }
    assert!(
        read("A>B:!/5L!!<*e7_g03g032t072").violations.is_empty(),
        "these three bytes only look like a gust"
    );
}

#[test]
fn a_star_on_the_source_or_the_destination_is_no_part_of_it() {
    assert_eq!(Packet::parse(b"Q1ABC*>APK004*,Q3DIG*:>").unwrap().to_string(), "Q1ABC>APK004,Q3DIG*:>");
}
