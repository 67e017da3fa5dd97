//! The watcher beside a real receiver: what it lists, what it blames, and what it leaves alone.

#[path = "../../modem/tests/signals/mod.rs"]
mod signals;

use std::f32::consts::TAU;
use std::process::Command;

use aprs_modem::{Equaliser, Repair, SampleRate, StereoReceiver, hdlc};
use aprs_probe::{Analysis, Capture, Cause, Drowned, Fault, Watcher};
use rand::rngs::StdRng;
use signals::*;

/// As the page does it live. As it does for a recording, the same has to be found.
#[track_caller]
fn watch_all(left: &[f32], right: &[f32]) -> (Vec<Capture>, Vec<Drowned>) {
    let watcher = || Watcher::new(SampleRate::STUDIO);
    let [thorough, sparing] =
        [watcher(), watcher().sparing()].map(|watcher| watch_with(watcher, left, right));
    let count = |(captures, drowned): &(Vec<Capture>, Vec<Drowned>)| (captures.len(), drowned.len());
    assert_eq!(count(&sparing), count(&thorough));
    thorough
}

fn watch_with(mut watcher: Watcher, left: &[f32], right: &[f32]) -> (Vec<Capture>, Vec<Drowned>) {
    let mut receiver = StereoReceiver::new(SampleRate::STUDIO, Repair::On).without_equaliser();
    let (mut equaliser, mut captures) = (Equaliser::default(), Vec::new());
    let mut pieces = left.chunks(1024).zip(right.chunks(1024));
    loop {
        let piece = pieces.next();
        match piece {
            Some((left, right)) => receiver.push(left, right, |heard| watcher.note(heard)),
            None => receiver.finish(|heard| watcher.note(heard)),
        }
        receiver.unsure().into_iter().for_each(|samples| watcher.suspect(samples));
        while let Some(burst) = receiver.burst() {
            watcher.suspect(burst.span());
            equaliser.take(burst, |outcome| watcher.note_outcome(&outcome));
        }
        let Some(piece) = piece else { break };
        captures.extend(watcher.push(piece.into()));
    }
    captures.extend(watcher.finish());
    (captures, watcher.take_drowned())
}

/// For sound in which nothing may be blamed on echo.
#[track_caller]
fn watch_stereo(left: &[f32], right: &[f32]) -> Vec<Capture> {
    let (captures, drowned) = watch_all(left, right);
    assert_eq!(drowned.len(), 0);
    captures
}

fn watch(audio: &[f32]) -> Vec<Capture> {
    watch_stereo(audio, audio)
}

/// Each of several signals has to be listed once, with a fault that `is_right`.
#[track_caller]
fn assert_blames(is_right: fn(Fault) -> bool, make: impl Fn(&[u8], &mut StdRng) -> Vec<f32>) {
    let (frames, audio) = traffic(8, make);
    let faults: Vec<_> = watch(&audio).iter().map(|capture| capture.fault).collect();
    assert_eq!(faults.len(), frames.len(), "{faults:?}");
    assert!(faults.iter().all(|fault| fault.is_some_and(is_right)), "{faults:?}");
}

fn with_fcs(frame: &[u8], fcs: u16, rng: &mut StdRng) -> Vec<f32> {
    let body = hdlc::stuff(frame.iter().copied().chain(fcs.to_le_bytes()));
    with_noise(&IDEAL.sound(hdlc::flags(20).chain(body).chain(hdlc::flags(2)).collect(), rng), 25.0, rng)
}

#[test]
fn noise_is_blamed() {
    assert_blames(
        |fault| matches!(fault, Fault::Noise(_)),
        |frame, rng| with_noise(&IDEAL.send(frame, rng), 3.5, rng),
    );
}

#[test]
fn a_low_level_is_blamed() {
    assert_blames(
        |fault| matches!(fault, Fault::Quiet(_)),
        |frame, rng| with_noise(&IDEAL.send(frame, rng), 3.5, rng).iter().map(|x| x * 1e-3).collect(),
    );
}

#[test]
fn clipping_is_blamed() {
    assert_blames(
        |fault| matches!(fault, Fault::Clipping(_)),
        |frame, rng| {
            let hum = |n: usize| 0.65 * (TAU * 50.0 * n as f32 / RATE as f32).sin();
            let audio = with_noise(&IDEAL.send(frame, rng), 30.0, rng).into_iter().enumerate();
            audio.map(|(n, x)| (30.0 * (x + hum(n))).clamp(-1.0, 1.0)).collect()
        },
    );
}

#[test]
fn twist_is_blamed() {
    for twist_db in [-22.0, 22.0] {
        assert_blames(
            |fault| matches!(fault, Fault::Twist(_)),
            |frame, rng| {
                // Some of these would decode all the same, were it not for a wrong bit.
                let mut bits = hdlc::encode(frame, 20, 2);
                bits[400].value ^= true;
                with_noise(&Transmitter { twist_db, ..IDEAL }.sound(bits, rng), 12.0, rng)
            },
        );
    }
}

#[test]
fn tones_are_blamed() {
    let transmitter = Transmitter { tones: [1620.0, 2620.0], ..IDEAL };
    assert_blames(
        |fault| matches!(fault, Fault::Tones(_)),
        |frame, rng| with_noise(&transmitter.send(frame, rng), 14.0, rng),
    );
}

#[test]
fn the_baud_rate_is_blamed() {
    for baud in [1090.0, 1320.0] {
        assert_blames(
            |fault| matches!(fault, Fault::Baud(_)),
            |frame, rng| with_noise(&Transmitter { baud, ..IDEAL }.send(frame, rng), 20.0, rng),
        );
    }
}

#[test]
fn a_slow_squelch_and_an_early_unkeying_are_told_apart() {
    assert_blames(
        |fault| fault == Fault::ShortPreamble(0.0),
        |frame, rng| with_noise(&IDEAL.send(frame, rng)[7500..], 25.0, rng),
    );
    assert_blames(
        |fault| fault == Fault::CutShort,
        |frame, rng| with_noise(&IDEAL.send(frame, rng)[..24_000], 25.0, rng),
    );
}

#[test]
fn the_senders_software_is_blamed_when_the_signal_is_clean() {
    assert_blames(
        |fault| matches!(fault, Fault::BadFcs { .. }),
        |frame, rng| with_fcs(frame, !hdlc::fcs(frame), rng),
    );
    assert_blames(
        |fault| fault == Fault::SwappedFcs,
        |frame, rng| with_fcs(frame, hdlc::fcs(frame).swap_bytes(), rng),
    );
    assert_blames(
        |fault| fault == Fault::NotAx25,
        |frame, rng| {
            with_noise(&IDEAL.send(&frame.iter().map(|byte| byte & !1).collect::<Vec<_>>(), rng), 25.0, rng)
        },
    );
}

#[test]
fn a_frame_that_decodes_is_captured_once_with_its_preamble() {
    for ebn0_db in [8.0, 30.0] {
        let transmitter = Transmitter { flags: 90, ..IDEAL };
        let (frames, audio) =
            traffic(10, |frame, rng| with_noise(&transmitter.send(frame, rng), ebn0_db, rng));
        let captures = watch_stereo(&noise(audio.len(), 0.3, &mut rng(1)), &audio);
        assert_eq!(captures.len(), frames.len());
        for (capture, frame) in captures.iter().zip(frames) {
            assert_eq!(capture.clip.samples, audio[capture.start as usize..][..capture.clip.samples.len()]);
            let analysis = Analysis::new(&capture.clip).unwrap();
            assert_eq!(analysis.bytes[..frame.len()], frame);
            assert!(ebn0_db < 10.0 || (analysis.measured.preamble_ms - 600.0).abs() < 7.0);
        }
    }
}

#[test]
fn a_bad_frame_between_good_ones_in_one_transmission_is_found() {
    let good = frame(&mut rng(0));
    let bad = hdlc::stuff(good.iter().copied().chain([0, 0]));
    let bits = [hdlc::encode(&good, 20, 6), bad, hdlc::encode(&good, 6, 2)].concat();
    let captures = watch(&with_noise(&IDEAL.sound(bits, &mut rng(0)), 25.0, &mut rng(0)));
    let failures: Vec<_> = captures.iter().filter(|capture| capture.fault.is_some()).collect();
    assert_eq!((captures.len(), failures.len()), (3, 1));
    assert_eq!(Analysis::new(&failures[0].clip).unwrap().bytes[..good.len()], good);
}

#[test]
fn noise_speech_and_test_tones_are_not_listed() {
    let words =
        "The quick brown fox jumps over the lazy dog. This is November Zero Charlie, monitoring. ".repeat(3);
    let speak = "for v in en-us en+f3 de+m3 fr+f1; do espeak-ng -v $v --stdout \"$0\" | sox -V1 - -t f32 -r 48k -; done";
    let spoken = Command::new("sh").args(["-ec", speak, &words]).output().unwrap();
    assert!(spoken.stdout.len() > 4 * 48_000 * 30, "{}", String::from_utf8_lossy(&spoken.stderr));
    let speech = spoken.stdout.as_chunks().0.iter().map(|&bytes| f32::from_ne_bytes(bytes));
    let idling =
        [hdlc::flags(300).collect(), hdlc::stuff([0; 300])].map(|bits| IDEAL.sound(bits, &mut rng(0)));
    let audio =
        [speech.collect(), noise(48_000 * 60, 0.2, &mut rng(0)), idling.concat(), vec![f32::NAN; 9999]];
    let faults: Vec<_> = watch(&audio.concat()).iter().map(|capture| capture.fault).collect();
    assert_eq!(faults, []);
}

#[test]
fn echo_is_blamed_once_and_alone() {
    let (frames, audio) = traffic(8, |frame, rng| {
        let body = hdlc::stuff(frame.iter().copied().chain([0, 0]));
        let sent = IDEAL.sound(hdlc::flags(20).chain(body).chain(hdlc::flags(2)).collect(), rng);
        with_noise(&[in_room(&sent, -3.0, rng), vec![0.0; 24_000]].concat(), 25.0, rng)
    });
    let (captures, drowned) = watch_all(&audio, &audio);
    assert_eq!((captures.len(), drowned.len()), (0, frames.len()));
    for Drowned { clip, room, .. } in drowned {
        let causes = Analysis::assuming_keyed(&clip).unwrap().causes(Some(&room));
        assert!(matches!(causes[..], [Cause::Echo(0.3..)]), "{causes:?}");
    }
}

#[test]
fn an_equalised_frame_is_cut_out_once_and_is_clean_without_its_echo() {
    let (frames, audio) =
        traffic(8, |frame, rng| with_noise(&in_room(&IDEAL.send(frame, rng), 2.0, rng), 28.0, rng));
    let captures = watch(&audio);
    assert_eq!(captures.len(), frames.len());
    for Capture { clip, .. } in captures {
        let (before, after) =
            (Analysis::new(&clip).unwrap(), Analysis::new(&clip.without_echo().unwrap()).unwrap());
        assert_eq!(after.bytes[..after.bytes.len() - 2], clip.heard.unwrap().bytes);
        assert!(
            after.measured.snr_db > before.measured.snr_db + 6.0,
            "{:?}",
            [before.measured, after.measured]
        );
    }
}

#[test]
fn a_frame_that_follows_another_is_not_short_of_preamble() {
    let (frames, _) = traffic(2, |_, _| Vec::new());
    let bits = [hdlc::encode(&frames[0], 30, 1), hdlc::encode(&frames[1], 1, 3)].concat();
    let (_, audio) = traffic(1, |_, rng| with_noise(&IDEAL.sound(bits.clone(), rng), 25.0, rng));
    let faults: Vec<_> = watch(&audio).iter().map(|it| Analysis::new(&it.clip).unwrap().faults()).collect();
    assert_eq!(faults, [[], []]);
}
