//! The options that say what to listen to, and opening it.

use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use aprs_audio::Recording;
use aprs_modem::{Mode, SampleRate};
use aprs_packet::text;
use aprs_sdr::{Description, Format, Storage, Tuning};

use crate::console::note;
use crate::files;

const UNKNOWN_FILE_HINT: &str = "for a software radio's samples add --iq FORMAT --rate HZ, for sound with no header \
                                 add --raw --rate HZ, or convert it: ffmpeg -i FILE out.wav";
const PIPE_HINT: &str = "it cannot be read as a stream. Give the name of the file, since M4A, CAF and archives may have \
                         to be read out of order";
const MAX_METADATA_LEN: u64 = 10 << 20;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// A WAV, AU, AIFF, FLAC, MP3, Ogg, Opus, M4A or WebM recording, or an IQ file; - is standard input
    pub file: PathBuf,
    /// 1200 (VHF AFSK), 300 (HF AFSK) or 9600 (G3RUH)
    #[arg(long, default_value = "1200")]
    pub baud: Mode,
    /// Read mono signed 16-bit little-endian samples with no header, as rtl_fm writes them
    #[arg(long, requires = "rate", conflicts_with_all = ["iq", "offset", "centre"])]
    raw: bool,
    /// Read the file as sound, even if it looks like IQ
    #[arg(long, conflicts_with_all = ["iq", "offset", "centre"])]
    sound: bool,
    /// Read a software radio's samples: cu8 (as rtl_sdr writes them), cs8, cu16, cs16, cs32, cf32, cf64, or wav
    #[arg(long, value_name = "FORMAT", value_parser = iq_format)]
    iq: Option<Format>,
    /// The sample rate of raw or IQ input, such as 48000 or 1.024M
    #[arg(long, value_name = "HZ", value_parser = rate)]
    rate: Option<u32>,
    /// How far the channel is above the centre of IQ input. Without it, the channel is searched for
    #[arg(long, value_name = "HZ", value_parser = frequency, allow_hyphen_values = true)]
    offset: Option<f64>,
    /// The centre of IQ input, so that a standard APRS channel can be preferred
    #[arg(long, value_name = "HZ", value_parser = frequency)]
    centre: Option<f64>,
}

fn iq_format(name: &str) -> Result<Format> {
    let names: Vec<_> = Format::ALL.iter().map(|format| format.name()).collect();
    Format::named(name).with_context(|| format!("the formats are {}", names.join(", ")))
}

fn rate(text: &str) -> Result<u32> {
    aprs_sdr::parse_rate(text).context("it has to be like 48000 or 1.024M")
}

fn frequency(text: &str) -> Result<f64> {
    aprs_sdr::parse_hz(text).context("it has to be like 25000, -25k or 144.8M")
}

/// An input that has been opened.
pub struct Input {
    pub recording: Recording,
    /// What to try if it gives no frame.
    advice: &'static str,
    /// Whether the user has said that it is sound.
    is_surely_sound: bool,
}

impl Input {
    /// What to try if it has given no frame.
    pub fn advice(&self) -> &'static str {
        self.doubt().unwrap_or(self.advice)
    }

    /// Why it may have given fewer frames than it holds.
    pub fn doubt(&self) -> Option<&'static str> {
        (self.recording.may_be_iq() && !self.is_surely_sound).then_some(
            "this was read as stereo sound, but its two sides look like I and Q; if so, add --iq wav",
        )
    }
}

/// What to decode of a pipe of IQ samples whose channel is not known.
#[derive(Clone, Copy, PartialEq)]
pub enum Pipes {
    /// The centre, and the first other channel that has packets.
    Searched,
    /// The centre alone. An iGate must not be given the traffic of a channel that nobody chose.
    AsTuned,
}

/// A file, or a pipe with the bytes that have been taken from it put back.
enum Source {
    File(PathBuf),
    Pipe(Box<dyn Read + Send + Sync>),
}

impl Args {
    pub fn open(&self, pipes: Pipes) -> Result<Input> {
        let opened = self.open_any(pipes).and_then(|input| {
            self.baud.fits(input.recording.rate())?;
            Ok(input)
        });
        opened.map_err(|error| self.explain(error))
    }

    /// Names the input in an error, and says what to do with a file that no reader knows.
    pub fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        use aprs_audio::Error::{NoIndex, NotAudio};
        let is_pipe = files::is_standard(&self.file) || !self.file.is_file();
        let hinted = match error.downcast_ref() {
            Some(NoIndex) if is_pipe => anyhow!(PIPE_HINT),
            Some(NotAudio) if is_pipe => anyhow!("{error}, or {PIPE_HINT}; {UNKNOWN_FILE_HINT}"),
            Some(NotAudio) => anyhow!("{error}; {UNKNOWN_FILE_HINT}"),
            _ => error,
        };
        hinted.context(files::cannot_read(&self.file))
    }

    fn open_any(&self, pipes: Pipes) -> Result<Input> {
        if self.raw
            && let Some(rate) = self.rate
        {
            let rate =
                SampleRate::new(rate).unwrap_or_else(|cause| files::misuse(format!("--rate: {cause}")));
            return Ok(self.sound_input(Recording::raw(files::open(&self.file)?, rate)?));
        }
        let path = match has_extension(&self.file, "sigmf-meta") {
            true => sibling(&self.file, "sigmf-data").context("there is no .sigmf-data file beside it")?,
            false => self.file.clone(),
        };
        let (source, described) = self.identify(&path)?;
        match (described, source) {
            (Some(described), source) => self.open_iq(self.with_metadata(described, &path)?, source, pipes),
            (None, _) if self.rate.is_some() || self.offset.or(self.centre).is_some() => {
                files::misuse("--rate needs --raw or --iq, and --offset and --centre need --iq")
            }
            (None, Source::File(path)) => Ok(self.sound_input(Recording::open(File::open(path)?)?)),
            (None, Source::Pipe(pipe)) => Ok(self.sound_input(Recording::stream(pipe)?)),
        }
    }

    /// Opens the input, and describes it if it is IQ.
    fn identify(&self, path: &Path) -> Result<(Source, Option<Description>)> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut head = Vec::new();
        let mut described = None;
        let source = if !files::is_standard(path) && path.is_file() {
            let mut file = File::open(path)?;
            if !self.sound {
                described = aprs_audio::identify(&mut file, &name, self.baud)?;
            }
            file.take(Description::HEAD_LEN as u64).read_to_end(&mut head)?;
            Source::File(path.into())
        } else {
            let mut pipe: Box<dyn Read + Send + Sync> =
                if files::is_standard(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
            if !self.sound {
                described = aprs_audio::identify_stream(&mut pipe, &mut head, &name, self.baud)?;
            }
            Source::Pipe(Box::new(Cursor::new(head.clone()).chain(pipe)))
        };
        // Each of these options says that the input is IQ.
        if self.iq.is_some() || self.offset.or(self.centre).is_some() {
            described = described.or_else(|| Description::of_wav(&name, &head));
        }
        Ok((source, described.or(self.iq.map(|_| Description::default()))))
    }

    /// Adds what a file beside the samples says of them: SigMF's metadata, or a PortaPack's.
    fn with_metadata(&self, described: Description, path: &Path) -> Result<Description> {
        let read = |path: PathBuf| {
            files::read_text_within(&path, MAX_METADATA_LEN).map(|bytes| text::decode(&bytes))
        };
        let beside = if has_extension(path, "sigmf-data") {
            let text = sibling(path, "sigmf-meta").map(read).transpose()?;
            match text.map(|text| Description::parse_sigmf(&text)).transpose() {
                Err(cause) if self.iq.is_none() => bail!("in its metadata, {cause}"),
                parsed => parsed.unwrap_or_default(),
            }
        } else if described.rate.is_none() {
            sibling(path, "txt").and_then(|path| Description::parse_portapack(&read(path).ok()?))
        } else {
            None
        };
        Ok(beside.map_or(described, |beside| beside.or(described)))
    }

    fn open_iq(&self, mut described: Description, source: Source, pipes: Pipes) -> Result<Input> {
        let is_wav = described.format == Some(Format::Wav);
        described.format = self.iq.filter(|_| !is_wav).or(described.format);
        if !is_wav && self.iq == Some(Format::Wav) && self.rate.is_none() {
            return Err(aprs_audio::Error::NotIq.into());
        }
        let (Some(storage), Some(rate)) = (described.storage(), self.rate.or(described.rate)) else {
            let missing = match (described.format, self.rate.or(described.rate)) {
                (None, None) => "--iq FORMAT and --rate HZ",
                (None, _) => "--iq FORMAT",
                _ => "--rate HZ",
            };
            files::misuse(format!("this is IQ, and the file does not say how it was sampled; add {missing}"))
        };
        let centre_hz = self.centre.or(described.centre_hz);
        let offset_hz = match (self.offset, &source) {
            (Some(offset_hz), _) => Some(offset_hz),
            (None, Source::File(path)) => Some(self.find_offset_hz(path, storage, rate, centre_hz)?),
            (None, Source::Pipe(_)) => {
                only_channel(centre_hz, rate)?.or((pipes == Pipes::AsTuned).then_some(0.0))
            }
        };
        let samples: Box<dyn Read> = match source {
            Source::File(path) => Box::new(File::open(path)?),
            Source::Pipe(pipe) => pipe,
        };
        let recording = match offset_hz {
            Some(offset_hz) => Recording::iq(samples, storage, Tuning { rate, offset_hz }, self.baud)?,
            None => Recording::iq_searching(samples, storage, rate, self.baud)?,
        };
        if self.iq.is_none() || self.centre.is_some() || self.offset.is_none() {
            let offset_hz = offset_hz.unwrap_or(0.0);
            note(format_args!("reading IQ at {rate} Hz, and listening {offset_hz:+} Hz from its centre"));
        }
        let advice = match (is_wav && self.iq.is_none(), self.offset) {
            (true, _) => {
                "this was read as IQ; --sound reads it as sound, and --offset or --baud listens otherwise"
            }
            (false, Some(_)) => {
                "without --offset the whole band is searched, and --baud chooses another mode"
            }
            (false, None) => {
                "check --iq and --rate, give the channel with --offset, or choose a mode with --baud"
            }
        };
        Ok(Input { recording, advice, is_surely_sound: false })
    }

    fn find_offset_hz(
        &self,
        path: &Path,
        storage: Storage,
        rate: u32,
        centre_hz: Option<f64>,
    ) -> Result<f64> {
        let Some(channel) = aprs_audio::find_channel(File::open(path)?, storage, rate, centre_hz, self.baud)?
        else {
            return Ok(0.0);
        };
        for offset_hz in channel.other_offsets_hz {
            note(format_args!(
                "there are packets on another channel too; for those, add --offset {offset_hz}"
            ));
        }
        Ok(channel.offset_hz)
    }

    fn sound_input(&self, recording: Recording) -> Input {
        Input { recording, advice: "--baud chooses another mode", is_surely_sound: self.sound }
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// The file with the same stem and this extension, in any letter case.
fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut others = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let exact = Some(path.with_extension(extension)).filter(|exact| exact.exists());
    exact.or_else(|| {
        others.find(|other| other.file_stem() == path.file_stem() && has_extension(other, extension))
    })
}

/// The offset of the one known channel in a pipe's band. A pipe cannot be looked through for the busiest of several.
fn only_channel(centre_hz: Option<f64>, rate: u32) -> Result<Option<f64>> {
    let in_band: Vec<_> = centre_hz.into_iter().flat_map(|hz| aprs_sdr::channels_in_band(hz, rate)).collect();
    if in_band.len() > 1 {
        let choices: Vec<_> =
            in_band.iter().map(|(name, offset)| format!("--offset {offset} for {name}")).collect();
        bail!("several APRS channels are in this band; add {}", choices.join(", or "));
    }
    Ok(in_band.first().map(|&(_, offset)| offset))
}
