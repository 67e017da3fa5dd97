//! Lays files out in a fresh partition, as Espressif's `spiffsgen` does.

use super::*;
use crate::size;

const LIVE_DATA: u8 = 0xFC;
const LIVE_INDEX: u8 = 0xF8;
const TYPE_AT: usize = 12;
const A_FILE: u8 = 1;
/// The library needs free blocks in which to rewrite anything.
const SPARE_BLOCKS: usize = 4;

struct Image {
    bytes: Vec<u8>,
    last_page: usize,
}

impl Image {
    fn put(&mut self, page: usize, at: usize, bytes: &[u8]) {
        self.bytes[page * PAGE + at..][..bytes.len()].copy_from_slice(bytes);
    }

    /// Takes the next page, and returns its number.
    fn allot(&mut self, id: u16, span: usize) -> usize {
        self.last_page += if (self.last_page + 1).is_multiple_of(PAGES_PER_BLOCK) { 2 } else { 1 };
        let (page, place) = (self.last_page, self.last_page % PAGES_PER_BLOCK);
        self.put(page - place, 2 * (place - 1), &id.to_le_bytes());
        self.put(page, 0, &id.to_le_bytes());
        self.put(page, 2, &(span as u16).to_le_bytes());
        self.put(page, 4, &[if id & INDEX == 0 { LIVE_DATA } else { LIVE_INDEX }]);
        page
    }

    fn add(&mut self, id: u16, name: &[u8], contents: &[u8]) {
        let header = self.allot(id | INDEX, 0);
        // With a size of 0, as spiffsgen gives it, the library would lose whatever is later written to the file.
        let size = if contents.is_empty() { NO_SIZE } else { contents.len() as u32 };
        self.put(header, SIZE_AT, &size.to_le_bytes());
        self.put(header, TYPE_AT, &[A_FILE]);
        self.put(header, NAME_AT, &[0; LIST_AT[0] - NAME_AT]);
        self.put(header, NAME_AT, name);

        let mut indexes = vec![header];
        for (span, data) in contents.chunks(DATA_LEN).enumerate() {
            let (index_span, at) = listing(span);
            if index_span == indexes.len() {
                indexes.push(self.allot(id | INDEX, index_span));
            }
            let page = self.allot(id, span);
            self.put(page, DATA_AT, data);
            self.put(indexes[index_span], at, &(page as u16).to_le_bytes());
        }
    }
}

impl Spiffs {
    fn readable(&self) -> impl Iterator<Item = (&Vec<u8>, &Vec<u8>)> {
        self.0.iter().filter_map(|(name, contents)| Some((name, contents.as_ref()?)))
    }

    /// The smallest partition that holds these files.
    pub fn least_len(&self) -> usize {
        let pages = |contents: &Vec<u8>| {
            let data = contents.len().div_ceil(DATA_LEN);
            data + 1 + listing(data.saturating_sub(1)).0
        };
        let pages: usize = self.readable().map(|(_, contents)| pages(contents)).sum();
        (pages.div_ceil(PAGES_PER_BLOCK - 1) + SPARE_BLOCKS) * SECTOR
    }

    /// A whole partition of this size. Files that cannot be read are left out.
    pub fn image(&self, len: usize) -> Result<Vec<u8>, Refusal> {
        if !len.is_multiple_of(SECTOR) || len > Self::MAX_LEN || self.0.len() >= usize::from(INDEX - 1) {
            refuse!("SPIFFS cannot be laid out in {}", size(len));
        }
        if len < self.least_len() {
            refuse!("the files need {}, and the partition has {}", size(self.least_len()), size(len));
        }
        let (mut image, blocks) = (Image { bytes: vec![0xFF; len], last_page: 0 }, len / SECTOR);
        for block in 0..blocks {
            image.put(block * PAGES_PER_BLOCK, MAGIC_AT, &magic(block, blocks).to_le_bytes());
        }
        self.readable().zip(1..).for_each(|((name, contents), id)| image.add(id, name, contents));
        Ok(image.bytes)
    }
}
