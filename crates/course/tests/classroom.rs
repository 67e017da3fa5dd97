//! Typed text, messages across a room, and a worksheet's word.

use aprs_course::TypedPacket;
use aprs_course::room::{COPIES, Message, SEND_MS, receipts};
use aprs_course::secret::Word;
use aprs_lab::RATE;
use aprs_modem::{Receiver, Repair};
use aprs_packet::{ax25::Frame, tnc2::Packet};

#[test]
fn any_plain_text_is_sent_byte_for_byte() {
    let mut rng = fastrand::Rng::with_seed(1);
    let pieces = [">", ":", "(", "me", "A", " ", ",", "*", "<0x41>", "é", "-", "#", "\n", "["];
    let random =
        (0..2000).map(|_| (0..rng.usize(..7)).map(|_| rng.choice(pieces).unwrap()).collect::<String>());
    for text in [">:(", "me>you: hi", "3 > 2: yes"].map(String::from).into_iter().chain(random) {
        let TypedPacket { frame, is_plain_text, .. } = TypedPacket::read(&text).unwrap();
        assert!(
            if is_plain_text { frame.info[1..] == *text.as_bytes() } else { frame.to_string() == text },
            "{text}"
        );
    }
    assert!(TypedPacket::read("me>you: hi").unwrap().is_plain_text);
    assert!(!TypedPacket::read("Q1AB-9>APRS,WIDE1-1:>hi").unwrap().is_plain_text);
    assert_eq!(
        TypedPacket::read(&"é".repeat(128)).unwrap_err().to_string(),
        "That is 256 bytes, and there is room for 255."
    );
}

#[test]
fn the_longest_message_comes_three_times_with_fx25_and_is_counted_once() {
    let text = "~<0x41>é".repeat(6) + "~~~~~~~~";
    assert!(Message::new(&format!("{text}.")).is_err());
    let message = Message::new(&text).unwrap();
    let heard =
        Receiver::new(RATE, Repair::Off).decode(&[message.sound(15, true), message.sound(1, false)].concat());
    assert!(heard.iter().all(|heard| heard.fx25.as_ref().is_some_and(|fx25| fx25.check_bytes.get() == 32)));
    let packets: Vec<_> =
        heard.iter().map(|heard| Packet::from(&Frame::parse(&heard.bytes).unwrap())).collect();
    let ms = |index: usize| (1000.0 * RATE.seconds(heard[index].start)) as i64;
    assert!(ms(COPIES - 1) - ms(0) < SEND_MS);

    let but_one = packets.iter().enumerate().filter(|(index, _)| *index != 4);
    let receipts = receipts(but_one.map(|(index, packet)| (index, ms(index), packet)));
    let told: Vec<_> = receipts.iter().map(|it| (it.number, it.copy_count, it.text.as_str())).collect();
    assert_eq!(told, [(Some(15), 3, text.as_str()), (Some(1), 2, text.as_str())]);
}

#[test]
fn a_copy_that_two_tabs_have_logged_counts_once() {
    let packet = Packet::parse(b"CLASS-1>APZSTU:>Hi").unwrap();
    let logged = [0, 40, 1400, 1410].into_iter().enumerate().map(|(index, ms)| (index, ms, &packet));
    assert_eq!(receipts(logged).iter().map(|it| it.copy_count).collect::<Vec<_>>(), [2]);
}

#[test]
fn a_disguised_word_reads_back_and_shows_neither_its_letters_nor_its_length() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let word = Word::new(&(0..rng.usize(1..7)).map(|_| rng.alphabetic()).collect::<String>()).unwrap();
        let disguised = word.disguised();
        assert!(disguised.len() == 10 && (word.letters().len() < 4 || !disguised.contains(word.letters())));
        assert_eq!(Word::of_disguise(&disguised), Some(word));
        assert_eq!(Word::of_disguise(&disguised[..9]), None);
    }
    assert_eq!(
        Word::of_disguise("1G171ZJGX8"),
        Word::new("HAM"),
        "links that were handed out keep their word"
    );
}
