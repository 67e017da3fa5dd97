//! What writing the files would change, and the button that does it.

use std::rc::Rc;

use aprs_flash::{Config, Difference};
use yew::prelude::*;

use crate::components::{Checkbox, Notice, Severity};
use crate::screens::tracker::changes;
use crate::services::flasher::{self, lora};

#[derive(PartialEq, Properties)]
pub struct EditorProps {
    /// What the board has.
    pub stored: Rc<Config>,
    /// The same, unless that has had to be rebuilt.
    pub start: Rc<Config>,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub stored: Rc<Config>,
    pub start: Rc<Config>,
    /// `None` while something is wrong with them.
    pub new: Option<Config>,
}

#[component]
pub fn Write(Props { stored, start, new }: &Props) -> Html {
    let bench = flasher::use_current();
    let has_radio = use_state(|| false);
    let changed = new.as_ref().map(|new| Difference::of_configs(stored, new)).unwrap_or_default();
    let changes_band = new.as_ref().is_some_and(|new| new.changes_band(start));
    let files = new.as_ref().map(Config::files).unwrap_or_default();
    let names = |is_readable| {
        let chosen = files.files().filter(|(_, contents)| contents.is_some() == is_readable);
        chosen.map(|(name, _)| name).collect::<Vec<_>>().join(", ")
    };
    let kept = names(true);
    let lost = names(false);
    html! {
        <>
            for warning in new.iter().flat_map(Config::warnings) {
                <Notice severity={Severity::Warning} title={warning.to_string()} />
            }
            if changes_band {
                <Notice severity={Severity::Warning} title="That channel is in another band.">
                    { "A board is made for one band. On another band it can hang at start-up or \
                       damage its transmitter." }
                    <Checkbox
                        label="This board is made for that band"
                        checked={*has_radio}
                        on_change={{ let has_radio = has_radio.setter(); move |is_on| has_radio.set(is_on) }}
                    />
                </Notice>
            }
            if !lost.is_empty() {
                <Notice
                    severity={Severity::Warning}
                    title={format!("These files cannot be read, and will be deleted: {lost}.")}
                />
            }
            { changes::view(&changed, stored.damage().is_none()) }
            <div class="toolbar">
                <button
                    class="primary"
                    disabled={changed.is_empty() || changes_band && !*has_radio}
                    onclick={move |_| lora::write_files(&files)}
                >
                    { "Write the settings" }
                </button>
                { changes::discard_button(&bench) }
                <span class="quiet remark">
                    if new.is_some() && changed.is_empty() {
                        { "The board has these settings." }
                    } else if new.is_some() {
                        { format!("A backup is made first. The board will hold {kept}.") }
                    }
                </span>
            </div>
        </>
    }
}
