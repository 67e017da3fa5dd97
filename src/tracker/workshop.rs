//! The board on the bench, and the work in hand. It lives in the studio, so work outlasts the screen.

use std::collections::BTreeMap;
use std::rc::Rc;

use aprs_flash::{Board, Console, Firmware, Plan, Progress};
use aprs_tracker::{Invalid, Key, Settings};
use gloo::events::EventListener;

use super::transfer::Purpose;
use crate::serial::{Loader, Monitor, Port};
use crate::{studio::studio, widgets::Severity};

/// Each name that has an SSID, with its SSID.
const ADDRESSES: [(Key, Key); 3] =
    [(Key::Callsign, Key::Ssid), (Key::Path1, Key::Path1Ssid), (Key::Path2, Key::Path2Ssid)];

#[derive(Default)]
pub struct Workshop {
    pub(super) port: Option<Port>,
    pub(super) connection: Connection,
    /// Counts the connections, so that one which is slow can tell that it is no longer wanted.
    pub(super) turn: u32,
    /// Whether the faster baud rate has failed on this port.
    pub(super) is_slow: bool,
    /// Whether the board's buttons had to be pressed, so that it cannot be restarted from here either.
    pub(super) is_manual: bool,
    pub(super) work: Option<Work>,
    pub(super) unfinished: Option<Task>,
    pub(super) news: Option<News>,
    /// The settings that the user has typed. The rest are the board's.
    pub(super) edits: BTreeMap<Key, String>,
    /// The settings that the board last had.
    pub(super) known: BTreeMap<Key, String>,
    /// Whether the form is for our firmware. A connected board decides that.
    pub(super) is_ours: bool,
    pub(super) tab: Tab,
    pub(super) firmware: Rc<Firmware>,
    pub(super) console: Console,
    /// What the beacon should say, and when listening for it began.
    pub(super) expected: Option<(Settings, i64)>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Tab {
    #[default]
    Settings,
    Firmware,
    Rehearsal,
}

#[derive(Default)]
pub(super) enum Connection {
    #[default]
    None,
    /// With the tries that have failed.
    Trying(u32),
    Loader(Loader, Rc<Board>),
    Monitor(Monitor),
}

/// A plan for one board.
#[derive(Clone)]
pub(super) struct Task {
    pub mac: String,
    pub plan: Rc<Plan>,
    pub purpose: Purpose,
}

pub(super) struct Work {
    pub label: String,
    pub progress: Progress,
    pub started_ms: f64,
    pub is_cancelled: bool,
    pub _closing_guard: EventListener,
}

pub(super) struct News {
    pub severity: Severity,
    pub title: String,
    pub advice: String,
}

impl Workshop {
    pub fn is_at_work(&self) -> bool {
        self.work.is_some()
    }

    pub(super) fn connected(&self) -> Option<(Loader, Rc<Board>)> {
        if let Connection::Loader(loader, board) = &self.connection {
            Some((loader.clone(), board.clone()))
        } else {
            None
        }
    }

    pub(super) fn edit(&mut self, key: Key, text: String) {
        for (name, ssid) in ADDRESSES {
            // The SSID is in whichever field was typed in last.
            if key == ssid && self.typed_address(name).is_some() {
                self.edits.insert(name, self.text(name));
            }
        }
        self.edits.insert(key, text);
    }

    /// A setting's value. People type an address whole, as N0CALL-9, so that gives two.
    pub(super) fn text(&self, key: Key) -> String {
        let part = |(name, ssid)| match self.typed_address(name)? {
            (before, _) if key == name => Some(before.into()),
            (_, after) => (key == ssid).then(|| after.into()),
        };
        ADDRESSES.into_iter().find_map(part).unwrap_or_else(|| self.whole_text(key))
    }

    /// What the form shows for a setting.
    pub(super) fn shown(&self, key: Key) -> String {
        if self.typed_address(key).is_some() { self.whole_text(key) } else { self.text(key) }
    }

    fn typed_address(&self, name: Key) -> Option<(&str, &str)> {
        self.edits.get(&name)?.split_once('-')
    }

    fn whole_text(&self, key: Key) -> String {
        let typed = self.edits.get(&key).or(self.known.get(&key)).map_or(key.default(), String::as_str);
        if typed == Key::Callsign.default() && !self.edits.contains_key(&key) {
            String::new()
        } else {
            typed.into()
        }
    }

    pub(super) fn settings(&self) -> Result<Settings, Vec<Invalid>> {
        Settings::parse(self.keys(), |key| self.text(key))
    }

    /// The settings that the firmware in question has.
    pub(super) fn keys(&self) -> &'static [Key] {
        if self.is_ours { Key::ALL } else { Key::COMMON }
    }
}

pub(super) fn change<R>(edit: impl FnOnce(&mut Workshop) -> R) -> R {
    studio().workshop.update(edit)
}

pub(super) fn tell(severity: Severity, title: impl Into<String>, advice: impl Into<String>) {
    change(|workshop| workshop.news = Some(News { severity, title: title.into(), advice: advice.into() }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_be_typed_whole() {
        let mut workshop = Workshop::default();
        workshop.edit(Key::Callsign, "n0call-9".into());
        workshop.edit(Key::Path2, "WIDE2-1".into());
        let settings = workshop.settings().unwrap();
        let values = [Key::Callsign, Key::Ssid, Key::Path2, Key::Path2Ssid].map(|key| settings.text(key));
        assert_eq!(values, ["N0CALL", "9", "WIDE2", "1"]);
        assert_eq!([Key::Callsign, Key::Ssid].map(|key| workshop.shown(key)), ["n0call-9", "9"]);

        workshop.edit(Key::Ssid, "11".into());
        assert_eq!([Key::Callsign, Key::Ssid].map(|key| workshop.shown(key)), ["n0call", "11"]);
    }
}
