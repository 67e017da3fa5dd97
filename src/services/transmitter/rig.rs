//! The open connection to a radio: sound and a keying line, or a TNC.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use aprs_packet::kiss;
use aprs_station::{Keying, LONGEST_SECONDS, Radio};
use js_sys::{Date, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Worker;

use crate::platform::audio::Output;
use crate::platform::bluetooth::{self, Tnc};
use crate::platform::browser;
use crate::platform::serial::{self, Cable, Fault};

/// A sound that has not ended this long after it should have is stuck.
const OVERDUE_SECONDS: f64 = 2.0;

pub struct Rig {
    /// The settings that it was opened with.
    pub radio: Radio,
    output: Option<Output>,
    cable: Option<Cable>,
    tnc: Option<Tnc>,
    clock: Worker,
    is_interrupted: Cell<bool>,
    is_closed: Cell<bool>,
}

impl Rig {
    /// `None` if the user chose no port. `on_frame` gets what a TNC hears, and `None` if the cable is pulled.
    /// `on_range` is told when a wireless TNC goes and comes back.
    pub async fn open(
        radio: Radio,
        on_frame: impl Fn(Option<Vec<u8>>) + 'static,
        on_range: fn(bool),
    ) -> Result<Option<Self>, String> {
        let output = (radio.keying() != Keying::Kiss).then(Output::new).transpose().map_err(describe)?;
        let clock = Worker::new("clock.js").map_err(describe)?;
        let (is_interrupted, is_closed) = Default::default();
        let mut rig = Self { radio, output, cable: None, tnc: None, clock, is_interrupted, is_closed };
        if rig.radio.is_wireless() {
            let Some(tnc) = open_wireless(on_frame, on_range).await.map_err(describe)? else {
                return Ok(None);
            };
            rig.tnc = Some(tnc);
        } else if rig.radio.keying().needs_port() {
            let Ok(port) = serial::choose_port().await else { return Ok(None) };
            let Radio { serial_baud, raises_lines, .. } = rig.radio;
            let keying = rig.radio.keying();
            let longest_ms = 1000.0 * (LONGEST_SECONDS + OVERDUE_SECONDS);
            let opening = serial::open_cable(
                &port,
                serial_baud,
                line(keying),
                raises_lines && keying == Keying::Kiss,
                longest_ms,
                reader(keying, on_frame),
            );
            rig.cable = Some(opening.await.map_err(describe)?);
        }
        if let Some(output) = &rig.output {
            let missing = |_| "the chosen sound output is not there; plug it in, or choose another";
            output.choose(&rig.radio.output).await.map_err(missing)?;
        }
        Ok(Some(rig))
    }

    /// Waits a moment, and no longer in a hidden tab.
    pub async fn tick(&self) -> Result<(), String> {
        let next = Promise::new(&mut |resolve, reject| {
            self.clock.set_onmessage(Some(resolve.unchecked_ref()));
            self.clock.set_onerror(Some(reject.unchecked_ref()));
        });
        JsFuture::from(next).await.map(drop).map_err(|_| "the station's clock did not load".into())
    }

    /// Hands a frame to the TNC, which finds a clear channel and keys the radio by itself.
    /// Returns false if the TNC went out of range first.
    pub async fn hand_over(&self, frame: &[u8]) -> Result<bool, String> {
        if let Some(tnc) = &self.tnc {
            return tnc.write(&kiss::emit(frame)).await;
        }
        let cable = self.cable.as_ref().ok_or("there is no TNC")?;
        cable.write(kiss::emit(frame)[..].into()).await.map(|()| true).map_err(describe)
    }

    /// Keys the radio for as long as a sound takes to leave the output, whatever goes wrong.
    /// Returns false if it was interrupted.
    pub async fn transmit(&self, samples: &[f32], seconds: f64) -> Result<bool, String> {
        self.is_interrupted.set(false);
        let played = self.play_keyed(samples, seconds).await;
        played.and(self.key(false).await).map(|()| !self.is_interrupted.get())
    }

    /// Cuts short the transmission under way.
    pub fn interrupt(&self) {
        self.is_interrupted.set(true);
    }

    /// Lets go of the radio at once.
    pub fn close(&self) {
        self.interrupt();
        self.is_closed.set(true);
        self.cable.iter().for_each(Cable::close);
        self.tnc.iter().for_each(Tnc::close);
        self.output.iter().for_each(Output::close);
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.get()
    }

    async fn play_keyed(&self, samples: &[f32], seconds: f64) -> Result<(), String> {
        let output = self.output.as_ref().filter(|output| output.is_running());
        let output = output.ok_or("the sound output is not running")?;
        self.key(true).await?;
        let sound = output.play(samples).map_err(describe)?;
        let deadline_ms = Date::now() + 1000.0 * (seconds + OVERDUE_SECONDS);
        while !self.is_interrupted.get() && !output.has_played(&sound) {
            if !output.is_running() || Date::now() > deadline_ms {
                return Err("the sound output stalled, so the radio was let go".into());
            }
            self.tick().await?;
        }
        Ok(())
    }

    async fn key(&self, on: bool) -> Result<(), String> {
        let Some(cable) = &self.cable else { return Ok(()) };
        cable.key(on).await.map_err(describe)
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        self.close();
        self.clock.terminate();
    }
}

/// The serial line that keys the radio.
fn line(keying: Keying) -> Option<&'static str> {
    match keying {
        Keying::Rts => Some("RTS"),
        Keying::Dtr => Some("DTR"),
        _ => None,
    }
}

async fn open_wireless(
    on_frame: impl Fn(Option<Vec<u8>>) + 'static,
    on_range: fn(bool),
) -> Result<Option<Tnc>, JsValue> {
    let decoder = Rc::new(RefCell::new(kiss::Decoder::default()));
    let on_bytes = {
        let decoder = decoder.clone();
        move |bytes: Vec<u8>| {
            bytes.into_iter().filter_map(|byte| decoder.borrow_mut().push(byte)).map(Some).for_each(&on_frame)
        }
    };
    let on_link = move |is_up: bool| {
        if !is_up {
            // Or the start of one frame would be joined to the end of another.
            decoder.take();
        }
        on_range(is_up);
    };
    bluetooth::open(on_bytes, on_link).await
}

fn reader(keying: Keying, on_frame: impl Fn(Option<Vec<u8>>) + 'static) -> JsValue {
    let mut decoder = kiss::Decoder::default();
    let on_bytes = move |bytes: Option<Uint8Array>| match bytes {
        None => on_frame(None),
        Some(bytes) if keying == Keying::Kiss => {
            bytes.to_vec().into_iter().filter_map(|byte| decoder.push(byte)).map(Some).for_each(&on_frame);
        }
        Some(_) => {}
    };
    Closure::<dyn FnMut(Option<Uint8Array>)>::new(on_bytes).into_js_value()
}

fn describe(error: JsValue) -> String {
    match Fault::from(error.clone()) {
        Fault::Busy => "the serial port cannot be opened; close any other program that is using it".into(),
        Fault::Lost => "the serial port has gone".into(),
        _ => browser::message(&error).trim_end_matches('.').into(),
    }
}
