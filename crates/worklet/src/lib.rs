//! The receiver for an AudioWorklet, driven by `assets/worklet.js`.
//!
//! A worklet lacks what wasm-bindgen's glue needs, so the interface is numbers and shared memory.

#![expect(unsafe_code, reason = "exporting a function by name counts as unsafe")]

mod splice;

use std::cell::RefCell;

use aprs_modem::{Mode, Repair, SampleRate, StereoReceiver};
use splice::{SHORTEST_GAP, Splicer};

/// Samples of each side that one call can take. Browsers give 128.
const CAPACITY: usize = 1024;

#[derive(Default)]
struct State {
    receiver: Option<StereoReceiver>,
    splicer: Option<Splicer>,
    input: [Vec<f32>; 2],
    spliced: [Vec<f32>; 2],
    report: Vec<u8>,
}

thread_local!(static STATE: RefCell<State> = RefCell::default());

/// Starts a receiver. Returns how many samples one call can take, or 0 if a rate is unsupported.
#[unsafe(no_mangle)]
pub extern "C" fn start(rate: u32, repair: bool, baud: u32) -> usize {
    let (Ok(rate), Some(mode)) = (SampleRate::new(rate), Mode::at(baud)) else { return 0 };
    let repair = if repair { Repair::On } else { Repair::Off };
    let receiver = Some(StereoReceiver::first_pass(mode, rate, repair));
    let [input, spliced] = [CAPACITY, CAPACITY + SHORTEST_GAP].map(|len| [vec![0.0; len], vec![0.0; len]]);
    STATE.set(State { receiver, splicer: Some(Splicer::new(rate)), input, spliced, report: Vec::new() });
    CAPACITY
}

/// Where to write the samples of the left (0) or right (1) side.
#[unsafe(no_mangle)]
pub extern "C" fn input(side: usize) -> *mut f32 {
    STATE.with_borrow_mut(|state| state.input[side].as_mut_ptr())
}

/// Takes the samples written, and closes any gaps in them. Returns how many are [`spliced`].
#[unsafe(no_mangle)]
pub extern "C" fn splice(len: usize) -> usize {
    STATE.with_borrow_mut(|State { splicer, input: [left, right], spliced, .. }| {
        splicer.as_mut().map_or(0, |splicer| splicer.splice([&left[..len], &right[..len]], spliced))
    })
}

/// Where to read one side's samples as the receiver will hear them.
#[unsafe(no_mangle)]
pub extern "C" fn spliced(side: usize) -> *const f32 {
    STATE.with_borrow(|state| state.spliced[side].as_ptr())
}

/// Decodes the spliced samples. Returns the length of the [`report`], or 0 if nothing was heard.
#[unsafe(no_mangle)]
pub extern "C" fn process(len: usize) -> usize {
    STATE.with_borrow_mut(|State { receiver, spliced: [left, right], report, .. }| {
        let mut frames = Vec::new();
        if let Some(receiver) = receiver {
            receiver.push(&left[..len], &right[..len], |heard| frames.push(heard));
        }
        if frames.is_empty() {
            return 0;
        }
        *report = postcard::to_allocvec(&frames).expect("frames are plain data");
        report.len()
    })
}

/// Puts a transmission that is left to the equaliser in the [`report`]. Returns its length, or 0 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn burst() -> usize {
    STATE.with_borrow_mut(|State { receiver, report, .. }| {
        let Some(burst) = receiver.as_mut().and_then(StereoReceiver::burst) else { return 0 };
        *report = postcard::to_allocvec(&burst).expect("a burst is plain data");
        report.len()
    })
}

/// A `Vec<Heard>` or a `Burst`, in postcard's encoding.
#[unsafe(no_mangle)]
pub extern "C" fn report() -> *const u8 {
    STATE.with_borrow(|state| state.report.as_ptr())
}

/// Whether someone is sending data just now.
#[unsafe(no_mangle)]
pub extern "C" fn carrier() -> bool {
    STATE.with_borrow(|state| state.receiver.as_ref().is_some_and(StereoReceiver::hears_carrier))
}
