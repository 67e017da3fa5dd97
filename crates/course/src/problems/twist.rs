//! Problem: take the twist out of a signal, so that two filters can read it.

use aprs_lab::{Channel, RATE, Receiver, Transmitter};
use aprs_packet::ax25::Frame;

use super::common::{packet, pick};
use crate::exhibit::SAMPLES_PER_BIT;
use crate::{Chart, Exhibit, Input, Kind, Mistake, Problem, Scale, Verdict};

const TOLERANCE_DB: f32 = 2.0;
/// A stretch of the destination address that has runs of both tones.
const FIRST_BIT: usize = 124;
const TREBLE: Scale = Scale { label: "Treble", unit: "dB", min: -18.0, max: 18.0, step: 1.0, start: 0.0 };

const WRONG_WAY: Mistake = Mistake {
    name: "Turned the treble the wrong way",
    hint: "That makes it worse. Treble is the high tone, space, with the narrow waves. Are those too \
           small or too large?",
};
const TOO_LITTLE: Mistake = Mistake {
    name: "Corrected too little",
    hint: "One tone is still the louder. Go on until the narrow waves are as tall as the wide ones.",
};
const TOO_MUCH: Mistake = Mistake {
    name: "Corrected too much",
    hint: "The right way, but too far: now the other tone is the louder.",
};

pub(super) static KIND: Kind = Kind {
    id: "twist",
    lesson: "slicing",
    title: "Undo the twist",
    mistakes: &[WRONG_WAY, TOO_LITTLE, TOO_MUCH],
    draw: |rng| {
        Box::new(Twist { frame: packet(rng), twist_db: f32::from(rng.u8(8..=14)) * pick(rng, &[-1.0, 1.0]) })
    },
};

struct Twist {
    frame: Frame,
    twist_db: f32,
}

impl Twist {
    fn audio(&self, answer: &str) -> Vec<f32> {
        let channel = Channel { twist_db: self.twist_db + TREBLE.value_in(answer, 0), ..Channel::default() };
        channel.carry(&Transmitter::Ideal.send(&self.frame.emit()), 0)
    }
}

impl Problem for Twist {
    fn question(&self) -> String {
        "This radio's speaker has made one tone far louder than the other. Make them equal with the \
         treble, which turns high tones up or down."
            .into()
    }

    fn input(&self) -> Input {
        Input::Sliders(&[TREBLE])
    }

    fn exhibits(&self, answer: &str) -> Vec<Exhibit> {
        let audio = self.audio(answer);
        let excerpt = &audio[RATE.samples(Channel::MARGIN_SECONDS) + FIRST_BIT * SAMPLES_PER_BIT..];
        let chart = Chart::of_bits(
            "After your tone control",
            "Wide waves are mark, and narrow ones space.",
            excerpt,
            16,
        );
        vec![Exhibit::Chart(chart), Exhibit::Sound(audio)]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let treble_db = TREBLE.value_in(answer, 0);
        let left_db = self.twist_db + treble_db;
        let decodes = Receiver::TwoFilters.decode(&self.audio(answer)).contains(&self.frame.emit());
        let mistake = match left_db {
            _ if decodes && left_db.abs() <= TOLERANCE_DB => {
                return Verdict::Right(format!(
                    "The twist was {} dB. Two filters read: {}",
                    self.twist_db, self.frame
                ));
            }
            _ if treble_db * self.twist_db > 0.0 => WRONG_WAY,
            _ if left_db * self.twist_db > 0.0 => TOO_LITTLE,
            _ => TOO_MUCH,
        };
        let heard = if decodes {
            "Two filters read it, but only since there is no noise."
        } else {
            "Two filters lose it."
        };
        Verdict::Wrong(mistake, heard.into())
    }

    fn solution(&self) -> String {
        Scale::answer([-self.twist_db])
    }
}
