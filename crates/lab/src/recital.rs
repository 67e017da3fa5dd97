//! One packet played across a [`Hall`], with its eye before the equaliser and after.

use std::iter::repeat_n;

use aprs_modem::{BAUD, Modulator, Tone, hdlc};

use crate::{Eye, Hall, Hearing, RATE};

/// What came of a packet in a room.
#[non_exhaustive]
pub struct Recital {
    /// At the microphone.
    pub audio: Vec<f32>,
    /// What our receiver made of that.
    pub hearing: Hearing,
    /// Of the frame's bits, as they were heard.
    pub eye_before: Option<Eye>,
    /// Of the same bits, if the equaliser recovered them.
    pub eye_after: Option<Eye>,
}

impl Recital {
    /// `frame` comes without its FCS.
    pub fn of(hall: Hall, frame: &[u8], has_training: bool) -> Self {
        const QUIET_SECONDS: f64 = 0.05;
        let modulator = Modulator::new(RATE);
        let training = has_training.then(|| modulator.training()).into_iter().flatten();
        let sent: Vec<f32> = repeat_n(0.0, RATE.samples(QUIET_SECONDS))
            .chain(training)
            .chain(modulator.transmit(frame))
            .collect();
        let audio = hall.carry(&sent);
        let hearing = Hearing::of(&audio);

        let tones: Vec<Tone> = hdlc::nrzi(hdlc::encode(frame, 0, 0)).collect();
        let samples_of = |bits: usize| bits * (RATE.hz() / BAUD) as usize;
        // A transmission fades in and out alike, so with equal flags on both sides its frame would be in the middle.
        let bare = Modulator { preamble_ms: modulator.tail_ms, ..modulator };
        let tail_len = (bare.transmit(frame).len() - samples_of(tones.len())) / 2;
        let eye_before = Eye::of(&audio, sent.len() - tail_len - samples_of(tones.len()), &tones);
        let equalised = hearing.equalised.as_ref().and_then(|heard| heard.equalised.as_ref());
        let eye_after = equalised.and_then(|equalised| {
            let start = RATE.samples(equalised.lead_seconds()) + samples_of(hdlc::FLAG_BITS);
            Eye::of(&equalised.sound(RATE), start, &tones)
        });
        Self { audio, hearing, eye_before, eye_after }
    }
}
