//! The `aprs` command.

mod assignment;
mod check;
mod console;
mod decode;
mod encode;
mod files;
mod input;
mod lora;
mod parse;
mod replay;
mod serve;
mod tracker;

use std::{io, process::ExitCode};

use clap::{Parser, Subcommand};

/// Decodes, encodes and explains APRS packets.
#[derive(Parser)]
#[command(name = "aprs", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print the frames in a recording, each as soon as it is heard
    Decode(decode::Args),
    /// Decode, and hand the frames to other programs by KISS and AGWPE over TCP
    Serve(serve::Args),
    /// Measure each transmission in a recording, and say what is wrong with it
    Check(check::Args),
    /// Turn TNC2 lines into audio
    Encode(encode::Args),
    /// Explain TNC2 lines
    Parse(parse::Args),
    /// Convert between TNC2 lines and LoRa frames
    #[command(subcommand)]
    Lora(lora::Command),
    /// Work on a tracker's stored settings, or replay a journey
    #[command(subcommand)]
    Tracker(tracker::Command),
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Decode(args) => decode::run(&args),
        Command::Serve(args) => serve::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Encode(args) => encode::run(&args),
        Command::Parse(args) => parse::run(&args),
        Command::Lora(command) => lora::run(&command),
        Command::Tracker(command) => tracker::run(&command),
    };
    let code = match result {
        Err(error) if !is_broken_pipe(&error) => {
            console::note(format_args!("{error:#}"));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    };
    console::flush_notes();
    code
}

/// A reader such as `head` has seen enough, which is no failure.
fn is_broken_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
