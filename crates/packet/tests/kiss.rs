//! KISS framing.

use aprs_packet::kiss::{Decoder, emit};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

fn decode(line: &[u8]) -> Vec<Vec<u8>> {
    let mut decoder = Decoder::default();
    line.iter().filter_map(|&byte| decoder.push(byte)).collect()
}

#[test]
fn the_special_bytes_are_escaped() {
    assert_eq!(emit(b"a\xC0\xDB\xDC"), b"\xC0\x00a\xDB\xDC\xDB\xDD\xDC\xC0");
}

#[test]
fn only_whole_data_frames_come_out() {
    let overlong = [&b"\xC0\x00"[..], &[b'x'; 3000], b"\xC0"].concat();
    let faults: [&[u8]; 5] =
        [b"0 banner\xC0", b"\xC0\x01\x32\xC0", b"\xC0\x00a\xDBb\xC0", b"\xC0\x00a\xDB\xC0", &overlong];
    for fault in faults {
        assert_eq!(decode(&[fault, b"\x20second radio\xC0"].concat()), [b"second radio"]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn a_frame_survives_after_any_noise(
        noise in vec(prop_oneof![any::<u8>(), 0xDBu8..=0xDD, Just(0xC0)], 0..60),
        frame in vec(prop_oneof![any::<u8>(), 0xDBu8..=0xDD, Just(0xC0)], 1..300),
    ) {
        prop_assert_eq!(decode(&[noise, emit(&frame)].concat()).pop(), Some(frame));
    }
}
