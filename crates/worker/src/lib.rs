//! The protocol between the page and a worker.
//!
//! A worker runs one [`Job`] for its whole life, and the page cancels the job by ending the worker.
//!
//! | Direction | Message |
//! |---|---|
//! | To the worker, first | A [`Start`], and the job's [`Attachment`](Job::Attachment), in an array |
//! | To the worker, later | The job's [`Input`](Job::Input) |
//! | To the page | A [`Status`], which may hold the job's [`Reply`](Job::Reply) |
//!
//! The page sends a message only after [`Status::Idle`]. So the page holds the queue, and can drop input that is
//! overdue.

mod jobs;
mod message;

pub use jobs::{
    Decode, Decoded, Demodulate, Demodulated, Equalise, Excerpt, Identified, Identify, IqChannel, Job,
    Reading, Report, ReportInput, Reported, Start, Survey, Surveyed,
};
pub use message::{JobError, Message, Status};
