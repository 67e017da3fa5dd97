//! Thin wrappers of the browser. They keep no state of the page's, and draw nothing.

pub mod audio;
pub mod back;
pub mod bluetooth;
pub mod browser;
mod database;
pub mod dongle;
pub mod download;
pub mod journal;
pub mod kept;
pub mod location;
pub mod log_store;
pub mod serial;
mod task;
pub mod updates;
mod wake_lock;
mod worker;

pub use task::Task;
pub use wake_lock::WakeLock;
pub use worker::{Replies, Worker};
