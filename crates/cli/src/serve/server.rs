//! Accepts clients, and hands each frame to all of them without waiting for any.

use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use aprs_modem::Mode;

use super::client::{Client, Protocol};
use crate::console::note;

const MOST_CLIENTS: usize = 100;
/// How long clients get to take the last frames.
const FAREWELL: Duration = Duration::from_secs(3);
const PAUSE: Duration = Duration::from_millis(10);

#[derive(Clone, Default)]
pub struct Server(Arc<Mutex<Vec<Client>>>);

impl Server {
    /// Serves on all of the addresses, or on none.
    pub fn start(addresses: &[(Protocol, SocketAddr)], mode: Mode) -> Result<Self> {
        let bind = |&(protocol, address): &(Protocol, SocketAddr)| {
            let failure = || {
                format!("cannot serve {protocol} on {address}; is another TNC, such as Dire Wolf, running?")
            };
            TcpListener::bind(address).map(|listener| (protocol, listener)).with_context(failure)
        };
        let server = Self::default();
        for (protocol, listener) in addresses.iter().map(bind).collect::<Result<Vec<_>>>()? {
            note(format_args!("serving {protocol} on {}", listener.local_addr()?));
            let server = server.clone();
            thread::spawn(move || server.accept(protocol, mode, &listener));
        }
        Ok(server)
    }

    pub fn broadcast(&self, frame: &[u8]) {
        let frame = Arc::from(frame);
        for client in self.clients().iter() {
            client.offer(&frame);
        }
    }

    /// Lets the clients have what is still on its way to them.
    pub fn finish(self) {
        let deadline = Instant::now() + FAREWELL;
        for client in self.clients().iter() {
            client.finish();
        }
        while !self.clients().is_empty() && Instant::now() < deadline {
            thread::sleep(PAUSE);
        }
    }

    fn accept(&self, protocol: Protocol, mode: Mode, listener: &TcpListener) {
        loop {
            let admitted = listener.accept().and_then(|(stream, peer)| {
                let mut clients = self.clients();
                if clients.len() == MOST_CLIENTS {
                    make_room(&mut clients);
                }
                if clients.len() < MOST_CLIENTS {
                    clients.push(Client::start(protocol, mode, stream, peer)?);
                    return Ok(true);
                }
                drop(clients);
                note(format_args!("{protocol} client {peer} is turned away: {MOST_CLIENTS} are connected"));
                Ok(false)
            });
            // Or a flood of them would take a whole core.
            if !admitted.unwrap_or(false) {
                thread::sleep(PAUSE);
            }
        }
    }

    /// Those that are still there.
    fn clients(&self) -> MutexGuard<'_, Vec<Client>> {
        let mut clients = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        clients.retain(Client::is_connected);
        clients
    }
}

/// Until something is written to it, a client that has gone looks like one that has only stopped sending. The newest
/// such client gives way, so that a stream of short connections costs no older one its place.
fn make_room(clients: &mut Vec<Client>) {
    if let Some(index) = clients.iter().rposition(Client::has_stopped_sending) {
        clients.remove(index).give_way();
    }
    for client in clients.iter().filter(|client| client.has_stopped_sending()) {
        client.probe();
    }
}
