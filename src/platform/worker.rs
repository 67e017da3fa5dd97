//! Runs a job in a Web Worker. `aprs_worker` has the jobs and the protocol.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::marker::PhantomData;
use std::rc::Rc;

use aprs_worker::{Job, JobError, Message, Status};
use futures::StreamExt;
use futures::channel::mpsc::{self, UnboundedReceiver};
use gloo::events::EventListener;
use js_sys::Array;
use wasm_bindgen::prelude::*;
use web_sys::MessageEvent;

/// With this many messages waiting, real-time input pushes out the oldest of its kind.
const MAX_BACKLOG: usize = 4;

/// A worker that runs a job of type `J`. Dropping it cancels the job.
pub struct Worker<J> {
    queue: Rc<RefCell<Queue>>,
    _listeners: [EventListener; 2],
    job: PhantomData<J>,
}

/// Messages wait here and not in the browser's own queue, from which none could be dropped.
struct Queue {
    worker: web_sys::Worker,
    is_idle: bool,
    waiting: VecDeque<Waiting>,
}

struct Waiting {
    message: JsValue,
    may_be_dropped: bool,
}

impl<J: Job> Worker<J> {
    pub fn start(
        job: J,
        attachment: J::Attachment,
        on_reply: impl Fn(Result<J::Reply, JobError>) + 'static,
    ) -> Result<Self, JsValue> {
        let worker = web_sys::Worker::new("worker.js")?;
        let queue = Queue { worker: worker.clone(), is_idle: false, waiting: VecDeque::new() };
        let queue = Rc::new(RefCell::new(queue));
        let request = Array::of2(&job.into_start().into_js(), &attachment.into_js());
        queue.borrow_mut().push(Waiting { message: request.into(), may_be_dropped: false });

        let on_reply = Rc::new(on_reply);
        let on_error = EventListener::new(&worker, "error", {
            let on_reply = on_reply.clone();
            move |_| on_reply(Err(JobError::Crashed))
        });
        let on_message = EventListener::new(&worker, "message", {
            let queue = queue.clone();
            move |event| match Status::from_js(event.unchecked_ref::<MessageEvent>().data()) {
                Some(Status::Idle) => queue.borrow_mut().note_idle(),
                Some(Status::Reply(reply)) => on_reply(Ok(reply)),
                Some(Status::Failed(error)) => on_reply(Err(error)),
                None => on_reply(Err(JobError::Crashed)),
            }
        });
        Ok(Self { queue, _listeners: [on_message, on_error], job: PhantomData })
    }

    /// The input is delivered however long the worker takes.
    pub fn send(&self, input: J::Input) {
        self.queue.borrow_mut().push(Waiting { message: input.into_js(), may_be_dropped: false });
    }

    /// For input that arrives in real time. On a device that cannot keep up, the oldest is dropped.
    pub fn send_live(&self, input: J::Input) {
        self.queue.borrow_mut().push(Waiting { message: input.into_js(), may_be_dropped: true });
    }
}

/// A worker whose replies are awaited. Dropping it cancels the job.
pub struct Replies<J: Job> {
    pub worker: Worker<J>,
    replies: UnboundedReceiver<Result<J::Reply, JobError>>,
}

impl<J: Job<Reply: 'static>> Replies<J> {
    pub fn start(job: J, attachment: J::Attachment) -> Result<Self, JobError> {
        let (sender, replies) = mpsc::unbounded();
        let worker = Worker::start(job, attachment, move |reply| drop(sender.unbounded_send(reply)));
        Ok(Self { worker: worker.map_err(|_| JobError::Crashed)?, replies })
    }

    pub async fn next(&mut self) -> Result<J::Reply, JobError> {
        self.replies.next().await.unwrap_or(Err(JobError::Crashed))
    }
}

impl Queue {
    fn push(&mut self, new: Waiting) {
        if self.waiting.len() >= MAX_BACKLOG
            && let Some(oldest) = self.waiting.iter().position(|waiting| waiting.may_be_dropped)
        {
            self.waiting.remove(oldest);
        }
        self.waiting.push_back(new);
        self.post_next();
    }

    fn note_idle(&mut self) {
        self.is_idle = true;
        self.post_next();
    }

    fn post_next(&mut self) {
        if !self.is_idle {
            return;
        }
        let Some(next) = self.waiting.pop_front() else { return };
        self.is_idle = false;
        self.worker.post_message(&next.message).expect("blobs and bytes can be posted");
    }
}

impl<J> Drop for Worker<J> {
    fn drop(&mut self) {
        self.queue.borrow().worker.terminate();
    }
}
