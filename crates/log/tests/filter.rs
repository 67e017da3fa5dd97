//! Finding packets and stations.

use aprs_log::{
    Category, Chronology, Directness, Entry, Filter, Limits, Provenance, Search, Stars, StationKind, Towns,
    Units, Window, Wording,
};

const MINUTE_MS: i64 = 60_000;

/// One packet a minute.
const LOG: [&str; 11] = [
    "Q1AB-11>APRS,WIDE2-1:!5000.00N/01000.00EO/A=012000",
    "Q1AB-11>APRS:T#001,1,2,3,4,5,00000000",
    "Q1AB>APRS,WIDE1-1:!4722.00N/00833.00E-70cm and 2m",
    "Q1ABC-9>APRS,Q2DIG,WIDE1*:!5100.00N/01000.00E>On my way, Q1AB",
    "Q2DIG>APRS:!5200.00N/01000.00E#",
    "Q3XY>APRS::Q1AB     :Are you there?{1",
    "Q3XY>APRS:;FIELD DAY*211700z5300.00N/01000.00E;",
    "Q4WX>APRS,TCPIP*,qAC,T2:_10090556c220s004g005t077",
    "Q2DIG>APRS:}Q5FAR>APRS,TCPIP,Q2DIG*:>far away",
    "Q1ABC-9>APRS:>Parked",
    "Q6NEW>APRS:>2m only",
];

fn log() -> Vec<Entry> {
    let entry = |(line, minute): (&str, i64)| {
        Entry::parse(line.as_bytes(), Some(minute * MINUTE_MS), Provenance::Import).unwrap()
    };
    LOG.into_iter().zip(0..).map(entry).collect()
}

/// The answer has to be the same whether the log is there at once or grows under the filter.
fn found(filter: &Filter) -> Vec<usize> {
    let log = log();
    let towns = Towns::parse("4737 855 Zürich");
    let wording =
        Wording::new(Units::Metric, &towns, |ms| format!("2026-12-2{} 12:00", ms / (5 * MINUTE_MS)));
    let stars = Stars::from([("Q1ABC-9".into(), "Sweep car".into())]);
    let find = |step: usize| {
        let mut search = Search::default();
        let mut chronology = Chronology::default();
        chronology.catch_up(&log);
        let mut found = Vec::new();
        while search.read_count() < log.len() {
            search.read(&log, &wording, step);
            found = search.find(&log, &chronology, filter, &stars, 10 * MINUTE_MS);
        }
        found
    };
    assert_eq!(find(1), find(100), "{filter:?}");
    find(100)
}

#[test]
fn a_search_finds_what_the_rows_say() {
    for (search, expected) in [
        ("BALLOON", &[0][..]),
        ("zurich", &[2]),
        ("Zürich house", &[2]),
        ("2026-12-21", &[5, 6, 7, 8, 9]),
        ("sweep", &[3, 9]),
        ("field day", &[6]),
        ("70cm 2m", &[2]),
        ("\"2m only\"", &[10]),
        ("via q2dig", &[3]),
        ("via q2*", &[3]),
        ("WIDE1*", &[2, 3]),
        ("there?", &[5]),
        ("ball*", &[0]),
        ("nowhere", &[]),
    ] {
        assert_eq!(found(&Filter::new(search, Category::All, Limits::default())), expected, "{search}");
    }
}

#[test]
fn callsigns_and_wildcards_are_alternatives() {
    for (search, expected) in [
        ("q1ab", &[0, 1, 2, 5][..]),
        ("Q1AB-0", &[2, 5]),
        ("Q1AB-11", &[0, 1]),
        ("Q1AB-*", &[0, 1, 2, 5]),
        ("Q2DIG", &[4, 8]),
        ("Q1*-0", &[2, 5]),
        ("Q5FAR", &[8]),
        ("Q6N", &[10]),
        ("Q6NEW, Q4WX Q9NONE", &[7, 10]),
        ("*-9", &[3, 9]),
        ("Q?XY Q6*", &[5, 6, 10]),
        ("Q1AB* status", &[9]),
    ] {
        assert_eq!(found(&Filter::new(search, Category::All, Limits::default())), expected, "{search}");
    }
}

#[test]
fn limits_go_by_time_kind_path_and_star() {
    let with = |category, set: fn(&mut Limits)| {
        let mut limits = Limits::default();
        set(&mut limits);
        found(&Filter::new("", category, limits))
    };
    assert_eq!(with(Category::All, |it| it.window = Window::LastMinutes(2)), [8, 9, 10]);
    assert_eq!(with(Category::All, |it| it.window = Window::Between(None, Some(MINUTE_MS))), [0, 1]);
    assert_eq!(
        with(Category::All, |it| it.kinds = vec![StationKind::Airborne, StationKind::Vehicle]),
        [0, 1, 3, 9]
    );
    assert_eq!(with(Category::All, |it| it.kinds = vec![StationKind::Weather, StationKind::Object]), [6, 7]);
    assert_eq!(with(Category::Positions, |it| it.directness = Directness::Direct), [2, 4]);
    assert_eq!(with(Category::Positions, |it| it.directness = Directness::PerhapsDirect), [0, 2, 4]);
    assert_eq!(with(Category::All, |it| it.starred_only = true), [3, 9]);
}

#[test]
fn no_search_panics() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = ["*", "?", "\"", "-", "-0", " ", ",", "via", "Q1", "AB", "é", "İ", "9"];
    for _ in 0..300 {
        let search: String = (0..rng.usize(..7)).map(|_| rng.choice(pieces).unwrap()).collect();
        assert!(found(&Filter::new(&search, Category::All, Limits::default())).is_sorted());
    }
}
