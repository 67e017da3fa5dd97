//! Jobs on IQ samples: listening to a dongle, and finding the packets in a file's band.

use aprs_pipeline::{Config, Decoder};
use aprs_sdr::{FmReceiver, Spectrum, cu8_to_f32};
use aprs_worker::{Demodulate, Demodulated, Survey, Surveyed};
use web_sys::Blob;

use super::blob::BlobSource;
use super::job::{Run, Started};

impl Run for Demodulate {
    fn run(self, (): (), reply: fn(Demodulated)) -> Started<Self> {
        let mut radio = FmReceiver::new(self.tuning, self.mode).map_err(aprs_audio::Error::from)?;
        let config = Config::new(radio.audio_rate()).with_mode(self.mode).with_repair(self.repair);
        let mut decoder = Decoder::new(config);
        Ok(Some(Box::new(move |bytes| {
            let iq: Vec<f32> = bytes.to_vec().into_iter().map(cu8_to_f32).collect();
            let mut spectrum = Spectrum::new(self.tuning.rate);
            spectrum.look(&iq);
            let mut audio = Vec::new();
            radio.push(&iq, &mut audio);
            decoder.push([&audio, &audio]);
            reply(Demodulated {
                audio,
                batch: decoder.take_batch(),
                spectra: radio.take_spectra(),
                spectrum,
                carrier_hz: radio.carrier_hz(),
            });
            Ok(())
        })))
    }
}

impl Run for Survey {
    fn run(self, file: Blob, reply: fn(Surveyed)) -> Started<Self> {
        let Self { storage, rate, centre_hz, mode } = self;
        let source = || BlobSource::for_seeking(file.clone());
        reply(Surveyed::Spectrum(aprs_audio::iq_spectrum(source(), storage, rate)?));
        reply(Surveyed::Channel(aprs_audio::find_channel(source(), storage, rate, centre_hz, mode)?));
        Ok(None)
    }
}
