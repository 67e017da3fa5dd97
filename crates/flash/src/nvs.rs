//! ESP-IDF's key and value store, as a whole partition in memory.
//!
//! `esp-nvs` quietly drops what it cannot read, as firmware should. Here that has to be noticed.

use std::collections::BTreeMap;

use esp_nvs::{ItemType, Key, Nvs, error::Error, mem_flash::MemFlash};

use crate::SECTOR;

/// A namespace and a key.
pub(crate) type Name = (Key, Key);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Item {
    U8(u8),
    I8(i8),
    U16(u16),
    I16(i16),
    U32(u32),
    I32(i32),
    U64(u64),
    I64(i64),
    Text(String),
    Blob(Vec<u8>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Contents {
    pub items: BTreeMap<Name, Item>,
    /// Whether the partition holds anything that is not in `items`.
    pub is_damaged: bool,
}

fn open(partition: &[u8]) -> Result<Nvs<MemFlash>, Error> {
    if !partition.len().is_multiple_of(SECTOR) {
        return Err(Error::InvalidPartitionSize);
    }
    Nvs::new(0, partition.len(), MemFlash::from_bytes(partition.to_vec()))
}

pub(crate) fn read(partition: &[u8]) -> Contents {
    let attempt = || {
        let mut nvs = open(partition)?;
        let counts = nvs.statistics()?;
        let entries: Vec<_> = nvs.typed_entries().collect();
        let listed = entries.len();
        let load =
            |(namespace, key, kind)| Some(((namespace, key), get(&mut nvs, &(namespace, key), kind).ok()?));
        let items: BTreeMap<_, _> = entries.into_iter().flatten().filter_map(load).collect();
        let has_lost = items.len() < listed || counts.entries_overall.written < marked_as_written(partition);
        Ok::<_, Error>(Contents { items, is_damaged: has_lost || counts.pages.corrupted > 0 })
    };
    attempt().unwrap_or(Contents { items: BTreeMap::new(), is_damaged: true })
}

/// The partition with some items replaced, and every other byte as it was where there is room.
pub(crate) fn write(partition: &[u8], items: &BTreeMap<Name, Item>) -> Result<Vec<u8>, Error> {
    let mut nvs = open(partition)?;
    for ((namespace, key), item) in items {
        // A value of another type would otherwise stay beside the new one.
        nvs.delete(namespace, key)?;
        match item {
            Item::U8(value) => nvs.set(namespace, key, *value),
            Item::I8(value) => nvs.set(namespace, key, *value),
            Item::U16(value) => nvs.set(namespace, key, *value),
            Item::I16(value) => nvs.set(namespace, key, *value),
            Item::U32(value) => nvs.set(namespace, key, *value),
            Item::I32(value) => nvs.set(namespace, key, *value),
            Item::U64(value) => nvs.set(namespace, key, *value),
            Item::I64(value) => nvs.set(namespace, key, *value),
            Item::Text(value) => nvs.set(namespace, key, value.as_str()),
            Item::Blob(value) => nvs.set(namespace, key, value.as_slice()),
        }?;
    }
    Ok(nvs.into_inner().into_inner())
}

fn get(nvs: &mut Nvs<MemFlash>, (namespace, key): &Name, kind: ItemType) -> Result<Item, Error> {
    match kind {
        ItemType::U8 => nvs.get(namespace, key).map(Item::U8),
        ItemType::I8 => nvs.get(namespace, key).map(Item::I8),
        ItemType::U16 => nvs.get(namespace, key).map(Item::U16),
        ItemType::I16 => nvs.get(namespace, key).map(Item::I16),
        ItemType::U32 => nvs.get(namespace, key).map(Item::U32),
        ItemType::I32 => nvs.get(namespace, key).map(Item::I32),
        ItemType::U64 => nvs.get(namespace, key).map(Item::U64),
        ItemType::I64 => nvs.get(namespace, key).map(Item::I64),
        ItemType::Sized => nvs.get(namespace, key).map(Item::Text),
        _ => nvs.get(namespace, key).map(Item::Blob),
    }
}

/// Each page has a header, and then two bits for each entry. Encryption leaves both readable.
fn marked_as_written(partition: &[u8]) -> u32 {
    const WRITTEN: u8 = 0b10;
    let bitmaps = partition
        .chunks(SECTOR)
        .flat_map(|page| &page[esp_nvs::PAGE_HEADER_SIZE..][..esp_nvs::ENTRY_STATE_BITMAP_SIZE]);
    bitmaps.flat_map(|byte| [0, 2, 4, 6].map(|shift| u32::from(byte >> shift & 3 == WRITTEN))).sum()
}
