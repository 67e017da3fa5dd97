//! How long ago a station was heard.

use std::fmt;

const MINUTE_S: i64 = 60;
const HOUR_S: i64 = 3600;
const DAY_S: i64 = 86_400;

/// A span of time since a packet. It displays roughly, as in "91 min".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Age {
    seconds: i64,
}

impl Age {
    /// Both are in milliseconds since 1970. A packet from the future has no age yet.
    pub fn between(heard_ms: i64, now_ms: i64) -> Self {
        Self { seconds: (now_ms.saturating_sub(heard_ms) / 1000).max(0) }
    }

    /// How faint to draw the station: 0 under 15 minutes, 1 under 45, 2 under two hours, and then 3.
    pub fn staleness(self) -> u8 {
        [15, 45, 120].iter().filter(|&&minutes| self.seconds >= minutes * MINUTE_S).count() as u8
    }
}

impl fmt::Display for Age {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.seconds {
            seconds if seconds < 2 * MINUTE_S => write!(f, "{seconds} s"),
            seconds if seconds < 2 * HOUR_S => write!(f, "{} min", seconds / MINUTE_S),
            seconds if seconds < 2 * DAY_S => write!(f, "{} h", seconds / HOUR_S),
            seconds => write!(f, "{} days", seconds / DAY_S),
        }
    }
}
