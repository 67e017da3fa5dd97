//! `aprs decode` on IQ files, as each program saves them.

mod support;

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
    ] {
        assert_eq!(scratch.run(line), LINE, "{line}");
    }
    assert!(!scratch.run("sox sound.wav -c 2 vhf-rf-test.wav; aprs decode vhf-rf-test.wav").is_empty());
    assert!(scratch.run("aprs decode renamed.wav 2>&1").contains("look like I and Q"));
    for (options, wanted, cause) in [
        ("rtl.cu8", 2, "--rate HZ"),
        ("--rate 8000 sound.wav", 2, "--raw or --iq"),
        ("--rate 240000 --offset -200000 rtl.cu8", 1, "reach only 120000 Hz"),
        ("--rate 240000 --centre 433e6 rtl.cu8", 1, "add --offset"),
        ("--iq cu8 --rate 960000 --centre 144.6e6 - < rtl.cu8", 1, "--offset 200000 for Europe"),
        ("--iq wav --rate 48000 sound.wav", 1, "not a stereo WAV"),
    ] {
        let (code, message) = scratch.fail(&format!("aprs decode {options}"));
        assert!(code == wanted && message.contains(cause), "{options}: {message}");
    }
}
