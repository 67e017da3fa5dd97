//! Whether a packet will reach the internet.

use aprs_log::Prospect::{self, *};
use aprs_log::{Entry, Provenance, is_station, prospects};

const POSITION: &str = "!4903.50N/07201.75W>";

/// For the last of some beacons, each given as its second and its addresses.
fn of(beacons: &[(i64, &str)]) -> Vec<Prospect> {
    let entry = |&(second, header): &(i64, &str)| {
        Entry::parse(format!("{header}:{POSITION}").as_bytes(), Some(1000 * second), Provenance::Import)
            .unwrap()
    };
    let log: Vec<_> = beacons.iter().map(entry).collect();
    prospects(log.last().unwrap().packet(), &log)
}

#[test]
fn one_packet_is_judged_by_its_addresses() {
    for (header, expected) in [
        ("Q1ABC>APRS,WIDE1-1,WIDE2-1", vec![]),
        ("Q1ABC>APRS,Q2DIG", vec![]),
        ("Q1ABC>APRS,WIDE11,WIDE21", vec![]),
        ("Q1ABC>APRS,WIDE1-1,NOGATE", vec![Barred("NOGATE".into())]),
        ("Q1ABC>APRS,RFONLY", vec![Barred("RFONLY".into())]),
        ("N0CALL-9>APRS", vec![ExampleCallsign("N0CALL-9".into()), NoPath]),
        ("Q1ABC>APRS,WIDE1,WIDE2", vec![HopsSpent]),
        ("Q1ABC>APRS,WIDE1-1,WIDE2-1*", vec![HopsSpent]),
        ("Q1ABC>APRS,Q2DIG,WIDE1*", vec![Repeated(Some("Q2DIG".into()))]),
    ] {
        assert_eq!(of(&[(0, header)]), expected, "{header}");
    }
}

#[test]
fn a_digipeater_that_gives_no_callsign_is_known_by_the_copy_before() {
    assert_eq!(of(&[(0, "Q1ABC>APRS,WIDE2-1"), (2, "Q1ABC>APRS,WIDE2*")]), [Repeated(None)]);
    assert_eq!(of(&[(0, "Q1ABC>APRS,WIDE2-2"), (2, "Q1ABC>APRS,WIDE2-1")]), [Repeated(None)]);
    assert_eq!(of(&[(0, "Q1ABC>APRS,WIDE2-2"), (90, "Q1ABC>APRS,WIDE2-1")]), []);
    assert_eq!(of(&[(0, "Q1ABC>APRS"), (90, "Q1ABC>APRS,WIDE2-1")]), []);
}

#[test]
fn repeats_are_not_counted_as_beacons() {
    let sent = "Q1ABC>APRS,WIDE1-1";
    let repeated = "Q1ABC>APRS,Q2DIG*";
    assert_eq!(of(&[(0, sent), (10, sent), (20, sent)]), [TooOften(10.0)]);
    let digipeated = [(0, sent), (2, repeated), (60, sent), (62, repeated), (120, sent), (122, repeated)];
    assert_eq!(of(&digipeated), [Repeated(Some("Q2DIG".into()))]);
    let other = "Q1ABC>APRS,Q3DIG*";
    assert_eq!(
        of(&[(0, other), (1, repeated), (600, other), (601, repeated)]),
        [Repeated(Some("Q2DIG".into()))]
    );
}

#[test]
fn a_callsign_with_no_ssid_means_any() {
    let matches = |name| ["Q1ABC", "Q1ABC-9", "Q1ABCD"].map(|source| is_station(name, source));
    assert_eq!(matches(" q1abc"), [true, true, false]);
    assert_eq!(matches("Q1ABC-9"), [false, true, false]);
    assert_eq!(matches("Q1ABC-0"), [true, false, false]);
}
