//! Packets on an FM carrier, as a dongle would give them.

use std::f64::consts::TAU;

use aprs_modem::{Mode, Modulator, Receiver, Repair, SampleRate};
use aprs_sdr::{FmReceiver, Spectrum, Tuning};

const FRAME: &[u8] = b"\x82\xa0\xb4``b\xe0\x9c`\x86\x82\x98\x98a\x03\xf0>Through the air";

/// One packet for each mistuning, with a DC spike, noise, and a neighbour 25 kHz up that is 30 dB stronger.
fn air(tuning: Tuning, mode: Mode, mistunings: &[f64]) -> Vec<f32> {
    let modulator = Modulator { mode, level: 1.0, preamble_ms: 120, ..Modulator::new(SampleRate::STUDIO) };
    let (mut rng, mut iq, mut phase) = (fastrand::Rng::with_seed(1), Vec::new(), 0.0);
    let rate = f64::from(tuning.rate);
    for mistuning in mistunings {
        let audio: Vec<f32> = modulator.transmit(FRAME).collect();
        for n in 0..(rate * (audio.len() as f64 / 48_000.0 + 0.1)) as usize {
            let sample = audio.get(n * 48_000 / tuning.rate as usize);
            phase +=
                TAU * (tuning.offset_hz + mistuning + 3000.0 * f64::from(*sample.unwrap_or(&0.0))) / rate;
            let t = iq.len() as f64 / 2.0 / rate;
            let neighbour = TAU * (tuning.offset_hz + 25_000.0) * t + 3.0 * (TAU * 1000.0 * t).sin();
            let [own, other] =
                [if sample.is_some() { 0.02 } else { 0.0 }, if rate > 6e4 { 0.63 } else { 0.0 }];
            let parts = [f64::cos, f64::sin].map(|part| own * part(phase) + other * part(neighbour));
            iq.extend(parts.map(|part| part as f32 + 0.05 + 0.01 * (rng.f32() - 0.5)));
        }
    }
    iq
}

fn listen(tuning: Tuning, mode: Mode, iq: &[f32], piece: usize) -> (Vec<f32>, usize) {
    let (mut radio, mut audio) = (FmReceiver::new(tuning, mode).unwrap(), Vec::new());
    iq.chunks(piece).for_each(|piece| radio.push(piece, &mut audio));
    radio.finish(&mut audio);
    let heard = Receiver::for_mode(mode, radio.audio_rate(), Repair::Off).decode(&audio);
    (audio, heard.iter().filter(|heard| heard.bytes == FRAME).count())
}

#[test]
fn each_carrier_is_found_at_any_rate() {
    for (rate, offset_hz) in [(960_000, -200_000.0), (2_048_000, 0.0), (250_000, 40_000.0), (48_000, 2000.0)]
    {
        let tuning = Tuning { rate, offset_hz };
        let iq = air(tuning, Mode::Afsk1200, &[0.0, 9500.0, -10_000.0, 4000.0]);
        assert_eq!(listen(tuning, Mode::Afsk1200, &iq, 1 << 16).1, 4, "{rate}");
    }
}

#[test]
fn it_hears_9600_baud_and_the_size_of_the_pieces_changes_nothing() {
    let (tuning, mode) = (Tuning { rate: 960_000, offset_hz: 100_000.0 }, Mode::at(9600).unwrap());
    let iq = air(tuning, mode, &[-8000.0, 0.0, 3000.0]);
    let (audio, frames) = listen(tuning, mode, &iq, 1 << 16);
    assert!(frames == 3 && audio == listen(tuning, mode, &iq, 777).0, "{frames}");
}

#[test]
fn the_busy_channel_is_chosen_and_an_overload_is_noticed() {
    let iq = air(Tuning { rate: 960_000, offset_hz: 200_000.0 }, Mode::Afsk1200, &[0.0]);
    let mut spectrum = Spectrum::new(960_000);
    spectrum.look(&iq);
    assert_eq!([144.6e6, 433e6].map(|centre| spectrum.busiest_channel(centre)), [Some(200_000.0), None]);
    assert!(!spectrum.is_overloaded());
    spectrum.look(&iq.iter().map(|part| (3.0 * part).clamp(-1.0, 1.0)).collect::<Vec<_>>());
    assert!(spectrum.is_overloaded());
}

#[test]
fn a_channel_that_cannot_be_there_is_refused() {
    for (rate, offset_hz) in [(0, 0.0), (960_000, 500_000.0), (960_000, f64::NAN)] {
        assert!(FmReceiver::new(Tuning { rate, offset_hz }, Mode::Afsk1200).is_err());
    }
}
