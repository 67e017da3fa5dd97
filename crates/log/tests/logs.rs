//! Logs in, logs out, and what is made of them.

use aprs_log::{Entry, Network, Units, export::Format, import, read_tocalls, summary, to_json};
use aprs_packet::aprs::Devices;

fn entries(text: &str) -> Vec<Entry> {
    import::read(text.as_bytes()).filter(|line| !line.is_chatter).map(|line| line.entry.unwrap()).collect()
}

fn lines(entries: &[Entry]) -> Vec<(Option<i64>, String)> {
    entries.iter().map(|entry| (entry.time_ms, entry.packet().to_string())).collect()
}

#[test]
fn each_programs_log_gives_the_same_packet() {
    let noon = Some(1_704_110_400_000);
    for (log, time) in [
        ("A>B:>hi [there]\r\n\r\n", None),
        ("2024-01-01 07:00:00 EST: A>B:>hi\u{A0}[there] [Rate limited (< 5 sec)]", noon),
        ("2024-01-01 07:00:00 EST: A>B:>hi\u{A0}[there] [Rate limited (< 5 sec)]  ", noon),
        ("2024-01-01 13:00:00 CET: A>B:>hi [there]", noon),
        ("2024-01-01 13:00:00 XYZ: A>B:>hi [there]", None),
        ("# 1704110400  Mon Jan 01 12:00:00 UTC 2024\nA>B:>hi [there]", noon),
        (
            "Dire Wolf version 1.6\n\nA audio level = 50(14/9)\n\x1b[38;2;0;192;0m[0.3] A>B:>hi [there]\nStatus Report, car",
            None,
        ),
    ] {
        assert_eq!(lines(&entries(log)), [(time, "A>B:>hi [there]".into())], "{log}");
    }
}

#[test]
fn a_bad_line_has_its_number_and_spares_the_rest() {
    let read: Vec<_> =
        import::read(b"A>B:>1\n\nnonsense\nA>B:>2").map(|line| (line.number, line.entry.is_ok())).collect();
    assert_eq!(read, [(1, true), (3, false), (4, true)]);
}

#[test]
fn our_tnc2_export_imports_whole() {
    let log = entries("# 1704110400\nA>B:>caf\u{e9}<0x1b> \nA>B [SABM P ctl=3f bits=73]:");
    assert_eq!(lines(&entries(&Format::Tnc2.write(log.iter(), &Devices::default()))), lines(&log));
}

#[test]
fn the_first_stored_format_opens_whole() {
    let stored = include_str!("log-1.json");
    let opened: Vec<Entry> = serde_json::from_str(stored).unwrap();
    assert_eq!(
        serde_json::to_value(&opened).unwrap(),
        serde_json::from_str::<serde_json::Value>(stored).unwrap()
    );
    assert!(opened[0].frame().unwrap().source.flag);
}

#[test]
fn the_most_awkward_packet_that_imports_can_be_stored_and_opened() {
    let line = |len| format!("{}>B:{}", "é".repeat(500), "\x01".repeat(len));
    let stored = serde_json::to_string(&entries(&line(2048))).unwrap();
    assert_eq!(lines(&serde_json::from_str::<Vec<Entry>>(&stored).unwrap()), lines(&entries(&line(2048))));
    assert!(import::read(line(2049).as_bytes()).all(|line| line.entry.is_err()));
}

#[test]
fn summaries_say_what_and_where() {
    let log = entries("A>B:!4903.50N/07201.75W>090/036/A=001000 Hi\nA>B [SABM P ctl=3f bits=73]:");
    assert_eq!(
        summary(&log[0], Units::Metric),
        "Car at 49.058°N 72.029°W, east at 67 km/h, altitude 305 m: “Hi”"
    );
    assert_eq!(
        summary(&log[0], Units::Imperial),
        "Car at 49.058°N 72.029°W, east at 41 mph, altitude 1000 ft: “Hi”"
    );
    assert_eq!(summary(&log[1], Units::Metric), "Not APRS: request to connect, to B");
}

#[test]
fn telemetry_gets_its_names_units_and_equations() {
    let log = "A>B:T#001,199,0,0,0,0,01000000\nA>B::A        :PARM.Battery,,,,,Door,Lamp\nA>B::A        :UNIT.V\nA>B::A        :EQNS.0,0.5,1";
    let series = Network::from_iter(&entries(log)).station("A").unwrap().series();
    let latest = |i: usize| (series[i].name.as_str(), series[i].unit.as_str(), series[i].points[0].1);
    assert_eq!(
        [latest(0), latest(5), latest(6)],
        [("Battery", "V", 100.5), ("Door", "", 0.0), ("Lamp", "", 1.0)]
    );
}

#[test]
fn a_late_repeat_does_not_bend_a_balloons_climb() {
    let fix = |time: &str, feet: u32| format!("A>B:/{time}h4903.50N/07201.75WO/A={feet:06}\n");
    let log = [fix("235930", 1000), fix("000030", 2000), fix("235930", 1000)].concat();
    let series = Network::from_iter(&entries(&log)).station("A").unwrap().series();
    assert_eq!(series[0].points.len(), 2);
    assert!((series[1].points[0].1 - 5.08).abs() < 1e-6);
}

#[test]
fn a_thread_drops_retries_and_follows_answers() {
    let network = Network::from_iter(&entries(
        "A>X::B        :hi{1\nA>X::B        :hi{1\nB>X::A        :yes{7}1\nA>X::B        :rej7",
    ));
    let thread: Vec<_> =
        network.threads("A")["B"].iter().map(|heard| (heard.text.as_str(), heard.accepted)).collect();
    assert_eq!(thread, [("hi", Some(true)), ("yes", Some(false))]);
}

#[test]
fn a_thread_takes_any_spelling_of_a_name_and_the_same_words_on_another_day() {
    let on = |day: u8, to: &str| format!("2024-07-0{day} 12:00:00 AKDT: A>X::{to:9}:QSL\n");
    let network = Network::from_iter(&entries(&[on(1, "b"), on(1, "B"), on(8, "B-0")].concat()));
    let times: Vec<_> = network.threads("A")["B"].iter().map(|heard| heard.time_ms).collect();
    assert_eq!(times, [Some(1_719_864_000_000), Some(1_720_468_800_000)]);
}

#[test]
fn a_tracker_with_no_fix_stays_where_it_was() {
    let mut network = Network::default();
    network.catch_up(&entries("N0CALL>APRS:!4903.50N/07201.75W>\nN0CALL>APRS:!0000.00N/00000.00W>"));
    let track = &network.station("N0CALL").unwrap().track;
    assert_eq!((track.len(), track[0].coordinates.latitude().round()), (1, 49.0));
}

#[test]
fn a_killed_object_leaves_the_map() {
    let log = entries("A>B:)AID!4903.50N/07201.75WA\nA>B:)AID_4903.50N/07201.75WA");
    assert!(
        Format::Gpx
            .write(log[..1].iter(), &Devices::default())
            .contains(r#"<wpt lat="49.058333" lon="-72.029167"><name>AID"#)
    );
    assert!(!Format::Gpx.write(log.iter(), &Devices::default()).contains("AID"));
}

#[test]
fn a_loaded_registry_names_the_closest_match() {
    let yaml = "tocalls:\r\n - tocall: APQ???\r\n   model: Any\r\n - tocall: APQAnn\r\n   vendor: Acme\r\n   model: One\r\n";
    let devices = read_tocalls(yaml.as_bytes()).unwrap();
    let names = entries("A>APQA12:>\nA>APQAXY:>\nA>APDW16:>")
        .iter()
        .map(|e| to_json(e, &devices)["device"].clone())
        .collect::<Vec<_>>();
    assert_eq!(names, ["Acme One", "Any", "Dire Wolf"]);
    assert!(read_tocalls(b"hello").is_err());
}

#[test]
fn a_registry_that_would_expand_without_bound_is_refused() {
    let levels = (1..40).map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1));
    let yaml = format!("a0: &a0 x\n{}", levels.collect::<String>());
    assert!(aprs_log::read_tocalls(yaml.as_bytes()).unwrap_err().to_string().contains("aliases"));
}
