//! The ways in which IQ samples are stored.

use serde::{Deserialize, Serialize};

/// How the samples are stored. In each format, I and Q are interleaved with I first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Format {
    /// Unsigned bytes, as `rtl_sdr` writes them. See [`cu8_to_f32`].
    Cu8,
    /// Signed 16-bit.
    Cs16,
    /// 32-bit floats.
    Cf32,
    /// A stereo WAV file with I on the left. Its header gives the encoding and the sample rate.
    Wav,
    /// Signed bytes, as `hackrf_transfer` writes them.
    Cs8,
    /// Unsigned 16-bit.
    Cu16,
    /// Signed 32-bit.
    Cs32,
    /// 64-bit floats.
    Cf64,
    /// As [`Cu16`](Self::Cu16), but big-endian. All the formats above are little-endian.
    Cu16Be,
    /// As [`Cs16`](Self::Cs16), but big-endian.
    Cs16Be,
    /// As [`Cs32`](Self::Cs32), but big-endian.
    Cs32Be,
    /// As [`Cf32`](Self::Cf32), but big-endian.
    Cf32Be,
    /// As [`Cf64`](Self::Cf64), but big-endian.
    Cf64Be,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Cu8,
        Self::Cs8,
        Self::Cu16,
        Self::Cs16,
        Self::Cs32,
        Self::Cf32,
        Self::Cf64,
        Self::Wav,
        Self::Cu16Be,
        Self::Cs16Be,
        Self::Cs32Be,
        Self::Cf32Be,
        Self::Cf64Be,
    ];

    /// Its usual name, which is also its file extension.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cu8 => "cu8",
            Self::Cs8 => "cs8",
            Self::Cu16 => "cu16",
            Self::Cs16 => "cs16",
            Self::Cs32 => "cs32",
            Self::Cf32 => "cf32",
            Self::Cf64 => "cf64",
            Self::Wav => "wav",
            Self::Cu16Be => "cu16_be",
            Self::Cs16Be => "cs16_be",
            Self::Cs32Be => "cs32_be",
            Self::Cf32Be => "cf32_be",
            Self::Cf64Be => "cf64_be",
        }
    }

    /// The format that has this [`name`](Self::name), or one that some program uses for it, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        Some(match name.strip_suffix("_le").unwrap_or(&name) {
            // Universal Radio Hacker counts the bits of I and Q together.
            "complex16u" => Self::Cu8,
            "c8" | "ci8" | "sc8" | "complex16s" => Self::Cs8,
            "complex32u" => Self::Cu16,
            "c16" | "ci16" | "sc16" | "complex32s" => Self::Cs16,
            "ci32" | "sc32" => Self::Cs32,
            "ci16_be" => Self::Cs16Be,
            "ci32_be" => Self::Cs32Be,
            "cfile" | "fc32" | "complex" => Self::Cf32,
            "fc64" => Self::Cf64,
            name => *Self::ALL.iter().find(|format| format.name() == name)?,
        })
    }
}

/// How and where a file holds its samples. A [`Format`] converts to a file with nothing else in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Storage {
    /// The type of each sample.
    pub format: Format,
    /// The bytes before the first sample, or before the header of [`Format::Wav`].
    pub start: u64,
    /// The bytes of samples. `None` if they last to the end of the file.
    pub len: Option<u64>,
}

impl From<Format> for Storage {
    fn from(format: Format) -> Self {
        Self { format, start: 0, len: None }
    }
}

/// Converts the I or the Q of a [`Format::Cu8`] sample from offset binary: 0 gives -1, and 128 gives 0.
///
/// ```
/// assert_eq!([0, 128, 255].map(aprs_sdr::cu8_to_f32), [-1.0, 0.0, 127.0 / 128.0]);
/// ```
#[inline]
pub fn cu8_to_f32(byte: u8) -> f32 {
    f32::from(byte) / 128.0 - 1.0
}
