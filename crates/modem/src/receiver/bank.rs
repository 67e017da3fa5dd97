//! Several detectors on the same signal, each with its own idea of the radio and the transmitter.

use alloc::{boxed::Box, vec::Vec};

use super::correlator::{Correlations, Correlator, View};
use super::lane::{Flag, Lane};
use super::trellis::Trust;
use super::verdict::Findings;
use super::{Block, Repair};
use crate::Tone;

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

pub(super) struct Bank {
    views: Vec<(Correlator, Vec<Lane>)>,
    correlations: Box<Correlations>,
}

impl Bank {
    pub fn new(plan: Plan, repair: Repair) -> Self {
        let lanes = |trusts: &[Trust]| trusts.iter().map(|&trust| Lane::new(trust, repair)).collect();
        let views = plan.iter().map(|(view, trusts)| (Correlator::new(*view), lanes(trusts)));
        Self { views: views.collect(), correlations: Box::default() }
    }

    pub fn advance(&mut self, block: &Block, findings: &mut Findings, mut on_flag: impl FnMut(Flag)) {
        for (correlator, lanes) in &mut self.views {
            correlator.correlate(block, &mut self.correlations);
            lanes
                .iter_mut()
                .filter_map(|lane| lane.advance(&self.correlations, findings))
                .for_each(&mut on_flag);
        }
    }

    pub fn mend(&mut self, findings: &mut Findings) {
        self.views.iter_mut().flat_map(|(_, lanes)| lanes).for_each(|lane| lane.mend(findings));
    }

    /// The first lane, which is the best all-rounder.
    pub fn lead(&self) -> &Lane {
        &self.views[0].1[0]
    }
}
