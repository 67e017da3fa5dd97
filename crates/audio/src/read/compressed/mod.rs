//! Every container that Symphonia reads.

mod codec;
mod container;
mod opus;
mod parts;
mod shared;

use codec::Codec;
pub(super) use codec::Shape;
use container::{Container, Next};
use symphonia::core::packet::Packet;

use super::{Error, Source};

/// After a jump, a decoder needs a few packets to settle.
const RUN_UP_SECONDS: f64 = 0.5;

pub(super) struct Compressed {
    container: Container,
    codec: Codec,
    /// A packet that has been taken from the container, and not yet decoded.
    next: Option<Packet>,
    any_decoded: bool,
}

impl Compressed {
    /// `magic` is the first bytes of `source`.
    pub fn open(source: impl Source + 'static, magic: &[u8]) -> Result<Self, Error> {
        let container = Container::open(Box::new(source), magic)?;
        Ok(Self { codec: codec_for(&container)?, container, next: None, any_decoded: false })
    }

    /// The sample rate of the part that is being read.
    pub fn rate(&self) -> u32 {
        self.codec.shape().rate
    }

    /// Passes over the audio up to `seconds` or shortly before, and returns the time reached.
    ///
    /// That time is the one that [`read`](Self::read) would have counted. A container's own timestamps are coarse, and
    /// start again in each part of a joined file.
    pub fn skip_to(&mut self, seconds: f64) -> Result<f64, Error> {
        let mut reached_s = 0.0;
        let mut discarded = Vec::new();
        while reached_s < seconds
            && let Some(packet) = self.next_packet()?
        {
            let known_s = self.codec.seconds_in(&packet);
            // No packet is longer than the run-up.
            if reached_s + known_s.unwrap_or(RUN_UP_SECONDS) > seconds {
                self.next = Some(packet);
                break;
            }
            if known_s.is_none_or(|known_s| reached_s + known_s > seconds - RUN_UP_SECONDS) {
                self.any_decoded |= self.codec.decode(&packet, &mut discarded);
            }
            reached_s += known_s.unwrap_or_else(|| self.codec.shape().seconds(discarded.len()));
        }
        Ok(reached_s)
    }

    /// Replaces `out` with interleaved samples, or returns `None` at the end.
    pub fn read(&mut self, out: &mut Vec<f32>) -> Result<Option<Shape>, Error> {
        while let Some(packet) = self.next_packet()? {
            self.any_decoded |= self.codec.decode(&packet, out);
            if !out.is_empty() {
                return Ok(Some(self.codec.shape()));
            }
        }
        // Almost any bytes hold something that looks like the start of an MP3.
        if self.any_decoded { Ok(None) } else { Err(Error::NotAudio) }
    }

    fn next_packet(&mut self) -> Result<Option<Packet>, Error> {
        while self.next.is_none() {
            match self.container.next()? {
                Next::Packet(packet) => return Ok(Some(packet)),
                Next::Part => self.codec = codec_for(&self.container)?,
                Next::End => break,
            }
        }
        Ok(self.next.take())
    }
}

fn codec_for(container: &Container) -> Result<Codec, Error> {
    Codec::for_track(container.track()).ok_or(Error::UnknownCodec)
}
