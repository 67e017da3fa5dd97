//! A steady tone's measurements, against waves whose figures are known.

use std::f32::consts::TAU;

use aprs_modem::{Modulator, SampleRate};
use aprs_probe::SteadyTone;

fn measure(rate: u32, hz: f32, shape: fn(f32) -> f32) -> Option<SteadyTone> {
    let rate = SampleRate::new(rate).unwrap();
    let sample = |index: usize| 0.1 * shape(TAU * (hz * index as f32 / rate.hz() as f32).fract());
    SteadyTone::measure(&(0..rate.samples(SteadyTone::SECONDS)).map(sample).collect::<Vec<_>>(), rate)
}

#[test]
fn pitch_level_and_distortion_are_measured() {
    for (rate, hz) in [(48_000, 1200.0), (44_100, 2213.7), (22_050, 440.0)] {
        let sine = measure(rate, hz, f32::sin).unwrap();
        assert!((sine.hz - hz).abs() < 0.3 && (sine.level_dbfs + 20.0).abs() < 0.1, "{sine:?}");
        assert!(sine.distortion_percent < 0.5, "{sine:?}");
        let bent = measure(rate, hz, |angle| angle.sin() + 0.1 * (3.0 * angle).sin()).unwrap();
        assert!(measure(rate, hz, |angle| angle.sin().signum()).unwrap().distortion_percent > 30.0);
        assert!((bent.distortion_percent - 10.0).abs() < 0.5, "{bent:?}");
    }
}

#[test]
fn silence_data_and_the_end_of_a_tone_are_not_measured() {
    let rate = SampleRate::STUDIO;
    let bytes: Vec<u8> = (0..100).collect();
    let data: Vec<f32> =
        Modulator::new(rate).transmit(&bytes).skip(rate.samples(0.4)).take(rate.samples(0.2)).collect();
    let ending: Vec<f32> =
        (0..9600).map(|index| if index < 9000 { (index as f32 / 6.0).sin() } else { 0.0 }).collect();
    let flags: Vec<f32> =
        Modulator::new(rate).transmit(&bytes).skip(rate.samples(0.03)).take(rate.samples(0.2)).collect();
    for samples in [&data[..], &flags, &ending, &[0.0; 9600], &[]] {
        assert_eq!(SteadyTone::measure(samples, rate), None);
    }
}
