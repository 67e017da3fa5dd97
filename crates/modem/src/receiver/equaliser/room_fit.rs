//! The room as one attempt sees it, improved at each turn.

use alloc::{vec, vec::Vec};

use super::fit::Equations;
use super::opening::Start;
use super::room::{EARLY, Room, TAPS};
use super::sound::{Sound, product};
use crate::dsp::{Complex, Transforms, square};

/// Taps fitted while the bits are still in doubt. More would only soak up the errors.
const FEW_TAPS: usize = TAPS / 2;
/// Steps of conjugate gradients in a turn. Each turn goes on from the last one's taps.
const STEPS: usize = 5;
/// Taps for a sender's own twist and timing.
const SENDER_TAPS: usize = 9;

/// The share of a known room's energy that may have changed since, as people move about.
const RESTLESS: f32 = 0.2;

/// A proved room, and the short filter by which this sender differs from the one that proved it.
struct Known {
    room: Room,
    response: Vec<Complex>,
    sender: [Complex; SENDER_TAPS],
}

pub(super) struct RoomFit {
    known: Option<Known>,
    /// The room, or if it is known, what has changed in it.
    taps: Vec<Complex>,
    /// The energy that each of them is thought to have.
    expected: Vec<f32>,
}

impl RoomFit {
    pub fn new(sound: &Sound, start: &Start, transforms: &mut Transforms) -> Self {
        let Start::Known(room) = start else {
            let expected = (0..FEW_TAPS).map(typical_energy).collect();
            return Self { known: None, taps: vec![Complex::ZERO; FEW_TAPS], expected };
        };
        let response = sound.response(&room.taps, EARLY, transforms);
        Self {
            known: Some(Known { room: room.clone(), response, sender: [Complex::ZERO; SENDER_TAPS] }),
            taps: vec![Complex::ZERO; TAPS],
            expected: energies(&room.taps, RESTLESS, RESTLESS / 4.0),
        }
    }

    /// From now on, fits the whole length of the echo.
    pub fn lengthen(&mut self) {
        self.taps.resize(TAPS, Complex::ZERO);
        self.expected.extend((self.expected.len()..TAPS).map(typical_energy));
    }

    /// Fits the room to the spectra of what was sent and heard, and returns its response.
    pub fn improve(
        &mut self,
        sound: &Sound,
        sent: &[Complex],
        mut heard: Vec<Complex>,
        noise: f32,
        transforms: &mut Transforms,
    ) -> Vec<Complex> {
        let familiar = self.known.as_mut().map(|known| {
            let (through_room, middle) = (product(&known.response, sent), SENDER_TAPS / 2);
            let equations = Equations::new(&through_room, &heard, SENDER_TAPS, middle, transforms);
            equations.solve(&mut known.sender, &[0.1; SENDER_TAPS], noise, SENDER_TAPS - 1, transforms);
            product(&known.response, &sound.response(&known.sender, middle, transforms))
        });
        for ((heard, sent), gain) in heard.iter_mut().zip(sent).zip(familiar.iter().flatten()) {
            *heard -= sent * gain;
        }

        let equations = Equations::new(sent, &heard, self.taps.len(), EARLY, transforms);
        equations.solve(&mut self.taps, &self.expected, noise, STEPS, transforms);
        let mut response = sound.response(&self.taps, EARLY, transforms);
        match familiar {
            Some(familiar) => response.iter_mut().zip(familiar).for_each(|(bin, known)| *bin += known),
            None => self.expected = energies(&self.taps, 0.75, 0.25),
        }
        response
    }

    pub fn room(&self) -> Room {
        let mut taps = self.taps.clone();
        if let Some(Known { room, sender, .. }) = &self.known {
            for (delay, gain) in sender.iter().enumerate() {
                let (to, from) =
                    (delay.saturating_sub(SENDER_TAPS / 2), (SENDER_TAPS / 2).saturating_sub(delay));
                taps[to..].iter_mut().zip(&room.taps[from..]).for_each(|(sum, tap)| *sum += tap * gain);
            }
        }
        Room { taps }
    }
}

/// A tap's energy in a room of which nothing is known: a direct path, a table, and a dying echo.
pub(super) fn typical_energy(tap: usize) -> f32 {
    let lag = tap as f32 - EARLY as f32;
    // Like an exponential, but cheaper, and with a longer tail.
    let decay = |length: f32| 1.0 / square(square(square(1.0 + lag.abs() / (8.0 * length))));
    decay(2.0) / 4.0 + decay(8.0) / 80.0 + if lag < 0.0 { 0.0 } else { decay(70.0) / 110.0 }
}

/// The energy to expect of each tap: so much of what an estimate has there and nearby, and so much of the typical.
fn energies(taps: &[Complex], estimated: f32, typical: f32) -> Vec<f32> {
    const NEARBY: usize = 15;
    let mut sums = vec![0.0];
    taps.iter().for_each(|tap| sums.push(sums[sums.len() - 1] + tap.norm_sqr()));
    let within =
        |at: usize, reach: usize| sums[taps.len().min(at + reach + 1)] - sums[at.saturating_sub(reach)];
    let smoothed =
        |at| 0.1 * (within(at, 0) + within(at, 1)) + 0.6 * within(at, NEARBY) / (2 * NEARBY + 1) as f32;
    (0..taps.len()).map(|at| estimated * smoothed(at) + typical * typical_energy(at)).collect()
}
