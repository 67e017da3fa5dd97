//! The one filter of the packet list, the map, the reception report and the exports.

mod reading;

use std::cell::RefCell;
use std::rc::Rc;

use aprs_log::{Category, Filter, Limits, Period, Stars, Window};
pub use reading::stations_of;
use yew::hook;

use super::clock::use_now_ms;
use super::kept::{kept, use_kept};
use super::store::singleton;
use super::{log, stars};

/// How often a window that ends at the present moves on.
const WINDOW_STEP_S: u32 = 10;
const MINUTE_MS: i64 = 60_000;

kept!(fn search() -> String, "listen.search", Tab);
kept!(fn category() -> Category, "listen.category", Tab);
kept!(fn limits() -> Limits, "filter.limits", Tab);

/// What passes the filter.
#[derive(Default)]
pub struct Shown {
    /// As it was typed.
    pub search: String,
    pub filter: Filter,
    /// What the filter's window covers now.
    pub period: Period,
    /// Indices in the log, oldest first.
    pub packets: Vec<usize>,
    /// The first of each transmission's copies among those.
    pub transmissions: Vec<usize>,
    /// How much of the log has been searched, if that is not yet all.
    pub searched_pct: Option<usize>,
}

/// All that a [`Shown`] follows from.
#[derive(Default, PartialEq)]
struct Question {
    search: String,
    filter: Filter,
    stars: Stars,
    generation: u32,
    log_len: usize,
    progress: reading::Progress,
    now_ms: i64,
}

singleton!(fn latest() -> RefCell<(Question, Rc<Shown>)>);

#[hook]
pub fn use_shown() -> Rc<Shown> {
    let log = log::use_current();
    let search = use_kept(search()).clone();
    let filter = Filter::new(&search, *use_kept(category()), use_kept(limits()).clone());
    let is_recent = matches!(filter.limits.window, Window::LastMinutes(_));
    let now_ms = use_now_ms(is_recent.then_some(WINDOW_STEP_S));
    let question = Question {
        progress: reading::use_progress(filter.is_set()),
        stars: stars::use_current().clone(),
        generation: log.generation(),
        log_len: log.entries().len(),
        now_ms: if is_recent { now_ms - now_ms % (1000 * i64::from(WINDOW_STEP_S)) } else { 0 },
        search,
        filter,
    };
    let mut latest = latest().borrow_mut();
    if latest.0 != question {
        let shown = Rc::new(answer(&question, &log));
        *latest = (question, shown);
    }
    latest.1.clone()
}

fn answer(question: &Question, log: &log::Log) -> Shown {
    let Question { search, filter, stars, now_ms, progress, log_len, .. } = question;
    let packets = if filter.is_set() {
        reading::find(log, filter, stars, *now_ms)
    } else {
        log.chronology().order().to_vec()
    };
    Shown {
        search: search.clone(),
        filter: filter.clone(),
        period: filter.limits.window.period(*now_ms),
        transmissions: log.chronology().fold(&packets),
        packets,
        searched_pct: (filter.is_set() && progress.count < *log_len).then(|| 100 * progress.count / log_len),
    }
}

pub fn set_search(text: String) {
    search().set(text);
}

pub fn set_category(chosen: Category) {
    category().set(chosen);
}

pub fn set_limits(chosen: Limits) {
    limits().set(chosen);
}

pub fn clear() {
    set_search(String::new());
    set_category(Category::All);
    set_limits(Limits::default());
}

/// The whole minutes that the log's times lie within, as a first and a last millisecond.
pub fn log_span() -> (Option<i64>, Option<i64>) {
    let log = log::current();
    let minutes = || log.entries().iter().filter_map(|entry| Some(entry.time_ms?.div_euclid(MINUTE_MS)));
    (minutes().min().map(|first| first * MINUTE_MS), minutes().max().map(|last| (last + 1) * MINUTE_MS - 1))
}
