//! The open connection to a radio: an audio output with or without a PTT line, or a KISS TNC.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use aprs_packet::kiss;
use aprs_station::{Interface, LONGEST_SECONDS, RadioSettings};
use js_sys::{Date, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{AbortSignal, Worker};

use super::error::StationError;
use crate::platform::audio::Output;
use crate::platform::bluetooth::{self, Tnc};
use crate::platform::serial::{self, Cable};

/// Audio that is still playing this long after it should have ended means that the output has stalled.
const OVERDUE_SECONDS: f64 = 2.0;

/// What a rig reports without being asked.
pub enum RigEvent {
    /// A TNC has received this AX.25 frame.
    Frame(Vec<u8>),
    CableUnplugged,
    /// A Bluetooth TNC has gone out of range, or has reconnected.
    BluetoothLink {
        is_up: bool,
    },
}

/// How a transmission ended, if nothing failed.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Sent,
    /// The user interrupted it, or the TNC was out of range.
    Abandoned,
}

pub struct Rig {
    /// The settings that it was opened with.
    pub radio: RadioSettings,
    /// `None` with a TNC.
    output: Option<Output>,
    /// The serial port, for PTT or for a TNC.
    cable: Option<Cable>,
    bluetooth_tnc: Option<Tnc>,
    /// Ticks every 20 ms. It is a worker because browsers throttle a hidden tab's own timers.
    clock: Worker,
    is_interrupted: Cell<bool>,
    is_closed: Cell<bool>,
}

impl Rig {
    /// Returns `None` if the user chose no serial port or no Bluetooth device, or cancelled.
    pub async fn open(
        radio: RadioSettings,
        cancellation: &AbortSignal,
        on_event: fn(RigEvent),
    ) -> Result<Option<Self>, StationError> {
        let interface = radio.interface();
        let output = if interface.is_tnc() { None } else { Some(Output::new()?) };
        // The rig exists before its ports are opened, so that an early return closes whatever is open by then.
        let mut rig = Self {
            radio,
            output,
            cable: None,
            bluetooth_tnc: None,
            clock: Worker::new("clock.js")?,
            is_interrupted: Cell::new(false),
            is_closed: Cell::new(false),
        };
        if interface == Interface::BluetoothTnc {
            let Some(tnc) = open_bluetooth_tnc(cancellation, on_event).await? else { return Ok(None) };
            rig.bluetooth_tnc = Some(tnc);
        } else if interface.needs_serial_port() {
            let Some(cable) = open_cable(&rig.radio, cancellation, on_event).await? else { return Ok(None) };
            rig.cable = Some(cable);
        }
        if let Some(output) = &rig.output {
            output.choose(&rig.radio.output).await.map_err(|_| StationError::OutputMissing)?;
        }
        Ok(Some(rig))
    }

    /// Waits for the clock's next tick.
    pub async fn tick(&self) -> Result<(), StationError> {
        let next_tick = Promise::new(&mut |resolve, reject| {
            self.clock.set_onmessage(Some(resolve.unchecked_ref()));
            self.clock.set_onerror(Some(reject.unchecked_ref()));
        });
        JsFuture::from(next_tick).await.map_err(|_| StationError::NoClock)?;
        Ok(())
    }

    /// Gives an AX.25 frame to the TNC, which waits for a clear channel and keys the radio by itself.
    pub async fn send_to_tnc(&self, frame: &[u8]) -> Result<Outcome, StationError> {
        let bytes = kiss::emit(frame);
        if let Some(tnc) = &self.bluetooth_tnc {
            let was_in_range = tnc.write(&bytes).await?;
            return Ok(if was_in_range { Outcome::Sent } else { Outcome::Abandoned });
        }
        let cable = self.cable.as_ref().ok_or(StationError::NoTnc)?;
        cable.write(bytes[..].into()).await?;
        Ok(Outcome::Sent)
    }

    /// Keys the radio, plays audio that lasts `seconds`, and unkeys the radio even if playing failed.
    pub async fn transmit(&self, samples: &[f32], seconds: f64) -> Result<Outcome, StationError> {
        self.is_interrupted.set(false);
        let played = self.key_and_play(samples, seconds).await;
        let unkeyed = self.set_ptt(false).await;
        played?;
        unkeyed?;
        Ok(if self.is_interrupted.get() { Outcome::Abandoned } else { Outcome::Sent })
    }

    /// Cuts short the transmission under way.
    pub fn interrupt(&self) {
        self.is_interrupted.set(true);
    }

    /// Unkeys the radio at once, and closes the ports and the output.
    pub fn close(&self) {
        self.interrupt();
        self.is_closed.set(true);
        if let Some(cable) = &self.cable {
            cable.close();
        }
        if let Some(tnc) = &self.bluetooth_tnc {
            tnc.close();
        }
        if let Some(output) = &self.output {
            output.close();
        }
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.get()
    }

    async fn key_and_play(&self, samples: &[f32], seconds: f64) -> Result<(), StationError> {
        let output = self.output.as_ref().filter(|output| output.is_running());
        let output = output.ok_or(StationError::OutputNotRunning)?;
        self.set_ptt(true).await?;
        let sound = output.play(samples)?;
        let deadline_ms = Date::now() + 1000.0 * (seconds + OVERDUE_SECONDS);
        while !self.is_interrupted.get() && !output.has_played(&sound) {
            if !output.is_running() || Date::now() > deadline_ms {
                return Err(StationError::OutputStalled);
            }
            self.tick().await?;
        }
        Ok(())
    }

    /// Does nothing with VOX or the speaker, which have no PTT line.
    async fn set_ptt(&self, is_keyed: bool) -> Result<(), StationError> {
        if let Some(cable) = &self.cable {
            cable.key(is_keyed).await?;
        }
        Ok(())
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.close();
        self.clock.terminate();
    }
}

/// Returns `None` if the user chose no device.
async fn open_bluetooth_tnc(
    cancellation: &AbortSignal,
    on_event: fn(RigEvent),
) -> Result<Option<Tnc>, JsValue> {
    let decoder = Rc::new(RefCell::new(kiss::Decoder::default()));
    let on_bytes = {
        let decoder = decoder.clone();
        move |bytes: Vec<u8>| report_frames(&mut decoder.borrow_mut(), &bytes, on_event)
    };
    let on_link = move |is_up: bool| {
        if !is_up {
            // Otherwise the start of one frame would be joined to the end of another.
            decoder.replace(kiss::Decoder::default());
        }
        on_event(RigEvent::BluetoothLink { is_up });
    };
    bluetooth::open(cancellation, on_bytes, on_link).await
}

/// Returns `None` if the user chose no port.
async fn open_cable(
    radio: &RadioSettings,
    cancellation: &AbortSignal,
    on_event: fn(RigEvent),
) -> Result<Option<Cable>, JsValue> {
    let Ok(port) = serial::choose_port().await else { return Ok(None) };
    // Opening a port raises its lines for an instant, which would key the radio.
    if cancellation.aborted() {
        return Ok(None);
    }
    let is_tnc = radio.interface().is_tnc();
    let ptt_line = match radio.interface() {
        Interface::Rts => Some("RTS"),
        Interface::Dtr => Some("DTR"),
        _ => None,
    };
    let mut decoder = kiss::Decoder::default();
    let on_bytes = move |bytes: Option<Uint8Array>| match bytes {
        Some(bytes) if is_tnc => report_frames(&mut decoder, &bytes.to_vec(), on_event),
        Some(_) => {}
        None => on_event(RigEvent::CableUnplugged),
    };
    let on_bytes = Closure::<dyn FnMut(Option<Uint8Array>)>::new(on_bytes).into_js_value();
    let raises_lines = is_tnc && radio.raises_lines;
    let ptt_timeout_ms = 1000.0 * (LONGEST_SECONDS + OVERDUE_SECONDS);
    let cable =
        serial::open_cable(&port, radio.serial_baud, ptt_line, raises_lines, ptt_timeout_ms, on_bytes)
            .await?;
    Ok(Some(cable))
}

/// Feeds a TNC's bytes to the KISS decoder, and reports each frame that they complete.
fn report_frames(decoder: &mut kiss::Decoder, bytes: &[u8], on_event: fn(RigEvent)) {
    for &byte in bytes {
        if let Some(frame) = decoder.push(byte) {
            on_event(RigEvent::Frame(frame));
        }
    }
}
