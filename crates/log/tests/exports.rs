//! Our own exports read back, and logs that a spreadsheet has saved again.

use aprs_log::export::Format;
use aprs_log::import::{Clock, Found, Importer, Unfolder};
use aprs_log::{Entry, Provenance, Signal, not_in};
use aprs_modem::Mode;
use aprs_packet::aprs::Devices;
use aprs_packet::ax25::Frame;
use aprs_packet::lines;
use fastrand::Rng;

const HOUR_MS: i64 = 3_600_000;
/// 2026-03-14T10:00:05Z
const TIME_MS: i64 = 1_773_482_405_000;
const ZONES: [fn(i64) -> Option<i64>; 3] =
    [Some, |ms| Some(ms + 8 * HOUR_MS), |ms| Some(ms - 23 * HOUR_MS / 4)];
/// Pieces of packets, and of everything that the importer looks out for.
#[rustfmt::skip]
const PIECES: &[&str] = &[
    "!4903.50N/07201.75W>", "!4903.50N/07201.75W_220/004g005t077r001", "T#005,1,2,3,4,5,10101010", ">", ":Q2DEF    :",
    ";", "}Q9FAR>APRS,TCPIP,Q1ABC*:", ",", ",,,,,,,,,,", "\"", "\"\"", "'", "=", "-", "+", "@", " ", "  ", "\t", "\r", "\n",
    "\x1b[0m", "\x1a", "\0", "<0x41>", " <UI>:", " [10:00:05]", "fm A to B UI", "2026-03-14 10:00:05 ", "[0] ", "#", "{\"",
    "tnc2", " [Duplicate]", "ä", "\u{A0}", "\u{FEFF}", "😀", "\\", "Dire Wolf", "A>B:",
];

fn import_in(zone: fn(i64) -> Option<i64>, file: &str) -> Vec<Entry> {
    let text = lines::normalise(file.as_bytes());
    let text = Unfolder::default().push(&text);
    let mut importer = Importer::new(Clock { now_ms: TIME_MS, to_utc: zone });
    importer.preview(&text);
    let entry = |(_, line)| match importer.push(line).unwrap() {
        Found::Packet(entry) => Some(*entry),
        Found::Nothing => None,
        _ => panic!("{}", String::from_utf8_lossy(line)),
    };
    lines::numbered(&text).filter_map(entry).collect()
}

fn import(file: &str) -> Vec<Entry> {
    import_in(Some, file)
}

fn write(format: Format, entries: &[Entry]) -> String {
    format.write(entries.iter(), &Devices::default())
}

fn times_and_lines(entries: &[Entry]) -> Vec<(Option<i64>, String)> {
    entries.iter().map(|entry| (entry.time_ms, entry.packet().to_string())).collect()
}

fn any_entry(rng: &mut Rng) -> Entry {
    let header = ["Q1ABC>APRS:", "Q1ABC-9>APZ001,Q3DIG*,WIDE2-1:", "Q2DEF>Q1ABC [SABM P ctl=3f bits=73]:"]
        [rng.usize(..3)];
    let mut frame: Frame = header.parse().unwrap();
    frame.source.flag = rng.bool();
    for _ in 0..rng.usize(..7) {
        match rng.usize(..10) {
            0 => frame.info.push(rng.u8(..)),
            _ => frame.info.extend(PIECES[rng.usize(..PIECES.len())].bytes()),
        }
    }
    let time_ms = [None, Some(TIME_MS), Some(TIME_MS + rng.i64(-HOUR_MS * 99_999..HOUR_MS))][rng.usize(..3)];
    let provenance = if time_ms.is_some() { Provenance::Microphone } else { Provenance::Recording };
    let mut entry = Entry::of_frame(&frame, time_ms, provenance);
    let mode = Mode::ALL[rng.usize(..3)];
    let block = r#"{"check_bytes": 32, "corrected_bytes": 3, "damaged": [4, 17], "trailing_bits": 0}"#;
    entry.signal = rng.bool().then(|| Signal {
        time_s: f64::from(rng.u32(..9_000_000)) / 1000.0,
        level_dbfs: -f64::from(rng.u32(..3)) / 10.0,
        twist_db: if mode.tones().is_some() { f64::from(rng.i32(-99..99)) / 10.0 } else { 0.0 },
        snr_db: f64::from(rng.u32(..400)) / 10.0,
        repaired: rng.bool(),
        echo_removed: rng.bool(),
        mode,
        fx25: rng.bool().then(|| serde_json::from_str(block).unwrap()),
    });
    entry
}

#[test]
fn every_export_of_packets_reads_back_exactly_in_any_zone_and_adds_nothing_to_its_log() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let log: Vec<_> = (0..rng.usize(..5)).map(|_| any_entry(&mut rng)).collect();
        let zone = ZONES[rng.usize(..ZONES.len())];
        for format in [Format::Tnc2, Format::Csv, Format::Json] {
            let file = write(format, &log);
            let again = import_in(zone, &file);
            assert_eq!(times_and_lines(&again), times_and_lines(&log), "{file}");
            assert_eq!(write(format, &again), file);
            if format != Format::Tnc2 {
                let whole = |entry: &Entry| (entry.frame(), entry.signal.clone());
                assert!(again.iter().map(whole).eq(log.iter().map(whole)), "{file}");
            }
            assert!(not_in(&log, again).is_empty(), "{file}");
        }
    }
}

#[test]
fn no_cell_starts_a_formula_whether_the_file_is_split_at_commas_or_at_semicolons() {
    let mut rng = Rng::with_seed(2);
    let log: Vec<_> = (0..3000).map(|_| any_entry(&mut rng)).collect();
    let file = write(Format::Csv, &log);
    let is_formula = |cell: &str| cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
    for row in file.lines() {
        assert!(!row.split([';', '\t']).any(is_formula), "{row}");
        // Every second piece stands between quotes. Other cells are numbers.
        assert!(!row.replace("\"\"", "x").split('"').skip(1).step_by(2).any(is_formula), "{row}");
    }
}

#[test]
fn a_row_is_of_the_station_whose_values_it_has() {
    let log = import(
        "Q1GATE>APRS:}Q9FAR-13>APZ001,TCPIP,Q1GATE*:!4903.50N/07201.75W_220/004g005t077r100\nQ2DEF>APRS:T#005,1,2,3,4,55,10101010",
    );
    let file = write(Format::Csv, &log).replace("TCPIP,", "").replace("T#005,1,2,3,4,55,", "");
    let rows: Vec<Vec<_>> = file.lines().map(|row| row.split(',').collect()).collect();
    let cell = |row: usize, name| rows[row][rows[0].iter().position(|column| *column == name).unwrap()];
    assert_eq!(
        ["source", "latitude", "type"].map(|name| cell(1, name)),
        ["\"Q9FAR-13\"", "49.0583333", "\"position\""]
    );
    assert!(file.contains(",\"Q1GATE\",220,7.408,8.04672,25.4,"), "{file}");
    assert_eq!(["sequence", "analog_1", "analog_5"].map(|name| cell(2, name)), ["5", "1", "55"]);
}

#[test]
fn an_export_still_reads_after_another_program_has_saved_it() {
    let mut rng = Rng::with_seed(3);
    let log: Vec<_> = (0..50).map(|_| any_entry(&mut rng)).collect();
    let json: serde_json::Value = serde_json::from_str(&write(Format::Json, &log)).unwrap();
    let csv = write(Format::Csv, &log);
    let json_lines: String = json.as_array().unwrap().iter().map(|object| format!("{object}\n")).collect();
    let rows: Vec<Vec<String>> = csv.lines().map(|row| split(row.trim_start_matches('\u{FEFF}'))).collect();
    let reversed: Vec<Vec<String>> = rows.iter().map(|row| row.iter().rev().cloned().collect()).collect();
    for file in [
        format!("{json:#}"),
        json.to_string(),
        csv.replacen("time,source", "Time, Source", 1).replacen("tnc2", "TNC2", 1) + ",,,\r\n",
        json_lines,
        csv.split_once('\n').unwrap().1.into(),
        save(&rows, ';', false),
        save(&rows, '\t', true),
        save(&reversed, ',', false),
    ] {
        assert_eq!(times_and_lines(&import_in(ZONES[1], &file)), times_and_lines(&log), "{file}");
    }
}

/// The cells of a line of well-formed CSV.
fn split(row: &str) -> Vec<String> {
    let mut cells = vec![String::new()];
    let mut is_quoted = false;
    let mut previous = ',';
    for c in row.chars() {
        match c {
            '"' if !is_quoted && previous == '"' => {
                cells.last_mut().unwrap().push('"');
                is_quoted = true;
            }
            '"' => is_quoted = !is_quoted,
            ',' if !is_quoted => cells.push(String::new()),
            c => cells.last_mut().unwrap().push(c),
        }
        previous = c;
    }
    cells
}

/// As a spreadsheet does, with every row padded to the longest.
fn save(rows: &[Vec<String>], delimiter: char, quotes_all: bool) -> String {
    let width = rows.iter().map(Vec::len).max().unwrap();
    let cell = |text: Option<&String>| match text {
        Some(text) if quotes_all && !text.is_empty() || text.contains(['"', delimiter]) => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        text => text.cloned().unwrap_or_default(),
    };
    let line = |row: &Vec<String>| {
        Vec::from_iter((0..width).map(|index| cell(row.get(index)))).join(&delimiter.to_string())
    };
    rows.iter().map(|row| line(row) + "\r\n").collect()
}

#[test]
fn another_program_s_log_reads_the_same_after_a_spreadsheet_has_saved_it() {
    let original = "14/Mar/2026 10:00:05,COM3,Q1ABC>APZ001:>No path; one, two\n\
                    14/Mar/2026 10:01:10,COM3,Q2DEF>APZ001,Q3DIG*,WIDE2-1:;LEADER   *092345z4903.50N/07201.75W>a,b\n\
                    14/Mar/2026 10:02:15,COM3,Q4GHI-7>T7QR3P,WIDE1-1:`~=Xl\"4[/`walking_0\n\
                    14/Mar/2026 10:03:20,COM3,Q4GHI-7>T7QR3P:`~=Xl\"4[/`direct\n";
    let expected = times_and_lines(&import(original));
    assert_eq!(expected[2], (Some(TIME_MS + 130_000), "Q4GHI-7>T7QR3P,WIDE1-1:`~=Xl\"4[/`walking_0".into()));
    // A spreadsheet cuts the lines at its own delimiter, and may save them with another.
    for (read_at, saved_with) in [(',', ','), (',', ';'), (',', '\t')] {
        let rows: Vec<Vec<String>> =
            original.lines().map(|line| line.split(read_at).map(Into::into).collect()).collect();
        for quotes_all in [false, true] {
            let file = save(&rows, saved_with, quotes_all);
            assert_eq!(times_and_lines(&import(&file)), expected, "{file}");
        }
    }
    let in_one_column: Vec<_> = original.lines().map(|line| vec![line.to_string()]).collect();
    assert_eq!(times_and_lines(&import(&save(&in_one_column, ';', false))), expected);
    let own_quotes = "14/Mar/2026 10:00:05,COM3,Q1ABC>APZ001:>He said,\"hello\",";
    assert!(import(own_quotes)[0].packet().to_string().ends_with("said,\"hello\","));
}

#[test]
fn times_are_read_as_spreadsheets_write_them() {
    let evening_ms = TIME_MS + 12 * HOUR_MS;
    for (prefix, time_ms) in [
        ("2026-03-14 10:00:05 PM ", Some(evening_ms)),
        ("2026-03-14 12:00:05 AM ", Some(TIME_MS - 10 * HOUR_MS)),
        ("2026-03-14 12:00:05 pm CET ", Some(TIME_MS + HOUR_MS)),
        ("14/Mar/2026 10:00:05 p.m.,COM3,", Some(evening_ms)),
        ("3/14/2026, 10:00:05\u{202F}PM ", Some(evening_ms)),
        ("03/14/26 10:00 PM,COM3,", Some(evening_ms - 5000)),
        ("14/03/2026 22:00:05,COM3,", Some(evening_ms)),
        ("14.03.2026 22:00;COM3;", Some(evening_ms - 5000)),
        ("Mar 14 10:00:05 PM ", Some(evening_ms)),
        ("4/3/2026 10:00:05,COM3,", None),
    ] {
        assert_eq!(import(&format!("{prefix}Q1ABC>APZ001:>hi"))[0].time_ms, time_ms, "{prefix}");
    }
    let settled_later = import("4/3/2026 10:00:05,A>B:\n14/3/2026 10:00:05,A>B:");
    assert_eq!(settled_later[0].time_ms, Some(TIME_MS - 240 * HOUR_MS));
}

#[test]
fn a_recording_that_is_read_again_with_another_tuning_adds_only_what_is_new() {
    let heard = |batch, time_s, snr_db| {
        let mut entry =
            Entry::parse(b"Q1ABC>APRS:>same", None, Provenance::Recording).unwrap().in_batch(batch);
        let signal = format!(
            r#"{{"time_s": {time_s}, "level_dbfs": -9, "twist_db": 0, "snr_db": {snr_db}, "repaired": false, "echo_removed": false}}"#
        );
        entry.signal = serde_json::from_str(&signal).unwrap();
        entry
    };
    let log: Vec<Entry> =
        serde_json::from_str(&serde_json::to_string(&[heard(7, 1.0, 20)]).unwrap()).unwrap();
    assert_eq!(not_in(&log, vec![heard(7, 1.001, 14), heard(7, 2.0, 14)]).len(), 1);
    assert_eq!(not_in(&log, vec![heard(8, 1.001, 14)]).len(), 1);
}

#[test]
fn no_one_line_of_another_program_s_log_costs_the_packets_after_it() {
    let count =
        |file: &str| aprs_log::import::read(file.as_bytes()).filter(|line| line.entry.is_ok()).count();
    for line in ["{", "igate,tnc2", "[{\"t\":1}]", "<?xml", "{\"a\":"] {
        assert_eq!(
            count(&format!("[0] Q1ABC>APRS:>a\n{line}\n[0] Q1ABC>APRS:>b\n[0] Q1ABC>APRS:>c")),
            3,
            "{line}"
        );
        assert_eq!(count(&format!("Q1ABC>APRS:>a\n{line}\nQ1ABC>APRS:>b\nQ1ABC>APRS:>c")), 3, "{line}");
    }
    let ours = write(Format::Csv, &import("Q1ABC>APRS:>a"));
    assert_eq!(import(&format!("{ours}2026-03-14 10:00:05 UTC: Q1ABC>APRS:>b"))[1].time_ms, Some(TIME_MS));
    let untouched = "20260314100005,A>B:>say,\"a \"\"b\"\"\"\n20260314100005,A>B:>hello,";
    assert!(
        import(untouched)
            .iter()
            .zip(untouched.lines())
            .all(|(it, line)| line.ends_with(&it.packet().to_string()))
    );
}
