//! What outlives a screen. A service owns its state, and offers a view of it and named actions.
//! It may announce events, and does not know who listens.

pub mod beacons;
pub mod clock;
pub mod composer;
pub mod devices;
pub mod failures;
pub mod filter;
pub mod flasher;
pub mod inbox;
pub mod kept;
pub mod log;
pub mod navigation;
pub mod outbox;
pub mod player;
pub mod receiver;
pub mod recordings;
pub mod selection;
pub mod settings;
pub mod stars;
pub mod store;
pub mod towns;
pub mod transmitter;

/// Loads what is stored, and lets each service subscribe to those below it.
pub fn start() {
    settings::start();
    devices::start();
    receiver::start();
    transmitter::start();
    log::start();
    selection::start();
    outbox::start();
}
