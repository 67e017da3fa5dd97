//! The transmissions that have been checked. Each is measured once, and its figures outlast its sound.

use std::cell::{Cell, Ref, RefCell};
use std::collections::BTreeSet;

use aprs_lab::{Audition, Margin};
use aprs_log::{is_station, transmitter};
use aprs_modem::Mode;
use aprs_packet::ax25::Frame;
use aprs_probe::{Checkup, Finding, Reading, Verdict};
use serde::{Deserialize, Serialize};
use wasm_bindgen_futures::spawn_local;
use yew::hook;

use crate::platform::{Replies, browser};
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::Suspect;
use crate::services::receiver::{self, OwnSound};
use crate::services::recordings::{self, Moment};
use crate::services::selection::{self, Selected};
use crate::services::store::singleton;

/// How many of the transmissions that came before the view was opened, or that are in a recording, are checked.
const BACKLOG_LEN: usize = 12;
const MAX_TRIALS: usize = 60;
const MAX_SEEN: usize = 500;

/// One transmission, checked.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub moment: Moment,
    /// The station that sent this sound, which for a repeat is the digipeater. `None` if it cannot be read.
    pub source: Option<String>,
    /// As TNC2 text. `None` if it did not decode.
    pub packet: Option<String>,
    /// What its sender meant, if that was not what it sent.
    pub intended: Option<String>,
    pub readings: Vec<Reading>,
    pub findings: Vec<Finding>,
    pub verdict: Verdict,
    pub others: Others,
}

/// How the classic receivers do with a transmission.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Others {
    /// It is being tried, or a reload has cut that short.
    Untried,
    NeedsCable,
    OtherMode,
    Margins([Margin; 3]),
}

impl Trial {
    fn new(moment: Moment, sound: &OwnSound, checkup: &Checkup) -> Self {
        let frame = sound.clip.heard.as_ref().and_then(|heard| Frame::parse(&heard.bytes).ok());
        let intended = checkup.intended.as_ref().and_then(|intended| Frame::parse(&intended.bytes).ok());
        let others = match checkup.mode {
            Mode::Afsk1200 if checkup.is_through_room => Others::NeedsCable,
            Mode::Afsk1200 => Others::Untried,
            _ => Others::OtherMode,
        };
        Self {
            moment,
            source: intended.as_ref().or(frame.as_ref()).map(|frame| transmitter(&frame.into()).into()),
            packet: frame.as_ref().map(Frame::to_string),
            intended: intended.as_ref().map(Frame::to_string),
            readings: checkup.readings(),
            findings: checkup.findings.clone(),
            verdict: checkup.verdict(),
            others,
        }
    }

    /// The last of some earlier trials that is of the same transmitter. An unknown sender counts only if it came
    /// straight before or after.
    pub fn predecessor<'a>(&self, earlier: &[&'a Self]) -> Option<&'a Self> {
        let last = earlier.last().filter(|last| self.source.is_none() || last.source.is_none());
        last.or_else(|| earlier.iter().rfind(|other| other.source == self.source)).copied()
    }
}

#[derive(Default, Serialize, Deserialize)]
pub struct Trials {
    /// As typed. Empty for any station.
    callsign: String,
    /// Of every station, oldest first.
    all: Vec<Trial>,
    /// The id of the one whose verdict is shown. `None` for the latest.
    chosen: Option<String>,
    /// When it was chosen, since 1970. The verdict moves on to whatever is heard or opened later.
    chosen_ms: i64,
    /// When the user last started again.
    cleared_ms: i64,
    /// The [order](Moment::order) of each that is not to be checked again. A recording that is opened anew has others.
    seen: Vec<(i64, u64)>,
}

impl Trials {
    pub fn callsign(&self) -> &str {
        &self.callsign
    }

    /// Those that may be of the station that is being checked, oldest first.
    pub fn shown(&self) -> Vec<&Trial> {
        self.all
            .iter()
            .filter(|trial| trial.source.as_ref().is_none_or(|source| self.is_wanted(source)))
            .collect()
    }

    /// The stations that the callsign leaves out, without repeats.
    pub fn hidden_stations(&self) -> Vec<&str> {
        let sources = self.all.iter().filter_map(|trial| trial.source.as_deref());
        sources.filter(|source| !self.is_wanted(source)).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// A place in [`shown`](Self::shown).
    pub fn chosen(&self) -> Option<usize> {
        let shown = self.shown();
        shown
            .iter()
            .position(|trial| Some(&trial.moment.id) == self.chosen.as_ref())
            .or(shown.len().checked_sub(1))
    }

    fn is_wanted(&self, source: &str) -> bool {
        self.callsign.trim().is_empty() || is_station(&self.callsign, source)
    }

    fn unseen(&self) -> Vec<(Moment, Selected)> {
        let mut latest = recordings::latest(BACKLOG_LEN, |source| self.is_wanted(source));
        // If the callsign is mistyped, the user has to learn who was heard instead.
        if latest.is_empty() {
            latest = recordings::latest(1, |_| true);
        }
        latest.retain(|(moment, _)| moment.time_ms > self.cleared_ms && !self.seen.contains(&moment.order()));
        latest
    }

    fn mark_seen(&mut self, moment: &Moment) {
        self.seen.push(moment.order());
        self.seen.drain(..self.seen.len().saturating_sub(MAX_SEEN));
    }

    fn add(&mut self, trial: Trial) {
        self.all.retain(|other| other.moment.id != trial.moment.id);
        self.all.drain(..self.all.len().saturating_sub(MAX_TRIALS - 1));
        let index = self.all.partition_point(|earlier| earlier.moment.order() <= trial.moment.order());
        self.all.insert(index, trial);
    }
}

kept!(fn trials() -> Trials, "signal.check", Tab);
singleton! {
    /// The transmission that the user came here from, until it has been checked.
    fn requested() -> RefCell<Option<(Moment, Selected)>>
}
singleton!(fn is_busy() -> Cell<bool>);

#[hook]
pub fn use_current() -> Ref<'static, Trials> {
    use_kept(trials())
}

pub fn set_callsign(callsign: String) {
    trials().update(|trials| {
        trials.callsign = callsign;
        trials.chosen = None;
    });
}

pub fn choose(id: String) {
    trials().update(|trials| {
        trials.chosen = Some(id);
        trials.chosen_ms = browser::now_ms();
    });
}

/// Turns to a transmitter that another screen has named.
pub fn turn_to(suspect: Suspect) {
    let (callsign, selected) = match suspect {
        Suspect::Station(callsign) => (Some(callsign), None),
        Suspect::Selected(callsign) => (callsign, selection::current()),
    };
    let request = selected.and_then(|selected| Some((recordings::moment_of(&selected)?, selected)));
    set_callsign(callsign.unwrap_or_default());
    if let Some((moment, _)) = &request {
        choose(moment.id.clone());
    }
    requested().replace(request);
}

/// Clears the table. Only what is sent or opened from now on is added.
pub fn start_again() {
    trials().update(|trials| {
        trials.all.clear();
        trials.chosen = None;
        trials.cleared_ms = browser::now_ms();
    });
}

/// Checks each transmission that has not been checked yet, in the background.
pub fn catch_up() {
    let is_withdrawn =
        |trial: &Trial| trial.packet.is_none() && receiver::recent().is_withdrawn(trial.moment.time_ms);
    if trials().get().all.iter().any(is_withdrawn) {
        trials().update(|trials| trials.all.retain(|trial| !is_withdrawn(trial)));
    }
    if is_busy().replace(true) {
        return;
    }
    spawn_local(async {
        loop {
            let request = requested().take();
            let Some((moment, selected)) = request.or_else(|| trials().get().unseen().into_iter().next())
            else {
                break;
            };
            trials().update(|trials| trials.mark_seen(&moment));
            if let Ok(Some(sound)) = recordings::fetch(&selected).await {
                check(moment, &sound).await;
            }
        }
        is_busy().set(false);
    });
}

async fn check(moment: Moment, sound: &OwnSound) {
    let id = moment.id.clone();
    let trial = Trial::new(moment, sound, &sound.checkup());
    let needs_audition = trial.others == Others::Untried;
    trials().update(|trials| {
        if trial.moment.time_ms > trials.chosen_ms
            && trial.source.as_ref().is_none_or(|it| trials.is_wanted(it))
        {
            trials.chosen = None;
        }
        trials.add(trial);
    });
    if needs_audition && let Some(margins) = audition(sound).await {
        trials().update(|trials| {
            if let Some(trial) = trials.all.iter_mut().find(|trial| trial.moment.id == id) {
                trial.others = Others::Margins(margins);
            }
        });
    }
}

async fn audition(OwnSound { clip, .. }: &OwnSound) -> Option<[Margin; 3]> {
    let core = clip.core();
    let signal = core.start as usize..core.end as usize;
    let frame = clip.heard.as_ref().map(|heard| heard.bytes.clone());
    Replies::start(Audition::new(clip.rate, clip.samples.clone(), signal, frame), ()).ok()?.next().await.ok()
}
