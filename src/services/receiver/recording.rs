//! Listening to a file, in two workers.

use aprs_log::Origin;
use aprs_modem::SampleRate;
use aprs_sdr::{Format, Tuning};
use aprs_worker::{Findings, Listening, Progress, Report, Request};
use wasm_bindgen::JsValue;
use web_sys::{Blob, File};

use super::input::{self, Outcome, Source};
use super::overview::{self, Overview};
use super::recent::{self, Recent};
use super::{iq, report};
use crate::platform::audio::{Trouble, transcode};
use crate::platform::{Job, browser, request};
use crate::services::settings;

/// A file that is being read.
pub(super) struct Decoding {
    pub file: File,
    /// The share of it that is done.
    pub done: f32,
    how: Listening,
    rate: SampleRate,
    len: u64,
    frames: usize,
    may_be_iq: bool,
    _decoder: Job,
    watcher: Job,
}

/// Takes sound, IQ, or the metadata of an IQ file.
pub fn open_recording(file: File) {
    wasm_bindgen_futures::spawn_local(async move {
        if !iq::take_up(&file).await {
            listen_to(file, None);
        }
    });
}

pub(super) fn listen_to(file: File, iq: Option<(Format, Tuning)>) {
    input::open(async move {
        // What failed before would pass for this recording's faults.
        recent::store().update(Recent::forget_failures);
        let settings = settings::current();
        decode(file, None, Listening { mode: settings.mode(), repair: settings.repairing(), iq })
    });
}

fn decode(file: File, transcoded: Option<Blob>, how: Listening) -> Result<Source, Trouble> {
    let audio = transcoded.as_ref().unwrap_or(&file);
    overview::store().set(Some(Overview::new(audio.clone(), how)));
    let (may_transcode, original) = (transcoded.is_none(), file.clone());
    let on_failure = move |report| match report {
        Report::Failed { cause, unknown_format: true } if may_transcode => {
            input::open(decode_in_browser(original.clone(), cause, how));
        }
        Report::Failed { cause, .. } => input::fail(Trouble::Unreadable { name: original.name(), cause }),
        _ => {}
    };
    let on_decoded = {
        let on_failure = on_failure.clone();
        move |report| match report {
            Report::Decoded { done, rate, progress } => show_progress(done, rate, progress),
            Report::Finished { may_be_iq } => change(|it| {
                it.may_be_iq = may_be_iq;
                it.watcher.submit(request(&Request::FinishWatching, &JsValue::NULL));
            }),
            other => on_failure(other),
        }
    };
    let on_watched = move |report| match report {
        Report::Watched(findings) => show_findings(findings),
        Report::Finished { .. } => show_outcome(),
        other => on_failure(other),
    };
    let _decoder = Job::start(request(&Request::Decode(how), audio), on_decoded)?;
    let watcher = Job::start(request(&Request::Watch(how), audio), on_watched)?;
    let rate = SampleRate::STUDIO;
    Ok(Source::Recording(Decoding {
        file,
        done: 0.0,
        how,
        rate,
        len: 0,
        frames: 0,
        may_be_iq: false,
        _decoder,
        watcher,
    }))
}

/// `cause` is why our own decoders could not.
async fn decode_in_browser(file: File, cause: String, how: Listening) -> Result<Source, Trouble> {
    match transcode(&file).await {
        Some(wav) => decode(file, Some(wav), how),
        None => Err(Trouble::Unreadable { name: file.name(), cause }),
    }
}

fn change(edit: impl FnOnce(&mut Decoding)) {
    input::store().update(|input| {
        if let Source::Recording(decoding) = &mut input.source {
            edit(decoding);
        }
    });
}

fn show_progress(done: f32, rate: SampleRate, progress: Progress) {
    let frames: Vec<_> = progress.frames().cloned().collect();
    overview::note(|overview| overview.add_frames(rate, &frames));
    change(|it| {
        (it.done, it.rate, it.len, it.frames) = (done, rate, progress.len, it.frames + frames.len());
        it.watcher.submit(request(&Request::Follow(progress), &JsValue::NULL));
    });
    report::frames(&frames, rate, Origin::Recording);
}

fn show_findings(findings: Findings) {
    overview::note(|overview| overview.add_findings(&findings));
    // Failures first, since a frame may be one of them, recovered.
    report::sounds(findings.captures, findings.drowned, false);
    for heard in &findings.equalised {
        recent::store().update(|recent| recent.note_equalised(heard));
    }
}

fn show_outcome() {
    let (outcome, len) = {
        let Source::Recording(it) = &input::current().source else { return };
        let found = match it.frames {
            0 => format!("No {} packets", it.how.mode),
            1 => "1 packet".into(),
            count => format!("{count} packets"),
        };
        let length = browser::elapsed(it.rate.seconds(it.len).ceil());
        let outcome = Outcome {
            summary: format!("{found} in {} ({length} at {} Hz).", it.file.name(), it.rate.hz()),
            fruitless: (it.frames == 0 && it.how.iq.is_none()).then(|| (it.file.clone(), it.how.mode)),
            may_be_iq: it.may_be_iq.then(|| it.file.clone()),
        };
        (outcome, it.len)
    };
    input::stop();
    overview::finish(len);
    input::store().update(|input| input.outcome = Some(outcome));
}
