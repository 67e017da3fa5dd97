//! Gives the receiver's one place to the reading of files, which `recordings` does.

use super::source::{FileTask, Source};
use super::{input, switch};
use crate::platform::Task;

/// Closes the open source, and runs a task in its place. Stopping the receiver, or opening another source, drops it.
pub fn run_file_task(reading: impl Future<Output = ()> + 'static) {
    let task = Task::spawn(async {
        reading.await;
        switch::stop();
    });
    switch::begin(Source::Files(FileTask { _task: task, name: String::new(), done: None }));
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
