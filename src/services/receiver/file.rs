//! Gives the receiver's one place to the reading of files, which `recordings` does.

use futures::future::{AbortHandle, Abortable};
use wasm_bindgen_futures::spawn_local;

use super::source::{FileTask, Source};
use super::{input, switch};

/// Closes the open source, and runs a task in its place. Stopping the receiver, or opening another source, drops it.
pub fn run_file_task(task: impl Future<Output = ()> + 'static) {
    let (abort, registration) = AbortHandle::new_pair();
    switch::begin(Source::Files(FileTask { abort, name: String::new(), done: None }));
    let generation = input::current().generation;
    spawn_local(async move {
        if Abortable::new(task, registration).await.is_ok() && input::current().generation == generation {
            switch::stop();
        }
    });
}

/// Shows which file the task is at. `done` is from 0 to 1, or `None` until the decoding starts.
pub fn show_progress(name: String, done: Option<f32>) {
    input::store().update(|input| {
        if let Source::Files(task) = &mut input.source {
            task.name = name;
            task.done = done;
        }
    });
}
