//! Time decides what is made of a log, and the order of arrival does not.

mod traffic;

use aprs_log::export::Format;
use aprs_log::{
    Age, Assumptions, Chronology, Entry, Landing, Network, Period, Provenance, TrackColours, in_time_order,
};
use aprs_packet::aprs::{Coordinates, Devices};
use traffic::{MIDNIGHT_S, busy, entry};

/// All that can be seen of a network, with packets in place of their indices.
fn described(network: &Network, log: &[Entry]) -> Vec<String> {
    let packet = |index: usize| (log[index].time_ms, log[index].packet().to_string());
    let describe = |station: &aprs_log::HeardStation| {
        let facts = (&station.name, station.symbol, &station.comment, station.last_heard_ms, station.kind());
        let latest = (packet(station.last_entry), packet(station.latest_report));
        let landing = Landing::forecast(station, Assumptions::default());
        let threads = network.threads(&station.name);
        format!("{facts:?} {latest:?} {:?} {:?} {landing:?} {threads:?}", station.track, station.series())
    };
    network.stations().map(describe).collect()
}

/// The packets that head the list's rows, in an order of their own.
fn rows(log: &[Entry]) -> Vec<String> {
    let mut chronology = Chronology::default();
    chronology.catch_up(log);
    let heads = chronology.fold(chronology.order());
    in_time_order(heads.iter().map(|&index| &log[index]))
        .iter()
        .map(|entry| entry.packet().to_string())
        .collect()
}

fn exports(log: &[Entry]) -> [String; 5] {
    Format::ALL.map(|(format, ..)| format.write(in_time_order(log).into_iter(), &Devices::default()))
}

#[test]
fn any_order_and_any_split_give_the_same_stations_tracks_predictions_and_exports() {
    for seed in 0..25 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut log = busy(&mut rng);
        let whole = Network::from_iter(&log);
        assert!(Landing::predict(&whole.station("Q1SKY-11").unwrap().track).is_some());
        let expected = (described(&whole, &log), exports(&log));
        let expected_rows = rows(&log);

        match seed % 3 {
            0 => log.reverse(),
            1 => log.rotate_left(rng.usize(..300)),
            _ => rng.shuffle(&mut log),
        }
        let mut network = Network::default();
        let mut len = 0;
        while len < log.len() {
            len = log.len().min(len + rng.usize(1..150));
            network.catch_up(&log[..len]);
            // Looking at the network on the way must leave no trace.
            described(&network, &log);
        }
        assert!((described(&network, &log), exports(&log)) == expected, "seed {seed}");
        assert_eq!(Format::Gpx.write(log.iter(), &Devices::default()), expected.1[3]);
        assert_eq!(rows(&log), expected_rows);
    }
}

#[test]
fn time_never_runs_backwards_in_a_gpx_track() {
    for seed in 0..10 {
        let gpx = Format::Gpx.write(busy(&mut fastrand::Rng::with_seed(seed)).iter(), &Devices::default());
        for track in gpx.split("<trk>").skip(1) {
            let times: Vec<_> = track.split("<time>").skip(1).map(|rest| &rest[..19]).collect();
            assert!(times.len() > 1 && times.is_sorted(), "seed {seed}: {times:?}");
        }
    }
}

#[test]
fn a_waypoint_has_the_time_at_which_its_station_last_gave_the_place() {
    for line in ["Q1FIX>APRS:!5000.00N/01000.00E-", "Q1FIX>APRS:;FIELDDAY *111111z5000.00N/01000.00E-"] {
        let beacon =
            |hour: i64| Entry::parse(line.as_bytes(), Some(3_600_000 * hour), Provenance::Import).unwrap();
        let gpx = Format::Gpx.write([beacon(1), beacon(3), beacon(2)].iter(), &Devices::default());
        assert!(gpx.contains("<time>1970-01-01T03:00:00"), "{gpx}");
    }
}

#[test]
fn a_network_turned_back_is_that_of_the_earlier_packets() {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut log = busy(&mut rng);
    log.retain(|entry| !entry.packet().to_string().contains("PARM"));
    let mut network = Network::from_iter(&log);
    for _ in 0..20 {
        let first_ms = 1000 * (MIDNIGHT_S + rng.i64(35_000..42_000));
        let last_ms = first_ms + 1000 * rng.i64(0..9000);
        network.limit_to(Period::between(Some(first_ms), Some(last_ms)));
        let is_within = |entry: &&Entry| (first_ms..=last_ms).contains(&entry.time_ms.unwrap());
        let part: Vec<_> = log.iter().filter(is_within).cloned().collect();
        assert_eq!(described(&network, &log), described(&Network::from_iter(&part), &part));
    }
}

#[test]
fn a_chronology_that_grows_is_that_of_the_whole_log() {
    let mut rng = fastrand::Rng::with_seed(3);
    let log = busy(&mut rng);
    let mut whole = Chronology::default();
    whole.catch_up(&log);
    let mut grown = Chronology::default();
    for len in (0..log.len()).step_by(7).chain([log.len()]) {
        grown.catch_up(&log[..len]);
    }
    assert!(whole.order().is_sorted_by_key(|&index| log[index].time_ms));
    assert_eq!((grown.order(), grown.fold(grown.order())), (whole.order(), whole.fold(whole.order())));
}

#[test]
fn a_packet_with_no_time_comes_after_all_that_was_there() {
    let untimed =
        |text: &str| Entry::parse(format!("Q1AB>APRS:>{text}").as_bytes(), None, Provenance::Import).unwrap();
    let log = [untimed("b"), untimed("a"), entry(9, "Q1AB>APRS:>"), entry(1, "Q1AB>APRS:>"), untimed("last")];
    let mut chronology = Chronology::default();
    chronology.catch_up(&log);
    assert_eq!(chronology.order(), [0, 1, 3, 2, 4]);
    assert_eq!(Network::from_iter(&log).station("Q1AB").unwrap().comment, "last");
}

#[test]
fn positions_of_one_minute_do_not_zigzag() {
    let at = |step: i64| entry(60 * ((step + 3) / 4), &format!("Q1CAR>APRS:!50{step:02}.00N/01000.00E>"));
    let network = Network::from_iter(&(0..40).map(at).collect::<Vec<_>>());
    assert!(network.station("Q1CAR").unwrap().track.is_sorted_by_key(|fix| fix.coordinates.latitude()));
}

#[test]
fn a_late_copy_does_not_turn_a_car_round_but_a_return_does() {
    let at = |second, minutes| entry(second, &format!("Q1CAR>APRS:!500{minutes}.00N/01000.00E>"));
    let track_len = |log: &[Entry]| Network::from_iter(log).station("Q1CAR").unwrap().track.len();
    assert_eq!(track_len(&[at(0, 1), at(10, 2), at(12, 1)]), 2);
    assert_eq!(track_len(&[at(0, 1), at(300, 2), at(600, 1)]), 3);
}

#[test]
fn a_definition_makes_no_station_and_finds_its_own_in_any_case() {
    let mut log = vec![entry(0, "Q2XY>APRS:>status"), entry(1, "Q2XY>APRS::q1ab-11  :PARM.Battery")];
    let names =
        |log: &[Entry]| Network::from_iter(log).stations().map(|it| it.name.clone()).collect::<Vec<_>>();
    assert_eq!(names(&log), ["Q2XY"]);
    log.push(entry(2, "Q1AB-11>APRS:T#001,199,0,0,0,0,00000000"));
    assert_eq!(names(&log), ["Q1AB-11", "Q2XY"]);
    assert_eq!(Network::from_iter(&log).station("Q1AB-11").unwrap().series()[0].name, "Battery");
}

#[test]
fn an_age_is_told_in_minutes_for_two_hours() {
    let told = |seconds: i64| {
        let age = Age::between(0, 1000 * seconds);
        format!("{age}, {}", age.staleness())
    };
    assert_eq!(
        [-5, 90, 1000, 91 * 60, 7200, 200_000].map(told),
        ["0 s, 0", "90 s, 0", "16 min, 1", "91 min, 2", "2 h, 3", "2 days, 3"]
    );
}

#[test]
fn tracks_in_one_town_differ_in_colour_whatever_came_between_them() {
    let mut colours = TrackColours::default();
    let mut local = Vec::new();
    for number in 0..TrackColours::COUNT {
        local.push(
            colours
                .of(&format!("near {number}"), Coordinates::new(50.0, 10.0 + number as f64 / 100.0).unwrap()),
        );
        for far in 0..7 {
            colours.of(
                &format!("far {number} {far}"),
                Coordinates::new(40.0 - far as f64, number as f64).unwrap(),
            );
        }
    }
    assert_eq!(colours.of("near 3", Coordinates::default()), local[3]);
    local.sort_unstable();
    assert_eq!(local, Vec::from_iter(0..TrackColours::COUNT));
}
