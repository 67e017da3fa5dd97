//! Hands long work to the worker.

use aprs_worker::Report;
use gloo::events::EventListener;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

/// A worker that is doing one job. Dropping it cancels the work.
pub struct Job {
    worker: Worker,
    _listeners: [EventListener; 2],
}

impl Job {
    /// `aprs_worker` says what a request may be.
    pub fn start(request: JsValue, on_report: impl Fn(Report) + Clone + 'static) -> Result<Self, JsValue> {
        let worker = Worker::new("aprs-worker_loader.js")?;
        let failed =
            || Report::Failed { cause: "the worker stopped unexpectedly".into(), unknown_format: false };
        let on_error = EventListener::new(&worker, "error", {
            let on_report = on_report.clone();
            move |_| on_report(failed())
        });
        let on_message = EventListener::new(&worker, "message", {
            let worker = worker.clone();
            move |event| {
                let bytes =
                    event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec();
                match postcard::from_bytes(&bytes).unwrap_or_else(|_| failed()) {
                    Report::Ready => worker.post_message(&request).expect("blobs and bytes can be posted"),
                    report => on_report(report),
                }
            }
        });
        Ok(Self { worker, _listeners: [on_message, on_error] })
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}
