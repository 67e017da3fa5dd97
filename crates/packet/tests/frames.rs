//! AX.25 frames and their TNC2 text.

use aprs_packet::ax25::{Frame, FrameError};
use aprs_packet::text::{self, hex};
use aprs_packet::tnc2::Packet;
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

fn frame(line: &str) -> Frame {
    line.parse().unwrap()
}

#[test]
fn a_frame_has_the_bytes_that_ax25_prescribes() {
    let bytes = frame("N0CALL-9>APRS,RELAY*,WIDE2-1:hi").emit();
    let expected = ["82a0a4a64040e0", "9c608682989872", "a48a9882b240e0", "ae92888a644063", "03f06869"];
    assert_eq!(hex(&bytes), expected.concat());
}

#[test]
fn a_star_marks_every_hop_up_to_it() {
    let frame = frame("A>B,C,D*,E:x");
    assert_eq!(frame.path.iter().map(|hop| hop.flag).collect::<Vec<_>>(), [true, true, false]);
    assert_eq!(frame.to_string(), "A>B,C,D*,E:x");
}

#[test]
fn typed_text_is_tidied() {
    assert_eq!(frame(" n0call-0>aprs, wide1-1,:Hi: there ").to_string(), "N0CALL>APRS,WIDE1-1:Hi: there ");
}

#[test]
fn connected_mode_frames_and_odd_addresses_read_back() {
    for line in ["A>B [SABM P ctl=3f bits=73]:", "A>B [I S3 R5 ctl=a6 pid=cf bits=37]:x", "AO27<0x20>T>CQ:x"]
    {
        assert_eq!(Frame::parse(&frame(line).emit()).unwrap().to_string(), line);
    }
}

#[test]
fn errors_name_their_cause() {
    for (line, cause) in [
        ("hello", "no ':'"),
        ("N0CALL:x", "no '>'"),
        ("A<0x41*>APRS:x", "no '>'"),
        (">APRS:x", "callsign is missing"),
        ("TOOLONG1>APRS:x", "TOOLONG1 is longer"),
        ("N0CALL-16>APRS:x", "SSID in N0CALL-16"),
        ("N0/CAL>APRS:x", "only the letters"),
        ("A>B,1,2,3,4,5,6,7,8,9:x", "9 digipeaters"),
        ("A>B [ctl=zz]:x", "ctl=zz"),
        (&format!("A>B:{}", "x".repeat(2049)), "2049 bytes"),
    ] {
        let error = line.parse::<Frame>().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(Frame::parse(&[0x82; 80]), Err(FrameError::PathTooLong));
    assert_eq!(Frame::parse(&[0x83; 20]), Err(FrameError::NoSource));
}

#[test]
fn only_unprintable_bytes_are_escaped() {
    let bytes = ["21°C \x1b[2J<0x41>\u{202e}".as_bytes(), &[0xb0]].concat();
    assert_eq!(text::escape(&bytes), "21°C <0x1b>[2J<0x3c>0x41><0xe2><0x80><0xae><0xb0>");
}

fn any_frame_bytes() -> impl Strategy<Value = Vec<u8>> {
    (vec(any::<[u8; 7]>(), 2..=10), vec(any::<u8>(), 1..300)).prop_map(|(mut addresses, rest)| {
        for address in &mut addresses {
            address[6] &= !1;
        }
        addresses.last_mut().unwrap()[6] |= 1;
        [addresses.concat(), rest].concat()
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn every_frame_survives_bytes_and_exact_text(bytes in any_frame_bytes()) {
        let parsed = Frame::parse(&bytes).unwrap();
        prop_assert_eq!(parsed.emit(), bytes);
        prop_assert_eq!(frame(&format!("{parsed:#}")), parsed);
    }

    #[test]
    fn escaping_is_printable_and_reversible(bytes in vec(any::<u8>(), 0..40), near_escapes in "[<0x1c>]{0,20}") {
        let bytes = [bytes, near_escapes.into_bytes()].concat();
        let escaped = text::escape(&bytes);
        prop_assert!(escaped.chars().all(text::is_printable));
        prop_assert_eq!(text::unescape(escaped.as_bytes()), bytes);
    }

    #[test]
    fn whatever_parses_as_text_reads_back(line in "[A-Cé<0x>*,:\\[\\] =-]{0,24}") {
        if let Ok(packet) = Packet::parse(line.as_bytes()) {
            let again = Packet::parse(packet.to_string().as_bytes()).unwrap();
            prop_assert_eq!(again.to_frame().ok(), packet.to_frame().ok());
        }
    }
}
