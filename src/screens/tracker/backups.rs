//! Copies of the whole flash, the list of earlier settings and files, and what restoring one would change.

use yew::prelude::*;

use super::changes;
use crate::components::{FileButton, Notice, Severity};
use crate::platform::browser;
use crate::services::flasher::backups::{self, Backup, Contents, PRIVACY};
use crate::services::flasher::{self, Restoration};

const MOST_ITEMS_IN_VIEW: usize = 8;

#[component]
pub fn Backups() -> Html {
    let bench = flasher::use_current();
    let mac = bench.connected().map(|board| board.loader.mac());
    // They change only around a write, and reading them is too slow for every drawing.
    let deletions = use_state(|| 0);
    let listed = use_memo((bench.work().is_some(), *deletions), |_| {
        backups::all().into_iter().map(|backup| (backup.contents(), backup)).collect::<Vec<_>>()
    });
    if let Some(restoration) = bench.restoration() {
        return review(restoration);
    }
    let on_delete = Callback::from(move |()| deletions.set(*deletions + 1));
    html! {
        <>
            <h2>{ "Backups" }</h2>
            <p>{ "Back up a board's whole flash, or restore a backup. " }{ PRIVACY }</p>
            { super::connect::control(&bench) }
            if mac.is_some() {
                <div class="toolbar">
                    <button class="primary" onclick={|_| flasher::back_up_flash()}>
                        { "Back up the flash" }
                    </button>
                    <FileButton label="Restore from a file" on_file={flasher::review_file} />
                </div>
            }
            <h3>
                { "Earlier settings and files" }
            </h3>
            <p class="quiet">
                { "A board's settings and files are kept in this browser before each write. To put a backup on another \
                   board, save it and restore from that file." }
            </p>
            <ul class="rows" aria-label="Earlier settings">
                for (contents, backup) in listed.iter() {
                    { row(backup, contents, mac.as_deref(), on_delete.clone()) }
                }
            </ul>
        </>
    }
}

fn row(backup: &Backup, contents: &Contents, connected_mac: Option<&str>, on_delete: Callback<()>) -> Html {
    let with_backup = |action: fn(&Backup)| {
        let backup = backup.clone();
        move |_| action(&backup)
    };
    let delete = {
        let backup = backup.clone();
        let when = browser::when(backup.time_ms);
        let question = format!("Delete “{}” from {when}? This cannot be undone.", contents.title);
        move |_| {
            if browser::confirm(&question) {
                flasher::delete_backup(&backup);
                on_delete.emit(());
            }
        }
    };
    let is_of_this_board = connected_mac == Some(&backup.mac);
    let board = if is_of_this_board { "This board".into() } else { format!("Board {}", backup.mac) };
    let items = html!(<small class="quiet">{ contents.items.join(", ") }</small>);
    let occasion = backup.before.as_ref().map(|what| format!(", before writing {what}")).unwrap_or_default();
    html! {
        <li class="toolbar backup">
            <span class="spacer">
                <strong>{ &contents.title }</strong>
                <small class="quiet">
                    { format!("{board}, {}{occasion}", browser::when(backup.time_ms)) }
                </small>
                if contents.items.len() > MOST_ITEMS_IN_VIEW {
                    <details>
                        <summary>{ format!("{} items", contents.items.len()) }</summary>
                        { items }
                    </details>
                } else {
                    { items }
                }
                if backup.follows_interruption {
                    <small class="damage">
                        { "This is what the board held after an interrupted write, so it may be incomplete." }
                    </small>
                }
                if let Some(damage) = &contents.damage {
                    <small class="damage">{ format!("In this backup, {damage}.") }</small>
                }
            </span>
            <button disabled={!is_of_this_board} onclick={with_backup(flasher::review_backup)}>
                { "Restore" }
            </button>
            <button onclick={with_backup(Backup::download)}>{ "Save" }</button>
            <button onclick={delete}>{ "Delete" }</button>
        </li>
    }
}

fn review(restoration: &Restoration) -> Html {
    html! {
        <>
            <h2>{ &restoration.question }</h2>
            if restoration.differences.is_empty() {
                <p>{ "None of the board's settings or files would change." }</p>
            }
            { changes::table(&restoration.differences, changes::HEADINGS) }
            for warning in &restoration.warnings {
                <Notice severity={Severity::Warning} title={warning.clone()} />
            }
            <p class="quiet">{ "The settings and files that the page can read are backed up first." }</p>
            <div class="toolbar">
                <button class="primary" onclick={|_| flasher::confirm_restore()}>
                    { "Restore this backup" }
                </button>
                <button onclick={|_| flasher::cancel_restore()}>{ "Cancel" }</button>
            </div>
        </>
    }
}
