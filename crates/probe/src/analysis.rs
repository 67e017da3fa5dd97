//! From a clip to everything that can be said of it.

use std::ops::Range;

use aprs_modem::hdlc::{self, FLAG_BITS, Role};
use aprs_modem::{Heard, Mode, Receiver, Repair, Room, SampleRate, Symbol, Tone, Trace, Tuning};
use serde::{Deserialize, Serialize};

use crate::keying::{self, Clock, Edge};
use crate::measure::{self, Measurements, Tones};
use crate::{Bit, framing};

/// A signal outlasts its first and last change of tone by up to this.
const OVERHANG_SECONDS: f64 = 0.003;
/// First guesses at the tones, as shares of the gap between them. The detector has to be roughly right before they can be measured.
const MISTUNINGS: [f32; 3] = [0.0, 0.4, -0.35];
const CLEARLY_BETTER_DB: f32 = 2.0;

/// The sound of one transmission.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Clip {
    /// Samples a second.
    pub rate: SampleRate,
    /// One channel, as it arrived.
    pub samples: Vec<f32>,
    /// What the receiver made of it, with positions counted from the clip's start.
    pub heard: Option<Heard>,
}

impl Clip {
    /// Plays some samples to the 1200 baud receiver.
    pub fn listen(rate: SampleRate, samples: Vec<f32>) -> Self {
        Self::listen_in(Mode::Afsk1200, rate, samples)
    }

    /// Plays some samples to any mode's receiver.
    pub fn listen_in(mode: Mode, rate: SampleRate, samples: Vec<f32>) -> Self {
        let heard = Receiver::for_mode(mode, rate, Repair::On).decode(&samples).into_iter().next();
        Self { heard, rate, samples }
    }

    /// Its mode. What did not decode is only ever looked at as 1200 baud.
    pub fn mode(&self) -> Mode {
        self.heard.as_ref().map(|heard| heard.mode).unwrap_or_default()
    }

    /// The room that had to be taken out before it decoded.
    pub fn room(&self) -> Option<&Room> {
        Some(self.heard.as_ref()?.equalised.as_ref()?.room())
    }

    /// The same transmission as the equaliser left it, if it needed that.
    pub fn without_echo(&self) -> Option<Self> {
        let mut heard = self.heard.clone()?;
        let equalised = heard.equalised.take()?;
        let (lead, start) = (self.rate.samples(equalised.lead_seconds()) as u64, heard.start);
        heard.retime(|sample| (sample + lead).saturating_sub(start));
        Some(Self { rate: self.rate, samples: equalised.sound(self.rate), heard: Some(heard) })
    }

    /// Its length.
    pub fn seconds(&self) -> f64 {
        self.rate.seconds(self.samples.len() as u64)
    }

    /// The samples within some time.
    pub fn between(&self, span: &Range<f64>) -> &[f32] {
        let place = |seconds: f64| self.rate.samples(seconds).min(self.samples.len());
        &self.samples[place(span.start)..place(span.end.max(span.start))]
    }
}

/// A clip, taken apart.
pub struct Analysis {
    /// The filtered signal, tuned to the measured tones and baud rate.
    pub trace: Trace,
    /// The strength of mark and space at each position of the trace.
    pub strengths: Vec<[f32; 2]>,
    /// The amplitude of each tone when it is on.
    pub amplitudes: [f32; 2],
    /// Every bit of the transmission.
    pub bits: Vec<Bit>,
    /// The bytes between the flags, with the FCS as it was received.
    pub bytes: Vec<u8>,
    /// Whether the receiver reported a frame.
    pub decoded: bool,
    /// Every change of tone in the transmission.
    pub edges: Vec<Edge>,
    /// The steady clock that fits them best.
    pub clock: Clock,
    /// The figures.
    pub measured: Measurements,
}

impl Analysis {
    /// `None` if the clip holds nothing like a transmission.
    pub fn new(clip: &Clip) -> Option<Self> {
        Self::of(clip, locate)
    }

    /// For a clip that is known to hold a transmission, even if echo has blurred its beat.
    pub fn assuming_keyed(clip: &Clip) -> Option<Self> {
        let whole = || (0.0..clip.seconds(), Clock::near(&[], clip.mode().baud().into()));
        Self::of(clip, |clip, trace| {
            clip.heard.as_ref().and_then(|_| locate(clip, trace)).or_else(|| Some(whole()))
        })
    }

    fn of(clip: &Clip, locate: impl Fn(&Clip, &Trace) -> Option<(Range<f64>, Clock)>) -> Option<Self> {
        let trace = |tuning| Trace::for_mode(clip.mode(), clip.rate, &clip.samples, tuning);
        let nominal = Tuning::of(clip.mode());
        let (keyed, clock) = locate(clip, &trace(nominal))?;
        let (baud, [mark, space]) = (clock.baud as f32, nominal.tones);
        let measure = |trace: &Trace, symbols: &[Symbol]| match &clip.heard {
            Some(heard) if heard.mode.tones().is_none() => Some(Tones::of_pulses(heard)),
            _ => Tones::measure(trace, &during(trace, symbols, &keyed)),
        };
        let guess = |share: &f32| {
            let trace = trace(Tuning { baud, tones: nominal.tones.map(|hz| hz + share * (space - mark)) });
            measure(&trace, &trace.symbols())
        };
        let rough = MISTUNINGS.iter().filter_map(guess).reduce(|best, other| {
            if other.snr_db > best.snr_db + CLEARLY_BETTER_DB { other } else { best }
        })?;

        let trace = trace(Tuning { baud, tones: rough.hz });
        let symbols = trace.symbols();
        let (mut bits, body) = match &clip.heard {
            Some(heard) => around_frame(&trace, &symbols, heard, clip.rate),
            None => {
                let bits = to_bits(&during(&trace, &symbols, &keyed), |end| trace.seconds(end));
                let body = framing::find_body(&bits);
                (bits, body)
            }
        };
        let bytes = framing::read_body(&mut bits[body.clone()]);
        let mut framed = framing::read_flags(&mut bits, &body);
        let tones = measure(&trace, &symbols)?;
        let strengths = trace.strengths();
        if clip.mode().tones().is_none() {
            // The values have been unscrambled. What is drawn and measured is the line itself.
            for bit in &mut bits {
                let [high, low] = strength(bit, &trace, &strengths);
                bit.tone = if high > low { Tone::Mark } else { Tone::Space };
            }
        }
        if clip.heard.is_some() {
            // Some senders fill their preamble with something other than flags.
            let is_clean = |bit: &&Bit| (0.5..1.2).contains(&lead(bit, &trace, &strengths, tones.amplitude));
            let filler = bits[..framed.start].iter().rev().take_while(is_clean).count();
            framed.start -= if filler >= 2 * FLAG_BITS { filler } else { 0 };
            bits = bits[framed.clone()].to_vec();
        }
        let preamble_ms = (body.start - framed.start) as f32 * 1000.0 / baud;

        let span = bits.first()?.span.start..bits.last()?.span.end;
        // Noise can pass for the first flag or the last, and its edges are not the sender's.
        let flag = FLAG_BITS as f64 / clock.baud;
        let edges = keying::edges(&trace, &strengths, tones.amplitude);
        let edges = keying::within(&edges, &(span.start + flag..span.end - flag)).to_vec();
        let clock = Clock::near(&edges, clock.baud);
        let measured = Measurements {
            tones: tones.hz,
            baud: clock.baud as f32,
            twist_db: 20.0 * (tones.amplitude[1] / tones.amplitude[0]).log10(),
            level_dbfs: tones.level_dbfs,
            snr_db: tones.snr_db,
            preamble_ms,
            clipped: measure::clipped(clip.between(&span)),
        };
        let (amplitudes, decoded) = (tones.amplitude, clip.heard.is_some());
        Some(Self { trace, strengths, amplitudes, bits, bytes, decoded, edges, clock, measured })
    }

    /// From the first bit to the last.
    pub fn span(&self) -> Range<f64> {
        self.bits[0].span.start..self.bits[self.bits.len() - 1].span.end
    }

    /// The FCS that was received and the one that the bytes before it call for.
    pub(crate) fn checksums(&self) -> Option<[u16; 2]> {
        let (frame, &sent) = self.bytes.split_last_chunk()?;
        Some([u16::from_le_bytes(sent), hdlc::fcs(frame)])
    }

    /// Whether more was sent than flags, zeros or a test tone.
    pub(crate) fn has_frame(&self) -> bool {
        /// Two addresses. Anything shorter could be a few damaged flags.
        const FEWEST_BYTES: usize = 14;
        /// Idle patterns repeat with every byte, even under noise. Data does so half of the time.
        const MOST_REPEATED: f32 = 0.64;
        let tones: Vec<_> = self.body().map(|bit| bit.tone).collect();
        let repeated = tones.iter().zip(tones.iter().skip(8)).filter(|(a, b)| a == b).count();
        self.bytes.len() >= FEWEST_BYTES && (repeated as f32) < MOST_REPEATED * tones.len() as f32
    }

    /// How far the right tone leads the wrong one in the frame's worst bit. A clean bit has about 0.8.
    pub(crate) fn narrowest_lead(&self) -> f32 {
        let leads = self.body().map(|bit| lead(bit, &self.trace, &self.strengths, self.amplitudes));
        // A frame that was cut off has ragged ends.
        leads.skip(FLAG_BITS).collect::<Vec<_>>().into_iter().rev().skip(FLAG_BITS).fold(1.0, f32::min)
    }

    fn body(&self) -> impl Iterator<Item = &Bit> {
        self.bits.iter().filter(|bit| matches!(bit.role, Some(Role::Data(_) | Role::Stuffed)))
    }

    pub(crate) fn has_closing_flag(&self) -> bool {
        self.bits.iter().rev().find_map(|bit| bit.role) == Some(Role::Flag)
    }
}

/// Mark and space at a bit's sampling instant.
fn strength(bit: &Bit, trace: &Trace, strengths: &[[f32; 2]]) -> [f32; 2] {
    let instant = bit.span.start.midpoint(bit.span.end) * f64::from(trace.rate());
    strengths.get(instant as usize + 1).copied().unwrap_or_default()
}

fn lead(bit: &Bit, trace: &Trace, strengths: &[[f32; 2]], amplitudes: [f32; 2]) -> f32 {
    let strength = strength(bit, trace, strengths);
    let share = |tone: Tone| strength[tone as usize] / amplitudes[tone as usize];
    share(bit.tone) - share(bit.tone.other())
}

/// When the transmitter was on, and its clock.
fn locate(clip: &Clip, trace: &Trace) -> Option<(Range<f64>, Clock)> {
    let strengths = trace.strengths();
    let edges = keying::edges(trace, &strengths, keying::typical(&strengths));
    let Some(heard) = &clip.heard else {
        let keyed = keying::find(&edges).into_iter().next()?;
        return Some((keyed.span.start - OVERHANG_SECONDS..keyed.span.end + OVERHANG_SECONDS, keyed.clock));
    };
    // The receiver has counted the bits, which holds even where the edges are too ragged to time.
    let span = clip.rate.seconds(heard.start)..clip.rate.seconds(heard.end);
    let clock =
        Clock::near(keying::within(&edges, &span), heard.symbols.len() as f64 / (span.end - span.start));
    Some((span, clock))
}

/// The symbols that end within some time.
fn during(trace: &Trace, symbols: &[Symbol], span: &Range<f64>) -> Vec<Symbol> {
    symbols.iter().copied().filter(|symbol| span.contains(&trace.seconds(symbol.end as f64))).collect()
}

/// The receiver's own bits for the frame, the trace's on each side of it, and where the body lies.
fn around_frame(
    trace: &Trace,
    symbols: &[Symbol],
    heard: &Heard,
    rate: SampleRate,
) -> (Vec<Bit>, Range<usize>) {
    let half_bit = u64::from(rate.hz() / heard.mode.baud() / 2);
    let in_clip =
        |symbol: &Symbol| Symbol { end: rate.samples(trace.seconds(symbol.end as f64)) as u64, ..*symbol };
    let mut all: Vec<_> =
        symbols.iter().map(in_clip).filter(|bit| bit.end < heard.start + half_bit).collect();
    // The frame's first bit is a zero, so the tone before it was the other one.
    all.pop();
    all.push(Symbol { end: heard.start, tone: heard.symbols[0].tone.other(), repaired: false });
    let body = all.len() - 1 + FLAG_BITS..all.len() - 1 + heard.symbols.len() - FLAG_BITS;
    all.extend(&heard.symbols);
    all.extend(symbols.iter().map(in_clip).filter(|bit| bit.end > heard.end + half_bit));
    (to_bits(&all, |end| end / f64::from(rate.hz())), body)
}

/// Undoes NRZI. The first symbol only sets the scene.
fn to_bits(symbols: &[Symbol], seconds: impl Fn(f64) -> f64) -> Vec<Bit> {
    let bit = |(before, now): (&Symbol, &Symbol)| Bit {
        span: seconds(before.end as f64)..seconds(now.end as f64),
        tone: now.tone,
        value: now.tone == before.tone,
        role: None,
        repaired: now.repaired,
    };
    symbols.iter().zip(symbols.iter().skip(1)).map(bit).collect()
}
