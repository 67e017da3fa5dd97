//! All that is found on connecting, from which follows what a board needs next.

use crate::board::application_start;
use crate::image::Image;
use crate::{Board, Chip, Config, Link, LinkError, Spiffs, Volume};

/// Versions of our firmware that the one which comes with the page replaces.
const OUTDATED: [&[u8]; 1] = [b"0.1.0"];

/// A board, and what is known of its firmware.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Survey {
    /// The chip, its partitions and its settings.
    pub board: Board,
    /// Whether it has an application to start.
    pub has_application: bool,
    /// Whether it runs a version of our firmware that lacks some of today's settings.
    pub is_outdated: bool,
    /// Its partitions that hold files.
    pub volumes: Vec<Volume>,
    /// The settings among those files, if they are of a firmware that we know.
    pub config: Option<Config>,
}

impl Survey {
    /// Reads, and writes nothing.
    pub async fn take(link: &impl Link, chip: Chip, flash_size: usize) -> Result<Self, LinkError> {
        let board = Board::survey(link, chip, flash_size).await?;
        let application = application_start(link, &board.table, flash_size).await?;
        let [_, version] = Image::project(&application);
        let is_outdated = board.runs_ours && OUTDATED.contains(&version);
        let volumes = Volume::find_all(link, &board).await?;
        let mut survey =
            Self { board, has_application: Image::starts(&application), is_outdated, volumes, config: None };
        survey.config = survey.spiffs().and_then(|(_, files)| Config::find(files));
        Ok(survey)
    }

    /// The files that its firmware mounts as SPIFFS, and the size of their partition.
    pub fn spiffs(&self) -> Option<(usize, &Spiffs)> {
        let home = self.board.table.as_ref().map(|table| table.spiffs().map(|partition| &partition.range));
        let volume = self.volumes.iter().find(|volume| home.is_err() || home == Ok(Some(&volume.range)))?;
        Some((volume.range.len(), volume.files.as_ref()?))
    }
}
