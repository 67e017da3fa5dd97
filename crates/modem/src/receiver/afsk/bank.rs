//! Several detectors on the same signal, each with its own idea of the radio and the transmitter.

use alloc::{boxed::Box, vec::Vec};

use super::correlator::{Correlations, Correlator, Shape, View};
use super::trellis::{Trellis, Trust};
use super::{BLOCK, Block, transposed};
use crate::receiver::framer::Framer;
use crate::receiver::verdict::Findings;
use crate::receiver::{Decision, Repair};
use crate::signal::{BELL_202, DOUBLED_MARK, V_23};

/// Each view, with the lanes that share it.
type Plan = &'static [(View, &'static [Trust])];

const COHERENT: Trust = Trust { memory: 0.85, slip_penalty: 2.0 };

/// Each is here for the frames that it adds to those before it.
const EVERYDAY: Plan = &[
    (
        View { tones: BELL_202, shape: Shape::Tilt(0.0) },
        &[
            COHERENT,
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
    is_awake: bool,
}

impl Group {
    fn new(view: View, trusts: &[Trust], sign: Option<Sign>, repair: Repair) -> Self {
        let lanes = trusts.iter().map(|&trust| (Trellis::new(trust), Framer::new(repair))).collect();
        Self { correlator: Correlator::new(view), lanes, sign, is_awake: false }
    }
}

pub(super) struct Bank {
    groups: Vec<Group>,
    correlations: Box<Correlations>,
    decisions: Vec<Decision>,
}

impl Bank {
    fn new(groups: impl Iterator<Item = Group>) -> Self {
        Self { groups: groups.collect(), correlations: Box::default(), decisions: Vec::with_capacity(BLOCK) }
    }

    pub fn for_fm(repair: Repair) -> Self {
        let everyday = EVERYDAY.iter().map(|&(view, trusts)| Group::new(view, trusts, None, repair));
        let reserves = RESERVES.map(|(sign, view, trust)| Group::new(view, &[trust], Some(sign), repair));
        Self::new(everyday.chain(reserves))
    }

    pub fn for_sideband(tones: [f32; 2], baud: f32, repair: Repair) -> Self {
        let view = |shift: f32| View {
            tones: tones.map(|hz| transposed(hz + shift, baud)),
            shape: Shape::Tilt(0.0),
        };
        Self::new(SIDEBAND.into_iter().flat_map(|(count, spacing, trusts)| {
            (-count..=count).map(move |i| Group::new(view(f32::from(i) * spacing), trusts, None, repair))
        }))
    }

    pub fn advance(&mut self, block: &Block, shows: impl Fn(Sign) -> bool, findings: &mut Findings) {
        for group in &mut self.groups {
            group.is_awake = group.sign.is_none_or(&shows);
            if !group.is_awake {
                for (trellis, framer) in &mut group.lanes {
                    trellis.skip();
                    framer.interrupt();
                }
                continue;
            }
            group.correlator.correlate(block, &mut self.correlations);
            for (trellis, framer) in &mut group.lanes {
                trellis.advance(&self.correlations, &mut self.decisions);
                framer.take(&self.decisions, findings);
            }
        }
        self.groups
            .iter_mut()
            .flat_map(|group| &mut group.lanes)
            .for_each(|(_, framer)| framer.mend(findings));
    }

    pub fn hears_carrier(&self) -> bool {
        let mut lanes = self.groups.iter().filter(|group| group.is_awake).flat_map(|group| &group.lanes);
        lanes.any(|(_, framer)| framer.hears_carrier(CARRIER_BITS))
    }
}
