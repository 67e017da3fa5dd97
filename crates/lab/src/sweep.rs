//! Decode rate against noise.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Channel, Receiver, Transmitter};

/// One frame sent over and over, at each level of noise, to every receiver.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sweep {
    /// The frame, without its FCS.
    pub frame: Vec<u8>,
    /// What sends it.
    pub transmitter: Transmitter,
    /// What it goes through. The noise is replaced.
    pub channel: Channel,
}

/// The count at one level of noise.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// The level.
    pub ebn0_db: u8,
    /// Frames sent.
    pub sent: u32,
    /// Frames decoded, in the order of [`Receiver::ALL`].
    pub decoded: [u32; Receiver::ALL.len()],
}

impl Sweep {
    /// The levels tried.
    pub const EBN0_DB: RangeInclusive<u8> = 2..=22;
    /// Frames sent at each level. A rate is then good to about ±7 %.
    pub const ROUNDS: u32 = 50;

    /// All the counts after each round, so that the whole curve is there at once and then settles.
    pub fn run(&self) -> impl Iterator<Item = Vec<Point>> {
        let distorted = self.channel.distort(&self.transmitter.send(&self.frame));
        let mut points: Vec<_> =
            Self::EBN0_DB.map(|ebn0_db| Point { ebn0_db, sent: 0, decoded: [0; _] }).collect();
        (0..Self::ROUNDS).map(move |round| {
            for point in &mut points {
                let channel = Channel { ebn0_db: Some(point.ebn0_db.into()), ..self.channel };
                let audio = channel.disturb(&distorted, u64::from(round) << 8 | u64::from(point.ebn0_db));
                point.sent += 1;
                for (decoded, receiver) in point.decoded.iter_mut().zip(Receiver::ALL) {
                    *decoded += u32::from(receiver.decode(&audio).contains(&self.frame));
                }
            }
            points.clone()
        })
    }
}
