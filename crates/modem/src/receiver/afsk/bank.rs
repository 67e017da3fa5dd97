//! Several detectors on the same signal, each with its own idea of the radio and the transmitter.

use alloc::{boxed::Box, vec, vec::Vec};
use core::{mem::replace, ops::Range};

use super::alarm::Alarm;
use super::correlator::{Correlations, Correlator, Shape, View};
use super::history::History;
use super::trellis::{Trellis, Trust};
use super::{BLOCK, transposed};
use crate::receiver::framer::Framer;
use crate::receiver::verdict::Findings;
use crate::receiver::{Decision, Repair};
use crate::signal::{BELL_202, DOUBLED_MARK, V_23};

/// Each view, with the lanes that share it.
type Plan = &'static [(View, &'static [Trust])];

const FLAT: View = View { tones: BELL_202, shape: Shape::Tilt(0.0) };
const COHERENT: Trust = Trust { memory: 0.85, slip_penalty: 2.0 };

/// Each is here for the frames that it adds to the scout, which is flat and coherent, and to those before it.
const EVERYDAY: Plan = &[
    (
        FLAT,
        &[
            // Clocks and tones that are a few percent off.
            Trust { memory: 0.35, slip_penalty: 0.25 },
            // Transmitters whose phase jumps.
            Trust { memory: 0.0, slip_penalty: 0.7 },
        ],
    ),
    // De-emphasis leaves space weak and the noise low in pitch.
    (View { tones: BELL_202, shape: Shape::Tilt(0.9) }, &[COHERENT]),
    // Pre-emphasis and small speakers do the opposite.
    (View { tones: BELL_202, shape: Shape::Tilt(-0.6) }, &[Trust { memory: 0.9, slip_penalty: 1.8 }]),
    // Small trackers that make space by doubling mark.
    (View { tones: DOUBLED_MARK, shape: Shape::Tilt(0.3) }, &[Trust { memory: 0.4, slip_penalty: 0.3 }]),
    // Modem chips strapped for the V.23 tones.
    (View { tones: V_23, shape: Shape::Tilt(0.3) }, &[Trust { memory: 0.55, slip_penalty: 0.4 }]),
];

/// What calls for a view that is too seldom of use to run all the time.
#[derive(Clone, Copy)]
pub(super) enum Sign {
    /// Anything like a transmission. This one calls for them all.
    Keying,
    Rumble,
    /// Flags that could be those of a tracker which makes space by doubling mark.
    DoubledMark,
}

const RESERVES: [(Sign, View, Trust); 3] = [
    (
        Sign::Rumble,
        View { tones: BELL_202, shape: Shape::BassCut(5) },
        Trust { memory: 0.65, slip_penalty: 0.8 },
    ),
    // De-emphasis, which makes most rumble, also weakens space.
    (
        Sign::Rumble,
        View { tones: BELL_202, shape: Shape::BassCut(4) },
        Trust { memory: 0.65, slip_penalty: 0.8 },
    ),
    // Pre-emphasis makes such a space up to 10 dB too strong.
    (
        Sign::DoubledMark,
        View { tones: DOUBLED_MARK, shape: Shape::Tilt(-1.4) },
        Trust { memory: 0.7, slip_penalty: 0.8 },
    ),
];

/// A sideband radio shifts both tones by its tuning error, so views are laid side by side: how many
/// on each side of the nominal tones, their spacing in hertz, and their lanes.
/// The longer a lane's memory, the less of an error it bears.
const SIDEBAND: [(i8, f32, &[Trust]); 2] = [
    (9, 12.5, &[Trust { memory: 0.8, slip_penalty: 1.8 }]),
    (3, 40.0, &[Trust { memory: 0.4, slip_penalty: 0.4 }, Trust { memory: 0.0, slip_penalty: 0.7 }]),
];
/// Decisions from which a carrier is judged. Fewer would notice one sooner, and mistake more noise for one.
const CARRIER_BITS: usize = 64;

/// The lanes that share a view.
struct Group {
    correlator: Correlator,
    lanes: Vec<(Trellis, Framer)>,
    /// Without its sign, it sleeps.
    sign: Option<Sign>,
    /// The next block that it is to see, and the one before which it has to see them all.
    next: u64,
    due: u64,
}

/// What every group works in.
#[derive(Default)]
struct Scratch {
    correlations: Box<Correlations>,
    decisions: Vec<Decision>,
}

impl Group {
    fn new(view: View, trusts: &[Trust], sign: Option<Sign>, repair: Repair) -> Self {
        let lanes = trusts.iter().map(|&trust| (Trellis::new(trust), Framer::new(repair))).collect();
        Self { correlator: Correlator::new(view), lanes, sign, next: 0, due: 0 }
    }

    fn suspects_signal(&self) -> bool {
        self.lanes.iter().any(|(_, framer)| framer.progress.suspects_signal())
    }

    /// Takes on some blocks. Any before them that it has slept through are lost to it.
    fn owe(&mut self, blocks: &Range<u64>) {
        if self.due < blocks.start {
            for (trellis, framer) in &mut self.lanes {
                trellis.skip(blocks.start - self.next);
                framer.interrupt();
            }
            self.next = blocks.start;
        }
        self.due = blocks.end;
    }

    fn advance(&mut self, history: &History, scratch: &mut Scratch, findings: &mut Findings) {
        self.correlator.correlate(history.block(self.next), &mut scratch.correlations);
        for (trellis, framer) in &mut self.lanes {
            trellis.advance(&scratch.correlations, &mut scratch.decisions);
            framer.take(&scratch.decisions, findings);
        }
        self.next += 1;
    }
}

pub(super) struct Bank {
    /// These see every block as it comes.
    scouts: Vec<Group>,
    /// These sleep until the first scout needs them, and then catch up from the history.
    others: Vec<Group>,
    alarm: Alarm,
    /// The latest run of blocks for which the others were woken.
    woken: Range<u64>,
    scratch: Scratch,
    /// Where the last frame that it knows of ended.
    last_end: u64,
}

impl Bank {
    fn new(scouts: Vec<Group>, others: Vec<Group>) -> Self {
        Self {
            scouts,
            others,
            alarm: Alarm::default(),
            woken: 0..0,
            scratch: Scratch::default(),
            last_end: 0,
        }
    }

    pub fn for_fm(repair: Repair) -> Self {
        let everyday = EVERYDAY.iter().map(|&(view, trusts)| Group::new(view, trusts, None, repair));
        let reserves = RESERVES.map(|(sign, view, trust)| Group::new(view, &[trust], Some(sign), repair));
        Self::new(vec![Group::new(FLAT, &[COHERENT], None, repair)], everyday.chain(reserves).collect())
    }

    pub fn for_sideband(tones: [f32; 2], baud: f32, repair: Repair) -> Self {
        let view = |shift: f32| View {
            tones: tones.map(|hz| transposed(hz + shift, baud)),
            shape: Shape::Tilt(0.0),
        };
        let groups = SIDEBAND.into_iter().flat_map(|(count, spacing, trusts)| {
            (-count..=count).map(move |i| Group::new(view(f32::from(i) * spacing), trusts, None, repair))
        });
        Self::new(groups.collect(), Vec::new())
    }

    /// Takes the block that has just joined the history.
    pub fn advance(&mut self, history: &History, shows: impl Fn(Sign) -> bool, findings: &mut Findings) {
        let now = history.blocks();
        self.scouts.iter_mut().for_each(|scout| scout.advance(history, &mut self.scratch, findings));
        if replace(&mut self.last_end, findings.last_end()) != self.last_end {
            self.alarm.settle(self.last_end / BLOCK as u64);
            self.framers().for_each(|framer| framer.progress.forget_signal());
        }
        let mut awake = self.scouts.iter().chain(self.others.iter().filter(|group| group.due + 1 >= now));
        let has_sign = shows(Sign::Keying) || awake.any(Group::suspects_signal);
        if let Some(blocks) = self.alarm.needed(now, &self.scouts[0].lanes[0].1.progress, has_sign) {
            let called = self.others.iter_mut().filter(|group| group.sign.is_none_or(&shows));
            called.for_each(|group| group.owe(&blocks));
            self.woken = if blocks.start <= self.woken.end { self.woken.start..blocks.end } else { blocks };
        }
        self.catch_up(1, history, findings);

        let is_behind = self.others.iter().any(|group| group.next < group.due);
        self.framers().for_each(|framer| if is_behind { framer.wait() } else { framer.mend(findings) });
    }

    /// Takes each group that is behind through at most so many blocks.
    pub fn catch_up(&mut self, blocks: u64, history: &History, findings: &mut Findings) {
        for group in &mut self.others {
            for _ in 0..blocks.min(group.due - group.next) {
                group.advance(history, &mut self.scratch, findings);
            }
        }
    }

    pub fn last_woken(&self) -> Range<u64> {
        self.woken.clone()
    }

    fn framers(&mut self) -> impl Iterator<Item = &mut Framer> {
        self.scouts
            .iter_mut()
            .chain(&mut self.others)
            .flat_map(|group| &mut group.lanes)
            .map(|(_, framer)| framer)
    }

    pub fn hears_carrier(&self) -> bool {
        let now = self.scouts[0].next;
        let mut lanes =
            self.scouts.iter().chain(&self.others).filter(|it| it.next == now).flat_map(|it| &it.lanes);
        lanes.any(|(_, framer)| framer.hears_carrier(CARRIER_BITS))
    }
}
