//! Problem: read a callsign from the bytes of an address.

use aprs_packet::ax25::Address;

use super::common::callsign;
use crate::typed::status_from;
use crate::{Exhibit, Input, Kind, Mistake, Problem, Verdict};

const NO_SSID: Mistake = Mistake {
    name: "Left out the SSID",
    hint: "The callsign is right. The seventh byte holds an SSID too, which goes after a dash.",
};
const WRONG_SSID: Mistake = Mistake {
    name: "Read the SSID from the wrong bits",
    hint: "The callsign is right. In the seventh byte, drop the last bit: the four before it are the SSID.",
};
const OFF_BY_ONE: Mistake = Mistake {
    name: "Counted the alphabet from the wrong start",
    hint: "Each of your letters is next to the right one. A is 65, so B is 66.",
};
const WRONG_LETTERS: Mistake = Mistake {
    name: "Misread the characters",
    hint: "Halve each byte, which drops its last bit, and only then look the character up. 32 is padding.",
};

pub(super) static KIND: Kind = Kind {
    id: "address",
    lesson: "frame",
    title: "Who sent it?",
    mistakes: &[NO_SSID, WRONG_SSID, OFF_BY_ONE, WRONG_LETTERS],
    draw: |rng| Box::new(ReadAddress { callsign: callsign(rng), ssid: rng.u8(1..16) }),
};

struct ReadAddress {
    callsign: String,
    ssid: u8,
}

impl Problem for ReadAddress {
    fn question(&self) -> String {
        "These seven bytes are a frame's source address. Who sent it? As text, 0 is 48, A is 65, and a \
         space is 32."
            .into()
    }

    fn input(&self) -> Input {
        Input::Text { label: "Callsign and SSID, such as Q1AB-7", start: String::new() }
    }

    fn exhibits(&self, _: &str) -> Vec<Exhibit> {
        let frame = status_from(&self.solution(), b"").emit();
        let bytes = &frame[Address::LEN..2 * Address::LEN];
        let line = |show: fn(&u8) -> String| bytes.iter().map(show).collect::<Vec<_>>().join(" ");
        vec![
            Exhibit::Line("In hexadecimal", line(|byte| format!("{byte:02x}"))),
            Exhibit::Line("In decimal", line(u8::to_string)),
            Exhibit::Line("In bits", line(|byte| format!("{byte:08b}"))),
        ]
    }

    fn mark(&self, answer: &str) -> Verdict {
        // Any dash or a space may part the two.
        let answer = answer.to_ascii_uppercase();
        let mut words = answer.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let callsign = words.next().unwrap_or_default();
        let ssid = words.next().unwrap_or_default();
        let is_next_to = |(typed, right): (u8, u8)| !right.is_ascii_uppercase() || typed.abs_diff(right) == 1;
        let mistake = match (callsign == self.callsign, ssid) {
            _ if callsign.is_empty() => return Verdict::Unreadable("Type a callsign."),
            (true, _) if ssid.parse() == Ok(self.ssid) => {
                return Verdict::Right(format!("It is from {}.", self.solution()));
            }
            (true, "") => NO_SSID,
            (true, _) => WRONG_SSID,
            _ if callsign.len() == self.callsign.len()
                && callsign.bytes().zip(self.callsign.bytes()).all(is_next_to) =>
            {
                OFF_BY_ONE
            }
            _ => WRONG_LETTERS,
        };
        Verdict::Wrong(mistake, String::new())
    }

    fn solution(&self) -> String {
        format!("{}-{}", self.callsign, self.ssid)
    }
}
