//! Demodulates a clip at its own tones and baud rate, and measures it.

use std::ops::Range;

use aprs_modem::hdlc::{self, FLAG_BITS, Role};
use aprs_modem::{Heard, SampleRate, Symbol, Tone, Trace, Tuning};

use crate::clip::Clip;
use crate::framing::{self, Bit};
use crate::keying::{self, Clock, Edge};
use crate::measure::{self, Measurements, Tones};

/// A signal outlasts its first and last change of tone by up to this.
const OVERHANG_SECONDS: f64 = 0.003;
/// Frequency offsets to try, as shares of the shift between mark and space. The tones can be measured only once the
/// detector is roughly on them.
const TRIAL_OFFSETS: [f32; 3] = [0.0, 0.4, -0.35];
/// Tones that are within this share of the shift need no other trial.
const NEAR_OFFSET: f32 = 0.1;
/// A later trial offset wins only if its signal to noise ratio is this much higher.
const CLEARLY_BETTER_DB: f32 = 2.0;
/// The [decision margins](decision_margin) of a cleanly sent bit.
const CLEAN_MARGIN: Range<f32> = 0.5..1.2;

/// A clip, demodulated and measured.
pub struct Analysis {
    /// The filtered signal, tuned to the measured tones and baud rate.
    pub trace: Trace,
    /// The output of the mark and the space detector at each position of the trace.
    pub strengths: Vec<[f32; 2]>,
    /// The amplitude of mark and of space, while each is being sent.
    pub amplitudes: [f32; 2],
    /// Every bit of the transmission.
    pub bits: Vec<Bit>,
    /// The bytes between the flags, with the FCS as it was received.
    pub bytes: Vec<u8>,
    /// Whether the receiver reported a frame.
    pub decoded: bool,
    /// Every change of tone in the transmission.
    pub edges: Vec<Edge>,
    /// The steady bit clock that fits those changes best.
    pub clock: Clock,
    /// Tones, baud rate, levels and noise.
    pub measured: Measurements,
}

/// Where in a clip the transmitter was on, and its bit clock.
struct Location {
    span: Range<f64>,
    clock: Clock,
}

/// A transmission's bits, and which of them lie between the flags.
struct Demodulated {
    bits: Vec<Bit>,
    body: Range<usize>,
}

/// A frame's check sequence.
pub(crate) struct Fcs {
    pub received: u16,
    /// From the bytes before it.
    pub computed: u16,
}

impl Analysis {
    /// `None` if the clip holds nothing like a transmission.
    pub fn new(clip: &Clip) -> Option<Self> {
        Self::at(clip, locate(clip)?)
    }

    /// For a clip that is known to hold a transmission, even if echo has hidden its bit clock.
    pub fn assuming_keyed(clip: &Clip) -> Option<Self> {
        let located = if clip.heard.is_some() { locate(clip) } else { None };
        let whole_clip = || Location {
            span: 0.0..clip.seconds(),
            clock: Clock::fine_search(&[], clip.mode().baud().into()),
        };
        Self::at(clip, located.unwrap_or_else(whole_clip))
    }

    fn at(clip: &Clip, location: Location) -> Option<Self> {
        let baud = location.clock.baud as f32;
        let mut trace = trace_of(clip, Tuning { baud, ..Tuning::of(clip.mode()) });
        let tones_hz = find_tones(clip, &mut trace, &location.span)?.hz;
        trace.set_tones(tones_hz);
        let symbols = trace.symbols();
        let Demodulated { mut bits, body } = match &clip.heard {
            Some(heard) => bits_around_frame(&trace, &symbols, heard, clip.rate),
            None => bits_of_failure(&trace, &symbols, &location.span),
        };
        let bytes = framing::label_body(&mut bits[body.clone()]);
        let mut framed = framing::label_flags(&mut bits, &body);
        let tones = measure_tones(clip, &trace, &symbols, &location.span)?;
        let strengths = trace.strengths();
        if clip.mode().tones().is_none() {
            // At 9600 baud the bits' values are descrambled, but the level on the line is what is drawn and measured.
            for bit in &mut bits {
                let [high, low] = strengths_at(bit, &trace, &strengths);
                bit.tone = if high > low { Tone::Mark } else { Tone::Space };
            }
        }
        if clip.heard.is_some() {
            // Some senders fill their preamble with something other than flags.
            let is_clean = |bit: &&Bit| {
                CLEAN_MARGIN.contains(&decision_margin(bit, &trace, &strengths, tones.amplitude))
            };
            let filler_bits = bits[..framed.start].iter().rev().take_while(is_clean).count();
            if filler_bits >= 2 * FLAG_BITS {
                framed.start -= filler_bits;
            }
            bits = bits[framed.clone()].to_vec();
        }
        let preamble_ms = (body.start - framed.start) as f32 * 1000.0 / baud;

        let span = bits.first()?.span.start..bits.last()?.span.end;
        // Noise can pass for the first flag or the last, so their edges are left out of the clock.
        let flag_seconds = FLAG_BITS as f64 / location.clock.baud;
        let edges = keying::edges(&trace, &strengths, tones.amplitude);
        let edges = keying::within(&edges, &(span.start + flag_seconds..span.end - flag_seconds)).to_vec();
        let clock = Clock::fine_search(&edges, location.clock.baud);
        let [mark_amplitude, space_amplitude] = tones.amplitude;
        let measured = Measurements {
            tones: tones.hz,
            baud: clock.baud as f32,
            twist_db: 20.0 * (space_amplitude / mark_amplitude).log10(),
            level_dbfs: tones.level_dbfs,
            snr_db: tones.snr_db,
            preamble_ms,
            clipped: measure::clipped_share(clip.between(&span)),
        };
        Some(Self {
            trace,
            strengths,
            amplitudes: tones.amplitude,
            bits,
            bytes,
            decoded: clip.heard.is_some(),
            edges,
            clock,
            measured,
        })
    }

    /// From the start of the first bit to the end of the last.
    pub fn span(&self) -> Range<f64> {
        self.bits[0].span.start..self.bits[self.bits.len() - 1].span.end
    }

    /// `None` if fewer than two bytes arrived.
    pub(crate) fn fcs(&self) -> Option<Fcs> {
        let (frame, &received) = self.bytes.split_last_chunk()?;
        Some(Fcs { received: u16::from_le_bytes(received), computed: hdlc::fcs(frame) })
    }

    /// Whether more was sent than flags, zeros or a test tone.
    pub(crate) fn has_frame(&self) -> bool {
        /// Two AX.25 addresses. Anything shorter could be a few damaged flags.
        const MIN_BYTES: usize = 14;
        /// The share of tones that equal the tone a byte earlier: near 1 in an idle pattern, and a half in data.
        const MAX_REPEATED: f32 = 0.64;
        let tones: Vec<_> = self.body().map(|bit| bit.tone).collect();
        let repeated =
            tones.iter().zip(tones.iter().skip(8)).filter(|(earlier, later)| earlier == later).count();
        self.bytes.len() >= MIN_BYTES && (repeated as f32) < MAX_REPEATED * tones.len() as f32
    }

    /// The least [decision margin](decision_margin) among the frame's bits, which is the opening of its eye.
    pub(crate) fn worst_margin(&self) -> f32 {
        let margins: Vec<_> = self
            .body()
            .map(|bit| decision_margin(bit, &self.trace, &self.strengths, self.amplitudes))
            .collect();
        // A frame that was cut off has ragged ends.
        margins.into_iter().skip(FLAG_BITS).rev().skip(FLAG_BITS).fold(1.0, f32::min)
    }

    pub(crate) fn has_closing_flag(&self) -> bool {
        self.bits.iter().rev().find_map(|bit| bit.role) == Some(Role::Flag)
    }

    /// For a frame that decoded. Our receiver takes one whose FCS is good even if the sound ends there.
    pub(crate) fn lacks_closing_flag(&self) -> bool {
        /// A flag holds the other tone for seven bits. Receivers make do with nearly as many.
        const MIN_HELD_BITS: usize = 5;
        /// The tone's strength then, as a share of its amplitude in the frame.
        const HELD_STRENGTH: Range<f32> = 0.7..1.3;
        let Some(last) = self.body().last() else { return false };
        let tone = last.tone.other() as usize;
        let is_held = |index: &usize| {
            let later = |seconds: f64| seconds + *index as f64 / self.clock.baud;
            let bit = Bit { span: later(last.span.start)..later(last.span.end), ..last.clone() };
            HELD_STRENGTH
                .contains(&(strengths_at(&bit, &self.trace, &self.strengths)[tone] / self.amplitudes[tone]))
        };
        let has_more_flags = (self.span().end - last.span.end) * self.clock.baud > 1.5 * FLAG_BITS as f64;
        !has_more_flags && (1..FLAG_BITS).filter(is_held).count() < MIN_HELD_BITS
    }

    /// The bits between the flags.
    fn body(&self) -> impl Iterator<Item = &Bit> {
        self.bits.iter().filter(|bit| matches!(bit.role, Some(Role::Data(_) | Role::Stuffed)))
    }
}

fn trace_of(clip: &Clip, tuning: Tuning) -> Trace {
    Trace::for_mode(clip.mode(), clip.rate, &clip.samples, tuning)
}

fn locate(clip: &Clip) -> Option<Location> {
    let trace = trace_of(clip, Tuning::of(clip.mode()));
    let strengths = trace.strengths();
    let edges = keying::edges(&trace, &strengths, keying::rms_amplitudes(&strengths));
    let Some(heard) = &clip.heard else {
        let detections = keying::joined(keying::find(&edges), keying::MAX_OVERLAP_SECONDS);
        let detection = detections.into_iter().max_by(|a, b| a.clock.score.total_cmp(&b.clock.score))?;
        let span = detection.span.start - OVERHANG_SECONDS..detection.span.end + OVERHANG_SECONDS;
        return Some(Location { span, clock: detection.clock });
    };
    // The receiver has counted the bits, which gives the baud rate even where the edges are too ragged to time.
    let span = clip.rate.seconds(heard.start)..clip.rate.seconds(heard.end);
    let baud = heard.symbols.len() as f64 / (span.end - span.start);
    let clock = Clock::fine_search(keying::within(&edges, &span), baud);
    // The closing flag may never have been sent.
    Some(Location { span: span.start..span.end - FLAG_BITS as f64 / baud, clock })
}

/// A coarse search for the tones: demodulates at each of the [`TRIAL_OFFSETS`], and keeps the cleanest result.
fn find_tones(clip: &Clip, trace: &mut Trace, span: &Range<f64>) -> Option<Tones> {
    let nominal = Tuning::of(clip.mode()).tones;
    let shift_hz = nominal[1] - nominal[0];
    let try_offset = |offset: &f32| {
        trace.set_tones(nominal.map(|hz| hz + offset * shift_hz));
        measure_tones(clip, trace, &trace.symbols(), span)
    };
    let mut trials = TRIAL_OFFSETS.iter().filter_map(try_offset);
    let first = trials.next()?;
    let is_near = |(hz, nominal_hz): (&f32, f32)| (hz - nominal_hz).abs() <= NEAR_OFFSET * shift_hz;
    // Most frames are on their tones, and every frame is analysed.
    if clip.heard.is_some() && first.hz.iter().zip(nominal).all(is_near) {
        return Some(first);
    }
    Some(
        trials.fold(
            first,
            |best, other| if other.snr_db > best.snr_db + CLEARLY_BETTER_DB { other } else { best },
        ),
    )
}

fn measure_tones(clip: &Clip, trace: &Trace, symbols: &[Symbol], span: &Range<f64>) -> Option<Tones> {
    match &clip.heard {
        Some(heard) if heard.mode.tones().is_none() => Some(Tones::of_baseband(heard)),
        _ => Tones::measure(trace, &symbols_within(trace, symbols, span)),
    }
}

/// The output of the mark and the space detector at a bit's sampling instant.
fn strengths_at(bit: &Bit, trace: &Trace, strengths: &[[f32; 2]]) -> [f32; 2] {
    let instant = bit.span.start.midpoint(bit.span.end) * f64::from(trace.rate());
    strengths.get(instant as usize + 1).copied().unwrap_or_default()
}

/// How far the decided tone's detector is above the other, each scaled by its tone's amplitude. A clean bit has 0.8.
fn decision_margin(bit: &Bit, trace: &Trace, strengths: &[[f32; 2]], amplitudes: [f32; 2]) -> f32 {
    let outputs = strengths_at(bit, trace, strengths);
    let scaled = |tone: Tone| outputs[tone as usize] / amplitudes[tone as usize];
    scaled(bit.tone) - scaled(bit.tone.other())
}

/// The symbols that end within a span of seconds.
fn symbols_within(trace: &Trace, symbols: &[Symbol], span: &Range<f64>) -> Vec<Symbol> {
    symbols.iter().copied().filter(|symbol| span.contains(&trace.seconds(symbol.end as f64))).collect()
}

fn bits_of_failure(trace: &Trace, symbols: &[Symbol], span: &Range<f64>) -> Demodulated {
    let bits = decode_nrzi(&symbols_within(trace, symbols, span), |position| trace.seconds(position));
    let body = framing::find_body(&bits);
    Demodulated { bits, body }
}

/// Takes the frame's bits from the receiver, whose FCS proved them, and the preamble and tail from the trace.
fn bits_around_frame(trace: &Trace, symbols: &[Symbol], heard: &Heard, rate: SampleRate) -> Demodulated {
    let half_bit = u64::from(rate.hz() / heard.mode.baud() / 2);
    let in_clip_samples =
        |symbol: &Symbol| Symbol { end: rate.samples(trace.seconds(symbol.end as f64)) as u64, ..*symbol };
    let traced = symbols.iter().map(in_clip_samples);

    let mut joined: Vec<_> = traced.clone().filter(|symbol| symbol.end < heard.start + half_bit).collect();
    // A flag starts with a zero, which NRZI sends as a change of tone. That fixes the last symbol before the frame.
    joined.pop();
    joined.push(Symbol { end: heard.start, tone: heard.symbols[0].tone.other(), repaired: false });
    let first_bit = joined.len() - 1;
    joined.extend(&heard.symbols);
    joined.extend(traced.filter(|symbol| symbol.end > heard.end + half_bit));
    Demodulated {
        bits: decode_nrzi(&joined, |sample| sample / f64::from(rate.hz())),
        body: first_bit + FLAG_BITS..first_bit + heard.symbols.len() - FLAG_BITS,
    }
}

/// Gives one bit fewer than there are symbols, since the first symbol is only the reference for the second.
fn decode_nrzi(symbols: &[Symbol], seconds: impl Fn(f64) -> f64) -> Vec<Bit> {
    let bit = |(previous, symbol): (&Symbol, &Symbol)| Bit {
        span: seconds(previous.end as f64)..seconds(symbol.end as f64),
        tone: symbol.tone,
        value: symbol.tone == previous.tone,
        role: None,
        repaired: symbol.repaired,
    };
    symbols.iter().zip(symbols.iter().skip(1)).map(bit).collect()
}
