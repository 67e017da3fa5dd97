//! Why a signal fails: the room that it came through, or a fault of its own.

use std::fmt;

use aprs_modem::Room;

use crate::{Analysis, Fault};

/// Something to tell the user, with what to do about it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// The share of the sound that came by way of the walls.
    Echo(f32),
    /// Anything else.
    Fault(Fault),
}

impl Cause {
    /// What to do.
    pub fn advice(&self) -> &'static str {
        match self {
            Self::Echo(_) => {
                "Bring the loudspeaker closer to the microphone, or join them with a cable. More volume will \
                 not help, since the echo grows with it."
            }
            Self::Fault(fault) => fault.advice(),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            // A fit to a signal that never decoded is only good to a tenth or so.
            Self::Echo(share) => write!(
                f,
                "Echo: about {:.0} % of the sound is reflections",
                (share * 10.0).round().clamp(1.0, 9.0) * 10.0
            ),
            Self::Fault(fault) => fault.fmt(f),
        }
    }
}

impl Analysis {
    /// Its [`faults`](Self::faults), given the room that it came through if that echoes. The likeliest is first.
    pub fn causes(&self, room: Option<&Room>) -> Vec<Cause> {
        // Echo passes for noise, twist and wrong tones. It cannot fake a level.
        let is_real = |fault: &Fault| room.is_none() || matches!(fault, Fault::Clipping(_) | Fault::Quiet(_));
        let faults = self.faults().into_iter().filter(is_real).map(Cause::Fault);
        room.map(|room| Cause::Echo(room.echo_share())).into_iter().chain(faults).collect()
    }
}
