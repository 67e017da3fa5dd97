//! How packets were heard, and the report on that.

use aprs_log::{Chronology, Directness, Entry, Hearing, Provenance, Reception, Tally, import};

fn entry(second: i64, line: &str) -> Entry {
    Entry::parse(line.as_bytes(), Some(1000 * second), Provenance::Import).unwrap()
}

fn chronology(log: &[Entry]) -> Chronology {
    let mut chronology = Chronology::default();
    chronology.catch_up(log);
    chronology
}

fn report(log: &[Entry], direct: Directness) -> Reception {
    let chronology = chronology(log);
    Reception::of(log, &chronology, chronology.order(), "50, 10".parse().ok(), direct)
}

#[test]
fn a_path_tells_how_a_packet_came_or_that_it_cannot_tell() {
    for (path, expected) in [
        ("", "direct"),
        (",WIDE1-1,WIDE2-1", "direct"),
        (",WIDE2-2", "direct"),
        (",Q2DIG,WIDE2-1", "direct"),
        (",WIDE2-1", "perhaps direct"),
        (",WIDE1,WIDE2-1", "perhaps direct"),
        (",NY3-2", "perhaps direct"),
        (",Q2DIG*,WIDE2-1", "via Q2DIG"),
        (",Q2DIG,WIDE1*,WIDE2-1", "via Q2DIG"),
        (",Q2DIG*,WIDE1*,Q3DIG-1*,WIDE2*", "via Q3DIG-1"),
        (",SOMTN,NY2*", "via SOMTN"),
        (",RS0ISS*", "via RS0ISS"),
        (",WIDE1*,WIDE2-1", "via a digipeater"),
        (",Q2DIG,WIDE1,WIDE2*", "via a digipeater"),
        (",WIDE1-1,qAR,Q4GATE", "internet"),
        (",TCPIP*", "internet"),
    ] {
        assert_eq!(Hearing::of(&entry(0, &format!("Q1AB>APRS{path}:>"))).to_string(), expected, "{path}");
    }
    assert_eq!(Hearing::of(&entry(0, "Q4GATE>APRS:}Q1AB>APRS,TCPIP,Q4GATE*:>")), Hearing::ThirdParty);
}

#[test]
fn repeats_fold_and_retries_do_not() {
    let log = [
        entry(2, "Q1AB>APRS,Q2DIG*,WIDE2-1:>one"),
        entry(0, "Q1AB>APRS,WIDE2-2:>one<0x0d>"),
        entry(1, "Q9XY>APRS:>one"),
        entry(4, "Q1AB>APRS,WIDE2-1:>one"),
        entry(10, "Q1AB>APRS,WIDE2-2:>one"),
        entry(12, "Q1AB>APRS,Q2DIG*,WIDE2-1:>one"),
        entry(60, "Q1AB>APRS,Q3DIG*,WIDE2-1:>one"),
    ];
    let chronology = chronology(&log);
    assert_eq!(chronology.fold(chronology.order()), [1, 2, 4, 6]);
    assert_eq!(Vec::from_iter(chronology.copies(3)), [1, 0, 3]);
    assert_eq!(chronology.hearing(&log, 3), Hearing::ViaUnnamed);
}

#[test]
fn range_is_of_stations_own_positions_heard_directly() {
    let log = [
        entry(0, "Q1NEAR>APRS:!5006.00N/01000.00E>"),
        entry(600, "Q1NEAR>APRS:!5012.00N/00959.00E>"),
        entry(1200, "Q2EAST>APRS,WIDE2-1:!5000.00N/01100.00E-"),
        entry(1800, "Q3FAR>APRS,Q9DIG*:!4000.00N/01000.00E-"),
        entry(1900, "Q3FAR>APRS,WIDE1*:>unnamed"),
        entry(2000, "Q3FAR>APRS,Q9DIG*:>again"),
        entry(2400, "Q4OBJ>APRS:;FAR      *211700z3000.00N/01000.00E;"),
        entry(3000, "Q5ZERO>APRS:!0000.00N/00000.00E>"),
        entry(3600, "Q4OBJ>APRS:>an hour later"),
        entry(3700, "Q6NET>APRS,qAR,Q9GATE:!2000.00N/01000.00E-"),
        entry(3800, "Q9GATE>APRS:}Q7NET>APRS,TCPIP,Q9GATE*:!1000.00N/01000.00E-"),
        entry(90_000, "Q4OBJ>APRS:>the next day"),
    ];
    let strict = report(&log, Directness::Direct);
    let tally = strict.tally;
    assert_eq!(
        [tally.direct, tally.perhaps_direct, tally.digipeated, tally.internet, tally.third_party],
        [6, 1, 3, 1, 1]
    );
    assert_eq!(strict.range_km.map(|km| km.unwrap_or(0.0).round())[..5], [22.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!((strict.range_km.iter().flatten().count(), strict.direct_station_count), (1, 3));
    let shares: Vec<_> =
        strict.shares.iter().map(|share| (share.digipeater.as_deref(), share.count)).collect();
    assert_eq!(shares, [(Some("Q9DIG"), 2), (None, 1)]);
    assert_eq!(Vec::from_iter(strict.hours.values().map(Tally::received)), [8, 1, 1]);
    assert!((strict.hourly(Tally::received).unwrap() - 10.0).abs() < 1e-9);

    let lenient = report(&log, Directness::PerhapsDirect);
    let reaches: Vec<_> = lenient.reaches.iter().map(|it| (it.station.as_str(), it.km.round())).collect();
    assert_eq!(reaches, [("Q2EAST", 71.0), ("Q1NEAR", 22.0)]);
    assert!(lenient.range_km[4].is_some());
    assert_eq!(lenient.median_km().map(f64::round), Some(47.0));

    let of_one_station = Reception::of(&log, &chronology(&log), &[0, 1], None, Directness::Direct);
    let hourly = of_one_station.listening_during(&log, chronology(&log).order()).hourly(Tally::received);
    assert_eq!(hourly, Some(2.0));
}

#[test]
#[ignore = "needs other people's traffic, which .ci/run names in TEST_DATA"]
fn real_traffic_is_told_apart_by_its_paths() {
    let read = |name: &str| -> Vec<Entry> {
        let file = std::fs::read(format!("{}/packets/{name}", std::env::var("TEST_DATA").unwrap())).unwrap();
        import::read(&file).filter_map(|line| line.entry.ok()).collect()
    };
    let from_the_internet = read("balloon-flight.log");
    assert_eq!(report(&from_the_internet, Directness::Direct).tally.internet, from_the_internet.len());

    let from_the_air = read("xastir.log");
    let tally = report(&from_the_air, Directness::Direct).tally;
    let is_starred = |entry: &&Entry| entry.packet().path.iter().any(|hop| hop.ends_with('*'));
    let is_own = |entry: &&Entry| !entry.packet().info.starts_with(b"}");
    assert!(tally.digipeated >= from_the_air.iter().filter(is_starred).filter(is_own).count());
    assert_eq!(tally.received() + tally.third_party + tally.internet, from_the_air.len());
    let chronology = chronology(&from_the_air);
    println!("{tally:?} in {} rows", chronology.fold(chronology.order()).len());
    assert!(tally.direct > 0 && chronology.fold(chronology.order()).len() < from_the_air.len());
}
