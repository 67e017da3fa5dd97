//! `aprs serve`: a TNC that only receives.

mod agwpe;
mod client;
mod server;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};

use anyhow::{Context, Result};
use aprs_modem::Repair;

use crate::console::{self, Dropped, Outlet, note};
use crate::decode;
use crate::input::Pipes;
use client::Protocol;
use server::Server;

const USUAL_PORTS: [(Protocol, u16); 2] = [(Protocol::Kiss, 8001), (Protocol::Agwpe, 8000)];

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Serve KISS here. With neither address, both are served on 127.0.0.1: KISS on 8001 and AGWPE on 8000
    #[arg(long, value_name = "ADDR:PORT", value_parser = address)]
    kiss: Option<SocketAddr>,
    /// Serve AGWPE here
    #[arg(long, value_name = "ADDR:PORT", value_parser = address)]
    agwpe: Option<SocketAddr>,
    /// Serve repaired frames too. Clients cannot tell them from others, and now and then one is wrong
    #[arg(long, conflicts_with = "no_repair")]
    repair: bool,
    #[command(flatten)]
    decode: decode::Args,
}

fn address(text: &str) -> Result<SocketAddr> {
    text.to_socket_addrs().ok().and_then(|mut found| found.next()).context("it has to be like 127.0.0.1:8001")
}

pub fn run(args: &Args) -> Result<()> {
    let given = [(Protocol::Kiss, args.kiss), (Protocol::Agwpe, args.agwpe)];
    let mut addresses: Vec<_> =
        given.into_iter().filter_map(|(protocol, address)| Some((protocol, address?))).collect();
    if addresses.is_empty() {
        addresses.extend(USUAL_PORTS.map(|(protocol, port)| (protocol, (Ipv4Addr::LOCALHOST, port).into())));
    }
    // Clients must not depend on anyone reading either output.
    console::detach_notes();
    let output = Outlet::new(io::stdout());
    let mut has_dropped_lines = false;

    let server = Server::start(&addresses, args.decode.mode())?;
    let repair = if args.repair { Repair::On } else { Repair::Off };
    let decoded = decode::decode(&args.decode, repair, Pipes::AsTuned, |heard, line| {
        if args.repair || !heard.repaired() {
            server.broadcast(&heard.bytes);
        }
        if let Err(cause) = output.offer(line + "\n")
            && !std::mem::replace(&mut has_dropped_lines, true)
        {
            note(match cause {
                Dropped::NotRead => {
                    "standard output is not being read, so frames are served but not all printed"
                }
                Dropped::Closed => "standard output is closed, so frames are served but not printed",
            });
        }
        Ok(())
    });
    server.finish();
    output.flush();
    decoded
}
