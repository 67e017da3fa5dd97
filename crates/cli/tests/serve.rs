//! `aprs serve`, with clients that we did not write, and with bad ones. All of it is on loopback.

mod support;

use std::io::{self, BufRead, BufReader, Read, Write};
use std::iter;
use std::net::{Shutdown, TcpListener, TcpStream};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::thread;
use std::time::Duration;

use aprs_modem::{Modulator, SampleRate};
use aprs_packet::{ax25::Frame, kiss};
use support::{APRS, Scratch};

const LINE: &str = "Q2XYZ-9>APRS,WIDE1-1:!4903.50N/07201.75W>Served";
const RATE: u32 = 9600;

/// It is ended with the test, even one that fails.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

struct Server {
    process: Process,
    audio: Option<ChildStdin>,
    notes: Box<dyn Iterator<Item = io::Result<String>>>,
    kiss: u16,
    agwpe: u16,
}

impl Server {
    fn start(options: &[&str]) -> Self {
        Self::printing_to(Stdio::null(), options)
    }

    fn printing_to(output: Stdio, options: &[&str]) -> Self {
        let mut command = Command::new(APRS);
        command.args([
            "serve",
            "--kiss",
            "127.0.0.1:0",
            "--agwpe",
            "127.0.0.1:0",
            "--raw",
            "--rate",
            &RATE.to_string(),
            "-",
        ]);
        let mut child = command
            .args(options)
            .stdin(Stdio::piped())
            .stdout(output)
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut notes = BufReader::new(child.stderr.take().unwrap()).lines();
        let [kiss, agwpe] =
            [(); 2].map(|()| notes.next().unwrap().unwrap().rsplit(':').next().unwrap().parse().unwrap());
        Self { audio: child.stdin.take(), process: Process(child), notes: Box::new(notes), kiss, agwpe }
    }

    /// Returns the notes that came before.
    fn wait_for(&mut self, note: &str) -> Vec<String> {
        let mut before = Vec::new();
        loop {
            match self.notes.next().unwrap_or_else(|| panic!("no {note:?} in {before:?}")).unwrap() {
                line if line.contains(note) => return before,
                line => before.push(line),
            }
        }
    }

    fn connect(&mut self, port: u16) -> TcpStream {
        let stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        self.wait_for(&format!(":{} has connected", stream.local_addr().unwrap().port()));
        stream
    }

    fn play(&mut self, samples: impl Iterator<Item = f32>) {
        self.audio.as_mut().unwrap().write_all(&to_bytes(samples)).unwrap();
    }

    fn send(&mut self, line: &str) {
        self.play(sound(line));
    }
}

/// With a pause after them.
fn to_bytes(samples: impl Iterator<Item = f32>) -> Vec<u8> {
    samples.chain([0.0; 4000]).flat_map(|x| ((x * 16_000.0) as i16).to_le_bytes()).collect()
}

fn sound(line: &str) -> impl Iterator<Item = f32> + use<> {
    Modulator::new(SampleRate::new(RATE).unwrap())
        .transmit(&line.parse::<Frame>().unwrap().emit())
        .collect::<Vec<_>>()
        .into_iter()
}

fn frames(mut stream: TcpStream) -> Vec<String> {
    let mut bytes = Vec::new();
    let mut decoder = kiss::Decoder::default();
    stream.read_to_end(&mut bytes).unwrap();
    bytes
        .into_iter()
        .filter_map(|byte| decoder.push(byte))
        .map(|frame| Frame::parse(&frame).unwrap().to_string())
        .collect()
}

fn spawn(scratch: &Scratch, line: &str) -> Process {
    Process(scratch.shell(&format!("exec {line}")).stdin(Stdio::piped()).spawn().unwrap())
}

fn wait_until_written(scratch: &Scratch, file: &str, text: &str) {
    let has_it =
        || String::from_utf8_lossy(&std::fs::read(scratch.path(file)).unwrap_or_default()).contains(text);
    for _ in 0..600 {
        if has_it() {
            return;
        }
        thread::sleep(Duration::from_millis(100));
    }
    panic!("no {text:?} in {file}");
}

#[test]
fn kissutil_gets_frames_and_stays_connected_after_it_transmits() {
    let scratch = Scratch::new();
    let mut server = Server::start(&[]);
    scratch.run("command -v kissutil && mkdir heard");
    let mut kissutil =
        spawn(&scratch, &format!("kissutil -h 127.0.0.1 -p {} -o heard > /dev/null", server.kiss));
    server.wait_for("has connected");
    // It drops what is typed before it has noted that it is connected.
    thread::sleep(Duration::from_millis(500));
    kissutil.0.stdin.as_mut().unwrap().write_all(b"Q1ABC>APRS:>one\nQ1ABC>APRS:>two\n").unwrap();
    server.wait_for("only receives");
    server.send(LINE);
    server.audio.take();
    assert_eq!(server.wait_for("has gone"), [""; 0]);
    assert!(scratch.run("cat heard/*").contains(LINE));
}

#[test]
fn aprx_logs_what_it_is_served() {
    let scratch = Scratch::new();
    let mut server = Server::start(&[]);
    // With no <aprsis>, it has no server to pass anything on to.
    let settings = format!(
        "mycall Q1ABC-10\n<logging>\npidfile aprx.pid\nrflog rf.log\n</logging>\n\
         <interface>\ntcp-device 127.0.0.1 {} KISS\ntx-ok false\n</interface>\n",
        server.kiss
    );
    scratch.write("aprx.conf", settings);
    scratch.run("command -v aprx");
    let _aprx = spawn(&scratch, "aprx -i -f aprx.conf");
    server.wait_for("has connected");
    server.send(LINE);
    wait_until_written(&scratch, "rf.log", LINE);
}

#[test]
fn pyham_pe_registers_and_gets_both_forms() {
    let scratch = Scratch::new();
    let mut server = Server::start(&[]);
    scratch.write(
        "client.py",
        "import sys, time, pe\n\
         class Handler(pe.ReceiveHandler):\n\
         \tdef callsign_registered(self, callsign, success): print('registered', callsign, success)\n\
         \tdef monitored_raw(self, port, data): print('raw', data.hex())\n\
         \tdef monitored_unproto(self, port, call_from, call_to, text, data): print(call_from, text, bytes(data))\n\
         engine = pe.PacketEngine(Handler())\n\
         engine.connect_to_server('127.0.0.1', int(sys.argv[1]))\n\
         while not engine.connected_to_server or not engine._ready: time.sleep(0.05)\n\
         engine.enable_monitoring(True)\n\
         engine.enable_raw_ax25(True)\n\
         engine.register_callsign('Q1ABC')\n\
         time.sleep(100)\n",
    );
    let _client = spawn(&scratch, &format!("python3 -u client.py {} > out", server.agwpe));
    wait_until_written(&scratch, "out", "registered Q1ABC True");
    server.send(LINE);
    wait_until_written(
        &scratch,
        "out",
        &format!("raw 00{}", aprs_packet::text::hex(&LINE.parse::<Frame>().unwrap().emit())),
    );
    wait_until_written(&scratch, "out", "Q2XYZ-9  1:Fm Q2XYZ-9 To APRS Via WIDE1-1 <UI pid=F0 Len=26 >[");
    wait_until_written(&scratch, "out", "] b'!4903.50N/07201.75W>Served'");
}

#[test]
fn what_xastir_sends_is_answered() {
    // As Xastir 2.1.8 opens a connection: three requests at once, and then its own position, for port 255.
    let request = |kind: u8| [&[0, 0, 0, 0, kind][..], &[0; 31]].concat();
    let header = b"\xff\0\0\0V\0\xf0\0Q1ABC\0\0\0\0\0APX218\0\0\0\0\x1f\0\0\0\0\0\0\0";
    let opening = [
        &request(b'R')[..],
        &request(b'G'),
        &request(b'k'),
        header,
        b"\x01WIDE2-2\0\0\0=0000.00N/00000.00Wx",
    ]
    .concat();
    let mut server = Server::start(&[]);
    let mut xastir = server.connect(server.agwpe);
    xastir.write_all(&opening).unwrap();
    server.wait_for("only receives");
    server.send(LINE);
    server.audio.take();

    let mut message = || {
        let mut header = [0; 36];
        xastir.read_exact(&mut header).unwrap();
        let mut data = vec![0; header[28].into()];
        xastir.read_exact(&mut data).unwrap();
        (header[4], data)
    };
    assert_eq!([message().0, message().0], *b"RG");
    assert_eq!(message(), (b'K', [vec![0], LINE.parse::<Frame>().unwrap().emit()].concat()));
}

#[test]
fn bad_clients_cost_the_good_ones_nothing() {
    let mut server = Server::start(&[]);
    let good: Vec<_> =
        (0..50).map(|_| server.connect(server.kiss)).map(|it| thread::spawn(|| frames(it))).collect();
    let mut garbled = server.connect(server.agwpe);
    garbled.write_all(&[0xFF; 100]).unwrap();
    server.wait_for("is dropped: what it sends is not AGWPE");
    // It asks for the ports over and over, and reads no answer.
    let mut stalled = server.connect(server.agwpe);
    let question = [&[0, 0, 0, 0, b'G'][..], &[0; 31]].concat().repeat(100);
    thread::spawn(move || while stalled.write_all(&question).is_ok() {});
    let mut flooding = server.connect(server.kiss);
    thread::spawn(move || while flooding.write_all(&[0xC0, 0, 1, 0xDB].repeat(1000)).is_ok() {});

    let lines: Vec<_> = (0..40).map(|number| format!("{LINE} {number}<0xc0>")).collect();
    lines[..20].iter().for_each(|line| server.send(line));
    server.wait_for("is dropped: it has stopped reading");
    lines[20..].iter().for_each(|line| server.send(line));
    server.audio.take();
    assert!(good.into_iter().all(|client| client.join().unwrap() == lines));
}

#[test]
fn repaired_frames_are_served_only_when_asked_for() {
    let [whole, all] = [&[][..], &["--repair"]].map(|options| {
        let mut server = Server::start(options);
        let mut rng = fastrand::Rng::with_seed(1);
        let client = server.connect(server.kiss);
        let mut hiss = || 0.21 * (0..12).map(|_| rng.f32() - 0.5).sum::<f32>();
        (0..30).for_each(|_| server.play(sound(LINE).map(|sample| sample * 0.65 + hiss())));
        server.audio.take();
        frames(client).len()
    });
    assert!(0 < whole && whole < all, "{whole} {all}");
}

#[test]
fn a_port_in_use_is_named() {
    let address = TcpListener::bind("127.0.0.1:0").map(|taken| (taken.local_addr().unwrap(), taken)).unwrap();
    let (code, message) =
        Scratch::new().fail(&format!("aprs serve --kiss {} --raw --rate 8000 - < /dev/null", address.0));
    assert!(code == 1 && message.contains(&format!("cannot serve KISS on {}", address.0)), "{message}");
}

#[test]
fn clients_do_not_depend_on_anyone_reading_the_output() {
    // As JSON, these overflow a pipe.
    let line = format!("{LINE}{}", "<0x01>".repeat(200));
    for is_closed in [false, true] {
        let mut server = Server::printing_to(Stdio::piped(), &["--format", "json"]);
        let client = server.connect(server.kiss);
        let Server { process: Process(child), audio, notes, .. } = &mut server;
        let mut audio = audio.take().unwrap();
        if is_closed {
            child.stdout.take();
            *notes = Box::new(iter::empty());
        }
        let bytes = to_bytes(sound(&line));
        thread::spawn(move || iter::repeat_n(bytes, 60).try_for_each(|bytes| audio.write_all(&bytes)));
        assert_eq!(frames(client).len(), 60);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_client_that_closes_only_its_sending_side_still_gets_frames() {
    let mut server = Server::start(&[]);
    let client = server.connect(server.kiss);
    client.shutdown(Shutdown::Write).unwrap();
    server.wait_for("has gone");
    server.send(LINE);
    server.audio.take();
    assert_eq!(frames(client), [LINE]);
}

#[test]
fn clients_that_have_gone_on_a_quiet_channel_leave_room_for_others() {
    let mut server = Server::start(&[]);
    let listener = server.connect(server.kiss);
    listener.shutdown(Shutdown::Write).unwrap();
    server.wait_for("has gone");
    for _ in 0..110 {
        drop(server.connect(server.kiss));
        server.wait_for("has gone");
    }
    let client = server.connect(server.kiss);
    server.send(LINE);
    server.audio.take();
    assert_eq!(frames(client), [LINE]);
    assert_eq!(frames(listener), [LINE]);
}

#[test]
fn pyham_pe_is_told_the_baud_rate_and_that_it_cannot_connect() {
    let scratch = Scratch::new();
    let server = Server::start(&["--baud", "300"]);
    scratch.write(
        "client.py",
        "import sys, time, pe\n\
         class Handler(pe.ReceiveHandler):\n\
         \tdef port_info(self, info): print(info)\n\
         \tdef disconnected(self, port, call_from, call_to, message): print(call_from, call_to, message)\n\
         engine = pe.PacketEngine(Handler())\n\
         engine.connect_to_server('127.0.0.1', int(sys.argv[1]))\n\
         while not engine.connected_to_server or not engine._ready: time.sleep(0.05)\n\
         engine.ask_port_info()\n\
         engine.register_callsign('Q1ABC')\n\
         while not engine.is_callsign_registered('Q1ABC'): time.sleep(0.05)\n\
         engine.connect(0, 'Q1ABC', 'Q2BBS')\n\
         time.sleep(100)\n",
    );
    let _client = spawn(&scratch, &format!("python3 -u client.py {} > out", server.agwpe));
    wait_until_written(&scratch, "out", "300 baud");
    wait_until_written(&scratch, "out", "Q2BBS Q1ABC *** DISCONNECTED RETRYOUT With Q2BBS");
}
