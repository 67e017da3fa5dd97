//! `aprs lora`: TNC2 lines to LoRa frames in hexadecimal, and back.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use aprs_packet::{lora, text, tnc2::Packet};

use crate::console::note;
use crate::files;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Turn TNC2 lines into APRS 434 frames, and say what each loses
    Encode {
        /// Write the legacy format instead: 3C FF 01, then the text
        #[arg(long)]
        legacy: bool,
        /// TNC2 lines, or - for standard input
        file: PathBuf,
    },
    /// Turn frames of either format into TNC2 lines, as a gateway does
    Decode {
        /// One frame a line, in hexadecimal, or - for standard input
        file: PathBuf,
    },
}

pub fn run(command: &Command) -> Result<()> {
    let (Command::Encode { file, .. } | Command::Decode { file }) = command;
    let mut failures = 0;
    files::follow_lines(file, |batch| {
        for (number, line) in batch.iter().filter(|(_, line)| !line.starts_with(b"#")) {
            match convert(command, line) {
                Ok((converted, losses)) => {
                    writeln!(io::stdout(), "{converted}")?;
                    losses.iter().for_each(|loss| note(format_args!("line {number} loses {loss}")));
                }
                Err(error) => {
                    note(format_args!("line {number}: {error}"));
                    failures += 1;
                }
            }
        }
        Ok(())
    })?;
    ensure!(failures == 0, "{failures} of the lines were left out");
    Ok(())
}

fn convert(command: &Command, line: &[u8]) -> Result<(String, Vec<String>)> {
    Ok(match command {
        Command::Decode { .. } => {
            (lora::decode(&lora::from_hex(&text::decode(line))?)?.packet.to_string(), Vec::new())
        }
        Command::Encode { legacy: true, .. } => {
            (text::hex(&lora::encode_legacy(&Packet::parse(line)?)?), Vec::new())
        }
        Command::Encode { .. } => {
            lora::encode(&Packet::parse(line)?).map(|frame| (text::hex(&frame.bytes), frame.losses))?
        }
    })
}
