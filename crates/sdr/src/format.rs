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
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Cu8, Self::Cs8, Self::Cu16, Self::Cs16, Self::Cs32, Self::Cf32, Self::Cf64, Self::Wav];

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
        }
    }

    /// The format that has this [`name`](Self::name), or one that some program uses for it, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            // Universal Radio Hacker counts the bits of I and Q together.
            "complex16u" => Self::Cu8,
            "c8" | "ci8" | "sc8" | "complex16s" => Self::Cs8,
            "complex32u" => Self::Cu16,
            "c16" | "ci16" | "sc16" | "complex32s" => Self::Cs16,
            "ci32" | "sc32" => Self::Cs32,
            "cfile" | "fc32" | "complex" => Self::Cf32,
            "fc64" => Self::Cf64,
            name => *Self::ALL.iter().find(|format| format.name() == name)?,
        })
    }
}

/// How and where a file holds its samples. A [`Format`] converts to a little-endian file with nothing else in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Storage {
    /// The type of each sample.
    pub format: Format,
    /// Whether the most significant byte comes first.
    pub is_big_endian: bool,
    /// The bytes before the first sample, or before the header of [`Format::Wav`].
    pub start: u64,
    /// The bytes of samples. `None` if they last to the end of the file.
    pub len: Option<u64>,
}

impl From<Format> for Storage {
    fn from(format: Format) -> Self {
        Self { format, is_big_endian: false, start: 0, len: None }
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
