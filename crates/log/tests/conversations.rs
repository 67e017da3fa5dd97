//! Conversations and emergencies, as a log shows them.

use aprs_log::Provenance::{self, Import, Microphone, Recording, Sent};
use aprs_log::{Answer, ChatMessage, Conversations, Direction, Emergencies, Entry};

fn entry(second: i64, provenance: Provenance, line: &str) -> Entry {
    Entry::parse(line.as_bytes(), Some(1000 * second), provenance).unwrap()
}

fn messages(callsign: &str, peer: &str, log: &[Entry]) -> Vec<ChatMessage> {
    let mut conversations = Conversations::new(callsign);
    conversations.catch_up(log);
    conversations.with(peer).map(|conversation| conversation.messages.clone()).unwrap_or_default()
}

#[test]
fn tries_digipeated_copies_and_the_answer_make_one_message() {
    let log = [
        entry(0, Sent, "Q1ABC>APRS,WIDE1-1::Q2XYZ    :Lunch?{7"),
        entry(10, Sent, "Q1ABC>APRS,WIDE1-1::Q2XYZ    :Lunch?{7"),
        entry(12, Microphone, "Q1ABC>APRS,Q3DIG*::Q2XYZ    :Lunch?{7"),
        entry(15, Microphone, "Q4GATE>APRS:}Q2XYZ>APRS,TCPIP,Q4GATE*::Q1ABC    :Yes{A1}7"),
    ];
    let [ours, theirs] = &messages("q1abc", "q2xyz-0", &log)[..] else { panic!() };
    assert_eq!((ours.direction, ours.times_sent, ours.was_digipeated), (Direction::Outgoing, 2, true));
    assert_eq!(ours.answer, Some(Answer::Acknowledged));
    assert_eq!((theirs.direction, &theirs.text[..], theirs.answer), (Direction::Incoming, "Yes", None));
}

#[test]
fn only_the_addressees_later_answer_to_the_same_ssid_counts() {
    let answer_to_hello = |answer: Entry| {
        let log = [entry(100, Sent, "Q1ABC-7>APRS::Q2XYZ    :Hello{7"), answer];
        messages("Q1ABC-7", "Q2XYZ", &log)[0].answer
    };
    let ack = "Q2XYZ>APRS::Q1ABC-7  :ack7";
    assert_eq!(answer_to_hello(entry(101, Microphone, ack)), Some(Answer::Acknowledged));
    assert_eq!(answer_to_hello(entry(101, Microphone, &ack.replace("ack", "rej"))), Some(Answer::Rejected));
    for other in [
        entry(99, Import, ack),
        Entry::parse(ack.as_bytes(), None, Recording).unwrap(),
        entry(101, Microphone, "Q2XYZ>APRS::Q1ABC-9  :ack7"),
        entry(101, Microphone, "Q2XYZ-1>APRS::Q1ABC-7  :ack7"),
        entry(101, Sent, "Q1ABC-7>APRS::Q2XYZ    :ack7"),
    ] {
        assert_eq!(answer_to_hello(other.clone()), None, "{}", other.packet());
    }
}

#[test]
fn any_ssid_is_ours_and_so_is_whatever_this_station_sent() {
    let log = [
        entry(0, Microphone, "Q2XYZ>APRS::Q1ABC-9  :To the car"),
        entry(1, Microphone, "Q2XYZ>APRS::Q1ABCD   :To someone else"),
        entry(2, Microphone, "Q1ABC-9>APRS::Q1ABC    :From the car"),
        entry(3, Sent, "ALPHA>APRS::BRAVO    :From the form{1"),
        entry(4, Microphone, "BRAVO>APRS::ALPHA    :ack1"),
        entry(5, Sent, "Q1ABC>APRS::BLN1     :A bulletin"),
        entry(6, Sent, "Q1ABC>APRS::Q1ABC    :PARM.Battery"),
    ];
    let mut conversations = Conversations::new("Q1ABC");
    for len in 0..=log.len() {
        conversations.catch_up(&log[..len]);
    }
    let counts: Vec<_> = conversations.iter().map(|each| (&each.peer[..], each.messages.len())).collect();
    assert_eq!(counts, [("BRAVO", 1), ("Q1ABC-9", 1), ("Q2XYZ", 1)]);
    assert_eq!(messages("Q1ABC", "Q1ABC-9", &log)[0].direction, Direction::Incoming);
    assert_eq!(messages("", "BRAVO", &log)[0].answer, Some(Answer::Acknowledged));
    assert_eq!(messages("", "Q2XYZ", &log), []);
}

#[test]
fn the_same_words_much_later_are_a_new_message() {
    let log = [0, 20, 4000].map(|second| entry(second, Microphone, "Q2XYZ>APRS::Q1ABC    :QRV{1"));
    assert_eq!(messages("Q1ABC", "Q2XYZ", &log).len(), 2);
}

fn emergencies(log: &[Entry]) -> Vec<(String, Option<i64>)> {
    let mut emergencies = Emergencies::default();
    emergencies.catch_up(log);
    emergencies.iter().map(|emergency| (emergency.station.clone(), emergency.first_ms)).collect()
}

#[test]
fn each_way_to_declare_an_emergency_is_seen_and_nothing_else() {
    for (line, is_emergency) in [
        ("Q2CAR>491TXP:`3\\Zn!!>/", true),
        ("Q4GATE>APRS:}Q2CAR>491TXP,TCPIP,Q4GATE*:`3\\Zn!!>/", true),
        ("Q2CAR>APRS:!4903.50N\\07201.75W!", true),
        ("Q2CAR>APRS:!4903.50N/07201.75W>!EMERGENCY! Stuck", true),
        ("Q3OWN>APRS:;Q2CAR    *111111z4903.50N\\07201.75W!", true),
        ("Q3OWN>APRS:;Q2CAR    _111111z4903.50N\\07201.75W!", false),
        ("Q2CAR>TY1TXP:`3\\Zn!!>/", false),
        ("Q2CAR>APRS:!4903.50N/07201.75W!Police", false),
        ("Q2CAR>APRS:!4903.50N/07201.75W-Emergency coordinator", false),
    ] {
        let expected = Vec::from_iter(is_emergency.then(|| ("Q2CAR".to_string(), Some(0))));
        assert_eq!(emergencies(&[entry(0, Microphone, line)]), expected, "{line}");
        assert_eq!(emergencies(&[entry(0, Sent, line)]), []);
    }
}

#[test]
fn repeats_are_one_emergency_until_half_an_hour_of_silence() {
    let log = [0, 1000, 2000, 500, 9000].map(|second| entry(second, Microphone, "Q2CAR>491TXP:`3\\Zn!!>/"));
    assert_eq!(emergencies(&log[..4])[0].1, Some(0));
    let untimed = Entry::new(log[0].packet().clone(), None, Import);
    assert_eq!(emergencies(&[log[1].clone(), untimed])[0].1, Some(1_000_000));
    assert_eq!(emergencies(&log)[0].1, Some(9_000_000));
}
