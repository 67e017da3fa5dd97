//! IQ files, which are read as the audio of one channel in them.

use std::io::{Read, SeekFrom};

use aprs_modem::Mode;
use aprs_sdr::{FmReceiver, Format, Spectrum, Tuning};

use super::pcm::{Encoding, Layout, Pcm};
use super::{Decoder, Error, Recording, Source, header};

/// Places in a file at which its spectrum is looked at.
const LOOKS: u64 = 400;

pub(super) struct Iq {
    samples: Pcm,
    /// `None` once the samples have ended.
    radio: Option<FmReceiver>,
    buffer: Vec<f32>,
}

impl Iq {
    /// Replaces `out` with audio and returns its one channel, or `None` at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> Result<Option<usize>, Error> {
        let Some(radio) = &mut self.radio else { return Ok(None) };
        out.clear();
        if self.samples.read(&mut self.buffer)?.is_some() {
            radio.push(&self.buffer, out);
        } else {
            radio.finish(out);
            self.radio = None;
        }
        Ok(Some(1))
    }
}

/// Leaves `source` at its first sample.
fn layout(source: &mut impl Read, format: Format) -> Result<Layout, Error> {
    let encoding = match format {
        Format::Cu8 => Encoding::U8,
        Format::Cs16 => Encoding::I16,
        Format::Cf32 => Encoding::F32,
        _ => {
            let layout = header::read(source, &mut Vec::new())?.map(|(_, layout)| layout);
            return layout.filter(|layout| layout.channels == 2).ok_or(Error::NotIq);
        }
    };
    Ok(Layout { encoding, big_endian: false, channels: 2 })
}

impl Recording {
    /// Opens one FM channel of some IQ samples, from a file or a pipe.
    pub fn iq(
        mut source: impl Read + 'static,
        format: Format,
        tuning: Tuning,
        mode: Mode,
    ) -> Result<Self, Error> {
        let layout = layout(&mut source, format)?;
        Self::tuned(Pcm::new(source, layout), tuning, mode)
    }

    /// The same from some second of a file on.
    pub fn iq_at(
        mut source: impl Source + 'static,
        format: Format,
        tuning: Tuning,
        mode: Mode,
        seconds: f64,
    ) -> Result<Self, Error> {
        let layout = layout(&mut source, format)?;
        let first = (seconds * f64::from(tuning.rate)) as u64;
        source.seek(SeekFrom::Current(first.saturating_mul(layout.frame_len()).cast_signed()))?;
        Self::tuned(Pcm::new(source, layout), tuning, mode)
    }

    fn tuned(samples: Pcm, tuning: Tuning, mode: Mode) -> Result<Self, Error> {
        let radio = FmReceiver::new(tuning, mode)?;
        let rate = radio.audio_rate().hz();
        Self::new(rate, Decoder::Iq(Box::new(Iq { samples, radio: Some(radio), buffer: Vec::new() })))
    }
}

/// What is where in an IQ file, from a few hundred moments spread over it.
pub fn spectrum(mut source: impl Source, format: Format, rate: u32) -> Result<Spectrum, Error> {
    let layout = layout(&mut source, format)?;
    let start = source.stream_position()?;
    let frames = source.seek(SeekFrom::End(0))?.saturating_sub(start) / layout.frame_len();
    let (mut spectrum, mut bytes, mut samples) = (Spectrum::new(rate), Vec::new(), Vec::new());
    for look in 0..LOOKS {
        source.seek(SeekFrom::Start(start + frames * look / LOOKS * layout.frame_len()))?;
        bytes.clear();
        (&mut source).take(Spectrum::LOOK_LEN as u64 * layout.frame_len()).read_to_end(&mut bytes)?;
        layout.decode(&bytes, &mut samples);
        spectrum.look(&samples);
    }
    if frames == 0 { Err(Error::Empty) } else { Ok(spectrum) }
}

/// Weighs whether stereo sound is really IQ, whose two sides are equally strong and have nothing in common.
#[derive(Default)]
pub(super) struct Balance {
    samples: usize,
    /// The sums of left by left, right by right, and left by right.
    products: [f64; 3],
}

impl Balance {
    const ENOUGH: usize = 200_000;

    pub fn weigh(&mut self, left: &[f32], right: &[f32]) {
        for (&left, &right) in left.iter().zip(right).take(Self::ENOUGH - self.samples) {
            let products = [left * left, right * right, left * right];
            self.products.iter_mut().zip(products).for_each(|(sum, product)| *sum += f64::from(product));
            self.samples += 1;
        }
    }

    pub fn suggests_iq(&self) -> bool {
        let [left, right, shared] = self.products;
        (left - right).abs() < 0.15 * left && shared.abs() < 0.15 * left
    }
}
