//! Problem: the increment that makes a phase accumulator give a tone.

use aprs_lab::Synthesiser;
use aprs_modem::Tone;

use super::common::pick;
use crate::{Chart, Curve, Exhibit, Ink, Input, Kind, Mistake, Problem, Verdict};

const SHOWN_MS: f64 = 5.0;

const ROUNDED: Mistake = Mistake {
    name: "Rounded the wrong way",
    hint: "Very close. A neighbouring whole number comes nearer still.",
};
const PERIOD: Mistake = Mistake {
    name: "Gave the ticks in one cycle",
    hint: "That is how many ticks one cycle lasts. In that many ticks, the counter has to go once round.",
};
const TOO_SMALL: Mistake = Mistake {
    name: "Too small an increment",
    hint: "The counter goes round too slowly. Each second it must go up by its size times the frequency.",
};
const TOO_LARGE: Mistake = Mistake {
    name: "Too large an increment",
    hint: "The counter goes round too fast. Each second it must go up by its size times the frequency.",
};

pub(super) static KIND: Kind = Kind {
    id: "increment",
    lesson: "sine",
    title: "Tune the counter",
    mistakes: &[ROUNDED, PERIOD, TOO_SMALL, TOO_LARGE],
    draw: |rng| loop {
        let rate = pick(rng, &[19_200, 26_400, 38_400, 44_100, 48_000, 52_800, 62_500]);
        let accumulator_bits = rng.u32(9..=12);
        let synthesiser = Synthesiser { rate, accumulator_bits, table_bits: accumulator_bits, dac_bits: 8 };
        let problem = Increment { synthesiser, tone: pick(rng, &Tone::BOTH) };
        // The usual wrong method must not come near the answer.
        if (problem.period() - f64::from(synthesiser.increment(problem.tone))).abs() > 3.0 {
            return Box::new(problem);
        }
    },
};

struct Increment {
    synthesiser: Synthesiser,
    tone: Tone,
}

impl Increment {
    fn size(&self) -> u32 {
        1 << self.synthesiser.accumulator_bits
    }

    /// The ticks in one cycle.
    fn period(&self) -> f64 {
        f64::from(self.synthesiser.rate) / f64::from(self.tone.hz())
    }

    fn hz(&self, increment: u32) -> f64 {
        f64::from(increment) * f64::from(self.synthesiser.rate) / f64::from(self.size())
    }

    fn wave(&self, ink: Ink, hz: f64) -> Curve {
        let rate = f64::from(self.synthesiser.rate);
        let times =
            (0..).map(|tick| f64::from(tick) / rate).take_while(|seconds| 1000.0 * seconds <= SHOWN_MS);
        Curve::through(
            ink,
            times.map(|seconds| (1000.0 * seconds, (std::f64::consts::TAU * hz * seconds).sin())),
        )
    }
}

impl Problem for Increment {
    fn question(&self) -> String {
        format!(
            "A counter wraps round at {}, and ticks {} times a second. Which increment gives the tone \
             nearest to {} Hz?",
            self.size(),
            self.synthesiser.rate,
            self.tone.hz()
        )
    }

    fn input(&self) -> Input {
        Input::Text { label: "Increment", start: String::new() }
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let mut curves = vec![self.wave(Ink::Reference, self.tone.hz().into())];
        curves.extend(answer.trim().parse().ok().map(|increment| self.wave(Ink::Signal, self.hz(increment))));
        vec![Exhibit::Chart(Chart {
            title: "Your tone over the wanted one",
            caption: "The wanted tone is dashed. With the right increment, the two stay nearly in step."
                .into(),
            x: ("Time, ms", 0.0..SHOWN_MS),
            y: ("Output", -1.1..1.1),
            is_to_scale: false,
            curves,
        })]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let Ok(increment) = answer.trim().parse::<u32>() else {
            return Verdict::Unreadable("An increment is a whole number.");
        };
        let best = self.synthesiser.increment(self.tone);

        let heard = format!("That gives {:.1} Hz.", self.hz(increment));
        let mistake = match increment.abs_diff(best) {
            0 => return Verdict::Right(heard),
            1 => ROUNDED,
            _ if (f64::from(increment) - self.period()).abs() < 1.0 => PERIOD,
            _ if increment < best => TOO_SMALL,
            _ => TOO_LARGE,
        };
        Verdict::Wrong(mistake, heard)
    }

    fn solution(&self) -> String {
        self.synthesiser.increment(self.tone).to_string()
    }
}
