//! Problem: find the fault in a transmitter, from its sound.

use aprs_lab::{Channel, RATE, Transmitter, restarting_phase};
use aprs_modem::Tone;
use fastrand::Rng;

use super::common::{packet, pick};
use crate::exhibit::SAMPLES_PER_BIT;
use crate::{Chart, Curve, Exhibit, Ink, Input, Kind, Mistake, Problem, Verdict};

/// A stretch of the destination address that has runs of both tones.
const FIRST_BIT: usize = 124;
const SHOWN_BITS: usize = 12;
const FAST_PCT: f32 = 10.0;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    Clipping,
    Twist,
    PhaseJumps,
    FastClock,
    Noise,
    Gap,
}

/// Each fault, its name, and the mistake of blaming it wrongly.
const FAULTS: [(Fault, &str, Mistake); 6] = [
    (
        Fault::Clipping,
        "Clipping: it is so loud that its crests are cut off",
        Mistake { name: "Blamed clipping", hint: "Clipping cuts the crests off flat. These are not flat." },
    ),
    (
        Fault::Twist,
        "Twist: one tone is louder",
        Mistake {
            name: "Blamed twist",
            hint: "With twist, the narrow waves and the wide ones differ in height. Here they are alike.",
        },
    ),
    (
        Fault::PhaseJumps,
        "Its phase jumps between bits",
        Mistake {
            name: "Blamed phase jumps",
            hint: "A phase jump is a sudden step on the edge of a bit, after a space. Look there: do you \
                   find one each time?",
        },
    ),
    (
        Fault::FastClock,
        "Its clock runs fast",
        Mistake {
            name: "Blamed the clock",
            hint: "A fast clock squeezes the wave to the left, and ends the packet early. This one keeps time.",
        },
    ),
    (
        Fault::Noise,
        "It is buried in noise",
        Mistake {
            name: "Blamed noise",
            hint: "Noise would fill the time before and after the packet too. That time is silent.",
        },
    ),
    (
        Fault::Gap,
        "Its sound drops out for a moment",
        Mistake {
            name: "Blamed a gap",
            hint: "A gap would show as a notch in the outline of the whole packet. There is none.",
        },
    ),
];

pub(super) static KIND: Kind = Kind {
    id: "fault",
    lesson: "clock",
    title: "Find the fault",
    mistakes: &[FAULTS[0].2, FAULTS[1].2, FAULTS[2].2, FAULTS[3].2, FAULTS[4].2, FAULTS[5].2],
    draw: |rng| Box::new(FindFault::draw(rng)),
};

struct FindFault {
    fault: Fault,
    name: &'static str,
    healthy: Vec<f32>,
    faulty: Vec<f32>,
}

impl FindFault {
    fn draw(rng: &mut Rng) -> Self {
        let (fault, name, _) = pick(rng, &FAULTS);
        let tones = Transmitter::tones(&packet(rng).emit());
        let healthy = Channel::default().carry(&Transmitter::Ideal.staircase(&tones).audio(), 0);
        Self { fault, name, healthy, faulty: sound(fault, &tones, rng) }
    }
}

fn sound(fault: Fault, tones: &[Tone], rng: &mut Rng) -> Vec<f32> {
    let mut sent = Transmitter::Ideal.staircase(tones).audio();
    let mut channel = Channel::default();
    match fault {
        Fault::Clipping => {
            return channel.carry(&sent, 0).iter().map(|sample| (4.0 * sample).clamp(-0.45, 0.45)).collect();
        }
        Fault::Twist => channel.twist_db = pick(rng, &[-10.0, 10.0]),
        Fault::PhaseJumps => sent = restarting_phase(tones),
        Fault::FastClock => channel.clock_error_pct = FAST_PCT,
        Fault::Noise => channel.ebn0_db = Some(11.0),
        Fault::Gap => sent[usize::from(rng.u8(180..250)) * SAMPLES_PER_BIT..][..RATE.samples(0.02)].fill(0.0),
    }
    channel.carry(&sent, rng.u64(..))
}

/// The greatest swing within each two milliseconds.
fn outline(ink: Ink, audio: &[f32]) -> Curve {
    let peaks = audio
        .chunks(RATE.samples(0.002))
        .map(|chunk| chunk.iter().fold(0.0, |peak: f32, x| peak.max(x.abs())));
    Curve::through(ink, peaks.zip(0..).map(|(peak, step)| (2.0 * f64::from(step), peak.into())))
}

impl Problem for FindFault {
    fn question(&self) -> String {
        "Nobody decodes this transmitter well. Compare it with a healthy one, which is dashed. What is wrong?"
            .into()
    }

    fn input(&self) -> Input {
        Input::Choice(FAULTS.map(|(_, name, _)| name).into())
    }

    fn exhibits(&self, _: &str) -> Vec<Exhibit> {
        let start = |speed: f32| {
            RATE.samples(Channel::MARGIN_SECONDS) + ((FIRST_BIT * SAMPLES_PER_BIT) as f32 / speed) as usize
        };
        let speed = if self.fault == Fault::FastClock { 1.0 + FAST_PCT / 100.0 } else { 1.0 };
        let caption = "Both waves start at the same bit.";
        let mut bits = Chart::of_bits("Twelve bits", caption, &self.faulty[start(speed)..], SHOWN_BITS);
        let healthy = Chart::of_bits("", "", &self.healthy[start(1.0)..], SHOWN_BITS).curves.pop();
        bits.curves.splice(1..1, healthy.map(|curve| Curve { ink: Ink::Reference, ..curve }));
        let whole = Chart {
            title: "The whole packet",
            caption: "The height of the wave, from before the packet to after it.".into(),
            x: ("Time, ms", 0.0..1000.0 * RATE.seconds(self.healthy.len() as u64)),
            y: ("Height", 0.0..0.7),
            is_to_scale: false,
            curves: vec![outline(Ink::Reference, &self.healthy), outline(Ink::Signal, &self.faulty)],
        };
        vec![Exhibit::Chart(bits), Exhibit::Chart(whole), Exhibit::Sound(self.faulty.clone())]
    }

    fn mark(&self, answer: &str) -> Verdict {
        match FAULTS.into_iter().find(|&(_, name, _)| name == answer) {
            None => Verdict::Unreadable("Choose one of the faults first."),
            Some((fault, ..)) if fault == self.fault => Verdict::Right(format!("{}.", self.name)),
            Some((.., mistake)) => Verdict::Wrong(mistake, String::new()),
        }
    }

    fn solution(&self) -> String {
        self.name.into()
    }
}
