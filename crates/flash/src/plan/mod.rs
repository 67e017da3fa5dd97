//! What to write, in which order.

mod files;

use std::collections::BTreeMap;
use std::ops::Range;

use crate::image::Image;
use crate::link::{BLOCK, write_block};
use crate::{
    Board, Chip, Firmware, Link, LinkError, Progress, Refusal, SECTOR, Stored, Table, checks, refuse, size,
};

/// What some sectors of a board's flash are to hold. Nothing else is touched.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// What it does and what to know, in sentences.
    pub notes: Vec<String>,
    sectors: BTreeMap<usize, Vec<u8>>,
    /// Written a sector at a time, so that one which is right already is never erased.
    settings: Range<usize>,
    /// Where the board's files are carried over to.
    moved_files: Range<usize>,
}

impl Plan {
    /// Replaces the settings partition.
    pub fn settings(board: &Board, new: &Stored) -> Result<Self, Refusal> {
        let (range, _) = board.configurable()?;
        let mut plan = Self::default();
        plan.put_settings(range, new)?;
        Ok(plan)
    }

    /// Flashes some files. The settings survive, unless all is to be erased. [`keeping_files`](Self::keeping_files)
    /// spares the board's files too.
    pub fn firmware(board: &Board, firmware: &Firmware, erase_all: bool) -> Result<Self, Refusal> {
        let mut parts = firmware.place(board)?;
        checks::places(&parts, board)?;
        let brought = checks::table(&parts, board)?;
        let table = brought.as_ref().or(board.table.as_ref().ok());
        checks::images(&parts, table, board.chip)?;
        let warnings = checks::fit_boot_loader(&mut parts, board);
        let holds_image = |offset| parts.iter().any(|part| part.from(offset).is_some_and(Image::starts));
        let boots =
            table.and_then(Table::first_application).is_some_and(|slot| holds_image(slot.range.start));
        if erase_all && !(boots && brought.is_some() && holds_image(board.chip.boot_offset)) {
            refuse!(
                "a full erase needs a boot loader, a partition table and an application, or the board could not start"
            );
        }

        let mut plan = Self::default();
        if erase_all {
            plan.put(0, &vec![0xFF; board.flash_size]);
            plan.notes.push("Everything on the board is erased, its settings too.".into());
        } else if let Some(choice) = table.and_then(Table::boot_choice).filter(|_| boots) {
            // Or else a board that was updated over the air would go on starting its other slot.
            plan.put(choice.range.start, &vec![0xFF; choice.range.len().min(2 * SECTOR)]);
        }
        for part in &parts {
            let is_settings = |(offset, stored): &(usize, Stored)| {
                !stored.is_blank() && *offset <= part.offset && part.end() <= offset + stored.bytes().len()
            };
            if !erase_all && board.settings.as_ref().is_some_and(is_settings) {
                let advice = "would replace the board's settings; to do that, restore from that file";
                if parts.len() == 1 {
                    refuse!("{} {advice}", part.name);
                }
                plan.notes.push(format!("{} is left out, since it {advice}.", part.name));
                continue;
            }
            plan.put(part.offset, &part.bytes);
            plan.notes.push(format!(
                "{} goes to {:#x} ({}).",
                part.name,
                part.offset,
                size(part.bytes.len())
            ));
        }
        if !erase_all {
            plan.keep_settings(board, table)?;
        }
        plan.notes.extend(warnings);
        Ok(plan)
    }

    /// Puts back a copy of the whole flash.
    pub fn restore(board: &Board, flash: &[u8]) -> Result<Self, Refusal> {
        if flash.len() != board.flash_size {
            refuse!(
                "a backup of this board's flash has {}, and the file has {}",
                size(board.flash_size),
                size(flash.len())
            );
        }
        let boot_loader = [0, 0x1000].into_iter().find_map(|offset| Image::parse(flash.get(offset..)?).ok());
        if let Some(other) = boot_loader.filter(|image| image.chip_id != board.chip.id) {
            refuse!(
                "the backup is of an {}, and this board has an {}",
                Chip::name_of(other.chip_id),
                board.chip.name
            );
        }
        let mut plan = Self::default();
        plan.put(0, flash);
        Ok(plan)
    }

    /// Whether it writes to the board's settings partition, of which a backup is then due.
    pub fn touches_settings(&self, board: &Board) -> bool {
        let touches = |(offset, stored): &(usize, Stored)| {
            self.sectors.range(*offset..offset + stored.bytes().len()).next().is_some()
        };
        board.settings.as_ref().is_some_and(touches)
    }

    /// Writes and verifies whatever the flash does not hold yet. `go_on` may stop it between blocks.
    pub async fn carry_out(
        &self,
        link: &impl Link,
        mut go_on: impl FnMut(Progress) -> bool,
    ) -> Result<(), LinkError> {
        let mut progress = Progress { done: 0, total: self.sectors.len() * SECTOR };
        for (offset, bytes) in self.blocks() {
            if !go_on(progress) {
                return Err(LinkError::Cancelled);
            }
            write_block(link, offset, &bytes).await?;
            progress.done += bytes.len();
        }
        Ok(())
    }

    /// Runs of sectors. Settings and files go first, so that they are in place before the table points there.
    fn blocks(&self) -> Vec<(usize, Vec<u8>)> {
        let mut blocks: Vec<(usize, Vec<u8>)> = Vec::new();
        for (&offset, sector) in &self.sectors {
            let is_loose = |offset| offset != Table::RANGE.start && !self.settings.contains(&offset);
            match blocks.last_mut() {
                Some((start, bytes))
                    if *start + bytes.len() == offset
                        && !offset.is_multiple_of(BLOCK)
                        && self.moved_files.contains(start) == self.moved_files.contains(&offset)
                        && is_loose(*start)
                        && is_loose(offset) =>
                {
                    bytes.extend(sector);
                }
                _ => blocks.push((offset, sector.clone())),
            }
        }
        blocks.sort_by_key(|(offset, _)| {
            (
                !self.settings.contains(offset),
                !self.moved_files.contains(offset),
                *offset != Table::RANGE.start,
            )
        });
        blocks
    }

    fn put(&mut self, offset: usize, bytes: &[u8]) {
        for (index, sector) in bytes.chunks(SECTOR).enumerate() {
            let padding = std::iter::repeat_n(0xFF, SECTOR - sector.len());
            self.sectors.insert(offset + index * SECTOR, sector.iter().copied().chain(padding).collect());
        }
    }

    fn put_settings(&mut self, range: Range<usize>, stored: &Stored) -> Result<(), Refusal> {
        match range.len() {
            len if len >= stored.bytes().len() && len <= Stored::MAX_LEN => {
                self.put(range.start, &vec![0xFF; len]);
                self.put(range.start, stored.bytes());
            }
            len if stored.is_damaged() || len > Stored::MAX_LEN => {
                refuse!("the settings cannot be moved into a partition of {}", size(len))
            }
            len => self.put(range.start, stored.rebuilt(len)?.bytes()),
        }
        self.settings = range;
        Ok(())
    }

    fn keep_settings(&mut self, board: &Board, table: Option<&Table>) -> Result<(), Refusal> {
        let home = table.and_then(Table::settings).map(|partition| partition.range.clone());
        let Some((offset, stored)) = &board.settings else { return Ok(()) };
        let old = *offset..offset + stored.bytes().len();
        match home.or(table.is_none().then_some(old.clone())) {
            // A partition that grows takes in whatever lay beyond it.
            Some(home) if stored.is_blank() => {
                for offset in home.step_by(SECTOR).filter(|offset| !old.contains(offset)) {
                    self.sectors.entry(offset).or_insert_with(|| vec![0xFF; SECTOR]);
                }
            }
            None if stored.is_blank() => {}
            Some(home) if home == old => {
                self.sectors.retain(|offset, _| !old.contains(offset));
                self.notes.push(format!("The settings at {offset:#x} are left as they are."));
            }
            Some(home) => {
                self.notes.push(format!(
                    "The settings are carried over to the new partition, {} at {:#x}.",
                    size(home.len()),
                    home.start
                ));
                self.put_settings(home, stored).map_err(|cause| {
                    Refusal(format!("{cause}; choose a full erase to go on without them"))
                })?;
            }
            None => refuse!(
                "the new partition table has no place for the board's settings; choose a full erase to go on without them"
            ),
        }
        Ok(())
    }
}
