//! Listening with an RTL-SDR dongle. The main thread only passes its IQ samples on to a worker.

use std::cell::Ref;

use aprs_modem::{Mode, Repair, SampleRate};
use aprs_sdr::{FmReceiver, Spectrum, Tuning};
use aprs_worker::{Demodulate, Demodulated};
use js_sys::Date;
use yew::hook;

use super::source::{Dongle, Source};
use super::{input, live, switch};
use crate::platform::audio::{Stream, Trouble};
use crate::platform::{Worker, dongle};
use crate::services::store::{Store, singleton, use_store};
use crate::services::{player, settings};

/// IQ samples a second. Slower rates alias in the dongle.
const IQ_RATE: u32 = 960_000;
/// The dongle is tuned this far below the channel, to keep its DC spike out of the channel.
pub const OFFSET_HZ: u32 = 200_000;
/// Samples that are later than this are taken as lost.
const MAX_DELAY_S: f64 = 0.8;
/// The share by which the dongle's clock may be slower than the computer's.
const CLOCK_TOLERANCE: f64 = 0.001;
/// How long a warning is shown.
const WARNING_MS: f64 = 5000.0;
/// The gain at the speaker. The discriminator's noise reaches full scale, but a packet only about a tenth of that.
const SPEAKER_GAIN: f32 = 4.0;

/// What there is to show of the radio.
#[derive(Default)]
pub struct Radio {
    spectrum: Option<Spectrum>,
    carrier_hz: f64,
    overloaded_at_ms: Option<f64>,
    lost_samples_at_ms: Option<f64>,
    /// The least that the audio has lagged the clock. The lag rises well above this only if samples are lost.
    min_lag_s: Option<f64>,
    speaker: Option<Stream>,
}

impl Radio {
    pub fn spectrum(&self) -> Option<&Spectrum> {
        self.spectrum.as_ref()
    }

    /// How far the last carrier was above the channel.
    pub fn carrier_hz(&self) -> f64 {
        self.carrier_hz
    }

    pub fn is_overloaded(&self) -> bool {
        is_recent(self.overloaded_at_ms)
    }

    pub fn is_losing_samples(&self) -> bool {
        is_recent(self.lost_samples_at_ms)
    }

    pub fn is_audible(&self) -> bool {
        self.speaker.is_some()
    }

    /// `audio_s` is the length of all audio that has come from the dongle.
    fn check_for_lost_samples(&mut self, audio_s: f64) {
        let now_ms = Date::now();
        let lag_s = now_ms / 1000.0 - audio_s * (1.0 + CLOCK_TOLERANCE);
        let min_lag_s = self.min_lag_s.unwrap_or(lag_s);
        if lag_s > min_lag_s + MAX_DELAY_S {
            self.lost_samples_at_ms = Some(now_ms);
            self.min_lag_s = Some(lag_s);
        } else {
            self.min_lag_s = Some(min_lag_s.min(lag_s));
        }
    }

    fn show_band(&mut self, spectrum: Spectrum, carrier_hz: f64) {
        if spectrum.is_overloaded() {
            self.overloaded_at_ms = Some(Date::now());
        }
        self.spectrum = Some(spectrum);
        self.carrier_hz = carrier_hz;
    }

    fn play(&mut self, audio: &[f32], rate: SampleRate) {
        // The speaker may be a radio's VOX input.
        if player::is_on_air() {
            self.speaker = None;
        }
        if let Some(speaker) = &mut self.speaker {
            speaker.play(rate, audio, SPEAKER_GAIN * player::current_volume() as f32 / 100.0);
        }
    }
}

fn is_recent(time_ms: Option<f64>) -> bool {
    time_ms.is_some_and(|time_ms| Date::now() < time_ms + WARNING_MS)
}

singleton!(fn store() -> Store<Radio>);

#[hook]
pub fn use_radio() -> Ref<'static, Radio> {
    use_store(store())
}

/// The settings that a dongle is opened with.
#[derive(Clone, Copy, PartialEq)]
struct Setup {
    channel_hz: u32,
    gain_db: u32,
    mode: Mode,
    repair: Repair,
}

impl Setup {
    fn current() -> Self {
        let settings = settings::current();
        Self {
            channel_hz: settings.channel_hz(),
            gain_db: settings.gain_db(),
            mode: settings.mode(),
            repair: settings.repairing(),
        }
    }
}

/// Listens on the channel and with the gain that the settings have.
pub fn start() {
    store().set(Radio::default());
    switch::open(async {
        // The user may change the settings while the dongle opens.
        loop {
            let setup = Setup::current();
            let dongle = open(setup).await?;
            if setup == Setup::current() {
                return Ok(Source::Dongle(dongle));
            }
        }
    });
}

async fn open(Setup { channel_hz, gain_db, mode, repair }: Setup) -> Result<Dongle, Trouble> {
    let tuning = Tuning { rate: IQ_RATE, offset_hz: OFFSET_HZ.into() };
    let rate = FmReceiver::new(tuning, mode).expect("the offset is within the dongle's band").audio_rate();
    let worker = Worker::start(Demodulate { tuning, mode, repair }, (), move |reply| match reply {
        Ok(demodulated) => handle_demodulated(demodulated, rate),
        Err(_) => switch::fail_receiver(),
    })?;
    let on_samples = move |samples| match samples {
        Ok(samples) => worker.send_live(samples),
        Err(trouble) => switch::fail(trouble),
    };
    let device = dongle::open(IQ_RATE, channel_hz - OFFSET_HZ, gain_db, on_samples).await?;
    Ok(Dongle { mode, rate, device })
}

fn handle_demodulated(demodulated: Demodulated, rate: SampleRate) {
    let Demodulated { audio, batch, spectra, spectrum, carrier_hz } = demodulated;
    let audio_s = rate.seconds(batch.end());
    live::handle_decoded(&audio, batch, spectra);
    store().update(|radio| {
        radio.check_for_lost_samples(audio_s);
        radio.show_band(spectrum, carrier_hz);
        radio.play(&audio, rate);
    });
}

pub fn set_gain(gain_db: u32) {
    settings::set_gain(gain_db);
    if let Source::Dongle(dongle) = &input::current().source {
        dongle.device.set_gain(gain_db);
    }
}

/// Switches the speaker on or off.
pub fn set_audible(is_on: bool) {
    if is_on && player::is_on_air() {
        input::refuse(Trouble::OnAir);
    }
    let speaker = if is_on { Stream::new().ok() } else { None };
    store().update(|radio| radio.speaker = speaker);
}
