//! What the lessons say of their figures holds over the whole range of the controls.

use aprs_lab::{Channel, FmLink, Hall, Pll, Receiver, Recital, Spectrum, Synthesiser, Transmitter, frames};
use aprs_modem::Tone;
use aprs_packet::ax25::Frame;

fn frame() -> Vec<u8> {
    "N0CALL>APZSTU,WIDE1-1:>Hello, class".parse::<Frame>().unwrap().emit()
}

#[test]
fn training_gets_a_packet_across_the_room_at_every_distance_and_both_eyes_are_of_the_same_bits() {
    for quarters in 1..=32 {
        let hall = Hall { distance_m: quarters as f32 / 4.0 };
        for has_training in [false, true] {
            let Recital { hearing, eye_before, eye_after, .. } = Recital::of(hall, &frame(), has_training);
            let before = eye_before.unwrap();

            assert!(!has_training || hearing.first_pass.is_some() || hearing.equalised.is_some(), "{hall:?}");
            assert_eq!(hearing.equalised.is_some(), eye_after.is_some());
            assert!(quarters > 1 || before.wrong_count == 0);
            if let Some(after) = eye_after {
                assert_eq!(after.traces.len(), before.traces.len());
                assert!(3 * after.wrong_count < before.wrong_count, "{hall:?}: {}", after.wrong_count);
            }
        }
    }
    let far = Recital::of(Hall { distance_m: 8.0 }, &frame(), false).hearing;
    assert!(far.first_pass.or(far.equalised).is_none());
}

#[test]
fn only_the_accumulator_sets_the_pitch() {
    for (accumulator_bits, tone) in (7..=20).flat_map(|bits| Tone::BOTH.map(|tone| (bits, tone))) {
        for (table_bits, dac_bits) in [(2, 1), (2, 12), (5, 4), (12, 1), (12, 12)] {
            let synthesiser = Synthesiser { rate: 105_600, accumulator_bits, table_bits, dac_bits };
            let pitch_hz = Spectrum::of(&synthesiser.staircase(&[tone; 300]).audio()[40..]).pitch_hz();
            assert!((f64::from(pitch_hz) - synthesiser.hz(tone)).abs() < 0.5, "{synthesiser:?}: {pitch_hz}");
        }
    }
}

#[test]
fn a_full_nudge_follows_the_worst_clock_and_a_gentle_one_hears_more_in_noise() {
    let sent = Transmitter::Ideal.send(&frame());
    let decoded = |nudge, clock_error_pct, db| {
        let channel = Channel { clock_error_pct, ebn0_db: Some(db), ..Channel::default() };
        let decodes = |audio: &Vec<f32>| {
            frames(&Pll { nudge }.sample(&Receiver::TwoFilters.slice(audio).unwrap())).contains(&frame())
        };
        channel.repeat(&sent).take(20).filter(decodes).count()
    };
    assert_eq!([decoded(0.0, 1.0, 25.0), decoded(1.0, 3.0, 30.0)], [0, 20]);
    assert!(decoded(0.25, 1.0, 13.0) > decoded(1.0, 1.0, 13.0));
}

#[test]
fn emphasis_at_one_end_alone_gives_twist() {
    for (pre_emphasis, de_emphasis, expected_db) in
        [(false, false, 0.0), (true, true, 0.0), (true, false, 5.1), (false, true, -5.1)]
    {
        for deviation_hz in [500.0, 3000.0] {
            let mut link = FmLink::new(deviation_hz);
            link.pre_emphasis = pre_emphasis;
            link.de_emphasis = de_emphasis;
            assert!((link.twist_db() - expected_db).abs() < 0.6, "{link:?}: {}", link.twist_db());
        }
    }
}

#[test]
fn too_little_deviation_loses_packets_and_so_does_too_much() {
    let sent = Transmitter::Ideal.send(&frame());
    let decoded = |deviation_hz| {
        let mut link = FmLink::new(deviation_hz);
        link.carrier_to_noise_db = Some(FmLink::WEAK_STATION_DB);
        (0..10)
            .filter(|&seed| Receiver::TwoFilters.decode(&link.carry(&sent, seed)).contains(&frame()))
            .count()
    };
    assert_eq!([500.0, 3000.0, 9000.0].map(decoded), [0, 10, 0]);
}
