//! Runs long jobs off the main thread. The page cancels one by ending the worker.

mod blob;
mod decode;

use aprs_audio::Error;
use aprs_lab::Sweep;
use aprs_modem::{Equaliser, Mode, Repair};
use aprs_worker::Report;
use js_sys::{Array, ArrayBuffer, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

fn main() {
    let mut equaliser = Equaliser::default();
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let request = event.data();
        if let Some(bytes) = request.dyn_ref::<ArrayBuffer>() {
            let burst =
                postcard::from_bytes(&Uint8Array::new(bytes).to_vec()).expect("the worklet sends a burst");
            equaliser.take(burst, |outcome| post(&Report::Equalised(outcome)));
        } else if let Some(bytes) = request.dyn_ref::<Uint8Array>() {
            let sweep: Sweep = postcard::from_bytes(&bytes.to_vec()).expect("the page sends a sweep");
            sweep.run().for_each(|points| post(&Report::Swept(points)));
        } else {
            read_file(request.unchecked_ref());
        }
        post(&Report::Ready);
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(&Report::Ready);
}

fn read_file(request: &Array) {
    let file = request.get(0).unchecked_into();
    let report = if let Some(seconds) = request.get(1).as_f64() {
        decode::excerpt(file, seconds)
    } else {
        let repair = if request.get(1).is_truthy() { Repair::On } else { Repair::Off };
        let mode = request.get(2).as_f64().and_then(|baud| Mode::at(baud as u32)).unwrap_or_default();
        decode::decode(file, mode, repair)
    };
    post(&report.unwrap_or_else(|error| Report::Failed {
        unknown_format: matches!(error, Error::NotAudio | Error::UnknownCodec),
        cause: error.to_string(),
    }));
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(report: &Report) {
    let bytes = postcard::to_allocvec(report).expect("reports are plain data");
    scope().post_message(&Uint8Array::from(&bytes[..])).expect("bytes can always be posted");
}
