//! Copies of the whole flash, and the list of earlier settings.

use yew::prelude::*;

use crate::components::FileButton;
use crate::platform::browser;
use crate::services::flasher;
use crate::services::flasher::backups::{self, Backup, PRIVACY};

#[component]
pub fn Backups() -> Html {
    let bench = flasher::use_current();
    let redraw = use_force_update();
    let mac = bench.connected().map(|(loader, _)| loader.mac());
    // They change only around a write, and reading them is too slow for every keystroke.
    let deletions = use_mut_ref(|| 0);
    let listed = use_memo((bench.work().is_some(), *deletions.borrow()), |_| {
        let with_callsign = |backup: Backup| (backup.callsign().unwrap_or("No callsign".into()), backup);
        backups::all().into_iter().map(with_callsign).collect::<Vec<_>>()
    });
    let row = |(callsign, backup): &(String, Backup)| {
        let [restored, saved, deleted] = [(); 3].map(|()| backup.clone());
        let (deletions, redraw) = (deletions.clone(), redraw.clone());
        let delete = move |_| {
            if browser::confirm("Delete this backup? This cannot be undone.") {
                deleted.delete();
                *deletions.borrow_mut() += 1;
                redraw.force_update();
            }
        };
        html! {
            <li class="toolbar">
                <span class="spacer">
                    { callsign }
                    <small class="quiet">
                        { format!("{}, {}", browser::when(backup.time_ms), backup.mac) }
                    </small>
                </span>
                <button
                    disabled={mac.as_ref() != Some(&backup.mac)}
                    onclick={move |_| flasher::restore_settings(restored.partition.clone())}
                >
                    { "Restore" }
                </button>
                <button onclick={move |_| saved.download()}>{ "Save" }</button>
                <button onclick={delete}>{ "Delete" }</button>
            </li>
        }
    };
    html! {
        <>
            <h2>{ "Backups" }</h2>
            <p>{ "Keep a copy of all that is on a board, or put one back. " }{ PRIVACY }</p>
            { super::connect::control(&bench) }
            if mac.is_some() {
                <div class="toolbar">
                    <button class="primary" onclick={|_| flasher::back_up_flash()}>
                        { "Back up the flash" }
                    </button>
                    <FileButton label="Restore from a file" on_file={flasher::restore_file} />
                </div>
            }
            <h3>
                { "Earlier settings" }
            </h3>
            <p class="quiet">{ "A board's settings are kept in this browser before each write." }</p>
            <ul class="rows" aria-label="Earlier settings">{ for listed.iter().map(row) }</ul>
        </>
    }
}
