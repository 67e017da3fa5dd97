//! Changes from one source to the next.

use wasm_bindgen_futures::spawn_local;

use super::recent::{self, Recent};
use super::scope::scope;
use super::source::Source;
use super::{input, live};
use crate::platform::audio::Trouble;
use crate::services::store::{Event, singleton};

singleton! {
    /// The microphone, the dongle or the demo is about to take the place of whatever was open.
    pub fn going_live() -> Event<()>
}

/// Closes the open source, and takes up the one that `opening` gives, unless another has been asked for by then.
pub(super) fn open(opening: impl Future<Output = Result<Source, Trouble>> + 'static) {
    begin(Source::Starting);
    going_live().announce(&());
    let generation = input::current().generation;
    spawn_local(async move {
        let opened = opening.await;
        if input::current().generation != generation {
            return;
        }
        match opened {
            Ok(source) => {
                let format = source.live_format();
                switch_to(source, None);
                if let Some(format) = format {
                    recent::store().update(|recent| recent.start_source(Some(format.provenance)));
                    live::begin(format);
                }
            }
            Err(trouble) => fail(trouble),
        }
    });
}

/// Closes the open source, and clears away its picture.
pub(super) fn begin(source: Source) {
    let is_file = matches!(source, Source::Files(_));
    switch_to(source, None);
    scope().take();
    if is_file {
        recent::store().update(|recent| recent.start_source(None));
    }
    input::store().update(|input| input.opened_count += 1);
}

pub fn stop() {
    switch_to(Source::None, None);
}

/// Closes the open source, and says why.
pub(super) fn fail(trouble: Trouble) {
    switch_to(Source::None, Some(trouble));
}

/// For a stage of the pipeline that has crashed.
pub(super) fn fail_receiver() {
    fail(Trouble::Other("the receiver failed".into()));
}

fn switch_to(source: Source, trouble: Option<Trouble>) {
    live::end();
    recent::store().update(Recent::end_source);
    input::store().update(|input| input.replace(source, trouble));
}
