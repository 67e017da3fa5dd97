//! `aprs lora`, with Dire Wolf reading what the gateway passes on.

mod support;

use support::Scratch;

#[test]
fn dire_wolf_reads_each_kind_of_frame_after_the_round_trip() {
    let cases = [
        ("!4903.50N/07201.75W>088/036", "N 49 03.5000, W 072 01.7499"),
        ("!4903.50N/07201.75WO088/036/A=010005", "alt 10005 ft"),
        (
            "!4903.50N/07201.75W_220/004g005t077r000p004P008h50b10132",
            "temperature 77, rain 0.00 in last hour, rain 0.04 in last 24 hours",
        ),
        (">On the summit", "ON THE SUMMIT"),
        (")AID 2!4903.50N/07201.75WA", "Item, \"AID 2\""),
        (":ON4AA-6  :QSL?{7", "for \"ON4AA-6\""),
    ];
    let scratch = Scratch::new();
    for (info, finding) in cases {
        scratch.write("in.txt", format!("\u{feff}# A comment\r\n\r\nN0CALL-9>APZSTU,WIDE2-1:{info}\r\n"));
        let read = scratch.run("aprs lora encode in.txt | aprs lora decode - | decode_aprs");
        assert!(read.contains(finding), "{read}");
        assert_eq!(
            scratch.run("aprs lora encode --legacy in.txt | aprs lora decode -"),
            format!("N0CALL-9>APZSTU,WIDE2-1:{info}\n")
        );
    }
}

#[test]
fn a_bad_line_is_named_and_the_rest_are_converted() {
    let output = Scratch::new()
        .attempt("printf '63596739 00\\n0x63 0x59 0x67 0x39 0x01 0x01 0xDA\\n' | aprs lora decode -");
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"N0CALL>APZSTU:>AB\n"[..]));
    assert!(String::from_utf8_lossy(&output.stderr).contains("line 1: it has 5 bytes"));
}
