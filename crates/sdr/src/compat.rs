//! Released items that others have replaced.

use crate::{Description, Format};

impl Format {
    /// Four of the formats, each with its name.
    #[deprecated(note = "use `Format::ALL` and `Format::name`")]
    pub const NAMED: [(Self, &str); 4] = [
        (Self::Cu8, Self::Cu8.name()),
        (Self::Cs16, Self::Cs16.name()),
        (Self::Cf32, Self::Cf32.name()),
        (Self::Wav, Self::Wav.name()),
    ];
}

impl Description {
    /// Reads the text of a `.sigmf-meta` file, or says in words what is wrong with it.
    #[deprecated(note = "use `Description::parse_sigmf`, whose error is typed")]
    pub fn of_sigmf(text: &str) -> Result<Self, String> {
        Self::parse_sigmf(text).map_err(|error| error.to_string())
    }
}
