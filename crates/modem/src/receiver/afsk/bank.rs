//! Several detectors on the same signal, each with its own idea of the radio and the transmitter.

use alloc::{boxed::Box, vec::Vec};

use super::correlator::{Correlations, Correlator, View};
use super::trellis::{Trellis, Trust};
use super::{BLOCK, Block, transposed};
use crate::Tone;
use crate::receiver::framer::{Flag, Framer};
use crate::receiver::verdict::Findings;
use crate::receiver::{Decision, Repair};

/// Each view, with the lanes that share it.
pub(super) type Plan = &'static [(View, &'static [Trust])];

const BELL_202: [f32; 2] = [Tone::Mark.hz(), Tone::Space.hz()];
const COHERENT: Trust = Trust { memory: 0.85, slip_penalty: 2.0 };

/// Picked from 56 candidates, each for the frames that it adds to those before it.
pub(super) const FIRST_PASS: Plan = &[
    (
        View { tones: BELL_202, tilt: 0.0 },
        &[
            COHERENT,
            // Clocks and tones that are a few percent off.
            Trust { memory: 0.35, slip_penalty: 0.25 },
            // Transmitters whose phase jumps.
            Trust { memory: 0.0, slip_penalty: 0.7 },
        ],
    ),
    // De-emphasis leaves space weak and the noise low in pitch.
    (View { tones: BELL_202, tilt: 0.9 }, &[COHERENT]),
    // Pre-emphasis and small speakers do the opposite.
    (View { tones: BELL_202, tilt: -0.6 }, &[Trust { memory: 0.9, slip_penalty: 1.8 }]),
    // Small trackers that make space by doubling mark.
    (View { tones: [1200.0, 2400.0], tilt: 0.3 }, &[Trust { memory: 0.4, slip_penalty: 0.3 }]),
    // Modem chips strapped for the V.23 tones.
    (View { tones: [1300.0, 2100.0], tilt: 0.3 }, &[Trust { memory: 0.55, slip_penalty: 0.4 }]),
];

/// With the room taken out, one lane is enough.
pub(super) const SECOND_LOOK: Plan =
    &[(View { tones: BELL_202, tilt: 0.0 }, &[Trust { memory: 0.8, slip_penalty: 1.5 }])];

/// A sideband radio shifts both tones by its tuning error, so views are laid side by side: how many
/// on each side of the nominal tones, their spacing in hertz, and their lanes.
/// The longer a lane's memory, the less of an error it bears.
const SIDEBAND: [(i8, f32, &[Trust]); 2] = [
    (9, 12.5, &[Trust { memory: 0.8, slip_penalty: 1.8 }]),
    (3, 40.0, &[Trust { memory: 0.4, slip_penalty: 0.4 }, Trust { memory: 0.0, slip_penalty: 0.7 }]),
];
/// Decisions from which a carrier is judged. Fewer would notice one sooner, and mistake more noise for one.
const CARRIER_BITS: usize = 64;

pub(super) struct Bank {
    views: Vec<(Correlator, Vec<(Trellis, Framer)>)>,
    correlations: Box<Correlations>,
    decisions: Vec<Decision>,
}

impl Bank {
    pub fn new(plan: &[(View, &[Trust])], repair: Repair) -> Self {
        let lane = |&trust: &Trust| (Trellis::new(trust), Framer::new(repair));
        let views =
            plan.iter().map(|(view, trusts)| (Correlator::new(*view), trusts.iter().map(lane).collect()));
        Self { views: views.collect(), correlations: Box::default(), decisions: Vec::with_capacity(BLOCK) }
    }

    pub fn for_sideband(tones: [f32; 2], baud: f32, repair: Repair) -> Self {
        let view = |shift: f32| View { tones: tones.map(|hz| transposed(hz + shift, baud)), tilt: 0.0 };
        let plan = SIDEBAND.into_iter().flat_map(|(count, spacing, trusts)| {
            (-count..=count).map(move |i| (view(f32::from(i) * spacing), trusts))
        });
        Self::new(&plan.collect::<Vec<_>>(), repair)
    }

    pub fn advance(&mut self, block: &Block, findings: &mut Findings, mut on_flag: impl FnMut(Flag)) {
        for (correlator, lanes) in &mut self.views {
            correlator.correlate(block, &mut self.correlations);
            for (trellis, framer) in lanes {
                trellis.advance(&self.correlations, &mut self.decisions);
                framer.take(&self.decisions, findings).into_iter().for_each(&mut on_flag);
            }
        }
    }

    pub fn mend(&mut self, findings: &mut Findings) {
        self.views.iter_mut().flat_map(|(_, lanes)| lanes).for_each(|(_, framer)| framer.mend(findings));
    }

    pub fn hears_carrier(&self) -> bool {
        self.views.iter().flat_map(|(_, lanes)| lanes).any(|(_, framer)| framer.hears_carrier(CARRIER_BITS))
    }

    /// The first lane's decisions. It is the best all-rounder.
    pub fn lead(&self) -> &Framer {
        &self.views[0].1[0].1
    }
}
