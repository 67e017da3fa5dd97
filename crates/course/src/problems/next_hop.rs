//! Problem: the path of a packet after one more digipeater.

use aprs_packet::aprs::TOCALL;

use super::common::callsign;
use crate::{Exhibit, Input, Kind, Mistake, Problem, Verdict};

const NO_CALLSIGN: Mistake = Mistake {
    name: "Left out or misplaced a callsign",
    hint: "A digipeater keeps the callsigns that are there, and adds its own just before the WIDE.",
};
const NOT_COUNTED_DOWN: Mistake = Mistake {
    name: "Did not count the hop",
    hint: "With that path the packet would go on for ever. One hop has been used, so one of the numbers has to fall.",
};
const WRONG_NUMBER: Mistake = Mistake {
    name: "Changed the wrong number",
    hint: "The first number is how many hops were asked for, and stays. The second is how many are left.",
};
const STAR: Mistake = Mistake {
    name: "Misplaced the star",
    hint: "Only the star is wrong. It follows the last entry that is used up, and the WIDE still has hops left.",
};

pub(super) static KIND: Kind = Kind {
    id: "next-hop",
    lesson: "aprs",
    title: "Be the digipeater",
    mistakes: &[NO_CALLSIGN, NOT_COUNTED_DOWN, WRONG_NUMBER, STAR],
    draw: |rng| {
        let asked = rng.u8(2..=4);
        let digipeaters = (0..rng.u8(1..asked)).map(|_| callsign(rng)).collect();
        Box::new(NextHop { source: callsign(rng), asked, digipeaters })
    },
};

struct NextHop {
    source: String,
    asked: u8,
    /// Those that have repeated the packet, and last the student's. They are fewer than `asked`.
    digipeaters: Vec<String>,
}

impl NextHop {
    fn alias_after(&self, hops: usize) -> String {
        format!("WIDE{}-{}", self.asked, usize::from(self.asked) - hops)
    }

    fn path_after(&self, hops: usize) -> String {
        let star = if hops == 0 { "" } else { "*," };
        format!("{}{star}{}", self.digipeaters[..hops].join(","), self.alias_after(hops))
    }
}

impl Problem for NextHop {
    fn question(&self) -> String {
        let own = self.digipeaters.last().map_or("", String::as_str);
        format!(
            "You are the digipeater {own}, and have just heard this packet. With which path do you repeat it?"
        )
    }

    fn input(&self) -> Input {
        Input::Text { label: "The path", start: self.path_after(self.digipeaters.len() - 1) }
    }

    fn exhibits(&self, _: &str) -> Vec<Exhibit> {
        let path = self.path_after(self.digipeaters.len() - 1);
        vec![Exhibit::Line("What you heard", format!("{}>{TOCALL},{path}:>Hello", self.source))]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let header = answer.split(':').next().unwrap_or_default().to_ascii_uppercase();
        let hops: Vec<_> =
            header.split([',', ' ']).filter(|hop| !hop.is_empty() && !hop.contains('>')).collect();
        let Some((alias, callsigns)) = hops.split_last() else { return Verdict::Unreadable("Type a path.") };
        let made = self.digipeaters.len();
        let mistake = if !callsigns.iter().map(|hop| hop.trim_matches('*')).eq(&self.digipeaters) {
            NO_CALLSIGN
        } else if alias.trim_matches('*') == self.alias_after(made - 1) {
            NOT_COUNTED_DOWN
        } else if alias.trim_matches('*') != self.alias_after(made) {
            WRONG_NUMBER
        } else if alias.contains('*') || !callsigns[made - 1].ends_with('*') {
            STAR
        } else {
            return Verdict::Right(format!("It goes out as {}>{TOCALL},{}.", self.source, self.solution()));
        };
        Verdict::Wrong(mistake, String::new())
    }

    fn solution(&self) -> String {
        self.path_after(self.digipeaters.len())
    }
}
