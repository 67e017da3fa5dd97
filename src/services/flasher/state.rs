//! The board on the bench, and the work in hand.

use std::cell::Ref;
use std::collections::BTreeMap;
use std::rc::Rc;

use aprs_flash::{Board, Console, Firmware, Plan, Progress};
use aprs_tracker::{Invalid, Key, Settings};
use gloo::events::EventListener;
use yew::hook;

use crate::platform::serial::{Loader, Monitor, Port};
use crate::services::store::{Store, singleton, use_store};

/// Each name that has an SSID, with its SSID.
const ADDRESSES: [(Key, Key); 3] =
    [(Key::Callsign, Key::Ssid), (Key::Path1, Key::Path1Ssid), (Key::Path2, Key::Path2Ssid)];

#[derive(Default)]
pub struct Flasher {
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
pub enum Tab {
    #[default]
    Settings,
    Firmware,
    Rehearsal,
}

#[derive(Default)]
pub enum Connection {
    #[default]
    None,
    /// With the tries that have failed.
    Trying(u32),
    Loader(Loader, Rc<Board>),
    Monitor(Monitor),
}

/// What is being written.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Settings,
    Firmware,
    /// Our own firmware, after which the settings are next.
    Install,
    Everything,
}

impl Purpose {
    pub fn what(self) -> &'static str {
        match self {
            Self::Settings => "the settings",
            Self::Firmware | Self::Install => "the firmware",
            Self::Everything => "the whole flash",
        }
    }

    pub(super) fn if_stopped(self) -> &'static str {
        match self {
            Self::Settings => "The board's firmware is untouched, but its settings may be incomplete.",
            Self::Firmware | Self::Install => {
                "The board's firmware is incomplete and may not start. The boot loader in its ROM is unharmed."
            }
            Self::Everything => {
                "The flash is part old and part new, so the board may not start. The boot loader in its \
                 ROM is unharmed."
            }
        }
    }
}

/// A plan for one board.
#[derive(Clone)]
pub struct Task {
    pub mac: String,
    pub plan: Rc<Plan>,
    pub purpose: Purpose,
}

pub struct Work {
    pub label: String,
    pub progress: Progress,
    pub started_ms: f64,
    pub is_cancelled: bool,
    pub(super) _closing_guard: EventListener,
}

pub struct News {
    pub is_failure: bool,
    pub title: String,
    pub advice: String,
}

impl Flasher {
    pub fn connection(&self) -> &Connection {
        &self.connection
    }

    pub fn work(&self) -> Option<&Work> {
        self.work.as_ref()
    }

    pub fn news(&self) -> Option<&News> {
        self.news.as_ref()
    }

    pub fn tab(&self) -> Tab {
        self.tab
    }

    pub fn firmware(&self) -> &Rc<Firmware> {
        &self.firmware
    }

    pub fn console(&self) -> &Console {
        &self.console
    }

    pub fn is_manual(&self) -> bool {
        self.is_manual
    }

    pub fn is_ours(&self) -> bool {
        self.is_ours
    }

    pub fn expected(&self) -> Option<&(Settings, i64)> {
        self.expected.as_ref()
    }

    /// A write that stopped part of the way, if its board is the one connected.
    pub fn unfinished(&self) -> Option<&Task> {
        let (loader, _) = self.connected()?;
        self.unfinished.as_ref().filter(|task| task.mac == loader.mac())
    }

    pub fn connected(&self) -> Option<(Loader, Rc<Board>)> {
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
    pub fn text(&self, key: Key) -> String {
        let part = |(name, ssid)| match self.typed_address(name)? {
            (before, _) if key == name => Some(before.into()),
            (_, after) => (key == ssid).then(|| after.into()),
        };
        ADDRESSES.into_iter().find_map(part).unwrap_or_else(|| self.whole_text(key))
    }

    /// What the form shows for a setting.
    pub fn shown(&self, key: Key) -> String {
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

    pub fn settings(&self) -> Result<Settings, Vec<Invalid>> {
        Settings::parse(self.keys(), |key| self.text(key))
    }

    /// The settings that the firmware in question has.
    pub fn keys(&self) -> &'static [Key] {
        if self.is_ours { Key::ALL } else { Key::COMMON }
    }
}

singleton!(fn store() -> Store<Flasher>);

pub fn current() -> Ref<'static, Flasher> {
    store().get()
}

#[hook]
pub fn use_current() -> Ref<'static, Flasher> {
    use_store(store())
}

pub fn show_tab(tab: Tab) {
    change(|flasher| flasher.tab = tab);
}

pub(super) fn change<R>(edit: impl FnOnce(&mut Flasher) -> R) -> R {
    store().update(edit)
}

pub(super) fn tell(title: impl Into<String>, advice: impl Into<String>) {
    change(|flasher| {
        flasher.news = Some(News { is_failure: false, title: title.into(), advice: advice.into() })
    });
}

pub(super) fn fail(title: impl Into<String>, advice: impl Into<String>) {
    change(|flasher| {
        flasher.news = Some(News { is_failure: true, title: title.into(), advice: advice.into() })
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_may_be_typed_whole() {
        let mut flasher = Flasher::default();
        flasher.edit(Key::Callsign, "n0call-9".into());
        flasher.edit(Key::Path2, "WIDE2-1".into());
        let settings = flasher.settings().unwrap();
        let values = [Key::Callsign, Key::Ssid, Key::Path2, Key::Path2Ssid].map(|key| settings.text(key));
        assert_eq!(values, ["N0CALL", "9", "WIDE2", "1"]);
        assert_eq!([Key::Callsign, Key::Ssid].map(|key| flasher.shown(key)), ["n0call-9", "9"]);

        flasher.edit(Key::Ssid, "11".into());
        assert_eq!([Key::Callsign, Key::Ssid].map(|key| flasher.shown(key)), ["n0call", "11"]);
    }
}
