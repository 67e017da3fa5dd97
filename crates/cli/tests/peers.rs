//! Dire Wolf and multimon-ng read our audio, and we read Dire Wolf's.

mod support;

use aprs_modem::hdlc;
use aprs_packet::{ax25::Frame, text};
use support::Scratch;

fn frame(info: &[u8]) -> Frame {
    format!("N0CALL-15>APZ001,RELAY*,WIDE2-1:{}", text::escape(info)).parse().unwrap()
}

fn awkward_frames() -> Vec<Frame> {
    let with_flag_in_fcs = |half: usize| {
        let mut counted = (0..).map(|n| frame(format!(">{n}").as_bytes()));
        counted.find(|frame| hdlc::fcs(&frame.emit()).to_le_bytes()[half] == hdlc::FLAG).unwrap()
    };
    let every_byte: Vec<u8> = (0..=255).collect();
    let longest_path = "A>B,C1,C2,C3,C4,C5,C6,C7,C8:>x".parse().unwrap();
    vec![
        frame(&every_byte),
        frame(&[0xFF; 256]),
        frame(&[0x7E; 256]),
        with_flag_in_fcs(0),
        with_flag_in_fcs(1),
        longest_path,
    ]
}

/// The hex dumps that `atest -h` prints, as one line a frame.
fn atest_frames(output: &str) -> Vec<String> {
    let mut frames: Vec<String> = Vec::new();
    for (offset, row) in output.lines().filter_map(|line| line.strip_prefix("  ")?.split_once(":  ")) {
        if offset == "000" {
            frames.push(String::new());
        }
        if let Some(frame) = frames.last_mut().filter(|_| offset.len() == 3) {
            frame.extend(row.chars().take(48).filter(|&c| c != ' '));
        }
    }
    frames
}

#[test]
fn dire_wolf_and_multimon_decode_our_audio() {
    let (scratch, frames) = (Scratch::new(), awkward_frames());
    scratch.write("in.txt", frames.iter().map(|frame| format!("{frame}\n")).collect::<String>());
    let sent: Vec<_> = frames.iter().map(|frame| text::hex(&frame.emit())).collect();
    for rate in [8000, 22_050, 44_100, 48_000] {
        scratch.run(&format!("aprs encode --rate {rate} -o out.wav in.txt"));
        assert_eq!(atest_frames(&scratch.run("atest -h out.wav")), sent, "{rate} Hz");
        assert_eq!(scratch.run("aprs decode --format hex out.wav").lines().collect::<Vec<_>>(), sent);
        let multimon = scratch.run("sox -R out.wav -t raw -r 22050 - | multimon-ng -q -a AFSK1200 -t raw -");
        assert_eq!(multimon.matches("AFSK1200: fm ").count(), sent.len(), "{rate} Hz");
    }
}

#[test]
fn we_hear_nearly_all_of_dire_wolfs_noise_test() {
    let scratch = Scratch::new();
    let heard = scratch.run("gen_packets -n 100 -o noisy.wav >/dev/null && aprs decode noisy.wav");
    let sent = |n| format!("WB2OSZ-15>TEST:,The quick brown fox jumps over the lazy dog!  {n:04} of 0100");
    let right = (1..=100).filter(|&n| heard.lines().any(|line| line == sent(n))).count();
    assert!(right >= 98, "{right}");
    assert_eq!(heard.lines().count(), right);
}
