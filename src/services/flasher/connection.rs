//! Connecting to a board's boot loader or its console, and disconnecting.
//!
//! Each attempt belongs to a generation of the connection. The user can disconnect or connect again during any
//! `await`, so an attempt checks afterwards that its generation is still the current one.

use std::rc::Rc;

use aprs_flash::{Console, JobError, LinkError, Survey};
use aprs_tracker::Tracker;
use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::state::{ConnectedBoard, Connection, Unfinished, change, change_drafts, current, show_failure};
use super::steps::Step;
use crate::platform::journal::BoardJournal;
use crate::platform::serial::{self, Fault, Loader, Port};

/// How often a port may vanish and come back while connecting. A chip with native USB does so at each reset.
const MAX_REAPPEARANCES: u32 = 3;
/// Attempts at a silent board: enough time for the user to find its buttons. There is a limit because each attempt
/// pulses DTR and RTS, which would key a radio if the wrong port was chosen.
const MAX_ATTEMPTS: u32 = 12;

/// Asks for a port, tries for a while to reach the boot loader on it, and reads the board.
pub fn connect() {
    spawn_local(async {
        let port = match serial::choose_port().await {
            Ok(port) => port,
            Err(error) => {
                show_fault(error.into());
                return;
            }
        };
        let generation = replace_connection(Connection::Connecting { failed_attempts: 0 }).await;
        change(|flasher| {
            flasher.message = None;
            flasher.needs_manual_reset = false;
        });
        match open_loader(port, generation).await {
            Ok(loader) if is_current(generation) => examine(loader, generation).await,
            Ok(loader) => loader.close().await,
            Err(fault) if is_current(generation) => {
                close_connection().await;
                show_fault(fault);
            }
            Err(_) => {}
        }
    });
}

pub fn disconnect() {
    spawn_local(close_connection());
}

/// Shows what the board prints. A restart uses the board's known port; otherwise the user is asked for one.
pub fn open_console(restart: bool) {
    spawn_local(async move {
        let known_port = current().port.clone();
        let port = match known_port {
            Some(port) if restart => Ok(port),
            _ => serial::choose_port().await,
        };
        change(|flasher| flasher.message = None);
        match port {
            Ok(port) => open_monitor(port, restart).await,
            Err(error) => show_fault(error.into()),
        }
    });
}

pub fn send_test_beacon() {
    type_command(Tracker::TEST_COMMAND);
}

/// Asks our firmware for a test beacon, and a steady tone after that.
pub fn send_test_tone(tone: aprs_modem::Tone) {
    type_command(Tracker::tone_command(tone));
}

fn type_command(command: &str) {
    if let Connection::Monitor(monitor) = &current().connection {
        // The first line ending discards anything that the firmware has half received.
        monitor.type_in(&format!("\n{command}\n"));
    }
}

async fn open_monitor(port: Port, restart: bool) {
    let generation = replace_connection(Connection::None).await;
    change(|flasher| flasher.port = Some(port.clone()));
    let on_bytes = Closure::<dyn Fn(Option<Uint8Array>)>::new({
        let port = port.clone();
        move |bytes: Option<Uint8Array>| match bytes {
            Some(bytes) => change(|flasher| flasher.console.push(&bytes.to_vec())),
            None => spawn_local(reopen_monitor(port.clone(), generation)),
        }
    });
    match serial::open_monitor(&port, restart, on_bytes.into_js_value()).await {
        Ok(monitor) if is_current(generation) => {
            change(|flasher| flasher.connection = Connection::Monitor(monitor))
        }
        Ok(monitor) => monitor.close().await,
        Err(error) => show_fault(error.into()),
    }
}

/// Opens the console again once its port, which has vanished, comes back.
async fn reopen_monitor(lost_port: Port, generation: u32) {
    let found = serial::find_again(&lost_port).await;
    if !is_current(generation) {
        return;
    }
    match found {
        Ok(port) => Box::pin(open_monitor(port, false)).await,
        Err(_) => {
            close_connection().await;
            show_fault(Fault::Lost);
        }
    }
}

/// Closes whatever holds the port, and returns the generation that begins.
async fn replace_connection(next: Connection) -> u32 {
    let generation = current().generation + 1;
    let previous = change(|flasher| {
        flasher.generation = generation;
        flasher.restoration = None;
        flasher.has_download_failed = false;
        std::mem::replace(&mut flasher.connection, next)
    });
    match previous {
        Connection::Loader(board) => board.loader.close().await,
        Connection::Reading(loader) => loader.close().await,
        Connection::Monitor(monitor) => monitor.close().await,
        Connection::None | Connection::Connecting { .. } => {}
    }
    generation
}

async fn close_connection() {
    replace_connection(Connection::None).await;
}

fn is_current(generation: u32) -> bool {
    current().generation == generation
}

/// Opens the boot loader. It retries a silent board, falls back to the slow baud rate, and follows a vanishing port.
async fn open_loader(mut port: Port, generation: u32) -> Result<Loader, Fault> {
    let mut failed_attempts = 0;
    let mut reappearances = 0;
    loop {
        change(|flasher| {
            flasher.port = Some(port.clone());
            flasher.connection = Connection::Connecting { failed_attempts };
        });
        let tries_fast_baud = !current().needs_slow_baud;
        match serial::open_loader(&port, tries_fast_baud).await.map_err(Fault::from) {
            Err(fault) if !is_current(generation) => return Err(fault),
            Err(Fault::Silent) if failed_attempts + 1 < MAX_ATTEMPTS => {
                failed_attempts += 1;
                change(|flasher| flasher.needs_manual_reset = true);
            }
            Err(Fault::TooFast) if tries_fast_baud => change(|flasher| flasher.needs_slow_baud = true),
            Err(Fault::Lost) if reappearances < MAX_REAPPEARANCES => {
                port = serial::find_again(&port).await?;
                reappearances += 1;
            }
            result => return result,
        }
        if !is_current(generation) {
            return Err(Fault::Silent);
        }
    }
}

/// Why a board whose boot loader answers cannot be used.
enum Unusable {
    UnknownChip(String),
    Locked,
    NoFlash,
    Unreadable(LinkError),
}

async fn take_survey(loader: &Loader) -> Result<Survey, Unusable> {
    let chip = loader.identify().ok_or_else(|| Unusable::UnknownChip(loader.chip()))?;
    if loader.is_locked() {
        return Err(Unusable::Locked);
    }
    if loader.flash_size() == 0 {
        return Err(Unusable::NoFlash);
    }
    Survey::take(loader, chip, loader.flash_size()).await.map_err(Unusable::Unreadable)
}

/// Reads a board and makes it the connected one, or else closes its port and says why.
async fn examine(loader: Loader, generation: u32) {
    // Whatever replaces this connection closes the loader, even in the middle of a read.
    change(|flasher| flasher.connection = Connection::Reading(loader.clone()));
    match take_survey(&loader).await {
        _ if !is_current(generation) => {}
        Ok(survey) => adopt(loader, survey, generation).await,
        Err(reason) => {
            close_connection().await;
            show_unusable(reason);
        }
    }
}

/// Makes a board the connected one, with the journal and the draft that are stored under its MAC.
async fn adopt(loader: Loader, survey: Survey, generation: u32) {
    let mac = loader.mac();
    // If storage fails, the board can still be looked at. Each write asks the journal again.
    let record = BoardJournal::of(&mac).load().await.ok().flatten();
    let unfinished = record.as_deref().map(Unfinished::from_record);
    if !is_current(generation) {
        return;
    }
    let is_another_board = current().drafts.mac() != Some(&mac);
    let is_from_form = current().step == Step::SetUp;
    change_drafts(|drafts| drafts.attach(mac.clone(), &survey, is_from_form));
    change(|flasher| {
        if is_another_board {
            flasher.console = Console::default();
        }
        if matches!(flasher.step, Step::Choose | Step::Connect | Step::Check) {
            flasher.step = Step::SetUp;
        }
        flasher.mac_with_unfinished_job = unfinished.is_some().then_some(mac);
        flasher.unfinished = unfinished;
        flasher.connection =
            Connection::Loader(ConnectedBoard { loader: loader.clone(), survey: Rc::new(survey) });
    });
    loader.when_lost(Closure::once_into_js(move || spawn_local(on_unplugged(generation))));
}

async fn on_unplugged(generation: u32) {
    if !is_current(generation) {
        return;
    }
    // A read or a write that is under way fails too, and has a better message.
    let is_idle = current().work.is_none();
    if is_idle {
        let advice =
            if current().drafts.is_unsaved() { "" } else { "What you typed is kept for that board." };
        show_failure("The board was unplugged.", advice);
    }
    close_connection().await;
}

/// Replaces the connected board's survey after a write, and brings its draft into line.
pub(super) fn renew_survey(survey: Survey) {
    change_drafts(|drafts| drafts.refresh(&survey));
    change(|flasher| {
        if let Connection::Loader(board) = &mut flasher.connection {
            board.survey = Rc::new(survey);
        }
    });
}

/// Disconnects if it is the link that has failed. Returns advice for the user, which may be empty.
pub(super) async fn recover(error: &JobError) -> &'static str {
    match error {
        JobError::Link(LinkError::Cancelled) => "",
        JobError::Link(error) => {
            close_connection().await;
            change(|flasher| flasher.step = Step::Connect);
            prepare_to_reconnect(error)
        }
        JobError::Journal(_) => {
            "Make room on this computer's disk, or let this site store data, and try again."
        }
        _ => "",
    }
}

/// As [`recover`]. A board that is still connected is also read again, since the write has changed its flash.
pub(super) async fn recover_from_write(error: &JobError) -> &'static str {
    let advice = recover(error).await;
    let Some(ConnectedBoard { loader, survey }) = current().connected() else { return advice };
    match Survey::take(&loader, survey.board.chip, survey.board.flash_size).await {
        Ok(new_survey) => {
            renew_survey(new_survey);
            advice
        }
        Err(error) => recover(&error.into()).await,
    }
}

/// Selects the slow baud rate for the next connection if data was corrupted. Returns advice for the user.
fn prepare_to_reconnect(error: &LinkError) -> &'static str {
    if matches!(error, LinkError::Lost | LinkError::Cancelled) {
        return "Plug the board in and connect again.";
    }
    change(|flasher| flasher.needs_slow_baud = true);
    "Connect again: the page will use a slower speed. If that fails too, try shorter wires or another adapter."
}

fn show_unusable(reason: Unusable) {
    let show = |title: &str, advice: &str| show_failure(title, format!("Nothing was changed. {advice}"));
    match reason {
        Unusable::UnknownChip(chip) => {
            show(
                &format!("The {chip} is not supported."),
                "Use an ESP32, or an ESP32-S2, S3, C2, C3, C6 or H2.",
            );
        }
        Unusable::Locked => show_fault(Fault::Locked),
        Unusable::NoFlash => show(
            "The chip answers, but its flash does not.",
            "Unplug anything else from its pins, check the supply, and connect again.",
        ),
        Unusable::Unreadable(error) => {
            let advice = prepare_to_reconnect(&error);
            show(&format!("The board could not be read: {error}."), advice);
        }
    }
}

fn show_fault(fault: Fault) {
    match fault {
        Fault::NoPort => show_failure(
            "No port was chosen.",
            "If the board was not in the list, tap its RESET button: a tracker that is asleep has no USB port. \
             Or its cable may carry only power, or its adapter may need a driver (CH340, CP210x).",
        ),
        Fault::Busy => show_failure(
            "The port cannot be opened.",
            "Another program or tab is probably using it: close any serial monitor. On Linux, your user has to \
             be in the dialout group.",
        ),
        Fault::Lost => show_failure(
            "The serial port was disconnected.",
            "Check the cable, then connect again. A board with native USB may reappear under another port name.",
        ),
        Fault::Locked => show_failure(
            "This board has encrypted flash or secure boot.",
            "Ordinary firmware cannot start on it, so nothing was changed. Use the tools and keys \
             of whoever locked it.",
        ),
        Fault::Other(cause) => {
            let advice = prepare_to_reconnect(&LinkError::Garbled(cause.clone()));
            show_failure(format!("The board could not be reached: {cause}"), advice);
        }
        Fault::Silent | Fault::TooFast => show_failure(
            "The board does not answer.",
            "Check that it has power, that this is the right port, and that TX and RX are crossed. Nothing \
             was changed.",
        ),
    }
}
