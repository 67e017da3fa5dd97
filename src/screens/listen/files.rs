//! What there is to say of the open files, and to do about one that gave nothing.

use aprs_modem::Mode;
use aprs_probe::Finding;
use aprs_worker::JobError;
use yew::prelude::*;

use super::iq_file::IqFile;
use crate::components::{Notice, Select, Severity};
use crate::platform::audio::MAX_TRANSCODED_MB;
use crate::services::receiver;
use crate::services::recordings::{self, OpenFile, Shelf, Sound, Stage, strip};

#[component]
pub fn Files() -> Html {
    let shelf = recordings::use_current();
    let is_reading = receiver::use_current().activity().is_some();
    let Some(shown) = shelf.shown() else { return Html::default() };
    let is_unfinished = *shown.stage() == Stage::Unfinished && !is_reading;
    let fruitless =
        shelf.finished_sound(shown).filter(|it| it.packet_count() == 0 && *shown.stage() == Stage::Done);
    let errors = shelf.files().iter().enumerate().filter_map(|(index, file)| error(&shelf, index, file));
    html! {
        <>
            <div class="unboxed">if shelf.files().len() > 1 { { chooser(&shelf) } }</div>
            <div class="unboxed">{ for errors }</div>
            <div class="unboxed">
                if shown.description().is_some() || *shown.stage() == Stage::NeedsSamples { <IqFile /> }
            </div>
            if is_unfinished {
                { unfinished(shown, shelf.sound_of(shown).is_some()) }
            } else if let Some(sound) = fruitless {
                { nothing_decoded(shown, sound) }
            }
        </>
    }
}

fn unfinished(file: &OpenFile, was_begun: bool) -> Html {
    let (title, action) = match was_begun {
        true => (format!("Stopped before the end of {}.", file.name()), "Read it again"),
        false => (format!("{} has not been read.", file.name()), "Read it now"),
    };
    html! {
        <Notice severity={Severity::Info} {title}>
            <button onclick={|_| recordings::resume()}>{ action }</button>
        </Notice>
    }
}

fn chooser(shelf: &Shelf) -> Html {
    let packet_count = |file: &OpenFile| shelf.sound_of(file).map(Sound::packet_count);
    let option = |(index, file): (usize, &OpenFile)| {
        let state = match file.stage() {
            Stage::Unfinished => {
                packet_count(file).map_or("not read yet".into(), |count| format!("{} so far", packets(count)))
            }
            Stage::NeedsSamples => "needs its samples".into(),
            Stage::NeedsDescription => "needs its sample rate".into(),
            Stage::NeedsChannel => "no signal found".into(),
            Stage::Failed(_) => "cannot be read".into(),
            Stage::Done => packets(shelf.finished_sound(file).map_or(0, Sound::packet_count)),
        };
        (index, format!("{}: {state}", file.name()))
    };
    let files = shelf.files();
    let done_count = files.iter().filter(|file| *file.stage() == Stage::Done).count();
    let total = packets(files.iter().filter_map(packet_count).sum());
    let summary = match done_count == files.len() {
        true => format!("{total} in {done_count} files."),
        false => format!("{total}. Files read to their end: {done_count} of {}.", files.len()),
    };
    html! {
        <div class="toolbar files">
            <Select<usize>
                label="File"
                value={shelf.shown_index()}
                options={files.iter().enumerate().map(option).collect::<Vec<_>>()}
                on_change={strip::show_file}
            />
            <span class="quiet" role="status">{ summary }</span>
        </div>
    }
}

pub fn packets(count: usize) -> String {
    if count == 1 { "1 packet".into() } else { format!("{count} packets") }
}

fn error(shelf: &Shelf, index: usize, file: &OpenFile) -> Option<Html> {
    let Stage::Failed(error) = file.stage() else { return None };
    let read_as_iq = move |_| {
        strip::show_file(index);
        recordings::read_as_iq();
    };
    Some(html! {
        <Notice severity={Severity::Error} title={format!("Cannot read {}: {error}.", file.name())}>
            if let JobError::UnknownFormat { .. } = error {
                if file.size() > MAX_TRANSCODED_MB * 1e6 {
                    { format!("The browser's own decoders are tried only up to {MAX_TRANSCODED_MB} MB. ") }
                }
                { "If it is sound, convert it to WAV or FLAC. If it is from a software radio: " }
                <button
                    onclick={read_as_iq}
                >
                    { "Read it as IQ" }
                </button>
            } else if shelf.sound_of(file).is_some_and(|sound| sound.packet_count() > 0) {
                { "The packets before the fault are kept." }
            }
        </Notice>
    })
}

fn nothing_decoded(file: &OpenFile, sound: &Sound) -> Html {
    let causes = || sound.listings().iter().filter_map(|listing| Some(listing.failure()?.cause));
    let other_mode = causes()
        .find_map(|cause| if let Finding::OtherMode { baud } = cause { Mode::at(baud) } else { None });
    // These two may be all that is made of a signal in another mode, or read in the wrong way.
    let is_explained = causes().any(|cause| !matches!(cause, Finding::Noise { .. } | Finding::Unknown));
    let is_offered =
        |mode: &Mode| if is_explained { other_mode == Some(*mode) } else { *mode != sound.mode() };
    let read_as_iq = html!(<button onclick={|_| recordings::read_as_iq()}>{ "Read it as IQ" }</button>);
    let try_mode = |mode: Mode| {
        let onclick = move |_| recordings::read_in(mode);
        html!(<>{ " " }<button {onclick}>{ format!("Try {mode}") }</button></>)
    };
    let advice = match file.description() {
        _ if is_explained => "The list below says why.",
        Some(_) => {
            "The packets may be on another channel or in another mode, or the format or the rate may be wrong."
        }
        None if file.may_be_iq() => {
            "This was read as stereo sound, but its two channels look like I and Q from an SDR."
        }
        None => {
            "If you can hear packets, they may be in another mode, drowned in echo, or saved at the wrong sample rate."
        }
    };
    html! {
        <Notice severity={Severity::Info} title="Nothing decoded.">
            { advice }
            if file.is_stereo_wav() && !is_explained { { " " }{ read_as_iq } }
            { for Mode::ALL.into_iter().filter(is_offered).map(try_mode) }
        </Notice>
    }
}
