//! Released items that others have replaced.

#![allow(deprecated)]

use aprs_sdr::{Description, Format};

#[test]
fn sigmf_metadata_is_still_read_with_errors_in_words() {
    let metadata = r#"{
        "global": {"core:datatype": "ci16_le", "core:sample_rate": 2.4e5},
        "captures": [{"core:frequency": 144.8e6}]
    }"#;
    let description = Description::of_sigmf(metadata).unwrap();
    assert_eq!(description.format, Some(Format::Cs16));
    assert_eq!(description.rate, Some(240_000));
    assert_eq!(description.centre_hz, Some(144.8e6));
    assert_eq!(Description::of_sigmf("{}"), Err("it names no core:datatype".to_string()));
}

#[test]
fn the_first_four_formats_keep_their_names() {
    assert_eq!(Format::NAMED.map(|(_, name)| name), ["cu8", "cs16", "cf32", "wav"]);
}
