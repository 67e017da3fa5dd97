//! Limits what a station sends while nobody is at the keyboard.

use std::collections::VecDeque;

/// The most transmissions in so many milliseconds. The fastest beacon takes half of the second limit.
const LIMITS: [(usize, i64); 2] = [(6, 60_000), (20, 300_000)];

#[derive(Default)]
pub(crate) struct RateCap {
    /// Newest first.
    sent_ms: VecDeque<i64>,
}

impl RateCap {
    pub fn allows(&self, now_ms: i64) -> bool {
        // A clock that is set back must not silence the station until it has caught up.
        let has_room = |(most, window_ms): (usize, i64)| {
            self.sent_ms.get(most - 1).is_none_or(|&oldest| (now_ms - oldest).abs() >= window_ms)
        };
        LIMITS.into_iter().all(has_room)
    }

    pub fn count(&mut self, now_ms: i64) {
        self.sent_ms.push_front(now_ms);
        self.sent_ms.truncate(LIMITS[1].0);
    }
}
