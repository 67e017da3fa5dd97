//! Listening with an RTL-SDR dongle. This thread only passes its samples on to a worker.

use std::cell::Ref;

use aprs_log::Origin;
use aprs_modem::{Mode, SampleRate};
use aprs_sdr::{FmReceiver, Spectrum, Tuning};
use aprs_worker::{Note, Reception, Report, Request};
use js_sys::Date;
use wasm_bindgen::JsValue;
use yew::hook;

use super::input::{self, Source};
use super::report;
use crate::platform::audio::{Stream, Trouble};
use crate::platform::dongle::{self, Device};
use crate::platform::{Job, request};
use crate::services::settings::Settings;
use crate::services::store::{Store, singleton, use_store};
use crate::services::{player, settings};

/// Slower rates alias in the dongle.
const RATE: u32 = 960_000;
/// It is tuned this far under the channel, since it has a spike at its centre.
pub const OFFSET_HZ: u32 = 200_000;
/// Samples can be this late and still be on their way.
const LONGEST_DELAY_S: f64 = 0.8;
/// The share by which the dongle's clock may be slower than ours.
const CLOCK_TOLERANCE: f64 = 0.001;
/// How long a warning stays.
const WARNING_MS: f64 = 5000.0;
/// Hiss reaches full scale, and a packet about a tenth of that.
const LOUDNESS: f32 = 4.0;

pub(super) struct Dongle {
    pub format: (Mode, SampleRate),
    device: Device,
}

/// What there is to show of the radio.
#[derive(Default)]
pub struct Radio {
    spectrum: Option<Spectrum>,
    carrier_hz: f64,
    overloaded_ms: Option<f64>,
    lost_ms: Option<f64>,
    /// The least that the audio has been behind the clock, which grows only when samples are lost.
    least_lag_s: Option<f64>,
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
        self.overloaded_ms.is_some_and(|at| Date::now() < at + WARNING_MS)
    }

    pub fn is_losing_samples(&self) -> bool {
        self.lost_ms.is_some_and(|at| Date::now() < at + WARNING_MS)
    }

    pub fn is_audible(&self) -> bool {
        self.speaker.is_some()
    }

    fn take(&mut self, reception: Reception, rate: SampleRate) {
        let now_ms = Date::now();
        let lag_s = now_ms / 1000.0 - rate.seconds(reception.progress.len) * (1.0 + CLOCK_TOLERANCE);
        let has_lost = self.least_lag_s.is_some_and(|least| lag_s > least + LONGEST_DELAY_S);
        self.least_lag_s = self.least_lag_s.filter(|&least| least < lag_s && !has_lost).or(Some(lag_s));
        self.lost_ms = has_lost.then_some(now_ms).or(self.lost_ms);
        self.overloaded_ms = reception.spectrum.is_overloaded().then_some(now_ms).or(self.overloaded_ms);
        (self.spectrum, self.carrier_hz) = (Some(reception.spectrum), reception.carrier_hz);

        self.speaker.take_if(|_| player::is_on_air());
        let gain = LOUDNESS * player::current_volume() as f32 / 100.0;
        self.speaker.iter_mut().for_each(|speaker| speaker.play(rate, &reception.audio, gain));
    }
}

singleton!(fn store() -> Store<Radio>);

#[hook]
pub fn use_radio() -> Ref<'static, Radio> {
    use_store(store())
}

/// On the channel and with the gain that the settings have.
pub fn start() {
    store().set(Radio::default());
    input::open(async {
        // The user may change the settings while it starts.
        let chosen = |settings: &Settings| {
            (settings.channel_hz(), settings.gain_db(), settings.mode(), settings.repair())
        };
        loop {
            let settings = settings::current().clone();
            let dongle = open(&settings).await?;
            if chosen(&settings) == chosen(&settings::current()) {
                return Ok(Source::Dongle(dongle));
            }
        }
    });
}

async fn open(settings: &Settings) -> Result<Dongle, Trouble> {
    let (mode, tuning) = (settings.mode(), Tuning { rate: RATE, offset_hz: OFFSET_HZ.into() });
    let rate = FmReceiver::new(tuning, mode).expect("the dongle's tuning is a good one").audio_rate();
    let on_report = move |report| match report {
        Report::Received(reception) => receive(reception, rate),
        _ => input::fail(Trouble::Other("the receiver failed".into())),
    };
    let job =
        Job::start(request(&Request::Tune(tuning, mode, settings.repairing()), &JsValue::NULL), on_report)?;
    let on_samples = move |samples: Result<JsValue, Trouble>| match samples {
        Ok(samples) => job.keep_up_with(request(&Request::Receive, &samples)),
        Err(trouble) => input::fail(trouble),
    };
    let device =
        dongle::open(RATE, settings.channel_hz() - OFFSET_HZ, settings.gain_db(), on_samples).await?;
    Ok(Dongle { format: (mode, rate), device })
}

pub fn set_gain(gain_db: u32) {
    settings::set_gain(gain_db);
    if let Source::Dongle(dongle) = &input::current().source {
        dongle.device.set_gain(gain_db);
    }
}

pub fn set_audible(is_on: bool) {
    if is_on && player::is_on_air() {
        input::refuse(Trouble::OnAir);
    }
    store().update(|radio| radio.speaker = is_on.then(Stream::new).and_then(Result::ok));
}

fn receive(mut reception: Reception, rate: SampleRate) {
    report::live_samples([&reception.audio; 2]);
    for (_, note) in std::mem::take(&mut reception.progress.notes) {
        match note {
            Note::Frame(heard) => report::live_frames(&[heard], rate, Origin::Microphone),
            Note::Outcome(outcome) => report::live_outcome(outcome, rate, Origin::Microphone),
            Note::Suspect(_) => {}
        }
    }
    store().update(|radio| radio.take(reception, rate));
}
