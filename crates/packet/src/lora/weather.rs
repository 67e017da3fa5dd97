//! The weather's bytes: `g t rr pp PP h bb`, and perhaps `S`.

use alloc::{format, string::String, vec::Vec};

use super::{Error, fail};
use crate::aprs::{Quantity, Weather};

/// A value, as a big-endian count.
pub(super) struct Slot {
    pub quantity: Quantity,
    pub len: usize,
    /// One count and zero, in the quantity's own unit.
    step: f64,
    zero: f64,
}

pub(super) const SLOTS: [Slot; 8] = [
    Slot { quantity: Quantity::Gust, len: 1, step: 2.0, zero: 0.0 },
    Slot { quantity: Quantity::Temperature, len: 1, step: 1.0, zero: -100.0 },
    Slot { quantity: Quantity::RainLastHour, len: 2, step: 1.0, zero: 0.0 },
    Slot { quantity: Quantity::RainLastDay, len: 2, step: 1.0, zero: 0.0 },
    Slot { quantity: Quantity::RainSinceMidnight, len: 2, step: 1.0, zero: 0.0 },
    Slot { quantity: Quantity::Humidity, len: 1, step: 1.0, zero: 0.0 },
    Slot { quantity: Quantity::Pressure, len: 2, step: 0.01, zero: 500.0 },
    Slot { quantity: Quantity::Snow, len: 1, step: 10.0, zero: 0.0 },
];

impl Slot {
    pub fn value(&self, bytes: &[u8]) -> f64 {
        self.zero + self.step * bytes.iter().fold(0.0, |count, &byte| 256.0 * count + f64::from(byte))
    }
}

pub(super) fn pack(weather: &Weather, losses: &mut Vec<String>) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    for slot in
        SLOTS.iter().filter(|slot| slot.quantity != Quantity::Snow || weather.get(slot.quantity).is_some())
    {
        let (name, unit) = (slot.quantity.name().to_lowercase(), slot.quantity.unit());
        let value = weather.get(slot.quantity).unwrap_or_else(|| {
            losses.push(format!(
                "that there is no reading of {name}: no code says so, and it is sent as {} {unit}",
                slot.zero
            ));
            slot.zero
        });
        let (count, highest) =
            (libm::round((value - slot.zero) / slot.step), slot.value(&[0xFF; 2][..slot.len]));
        if !(0.0..libm::exp2(8.0 * slot.len as f64)).contains(&count) {
            return fail(format!("the {name} has to be from {} to {highest:.0} {unit}", slot.zero));
        }
        bytes.extend(&(count as u16).to_be_bytes()[2 - slot.len..]);
    }
    Ok(bytes)
}
