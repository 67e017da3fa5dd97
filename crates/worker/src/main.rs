//! A Web Worker that runs one long job off the page's main thread.

mod run;

use aprs_worker::{Message, Start, Status};
use js_sys::Array;
use run::{Inbox, Run};
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

/// Takes each message after the first.
type Listener = Box<dyn FnMut(JsValue)>;

fn main() {
    let mut job: Option<Listener> = None;
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        match &mut job {
            Some(listener) => listener(event.data()),
            None => job = Some(start(&event.data().into())),
        }
        post(Status::<()>::Idle);
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    post(Status::<()>::Idle);
}

fn start(message: &Array) -> Listener {
    let attachment = message.get(1);
    match read(message.get(0)) {
        Start::Identify(job) => launch(job, attachment),
        Start::Decode(job) => launch(job, attachment),
        Start::Report(job) => launch(job, attachment),
        Start::Excerpt(job) => launch(job, attachment),
        Start::Survey(job) => launch(job, attachment),
        Start::Demodulate(job) => launch(job, attachment),
        Start::Equalise(job) => launch(job, attachment),
        Start::Audition(job) => launch(job, attachment),
        Start::Sweep(job) => launch(job, attachment),
    }
}

/// A job that has ended or failed ignores any input that was already on its way.
fn launch<J: Run + 'static>(job: J, attachment: JsValue) -> Listener {
    let fail = |error| post(Status::<J::Reply>::Failed(error));
    let mut inbox: Option<Inbox<J::Input>> =
        match job.run(read(attachment), |reply| post(Status::Reply(reply))) {
            Ok(inbox) => inbox,
            Err(error) => {
                fail(error);
                None
            }
        };
    Box::new(move |message| {
        let Some(take) = &mut inbox else { return };
        let taken = take(read(message));
        if let Err(error) = taken {
            inbox = None;
            fail(error);
        }
    })
}

fn read<T: Message>(message: JsValue) -> T {
    T::from_js(message).expect("the page and the worker are built together")
}

fn post<R: Serialize + DeserializeOwned>(status: Status<R>) {
    scope().post_message(&status.into_js()).expect("bytes can always be posted");
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
