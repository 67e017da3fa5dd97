//! What the guard lets through, and when.

use aprs_packet::aprs::{self, Payload};
use aprs_packet::{ax25::Frame, tnc2::Packet};
use aprs_station::{Carrier, Decision, Delivery, Guard, Hold, Inhibit, Interface, RadioSettings, Scheduler};

const INTERFACES: [Interface; 6] = [
    Interface::Speaker,
    Interface::Vox,
    Interface::Rts,
    Interface::Dtr,
    Interface::SerialTnc,
    Interface::BluetoothTnc,
];

fn radio(interface: Interface, licensed: Option<&str>) -> RadioSettings {
    let mut radio = RadioSettings::default();
    radio.set_interface(interface);
    radio.license(licensed);
    radio
}

fn guard(interface: Interface) -> Guard {
    Guard::for_radio(&radio(interface, Some("Q1ABC")), "Q1ABC-7")
}

fn frame(line: &str) -> Frame {
    line.parse().unwrap()
}

fn clear(at_ms: i64) -> Option<Carrier> {
    Some(Carrier { is_present: false, at_ms })
}

fn hear(guard: &Guard, scheduler: &mut Scheduler, text: &str, now_ms: i64) {
    let packet = Packet::parse(format!("Q2XYZ>APRS::Q1ABC-7  :{text}").as_bytes()).unwrap();
    let Payload::Message(message) = aprs::read(&packet).payload else { panic!("{text}") };
    scheduler.hear(guard.sender().unwrap(), &packet.source, &message, now_ms);
}

/// The first decision other than `Idle` within ten seconds, with one frame waiting.
fn first_decision(mut guard: Guard, carrier: impl Fn(i64) -> Option<Carrier>) -> Option<Decision> {
    let mut scheduler = Scheduler::new(1);
    scheduler.send(frame("Q1ABC>APRS:>hi")).unwrap();
    let decide = |ms| guard.decide(&mut scheduler, false, carrier(ms), ms).unwrap();
    (5000..15_000).step_by(50).map(decide).find(|decision| *decision != Decision::Idle)
}

#[test]
fn only_the_speaker_does_without_a_real_callsign_and_the_licence_note() {
    for interface in INTERFACES {
        let may =
            |callsign, licensed| Guard::for_radio(&radio(interface, licensed), callsign).sender().is_ok();
        assert!(may("q1abc-7", Some("Q1ABC")) && !may("", None));
        let doubtful = [may("N0CALL", Some("N0CALL")), may("Q1ABC", None), may("Q2XYZ", Some("Q1ABC"))];
        assert_eq!(doubtful, [interface == Interface::Speaker; 3]);
        assert_eq!(guard(interface).wants_training(), interface == Interface::Speaker);
    }
}

#[test]
fn a_guard_with_no_sender_lets_nothing_out() {
    for guard in [Guard::off(), Guard::for_radio(&radio(Interface::SerialTnc, None), "Q1ABC")] {
        assert!(guard.check(&frame("Q1ABC>APRS:>hi"), 1.0).is_err());
        assert_eq!(first_decision(guard, clear), None);
    }
}

#[test]
fn a_radio_sends_only_our_own_short_frames_from_real_places() {
    let check = |interface, line: &str, seconds| guard(interface).check(&frame(line), seconds);
    assert_eq!(check(Interface::Rts, "Q1ABC-9>APRS:>hi", 20.0), Ok(()));
    assert!(matches!(check(Interface::Rts, "Q2XYZ>APRS:>hi", 1.0), Err(Inhibit::Send(_))));
    assert_eq!(check(Interface::Speaker, "Q2XYZ>APRS:>hi", 21.0), Err(Inhibit::TooLong(21.0)));
    assert_eq!(check(Interface::SerialTnc, "Q1ABC>APRS:>hi", 21.0), Ok(()));
    assert_eq!(check(Interface::BluetoothTnc, "Q1ABC>APRS:>hi", 21.0), Ok(()));

    let is_example =
        |place| check(Interface::Vox, &format!("Q1ABC>B:!{place}W-"), 1.0) == Err(Inhibit::ExamplePosition);
    let hidden = [
        "4903.50N/07201.75",
        "4903.5 N/07201.7 ",
        "4903.  N/07201.  ",
        "490 .  N/0720 .  ",
        "49  .  N/072  .  ",
    ];
    assert!(hidden.into_iter().all(is_example));
    assert!(!["4903.70N/07201.75", "4906.  N/07201.  ", "47  .  N/072  .  "].into_iter().any(is_example));
}

#[test]
fn a_stale_word_on_the_channel_means_deaf() {
    let is_sent = |decision| matches!(decision, Some(Decision::Send(_)));
    let busy = |at_ms| Some(Carrier { is_present: true, at_ms });
    for interface in [Interface::Vox, Interface::Rts, Interface::Dtr] {
        assert!(is_sent(first_decision(guard(interface), clear)));
        assert_eq!(first_decision(guard(interface), busy), Some(Decision::Wait(Hold::Busy)));
        assert_eq!(first_decision(guard(interface), |_| None), Some(Decision::Wait(Hold::Deaf)));
        assert_eq!(first_decision(guard(interface), |_| clear(3000)), Some(Decision::Wait(Hold::Deaf)));
    }
    assert!(is_sent(first_decision(guard(Interface::SerialTnc), busy)));
    assert!(is_sent(first_decision(guard(Interface::BluetoothTnc), busy)));
    assert!(is_sent(first_decision(guard(Interface::Speaker), |_| None)));
}

#[test]
fn a_test_tone_waits_too_and_nothing_waits_over_two_minutes() {
    let mut guard = guard(Interface::Rts);
    let mut scheduler = Scheduler::new(1);
    let mut decide = |carrier, ms| guard.decide(&mut scheduler, true, carrier, ms);
    assert_eq!(decide(None, 0), Ok(Decision::Wait(Hold::Deaf)));
    assert_eq!(decide(clear(100_000), 100_000), Ok(Decision::TestTone));
    assert_eq!([101_000, 221_000].map(|ms| decide(None, ms).is_ok()), [true; 2]);
    assert_eq!(decide(None, 222_000), Err(Inhibit::NoChannel));
}

#[test]
fn a_flood_of_messages_is_capped_and_says_so_but_the_user_and_the_beacon_get_through() {
    let mut guard = guard(Interface::Rts);
    let mut scheduler = Scheduler::new(1);
    scheduler.acknowledges = true;
    scheduler.add_beacon(frame("Q1ABC>APRS:>beacon"), 120_000, 0);
    let mut unattended = vec![];
    let mut beacons = 0;
    let mut asked_for = vec![];
    let mut capped = 0;
    for ms in (0..600_000).step_by(50) {
        if ms % 3000 == 0 {
            hear(&guard, &mut scheduler, &format!("Hello{{{}", ms / 3000), ms);
        }
        if ms == 250_000 {
            scheduler.send(frame("Q1ABC>APRS:>by hand")).unwrap();
        }
        match guard.decide(&mut scheduler, false, clear(ms), ms).unwrap() {
            Decision::Send(frame) if frame.info == b">by hand" => asked_for.push(ms / 5000),
            Decision::Send(frame) => {
                beacons += usize::from(frame.info == b">beacon");
                unattended.push(ms);
            }
            decision => capped += usize::from(decision == Decision::Wait(Hold::RateCap)),
        }
    }
    assert!(unattended.windows(7).all(|run| run[6] - run[0] >= 60_000));
    assert!(unattended.windows(21).all(|run| run[20] - run[0] >= 300_000));
    assert_eq!((unattended.len(), asked_for), (40, vec![50]));
    assert!(beacons >= 4 && capped > 6000, "{beacons} beacons, and capped {capped} times");
}

#[test]
fn a_reply_ack_is_answered_with_its_whole_line_number() {
    for (number, answer) in [("MM}AA", ":ackMM}AA"), ("MM}", ":ackMM}"), ("12", ":ack12")] {
        let mut scheduler = Scheduler::new(1);
        scheduler.acknowledges = true;
        hear(&guard(Interface::Rts), &mut scheduler, &format!("Hello{{{number}"), 0);
        let ack = (0..10_000).step_by(50).find_map(|ms| scheduler.poll(ms, false)).unwrap();
        assert!(ack.to_string().ends_with(answer), "{ack}");
    }
}

#[test]
fn vox_stays_armed_until_the_user_says_that_the_radio_is_off() {
    let reloaded = |radio: &RadioSettings| {
        serde_json::from_str::<RadioSettings>(&serde_json::to_string(radio).unwrap()).unwrap()
    };
    let mut radio: RadioSettings = serde_json::from_str(r#"{"keying": "vox"}"#).unwrap();
    assert!(radio.is_vox_armed() && !RadioSettings::default().is_vox_armed());
    radio.disarm_vox();
    assert!(!reloaded(&radio).is_vox_armed());
    radio.switch_on();
    assert!(reloaded(&radio).is_vox_armed());
    radio.set_interface(Interface::Speaker);
    assert!(reloaded(&radio).is_vox_armed());
}

#[test]
fn nothing_from_before_is_sent_when_a_tnc_comes_back_into_range() {
    let mut guard = guard(Interface::BluetoothTnc);
    let mut scheduler = Scheduler::new(1);
    scheduler.send(frame("Q1ABC>APRS:>stale")).unwrap();
    scheduler.write(guard.sender().unwrap(), "Q2XYZ", "stale", 0).unwrap();
    scheduler.add_beacon(frame("Q1ABC>APRS:>beacon"), 60_000, 0);
    guard.set_in_range(false, &mut scheduler);
    assert_eq!(guard.check(&frame("Q1ABC>APRS:>now"), 1.0), Err(Inhibit::OutOfRange));

    let mut sent = Vec::new();
    for now_ms in (0..150_000).step_by(50) {
        if now_ms == 90_000 {
            guard.set_in_range(true, &mut scheduler);
        }
        if let Decision::Send(frame) = guard.decide(&mut scheduler, false, None, now_ms).unwrap() {
            sent.push((now_ms / 10_000, frame.to_string()));
        }
    }
    assert_eq!(sent, [(12, "Q1ABC>APRS:>beacon".into())]);
}

/// Each frame that the guard lets out on a clear channel during some milliseconds, with its time.
fn run(guard: &mut Guard, scheduler: &mut Scheduler, span_ms: std::ops::Range<i64>) -> Vec<(i64, String)> {
    let decide = |ms| match guard.decide(scheduler, false, clear(ms), ms).unwrap() {
        Decision::Send(frame) => Some((ms, frame.to_string())),
        _ => None,
    };
    span_ms.step_by(50).filter_map(decide).collect()
}

#[test]
fn a_message_counts_as_answered_only_once_its_ack_has_left_the_queue() {
    let mut guard = guard(Interface::Rts);
    let mut scheduler = Scheduler::new(1);
    let is_answered = |scheduler: &Scheduler, index: usize| {
        matches!(scheduler.messages()[index].delivery, Delivery::Received { answered_ms: Some(_) })
    };
    scheduler.acknowledges = true;
    hear(&guard, &mut scheduler, "Dropped{1", 0);
    assert!(!is_answered(&scheduler, 0));
    scheduler.halt();
    scheduler.acknowledges = true;
    hear(&guard, &mut scheduler, "Answered{2", 0);
    assert_eq!(run(&mut guard, &mut scheduler, 0..10_000).len(), 1);
    assert_eq!([is_answered(&scheduler, 0), is_answered(&scheduler, 1)], [false, true]);
}

#[test]
fn switching_acknowledgements_off_withdraws_those_that_wait() {
    let mut guard = guard(Interface::Rts);
    let mut scheduler = Scheduler::new(1);
    scheduler.acknowledges = true;
    hear(&guard, &mut scheduler, "Hello{1", 0);
    scheduler.acknowledges = false;
    assert!(!scheduler.is_waiting(0));
    assert_eq!(run(&mut guard, &mut scheduler, 0..10_000), []);
    scheduler.acknowledges = true;
    assert_eq!(run(&mut guard, &mut scheduler, 10_000..20_000), []);
}

#[test]
fn a_bluetooth_tnc_gets_each_frame_only_once_a_lora_tracker_would_have_sent_the_last() {
    let gaps = |interface| {
        let mut scheduler = Scheduler::new(1);
        for text in ["short", &"long ".repeat(45), "last"] {
            scheduler.send(frame(&format!("Q1ABC>APRS:>{text}"))).unwrap();
        }
        let sent = run(&mut guard(interface), &mut scheduler, 0..60_000);
        [sent[1].0 - sent[0].0, sent[2].0 - sent[1].0]
    };
    let [after_short, after_long] = gaps(Interface::BluetoothTnc);
    // At SF12, 240 bytes take 8.5 s, and CA2RXU's firmware shows each frame for a second before sending it.
    assert!(after_short >= 7000 && after_long >= 9500, "{after_short} and {after_long} ms");
    assert!(gaps(Interface::SerialTnc).iter().all(|&ms| ms < 3000));
}

#[test]
fn many_beacons_share_the_cap_with_each_other_and_with_acks() {
    let mut guard = guard(Interface::Rts);
    let mut scheduler = Scheduler::new(1);
    scheduler.acknowledges = true;
    for number in 0..5 {
        scheduler.add_beacon(frame(&format!("Q1ABC>APRS:)AID {number}!4900.00N/07200.00WA")), 30_000, 0);
    }
    let mut sent = run(&mut guard, &mut scheduler, 0..70_000);
    hear(&guard, &mut scheduler, "Hello{1", 70_000);
    sent.extend(run(&mut guard, &mut scheduler, 70_000..900_000));

    assert!(sent.windows(7).all(|run| run[6].0 - run[0].0 >= 60_000));
    assert!(sent.windows(21).all(|run| run[20].0 - run[0].0 >= 300_000));
    let count = |text: &str| sent.iter().filter(|(_, line)| line.contains(text)).count();
    assert!((0..5).all(|number| count(&format!("AID {number}")) >= 10), "{sent:?}");
    assert!(sent.iter().any(|(ms, line)| line.ends_with("ack1") && *ms < 130_000));
}
