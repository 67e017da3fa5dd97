//! Turns the turbo loop until its bits hold a frame, or until it stops getting anywhere.

use alloc::vec::Vec;

use super::detector::Belief;
use super::turbo::Turbo;
use super::{Burst, DECIMATION, Equalised, RATE};
use crate::dsp::{Transforms, decibels};
use crate::receiver::framer::Framer;
use crate::receiver::verdict::{Candidate, Findings};
use crate::receiver::{Decision, Heard, Levels, Repair};
use crate::{Mode, Tone};

/// By then it is plain whether there is an echo.
const FEWEST_TURNS: usize = 3;
const MOST_TURNS: usize = 30;
/// Turns that may pass without the misfit falling to this share of its best.
const PATIENCE: (usize, f32) = (8, 0.98);
/// Turns after the first frame. They sharpen the room for next time, and finish any frames beside it.
const POLISH: usize = 2;
/// With more doubt than this the bits are not read: each reading is a chance for the FCS to hold by luck.
const READABLE: f32 = 0.15;
/// With less doubt than this, the bits are those that were sent.
pub(super) const SURE: f32 = 0.02;
/// The loop confirms its own decisions, so their odds are taken at this share of the logarithm.
const MODESTY: f32 = 0.5;
/// Log odds beyond which a bit is in no doubt.
const CLOSE_CALL: f32 = 8.0;

/// The frames that were not heard before.
pub(super) fn read(
    burst: &Burst,
    turbo: &mut Turbo,
    affordable: usize,
    transforms: &mut Transforms,
) -> Vec<Heard> {
    let mut findings = Findings::default();
    let (mut least_misfit, mut improved_at) = (f32::MAX, 0);
    while findings.fresh.is_empty() {
        if turbo.turns() >= MOST_TURNS.min(affordable.max(1)).min(improved_at + PATIENCE.0) {
            return Vec::new();
        }
        turbo.turn(transforms);
        offer(burst, turbo, &mut findings);
        if turbo.misfit() < PATIENCE.1 * least_misfit {
            (least_misfit, improved_at) = (turbo.misfit(), turbo.turns());
        }
        // More turns cannot help where there is no echo to take out.
        if findings.fresh.is_empty()
            && turbo.turns() >= FEWEST_TURNS
            && turbo.has_clock()
            && !turbo.room().echoes()
        {
            return Vec::new();
        }
    }
    for _ in 0..POLISH {
        turbo.turn(transforms);
        offer(burst, turbo, &mut findings);
    }
    findings.fresh.sort_by_key(|candidate| candidate.span.start);
    findings.fresh.into_iter().map(|candidate| describe(candidate, burst, turbo)).collect()
}

/// Positions count the first pass's samples from the burst's start.
fn offer(burst: &Burst, turbo: &Turbo, findings: &mut Findings) {
    if turbo.doubt() > READABLE {
        return;
    }
    let decision = |(bit, belief): (usize, &Belief)| {
        let log_odds = MODESTY * belief.log_odds.abs();
        Decision {
            end: (turbo.keying().edge(bit + 1) * DECIMATION as f32 + 0.5) as u64,
            tone: if belief.log_odds > 0.0 { Tone::Space } else { Tone::Mark },
            log_odds,
            rival: u32::from(log_odds < CLOSE_CALL),
        }
    };
    // Another turn mends more than a guess would, and cannot make a false frame.
    Framer::new(Repair::Off)
        .take(&turbo.bits().iter().enumerate().map(decision).collect::<Vec<_>>(), findings);
    let input_sample = |position: u64| burst.input_sample(position as f32 / DECIMATION as f32);
    findings
        .fresh
        .retain(|found| !burst.has_decoded(input_sample(found.span.start.midpoint(found.span.end))));
}

fn describe(candidate: Candidate, burst: &Burst, turbo: &Turbo) -> Heard {
    let (room, power) = (turbo.room(), turbo.sound().power);
    let clutter = room.echo_share() + turbo.misfit();
    let [mark, space] = turbo.keying().tones.map(|hz| room.gain_around(hz));
    let levels = Levels {
        level: decibels(power),
        twist: decibels(space / mark),
        snr: decibels(super::BIT_LEN * (1.0 - room.echo_share()) / clutter),
    };
    let mut heard = Heard::new(candidate, Mode::Afsk1200, levels);
    let lead_seconds = heard.start as f32 / (DECIMATION as u32 * RATE) as f32;
    let delay = room.delay() as f32;
    heard.retime(|position| burst.input_sample(position as f32 / DECIMATION as f32 + delay));
    let signal = turbo.equalised().iter().map(|sample| sample * libm::sqrtf(power)).collect();
    let equalised = Some(Equalised { room: room.standardised(), signal, lead_seconds });
    Heard { channel: burst.channel, echo_removed: true, equalised, ..heard }
}
