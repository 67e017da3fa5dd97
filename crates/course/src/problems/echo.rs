//! Problem: set an equaliser by hand, to cancel one echo.

use aprs_lab::{Channel, RATE, Receiver, Transmitter};
use aprs_packet::ax25::Frame;

use super::common::packet;
use crate::{Chart, Curve, Exhibit, Ink, Input, Kind, Mistake, Problem, Scale, Verdict};

const DELAY: Scale = Scale { label: "Delay", unit: "ms", min: 1.0, max: 8.0, step: 0.25, start: 1.0 };
const STRENGTH: Scale = Scale { label: "Strength", unit: "%", min: 0.0, max: 95.0, step: 5.0, start: 0.0 };
const TOLERANCE_PCT: f32 = 10.0;
const SHOWN_SECONDS: f64 = 0.012;

const WRONG_DELAY: Mistake = Mistake {
    name: "Subtracted at the wrong delay",
    hint: "What you subtract has to arrive with the echo, or it is one more echo. Move the downward spike under it.",
};
const TOO_WEAK: Mistake =
    Mistake { name: "Subtracted too little", hint: "Some of the echo is left, pointing up. Subtract more." };
const TOO_STRONG: Mistake = Mistake {
    name: "Subtracted too much",
    hint: "The delay is right, but now the spike points down. You are subtracting more than the wall sent.",
};

pub(super) static KIND: Kind = Kind {
    id: "echo",
    lesson: "echo",
    title: "Cancel the echo",
    mistakes: &[WRONG_DELAY, TOO_WEAK, TOO_STRONG],
    draw: |rng| {
        let frame = packet(rng);
        let echo = Echo {
            ms: DELAY.step * f32::from(rng.u8(8..=28)),
            pct: STRENGTH.step * f32::from(rng.u8(12..=17)),
        };
        Box::new(CancelEcho { frame, echo })
    },
};

#[derive(Clone, Copy)]
struct Echo {
    ms: f32,
    pct: f32,
}

impl Echo {
    fn in_answer(answer: &str) -> Self {
        Self { ms: DELAY.value_in(answer, 0), pct: STRENGTH.value_in(answer, 1) }
    }

    fn delay(self) -> usize {
        RATE.samples(f64::from(self.ms) / 1000.0)
    }

    /// The wall reflects the sound that was sent, so it is the cleaned sound that is delayed and subtracted.
    fn cancel(self, mut audio: Vec<f32>) -> Vec<f32> {
        for n in self.delay()..audio.len() {
            audio[n] -= audio[n - self.delay()] * self.pct / 100.0;
        }
        audio
    }
}

struct CancelEcho {
    frame: Frame,
    echo: Echo,
}

impl Problem for CancelEcho {
    fn question(&self) -> String {
        "One wall echoes into this microphone. You are the equaliser: subtract a delayed copy to cancel \
         the echo."
            .into()
    }

    fn input(&self) -> Input {
        Input::Sliders(&[DELAY, STRENGTH])
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let mut click = vec![0.0; RATE.samples(SHOWN_SECONDS)];
        click[0] = 1.0;
        click[self.echo.delay()] = self.echo.pct / 100.0;
        vec![Exhibit::Chart(Chart {
            title: "A click, after your equaliser",
            caption: "The spike at zero is the direct sound. It should be the only one.".into(),
            x: ("Time, ms", -0.5..1000.0 * SHOWN_SECONDS),
            y: ("Sound", -1.1..1.1),
            is_to_scale: false,
            curves: vec![Curve::of_audio(Ink::Signal, &Echo::in_answer(answer).cancel(click))],
        })]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let guess = Echo::in_answer(answer);
        let channel = Channel { echo_ms: self.echo.ms, echo_pct: self.echo.pct, ..Channel::default() };
        let audio = guess.cancel(channel.carry(&Transmitter::Ideal.send(&self.frame.emit()), 0));
        let decodes = Receiver::TwoFilters.decode(&audio).contains(&self.frame.emit());
        let excess_pct = guess.pct - self.echo.pct;
        let mistake = match excess_pct {
            _ if guess.pct == 0.0 => {
                return Verdict::Unreadable("Raise the strength, or nothing is subtracted.");
            }
            _ if guess.delay() != self.echo.delay() => WRONG_DELAY,
            _ if decodes && excess_pct.abs() <= TOLERANCE_PCT => {
                return Verdict::Right(format!("A simple receiver now reads: {}", self.frame));
            }
            ..0.0 => TOO_WEAK,
            _ => TOO_STRONG,
        };
        Verdict::Wrong(mistake, String::new())
    }

    fn solution(&self) -> String {
        Scale::answer([self.echo.ms, self.echo.pct])
    }
}
