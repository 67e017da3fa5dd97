//! Recordings and text files as people save them, and the command-line contract.

mod support;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use support::{APRS, Scratch};

const LINES: &str = "N0CALL>APZ001:>first, 21°C\nN0CALL-9>APZ001,WIDE1-1:>second<0x1b>\n";

fn with_recording() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in.txt", LINES);
    scratch.run("aprs encode -o in.wav in.txt");
    scratch
}

#[test]
fn every_format_gives_the_same_packets() {
    let scratch = with_recording();
    let sox = [
        "-b 8 a.wav",
        "-b 24 a.wav",
        "-b 32 a.wav",
        "-e float -b 32 a.wav",
        "-e float -b 64 a.wav",
        "-B a.wav",
        "-e u-law -r 8000 a.wav",
        "-e a-law -r 8000 a.wav",
        "-e ima-adpcm a.wav",
        "-r 192000 a.wav",
        "a.wav remix 1 0",
        "a.wav remix 0 1",
        "a.wav remix 1 1i",
        "a.wav remix 0 0 0 1",
        "a.au",
        "-b 8 a.au",
        "-e u-law a.au",
        "a.aiff",
        "a.flac",
        "a.flac remix 0 1",
        "a.ogg",
    ];
    let ffmpeg = ["a.mp3", "a.m4a", "-c:a alac a.m4a", "-rf64 always a.wav"];
    let sox = sox.map(|how| format!("sox -V1 -R in.wav {how}"));
    for convert in sox.into_iter().chain(ffmpeg.map(|how| format!("ffmpeg -v error -i in.wav {how}"))) {
        assert_eq!(
            scratch.run(&format!("{convert} && mv a.* unnamed && aprs decode unnamed")),
            LINES,
            "{convert}"
        );
    }
}

#[test]
fn pipes_work_with_and_without_a_header() {
    let scratch = with_recording();
    for line in [
        "ffmpeg -v error -i in.wav -f wav - | aprs decode -",
        "sox in.wav -t flac - | aprs decode -",
        "sox in.wav -t raw -r 22050 - | aprs decode --raw --rate 22050 -",
        "aprs encode -o - - <in.txt | aprs decode -",
    ] {
        assert_eq!(scratch.run(line), LINES, "{line}");
    }
}

#[test]
fn a_wrong_length_or_a_cut_loses_nothing_that_is_there() {
    let scratch = with_recording();
    let wav = scratch.read("in.wav");
    for length in [0u32, 100, u32::MAX] {
        scratch.write("bad.wav", [&wav[..40], &length.to_le_bytes(), &wav[44..]].concat());
        assert_eq!(scratch.run("aprs decode bad.wav"), LINES);
    }
    scratch.run("sox in.wav in.flac");
    for whole in [wav, scratch.read("in.flac")] {
        scratch.write("cut", &whole[..(whole.len() * 2 / 3) | 1]);
        assert_eq!(scratch.run("aprs decode cut").trim_end(), LINES.lines().next().unwrap());
    }
}

#[test]
fn a_frame_is_printed_while_the_pipe_is_still_open() {
    let mut command = Command::new(APRS);
    command.args(["decode", "--raw", "--rate", "48000", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(&with_recording().read("in.wav")[44..]).unwrap();
    let heard = BufReader::new(child.stdout.take().unwrap()).lines().take(2).map(Result::unwrap);
    assert!(heard.eq(LINES.lines()));
    assert!(child.wait().unwrap().success());
}

#[test]
fn text_in_any_encoding_gives_the_same_audio() {
    let scratch = with_recording();
    let utf16 =
        |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    for saved in [
        format!("\u{FEFF}# note\r\n\r\n{}", LINES.replace('\n', "\r\n")).into_bytes(),
        LINES.replace('\n', "\r").into_bytes(),
        LINES.chars().map(|c| c as u8).collect(),
        utf16(&format!("\u{FEFF}{LINES}"), u16::to_le_bytes),
        utf16(LINES, u16::to_be_bytes),
    ] {
        scratch.write("saved.txt", saved);
        scratch.run("aprs encode -o out.wav saved.txt && cmp in.wav out.wav");
    }
}

#[test]
fn json_carries_the_signal() {
    let output = with_recording().run("aprs decode --format json in.wav");
    let first: serde_json::Value = serde_json::from_str(output.lines().next().unwrap()).unwrap();
    assert_eq!(first["tnc2"], LINES.lines().next().unwrap());
    assert_eq!(first["repaired"], false);
    assert!((first["level_dbfs"].as_f64().unwrap() + 6.0).abs() < 1.0);
    assert!((first["time_s"].as_f64().unwrap() - 0.397).abs() < 0.002);
}

#[test]
fn failures_name_the_file_and_the_cause() {
    let scratch = with_recording();
    scratch.run(
        ": >empty; head -c 30 in.wav >stub; sox in.wav -r 4000 slow.wav; echo 'A>B:x\nnonsense' >bad.txt",
    );
    for (line, code, message) in [
        ("aprs decode in.txt", 1, "in.txt: it is not audio"),
        ("aprs decode empty", 1, "empty: it is empty"),
        ("aprs decode stub", 1, "ends inside its header"),
        ("aprs decode slow.wav", 1, "4000 Hz is outside"),
        ("aprs decode missing", 1, "cannot read missing"),
        ("aprs encode -o in.wav bad.txt", 1, "line 2: there is no ':'"),
        ("aprs decode --raw in.wav", 2, "--rate"),
        ("aprs encode --rate 100 -o x.wav in.txt", 2, "100 Hz is outside"),
    ] {
        let (actual, stderr) = scratch.fail(line);
        assert!(actual == code && stderr.contains(message), "{line}: {actual} {stderr}");
    }
    assert_eq!(scratch.run("aprs decode in.wav"), LINES, "a failed encode must leave its output alone");
    assert_eq!(scratch.run("sox -n -r 8000 quiet.wav trim 0 1 && aprs decode quiet.wav"), "");
}

#[test]
fn hearing_nothing_is_no_failure_but_is_said() {
    let scratch = with_recording();
    assert_eq!(scratch.run("aprs decode --baud 300 in.wav 2>said.txt"), "");
    assert!(scratch.read("said.txt").starts_with(b"aprs: no 300 baud frames"));
    assert_eq!(scratch.run("aprs decode in.wav 2>&1"), LINES);
}
