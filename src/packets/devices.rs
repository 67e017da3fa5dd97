//! The device registry that the user has loaded, which names the equipment behind each packet.

use aprs_log::{NotTocalls, read_tocalls};
use aprs_packet::{lines, text};

use crate::{browser, studio::studio};

/// Holds the registry's own text. The number is the format's version.
const KEY: &str = "aprs-studio.tocalls.1";

/// Puts a `tocalls.yaml` to use, and counts its names.
pub fn load(file: &[u8]) -> Result<usize, NotTocalls> {
    let devices = read_tocalls(file)?;
    let count = devices.tocalls.len() + devices.mic_e.len();
    studio().devices.set(devices);
    Ok(count)
}

/// Stores it for later visits, and says whether the browser agreed.
pub fn keep(file: &[u8]) -> bool {
    browser::storage()
        .is_some_and(|storage| storage.set_item(KEY, &text::decode(&lines::normalise(file))).is_ok())
}

pub fn load_stored_devices() {
    let stored = browser::storage().and_then(|storage| storage.get_item(KEY).ok().flatten());
    stored.and_then(|yaml| load(yaml.as_bytes()).ok());
}
