//! What only a real bench or a real flight would show: the GPS's moods, the battery, and the console.

mod support;

use aprs_tracker::{Parameter::*, *};
use support::*;

const MAKES: [Make; 3] = [Make::UbloxM8, Make::UbloxM10, Make::QuectelL76];
const BALLOON: [(Parameter, &str); 2] = [(Schedule, "balloon"), (Interval, "1")];

fn at_height(metres: u64) -> String {
    moving(0.0, 0.0)
        + &sentence(&format!("GNGGA,120000.00,4903.5000,N,07201.7500,W,1,08,1.0,{metres},M,,M,,"))
}

fn with_gps(make: Make) -> Bench {
    Bench { gps: Gps { make, ..Gps::default() }, ..Bench::default() }
}

fn on_battery(make: Make) -> Bench {
    Bench { is_on_battery: true, ..with_gps(make) }
}

/// Each path that was used, with the minute in which it took over.
fn paths(bench: &Bench) -> Vec<(u64, String)> {
    let mut paths: Vec<_> =
        bench.sent().map(|(ms, sent)| (ms / 60_000, sent.packets[0].path.join(","))).collect();
    paths.dedup_by_key(|(_, path)| path.clone());
    paths
}

#[test]
fn airborne_mode_is_repeated_until_it_is_acknowledged() {
    for make in MAKES {
        let gps = Gps { make, deaf_for: 3, baud: 38_400, ..Gps::default() };
        let bench = Bench { gps, ..Bench::default() }.run(&BALLOON, 60, parked);
        assert_eq!((bench.gps.is_airborne, bench.gps.orders), (true, 4), "{make:?}");
        assert_eq!(bench.last_said("Airborne"), "[GPS] Airborne mode: confirmed");
        assert!(!with_gps(make).run(&[], 200, parked).gps.is_airborne);
    }
    let bench = with_gps(Make::Other).run(&BALLOON, 60, parked);
    assert_eq!(
        (bench.last_said("Airborne"), bench.sent().count()),
        ("[GPS] Airborne mode: not confirmed", 1)
    );
}

#[test]
fn a_balloon_asks_fill_in_digipeaters_only_from_the_ground() {
    let height = |s: u64| 100 + 5 * s.saturating_sub(300).min(1500u64.saturating_sub(s));
    let bench = Bench::default().run(&BALLOON, 2000, |s| at_height(height(s)));
    let expected =
        [(0, "WIDE1-1,WIDE2-2"), (5, "WIDE2-2"), (10, ""), (20, "WIDE2-2"), (27, "WIDE1-1,WIDE2-2")];
    assert_eq!(paths(&bench), expected.map(|(minute, path)| (minute, path.into())));
}

#[test]
fn a_balloon_that_loses_its_fix_keeps_no_path_for_hours() {
    // Lost high up, lost on the way up, and left with a fix that has no height.
    for (start_m, after) in [(12_000, String::new()), (200, String::new()), (12_000, moving(0.0, 0.0))] {
        let said = |s| if s < 100 { at_height(start_m + 5 * s) } else { after.clone() };
        let paths = paths(&Bench::default().run(&BALLOON, 7 * 3600, said));
        let [.., (lost, none), (landed, whole)] = &paths[..] else { panic!("{paths:?}") };
        assert_eq!((*lost <= 2, &none[..], landed / 60, &whole[..]), (true, "", 6, "WIDE1-1,WIDE2-2"));
    }
}

#[test]
fn it_sleeps_between_beacons_and_misses_none() {
    for make in MAKES.into_iter().chain([Make::Other]) {
        let bench = on_battery(make).run(&[], 3600, parked);
        assert_eq!(bench.decisions(), with_gps(make).run(&[], 3600, parked).decisions());
        assert!(bench.asleep_ms > 3_200_000 && bench.lines().iter().all(|line| !line.contains("OLD FIX")));
        assert_eq!(bench.gps.standbys, if make == Make::Other { 0 } else { 6 }, "{make:?}");
    }
    let awake = settings(&[(Parameter::Sleep, "off")]);
    assert_eq!(on_battery(Make::UbloxM8).run_with(awake, 900, parked).asleep_ms, 0);
}

#[test]
fn a_beacon_waits_for_a_gps_that_is_slow_to_wake_but_not_for_ever() {
    for (start_ms, second, is_old) in [(45_000, 645, false), (200_000, 660, true)] {
        let mut bench = on_battery(Make::UbloxM8);
        bench.gps.start_ms = start_ms;
        let bench = bench.run(&[(Telemetry, "off")], 700, parked);
        assert_eq!((bench.decisions()[1].0, bench.lines()[1].contains("OLD FIX")), (second, is_old));
    }
}

#[test]
fn it_stays_awake_on_the_move_and_a_balloon_is_airborne_again_after_each_nap() {
    let smart = [(Schedule, "smart")];
    assert_eq!(on_battery(Make::UbloxM8).run(&smart, 900, |_| moving(50.0, 90.0)).asleep_ms, 0);
    let drives_off =
        on_battery(Make::UbloxM8).run(&smart, 900, |s| moving(if s < 300 { 0.0 } else { 90.0 }, 90.0));
    assert!(drives_off.asleep_ms > 0 && drives_off.decisions()[1].0 < 370);

    let flight = [(Schedule, "balloon"), (Interval, "4")];
    let burst = |s: u64| at_height(20_000 + 5 * s.min(600) - 20 * s.saturating_sub(600));
    let bench = on_battery(Make::UbloxM10).run(&flight, 900, burst);
    let first_descent = bench.decisions().into_iter().find(|(_, reason)| *reason == Reason::Descent).unwrap();
    assert!(bench.gps.standbys > 4 && bench.gps.is_airborne && first_descent.0 < 720);
}

#[test]
fn nothing_is_sent_under_the_minimum_voltage() {
    let run = |volts, least_mv| {
        let readings = Readings { battery_v: volts, ..Readings::default() };
        let bench = Bench { readings, typed: vec![(200, "test\n")], ..Bench::default() };
        bench.run_with(settings(&[(Parameter::MinVoltage, least_mv)]), 700, parked)
    };
    let flat = run(Some(3.2), "3300");
    assert!(!flat.done.iter().any(|(_, action)| *action == Action::RadioPower(true)));
    assert!(flat.last_said("[POWER]").contains("3.20 V is under 3.30 V"));
    for (volts, least_mv) in [(Some(3.4), "3300"), (Some(3.2), "0"), (None, "3300")] {
        assert_eq!(run(volts, least_mv).sent().count(), 3);
    }
}

#[test]
fn each_brown_out_doubles_the_wait() {
    for (brown_outs, second) in [(0, 30), (1, 600), (2, 1200), (255, 3600)] {
        let bench = Bench { brown_outs, ..on_battery(Make::Other) }.run(&[], 3700, parked);
        assert_eq!(bench.decisions()[0].0, second);
    }
}

#[test]
fn a_test_needs_no_fix_and_keeps_to_the_floor() {
    let typed = vec![(1, "test\r\n"), (2, "TEST\n"), (40, "test\n"), (120, "[TEST] latest\ntests\n")];
    let bench = Bench { typed, ..Bench::default() }.run(&[], 200, |_| String::new());
    assert_eq!(bench.lines(), ["N0CALL>APZSTU:>Bench test"; 2]);
    let times: Vec<_> = bench.sent().map(|(ms, _)| ms).collect();
    assert!(times[0] >= FLOOR_MS && times[1] - times[0] >= FLOOR_MS);
    let (_, sent) = bench.sent().next().unwrap();
    assert_eq!(settings(&[]).compare(&sent.packets[0]).unwrap().differences, [""; 0]);
    // A DRA818V was measured at 750 ms to full power.
    assert!(sent.key_up_ms() > 750);
}

#[test]
fn a_test_tone_follows_the_callsign_and_keeps_within_the_watchdog() {
    let slowest = [(Parameter::KeyUp, "2000"), (Parameter::Preamble, "1000"), (Parameter::Tail, "500")];
    for (changes, least_tone_s) in [(&[][..], 4.9), (&slowest[..], 3.0)] {
        let typed = vec![(1, "mark\n"), (32, "SPACE\r\n")];
        let bench = Bench { typed, ..Bench::default() }.run(changes, 200, |_| String::new());
        assert_eq!(bench.lines(), ["N0CALL>APZSTU:>Bench test"; 2]);
        let sent: Vec<_> = bench.sent().collect();
        assert!(sent[1].0 - sent[0].0 >= FLOOR_MS);
        for ((_, transmission), hz) in sent.into_iter().zip([1200.0, 2200.0]) {
            assert!(u64::from(transmission.key_up_ms()) + transmission.airtime_ms() <= 7000);
            let audio: Vec<f32> = transmission.audio().collect();
            let tone =
                &audio[audio.len() - (least_tone_s * f64::from(aprs_tracker::Transmission::RATE)) as usize..];
            let cycles = tone.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count();
            assert!((cycles as f64 / least_tone_s - hz).abs() < 1.0, "{cycles}");
        }
    }
}

#[test]
fn stored_settings_keep_their_wiring_and_an_unknown_one_is_never_guessed() {
    let recall = |board: Option<&str>| {
        let stored = |setting| match setting {
            Parameter::Board => board.map(|word| Value::Text(word.into())),
            other => Some(settings(&[]).get(other).clone()),
        };
        Settings::from_stored(stored, drop).map(|settings| settings.wiring())
    };
    assert_eq!(
        [None, Some("xiao"), Some("next")].map(recall),
        [Some(Wiring::DevKit), Some(Wiring::Xiao), None]
    );
}

#[test]
fn every_role_is_valid_and_modest() {
    for role in [Role::Car, Role::Walker, Role::Balloon, Role::Fixed] {
        for firmware in [FirmwareKind::Studio, FirmwareKind::Va7rcv] {
            let path = settings(&role.preset(firmware)).path();
            assert!(path.len() <= 2 && path.iter().all(|entry| entry.ends_with("-1")), "{role:?}");
        }
    }
    assert_eq!(settings(&Role::Balloon.preset(FirmwareKind::Va7rcv)).path(), [""; 0]);
}
