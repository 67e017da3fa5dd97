//! Runs one long job off the main thread. The page cancels it by ending the worker.

mod blob;

use std::collections::VecDeque;
use std::mem;

use aprs_audio::{Error, Recording};
use aprs_lab::Sweep;
use aprs_modem::{Mode, Repair, StereoReceiver};
use aprs_probe::Watcher;
use aprs_worker::{ENDING_SECONDS, Report};
use js_sys::{Array, Date, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, DedicatedWorkerGlobalScope, MessageEvent};

const REPORT_EVERY_MS: f64 = 100.0;

fn main() {
    let on_message = Closure::once_into_js(|event: MessageEvent| {
        if let Some(bytes) = event.data().dyn_ref::<Uint8Array>() {
            let sweep: Sweep = postcard::from_bytes(&bytes.to_vec()).expect("the page sends a sweep");
            return sweep.run().for_each(|points| post(&Report::Swept(points)));
        }
        let request: Array = event.data().unchecked_into();
        let repair = if request.get(1).is_truthy() { Repair::On } else { Repair::Off };
        let mode = request.get(2).as_f64().and_then(|baud| Mode::at(baud as u32)).unwrap_or_default();
        post(&decode(request.get(0).unchecked_into(), mode, repair).unwrap_or_else(|error| Report::Failed {
            unknown_format: matches!(error, Error::NotAudio | Error::UnknownCodec),
            cause: error.to_string(),
        }));
    });
    scope().set_onmessage(Some(on_message.unchecked_ref()));
    post(&Report::Ready);
}

fn decode(file: Blob, mode: Mode, repair: Repair) -> Result<Report, Error> {
    let (source, share_read) = blob::BlobSource::new(file);
    let mut recording = Recording::open(source)?;
    let rate = recording.rate();
    if let Err(error) = mode.fits(rate) {
        return Ok(Report::Failed { cause: error.to_string(), unknown_format: false });
    }
    let mut receiver = StereoReceiver::for_mode(mode, rate, repair);
    let (mut watcher, mut captures) = (Watcher::for_mode(mode, rate), Vec::new());
    let (mut frames, mut len, mut reported_at) = (Vec::new(), 0, 0.0);
    let mut ending = [VecDeque::new(), VecDeque::new()];
    let outcome = loop {
        let sides = match recording.next_piece() {
            Ok(Some(piece)) => piece.sides(),
            end => break end.map(drop),
        };
        receiver.push(sides[0], sides[1], |heard| {
            watcher.note(heard.clone());
            frames.push(heard);
        });
        captures.extend(watcher.push(sides));
        len += sides[0].len() as u64;
        for (kept, side) in ending.iter_mut().zip(sides) {
            kept.extend(side);
            kept.drain(..kept.len().saturating_sub(rate.samples(ENDING_SECONDS)));
        }
        if Date::now() > reported_at + REPORT_EVERY_MS {
            let (frames, captures) = (mem::take(&mut frames), mem::take(&mut captures));
            post(&Report::Progress { done: share_read(), rate, frames, captures });
            reported_at = Date::now();
        }
    };
    receiver.finish(|heard| {
        watcher.note(heard.clone());
        frames.push(heard);
    });
    captures.extend(watcher.finish());
    post(&Report::Progress { done: 1.0, rate, frames, captures });
    outcome.map(|()| Report::Finished { rate, len, ending: ending.map(Vec::from) })
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn post(report: &Report) {
    let bytes = postcard::to_allocvec(report).expect("reports are plain data");
    scope().post_message(&Uint8Array::from(&bytes[..])).expect("bytes can always be posted");
}
