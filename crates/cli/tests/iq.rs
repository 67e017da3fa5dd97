//! `aprs decode` on IQ files, as each program saves them.

mod support;

use std::f64::consts::TAU;

use aprs_modem::{Modulator, SampleRate};
use aprs_packet::ax25::Frame;
use support::Scratch;

const LINE: &str = "N0CALL>APRS:>From the air\n";

#[test]
fn every_form_is_heard_and_what_is_missing_is_asked_for() {
    let scratch = Scratch::new();
    scratch.write("line.txt", LINE.trim());
    scratch.run("gen_packets -r 48000 -o sound.wav line.txt");
    scratch.run(&format!("python3 {}/../../tests/support/iq.py sound.wav .", env!("CARGO_MANIFEST_DIR")));
    let each = "for file in gqrx* baseband* SDRSharp* *.sigmf-*; do aprs decode $file; done";
    assert_eq!(scratch.run(each), LINE.repeat(12));
    for line in [
        "aprs decode --iq cu8 --rate 240000 --offset 50000 - < rtl.cu8",
        "aprs decode --rate 240000 --centre 144.75e6 plain.cs16",
        "cat baseband*-00_*.wav | aprs decode --offset 50000 -",
        "aprs decode --iq wav renamed.wav",
        "aprs decode renamed.wav",
        "aprs decode --rate 0.24M --offset 50k rtl.cu8",
        "aprs decode --rate 240000 --centre 433e6 rtl.cu8",
        "cat baseband*-00_*.wav | aprs decode -",
    ] {
        assert_eq!(scratch.run(line), LINE, "{line}");
    }
    assert!(!scratch.run("sox sound.wav -c 2 vhf-rf-test.wav; aprs decode vhf-rf-test.wav").is_empty());
    assert!(scratch.run("aprs decode --sound renamed.wav 2>&1").starts_with("aprs: no 1200 baud frames"));
    assert!(scratch.run("cat renamed.wav | aprs decode - 2>&1").contains("look like I and Q"));
    for (options, wanted, cause) in [
        ("rtl.cu8", 2, "--rate HZ"),
        ("--rate 8000 sound.wav", 2, "--raw or --iq"),
        ("--rate 240000 --offset -200000 rtl.cu8", 1, "reach only 120000 Hz"),
        ("--sound --iq wav sound.wav", 2, "cannot be used with"),
        ("--iq cu8 --rate 960000 --centre 144.6e6 - < rtl.cu8", 1, "--offset 200000 for Europe"),
        ("--iq wav --rate 48000 sound.wav", 1, "not a stereo WAV"),
    ] {
        let (code, message) = scratch.fail(&format!("aprs decode {options}"));
        assert!(code == wanted && message.contains(cause), "{options}: {message}");
    }
}

/// Writes cs16 at 240 kHz. Each packet is its text, its offset in hertz, its amplitude and the second of its start.
fn write_band(scratch: &Scratch, name: &str, packets: &[(&str, f64, f64, f64)]) {
    const RATE: u32 = 240_000;
    let modulator = Modulator { level: 1.0, ..Modulator::new(SampleRate::new(RATE).unwrap()) };
    let mut rng = fastrand::Rng::with_seed(1);
    let seconds = packets.iter().map(|&(.., start_s)| start_s + 1.0).fold(0.0, f64::max);
    let mut iq = Vec::from_iter(
        (0..(seconds * f64::from(RATE)) as usize).map(|_| [(); 2].map(|()| 0.02 * (rng.f64() - 0.5))),
    );
    for &(text, offset_hz, amplitude, start_s) in packets {
        let frame: Frame = format!("N0CALL>APRS:>{text}").parse().unwrap();
        let mut phase = 0.0;
        for ([i, q], sample) in
            iq[(start_s * f64::from(RATE)) as usize..].iter_mut().zip(modulator.transmit(&frame.emit()))
        {
            phase += TAU * (offset_hz + 3000.0 * f64::from(sample)) / f64::from(RATE);
            *i += amplitude * phase.cos();
            *q += amplitude * phase.sin();
        }
    }
    scratch.write(
        name,
        Vec::from_iter(iq.as_flattened().iter().flat_map(|x| ((x * 32767.0) as i16).to_le_bytes())),
    );
}

#[test]
fn a_standard_channel_is_preferred_however_late_its_packets_come_and_the_others_are_named() {
    let scratch = Scratch::new();
    write_band(&scratch, "band.cs16", &[("loud", -75_000.0, 0.5, 1.0), ("standard", 50_000.0, 0.02, 12.0)]);
    let said = scratch.run("aprs decode --rate 240k --centre 144.75M band.cs16 2>&1");
    assert!(said.ends_with(">standard\n") && said.contains("add --offset -75000"), "{said}");
    assert_eq!(scratch.run("aprs decode --rate 240k band.cs16"), "N0CALL>APRS:>loud\n");
}

#[test]
fn a_pipe_is_tuned_to_its_first_packet_and_keeps_its_times() {
    let scratch = Scratch::new();
    write_band(&scratch, "band.cs16", &[7.3, 9.0, 14.0].map(|start_s| ("piped", -75_000.0, 0.1, start_s)));
    let times = |command: &str| -> Vec<f64> {
        let time =
            |line: &str| serde_json::from_str::<serde_json::Value>(line).unwrap()["time_s"].as_f64().unwrap();
        scratch.run(&format!("{command} --format json --iq cs16 --rate 240k")).lines().map(time).collect()
    };
    let piped = times("cat band.cs16 | aprs decode -");
    let tuned = times("aprs decode --offset -75k band.cs16");
    assert!(
        piped.len() == 3 && piped.iter().zip(&tuned).all(|(a, b)| (a - b).abs() < 0.002),
        "{piped:?} {tuned:?}"
    );
}

#[test]
fn the_centre_is_not_given_up_for_a_channel_that_speaks_first() {
    let scratch = Scratch::new();
    write_band(&scratch, "band.cs16", &[("beside", 25_000.0, 0.5, 1.0), ("centre", 0.0, 0.1, 12.0)]);
    let options = "--iq cs16 --rate 240k";
    assert_eq!(scratch.run(&format!("aprs decode {options} band.cs16")), "N0CALL>APRS:>centre\n");
    let piped = |command| scratch.run(&format!("cat band.cs16 | aprs {command} {options} -"));
    assert_eq!(piped("decode"), "N0CALL>APRS:>beside\nN0CALL>APRS:>centre\n");
    assert_eq!(piped("serve --kiss 127.0.0.1:0"), "N0CALL>APRS:>centre\n");
}
