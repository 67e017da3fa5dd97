//! The list of earlier settings.

use yew::prelude::*;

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
        if !listed.is_empty() {
            <h3>{ "Earlier settings" }</h3>
            <p class="quiet">{ "Kept in this browser before each write. " }{ PRIVACY }</p>
            <ul class="rows" aria-label="Backups">{ for listed.iter().map(row) }</ul>
        }
    }
}
