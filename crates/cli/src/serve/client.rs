//! One client: a thread that reads its requests, and a thread that writes the frames and replies queued for it.

use std::fmt;
use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::sync::mpsc::{Receiver, SyncSender, TrySendError, sync_channel};
use std::sync::{Arc, Once};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use aprs_modem::Mode;
use aprs_packet::kiss;

use super::agwpe::{self, Request};
use crate::console::note;

/// Frames and answers that may wait for a client, beyond what the system holds. Then it is dropped.
const QUEUE_LEN: usize = 4096;
/// A client is read at most this many bytes at a time, with a pause after each: 400 kB a second.
const READ_LEN: usize = 4096;
const READ_PAUSE: Duration = Duration::from_millis(10);
/// KISS allows any number of these between frames.
const FRAME_END: u8 = 0xC0;

#[derive(Clone, Copy, PartialEq)]
pub enum Protocol {
    Kiss,
    Agwpe,
}

impl fmt::Display for Protocol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Self::Kiss { "KISS" } else { "AGWPE" })
    }
}

enum Outgoing {
    Frame(Arc<[u8]>),
    Request(Request),
    Probe,
    End,
}

/// What the reader and the server hold of a client.
struct Connection {
    /// As notes call it.
    name: String,
    stream: TcpStream,
    queue: SyncSender<Outgoing>,
    farewell: Once,
}

impl Connection {
    fn enqueue(&self, outgoing: Outgoing) {
        if let Err(TrySendError::Full(_)) = self.queue.try_send(outgoing) {
            self.hang_up("is dropped: it has stopped reading");
        }
    }

    /// Ends both threads. Only the first `what_happened` is noted.
    fn hang_up(&self, what_happened: &str) {
        self.farewell.call_once(|| note(format_args!("{} {what_happened}", self.name)));
        self.stream.shutdown(Shutdown::Both).ok();
        self.queue.try_send(Outgoing::End).ok();
    }
}

pub struct Client {
    connection: Arc<Connection>,
    reader: JoinHandle<()>,
    writer: JoinHandle<io::Result<()>>,
}

impl Client {
    pub fn start(protocol: Protocol, mode: Mode, stream: TcpStream, peer: SocketAddr) -> io::Result<Self> {
        stream.set_nodelay(true)?;
        let output = stream.try_clone()?;
        let (queue, waiting) = sync_channel(QUEUE_LEN);
        let name = format!("{protocol} client {peer}");
        note(format_args!("{name} has connected"));
        let connection = Arc::new(Connection { name, stream, queue, farewell: Once::new() });
        // It ends when its socket does, or when the last holder of its queue lets go.
        let writer = thread::Builder::new().spawn(move || write(protocol, mode, output, &waiting))?;
        let reader = thread::Builder::new().spawn({
            let connection = connection.clone();
            move || read(protocol, &connection)
        })?;
        Ok(Self { connection, reader, writer })
    }

    pub fn is_connected(&self) -> bool {
        !self.reader.is_finished() || !self.writer.is_finished()
    }

    pub fn has_stopped_sending(&self) -> bool {
        self.reader.is_finished()
    }

    pub fn give_way(self) {
        self.connection.hang_up("is dropped: it had stopped sending, and another client needs its place");
    }

    /// Writes what a KISS client ignores, which fails if the client has gone. AGWPE has nothing of the kind.
    pub fn probe(&self) {
        self.connection.enqueue(Outgoing::Probe);
    }

    /// Never waits.
    pub fn offer(&self, frame: &Arc<[u8]>) {
        self.connection.enqueue(Outgoing::Frame(frame.clone()));
    }

    pub fn finish(&self) {
        self.connection.enqueue(Outgoing::End);
    }
}

fn read(protocol: Protocol, connection: &Connection) {
    let name = &connection.name;
    let mut kiss = kiss::Decoder::default();
    let mut agwpe = agwpe::Decoder::default();
    let mut buffer = [0; READ_LEN];
    let mut was_noted = false;
    loop {
        let len = match (&connection.stream).read(&mut buffer) {
            Ok(0) => break,
            Ok(len) => len,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(_) => return connection.hang_up("has gone"),
        };
        let requests = match protocol {
            Protocol::Kiss => Ok(buffer[..len]
                .iter()
                .filter_map(|&byte| kiss.push(byte))
                .map(|_| Request::Transmit)
                .collect()),
            Protocol::Agwpe => agwpe.push(&buffer[..len]),
        };
        let Ok(requests) = requests else {
            return connection.hang_up("is dropped: what it sends is not AGWPE");
        };
        for request in requests {
            if request.needs_transmitter() && !std::mem::replace(&mut was_noted, true) {
                note(format_args!("{name} wants to transmit, and this TNC only receives"));
            }
            if request != Request::Transmit {
                connection.enqueue(Outgoing::Request(request));
            }
        }
        thread::sleep(READ_PAUSE);
    }
    // A client such as `nc` closes its sending side, and goes on reading. So the writer goes on until it fails.
    if !connection.farewell.is_completed() {
        note(format_args!("{name} has gone, or has only stopped sending"));
    }
}

fn write(
    protocol: Protocol,
    mode: Mode,
    mut stream: TcpStream,
    waiting: &Receiver<Outgoing>,
) -> io::Result<()> {
    let mut session = agwpe::Session::new(mode);
    for outgoing in waiting {
        stream.write_all(&match outgoing {
            Outgoing::Frame(frame) if protocol == Protocol::Kiss => kiss::emit(&frame),
            Outgoing::Frame(frame) => session.report(&frame, &chrono::Local::now().format("%T").to_string()),
            Outgoing::Request(request) => session.answer(request),
            Outgoing::Probe if protocol == Protocol::Kiss => vec![FRAME_END],
            Outgoing::Probe => continue,
            Outgoing::End => break,
        })?;
    }
    stream.shutdown(Shutdown::Write)
}
