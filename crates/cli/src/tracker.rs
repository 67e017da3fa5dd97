//! `aprs tracker`: a tracker's stored settings, and what it would send.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use aprs_flash::{Stored, profile};
use aprs_tracker::{Key, Setting, Settings};
use serde_json::Map;

use crate::{files, replay};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Print the settings in an NVS partition image as JSON, and write a changed copy
    Settings(Args),
    /// Print what the firmware would send along an NMEA or GPX log
    Replay(replay::Args),
}

#[derive(clap::Args)]
pub struct Args {
    /// Change a setting, named by its NVS key
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    set: Vec<(Setting, String)>,
    /// Where to write the partition; without this, nothing is written
    #[arg(short, long, value_name = "OUT.bin")]
    output: Option<PathBuf>,
    /// Go on with what can be read of a damaged or encrypted partition, and drop the rest
    #[arg(long)]
    force: bool,
    /// Start from an empty partition, for a board that has no settings to keep
    #[arg(long, conflicts_with = "file", requires = "set")]
    blank: bool,
    /// The partition as read from the board, or - for standard input
    #[arg(value_name = "NVS.bin", required_unless_present = "blank")]
    file: Option<PathBuf>,
}

pub fn assignment(text: &str) -> Result<(Setting, String)> {
    let (name, value) = text.split_once('=').context("there is no =")?;
    let key = Setting::named(name).ok_or_else(|| {
        anyhow!("the keys are {}", Setting::all().map(Setting::name).collect::<Vec<_>>().join(", "))
    })?;
    key.parse(value)?;
    Ok((key, value.into()))
}

pub fn run(command: &Command) -> Result<()> {
    match command {
        Command::Settings(args) => settings(args),
        Command::Replay(args) => replay::run(args),
    }
}

fn settings(args: &Args) -> Result<()> {
    let mut stored = match &args.file {
        Some(path) => read(path, args.force).with_context(|| files::cannot_read(path))?,
        None => Stored::blank(),
    };
    stored.faults().iter().for_each(|fault| eprintln!("aprs: {fault}"));
    if !args.set.is_empty() {
        let text = |key| {
            args.set.iter().rfind(|set| set.0 == key).map_or_else(|| stored.text(key), |set| set.1.clone())
        };
        let is_ours = args.set.iter().any(|&(set, _)| Setting::with(Key::COMMON).all(|common| common != set));
        match Settings::read(if is_ours { Key::ALL } else { Key::COMMON }, text) {
            Ok(settings) => stored = stored.with(&settings)?,
            Err(faults) => bail!("{}; add --set {}=...", faults[0], faults[0].setting.name()),
        }
    }
    match &args.output {
        Some(path) if files::is_standard(path) => return files::write(path, stored.bytes()),
        Some(path) => files::write(path, stored.bytes())?,
        None if !args.set.is_empty() => eprintln!("aprs: nothing was written; add -o OUT.bin"),
        None => {}
    }
    let member = |key: Setting| Some((key.name().into(), profile::to_json(&stored.get(key)?)));
    let mut json: Map<_, _> = Setting::all().filter_map(member).collect();
    json.extend(stored.is_configured().then(|| ("config_done".into(), 1.into())));
    Ok(writeln!(io::stdout(), "{}", aprs_log::json_line(json))?)
}

fn read(path: &Path, force: bool) -> Result<Stored> {
    let mut bytes = Vec::new();
    files::open(path)?.take(Stored::MAX_LEN as u64 + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() <= Stored::MAX_LEN,
        "it is larger than 1 MB; give the NVS partition alone, not the whole flash"
    );
    let stored = Stored::parse(bytes)?;
    ensure!(
        force || !stored.is_damaged(),
        "it is damaged, encrypted or not an NVS partition; --force keeps what can be read"
    );
    Ok(if stored.is_damaged() { stored.rebuilt(stored.bytes().len())? } else { stored })
}
