//! Programs that were written against the released items still work.

#![expect(deprecated, reason = "these are the tests of the deprecated items")]

#[path = "../../modem/tests/signals/mod.rs"]
mod signals;

use aprs_modem::{Equaliser, Repair, SampleRate, StereoReceiver, hdlc};
use aprs_probe::{Analysis, Capture, Cause, Drowned, Fault, Watcher};
use signals::*;

fn watch(mut watcher: Watcher, audio: &[f32]) -> (Vec<Capture>, Vec<Drowned>) {
    let mut receiver = StereoReceiver::new(SampleRate::STUDIO, Repair::On).without_equaliser();
    let mut equaliser = Equaliser::default();
    let mut captures = Vec::new();
    for block in audio.chunks(1024) {
        receiver.push(block, block, |heard| watcher.note(heard));
        for samples in receiver.unsure() {
            watcher.suspect(samples);
        }
        while let Some(burst) = receiver.burst() {
            watcher.suspect(burst.span());
            equaliser.take(burst, |outcome| watcher.note_outcome(&outcome));
        }
        captures.extend(watcher.push([block, block]));
    }
    captures.extend(watcher.finish());
    (captures, watcher.take_drowned())
}

#[test]
fn the_watcher_keeps_echo_apart_from_other_transmissions() {
    let rng = &mut rng(8);
    let sent = frame(rng);
    let body = hdlc::stuff(sent.iter().copied().chain(hdlc::fcs(&sent).to_be_bytes()));
    let swapped = IDEAL.modulate(hdlc::flags(20).chain(body).chain(hdlc::flags(2)).collect(), rng);
    let pause = vec![0.0; 48_000];
    let echoing = in_room(&swapped, -3.0, rng);
    let audio = [IDEAL.send(&sent, rng), pause.clone(), swapped, pause.clone(), echoing, pause].concat();
    let audio = with_noise(&audio, 28.0, rng);

    for watcher in [Watcher::new(SampleRate::STUDIO), Watcher::new(SampleRate::STUDIO).sparing()] {
        let (captures, drowned) = watch(watcher, &audio);
        let faults: Vec<_> = captures.iter().map(|capture| capture.fault).collect();
        assert_eq!(faults, [None, Some(Fault::SwappedFcs)]);
        assert_eq!(Analysis::new(&captures[1].clip).unwrap().faults(), [Fault::SwappedFcs]);

        let [Drowned { clip, room, .. }] = &drowned[..] else {
            panic!("{} were lost to echo", drowned.len())
        };
        let causes = Analysis::assuming_keyed(clip).unwrap().causes(Some(room));
        assert!(matches!(causes[..], [Cause::Echo(0.3..)]), "{causes:?}");
    }
}

#[test]
fn faults_and_causes_keep_their_words() {
    let worded = [
        (Cause::Echo(0.52), "Echo: about 50 % of the sound is reflections"),
        (Cause::Fault(Fault::Baud(1250.0)), "Baud rate off: 1250 instead of 1200"),
        (
            Cause::Fault(Fault::Tones([1300.0, 2100.0])),
            "Tones off: 1300 and 2100 Hz instead of 1200 and 2200",
        ),
        (Cause::Fault(Fault::Noise(-0.2)), "Too noisy: signal to noise is 0 dB"),
        (Cause::Fault(Fault::ShortPreamble(0.0)), "Preamble too short: no flag came before the data"),
    ];
    for (cause, words) in worded {
        assert_eq!(cause.to_string(), words);
    }
    assert_eq!(Fault::Twist(-12.0).to_string(), "Strong twist: space is 12 dB weaker than mark");
    assert!(Fault::Twist(-12.0).advice().starts_with("Something cuts the treble."));
}

#[test]
fn faults_keep_their_released_limits_and_names() {
    let rng = &mut rng(3);
    let sent = frame(rng);
    let faults = |audio: &[f32], rng: &mut _| {
        Analysis::new(&aprs_probe::Clip::listen(SampleRate::STUDIO, with_noise(audio, 28.0, rng)))
            .unwrap()
            .faults()
    };
    assert_eq!(faults(&Transmitter { twist_db: 8.0, flags: 8, ..IDEAL }.send(&sent, rng), rng), []);
    let body = hdlc::stuff(sent.iter().copied().chain((!hdlc::fcs(&sent)).to_le_bytes()));
    let uninverted = IDEAL.modulate(hdlc::flags(20).chain(body).chain(hdlc::flags(2)).collect(), rng);
    assert!(matches!(faults(&uninverted, rng)[..], [Fault::BadFcs { .. }]));
}
