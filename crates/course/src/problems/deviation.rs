//! Problem: set a radio's audio level for the right deviation.

use aprs_lab::{FmLink, Transmitter};
use aprs_modem::Tone;

use crate::{Chart, Curve, Exhibit, Ink, Input, Kind, Mistake, Problem, Scale, Verdict};

const WANTED_HZ: f32 = 3000.0;
const TOLERANCE_HZ: f32 = 300.0;
const LEVEL: Scale = Scale { label: "Audio level", unit: "%", min: 1.0, max: 100.0, step: 1.0, start: 100.0 };

const PEAK_TO_PEAK: Mistake = Mistake {
    name: "Measured from crest to trough",
    hint: "You have 3 kHz from the lowest frequency to the highest. Deviation is counted from the middle, each way.",
};
const TOO_LOW: Mistake = Mistake {
    name: "Too little deviation",
    hint: "The tones would be faint beside the hiss. Turn the level up.",
};
const TOO_HIGH: Mistake = Mistake {
    name: "Too much deviation",
    hint: "Louder is not better: a wide swing spills out of the channel. Turn the level down.",
};

pub(super) static KIND: Kind = Kind {
    id: "deviation",
    lesson: "fm",
    title: "Set the deviation",
    mistakes: &[PEAK_TO_PEAK, TOO_LOW, TOO_HIGH],
    draw: |rng| Box::new(Deviation { right_level: rng.u8(32..=80).into() }),
};

struct Deviation {
    right_level: f32,
}

impl Deviation {
    fn link(&self, answer: &str) -> FmLink {
        FmLink::new(WANTED_HZ * LEVEL.value_in(answer, 0) / self.right_level)
    }
}

impl Problem for Deviation {
    fn question(&self) -> String {
        "A tracker is plugged into a radio. Set its audio level for a deviation of 3 kHz.".into()
    }

    fn input(&self) -> Input {
        Input::Sliders(&[LEVEL])
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let audio = Transmitter::Ideal.staircase(&[Tone::Mark, Tone::Space, Tone::Space, Tone::Mark]).audio();
        let swing_khz: Vec<_> = self.link(answer).swing_hz(&audio).iter().map(|hz| hz / 1000.0).collect();
        let reach =
            2.0 * f64::from(swing_khz.iter().fold(3.9, |most: f32, khz| most.max(khz.abs())) / 2.0).ceil();
        vec![Exhibit::Chart(Chart {
            title: "The carrier's frequency",
            caption: "Zero is the middle of the channel. The scale follows the swing.".into(),
            x: ("Time, ms", 0.0..3.3),
            y: ("kHz", -reach..reach),
            is_to_scale: false,
            curves: vec![Curve::of_audio(Ink::Signal, &swing_khz)],
        })]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let hz = self.link(answer).deviation_hz;
        let mistake = match hz {
            _ if (hz - WANTED_HZ).abs() <= TOLERANCE_HZ => {
                return Verdict::Right(format!("The carrier swings {:.1} kHz each way.", hz / 1000.0));
            }
            _ if (2.0 * hz - WANTED_HZ).abs() <= TOLERANCE_HZ => PEAK_TO_PEAK,
            ..WANTED_HZ => TOO_LOW,
            _ => TOO_HIGH,
        };
        Verdict::Wrong(mistake, String::new())
    }

    fn solution(&self) -> String {
        Scale::answer([self.right_level])
    }
}
