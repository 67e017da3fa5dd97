//! What a file's name says of its samples.

use super::description::Description;
use crate::{Format, parse_hz, parse_rate};

/// Below this, a word such as `2m` names a band.
const MIN_BARE_CENTRE_HZ: f64 = 100e6;

/// A file's name in lower case.
pub(super) struct Name {
    words: Vec<String>,
    extension: String,
}

impl Name {
    pub fn new(name: &str) -> Self {
        let name = name.to_lowercase();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        Self { words: stem.split(['_', '-', ' ']).map(String::from).collect(), extension: extension.into() }
    }

    pub fn extension(&self) -> &str {
        &self.extension
    }

    pub fn suggests_iq(&self) -> bool {
        let has = |wanted: &str| self.words.iter().any(|word| word == wanted);
        // HDSDR writes "RF" beside the frequency. Without a frequency, "RF" may as well name an audio file.
        has("baseband") || has("iq") || has("rf") && self.centre_hz().is_some()
    }

    /// From a word such as `144800khz`, or rtl_433's `144.8m`.
    pub fn centre_hz(&self) -> Option<f64> {
        let bare = || self.ending_in("m").filter_map(parse_hz).find(|&hz| hz >= MIN_BARE_CENTRE_HZ);
        self.ending_in("hz").find_map(parse_hz).or_else(bare)
    }

    /// From a word such as `2.4msps`, or rtl_433's `250k` after its frequency.
    pub fn rate(&self) -> Option<u32> {
        let after_frequency = || match &self.words[..] {
            [.., centre, rate] if centre.ends_with('m') && rate.ends_with('k') => {
                self.centre_hz().and(parse_rate(rate))
            }
            _ => None,
        };
        self.ending_in("sps").find_map(parse_rate).or_else(after_frequency)
    }

    /// `gqrx_DATE_TIME_CENTRE_RATE_fc.raw`
    pub fn of_gqrx(&self) -> Option<Description> {
        let [program, _date, _time, centre, rate, kind, ..] = &self.words[..] else { return None };
        (program == "gqrx" && kind == "fc").then(|| Description {
            format: Some(Format::Cf32),
            rate: rate.parse().ok(),
            centre_hz: centre.parse().ok(),
            ..Description::default()
        })
    }

    fn ending_in(&self, unit: &str) -> impl Iterator<Item = &str> {
        self.words.iter().map(String::as_str).filter(move |word| word.ends_with(unit))
    }
}
