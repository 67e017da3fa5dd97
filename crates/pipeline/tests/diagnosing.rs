//! Diagnosis in the whole pipeline: what it lists, what it blames, and what it leaves alone.

#[path = "../../modem/tests/signals/mod.rs"]
mod signals;

use std::f32::consts::TAU;
use std::process::Command;

use aprs_modem::{SampleRate, hdlc};
use aprs_pipeline::{Config, Diagnosis, Event, Pipeline};
use aprs_probe::{Analysis, Finding, Transmission};
use rand::rngs::StdRng;
use signals::*;

fn cause(transmission: &Transmission) -> Option<Finding> {
    transmission.failure.as_ref().map(|failure| failure.cause)
}

fn echo_count(transmissions: &[Transmission]) -> usize {
    transmissions
        .iter()
        .filter(|&transmission| matches!(cause(transmission), Some(Finding::Echo { .. })))
        .count()
}

/// With live diagnosis. The quicker kind for recordings has to find as much.
#[track_caller]
fn watch_all(left: &[f32], right: &[f32]) -> Vec<Transmission> {
    let live = watch_with(Diagnosis::Live, left, right);
    let recording = watch_with(Diagnosis::Recording, left, right);
    assert_eq!((recording.len(), echo_count(&recording)), (live.len(), echo_count(&live)));
    live
}

fn watch_with(diagnosis: Diagnosis, left: &[f32], right: &[f32]) -> Vec<Transmission> {
    let mut transmissions = Vec::new();
    let mut on_event = |event| {
        if let Event::Transmission(transmission) = event {
            transmissions.push(transmission);
        }
    };
    let mut pipeline = Pipeline::new(Config::new(SampleRate::STUDIO).with_diagnosis(diagnosis));
    for (left, right) in left.chunks(1024).zip(right.chunks(1024)) {
        pipeline.push_stereo([left, right], &mut on_event);
    }
    pipeline.finish(&mut on_event);
    transmissions
}

/// For audio in which nothing may be blamed on echo.
#[track_caller]
fn watch_stereo(left: &[f32], right: &[f32]) -> Vec<Transmission> {
    let transmissions = watch_all(left, right);
    assert_eq!(echo_count(&transmissions), 0);
    transmissions
}

fn watch(audio: &[f32]) -> Vec<Transmission> {
    watch_stereo(audio, audio)
}

/// Each of several signals has to be listed once, with a cause that `is_right`.
#[track_caller]
fn assert_blames(is_right: fn(Finding) -> bool, make: impl Fn(&[u8], &mut StdRng) -> Vec<f32>) {
    let Traffic { sent: frames, audio } = traffic(8, make);
    let causes: Vec<_> = watch(&audio).iter().map(cause).collect();
    assert_eq!(causes.len(), frames.len(), "{causes:?}");
    assert!(causes.iter().all(|cause| cause.is_some_and(is_right)), "{causes:?}");
}

fn with_fcs(frame: &[u8], fcs: u16, rng: &mut StdRng) -> Vec<f32> {
    let body = hdlc::stuff(frame.iter().copied().chain(fcs.to_le_bytes()));
    with_noise(&IDEAL.modulate(hdlc::flags(20).chain(body).chain(hdlc::flags(2)).collect(), rng), 25.0, rng)
}

#[test]
fn noise_is_blamed() {
    assert_blames(
        |cause| matches!(cause, Finding::Noise { .. }),
        |frame, rng| with_noise(&IDEAL.send(frame, rng), 3.5, rng),
    );
}

#[test]
fn a_low_level_is_blamed() {
    assert_blames(
        |cause| matches!(cause, Finding::Quiet { .. }),
        |frame, rng| with_noise(&IDEAL.send(frame, rng), 3.5, rng).iter().map(|x| x * 1e-3).collect(),
    );
}

#[test]
fn clipping_is_blamed() {
    assert_blames(
        |cause| matches!(cause, Finding::Clipping { .. }),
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
            |cause| matches!(cause, Finding::Twist { .. }),
            |frame, rng| {
                // Some of these would decode all the same, were it not for a wrong bit.
                let mut bits = hdlc::encode(frame, 20, 2);
                bits[400].value ^= true;
                with_noise(&Transmitter { twist_db, ..IDEAL }.modulate(bits, rng), 12.0, rng)
            },
        );
    }
}

#[test]
fn tones_are_blamed() {
    let transmitter = Transmitter { tones: [1620.0, 2620.0], ..IDEAL };
    assert_blames(
        |cause| matches!(cause, Finding::Tones { .. }),
        |frame, rng| with_noise(&transmitter.send(frame, rng), 14.0, rng),
    );
}

#[test]
fn the_baud_rate_is_blamed() {
    for baud in [1090.0, 1320.0] {
        assert_blames(
            |cause| matches!(cause, Finding::BaudRate { .. }),
            |frame, rng| with_noise(&Transmitter { baud, ..IDEAL }.send(frame, rng), 20.0, rng),
        );
    }
}

#[test]
fn a_slow_squelch_and_an_early_unkeying_are_told_apart() {
    assert_blames(
        |cause| cause == Finding::ShortPreamble { ms: 0.0 },
        |frame, rng| with_noise(&IDEAL.send(frame, rng)[7500..], 25.0, rng),
    );
    assert_blames(
        |cause| cause == Finding::CutShort,
        |frame, rng| with_noise(&IDEAL.send(frame, rng)[..24_000], 25.0, rng),
    );
}

#[test]
fn the_senders_software_is_blamed_when_the_signal_is_clean() {
    assert_blames(
        |cause| matches!(cause, Finding::BadFcs { .. }),
        |frame, rng| with_fcs(frame, hdlc::fcs(frame) ^ 0x5A3C, rng),
    );
    assert_blames(
        |cause| cause == Finding::UninvertedFcs,
        |frame, rng| with_fcs(frame, !hdlc::fcs(frame), rng),
    );
    assert_blames(
        |cause| cause == Finding::SwappedFcs,
        |frame, rng| with_fcs(frame, hdlc::fcs(frame).swap_bytes(), rng),
    );
    assert_blames(
        |cause| cause == Finding::NotAx25,
        |frame, rng| {
            with_noise(&IDEAL.send(&frame.iter().map(|byte| byte & !1).collect::<Vec<_>>(), rng), 25.0, rng)
        },
    );
}

#[test]
fn a_frame_that_decodes_is_cut_out_once_with_its_preamble() {
    for ebn0_db in [8.0, 30.0] {
        let transmitter = Transmitter { flags: 90, ..IDEAL };
        let Traffic { sent: frames, audio } =
            traffic(10, |frame, rng| with_noise(&transmitter.send(frame, rng), ebn0_db, rng));
        let transmissions = watch_stereo(&noise(audio.len(), 0.3, &mut rng(1)), &audio);
        assert_eq!(transmissions.len(), frames.len());
        for (transmission, frame) in transmissions.iter().zip(frames) {
            assert_eq!(
                transmission.clip.samples,
                audio[transmission.start as usize..][..transmission.clip.samples.len()]
            );
            let analysis = Analysis::new(&transmission.clip).unwrap();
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
    let transmissions = watch(&with_noise(&IDEAL.modulate(bits, &mut rng(0)), 25.0, &mut rng(0)));
    let failures: Vec<_> =
        transmissions.iter().filter(|transmission| transmission.failure.is_some()).collect();
    assert_eq!((transmissions.len(), failures.len()), (3, 1));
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
        [hdlc::flags(300).collect(), hdlc::stuff([0; 300])].map(|bits| IDEAL.modulate(bits, &mut rng(0)));
    let audio =
        [speech.collect(), noise(48_000 * 60, 0.2, &mut rng(0)), idling.concat(), vec![f32::NAN; 9999]];
    let causes: Vec<_> = watch(&audio.concat()).iter().map(cause).collect();
    assert_eq!(causes, []);
}

#[test]
fn echo_is_blamed_once_and_alone() {
    let Traffic { sent: frames, audio } = traffic(8, |frame, rng| {
        let body = hdlc::stuff(frame.iter().copied().chain([0, 0]));
        let sent = IDEAL.modulate(hdlc::flags(20).chain(body).chain(hdlc::flags(2)).collect(), rng);
        with_noise(&[in_room(&sent, -3.0, rng), vec![0.0; 24_000]].concat(), 25.0, rng)
    });
    let transmissions = watch_all(&audio, &audio);
    assert_eq!((transmissions.len(), echo_count(&transmissions)), (frames.len(), frames.len()));
    for Transmission { clip, failure, .. } in transmissions {
        let room = failure.unwrap().room.unwrap();
        let findings = Analysis::assuming_keyed(&clip).unwrap().findings(Some(&room));
        assert!(matches!(findings[..], [Finding::Echo { share: 0.3.. }]), "{findings:?}");
    }
}

#[test]
fn an_equalised_frame_is_cut_out_once_and_is_clean_without_its_echo() {
    let Traffic { sent: frames, audio } =
        traffic(8, |frame, rng| with_noise(&in_room(&IDEAL.send(frame, rng), 2.0, rng), 28.0, rng));
    let transmissions = watch(&audio);
    assert_eq!(transmissions.len(), frames.len());
    for Transmission { clip, .. } in transmissions {
        let before = Analysis::new(&clip).unwrap();
        let after = Analysis::new(&clip.without_echo().unwrap()).unwrap();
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
    let frames = traffic(2, |_, _| Vec::new()).sent;
    let bits = [hdlc::encode(&frames[0], 30, 1), hdlc::encode(&frames[1], 1, 3)].concat();
    let audio = traffic(1, |_, rng| with_noise(&IDEAL.modulate(bits.clone(), rng), 25.0, rng)).audio;
    let causes: Vec<_> = watch(&audio)
        .iter()
        .map(|transmission| Analysis::new(&transmission.clip).unwrap().findings(None))
        .collect();
    assert_eq!(causes, [[], []]);
}

#[test]
fn each_frame_is_checked_once_with_its_faults() {
    for (twist_db, expected) in [(0.0, &[][..]), (9.0, &["twist"][..])] {
        let Traffic { sent, audio } = traffic(5, |frame, rng| {
            with_noise(&Transmitter { twist_db, ..IDEAL }.send(frame, rng), 25.0, rng)
        });
        let config = Config::new(SampleRate::STUDIO).with_diagnosis(Diagnosis::Recording).checking_frames();
        let mut checked = Vec::new();
        for event in Pipeline::run(config, &audio) {
            if let Event::Checked { heard, faults } = event {
                assert_eq!(faults.iter().map(Finding::code).collect::<Vec<_>>(), expected);
                checked.push(heard.bytes);
            }
        }
        assert_eq!(checked, sent);
    }
}

#[test]
fn a_missing_closing_flag_is_named_and_the_end_of_the_input_is_not_blamed() {
    let rng = &mut rng(4);
    let sent = frame(rng);
    let body = hdlc::stuff(sent.iter().copied().chain(hdlc::fcs(&sent).to_le_bytes()));
    let flagless = with_noise(&IDEAL.modulate(hdlc::flags(20).chain(body).collect(), rng), 25.0, rng);
    let findings = |audio: &[f32]| watch(audio).iter().map(|it| it.checkup().findings).collect::<Vec<_>>();
    assert_eq!(findings(&flagless), [[Finding::ShortTail]]);
    assert_eq!(findings(&flagless[..flagless.len() * 2 / 3]), [[Finding::Unfinished]]);
}
