//! Listens to a dongle's samples as they come.

use aprs_modem::{Mode, Repair};
use aprs_sdr::{FmReceiver, Spectrum, Tuning, TuningError};
use aprs_worker::Reception;

use crate::listener::Listener;

pub struct Dongle {
    rate: u32,
    radio: FmReceiver,
    listener: Listener,
}

impl Dongle {
    pub fn new(tuning: Tuning, mode: Mode, repair: Repair) -> Result<Self, TuningError> {
        let radio = FmReceiver::new(tuning, mode)?;
        Ok(Self { rate: tuning.rate, listener: Listener::new(mode, radio.audio_rate(), repair), radio })
    }

    pub fn receive(&mut self, bytes: &[u8]) -> Reception {
        let iq: Vec<f32> = bytes.iter().map(|&byte| f32::from(byte) / 127.5 - 1.0).collect();
        let (mut audio, mut spectrum) = (Vec::new(), Spectrum::new(self.rate));
        spectrum.look(&iq);
        self.radio.push(&iq, &mut audio);
        self.listener.push([&audio; 2]);
        Reception { audio, progress: self.listener.progress(), spectrum, carrier_hz: self.radio.carrier_hz() }
    }
}
