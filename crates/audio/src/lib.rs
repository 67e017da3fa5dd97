//! Audio files for the modem: any common recording in, WAV out.

mod read;

use std::io::Cursor;

use aprs_modem::SampleRate;
pub use read::{
    Channel, Error, Recording, Retuning, Source, Stereo, find_channel, identify, identify_stream,
    iq_spectrum, mono,
};

/// A mono 16-bit WAV file of some samples, where 1 is full scale.
pub fn wav(rate: SampleRate, samples: impl IntoIterator<Item = f32>) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: rate.hz(),
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = Cursor::new(Vec::new());
    let written = hound::WavWriter::new(&mut file, spec).and_then(|mut writer| {
        samples.into_iter().try_for_each(|sample| writer.write_sample((sample * 32767.0).round() as i16))?;
        writer.finalize()
    });
    written.expect("memory accepts every write");
    file.into_inner()
}
