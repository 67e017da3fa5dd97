//! Balloon flights: the order of their fixes, and where they will land.

use aprs_log::import::{Clock, Found, Importer};
use aprs_log::{Assumptions, Entry, Landing, Network, NoLanding, Provenance, Units, summary};
use aprs_packet::lines;

fn entry(minute: i64, info: &str) -> Entry {
    Entry::parse(format!("Q1SKY>APRS:{info}").as_bytes(), Some(60_000 * minute), Provenance::Import).unwrap()
}

/// Up at 5 m/s in a wind of 0.1′ north a minute, and down at a steady 10 m/s.
fn flight(from_minute: i64, minutes: i64) -> impl Iterator<Item = Entry> {
    (0..=minutes).map(move |minute| {
        let metres = if minute <= 20 { 300 * minute } else { 6000 - 600 * (minute - 20) };
        let north = minute as f64 / 10.0;
        let feet = metres as f64 / 0.3048;
        entry(from_minute + minute, &format!("!50{north:05.2}N/01000.00EO/A={feet:06.0}"))
    })
}

fn landing(log: impl Iterator<Item = Entry>) -> Option<Landing> {
    let network: Network = log.collect::<Vec<_>>().iter().collect();
    Landing::predict(&network.stations().next()?.track)
}

#[test]
fn an_altitude_that_cannot_be_right_is_not_charted() {
    let log: Vec<_> = flight(0, 20).chain([entry(21, "!5002.10N/01000.00EO/A=000000")]).collect();
    let network: Network = log.iter().collect();
    let series = network.stations().next().unwrap().series();
    let latest: Vec<_> =
        series.iter().map(|it| (&it.name[..], it.points.last().unwrap().1.round())).collect();
    assert_eq!(latest, [("Altitude", 6000.0), ("Climb rate", 5.0)]);
}

#[test]
fn only_a_falling_balloon_has_a_landing_and_an_earlier_flight_does_not_count() {
    assert_eq!(landing(flight(0, 20)), None);
    let predicted = landing(flight(0, 25)).unwrap();
    assert!((300.0..360.0).contains(&predicted.seconds), "{predicted:?}");
    assert!(predicted.place.course_to("50.05, 10".parse().unwrap()).0 < 0.2);
    assert_eq!(landing(flight(0, 30).chain(flight(900, 15))), None);
    assert_eq!(landing(flight(0, 30).chain(flight(900, 25))).unwrap().place, predicted.place);
}

fn forecast(log: &[Entry], assumptions: Assumptions) -> Result<Landing, NoLanding> {
    Landing::forecast(Network::from_iter(log).stations().next().unwrap(), assumptions)
}

/// A track with one position a minute, each given as metres of altitude, that moves `speed` minutes of arc north in each.
fn track(symbol: char, speed: f64, altitudes: impl IntoIterator<Item = i64>) -> Vec<Entry> {
    let fix = |(metres, minute): (i64, i64)| {
        let north = speed * minute as f64;
        let feet = metres as f64 / 0.3048;
        entry(
            minute,
            &format!("!{:02}{:05.2}N/01000.00E{symbol}/A={feet:06.0}", 50 + north as u8 / 60, north % 60.0),
        )
    };
    altitudes.into_iter().zip(0..).map(fix).collect()
}

#[test]
fn a_rising_balloon_is_predicted_from_what_is_assumed() {
    let mut assumptions = Assumptions::default();
    assumptions.burst_m = 6000.0;
    assumptions.fall_m_s = 8.6;
    let landing = forecast(&Vec::from_iter(flight(0, 10)), assumptions).unwrap();
    assert_eq!(landing.assumed, Some(assumptions));
    assert!(landing.place.course_to("50.05, 10".parse().unwrap()).0 < 0.2, "{landing:?}");
    assert_eq!(forecast(&Vec::from_iter(flight(0, 25)), assumptions).unwrap().assumed, None);

    assumptions.burst_m = f64::NAN;
    let burst_m = forecast(&Vec::from_iter(flight(0, 10)), assumptions).unwrap().assumed.unwrap().burst_m;
    assert_eq!(burst_m.round(), 3000.0);
}

#[test]
fn no_prediction_has_a_reason() {
    let up = || (0..=30).map(|minute| 100 + 300 * minute);
    let down = |count: i64| (1..=count).map(|minute| 9100 - 600 * minute);
    for (log, reason) in [
        (track('-', 0.0, [100, 100]), NoLanding::NotABalloon),
        (track('>', 0.4, (0..90).map(|minute| 30 * minute)), NoLanding::NotABalloon),
        (track('\'', 0.3, up().chain(down(5))), NoLanding::Aircraft),
        (track('O', 1.7, up().chain(down(5))), NoLanding::UnderPower),
        (track('O', 0.1, [100]), NoLanding::TooFewAltitudes),
        (track('O', 0.1, [100, 103, 99]), NoLanding::NotLaunched),
        (track('O', 0.1, down(5)), NoLanding::AscentUnheard),
        (track('O', 0.1, up().chain([0])), NoLanding::DoubtfulAltitude),
        (track('O', 0.1, up().chain([0; 20])), NoLanding::DoubtfulAltitude),
        (track('O', 0.1, up().chain([30_000])), NoLanding::DoubtfulAltitude),
        (track('O', 0.1, up().chain(down(1))), NoLanding::UnconfirmedFall),
        (track('O', 0.1, up().chain([9100; 9])), NoLanding::Floating),
        (track('O', 0.1, up().chain(down(15)).chain([101, 99])), NoLanding::Landed),
    ] {
        assert_eq!(forecast(&log, Assumptions::default()), Err(reason));
    }
    let untimed = |mut entry: Entry| {
        entry.time_ms = None;
        entry
    };
    assert_eq!(
        forecast(&Vec::from_iter(flight(0, 25).map(untimed)), Assumptions::default()),
        Err(NoLanding::NoTimes)
    );
}

#[test]
fn one_wrong_altitude_anywhere_is_no_burst_and_hardly_moves_a_landing() {
    let altitudes: Vec<i64> = (0..=40)
        .map(|minute| 100 + 300 * minute)
        .chain((1..=8).map(|minute| 12_100 - 600 * minute))
        .collect();
    let right = forecast(&track('O', 0.1, altitudes.clone()), Assumptions::default()).unwrap();
    for at in 1..altitudes.len() - 2 {
        for wrong in [0, 50, altitudes[at] / 2, altitudes[at] + 5000, 99_000] {
            let mut damaged = altitudes.clone();
            damaged[at] = wrong;
            for len in (at + 1..=41).take(3) {
                let rising = forecast(&track('O', 0.1, damaged[..len].to_vec()), Assumptions::default());
                assert!(rising.is_err() || rising.unwrap().assumed.is_some(), "{wrong} m at {at} of {len}");
            }
            let landing = forecast(&track('O', 0.1, damaged), Assumptions::default());
            let km = landing.as_ref().map(|landing| landing.place.course_to(right.place).0);
            assert!(km.is_ok_and(|km| km < right.radius_km), "{wrong} m at {at}: {km:?}");
        }
    }
}

#[test]
fn a_wait_on_the_ground_is_no_part_of_a_flight() {
    let assumptions = Assumptions::default();
    let later = |minutes: i64| {
        move |mut entry: Entry| {
            entry.time_ms = entry.time_ms.map(|ms| ms + 60_000 * minutes);
            entry
        }
    };
    let seconds = |log: Vec<Entry>| forecast(&log, assumptions).map(|landing| landing.seconds.round());
    let fresh = seconds(flight(0, 4).collect());
    assert!(fresh.is_ok());
    let on_the_pad = (-30..0).flat_map(|minute| flight(minute, 0));
    assert_eq!(seconds(on_the_pad.chain(flight(0, 4)).collect()), fresh);
    assert_eq!(seconds(flight(-1440, 30).chain(flight(0, 4)).collect()), fresh);
    assert_eq!(seconds(flight(-90, 30).chain(flight(0, 4)).collect()), fresh);

    let mut landed: Vec<_> = flight(0, 30).collect();
    landed.extend([1, 2].map(|minutes| later(minutes)(landed[30].clone())));
    assert_eq!(forecast(&landed, assumptions), Err(NoLanding::Landed));
    assert_eq!(Network::from_iter(&landed).stations().next().unwrap().climb_m_s(), Some(0.0));
}

#[test]
fn a_balloons_altitude_and_climb_leave_out_a_wrong_altitude() {
    let network = Network::from_iter(&track('O', 0.1, [9000, 9300, 0, 9900, 0]));
    let station = network.stations().next().unwrap();
    assert_eq!([station.altitude_m(), station.climb_m_s()].map(|it| it.unwrap().round()), [9900.0, 5.0]);
}

fn read(name: &str) -> Vec<Entry> {
    let file = std::fs::read(format!("{}/{name}", std::env::var("TEST_DATA").unwrap())).unwrap();
    let mut importer = Importer::new(Clock { now_ms: 0, to_utc: Some });
    let text = lines::normalise(&file);
    let packet =
        |(_, line)| if let Ok(Found::Packet(entry)) = importer.push(line) { Some(*entry) } else { None };
    lines::numbered(&text).filter_map(packet).collect()
}

#[test]
#[ignore = "needs the tracks that .ci/run names in TEST_DATA"]
fn tracks_that_are_no_falling_balloon_get_no_landing() {
    for (name, reason) in [
        ("aircraft", NoLanding::Aircraft),
        ("one-bad-altitude", NoLanding::DoubtfulAltitude),
        ("date-line", NoLanding::Floating),
    ] {
        let log = read(&format!("tracks/{name}.log"));
        assert_eq!(forecast(&log, Assumptions::default()), Err(reason));
        assert_eq!(landing(log.into_iter()), None, "{name}");
    }
    let log = read("tracks/flight.log");
    assert_eq!(landing(log.iter().cloned().rev()).unwrap(), landing(log.into_iter()).unwrap());
}

#[test]
#[ignore = "needs other people's traffic, which .ci/run names in TEST_DATA"]
fn a_real_flight_lands_within_the_circle_drawn_on_its_way_up() {
    let log = read("packets/balloon-flight.log");
    let end = Network::from_iter(&log).stations().next().unwrap().place().unwrap();
    let mut assumptions = Assumptions::default();
    assumptions.burst_m = 20_000.0;
    let mut checked = 0;
    for heard in 1..=log.len() {
        let Ok(landing @ Landing { assumed: Some(_), .. }) = forecast(&log[..heard], assumptions) else {
            continue;
        };
        let km = landing.place.course_to(end).0;
        let metres = log[heard - 1].reading().payload.position().and_then(|position| position.altitude_m);
        println!("rising at {metres:5.0?} m: {km:.1} km out, within {:.1}", landing.radius_km);
        assert!(km < landing.radius_km);
        checked += 1;
    }
    assert!(checked > 40);
}

#[test]
fn a_late_packet_takes_its_place_by_its_own_time_even_over_midnight() {
    let log = [
        entry(1439, "/235900h5000.00N/01000.00EO/A=001000"),
        entry(1442, "/000200h5002.00N/01000.00EO/A=003000"),
        entry(1445, "/000030h5001.00N/01000.00EO/A=002000"),
        entry(1446, "/235900h5000.00N/01000.00EO/A=001000"),
        entry(1447, "!5000.00N/1000.00E"),
    ];
    let network: Network = log.iter().collect();
    let station = network.station("Q1SKY").unwrap();
    assert!(station.track.len() == 3 && station.track.is_sorted_by_key(|fix| fix.altitude_m));
    assert_eq!((station.latest_report, station.last_entry), (1, 4));
}

#[test]
fn a_summary_has_no_line_ending() {
    assert_eq!(summary(&entry(0, ">one<0x0d><0x0a>two<0x0d>"), Units::Metric), "Status: “one two”");
}

#[test]
#[ignore = "needs other people's traffic, which .ci/run names in TEST_DATA"]
fn a_real_flight_lands_where_it_was_predicted() {
    let log = read("packets/balloon-flight.log");
    let whole: Network = log.iter().collect();
    let station = whole.stations().next().unwrap();
    let end = station.track.last().unwrap();
    assert_eq!(log[station.latest_report].reading().payload.position().unwrap().altitude_m, end.altitude_m);

    let mut network = Network::default();
    let mut checked = 0;
    for heard in 1..=log.len() {
        network.catch_up(&log[..heard]);
        let track = &network.stations().next().unwrap().track;
        let Some(landing) = Landing::predict(track) else { continue };
        let metres = track.last().unwrap().altitude_m.unwrap();
        let km = landing.place.course_to(end.coordinates).0;
        println!("from {metres:5.0} m: {km:.2} km out, within {:.2}", landing.radius_km);
        let allowed = if metres <= 10_500.0 { 1.0 } else { 3.0 };
        assert!(metres > 18_500.0 || km < landing.radius_km.min(allowed));
        checked += 1;
    }
    assert!(checked > 40);
}
