//! Diagnostics, and output that must never hold the program up.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{SyncSender, TrySendError, sync_channel};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

/// Lines that may wait for a reader, beyond what the system holds.
const QUEUE_LEN: usize = 4096;
/// At the end, a reader that takes no line for this long is given up on.
const PATIENCE: Duration = Duration::from_secs(1);

static DETACHED_NOTES: OnceLock<Outlet> = OnceLock::new();

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn note(message: impl Display) {
    let line = format!("aprs: {message}\n");
    match DETACHED_NOTES.get() {
        Some(outlet) => drop(outlet.offer(line)),
        None => drop(io::stderr().write_all(line.as_bytes())),
    }
}

/// From now on a [`note`] is dropped rather than waited for.
pub fn detach_notes() {
    DETACHED_NOTES.get_or_init(|| Outlet::new(io::stderr()));
}

/// Call it before the program ends.
pub fn flush_notes() {
    if let Some(outlet) = DETACHED_NOTES.get() {
        outlet.flush();
    }
}

/// Why a line was dropped.
#[derive(Clone, Copy)]
pub enum Dropped {
    NotRead,
    Closed,
}

/// Writes lines on a thread of its own.
pub struct Outlet {
    queue: SyncSender<String>,
    progress: Arc<Progress>,
}

#[derive(Default)]
struct Progress {
    waiting_count: AtomicUsize,
    is_closed: AtomicBool,
}

impl Outlet {
    pub fn new(mut output: impl Write + Send + 'static) -> Self {
        let (queue, lines) = sync_channel::<String>(QUEUE_LEN);
        let progress = Arc::new(Progress::default());
        let shared = progress.clone();
        thread::spawn(move || {
            for line in lines {
                if output.write_all(line.as_bytes()).is_err() {
                    break;
                }
                shared.waiting_count.fetch_sub(1, Relaxed);
            }
            shared.is_closed.store(true, Relaxed);
        });
        Self { queue, progress }
    }

    /// Never waits.
    pub fn offer(&self, line: String) -> Result<(), Dropped> {
        self.progress.waiting_count.fetch_add(1, Relaxed);
        self.queue.try_send(line).map_err(|refusal| {
            self.progress.waiting_count.fetch_sub(1, Relaxed);
            match refusal {
                TrySendError::Full(_) => Dropped::NotRead,
                TrySendError::Disconnected(_) => Dropped::Closed,
            }
        })
    }

    /// Waits for the lines to be written, for as long as they are being read.
    pub fn flush(&self) {
        let mut waiting_count = usize::MAX;
        let mut deadline = Instant::now() + PATIENCE;
        while waiting_count > 0 && !self.progress.is_closed.load(Relaxed) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(2));
            let count = self.progress.waiting_count.load(Relaxed);
            if count < waiting_count {
                deadline = Instant::now() + PATIENCE;
            }
            waiting_count = count;
        }
    }
}
