//! Copies of settings partitions, made before each write and kept in local storage.

use aprs_flash::{Config, Spiffs, Stored};
use aprs_tracker::Key;
use serde::{Deserialize, Serialize};

use crate::platform::browser;

/// The number is the format's version. The time of the backup and the board's MAC follow.
const PREFIX: &str = "aprs-studio.backup.1.";
const FILES_PREFIX: &str = "aprs-studio.files.1.";
pub const PRIVACY: &str = "A backup may hold a Wi-Fi password, so do not share it.";

#[derive(Clone, Serialize, Deserialize)]
pub struct Backup {
    pub mac: String,
    pub time_ms: i64,
    #[serde(with = "hex")]
    pub partition: Vec<u8>,
    /// For files: the size of the board's partition. What is kept is the smallest that holds them, so that it fits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    full_len: Option<usize>,
}

impl Backup {
    fn key(&self) -> String {
        let prefix = if self.full_len.is_some() { FILES_PREFIX } else { PREFIX };
        format!("{prefix}{}.{}", self.time_ms, self.mac)
    }

    /// The callsign in it, safe to show.
    pub fn callsign(&self) -> Option<String> {
        let callsign = match Spiffs::read(&self.partition) {
            Ok(files) => Config::find(&files).map(|it| it.get("beacons.0.callsign") + &it.get("callsign"))?,
            Err(_) => Stored::parse(self.partition.clone()).ok()?.get(Key::Callsign)?.to_string(),
        };
        Some(aprs_packet::text::escape(callsign.as_bytes()))
    }

    pub fn delete(&self) {
        browser::storage().map(|storage| storage.remove_item(&self.key()));
    }

    pub fn download(&self) {
        let whole = self.full_len.and_then(|len| Spiffs::read(&self.partition).ok()?.image(len).ok());
        let (kind, bytes) = whole.as_ref().map_or(("settings", &self.partition), |image| ("files", image));
        browser::download(&file_name(kind, &self.mac), "application/octet-stream", bytes);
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
    let mut backups: Vec<Backup> = keys
        .filter(|key| key.starts_with(PREFIX) || key.starts_with(FILES_PREFIX))
        .filter_map(read)
        .collect();
    backups.sort_by_key(|backup| -backup.time_ms);
    backups
}

pub(super) fn keep(mac: &str, stored: &Stored, is_due: bool) {
    save(mac, stored.bytes().into(), None, is_due);
}

pub(super) fn keep_files(mac: &str, files: &Spiffs, len: usize, is_due: bool) {
    files.image(files.least_len()).into_iter().for_each(|smallest| save(mac, smallest, Some(len), is_due));
}

/// Keeps a copy, unless the same one is kept already. If storage refuses one that `is_due`, it is saved as a file.
fn save(mac: &str, partition: Vec<u8>, full_len: Option<usize>, is_due: bool) {
    if all().iter().any(|backup| backup.mac == mac && backup.partition == partition) {
        return;
    }
    let backup = Backup { mac: mac.into(), time_ms: browser::now_ms(), partition, full_len };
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
    fn the_first_format_of_files_opens_whole() {
        let stored = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/files-1.json"));
        let backup: Backup = serde_json::from_str(stored).unwrap();
        assert_eq!((backup.callsign().unwrap(), backup.full_len), ("Q1ABC-10".into(), Some(0xE_0000)));
    }

    #[test]
    fn the_first_format_opens_whole() {
        let stored = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/backup-1.json")).trim();
        let backup: Backup = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&backup).unwrap(), stored);
        assert_eq!(Stored::parse(backup.partition).unwrap().text(Key::Callsign), "N0CALL");
    }
}
