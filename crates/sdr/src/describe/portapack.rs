//! The `.TXT` file that a PortaPack saves beside each `.C16` or `.C8` capture.

use super::description::Description;
use crate::{parse_hz, parse_rate};

impl Description {
    /// Reads the lines `center_frequency=HZ` and `sample_rate=HZ`. `None` if there is no sample rate.
    pub fn parse_portapack(text: &str) -> Option<Self> {
        let value = |key| text.split(['\r', '\n']).find_map(|line| line.strip_prefix(key)?.strip_prefix('='));
        Some(Self {
            rate: Some(parse_rate(value("sample_rate")?)?),
            centre_hz: value("center_frequency").and_then(parse_hz),
            ..Self::default()
        })
    }
}
