//! `aprs tracker`: a tracker's stored settings, and what it would send.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use aprs_flash::{Config, Spiffs, Stored, profile};
use aprs_packet::text::escape;
use aprs_tracker::{FirmwareKind, Parameter, Settings};
use serde_json::{Map, Value};

use crate::assignment::{Assignment, last_value};
use crate::console::note;
use crate::{files, replay};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the settings in an NVS or SPIFFS partition image as JSON, and write a changed copy
    Settings(Args),
    /// Print what the firmware would send along an NMEA or GPX log
    Replay(replay::Args),
}

#[derive(clap::Args)]
pub struct Args {
    /// Change a setting, named by its NVS key, or in SPIFFS by its dotted key, like beacons.0.callsign
    #[arg(long, value_name = "KEY=VALUE", value_parser = Assignment::parse)]
    set: Vec<Assignment>,
    /// Where to write the partition; without this, nothing is written
    #[arg(short, long, value_name = "OUT.bin")]
    output: Option<PathBuf>,
    /// Go on with what can be read of a damaged or encrypted partition, and drop the rest; let a LoRa tracker change band
    #[arg(long)]
    force: bool,
    /// Start from an empty partition, for a board that has no settings to keep
    #[arg(long, conflicts_with = "file", requires = "set")]
    blank: bool,
    /// The partition as read from the board, or - for standard input
    #[arg(value_name = "PARTITION.bin", required_unless_present = "blank")]
    file: Option<PathBuf>,
}

pub fn run(command: &Command) -> Result<()> {
    match command {
        Command::Settings(args) => settings(args),
        Command::Replay(args) => replay::run(args),
    }
}

fn misuse(key: &str, cause: impl std::fmt::Display) -> ! {
    files::misuse(format!("invalid value for '--set {}': {cause}", escape(key.as_bytes())))
}

fn settings(args: &Args) -> Result<()> {
    let Some(path) = &args.file else { return edit_nvs(Stored::blank(), args) };
    let bytes = read(path).with_context(|| files::cannot_read(path))?;
    match Spiffs::read(&bytes) {
        Ok(found) => edit_spiffs(
            open_config(&found, args.force).with_context(|| files::cannot_read(path))?,
            bytes.len(),
            args,
        ),
        Err(_) => edit_nvs(open_nvs(bytes, args.force).with_context(|| files::cannot_read(path))?, args),
    }
}

fn edit_spiffs(old: Config, len: usize, args: &Args) -> Result<()> {
    let mut new = old.clone();
    for Assignment { key, value } in &args.set {
        if let Err(cause) = new.set(key, value) {
            misuse(key, format!("it {cause}"));
        }
    }
    if let Some((key, rule)) = new.faults(&old).first().filter(|_| !args.set.is_empty()) {
        misuse(key, format!("it has to be {rule}"));
    }
    ensure!(
        args.force || !new.changes_band(&old),
        "that is another band, and a radio that is not made for it hangs the boot; if this one is, add --force"
    );
    for warning in new.warnings() {
        note(warning);
    }
    let files = new.files();
    for (name, _) in files.files().filter(|(_, contents)| contents.is_none()) {
        note(format_args!("{name} cannot be read, and is left out of any copy"));
    }
    let image = args.output.as_ref().map(|_| files.image(len)).transpose()?;
    finish(&image.unwrap_or_default(), new.json().as_object().cloned().unwrap_or_default(), args)
}

fn edit_nvs(mut stored: Stored, args: &Args) -> Result<()> {
    let mut assignments = Vec::new();
    for assignment in &args.set {
        match assignment.for_parameter() {
            Ok(checked) => assignments.push(checked),
            Err(cause) => misuse(&assignment.key, cause),
        }
    }
    for fault in stored.faults() {
        note(fault);
    }
    if !assignments.is_empty() {
        // Our firmware's own parameters are added to the partition only if one of them is set.
        let suits_va7rcv =
            assignments.iter().all(|assignment| FirmwareKind::Va7rcv.has(assignment.parameter));
        let firmware = if suits_va7rcv { FirmwareKind::Va7rcv } else { FirmwareKind::Studio };
        let text_of =
            |parameter| last_value(&assignments, parameter).unwrap_or_else(|| stored.text(parameter));
        match Settings::from_text(firmware, text_of) {
            Ok(settings) => stored = stored.with(&settings)?,
            Err(errors) => bail!("{}; add --set {}=...", errors[0], errors[0].parameter.name()),
        }
    }
    let mut json = Map::new();
    for &parameter in Parameter::ALL {
        if let Some(value) = stored.get(parameter) {
            json.insert(parameter.name().into(), profile::to_json(&value));
        }
    }
    if stored.is_configured() {
        json.insert("config_done".into(), 1.into());
    }
    finish(stored.bytes(), json, args)
}

fn finish(partition: &[u8], json: Map<String, Value>, args: &Args) -> Result<()> {
    match &args.output {
        Some(path) if files::is_standard(path) => return files::write(path, partition),
        Some(path) => files::write(path, partition)?,
        None if !args.set.is_empty() => note("nothing was written; add -o OUT.bin"),
        None => {}
    }
    Ok(writeln!(io::stdout(), "{}", aprs_log::json_line(json))?)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    files::open(path)?.take(Spiffs::MAX_LEN as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn open_config(files: &Spiffs, force: bool) -> Result<Config> {
    let config =
        Config::find(files).context("it is SPIFFS, but holds no LoRa tracker's or iGate's settings")?;
    match config.damage() {
        Some(damage) if !force => {
            bail!("{damage}; --force rebuilds it from the defaults, and keeps the other files")
        }
        Some(_) => Ok(config.rebuilt()),
        None => Ok(config),
    }
}

fn open_nvs(bytes: Vec<u8>, force: bool) -> Result<Stored> {
    ensure!(
        bytes.len() <= Stored::MAX_LEN,
        "it is larger than 1 MB and is not SPIFFS; give the one partition alone, not the whole flash"
    );
    let stored = Stored::parse(bytes)?;
    ensure!(
        force || !stored.is_damaged(),
        "it is damaged, encrypted or not an NVS partition, nor a whole SPIFFS one; --force keeps what can be read"
    );
    Ok(if stored.is_damaged() { stored.rebuilt(stored.bytes().len())? } else { stored })
}
