//! What is on a board.

use std::ops::Range;

use crate::image::Image;
use crate::{Chip, Link, LinkError, Partition, Refusal, Stored, Table, read_all, refuse};

/// The name in our firmware's application description.
const OUR_PROJECT: &[u8] = b"aprs-firmware";

/// A chip, and what its flash held when it was read.
#[derive(Clone, Debug, PartialEq)]
pub struct Board {
    /// The chip.
    pub chip: Chip,
    /// Its flash, in bytes.
    pub flash_size: usize,
    /// Its partition table, or why there is none.
    pub table: Result<Table, Refusal>,
    /// The settings partition, and where it starts.
    pub settings: Option<(usize, Stored)>,
    /// Whether its first application is our own firmware, which has more settings.
    pub runs_ours: bool,
}

impl Board {
    /// Reads the partition table and the settings.
    pub async fn survey(link: &impl Link, chip: Chip, flash_size: usize) -> Result<Self, LinkError> {
        let table = Table::parse(&read_all(link, Table::RANGE, |_| true).await?);
        // With no table, as after a pulled cable, settings may still lie in the usual place.
        let (range, is_encrypted) = match &table {
            Ok(table) => {
                table.settings().map_or((0..0, false), |found| (found.range.clone(), found.encrypted))
            }
            Err(_) => (Partition::USUAL_SETTINGS, false),
        };
        let mut settings = None;
        if range.end <= flash_size && range.len() <= Stored::MAX_LEN {
            settings = Stored::parse(read_all(link, range.clone(), |_| true).await?).ok();
        }
        settings.iter_mut().filter(|_| is_encrypted).for_each(Stored::mark_as_encrypted);
        let settings = settings.filter(|stored| table.is_ok() || !stored.is_blank() && !stored.is_damaged());
        let [project, _] =
            Image::project(&application_start(link, &table, flash_size).await?).map(<[u8]>::to_vec);
        Ok(Self {
            chip,
            flash_size,
            table,
            runs_ours: project == OUR_PROJECT,
            settings: settings.map(|stored| (range.start, stored)),
        })
    }

    /// The settings and their place, if the partition table says where the firmware will look for them.
    pub fn configurable(&self) -> Result<(Range<usize>, &Stored), Refusal> {
        match (&self.table, &self.settings) {
            (Err(cause), _) => refuse!("{cause}, so flash the firmware first"),
            (_, None) => refuse!("the partition table has no usable settings partition"),
            (_, Some((offset, stored))) => Ok((*offset..offset + stored.bytes().len(), stored)),
        }
    }
}

/// The header and the description of the application that boots, if the table has one.
pub(crate) async fn application_start(
    link: &impl Link,
    table: &Result<Table, Refusal>,
    flash_size: usize,
) -> Result<Vec<u8>, LinkError> {
    match table.iter().filter_map(Table::first_application).find(|slot| slot.range.end <= flash_size) {
        Some(slot) => read_all(link, slot.range.start..slot.range.start + 256, |_| true).await,
        None => Ok(Vec::new()),
    }
}
