//! Plans that write a board's files, or keep them.

use super::Plan;
use crate::{Board, Firmware, Refusal, SECTOR, Spiffs, Survey, Table, Volume, refuse, size};

impl Plan {
    /// Replaces the whole SPIFFS partition, since any old block would bring old files back.
    ///
    /// It goes a block at a time, so at most one is ever erased. With two, the firmware would format it all.
    pub fn files(board: &Board, files: &Spiffs) -> Result<Self, Refusal> {
        let table =
            board.table.as_ref().map_err(|cause| Refusal(format!("{cause}, so flash the firmware first")))?;
        let Some(home) = table.spiffs().filter(|it| it.range.end <= board.flash_size && !it.encrypted) else {
            refuse!("the partition table has no usable SPIFFS partition");
        };
        let mut plan = Self { settings: home.range.clone(), ..Self::default() };
        plan.put(home.range.start, &files.image(home.range.len())?);
        Ok(plan)
    }

    /// As [`firmware`](Self::firmware), but the board's files survive too, even under a merged image.
    pub fn keeping_files(survey: &Survey, firmware: &Firmware, erase_all: bool) -> Result<Self, Refusal> {
        let mut plan = Self::firmware(&survey.board, firmware, erase_all)?;
        if !erase_all {
            let brought = plan.sectors.get(&Table::RANGE.start).and_then(|sector| Table::parse(sector).ok());
            let table = brought.as_ref().or(survey.board.table.as_ref().ok());
            survey.volumes.iter().try_for_each(|volume| plan.keep(volume, table))?;
        }
        if plan.sectors.is_empty() {
            refuse!("that would only replace the board's files; to do that, restore from it under Backups");
        }
        Ok(plan)
    }

    /// Whether it writes where the board has files, or moves them.
    pub fn touches_files(&self, survey: &Survey) -> bool {
        !self.moved_files.is_empty()
            || survey.volumes.iter().any(|volume| self.sectors.range(volume.range.clone()).next().is_some())
    }

    fn keep(&mut self, Volume { range, files }: &Volume, table: Option<&Table>) -> Result<(), Refusal> {
        const WAY_ON: &str = "choose a full erase to go on without them";
        let place = format!("The board's files at {:#x}", range.start);
        let stays = table.is_none_or(|table| table.of_files().any(|partition| partition.range == *range));
        let is_overwritten = self.sectors.range(range.clone()).next().is_some();
        match (files, table.and_then(Table::spiffs)) {
            _ if stays => {
                self.sectors.retain(|offset, _| !range.contains(offset));
                let instead =
                    if is_overwritten { ", and what would have replaced them is left out" } else { "" };
                self.notes.push(format!("{place} are left as they are{instead}."));
            }
            (Some(files), Some(home)) => {
                let len = home.range.len() / SECTOR * SECTOR;
                let image = files.image(len).map_err(|cause| Refusal(format!("{cause}; {WAY_ON}")))?;
                self.put(home.range.start, &image);
                self.moved_files = home.range.clone();
                self.notes.push(format!(
                    "{place} are carried over to {} at {:#x}.",
                    size(len),
                    home.range.start
                ));
            }
            (_, home) if is_overwritten || home.is_some() => {
                refuse!("the new partition table has no place for the files at {:#x}; {WAY_ON}", range.start)
            }
            _ => self
                .notes
                .push(format!("{place} stay in the flash, but the new partition table does not list them.")),
        }
        Ok(())
    }
}
