//! Copies of settings partitions, made before each write and kept in local storage.

use aprs_flash::Stored;
use aprs_tracker::Key;
use serde::{Deserialize, Serialize};

use crate::platform::browser;

/// The number is the format's version. The time of the backup and the board's MAC follow.
const PREFIX: &str = "aprs-studio.backup.1.";
pub const PRIVACY: &str = "A backup may hold a Wi-Fi password, so do not share it.";

#[derive(Clone, Serialize, Deserialize)]
pub struct Backup {
    pub mac: String,
    pub time_ms: i64,
    #[serde(with = "hex")]
    pub partition: Vec<u8>,
}

impl Backup {
    fn key(&self) -> String {
        format!("{PREFIX}{}.{}", self.time_ms, self.mac)
    }

    /// The callsign in it, safe to show.
    pub fn callsign(&self) -> Option<String> {
        let stored = Stored::parse(self.partition.clone()).ok()?.get(Key::Callsign)?;
        Some(aprs_packet::text::escape(stored.to_string().as_bytes()))
    }

    pub fn delete(&self) {
        browser::storage().map(|storage| storage.remove_item(&self.key()));
    }

    pub fn download(&self) {
        browser::download(&file_name("settings", &self.mac), "application/octet-stream", &self.partition);
    }
}

pub(super) fn file_name(kind: &str, mac: &str) -> String {
    format!("{kind}-{}.bin", mac.replace(':', ""))
}

/// Newest first.
pub fn all() -> Vec<Backup> {
    let Some(storage) = browser::storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let read = |key: String| serde_json::from_str(&storage.get_item(&key).ok()??).ok();
    let mut backups: Vec<Backup> = keys.filter(|key| key.starts_with(PREFIX)).filter_map(read).collect();
    backups.sort_by_key(|backup| -backup.time_ms);
    backups
}

/// Keeps a copy, unless the same one is kept already. If storage refuses one that `is_due`, it is saved as a file.
pub(super) fn keep(mac: &str, stored: &Stored, is_due: bool) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_format_opens_whole() {
        let stored = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/backup-1.json")).trim();
        let backup: Backup = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&backup).unwrap(), stored);
        assert_eq!(Stored::parse(backup.partition).unwrap().text(Key::Callsign), "N0CALL");
    }
}
