//! Reads a partition as the library would just after mounting it.
//!
//! Deleting only clears some bits, so old copies of a file lie everywhere. Nothing counts unless a live header leads to it.

use std::collections::BTreeMap;

use super::*;

/// A flag is true when its bit is clear.
const USED: u8 = 0x01;
const FINISHED: u8 = 0x02;
const IS_INDEX: u8 = 0x04;
const BEING_REMOVED: u8 = 0x40;
const IS_DELETED: u8 = 0x80;

#[derive(Clone, Copy)]
struct Page<'a>(&'a [u8; PAGE]);

impl Page<'_> {
    fn id(self) -> u16 {
        word(self.0, 0)
    }

    fn span(self) -> usize {
        word(self.0, 2).into()
    }

    fn is(self, flag: u8) -> bool {
        self.0[4] & flag == 0
    }

    fn is_live(self) -> bool {
        self.is(USED) && self.is(FINISHED) && !self.is(IS_DELETED)
    }
}

struct Partition<'a> {
    pages: &'a [[u8; PAGE]],
    /// The library takes one block with a wrong magic for an erase that was cut short, and wipes it.
    wiped_block: Option<usize>,
}

impl<'a> Partition<'a> {
    fn page(&self, number: usize) -> Option<Page<'a>> {
        let holds_files =
            !number.is_multiple_of(PAGES_PER_BLOCK) && Some(number / PAGES_PER_BLOCK) != self.wiped_block;
        self.pages.get(number).map(Page).filter(|page| holds_files && page.is_live())
    }

    /// Live headers and index pages, from the lowest page up.
    fn indexes(&self) -> impl Iterator<Item = Page<'a>> {
        (0..self.pages.len()).filter_map(|number| {
            let (page, place) = (self.page(number)?, number % PAGES_PER_BLOCK);
            let entry = word(&self.pages[number - place], 2 * (place - 1));
            (entry == page.id() && entry != FREE && entry & INDEX != 0 && page.is(IS_INDEX)).then_some(page)
        })
    }

    /// A data page's own lookup entry is not consulted: after a power cut it can be deleted already.
    fn contents(&self, header: Page, indexes: &BTreeMap<(u16, usize), Page>) -> Option<Vec<u8>> {
        let size = u32::from_le_bytes(*header.0[SIZE_AT..].first_chunk()?);
        let (size, mut contents) = (if size == NO_SIZE { 0 } else { size as usize }, Vec::new());
        for span in 0..size.div_ceil(DATA_LEN) {
            let (index_span, at) = listing(span);
            let data = self.page(word(indexes.get(&(header.id(), index_span))?.0, at).into())?;
            if data.is(IS_INDEX) || data.span() != span || data.id() != header.id() & !INDEX {
                return None;
            }
            contents.extend(&data.0[DATA_AT..]);
        }
        contents.truncate(size);
        Some(contents)
    }
}

impl Spiffs {
    /// Reads a whole partition, unless it would not mount.
    pub fn read(image: &[u8]) -> Result<Self, Refusal> {
        let blocks = image.len() / SECTOR;
        let is_bad = |&block: &usize| word(image, block * SECTOR + MAGIC_AT) != magic(block, blocks);
        let bad: Vec<_> = (0..blocks).filter(is_bad).take(2).collect();
        if blocks < 3 || bad.len() > 1 || !image.len().is_multiple_of(SECTOR) || image.len() > Self::MAX_LEN {
            refuse!("it is not a whole SPIFFS partition");
        }
        let partition = Partition { pages: image.as_chunks().0, wiped_block: bad.first().copied() };

        // A power cut can leave two of anything. The lower page wins.
        let (mut indexes, mut headers) = (BTreeMap::new(), Vec::new());
        for page in partition.indexes().filter(|page| page.span() > 0 || !page.is(BEING_REMOVED)) {
            indexes.entry((page.id(), page.span())).or_insert_with(|| {
                headers.extend((page.span() == 0).then_some(page));
                page
            });
        }
        let mut files = BTreeMap::new();
        for header in headers {
            let name = header.0[NAME_AT..][..NAME_LEN - 1].iter().copied().take_while(|&byte| byte != 0);
            files.entry(name.collect()).or_insert_with(|| partition.contents(header, &indexes));
        }
        Ok(Self(files))
    }
}
