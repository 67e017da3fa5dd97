//! Recognises an IQ file, and its format, sample rate and centre frequency, from its name and its first bytes.

mod description;
mod name;
mod portapack;
mod sdriq;
mod sigmf;
mod wav;

pub use description::Description;
use name::Name;
pub use sigmf::SigmfError;
use wav::WavHeader;

use crate::Format;

/// Sound is seldom recorded faster than this.
const MAX_AUDIO_RATE: u32 = 192_000;
/// The first bytes of FLAC, Ogg, tagged MP3, AU, AIFF and big-endian WAV, none of which is read as IQ.
const AUDIO_MAGIC: [&[u8]; 6] = [b"fLaC", b"OggS", b"ID3", b".snd", b"FORM", b"RIFX"];

impl Description {
    /// How many of a file's first bytes to pass to [`of`](Self::of).
    pub const HEAD_LEN: usize = 4096;

    /// Describes the file with this name and these first bytes. `None` unless they suggest that it is IQ.
    ///
    /// A stereo WAV file may hold sound in spite of its name, or IQ in spite of it. `aprs_audio::identify` settles
    /// that from the samples.
    pub fn of(name: &str, head: &[u8]) -> Option<Self> {
        let name = Name::new(name);
        if let Some(wav) = WavHeader::parse(head) {
            let is_suggested = wav.has_auxi || name.suggests_iq() || wav.rate > MAX_AUDIO_RATE;
            return wav.describe(&name).filter(|_| is_suggested);
        }
        if AUDIO_MAGIC.iter().any(|magic| head.starts_with(magic)) {
            return None;
        }
        if let Some(description) = sdriq::parse(head, name.extension() == "sdriq").or_else(|| name.of_gqrx())
        {
            return Some(description);
        }
        let format = match name.extension() {
            "bin" if has_signed_bytes(head) => Some(Format::Cs8),
            "bin" => Some(Format::Cu8),
            // These are IQ, but the extension does not say in which format.
            "sigmf-data" | "iq" => None,
            // A real WAV file was recognised above, by its header.
            "wav" => return None,
            other => Some(Format::named(other)?),
        };
        Some(Self { format, rate: name.rate(), centre_hz: name.centre_hz(), ..Self::default() })
    }

    /// Describes a WAV file as IQ, whatever it holds. `None` unless it is stereo.
    pub fn of_wav(name: &str, head: &[u8]) -> Option<Self> {
        WavHeader::parse(head)?.describe(&Name::new(name))
    }
}

/// `rtl_sdr` and `hackrf_transfer` both write `.bin`. Most samples are small, which puts unsigned bytes near 128, and
/// signed ones near 0 and 255.
fn has_signed_bytes(head: &[u8]) -> bool {
    let near_zero_count = head.iter().filter(|byte| byte.cast_signed().unsigned_abs() < 64).count();
    // An overloaded dongle also gives many bytes near the ends, though not this many.
    10 * near_zero_count > 9 * head.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wav(channels: u8, rate: u32) -> Vec<u8> {
        [&b"RIFF....WAVEfmt \x10\0\0\0\x01\0"[..], &[channels, 0], &rate.to_le_bytes(), &[0; 8]].concat()
    }

    fn with_chunk(id: &[u8; 4], contents: &[u8]) -> Vec<u8> {
        [&wav(2, 48_000)[..], id, &(contents.len() as u32).to_le_bytes(), contents].concat()
    }

    #[test]
    fn each_program_s_files_are_known_by_name() {
        let of = |name, head: &[u8]| {
            Description::of(name, head).map(|it| (it.format.unwrap(), it.rate, it.centre_hz))
        };
        assert_eq!(
            of("gqrx_20240102_030405_144600000_1800000_fc.raw", b""),
            Some((Format::Cf32, Some(1_800_000), Some(144.6e6)))
        );
        for name in
            ["baseband_144800000Hz_12-30-01_02-01-2024.wav", "SDRSharp_20240102_030405Z_144800kHz_IQ.wav"]
        {
            assert_eq!(of(name, &wav(2, 48_000)), Some((Format::Wav, Some(48_000), Some(144.8e6))));
        }
        assert_eq!(of("renamed.wav", &wav(2, 250_000)), Some((Format::Wav, Some(250_000), None)));
        assert_eq!(of("pass.CU8", b"\x7f\x80"), Some((Format::Cu8, None, None)));
        assert_eq!(of("hackrf.bin", b"\x02\xfe"), Some((Format::Cs8, None, None)));
        assert_eq!(of("g001_144.8M_250k.cu8", b""), Some((Format::Cu8, Some(250_000), Some(144.8e6))));
        assert_eq!(
            of("144800kHz-2MSps.complex16s", b""),
            Some((Format::Cs8, Some(2_000_000), Some(144.8e6)))
        );
        assert_eq!(of("2m test.cs16", b""), Some((Format::Cs16, None, None)));
        for (name, head) in [
            ("audio_144800000Hz.wav", wav(2, 48_000)),
            ("iq.wav", wav(1, 384_000)),
            ("a.bin", b"fLaC".into()),
            ("tagged.wav", with_chunk(b"LIST", b"INFOINAM....the auxiliary input")),
        ] {
            assert_eq!(of(name, &head), None);
        }
    }

    #[test]
    fn the_centre_is_read_from_either_kind_of_auxi_chunk() {
        let binary = [&[0; 32][..], &144_775_000u32.to_le_bytes(), &[0; 128]].concat();
        let xml =
            r#"<?xml version="1.0"?><SDR-XML-Root><Definition RadioCenterFreq="144775000"/></SDR-XML-Root>"#;
        let utf16 = xml.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for auxi in [binary, xml.into(), utf16] {
            let description = Description::of("145MHz.wav", &with_chunk(b"auxi", &auxi));
            assert_eq!(description.unwrap().centre_hz, Some(144_775_000.0));
        }
    }
}
