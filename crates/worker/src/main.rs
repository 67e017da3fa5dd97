//! Runs long jobs off the main thread. The page cancels one by ending the worker.

mod blob;
mod decode;
mod dongle;
mod listener;
mod watch;

use aprs_audio::Error;
use aprs_lab::Sweep;
use aprs_modem::Equaliser;
use aprs_worker::{Report, Request};
use blob::BlobSource;
use dongle::Dongle;
use js_sys::{Array, ArrayBuffer, Uint8Array};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use watch::Watching;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// What lasts from one job to the next.
#[derive(Default)]
struct Worker {
    equaliser: Equaliser,
    watching: Option<Watching>,
    dongle: Option<Dongle>,
}

fn main() {
    let mut worker = Worker::default();
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        worker.take(&event.data());
        post(&Report::Ready);
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&Report::Ready);
}

impl Worker {
    fn take(&mut self, job: &JsValue) {
        if job.is_instance_of::<ArrayBuffer>() {
            self.equaliser.take(unpack(job), |outcome| post(&Report::Equalised(outcome)));
        } else if let Some(parts) = job.dyn_ref::<Array>() {
            self.answer(unpack(&parts.get(0)), parts.get(1)).unwrap_or_else(|error| {
                let unknown_format = matches!(error, Error::NotAudio | Error::UnknownCodec);
                post(&Report::Failed { cause: error.to_string(), unknown_format });
            });
        } else {
            unpack::<Sweep>(job).run().for_each(|points| post(&Report::Swept(points)));
        }
    }

    fn answer(&mut self, request: Request, subject: JsValue) -> Result<(), Error> {
        match request {
            Request::Decode(how) => post(&decode::decode(subject.into(), how)?),
            // The decoder says what is wrong with a file that does not open.
            Request::Watch(how) => self.watching = Watching::open(subject.into(), how).ok(),
            Request::Follow(progress) => {
                if let Some(watching) = &mut self.watching {
                    post(&Report::Watched(watching.follow(progress)?));
                }
            }
            Request::FinishWatching => {
                post(&Report::Watched(self.watching.take().map(Watching::finish).unwrap_or_default()));
                post(&Report::Finished { may_be_iq: false });
            }
            Request::Excerpt(how, seconds) => post(&decode::excerpt(subject.into(), how, seconds)?),
            Request::Survey(format, rate) => {
                post(&Report::Spectrum(aprs_audio::iq_spectrum(
                    BlobSource::for_hopping(subject.into()),
                    format,
                    rate,
                )?));
            }
            Request::Tune(tuning, mode, repair) => self.dongle = Some(Dongle::new(tuning, mode, repair)?),
            Request::Receive => {
                if let Some(dongle) = &mut self.dongle {
                    post(&Report::Received(dongle.receive(&Uint8Array::new(&subject).to_vec())));
                }
            }
        }
        Ok(())
    }
}

fn unpack<T: DeserializeOwned>(bytes: &JsValue) -> T {
    postcard::from_bytes(&Uint8Array::new(bytes).to_vec()).expect("the page sends what the worker knows")
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(report: &Report) {
    let bytes = postcard::to_allocvec(report).expect("reports are plain data");
    scope().post_message(&Uint8Array::from(&bytes[..])).expect("bytes can always be posted");
}
