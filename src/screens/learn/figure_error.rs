//! Why a page's knobs allow no figure.

use aprs_course::TooLong;
use aprs_packet::aprs::{CoordinatesError, Refusal};
use aprs_packet::tnc2;

/// It displays as a sentence.
#[derive(Debug, thiserror::Error)]
pub enum FigureError {
    #[error(transparent)]
    TooLong(#[from] TooLong),
    #[error("This is no packet: {0}.")]
    NotFrame(#[from] tnc2::Error),
    #[error("This is no place: {0}.")]
    NotPlace(#[from] CoordinatesError),
    #[error("This cannot be sent: {0}.")]
    Refused(#[from] Refusal),
}
