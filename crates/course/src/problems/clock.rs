//! Problem: set a receiver's clock by hand, so that a packet decodes.

use aprs_lab::{BitEdges, Channel, Receiver, SLICER_RATE, Sampled, Transmitter, frames};
use aprs_modem::{BAUD, Tone};
use aprs_packet::ax25::Frame;
use fastrand::Rng;

use super::common::{packet, pick};
use crate::{Chart, Curve, Exhibit, Ink, Input, Kind, Mistake, Problem, Scale, Verdict};

const RATE: Scale =
    Scale { label: "Your clock", unit: "baud", min: 1150.0, max: 1250.0, step: 1.0, start: 1200.0 };
const DELAY: Scale =
    Scale { label: "Delay", unit: "% of a bit", min: 0.0, max: 100.0, step: 5.0, start: 50.0 };
/// A clock that is this near to the sender's keeps within a bit for all of a short packet.
const NEAR_BAUD: f32 = 2.0;

const TOO_FAST: Mistake = Mistake {
    name: "Ran the clock too fast",
    hint: "The trace slopes down: each sample is earlier than the last, so your clock is too fast.",
};
const TOO_SLOW: Mistake = Mistake {
    name: "Ran the clock too slowly",
    hint: "The trace slopes up: each sample is later than the last, so your clock is too slow.",
};
const ON_EDGES: Mistake = Mistake {
    name: "Sampled on the edges",
    hint: "The speed is near enough, but the samples land on the edges of the bits. Move the trace to zero.",
};

pub(super) static KIND: Kind = Kind {
    id: "clock",
    lesson: "clock",
    title: "Set the clock",
    mistakes: &[TOO_FAST, TOO_SLOW, ON_EDGES],
    draw: |rng| Box::new(SetClock::draw(rng)),
};

struct SetClock {
    frame: Frame,
    baud: f32,
    sliced: Vec<f32>,
    edges: BitEdges,
}

impl SetClock {
    fn draw(rng: &mut Rng) -> Self {
        let frame = packet(rng);
        let baud = BAUD as f32 + f32::from(rng.u8(12..=36)) * pick(rng, &[-1.0, 1.0]);
        let clock_error_pct = 100.0 * (baud / BAUD as f32 - 1.0);
        let audio = Channel { clock_error_pct, ..Channel::default() }
            .carry(&Transmitter::Ideal.send(&frame.emit()), 0);
        let sliced = Receiver::TwoFilters.slice(&audio).unwrap_or_default();
        Self { frame, baud, edges: BitEdges::of(&sliced, clock_error_pct), sliced }
    }

    /// The clock is pinned at the middle of the packet, so that its speed and its delay can be set one at a time.
    fn middle(&self) -> f64 {
        self.sliced.len() as f64 / 2.0
    }

    /// The places in the slicer's output at which the student's clock samples.
    fn instants(&self, answer: &str) -> impl Iterator<Item = f64> + use<> {
        let period = f64::from(SLICER_RATE) / f64::from(RATE.value_in(answer, 0));
        let first = (self.middle() + period * f64::from(DELAY.value_in(answer, 1)) / 100.0) % period;
        let end = self.sliced.len() as f64 - 1.0;
        (0..).map(move |bit| first + period * f64::from(bit)).take_while(move |&at| at < end)
    }
}

impl Problem for SetClock {
    fn question(&self) -> String {
        "This sender's clock is off, and your receiver has no nudge. Set its clock so that the packet decodes.".into()
    }

    fn input(&self) -> Input {
        Input::Sliders(&[RATE, DELAY])
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let ms = |at: f64| 1000.0 * at / f64::from(SLICER_RATE);
        let dots = self.instants(answer).map(|at| (ms(at), self.edges.lateness_pct(at)));
        vec![Exhibit::Chart(Chart {
            title: "Where your clock samples each bit",
            caption: "Zero is the middle of the bit, and 50 % either way is its edge.".into(),
            x: ("Time, ms", 0.0..ms(self.sliced.len() as f64)),
            y: ("Late, % of a bit", -50.0..50.0),
            is_to_scale: false,
            curves: vec![Curve::through(Ink::Dots, dots)],
        })]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let sample = |at: f64| {
            let at = at.round() as usize;
            Sampled { at, tone: if self.sliced[at] > 0.0 { Tone::Mark } else { Tone::Space } }
        };
        if frames(&self.instants(answer).map(sample).collect::<Vec<_>>()).contains(&self.frame.emit()) {
            return Verdict::Right(format!("The sender runs at {} baud. It says: {}", self.baud, self.frame));
        }
        let mistake = match RATE.value_in(answer, 0) - self.baud {
            excess if excess > NEAR_BAUD => TOO_FAST,
            excess if excess < -NEAR_BAUD => TOO_SLOW,
            _ => ON_EDGES,
        };
        Verdict::Wrong(mistake, "Nothing decodes.".into())
    }

    fn solution(&self) -> String {
        let delay = (-self.edges.lateness_pct(self.middle())).rem_euclid(100.0) as f32;
        Scale::answer([self.baud, (delay / DELAY.step).round() * DELAY.step])
    }
}
