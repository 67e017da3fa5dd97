//! Why the station stops by itself.

use aprs_station::Inhibit;
use wasm_bindgen::JsValue;

use crate::platform::bluetooth::WriteInterrupted;
use crate::platform::{browser, serial};

/// Each message is a clause, which follows "The station is off:".
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StationError {
    #[error(transparent)]
    Inhibited(#[from] Inhibit),
    #[error("the serial port cannot be opened; close any other program that is using it")]
    PortBusy,
    /// An operation on the port failed because the device has gone.
    #[error("the serial port has disappeared; plug the cable in again")]
    PortLost,
    /// The port's stream of incoming bytes ended.
    #[error("the serial cable was unplugged; plug it in again")]
    CableUnplugged,
    #[error("no TNC is connected")]
    NoTnc,
    #[error(transparent)]
    Bluetooth(#[from] WriteInterrupted),
    #[error("the chosen sound output is missing; plug it in, or choose another")]
    OutputMissing,
    #[error("the sound output is not running; check it, and start the station again")]
    OutputNotRunning,
    #[error("the sound output stalled, so PTT was released")]
    OutputStalled,
    #[error("the station's clock did not load; reload the page")]
    NoClock,
    #[error("“The radio is off” was pressed in another tab")]
    RadioOffElsewhere,
    /// Any other exception, with the browser's own message.
    #[error("{}", .0.trim_end_matches('.'))]
    Browser(String),
}

impl From<JsValue> for StationError {
    fn from(exception: JsValue) -> Self {
        match serial::Fault::from(exception.clone()) {
            serial::Fault::Busy => Self::PortBusy,
            serial::Fault::Lost => Self::PortLost,
            _ => Self::Browser(browser::message(&exception)),
        }
    }
}
