//! Finds where transmissions lie, by what survives any echo: the rhythm of their flags, and their band.
//!
//! A preamble repeats every eight bits, and so do all its echoes. The data after it has little power
//! at the edges of the band, where an open squelch has as much as anywhere. Times here count slices.

use alloc::vec::Vec;
use core::ops::Range;

use super::Block;
use super::bank::Sign;
use super::slices::{KEPT, SLICE, Slice, Slices};
use crate::dsp::decibels;
use crate::receiver::equaliser::{Cutting, Preamble};
use crate::signal::DOUBLED_MARK;

/// Sound that is taken in before the start, and echo after the end.
const LEAD: u64 = 1;
const TAIL: u64 = 19;
/// 0.15 s and 6.3 s.
const SHORTEST: u64 = 11;
const LONGEST: u64 = KEPT as u64 - 2 * TAIL - 4;
/// A preamble that comes later than this is another transmission's.
const LATE: u64 = 12;

/// The time after a preamble in which the level of the data is learned.
const SETTLING: u64 = 6;

/// The regularity of a preamble. Hiss and data seldom reach the first, and hiss never the second.
const FLAGS: f32 = 0.72;
const SURE_FLAGS: f32 = 0.85;
/// Over a tenth of a second, hiss seldom repeats itself so well, or flutters so little.
const FAINT_FLAGS: f32 = 0.38;
const STEADY: f32 = 0.45;
/// The leap in power that starts a transmission whose preamble is lost.
const ONSET: f32 = 6.0;
/// Shares of a transmission's power: while it is on, and when it is surely over.
const LOUD: f32 = 0.45;
const FADED: f32 = 0.15;
/// Contrast may fall half way to what it was before, within these limits.
const CONTRAST_LOSS_DB: Range<f32> = 3.0..6.0;
/// Decibels of further loss, summed over slices, that show that hiss has taken over.
const HISS: f32 = 35.0;

/// Rumble comes and goes, and a lane that sleeps for a moment loses the frame.
const RUMBLE_HOLD: u64 = 40;

/// A transmission, as far as it has come.
#[derive(Clone, Copy)]
struct Transmission {
    start: u64,
    /// The end of its preamble, and the most regular part of that.
    preamble: Option<(u64, Slice)>,
    /// The mean of the slices before it, and of its own.
    before: Slice,
    mean: Slice,
    last_loud: u64,
    /// The evidence that hiss has taken over, and since when it has been growing.
    hiss: (f32, u64),
}

impl Transmission {
    fn body(&self) -> u64 {
        self.preamble.map_or(self.start, |(end, _)| end)
    }

    /// The power under which it is over.
    fn faded(&self, now: u64) -> f32 {
        let (power, before) = (self.mean.power(), self.before.power());
        if now < self.body() + SETTLING {
            // A room can favour the flags' few lines over the data by 10 dB.
            FADED * FADED * power
        } else if before < power / 3.0 {
            // A weak signal fades no further than to the noise that came before it.
            (FADED * power).max(1.7 * before)
        } else {
            FADED * power
        }
    }

    fn may_be_hiss(&self) -> bool {
        let is_no_narrower = self.mean.contrast_db < self.before.contrast_db + 2.0;
        self.preamble.is_none_or(|(_, best)| best.regularity() < SURE_FLAGS && is_no_narrower)
    }
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Idle,
    Keyed(Transmission),
    /// It stopped at `end`, and its echo has died away to `power`.
    Fading {
        transmission: Transmission,
        end: u64,
        power: f32,
    },
}

#[derive(Default)]
pub(super) struct BurstFinder {
    slices: Slices,
    state: State,
    rumble_until: u64,
    is_keying: bool,
}

impl BurstFinder {
    /// Takes the next block, and returns a transmission that is over.
    pub fn push(&mut self, block: &Block) -> Option<Cutting> {
        if !self.slices.push(block) {
            return None;
        }
        let lately = self.slices.mean(0..8);
        self.is_keying = lately.regularity() > FAINT_FLAGS || lately.flutter < STEADY;
        if lately.rumbles() {
            self.rumble_until = self.slices.now() + RUMBLE_HOLD;
        }
        let over;
        (self.state, over) = match self.state {
            State::Idle => (self.begin(), None),
            State::Keyed(transmission) => self.follow(transmission),
            State::Fading { transmission, end, power } => self.fade(transmission, end, power),
        };
        over
    }

    pub fn shows(&self, sign: Sign) -> bool {
        match (sign, &self.state) {
            (Sign::Keying, _) => self.is_keying,
            (Sign::Rumble, _) => self.slices.now() < self.rumble_until,
            (Sign::DoubledMark, State::Idle) => false,
            (Sign::DoubledMark, State::Keyed(transmission) | State::Fading { transmission, .. }) => {
                transmission
                    .preamble
                    .is_none_or(|(_, best)| Preamble { end: 0, comb_hz: best.comb_hz() }.fits(DOUBLED_MARK))
            }
        }
    }

    /// Ends the input, and returns a transmission that it cut off.
    pub fn finish(&mut self) -> Option<Cutting> {
        let now = self.slices.now();
        match core::mem::take(&mut self.state) {
            State::Idle => None,
            State::Keyed(transmission) => self.cut(&transmission, now, now),
            State::Fading { transmission, end, .. } => self.cut(&transmission, end, now),
        }
    }

    fn has_leapt(&self) -> bool {
        self.slices.mean(0..2).power() > ONSET * self.slices.mean(3..8).power() + 1e-15
    }

    fn begin(&self) -> State {
        let (now, latest) = (self.slices.now(), self.slices.mean(0..3));
        let (has_leapt, has_flags) = (self.has_leapt(), latest.regularity() > FLAGS);
        if !has_leapt && !has_flags {
            return State::Idle;
        }
        State::Keyed(Transmission {
            start: now.saturating_sub(if has_leapt { 2 } else { 4 }),
            preamble: has_flags.then_some((now, latest)),
            before: self.slices.mean(8..32),
            mean: self.slices.mean(0..1),
            last_loud: now,
            hiss: (0.0, now),
        })
    }

    fn follow(&self, mut it: Transmission) -> (State, Option<Cutting>) {
        let (now, newest, latest) = (self.slices.now(), self.slices.mean(0..1), self.slices.mean(0..3));
        let age = now - it.start;
        if it.preamble.is_none() && age > SETTLING && self.has_leapt() {
            return (self.begin(), None);
        }
        if latest.regularity() > FLAGS {
            match it.preamble {
                Some((end, best)) if end + 2 >= now => {
                    it.preamble =
                        Some((now, if best.regularity() > latest.regularity() { best } else { latest }));
                }
                None if age < LATE => it.preamble = Some((now, latest)),
                // What began was only a squelch opening, and here is the transmission.
                _ if it.may_be_hiss() && latest.contrast_db > it.mean.contrast_db + 2.0 => {
                    return (self.begin(), None);
                }
                // Data can repeat itself too.
                _ => {}
            }
        }
        // Flags have a level and a contrast of their own, which are soon forgotten.
        it.mean = it.mean.towards(newest, 1.0 / (now - it.body() + 3) as f32);

        let power = it.mean.power();
        if latest.power() > LOUD * power {
            it.last_loud = now;
        }
        if latest.power() < it.faded(now) {
            return (State::Fading { transmission: it, end: it.last_loud, power: latest.power() }, None);
        }

        let allowed = ((it.mean.contrast_db - it.before.contrast_db) / 2.0)
            .clamp(CONTRAST_LOSS_DB.start, CONTRAST_LOSS_DB.end);
        let evidence = it.hiss.0 + it.mean.contrast_db - allowed - newest.contrast_db;
        it.hiss = if evidence > 0.0 { (evidence, it.hiss.1) } else { (0.0, now) };
        // Hiss drowns the echo, so no tail is taken.
        let end =
            if evidence > HISS { Some(now.min(it.hiss.1 + 2)) } else { (age >= LONGEST).then_some(now) };
        end.map_or((State::Keyed(it), None), |end| (State::Idle, self.cut(&it, end, end)))
    }

    fn fade(&self, transmission: Transmission, end: u64, power: f32) -> (State, Option<Cutting>) {
        let (now, latest, next) = (self.slices.now(), self.slices.mean(0..3).power(), self.begin());
        if matches!(next, State::Keyed(_)) || latest > 3.0 * power {
            (next, self.cut(&transmission, end, end.max(now.saturating_sub(3))))
        } else if now >= end + TAIL {
            (State::Idle, self.cut(&transmission, end, end + TAIL))
        } else {
            (State::Fading { transmission, end, power: power.min(latest) }, None)
        }
    }

    fn cut(&self, it: &Transmission, end: u64, tail_end: u64) -> Option<Cutting> {
        if end < it.start + SHORTEST {
            return None;
        }
        // Test tones and idle patterns repeat for most of their length. Data does so only here and there.
        let ago = |slice: u64| (self.slices.now() - slice) as usize;
        let repeats = |&ago: &usize| self.slices.mean(ago..ago + 3).regularity() > SURE_FLAGS;
        let body = ago(end)..ago(it.body().min(end));
        if 4 * body.clone().filter(repeats).count() > 3 * body.len() {
            return None;
        }
        let origin = it.start.saturating_sub(LEAD);
        let sample = |slice: u64| (slice - origin) as usize * SLICE;
        let body = it.body().min(end);
        let preamble = it.preamble.map(|(_, best)| Preamble { end: sample(body), comb_hz: best.comb_hz() });
        // Noise shows in the flags if the squelch is open, and before them if it is not.
        let regularity = it.preamble.map_or(0.0, |(_, best)| best.regularity().min(0.999));
        let ratio =
            (regularity / (1.0 - regularity)).max(it.mean.power() / (it.before.power() + 1e-18) / 2.0 - 1.0);
        Some(Cutting {
            origin: origin * SLICE as u64,
            samples: self.slices.samples(origin..tail_end),
            keyed: sample(it.start)..sample(end),
            preamble,
            snr_db: decibels(2.0 * ratio.min(1e3)),
            contrast_db: it.mean.contrast_db,
            unrest_db: self.unrest_db(body..end),
        })
    }

    /// Data keeps every band at a steady level, where speech moves from one to another.
    fn unrest_db(&self, slices: Range<u64>) -> f32 {
        const MOMENT: usize = 3;
        let [oldest, newest] = [slices.start, slices.end].map(|slice| (self.slices.now() - slice) as usize);
        let starts = (newest..oldest.saturating_sub(MOMENT - 1)).step_by(MOMENT);
        let levels: Vec<_> =
            starts.map(|ago| self.slices.mean(ago..ago + MOMENT).bands.map(decibels)).collect();
        let mean = |value: &dyn Fn(&[f32; 3]) -> f32| {
            levels.iter().map(value).sum::<f32>() / levels.len().max(1) as f32
        };
        let unrest = |band: usize| {
            let usual = mean(&|level| level[band]);
            mean(&|level| (level[band] - usual).abs())
        };
        (0..3).map(unrest).fold(0.0, f32::max)
    }
}
