//! A station on a make-believe channel.

use std::ops::Range;

use aprs_packet::aprs::{self, MessageBody, Payload};
use aprs_packet::tnc2::Packet;
use aprs_station::{Delivery, Scheduler, SendError, Sender};

fn us() -> Sender {
    Sender::new("q1abc-7", "wide1-1").unwrap()
}

/// What is sent on a clear channel during some seconds, each with its second.
fn run(scheduler: &mut Scheduler, seconds: Range<i64>) -> Vec<(i64, String)> {
    let poll = |ms| {
        scheduler.expire(ms);
        scheduler.poll(ms, false).map(|frame| (ms / 1000, frame.to_string()))
    };
    (1000 * seconds.start..1000 * seconds.end).step_by(50).filter_map(poll).collect()
}

fn hear(scheduler: &mut Scheduler, line: &str, second: i64) {
    let packet = Packet::parse(line.as_bytes()).unwrap();
    let Payload::Message(message) = aprs::read(&packet).payload else { panic!("{line}") };
    scheduler.hear(&us(), &packet.source, &message, 1000 * second);
}

fn writing() -> (Scheduler, String) {
    let mut scheduler = Scheduler::new(1);
    scheduler.write(&us(), "q2xyz-0", "Hello", 0).unwrap();
    let number = scheduler.messages()[0].number.clone().unwrap();
    (scheduler, number)
}

#[test]
fn an_unanswered_message_backs_off_and_is_given_up_but_a_late_answer_counts() {
    let (mut scheduler, number) = writing();
    let sent = run(&mut scheduler, 0..2000);
    assert!(
        sent.iter().all(|(_, line)| *line == format!("Q1ABC-7>APZSTU,WIDE1-1::Q2XYZ    :Hello{{{number}"))
    );
    let gaps: Vec<_> = sent.windows(2).map(|pair| (pair[1].0 - pair[0].0) / 10).collect();
    assert_eq!((gaps, scheduler.messages()[0].delivery), (vec![1, 2, 4, 8, 16], Delivery::Unanswered));
    hear(&mut scheduler, &format!("Q2XYZ>APRS::Q1ABC-7  :ack{number}"), 2000);
    assert_eq!(scheduler.messages()[0].delivery, Delivery::Acknowledged);
}

#[test]
fn only_the_addressees_answer_to_us_with_the_number_ends_the_tries() {
    let answers = [
        ("Q2XYZ>APRS::Q1ABC-7  :ack#", Some(Delivery::Acknowledged)),
        ("Q2XYZ>APRS::Q1ABC-7  :rej#", Some(Delivery::Rejected)),
        ("Q2XYZ>APRS::Q1ABC-7  :Hi{AA}#", Some(Delivery::Acknowledged)),
        ("Q2XYZ-1>APRS::Q1ABC-7  :ack#", None),
        ("Q2XYZ>APRS::Q1ABC    :ack#", None),
        ("Q2XYZ>APRS::Q1ABC-7  :ack0", None),
    ];
    for (answer, outcome) in answers {
        let (mut scheduler, number) = writing();
        run(&mut scheduler, 0..5);
        hear(&mut scheduler, &answer.replace('#', &number), 5);
        assert_eq!(run(&mut scheduler, 5..2000).is_empty(), outcome.is_some(), "{answer}");
        assert_eq!(scheduler.messages()[0].delivery, outcome.unwrap_or(Delivery::Unanswered));
    }
}

#[test]
fn a_message_shows_once_and_each_try_is_acknowledged_once_that_is_allowed() {
    let mut scheduler = Scheduler::new(2);
    let mut answers = |acknowledges, second| {
        scheduler.acknowledges = acknowledges;
        hear(&mut scheduler, "Q2XYZ>APRS::Q1ABC-7  :Hello{12", second);
        run(&mut scheduler, second..second + 4).into_iter().map(|(_, line)| line).collect::<Vec<_>>()
    };
    let ack = ["Q1ABC-7>APZSTU,WIDE1-1::Q2XYZ    :ack12"];
    assert!(answers(false, 0).is_empty());
    assert_eq!(answers(true, 10), ack);
    assert!(answers(true, 14).is_empty(), "a digipeater's copy");
    assert_eq!(answers(true, 30), ack);
    assert_eq!(scheduler.messages().len(), 1);
    hear(&mut scheduler, "Q2XYZ>APRS::Q1ABC-7  :Other words{12", 40);
    hear(&mut scheduler, "Q1ABC-7>APRS::Q1ABC-7  :To myself{1", 40);
    assert_eq!(scheduler.messages().len(), 2);
}

#[test]
fn a_flood_of_messages_is_bounded() {
    let mut scheduler = Scheduler::new(3);
    scheduler.acknowledges = true;
    (0..900).for_each(|n| hear(&mut scheduler, &format!("Q2XYZ>APRS::Q1ABC-7  :Hello{{{n}"), 0));
    assert_eq!((scheduler.messages().len(), run(&mut scheduler, 0..100).len()), (500, 8));
}

#[test]
fn nothing_is_sent_on_a_busy_channel_or_after_a_halt() {
    let (mut scheduler, _) = writing();
    scheduler.add_beacon("Q1ABC>APRS:>Here".parse().unwrap(), 60_000, 0);
    scheduler.send("Q1ABC>APRS:>Once".parse().unwrap()).unwrap();
    // A carrier that flickers leaves no whole slot.
    assert!((0..4000).all(|tick| scheduler.poll(50 * tick, tick % 2 == 0).is_none()));
    scheduler.halt();
    assert_eq!(
        (run(&mut scheduler, 200..2000), scheduler.messages()[0].delivery),
        (vec![], Delivery::Stopped)
    );
}

#[test]
fn a_beacon_does_not_drift_hurry_or_catch_up() {
    let mut scheduler = Scheduler::new(4);
    scheduler.add_beacon("Q1ABC>APRS:>Here".parse().unwrap(), 1, 0);
    let sent = run(&mut scheduler, 0..3000);
    assert_eq!(sent.len(), 100);
    assert!(sent.iter().all(|(second, _)| second % 30 < 5));
    assert_eq!(run(&mut scheduler, 9025..9050).len(), 1);
}

#[test]
fn a_radio_is_keyed_only_under_a_callsign_of_our_own() {
    let may_key = |call| Sender::new(call, "").and_then(|sender| sender.may_key()).is_ok();
    assert!(["Q1A", "q1abc-15", "2Q0ABC", " QQ100X "].into_iter().all(may_key));
    assert!(!["", "N0CALL-9", "nocall", "TEST", "WIDE1-1", "1234", "Q1<0x20>A"].into_iter().any(may_key));
    assert_eq!(us().owns(&"Q1ABC-9>APRS:>".parse().unwrap()), Ok(()));
    assert_eq!(us().owns(&"Q2XYZ>APRS:>".parse().unwrap()), Err(SendError::NotOurs("Q2XYZ".into())));
}

#[test]
fn a_beacon_replaces_only_one_about_the_same_thing() {
    let running_after = |first: &str, second: &str| {
        let mut scheduler = Scheduler::new(1);
        for line in [first, second] {
            scheduler.add_beacon(line.parse().unwrap(), 60_000, 0);
        }
        assert_eq!(scheduler.beacons().last().unwrap().frame.to_string(), second);
        scheduler.beacons().len()
    };
    let house = "Q1ABC>APRS:!4900.00N/07200.00W-";
    let camp = "Q1ABC>APRS:;CAMP     *111111z4900.00N/07200.00W;";
    let names = "Q1ABC>APRS::Q1ABC    :PARM.Battery";
    assert_eq!(running_after(house, &house.replace("49", "50")), 1);
    assert_eq!(running_after(camp, &camp.replace('*', "_")), 1);
    assert_eq!(running_after("Q1ABC>APRS::BLN1     :Net at 8", "Q1ABC>APRS::BLN1     :Net at 9"), 1);
    assert_eq!(running_after(house, &house.replace("Q1ABC", "Q1ABC-9")), 2);
    assert_eq!(running_after(house, camp), 2);
    assert_eq!(running_after(house, "Q1ABC>APRS:>status"), 2);
    assert_eq!(running_after(camp, &camp.replace("CAMP", "HALL")), 2);
    assert_eq!(running_after(names, &names.replace("PARM", "UNIT")), 2);
}

#[test]
fn what_is_cancelled_or_removed_is_not_sent_and_the_rest_is() {
    let mut scheduler = Scheduler::new(1);
    let [once, removed, kept] = ["Q1ABC>APRS:>once", "Q1ABC-1>APRS:>removed", "Q1ABC-2>APRS:>kept"];
    scheduler.send(once.parse().unwrap()).unwrap();
    for line in [removed, kept] {
        scheduler.add_beacon(line.parse().unwrap(), 60_000, 0);
    }
    scheduler.cancel(&once.parse().unwrap());
    scheduler.remove_beacon(&removed.parse().unwrap());
    let lines: Vec<_> = run(&mut scheduler, 0..100).into_iter().map(|(_, line)| line).collect();
    assert_eq!(lines, [kept; 2]);
}

#[test]
fn words_that_would_not_be_read_as_a_message_are_refused() {
    for text in ["UNIT.5 is on its way", "PARM.esan?", "EQNS.1,2,3", "BITS.11111111,x", "ack1", "rej2", "ack"]
    {
        let mut scheduler = Scheduler::new(1);
        if scheduler.write(&us(), "Q2XYZ", text, 0).is_ok() {
            let (_, line) = run(&mut scheduler, 0..9).remove(0);
            let payload = aprs::read(&Packet::parse(line.as_bytes()).unwrap()).payload;
            let Payload::Message(message) = payload else { panic!("{line}") };
            assert!(matches!(message.body, MessageBody::Text { text: read, .. } if read == text), "{line}");
        }
    }
}
