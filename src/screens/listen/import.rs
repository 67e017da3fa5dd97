//! Importing logs, and loading the device registry.

use aprs_log::import::{Clock, Found, Importer, Refused, Unfolder};
use aprs_packet::{lines, text};
use js_sys::Math;
use wasm_bindgen_futures::spawn_local;
use web_sys::File;

use super::files::packets;
use super::report::{self, Report};
use crate::platform::browser::{self, ReadError};
use crate::services::devices;
use crate::services::log::{self, MOST_ENTRIES};

const BAD_LINES_SHOWN: usize = 10;

/// Why nothing of a log was imported.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    Unreadable(#[from] ReadError),
    #[error(transparent)]
    Refused(#[from] Refused),
    #[error(
        "the log holds {MOST_ENTRIES} packets, and has room for {room} more. Export and clear it, or split the file"
    )]
    TooMany { room: usize },
}

/// One or more logs that are imported together, and can be undone together.
struct Import {
    /// The time in microseconds, made random below the millisecond since two tabs may import at once.
    batch: u64,
    added_count: usize,
    held_count: usize,
    has_local_times: bool,
    bad_lines: Vec<String>,
    faults: Vec<String>,
}

impl Import {
    fn new() -> Self {
        Self {
            batch: (1000.0 * (browser::now_ms() as f64 + Math::random())) as u64,
            added_count: 0,
            held_count: 0,
            has_local_times: false,
            bad_lines: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// `place` is how a fault names a line of this log, before the line's number.
    fn add(&mut self, file: &[u8], place: &str) -> Result<(), Refusal> {
        let too_many = || Refusal::TooMany { room: log::current().room() };
        let text = lines::normalise(file);
        let text = Unfolder::default().push(&text);
        let mut importer = Importer::new(Clock { now_ms: browser::now_ms(), to_utc: browser::local_to_utc });
        importer.preview(&text);
        let mut entries = Vec::new();
        let mut bad = Vec::new();
        for (number, line) in lines::numbered(&text) {
            match importer.push(line)? {
                Found::Packet(_) if entries.len() == MOST_ENTRIES => return Err(too_many()),
                Found::Packet(entry) => entries.push(entry.in_batch(self.batch)),
                Found::Fault(error) => bad.push((number, line, error)),
                _ => {}
            }
        }
        let read_count = entries.len();
        let entries = log::new_of(entries);
        if entries.len() > log::current().room() {
            return Err(too_many());
        }

        let shown = bad.iter().take(BAD_LINES_SHOWN);
        self.faults.extend(shown.map(|(number, _, error)| format!("{place} {number}: {error}")));
        if bad.len() > BAD_LINES_SHOWN {
            self.faults.push(format!("And {} more lines.", bad.len() - BAD_LINES_SHOWN));
        }
        if importer.is_within_packet() {
            self.faults.push("The log ends in the middle of a packet.".into());
        }
        self.bad_lines = bad.iter().map(|(_, line, _)| text::decode(line)).collect();
        self.added_count += entries.len();
        self.held_count += read_count - entries.len();
        self.has_local_times |= importer.has_local_times();
        log::add(entries);
        Ok(())
    }

    fn into_report(self) -> Report {
        let mut headline = match self.added_count + self.held_count {
            0 => "Nothing was imported.".into(),
            _ => format!("Imported {}.", packets(self.added_count)),
        };
        if self.held_count > 0 {
            headline += &format!(" Already in the log: {}.", self.held_count);
        }
        if self.has_local_times {
            headline += " Their times have no zone, and are taken as this device's local time.";
        }
        Report { headline, faults: self.faults, batch: (self.added_count > 0).then_some(self.batch) }
    }
}

pub async fn import_files(files: Vec<File>) {
    let mut import = Import::new();
    for file in &files {
        let name = file.name();
        let place = if files.len() == 1 { "Line".into() } else { format!("{name}, line") };
        let bytes = browser::read(file, browser::MAX_LOG_LEN).await;
        if let Err(refusal) = bytes.map_err(Refusal::from).and_then(|bytes| import.add(&bytes, &place)) {
            import.faults.push(format!("Cannot import {name}: {refusal}."));
        }
    }
    report::show(import.into_report());
}

/// Returns what was not imported, for the user to correct.
pub fn import_text(text: &str) -> String {
    let mut import = Import::new();
    let left = match import.add(text.as_bytes(), "Line") {
        Ok(()) => import.bad_lines.join("\n"),
        Err(refusal) => {
            import.faults.push(format!("Cannot import the text: {refusal}."));
            text.into()
        }
    };
    if !left.is_empty() {
        import.faults.push("What was not imported is still in the box under Import.".into());
    }
    report::show(import.into_report());
    left
}

pub fn load_devices(file: File) {
    spawn_local(async move {
        let bytes = browser::read(&file, aprs_log::MAX_TOCALLS_LEN).await.map_err(|error| error.to_string());
        let loaded = bytes.and_then(|bytes| Ok((devices::load(&bytes).map_err(|it| it.to_string())?, bytes)));
        let (headline, fault) = match loaded {
            Ok((count, bytes)) => {
                let unkept = "Your browser did not store them, so they last only until this page closes.";
                (format!("Loaded {count} device names."), (!devices::keep(&bytes)).then(|| unkept.into()))
            }
            Err(cause) => ("Cannot load the device names.".into(), Some(cause)),
        };
        report::show(Report { headline, faults: Vec::from_iter(fault), batch: None });
    });
}
