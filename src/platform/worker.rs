//! Hands long work to a worker.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use aprs_worker::{Report, Request};
use gloo::events::EventListener;
use js_sys::{Array, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

/// Requests that may wait, of those that may be dropped. On a device that cannot keep up, the oldest are dropped.
const MOST_WAITING: usize = 4;

/// A worker that takes one request at a time. Dropping it cancels the work.
pub struct Job {
    queue: Rc<RefCell<Queue>>,
    _listeners: [EventListener; 2],
}

struct Queue {
    worker: Worker,
    is_idle: bool,
    /// Each with whether it may be dropped.
    waiting: VecDeque<(JsValue, bool)>,
}

impl Queue {
    fn hand_over(&mut self) {
        if self.is_idle
            && let Some((request, _)) = self.waiting.pop_front()
        {
            self.is_idle = false;
            self.worker.post_message(&request).expect("blobs and bytes can be posted");
        }
    }
}

impl Job {
    pub fn new(on_report: impl Fn(Report) + Clone + 'static) -> Result<Self, JsValue> {
        let worker = Worker::new("worker.js")?;
        let queue =
            Rc::new(RefCell::new(Queue { worker: worker.clone(), is_idle: false, waiting: VecDeque::new() }));
        let failed =
            || Report::Failed { cause: "the worker stopped unexpectedly".into(), unknown_format: false };
        let on_error = EventListener::new(&worker, "error", {
            let on_report = on_report.clone();
            move |_| on_report(failed())
        });
        let on_message = EventListener::new(&worker, "message", {
            let queue = queue.clone();
            move |event| {
                let bytes =
                    event.unchecked_ref::<MessageEvent>().data().unchecked_into::<Uint8Array>().to_vec();
                match postcard::from_bytes(&bytes).unwrap_or_else(|_| failed()) {
                    Report::Ready => {
                        let mut queue = queue.borrow_mut();
                        queue.is_idle = true;
                        queue.hand_over();
                    }
                    report => on_report(report),
                }
            }
        });
        Ok(Self { queue, _listeners: [on_message, on_error] })
    }

    /// A worker for one request.
    pub fn start(request: JsValue, on_report: impl Fn(Report) + Clone + 'static) -> Result<Self, JsValue> {
        Self::new(on_report).inspect(|job| job.submit(request))
    }

    /// `aprs_worker` says what a request may be.
    pub fn submit(&self, request: JsValue) {
        let mut queue = self.queue.borrow_mut();
        queue.waiting.push_back((request, false));
        queue.hand_over();
    }

    /// For work that comes in real time.
    pub fn keep_up_with(&self, request: JsValue) {
        let mut queue = self.queue.borrow_mut();
        if queue.waiting.len() >= MOST_WAITING
            && let Some(oldest) = queue.waiting.iter().position(|&(_, may_be_dropped)| may_be_dropped)
        {
            queue.waiting.remove(oldest);
        }
        queue.waiting.push_back((request, true));
        queue.hand_over();
    }
}

/// A request, with the file or the samples that it is about.
pub fn request(request: &Request, subject: &JsValue) -> JsValue {
    let bytes = postcard::to_allocvec(request).expect("requests are plain data");
    Array::of2(&Uint8Array::from(&bytes[..]), subject).into()
}

impl Drop for Job {
    fn drop(&mut self) {
        self.queue.borrow().worker.terminate();
    }
}
