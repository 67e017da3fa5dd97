//! A future that runs in the background for as long as its handle is held.

use futures::future::{AbortHandle, Abortable};
use wasm_bindgen_futures::spawn_local;

/// Dropping it drops the future, and so any worker that the future waits for.
pub struct Task(AbortHandle);

impl Task {
    pub fn spawn(future: impl Future<Output = ()> + 'static) -> Self {
        let (handle, registration) = AbortHandle::new_pair();
        spawn_local(async move { Abortable::new(future, registration).await.unwrap_or_default() });
        Self(handle)
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.0.abort();
    }
}
