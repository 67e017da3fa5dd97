//! Why a recording cannot be read.

use std::io;

use aprs_modem::UnsupportedRate;

/// Why a recording cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file has no bytes, or no samples.
    #[error("it is empty")]
    Empty,
    /// No reader recognises the bytes.
    #[error("it is not audio in a known format (WAV, AU, AIFF, FLAC, MP3, Ogg, Opus, M4A or WebM)")]
    NotAudio,
    /// The container is known, but its codec is not.
    #[error("its audio is in a codec that cannot be read here; convert it to WAV or FLAC")]
    UnknownCodec,
    /// The file starts as audio, but its header or its data are invalid.
    #[error("it is damaged: {0}")]
    Damaged(String),
    /// The file is an M4A or MP4 without the index of its packets.
    #[error(
        "it is an M4A file with no index. A recorder writes that last, so the file is unfinished or cut short"
    )]
    NoIndex,
    /// The file is several that were joined, in a format that does not allow that.
    #[error("it is several files that were joined, of which only the first was read; open them one by one")]
    Joined,
    /// The modem cannot work at the file's rate.
    #[error(transparent)]
    Rate(#[from] UnsupportedRate),
    /// The file was opened as IQ in WAV, but is not uncompressed stereo WAV.
    #[error("it is not a stereo WAV file of plain samples, as IQ would be")]
    NotIq,
    /// The file is a tar archive, but not one of SigMF.
    #[error("it is an archive with no pair of .sigmf-meta and .sigmf-data files in it")]
    NoRecordingInArchive,
    /// The metadata in a SigMF archive cannot be used.
    #[error("in its metadata, {0}")]
    Metadata(#[from] aprs_sdr::SigmfError),
    /// The channel cannot be tuned in these IQ samples.
    #[error(transparent)]
    Tuning(#[from] aprs_sdr::TuningError),
    /// Reading from the source failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}
