//! The state that outlives any one screen, and how components follow it.

use std::cell::{Ref, RefCell};
use std::rc::{Rc, Weak};

use aprs_packet::aprs::Devices;
use aprs_probe::Watcher;
use yew::prelude::*;

use crate::audio::{Input, Recent, Scope};
use crate::compose::Composer;
use crate::learn::Notebook;
use crate::lora::Typed;
use crate::map::Atlas;
use crate::packets::Log;
use crate::settings::Settings;
use crate::signal::Subject;
use crate::station::{Operator, Phase};
use crate::tracker::Workshop;
use crate::widgets::Volume;

/// A value that redraws the components which watch it.
#[derive(Default)]
pub struct Watched<T> {
    value: RefCell<T>,
    watchers: RefCell<Vec<Weak<UseForceUpdateHandle>>>,
}

impl<T> Watched<T> {
    pub fn get(&self) -> Ref<'_, T> {
        self.value.borrow()
    }

    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let result = self.update_unseen(change);
        self.watchers.borrow_mut().retain(|watcher| watcher.strong_count() > 0);
        let watchers: Vec<_> = self.watchers.borrow().iter().filter_map(Weak::upgrade).collect();
        watchers.iter().for_each(|watcher| watcher.force_update());
        result
    }

    /// Changes it without redrawing anything.
    pub fn update_unseen<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        change(&mut self.value.borrow_mut())
    }

    pub fn set(&self, value: T) {
        self.update(|old| *old = value);
    }
}

#[derive(Default)]
pub struct Studio {
    pub log: Watched<Log>,
    pub settings: Watched<Settings>,
    pub devices: Watched<Devices>,
    pub composer: Watched<Composer>,
    /// The station chosen on the map.
    pub station: Watched<Option<String>>,
    pub input: Watched<Input>,
    pub recent: Watched<Recent>,
    /// What the Signal screen shows, or why it cannot.
    pub subject: Watched<Option<Result<Rc<Subject>, String>>>,
    pub notebook: Watched<Notebook>,
    pub workshop: Watched<Workshop>,
    pub operator: Watched<Operator>,
    pub lora: Watched<Typed>,
    pub volume: Watched<Volume>,
    /// Follows the log, while the map is shown.
    pub atlas: RefCell<Atlas>,
    /// Runs beside the live receiver.
    pub watcher: RefCell<Option<Watcher>>,
    /// Changes too often to watch: its readers poll it once a display frame.
    pub scope: RefCell<Scope>,
}

/// The page's one studio.
pub fn studio() -> &'static Studio {
    thread_local!(static STUDIO: &'static Studio = Box::leak(Box::default()));
    STUDIO.with(|studio| *studio)
}

/// Reads a part of the studio, and redraws the component whenever that part changes.
#[hook]
pub fn use_watched<T: 'static>(watched: &'static Watched<T>) -> Ref<'static, T> {
    let redraw = use_force_update();
    let watcher = use_memo((), |()| redraw);
    use_effect_with((), move |()| {
        watched.watchers.borrow_mut().push(Rc::downgrade(&watcher));
        // The value may have changed between this component's first drawing and now.
        watcher.force_update();
    });
    watched.get()
}

/// Whether the page is listening, on the air or flashing, so that a reload or a sleep would spoil something.
#[hook]
pub fn use_at_work() -> bool {
    let (input, operator) = (use_watched(&studio().input), use_watched(&studio().operator));
    let workshop = use_watched(&studio().workshop);
    input.activity().is_some() || operator.phase != Phase::Off || workshop.is_at_work()
}
