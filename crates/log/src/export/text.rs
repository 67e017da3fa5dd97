//! Text from the air, made inert for a file.

use aprs_packet::text::escape;

/// Unlike [`escape`], leaves alone the escapes that are there already.
pub(super) fn printable(text: &str) -> String {
    text.chars().map(|c| escape(c.encode_utf8(&mut [0; 4]).as_bytes())).collect()
}

pub(super) fn xml(text: &str) -> String {
    let allowed = printable(text).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
