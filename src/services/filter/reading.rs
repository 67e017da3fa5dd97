//! Puts the log into words for the filter to search. A long log is read ahead of need, a little at a time.

use std::cell::{Cell, RefCell};

use aprs_log::{Filter, Search, Stars, Units, Wording};
use gloo::timers::future::TimeoutFuture;
use wasm_bindgen_futures::spawn_local;
use yew::prelude::*;

use crate::platform::browser;
use crate::services::log::{self, Log};
use crate::services::store::{Store, singleton, use_store};
use crate::services::{settings, towns};

/// So many entries are read on the spot when a filter needs them. More are read in the background.
const ON_THE_SPOT_LEN: usize = 3000;
/// Takes less than a frame to read.
const SLICE_LEN: usize = 400;
/// The results so far are shown after this many slices.
const SLICES_PER_REPORT: usize = 25;

/// What the words depend on, besides the entries. When it changes, all are read again.
#[derive(Clone, Copy, Default, PartialEq)]
struct Basis {
    generation: u32,
    units: Units,
    has_towns: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Progress {
    basis: Basis,
    /// The entries that have been read.
    pub count: usize,
}

#[derive(Default)]
struct Reader {
    basis: Basis,
    search: Search,
}

singleton!(fn reader() -> RefCell<Reader>);
singleton!(fn is_reading_ahead() -> Cell<bool>);
singleton! {
    /// Redraws its followers as the background reading gets on.
    fn reports() -> Store<()>
}

/// Reads up to `most` more entries.
fn read(most: usize) -> Progress {
    let log = log::current();
    let towns = towns::current();
    let units = settings::current().units();
    let basis = Basis { generation: log.generation(), units, has_towns: !towns.is_empty() };
    let mut reader = reader().borrow_mut();
    if reader.basis != basis {
        *reader = Reader { basis, search: Search::default() };
    }
    reader.search.read(log.entries(), &Wording::new(units, &towns, browser::date_and_time), most);
    Progress { basis, count: reader.search.read_count() }
}

/// How far the log has been read. It does not change while `is_needed` is false.
#[hook]
pub(super) fn use_progress(is_needed: bool) -> Progress {
    let log_len = log::use_current().entries().len();
    drop(settings::use_current());
    drop(towns::use_current(is_needed || log_len > ON_THE_SPOT_LEN));
    drop(use_store(reports()));
    if log_len - read(0).count > ON_THE_SPOT_LEN && !is_reading_ahead().replace(true) {
        spawn_local(read_ahead());
    }
    match (is_needed, is_reading_ahead().get()) {
        (false, _) => Progress::default(),
        (true, true) => read(0),
        (true, false) => read(ON_THE_SPOT_LEN),
    }
}

async fn read_ahead() {
    for slice in 1.. {
        TimeoutFuture::new(0).await;
        if read(SLICE_LEN).count == log::current().entries().len() {
            break;
        }
        if slice % SLICES_PER_REPORT == 0 {
            reports().set(());
        }
    }
    is_reading_ahead().set(false);
    reports().set(());
}

pub(super) fn find(log: &Log, filter: &Filter, stars: &Stars, now_ms: i64) -> Vec<usize> {
    reader().borrow_mut().search.find(log.entries(), log.chronology(), filter, stars, now_ms)
}

/// Calls `each` with the name of every station that some of the filter's packets are about.
pub fn stations_of(packets: &[usize], each: impl FnMut(&str)) {
    reader().borrow().search.stations_of(packets).for_each(each);
}
