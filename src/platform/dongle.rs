//! An RTL-SDR dongle, through `assets/dongle.js`.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::audio::Trouble;
use super::browser;

#[wasm_bindgen(module = "/assets/dongle.js")]
extern "C" {
    type Adapter;

    #[wasm_bindgen(catch, js_name = openDongle)]
    async fn open_dongle(
        rate: u32,
        centre_hz: u32,
        gain_db: u32,
        on_samples: &JsValue,
    ) -> Result<Adapter, JsValue>;
    #[wasm_bindgen(method, js_name = setGain)]
    fn set_gain(this: &Adapter, gain_db: u32);
    #[wasm_bindgen(method)]
    fn close(this: &Adapter);
}

/// An open dongle. Dropping it closes it.
pub struct Device {
    adapter: Adapter,
    _on_samples: Closure<dyn Fn(JsValue)>,
}

/// `on_samples` gets each block of cu8 samples, and last the trouble that ended the stream.
pub async fn open(
    rate: u32,
    centre_hz: u32,
    gain_db: u32,
    on_samples: impl Fn(Result<Uint8Array, Trouble>) + 'static,
) -> Result<Device, Trouble> {
    let _on_samples = Closure::new(move |samples: JsValue| {
        on_samples(samples.dyn_into().map_err(trouble));
    });
    let adapter = open_dongle(rate, centre_hz, gain_db, _on_samples.as_ref()).await.map_err(trouble)?;
    Ok(Device { adapter, _on_samples })
}

impl Device {
    pub fn set_gain(&self, gain_db: u32) {
        self.adapter.set_gain(gain_db);
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        self.adapter.close();
    }
}

fn trouble(error: JsValue) -> Trouble {
    match browser::property(&error, "name").as_string().as_deref() {
        Some("NoUsb") => Trouble::Dongle(
            "This browser has no WebUSB",
            "Use Chrome or Edge, over https:// or on localhost. Or record with rtl_sdr, and open the file here.",
        ),
        Some("NotChosen") => Trouble::Dongle(
            "No dongle was chosen",
            "If it was not in the list, try another USB port. On Windows, first install the WinUSB driver with Zadig.",
        ),
        Some("Held") => Trouble::Dongle(
            "The dongle cannot be opened",
            "Close any other SDR program. On Windows, install the WinUSB driver with Zadig. On Linux, run \
             “sudo rmmod dvb_usb_rtl28xxu”, and install the rtl-sdr package for its permissions. Then \
             plug it in again.",
        ),
        Some("Unsupported") => Trouble::Dongle(
            "This dongle's tuner is not supported",
            "The R820T, R828D and R860 are supported. For other tuners, record with rtl_sdr, and open the file here.",
        ),
        Some("Lost") => Trouble::Dongle(
            "The dongle was unplugged, or has stopped answering",
            "Plug it in again, straight into the computer, and start it. Your packets are kept.",
        ),
        _ => Trouble::Other(browser::message(&error)),
    }
}
