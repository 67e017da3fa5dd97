//! The one way in which screens keep the user's place and typing, through navigation, a reload and an update.
//!
//! Declare a value with [`kept!`], and follow it with [`use_kept`] where `use_state` would lose it.

pub mod scroll;

use std::cell::Ref;
use std::collections::BTreeSet;

use gloo::{events::EventListener, utils::window};
use serde::{Serialize, de::DeserializeOwned};
use yew::hook;

use super::store::{Store, singleton, use_store};
use crate::platform::browser::property;
pub use crate::platform::kept::Lifetime;
use crate::platform::kept::{key, read, write};

/// A [`Store`] that saves itself at every change.
pub struct Kept<T> {
    name: &'static str,
    lifetime: Lifetime,
    store: Store<T>,
}

impl<T: Default + Serialize + DeserializeOwned> Kept<T> {
    /// For [`kept!`]. What is missing or unreadable in storage gives the default.
    pub fn open(name: &'static str, lifetime: Lifetime) -> &'static Self {
        let kept: &'static Self = Box::leak(Box::new(Self { name, lifetime, store: Store::default() }));
        kept.load();
        if lifetime == Lifetime::Browser {
            let on_storage = move |event: &web_sys::Event| {
                if property(event, "key").as_string().is_none_or(|changed| changed == key(name)) {
                    kept.load();
                }
            };
            EventListener::new(&window(), "storage", on_storage).forget();
        }
        kept
    }

    pub fn get(&self) -> Ref<'_, T> {
        self.store.get()
    }

    pub fn set(&self, value: T) {
        self.update(|old| *old = value);
    }

    pub fn update<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let result = self.store.update(change);
        let json = serde_json::to_string(&*self.get()).expect("a kept value is plain data");
        save(self.name, self.lifetime, &json);
        result
    }

    fn load(&self) {
        let stored = read(self.name, self.lifetime).and_then(|json| serde_json::from_str(&json).ok());
        self.store.set(stored.unwrap_or_default());
    }
}

/// Declares a function that returns a [`Kept`] value: `kept!(fn search() -> String, "listen.search", Tab)`.
macro_rules! kept {
    ($(#[$doc:meta])* $visibility:vis fn $function:ident() -> $kind:ty, $name:literal, $lifetime:ident) => {
        $(#[$doc])*
        $visibility fn $function() -> &'static $crate::services::kept::Kept<$kind> {
            use $crate::services::kept::{Kept, Lifetime};
            thread_local!(static VALUE: &'static Kept<$kind> = Kept::open($name, Lifetime::$lifetime));
            VALUE.with(|value| *value)
        }
    };
}
pub(crate) use kept;

/// Reads a kept value, and redraws the component whenever it changes.
#[hook]
pub fn use_kept<T: 'static>(kept: &'static Kept<T>) -> Ref<'static, T> {
    use_store(&kept.store)
}

singleton! {
    /// The names of the values whose last change could not be stored.
    fn unsaved() -> Store<BTreeSet<&'static str>>
}

/// Whether a reload would lose something that the user has typed.
#[hook]
pub fn use_has_unsaved_typing() -> bool {
    !use_store(unsaved()).is_empty()
}

fn save(name: &'static str, lifetime: Lifetime, json: &str) {
    let is_unsaved = write(name, lifetime, json).is_err() && lifetime != Lifetime::Tab;
    let was_unsaved = unsaved().get().contains(name);
    if is_unsaved != was_unsaved {
        unsaved().update(|names| if is_unsaved { names.insert(name) } else { names.remove(name) });
    }
}
