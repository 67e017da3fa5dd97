//! The problems, one kind to a file.

mod address;
mod clock;
mod common;
mod deviation;
mod echo;
mod fault;
mod flipped_bit;
mod increment;
mod next_hop;
mod nrzi;
mod phasors;
mod stuffing;
mod twist;
mod wave;

use crate::Kind;

/// Every kind, in the order of a code. To add one to a lesson that is released takes a new version of the code.
pub static KINDS: [&Kind; 14] = [
    &nrzi::READ,
    &wave::KIND,
    &increment::KIND,
    &nrzi::WRITE,
    &stuffing::KIND,
    &address::KIND,
    &flipped_bit::KIND,
    &next_hop::KIND,
    &deviation::KIND,
    &twist::KIND,
    &clock::KIND,
    &fault::KIND,
    &phasors::KIND,
    &echo::KIND,
];
