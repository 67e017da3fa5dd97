//! A station on a make-believe channel.

use std::ops::Range;

use aprs_packet::aprs::{self, Payload};
use aprs_packet::tnc2::Packet;
use aprs_station::{Delivery, Sender, Station, Unfit};

fn us() -> Sender {
    Sender::new("q1abc-7", "wide1-1").unwrap()
}

/// What is sent on a clear channel during some seconds, each with its second.
fn run(station: &mut Station, seconds: Range<i64>) -> Vec<(i64, String)> {
    let poll = |ms| {
        station.expire(ms);
        station.poll(ms, false).map(|frame| (ms / 1000, frame.to_string()))
    };
    (1000 * seconds.start..1000 * seconds.end).step_by(50).filter_map(poll).collect()
}

fn hear(station: &mut Station, line: &str, second: i64) {
    let packet = Packet::parse(line.as_bytes()).unwrap();
    let Payload::Message(message) = aprs::read(&packet).payload else { panic!("{line}") };
    station.hear(&us(), &packet.source, &message, 1000 * second);
}

fn writing() -> (Station, String) {
    let mut station = Station::new(1);
    station.write(&us(), "q2xyz-0", "Hello", 0).unwrap();
    let number = station.letters()[0].number.clone().unwrap();
    (station, number)
}

#[test]
fn an_unanswered_message_backs_off_and_is_given_up_but_a_late_answer_counts() {
    let (mut station, number) = writing();
    let sent = run(&mut station, 0..2000);
    assert!(
        sent.iter().all(|(_, line)| *line == format!("Q1ABC-7>APZSTU,WIDE1-1::Q2XYZ    :Hello{{{number}"))
    );
    let gaps: Vec<_> = sent.windows(2).map(|pair| (pair[1].0 - pair[0].0) / 10).collect();
    assert_eq!((gaps, station.letters()[0].delivery), (vec![1, 2, 4, 8, 16], Delivery::Unanswered));
    hear(&mut station, &format!("Q2XYZ>APRS::Q1ABC-7  :ack{number}"), 2000);
    assert_eq!(station.letters()[0].delivery, Delivery::Acknowledged);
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
        let (mut station, number) = writing();
        run(&mut station, 0..5);
        hear(&mut station, &answer.replace('#', &number), 5);
        assert_eq!(run(&mut station, 5..2000).is_empty(), outcome.is_some(), "{answer}");
        assert_eq!(station.letters()[0].delivery, outcome.unwrap_or(Delivery::Unanswered));
    }
}

#[test]
fn a_message_shows_once_and_each_try_is_acknowledged_once_that_is_allowed() {
    let mut station = Station::new(2);
    let mut answers = |acknowledges, second| {
        station.acknowledges = acknowledges;
        hear(&mut station, "Q2XYZ>APRS::Q1ABC-7  :Hello{12", second);
        run(&mut station, second..second + 4).into_iter().map(|(_, line)| line).collect::<Vec<_>>()
    };
    let ack = ["Q1ABC-7>APZSTU,WIDE1-1::Q2XYZ    :ack12"];
    assert!(answers(false, 0).is_empty());
    assert_eq!(answers(true, 10), ack);
    assert!(answers(true, 14).is_empty(), "a digipeater's copy");
    assert_eq!(answers(true, 30), ack);
    assert_eq!(station.letters().len(), 1);
    hear(&mut station, "Q2XYZ>APRS::Q1ABC-7  :Other words{12", 40);
    hear(&mut station, "Q1ABC-7>APRS::Q1ABC-7  :To myself{1", 40);
    assert_eq!(station.letters().len(), 2);
}

#[test]
fn a_flood_of_messages_is_bounded() {
    let mut station = Station::new(3);
    station.acknowledges = true;
    (0..900).for_each(|n| hear(&mut station, &format!("Q2XYZ>APRS::Q1ABC-7  :Hello{{{n}"), 0));
    assert_eq!((station.letters().len(), run(&mut station, 0..100).len()), (500, 8));
}

#[test]
fn nothing_is_sent_on_a_busy_channel_or_after_a_halt() {
    let (mut station, _) = writing();
    station.start_beacon("Q1ABC>APRS:>Here".parse().unwrap(), 60_000, 0);
    station.send("Q1ABC>APRS:>Once".parse().unwrap()).unwrap();
    // A carrier that flickers leaves no whole slot.
    assert!((0..4000).all(|tick| station.poll(50 * tick, tick % 2 == 0).is_none()));
    station.halt();
    assert_eq!((run(&mut station, 200..2000), station.letters()[0].delivery), (vec![], Delivery::Stopped));
}

#[test]
fn a_beacon_does_not_drift_hurry_or_catch_up() {
    let mut station = Station::new(4);
    station.start_beacon("Q1ABC>APRS:>Here".parse().unwrap(), 1, 0);
    let sent = run(&mut station, 0..3000);
    assert_eq!(sent.len(), 100);
    assert!(sent.iter().all(|(second, _)| second % 30 < 5));
    assert_eq!(run(&mut station, 9025..9050).len(), 1);
}

#[test]
fn a_radio_is_keyed_only_under_a_callsign_of_our_own() {
    let may_key = |call| Sender::new(call, "").and_then(|sender| sender.may_key()).is_ok();
    assert!(["Q1A", "q1abc-15", "2Q0ABC", " QQ100X "].into_iter().all(may_key));
    assert!(!["", "N0CALL-9", "nocall", "TEST", "WIDE1-1", "1234", "Q1<0x20>A"].into_iter().any(may_key));
    assert_eq!(us().owns(&"Q1ABC-9>APRS:>".parse().unwrap()), Ok(()));
    assert_eq!(us().owns(&"Q2XYZ>APRS:>".parse().unwrap()), Err(Unfit::NotOurs("Q2XYZ".into())));
}
