//! Recordings and text files as people save them, and the command-line contract.

mod support;

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use aprs_audio::Recording;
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

/// Noise, so that no other place in it looks the same.
fn sound_to_seek_in(scratch: &Scratch) {
    scratch.run("sox -R -n -r 44100 -b 16 in.wav synth 6 whitenoise lowpass 3000 gain -6");
}

#[test]
fn a_jump_into_any_format_gives_the_samples_that_reading_through_it_does() {
    let scratch = Scratch::new();
    sound_to_seek_in(&scratch);
    let convert = |how: &str| format!("ffmpeg -v error -y -i in.wav {how}");
    let joined = |name: &str, second: &str| {
        format!(
            "{} && {} && cat 1.{name} 2.{name} > a.{name}",
            convert(&format!("1.{name}")),
            convert(&format!("{second} 2.{name}"))
        )
    };
    let plain =
        ["a.aiff", "a.caf", "a.flac", "a.mp3", "a.aac", "a.m4a", "a.ogg", "a.opus", "a.webm", "a.mka"];
    let with_options =
        ["-c:a alac a.m4a", "-c:a aac a.mka", "-c:a adpcm_ima_wav a.wav", "-q:a 5 -write_xing 0 a.mp3"];
    let joins = [
        ("mp3", "-ac 2"),
        ("ogg", "-ac 2"),
        ("opus", "-ac 2"),
        ("flac", "-ac 2"),
        ("webm", "-ac 2"),
        ("mp3", "-ar 22050"),
    ];
    let commands = plain
        .into_iter()
        .chain(with_options)
        .map(convert)
        .chain(joins.map(|(name, second)| joined(name, second)));
    for command in commands {
        scratch.run(&format!("{command} && mv a.* unnamed"));
        let file = || File::open(scratch.path("unnamed")).unwrap();
        let mut whole = Recording::open(file()).unwrap();
        let rate = whole.rate();
        let [all, _] = whole.excerpt(0, usize::MAX).unwrap();
        for start in [100, all.len() / 3, all.len() * 5 / 6] {
            let (mut recording, first) = Recording::open_at(file(), rate.seconds(start as u64)).unwrap();
            let [part, _] = recording.excerpt(start - first as usize, 5000).unwrap();
            let error: f32 = part.iter().zip(&all[start..]).map(|(a, b)| (a - b).powi(2)).sum();
            let energy: f32 = part.iter().map(|sample| sample * sample).sum();
            // One sample out, the error would be a seventh of the energy.
            assert!(
                part.len() == 5000 && error < energy / 100.0,
                "{command}, at {start}: {}",
                error / energy
            );
        }
    }
}

#[test]
fn opus_gives_the_samples_that_libopus_does() {
    const ENCODER_DELAY: usize = 312;
    let scratch = with_recording();
    for how in ["-application voip -b:a 12k", "-application voip -b:a 24k", "-b:a 96k"] {
        scratch.run(&format!("ffmpeg -v error -y -i in.wav -c:a libopus {how} a.opus"));
        scratch.run("ffmpeg -v error -y -c:a libopus -i a.opus theirs.wav");
        let [ours, theirs] = [("a.opus", ENCODER_DELAY), ("theirs.wav", 0)].map(|(name, skipped_len)| {
            let [left, _] = Recording::open(File::open(scratch.path(name)).unwrap())
                .unwrap()
                .excerpt(skipped_len, 48_000)
                .unwrap();
            left
        });
        let worst = ours.iter().zip(&theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(ours.len() == 48_000 && worst < 1e-3, "{how}: {worst}");
    }
}

#[test]
fn an_unknown_file_gets_a_hint_and_its_name_is_escaped() {
    let scratch = with_recording();
    let mut rng = fastrand::Rng::with_seed(1);
    scratch.write("capture.dat", Vec::from_iter((0..3_000_000).map(|_| rng.u8(..))));
    scratch.run("ffmpeg -v error -i in.wav whole.m4a && head -c 9000 whole.m4a > cut.m4a");
    for (line, message) in [
        ("aprs decode capture.dat", "add --iq FORMAT --rate HZ"),
        ("cat whole.m4a whole.m4a > two.m4a; aprs decode two.m4a", "only the first was read"),
        (
            "sox in.wav -e float f.wav; cat f.wav f.wav > two.wav; aprs decode two.wav",
            "only the first was read",
        ),
        (
            "ffmpeg -v error -i in.wav -ac 2 -mapping_family 255 a.webm; aprs decode a.webm",
            "convert it to WAV",
        ),
        ("aprs decode cut.m4a", "with no index"),
        ("aprs decode \"$(printf 'a\\033[2J')\"", "cannot read a<0x1b>[2J"),
        ("aprs encode -o \"$(printf 'no/a\\033[2J')\" in.txt", "cannot write no/a<0x1b>[2J"),
        ("aprs parse --tocalls /dev/zero in.txt", "larger than 2 MB"),
    ] {
        let (code, stderr) = scratch.fail(line);
        assert!(code == 1 && stderr.contains(message), "{line}: {stderr}");
    }
}
