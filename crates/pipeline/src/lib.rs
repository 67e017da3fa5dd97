//! The whole receive chain: audio in, and one stream of [`Event`]s out.
//!
//! ```text
//!          +------------ Decoder ------------+     +-- Reporter --+
//! audio -+-> first pass -- bursts -> equaliser ----> monitor ------> Event
//!        |       +------------ frames -------------^   ^
//!        +---------------------------------------------+
//! ```
//!
//! A [`Pipeline`] runs all of it on one thread.
//!
//! ```
//! use aprs_modem::{Modulator, SampleRate};
//! use aprs_packet::ax25::Frame;
//! use aprs_pipeline::{Config, Event, Pipeline};
//!
//! let frame: Frame = "N0CALL>APZ001:>Hello".parse()?;
//! let rate = SampleRate::new(48_000)?;
//! let audio: Vec<f32> = Modulator::new(rate).transmit(&frame.emit()).collect();
//!
//! let mut frames = Vec::new();
//! let mut on_event = |event| {
//!     if let Event::Frame(heard) = event {
//!         frames.push(heard.bytes);
//!     }
//! };
//! let mut pipeline = Pipeline::new(Config::new(rate));
//! for block in audio.chunks(1024) {
//!     pipeline.push(block, &mut on_event);
//! }
//! pipeline.finish(&mut on_event);
//! assert_eq!(frames, [frame.emit()]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The stages can also run on threads of their own, since all that passes between them is an [`aprs_modem::Event`],
//! which can be serialised.
//!
//! - To use two cores, give a [`Decoder`] and a [`Reporter`] the same audio, and pass on each [`Batch`].
//! - On an audio thread, which the equaliser would hold up, run only [`aprs_modem::FirstPass`]. Give its bursts to an
//!   [`aprs_modem::Equaliser`] elsewhere, and the events of both to [`Reporter::handle`].

mod catalogue;
mod config;
mod decoder;
mod event;
mod pipeline;
mod reporter;
mod step;

pub use catalogue::{Catalogue, Listing, Note};
pub use config::{Config, Diagnosis};
pub use decoder::{Batch, Decoder};
pub use event::Event;
pub use pipeline::Pipeline;
pub use reporter::Reporter;
