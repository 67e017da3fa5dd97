//! Each parser that we wrote, and what the page then does with its result. `PARSER` names the one to feed.

#![no_main]

use std::io::Cursor;
use std::ops::Range;
use std::sync::LazyLock;

use aprs_course::{HandIn, KINDS, Marks};
use aprs_flash::{
    Chip, Config, Difference, Erase, Firmware, Link, LinkError, Part, Plan, Spiffs, Stored, Survey, profile,
};
use aprs_log::{
    Assumptions, Chronology, Course, Directness, Entry, Landing, Network, Provenance, Reception, Units,
    export::Format, import,
};
use aprs_modem::{Tone, hdlc};
use aprs_packet::aprs::{self, Coordinates, Devices, Place};
use aprs_packet::{ax25::Frame, kiss, lines, lora, tnc2::Packet};
use aprs_tracker::{FirmwareKind, Parameter, Settings, journey::Journey};

static PARSER: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("PARSER").as_deref() {
    Ok("audio") => audio,
    Ok("hdlc") => tones,
    Ok("ax25") => frame,
    Ok("aprs") => log,
    Ok("kiss") => serial_line,
    Ok("lora") => lora_frame,
    Ok("image") => image,
    Ok("settings") => settings,
    Ok("spiffs") => spiffs,
    Ok("journey") => |file| drop(Journey::read(file).map(|journey| journey.duration_ms())),
    Ok("course") => |file| drop(Course::parse(file)),
    Ok("codes") => codes,
    Ok("answers") => answer,
    _ => panic!("PARSER has to name one of the parsers in scripts/fuzz"),
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| PARSER(bytes));

fn audio(file: &[u8]) {
    for name in ["a.wav", "a.sdriq"] {
        drop(aprs_audio::identify(&mut Cursor::new(file.to_vec()), name, aprs_modem::Mode::Afsk1200));
    }
    if let Ok(mut recording) = aprs_audio::Recording::open(Cursor::new(file.to_vec())) {
        while let Ok(Some(piece)) = recording.next_piece() {
            assert_eq!(piece.sides()[0].len(), piece.sides()[1].len());
        }
    }
}

/// Any tones, and then the same bytes as a frame, which has to be found whatever came before.
fn tones(bytes: &[u8]) {
    let noise = bytes.iter().flat_map(|byte| (0..8).map(move |bit| Tone::BOTH[usize::from(byte >> bit & 1)]));
    let mut deframer = hdlc::Deframer::default();
    let mut found = None;
    for tone in noise.chain(hdlc::nrzi(hdlc::encode(bytes, 3, 1))) {
        if let Some(hdlc::Closed::Frame(frame)) = deframer.push(tone) {
            found = Some(frame.to_vec());
        }
    }
    assert!(!(15..2000).contains(&bytes.len()) || found.as_deref() == Some(bytes));
}

fn frame(bytes: &[u8]) {
    let Ok(frame) = Frame::parse(bytes) else { return };
    assert_eq!(frame.emit(), bytes);
    assert_eq!(format!("{frame:#}").parse::<Frame>().as_ref(), Ok(&frame));
    show(&[Entry::of_frame(&frame, None, Provenance::Tnc)]);
}

fn log(file: &[u8]) {
    if let Ok(packet) = Packet::parse(file) {
        assert_eq!(Packet::parse(packet.to_string().as_bytes()), Ok(packet));
    }
    show(&import::read(&lines::normalise(file)).filter_map(|line| line.entry.ok()).collect::<Vec<_>>());
}

fn serial_line(bytes: &[u8]) {
    let mut decoder = kiss::Decoder::default();
    let frames = bytes.iter().copied().chain(kiss::emit(bytes)).filter_map(|byte| decoder.push(byte));
    assert!(!(1..2000).contains(&bytes.len()) || frames.last().as_deref() == Some(bytes));
}

fn lora_frame(bytes: &[u8]) {
    lora::from_hex(&String::from_utf8_lossy(bytes)).ok();
    let Ok(decoded) = lora::decode(bytes) else { return };
    assert!(decoded.pieces.iter().all(|piece| bytes.get(piece.bytes.clone()).is_some()));
    show(&[Entry::new(decoded.packet, None, Provenance::Import)]);
}

fn show(entries: &[Entry]) {
    for (entry, packet) in entries.iter().zip(entries.iter().map(Entry::packet)) {
        let stored = serde_json::to_string(entry).expect("an entry is plain data");
        assert_eq!(serde_json::from_str::<Entry>(&stored).expect("we wrote it").packet(), packet);
        let reading = aprs::read(packet);
        let is_inside =
            |place: &Place| !matches!(place, Place::Info(range) if packet.info.get(range.clone()).is_none());
        assert!(reading.fields.iter().all(|field| is_inside(&field.place)));
        assert!(!aprs_log::summary(entry, Units::Imperial).contains(char::is_control));
        reading.payload.emit().ok();
        lora::encode(packet)
            .iter()
            .for_each(|encoded| drop(lora::decode(&encoded.bytes).expect("we wrote it")));
    }
    let mut network = Network::default();
    network.catch_up(entries);
    for station in network.stations() {
        drop((station.series(), Landing::predict(&station.track)));
        drop(Landing::forecast(station, Assumptions::default()));
    }
    let mut chronology = Chronology::default();
    chronology.catch_up(entries);
    Reception::of(entries, &chronology, chronology.order(), Some(Coordinates::default()), Directness::Direct);
    Format::ALL.iter().for_each(|(format, ..)| drop(format.write(entries.iter(), &Devices::default())));
}

/// What a teacher pastes for marking.
fn codes(text: &[u8]) {
    for class in Marks::gather(&String::from_utf8_lossy(text)).classes {
        drop((class.csv(), class.mistakes()));
        for hand_in in class.hand_ins {
            assert_eq!(HandIn::read(&hand_in.to_string()), Ok(hand_in));
        }
    }
}

/// The first byte chooses a problem, and the rest is a student's answer to it.
fn answer(bytes: &[u8]) {
    let Some((&choice, answer)) = bytes.split_first() else { return };
    let problem = KINDS[usize::from(choice) % KINDS.len()].pose(&choice.to_string());
    let answer = String::from_utf8_lossy(answer);
    drop((problem.exhibits(&answer), problem.judge(&answer)));
}

/// Flash that is erased but for some bytes where the partition table belongs.
struct Flash<'a>(&'a [u8]);

impl Link for Flash<'_> {
    async fn read(&self, range: Range<usize>) -> Result<Vec<u8>, LinkError> {
        Ok(range.map(|at| self.0.get(at.wrapping_sub(0x8000)).copied().unwrap_or(0xFF)).collect())
    }

    async fn md5(&self, range: Range<usize>) -> Result<Vec<u8>, LinkError> {
        Ok(<md5::Md5 as md5::Digest>::digest(self.read(range).await?).to_vec())
    }

    async fn write(&self, _: usize, _: &[u8]) -> Result<(), LinkError> {
        Err(LinkError::Lost)
    }
}

fn image(bytes: &[u8]) {
    let chip = Chip::named("ESP32-C3").expect("it is our own firmware's chip");
    let survey =
        pollster::block_on(Survey::take(&Flash(bytes), chip, 1 << 20)).expect("this flash always reads");
    for name in ["firmware.bin", "manifest.json"] {
        let part = Part { name: name.into(), bytes: bytes.into(), offset: String::new() };
        Plan::flash(&survey, &Firmware(vec![part]), Erase::Nothing).ok();
    }
}

fn settings(file: &[u8]) {
    profile::parse(file).ok();
    let mut partition = file.to_vec();
    partition.resize(0x5000, 0xFF);
    let Ok(stored) = Stored::parse(partition) else { return };
    let new = Settings::from_text(FirmwareKind::Studio, |key| {
        if key == Parameter::Callsign { "Q1ABC" } else { key.default_text() }
    });
    let new = new.expect("the defaults are valid");
    drop((stored.faults(), stored.changes(&new), stored.with(&new), stored.rebuilt(0x5000)));
}

/// The bytes as damage to a partition, so that they get past its magic, and then as its settings file.
fn spiffs(bytes: &[u8]) {
    let mut files = Spiffs::default();
    files
        .insert("/tracker_conf.json", bytes)
        .and(files.insert("/long", [7; 27_000]))
        .expect("the names are short");
    let mut image = files.image(files.least_len()).expect("that is the size they need");
    for &[page, at, byte] in bytes.as_chunks().0 {
        if let Some(old) = image.get_mut(usize::from(page) * 256 + usize::from(at)) {
            *old = byte;
        }
    }
    for read in Spiffs::read(&image).into_iter().chain([files]) {
        Spiffs::read(&read.image(read.least_len()).expect("it was read")).expect("we wrote it");
        let Some(old) = Config::find(&read) else { continue };
        let mut new = old.rebuilt();
        new.set("beacons.0.callsign", "Q1ABC").ok();
        drop((
            new.faults(&old),
            new.warnings(),
            Difference::of_files(&read, &new.files()),
            new.beacon(Default::default()),
            old.with_text(&new.text(false)),
        ));
    }
    Config::read_profile(bytes).ok();
}
