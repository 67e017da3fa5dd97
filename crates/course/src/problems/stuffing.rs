//! Problem: stuff some bits.

use aprs_modem::hdlc::{self, Role};

use crate::{Exhibit, Input, Kind, Mistake, Problem, Verdict};

const AFTER_FOUR: Mistake = Mistake {
    name: "Stuffed after four 1s",
    hint: "Too soon. Five 1s go out first, and the 0 follows the fifth.",
};
const AFTER_SIX: Mistake = Mistake {
    name: "Waited for six 1s",
    hint: "By the sixth 1 it is too late, since that is already a flag. The 0 goes in after the fifth.",
};
const ONLY_BEFORE_ONE: Mistake = Mistake {
    name: "Did not stuff before a 0",
    hint: "The receiver takes out every 0 that follows five 1s. So one must go in even if the next bit is a 0 already.",
};
const CHANGED_DATA: Mistake = Mistake {
    name: "Changed or dropped a bit",
    hint: "Stuffing only adds 0s. Every bit of the data has to stay, and none turns into another.",
};
const MISCOUNTED: Mistake = Mistake {
    name: "Miscounted the 1s",
    hint: "Count the 1s from the left, and start the count again after every 0, also after one that you added.",
};

pub(super) static KIND: Kind = Kind {
    id: "stuffing",
    lesson: "bits",
    title: "Stuff these bits",
    mistakes: &[AFTER_FOUR, AFTER_SIX, ONLY_BEFORE_ONE, CHANGED_DATA, MISCOUNTED],
    draw: |rng| loop {
        let problem = Stuffing { bytes: [(); 3].map(|()| rng.u8(..) | rng.u8(..)) };
        let data = problem.data();
        let runs: Vec<_> = data.split('0').map(str::len).collect();
        if data.ends_with('0') && runs.contains(&5) && runs.iter().any(|&len| len > 6) {
            return Box::new(problem);
        }
    },
};

struct Stuffing {
    bytes: [u8; 3],
}

impl Stuffing {
    fn bits(&self, is_kept: impl Fn(Role) -> bool) -> String {
        let kept = hdlc::stuff(self.bytes).into_iter().filter(|bit| is_kept(bit.role));
        kept.map(|bit| if bit.value { '1' } else { '0' }).collect()
    }

    fn data(&self) -> String {
        self.bits(|role| role != Role::Stuffed)
    }

    fn mistake(&self, bits: &str) -> Mistake {
        let data = self.data();
        let before_one_only =
            |run: &str| run.as_bytes().chunks(5).map(String::from_utf8_lossy).collect::<Vec<_>>().join("0");
        let mut sent = bits.chars();
        let has_all_data = data.chars().all(|bit| sent.any(|other| other == bit));
        if bits == data.replace("1111", "11110") {
            AFTER_FOUR
        } else if bits == data.replace("111111", "1111110") {
            AFTER_SIX
        } else if bits == data.split('0').map(before_one_only).collect::<Vec<_>>().join("0") {
            ONLY_BEFORE_ONE
        } else if !has_all_data || bits.matches('1').count() != data.matches('1').count() {
            CHANGED_DATA
        } else {
            MISCOUNTED
        }
    }
}

impl Problem for Stuffing {
    fn question(&self) -> String {
        "These bits are about to be sent, from the left. Type in the 0s that stuffing adds.".into()
    }

    fn input(&self) -> Input {
        Input::Text { label: "The bits as they are sent", start: self.data() }
    }

    fn exhibits(&self, _: &str) -> Vec<Exhibit> {
        vec![Exhibit::Line("The data", self.data())]
    }

    fn mark(&self, answer: &str) -> Verdict {
        let bits: String = answer.split_whitespace().collect();
        if bits.is_empty() || bits.contains(|c| c != '0' && c != '1') {
            return Verdict::Unreadable("Type only 0s and 1s.");
        }
        if bits == self.solution() {
            return Verdict::Right("The receiver takes your 0s out again, and has the data.".into());
        }
        let received = if bits.contains("111111") {
            "The receiver meets six 1s, and gives up the frame.".into()
        } else {
            format!("The receiver is left with {}.", bits.replace("111110", "11111"))
        };
        Verdict::Wrong(self.mistake(&bits), received)
    }

    fn solution(&self) -> String {
        self.bits(|_| true)
    }
}
