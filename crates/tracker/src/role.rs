//! What a tracker is for, and the settings that suit that.

use alloc::vec::Vec;

use crate::Key;

/// What carries the tracker.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Role {
    Car,
    Walker,
    Balloon,
    Fixed,
}

impl Role {
    /// Settings to start from, for the firmware that has these keys. None asks for more than two hops.
    pub fn settings(self, keys: &[Key]) -> Vec<(Key, &'static str)> {
        // Without a schedule the interval has to do, and a balloon cannot drop its path on the way up.
        let has_schedule = keys.contains(&Key::Schedule);
        let either = |with, without| if has_schedule { with } else { without };
        let (ssid, symbol, path, schedule, minutes) = match self {
            Self::Car => ("9", ">", ["WIDE1", "WIDE2"], "smart", either("15", "2")),
            Self::Walker => ("7", "[", ["WIDE1", "WIDE2"], "smart", either("10", "3")),
            Self::Balloon => ("11", "O", ["", either("WIDE2", "")], "balloon", "2"),
            Self::Fixed => ("0", "-", ["", "WIDE2"], "fixed", "30"),
        };
        let speeds = [Key::SlowSpeed, Key::FastSpeed, Key::FastInterval];
        // A beacon every 250 m.
        let pace = if self == Self::Walker { ["2", "30", "30"] } else { speeds.map(Key::default) };
        let others = [
            (Key::Ssid, ssid),
            (Key::SymbolTable, "/"),
            (Key::Symbol, symbol),
            (Key::Path1, path[0]),
            (Key::Path1Ssid, "1"),
            (Key::Path2, path[1]),
            (Key::Path2Ssid, "1"),
            (Key::Schedule, schedule),
            (Key::Interval, minutes),
        ];
        others.into_iter().chain(speeds.into_iter().zip(pace)).filter(|(key, _)| keys.contains(key)).collect()
    }
}
