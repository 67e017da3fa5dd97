//! Listening to a file, in a worker.

use aprs_log::Origin;
use aprs_modem::{Mode, SampleRate};
use aprs_worker::{Findings, Report};
use js_sys::Array;
use web_sys::{Blob, File};

use super::input::{self, Outcome, Source};
use super::overview::{self, Overview};
use super::recent::{self, Recent};
use super::report;
use crate::platform::audio::{Trouble, transcode};
use crate::platform::{Job, browser};
use crate::services::settings;

pub fn open_recording(file: File) {
    input::open(async move {
        // What failed before would pass for this recording's faults.
        recent::store().update(Recent::forget_failures);
        decode(file, None)
    });
}

fn decode(file: File, transcoded: Option<Blob>) -> Result<Source, Trouble> {
    let mode = settings::current().mode();
    let repair = settings::current().repair();
    let audio = transcoded.as_ref().unwrap_or(&file);
    overview::store().set(Some(Overview::new(audio.clone())));
    let request = Array::of3(audio, &repair.into(), &mode.baud().into());
    let name = file.name();
    let may_transcode = transcoded.is_none();
    let on_report = move |report| match report {
        Report::Ready | Report::Swept(_) | Report::Equalised(_) | Report::Excerpt(_) => {}
        Report::Progress { done, rate, found } => show_progress(done, rate, found),
        Report::Finished { rate, len } => show_outcome(&file, mode, rate, len),
        Report::Failed { cause, unknown_format: true } if may_transcode => {
            input::open(decode_in_browser(file.clone(), cause));
        }
        Report::Failed { cause, .. } => input::fail(Trouble::Unreadable { name: file.name(), cause }),
    };
    Ok(Source::Recording { name, done: 0.0, found: 0, _work: Job::start(request.into(), on_report)? })
}

/// `cause` is why our own decoders could not.
async fn decode_in_browser(file: File, cause: String) -> Result<Source, Trouble> {
    match transcode(&file).await {
        Some(wav) => decode(file, Some(wav)),
        None => Err(Trouble::Unreadable { name: file.name(), cause }),
    }
}

fn show_progress(share: f32, rate: SampleRate, found: Findings) {
    overview::store()
        .update_unseen(|overview| overview.as_mut().map(|overview| overview.extend(rate, &found)));
    let Findings { frames, captures, drowned, .. } = found;
    input::store().update(|input| {
        if let Source::Recording { done, found, .. } = &mut input.source {
            *done = share;
            *found += frames.len();
        }
    });
    // Failures first, since a frame may be one of them, recovered.
    report::sounds(captures, drowned, false);
    report::frames(&frames, rate, Origin::Recording);
}

fn show_outcome(file: &File, mode: Mode, rate: SampleRate, len: u64) {
    let Source::Recording { found: count, .. } = input::current().source else { return };
    let found = match count {
        0 => format!("No {mode} packets"),
        1 => "1 packet".into(),
        _ => format!("{count} packets"),
    };
    input::stop();
    overview::finish(len);
    let length = browser::elapsed(rate.seconds(len).ceil());
    let summary = format!("{found} in {} ({length} at {} Hz).", file.name(), rate.hz());
    let fruitless = (count == 0).then(|| (file.clone(), mode));
    input::store().update(|input| input.outcome = Some(Outcome { summary, fruitless }));
}
