//! What goes into a beacon: the position, its telemetry, and now and then what that means.

use alloc::{string::String, vec, vec::Vec};

use aprs_packet::aprs::{Definition, Position};
use aprs_packet::tnc2::Packet;

use crate::telemetry::Channels;
use crate::{Readings, Settings, report};

const DEFINITIONS_EVERY_MS: u64 = 3_600_000;

#[derive(Default)]
pub(crate) struct Composer {
    sequence: u32,
    defined: Option<([Definition; 3], u64)>,
}

impl Composer {
    pub fn packets(
        &mut self,
        settings: &Settings,
        (fix, is_old): &(Position, bool),
        readings: Readings,
        path: &[String],
        now_ms: u64,
    ) -> Vec<Packet> {
        let channels = Channels::new(readings, fix.altitude_m);
        let telemetry = channels.report(self.sequence).filter(|_| settings.sends_telemetry());
        self.sequence += 1;
        let definitions = channels.definitions();
        let is_defined =
            |(old, ms): &([Definition; 3], u64)| *old == definitions && now_ms < ms + DEFINITIONS_EVERY_MS;
        let defines = telemetry.is_some() && !self.defined.as_ref().is_some_and(is_defined);

        let mut payloads = vec![report::position(settings, fix, *is_old, telemetry)];
        if defines {
            payloads.extend(definitions.clone().map(|definition| report::definition(settings, definition)));
            self.defined = Some((definitions, now_ms));
        }
        payloads.iter().map(|payload| report::packet(settings, payload, path)).collect()
    }
}
