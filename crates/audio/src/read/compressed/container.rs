//! The packets of a file's audio track, through every part of the file and up to any cut.

use std::io::{self, ErrorKind, Read, Seek};

use symphonia::core::errors::Error as Failure;
use symphonia::core::formats::{FormatReader, Track, TrackType, probe::Hint};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

use super::parts::{Parts, Start};
use super::shared::Shared;
use crate::read::{Error, Source};

pub(super) enum Next {
    Packet(Packet),
    /// Another part of the file starts, with a [`track`](Container::track) of its own.
    Part,
    End,
}

pub(super) struct Container {
    reader: Box<dyn FormatReader>,
    track: Track,
    source: Shared<dyn Source>,
    /// `None` unless the file is FLAC or WebM.
    parts: Option<Shared<Parts>>,
    /// Whether [`reopen_as_stream`] is still worth trying.
    may_reopen: bool,
}

impl Container {
    pub fn open(source: Box<dyn Source>, magic: &[u8]) -> Result<Self, Error> {
        let mut source = Shared::new(source);
        let parts = Start::of(magic).map(|start| Shared::new(Box::new(Parts::new(source.clone(), start))));
        let may_reopen = source.is_seekable() && parts.is_none();
        let probed = match &parts {
            Some(parts) => probe(ReadOnlySource::new(parts.clone())),
            None => probe(source.clone()),
        };
        let reader = match probed {
            Err(error) if may_reopen => reopen_as_stream(&mut source).map_err(|_| error)?,
            probed => probed?,
        };
        Ok(Self { track: audio_track(&*reader)?, reader, source, parts, may_reopen })
    }

    pub fn track(&self) -> &Track {
        &self.track
    }

    pub fn next(&mut self) -> Result<Next, Error> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(mut packet)) if packet.track_id == self.track.id => {
                    self.may_reopen = false;
                    // All that follows the length in the header is marked as padding, which in a joined MP3 is audio.
                    packet.dur = packet.dur.saturating_add(packet.trim_end);
                    packet.trim_end = Duration::ZERO;
                    return Ok(Next::Packet(packet));
                }
                Ok(Some(_)) => {}
                // The next link of a chained Ogg file.
                Err(Failure::ResetRequired) => return self.start_part(),
                Err(Failure::IoError(error)) if error.kind() != ErrorKind::UnexpectedEof => {
                    return Err(error.into());
                }
                Ok(None) | Err(Failure::IoError(_)) => return self.end_part(),
                Err(_) if self.may_reopen => {
                    self.may_reopen = false;
                    self.reader = reopen_as_stream(&mut self.source)?;
                }
                Err(_)
                    if self
                        .parts
                        .as_ref()
                        .is_some_and(|parts| matches!(parts.inner().read(&mut [0]), Ok(0))) =>
                {
                    return self.end_part();
                }
                // The file has been cut short.
                Err(_) if matches!(self.source.read(&mut [0]), Ok(0)) => return Ok(Next::End),
                Err(failure) => return Err(Error::Damaged(failure.to_string())),
            }
        }
    }

    fn end_part(&mut self) -> Result<Next, Error> {
        let Some(mut parts) = self.parts.clone() else { return Ok(Next::End) };
        // An index may follow the last packet.
        io::copy(&mut parts, &mut io::sink())?;
        if !parts.inner().next_part() {
            return Ok(Next::End);
        }
        self.reader = probe(ReadOnlySource::new(parts))?;
        self.start_part()
    }

    fn start_part(&mut self) -> Result<Next, Error> {
        self.track = audio_track(&*self.reader)?;
        Ok(Next::Part)
    }
}

/// Where it can seek, Symphonia refuses a container that claims to be longer than its file. As a stream it reads one.
fn reopen_as_stream(source: &mut Shared<dyn Source>) -> Result<Box<dyn FormatReader>, Error> {
    source.rewind()?;
    probe(ReadOnlySource::new(source.clone()))
}

fn probe(source: impl Source + 'static) -> Result<Box<dyn FormatReader>, Error> {
    let stream = MediaSourceStream::new(Box::new(source), Default::default());
    let probed =
        symphonia::default::get_probe().probe(&Hint::new(), stream, Default::default(), Default::default());
    probed.map_err(|failure| match failure {
        Failure::IoError(error) if error.kind() != ErrorKind::UnexpectedEof => Error::Io(error),
        Failure::DecodeError(cause) => Error::Damaged(cause.into()),
        Failure::Unsupported(cause) if cause.contains("missing moov") => Error::NoIndex,
        _ => Error::NotAudio,
    })
}

fn audio_track(reader: &dyn FormatReader) -> Result<Track, Error> {
    reader.default_track(TrackType::Audio).cloned().ok_or(Error::NotAudio)
}
