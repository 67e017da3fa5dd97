//! Copies of settings partitions, made before each write and kept in local storage.

use aprs_flash::{Plan, Stored};
use aprs_tracker::Key;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::transfer;
use super::workshop::tell;
use crate::studio::{studio, use_watched};
use crate::{browser, widgets::Severity};

/// The number is the format's version. The time of the backup and the board's MAC follow.
const PREFIX: &str = "aprs-studio.backup.1.";
pub const PRIVACY: &str = "A backup may hold a Wi-Fi password, so do not share it.";

#[derive(Clone, Serialize, Deserialize)]
struct Backup {
    mac: String,
    time_ms: i64,
    #[serde(with = "hex")]
    partition: Vec<u8>,
}

impl Backup {
    fn key(&self) -> String {
        format!("{PREFIX}{}.{}", self.time_ms, self.mac)
    }

    fn download(&self) {
        browser::download(&file_name("settings", &self.mac), "application/octet-stream", &self.partition);
    }
}

pub fn file_name(kind: &str, mac: &str) -> String {
    format!("{kind}-{}.bin", mac.replace(':', ""))
}

/// Newest first.
fn all() -> Vec<Backup> {
    let Some(storage) = browser::storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let read = |key: String| serde_json::from_str(&storage.get_item(&key).ok()??).ok();
    let mut backups: Vec<Backup> = keys.filter(|key| key.starts_with(PREFIX)).filter_map(read).collect();
    backups.sort_by_key(|backup| -backup.time_ms);
    backups
}

/// Keeps a copy, unless the same one is kept already. If storage refuses one that `is_due`, it is saved as a file.
pub fn keep(mac: &str, stored: &Stored, is_due: bool) {
    if all().iter().any(|backup| backup.mac == mac && backup.partition == stored.bytes()) {
        return;
    }
    let backup = Backup { mac: mac.into(), time_ms: browser::now_ms(), partition: stored.bytes().into() };
    let json = serde_json::to_string(&backup).expect("a backup is plain data");
    if browser::storage().and_then(|storage| storage.set_item(&backup.key(), &json).ok()).is_none() && is_due
    {
        backup.download();
    }
}

/// Writes a partition image to the connected board's settings.
pub fn restore(partition: Vec<u8>) {
    let Some((_, board)) = studio().workshop.get().connected() else { return };
    match Stored::parse(partition).and_then(|stored| Plan::settings(&board, &stored)) {
        Ok(plan) => transfer::write(plan, transfer::Purpose::Settings),
        Err(cause) => {
            tell(Severity::Error, format!("That cannot be restored: {cause}."), "Nothing was changed.")
        }
    }
}

#[component]
pub fn Backups() -> Html {
    let (workshop, redraw) = (use_watched(&studio().workshop), use_force_update());
    let mac = workshop.connected().map(|(loader, _)| loader.mac());
    // They change only around a write, and reading them is too slow for every keystroke.
    let deletions = use_mut_ref(|| 0);
    let listed = use_memo((workshop.work.is_some(), *deletions.borrow()), |_| {
        let with_callsign = |backup: Backup| {
            let callsign =
                Stored::parse(backup.partition.clone()).ok().and_then(|stored| stored.get(Key::Callsign));
            (
                callsign.map_or("No callsign".into(), |call| {
                    aprs_packet::text::escape(call.to_string().as_bytes())
                }),
                backup,
            )
        };
        all().into_iter().map(with_callsign).collect::<Vec<_>>()
    });
    let row = |(callsign, backup): &(String, Backup)| {
        let (restored, saved, key) = (backup.partition.clone(), backup.clone(), backup.key());
        let (deletions, redraw) = (deletions.clone(), redraw.clone());
        let delete = move |_| {
            if browser::confirm("Delete this backup? This cannot be undone.") {
                browser::storage().map(|storage| storage.remove_item(&key));
                *deletions.borrow_mut() += 1;
                redraw.force_update();
            }
        };
        html! {
            <li class="toolbar">
                <span class="spacer">{ callsign }<small class="quiet">{ format!("{}, {}", browser::when(backup.time_ms), backup.mac) }</small></span>
                <button disabled={mac.as_ref() != Some(&backup.mac)} onclick={move |_| restore(restored.clone())}>{ "Restore" }</button>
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_format_opens_whole() {
        let stored = include_str!("../../tests/stored/backup-1.json").trim();
        let backup: Backup = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&backup).unwrap(), stored);
        assert_eq!(Stored::parse(backup.partition).unwrap().text(Key::Callsign), "N0CALL");
    }
}
