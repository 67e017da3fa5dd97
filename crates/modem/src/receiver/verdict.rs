//! Decides whether a matching FCS is a frame or luck, and reports each frame once.
//!
//! A wrong guess passes the FCS about once in 30,000 tries. So a match counts only if the guess was
//! far likelier than that to be right, and the stranger the frame, the likelier it has to be.

use alloc::{collections::VecDeque, vec::Vec};
use core::ops::Range;

use aprs_packet::ax25::{Address, Frame};

use super::equaliser::Cutting;
use super::heard::is_guess;
use super::{BIT, Decision, Fx25, Symbol};
use crate::hdlc::FLAG_BITS;
use crate::{CheckBytes, Tone};

/// Frames whose place in time is remembered. Rival reports come within a frame or two.
const REMEMBERED: usize = 8;

/// No repair is tried whose chance is under e^-7, about 1 in 1000. More hears more, and lies more.
pub(super) const MAX_REPAIR_SURPRISE: f32 = 7.0;

/// Minus the logarithm of the chance that every one of these decisions is right, if it is within a limit.
pub(super) fn surprise(bits: impl Iterator<Item = Decision>, limit: f32) -> Option<f32> {
    let mut close_calls = bits.skip(FLAG_BITS).filter(|bit| bit.rival != 0);
    close_calls.try_fold(0.0, |sum, bit| {
        Some(sum + libm::log1pf(libm::expf(-bit.log_odds))).filter(|&sum| sum <= limit)
    })
}

/// The samples that some bits cover.
pub(super) fn span(bits: &[Decision]) -> Range<u64> {
    bits[0].end.saturating_sub(BIT)..bits[bits.len() - 1].end
}

/// Bytes whose FCS holds. Its symbols count samples at the working rate.
pub(super) struct Candidate {
    pub bytes: Vec<u8>,
    pub symbols: Vec<Symbol>,
    pub span: Range<u64>,
    pub surprise: f32,
    pub fx25: Option<Fx25>,
}

impl Candidate {
    pub fn as_heard(bytes: &[u8], bits: impl Iterator<Item = Decision>) -> Self {
        let bits: Vec<_> = bits.collect();
        let tones: Vec<_> = bits.iter().map(|bit| bit.tone).collect();
        Self::mended(bytes, &bits, &tones, surprise(bits.iter().copied(), f32::MAX).unwrap_or(f32::MAX))
    }

    pub fn mended(bytes: &[u8], bits: &[Decision], tones: &[Tone], surprise: f32) -> Self {
        let symbol =
            |(bit, &tone): (&Decision, &Tone)| Symbol { end: bit.end, tone, repaired: tone != bit.tone };
        Self {
            bytes: bytes.to_vec(),
            symbols: bits.iter().zip(tones).map(symbol).collect(),
            span: span(bits),
            surprise,
            fx25: None,
        }
    }

    fn is_guess(&self) -> bool {
        is_guess(&self.symbols, self.fx25.as_ref())
    }

    fn is_credible(&self) -> bool {
        let Ok(frame) = Frame::parse(&self.bytes) else { return false };
        let limit = match (looks(&frame), self.is_guess()) {
            (Looks::LikeText, false) => f32::INFINITY,
            (Looks::LikeText, true) => MAX_REPAIR_SURPRISE,
            (Looks::LikeData, false) => 10.0,
            (Looks::LikeData, true) => 2.0,
            (Looks::Strange, false) => 0.5,
            (Looks::Strange, true) => return false,
        };
        self.surprise <= limit
    }
}

enum Looks {
    /// A datagram between regular callsigns, with a readable payload. Errors seldom leave one so.
    LikeText,
    /// Printable addresses, and anything after them.
    LikeData,
    Strange,
}

fn looks(frame: &Frame) -> Looks {
    let printable =
        |address: &Address| address.station.callsign.as_bytes().iter().all(|c| (b' '..=b'~').contains(c));
    if frame.is_aprs() && frame.addresses().all(|a| a.station.callsign.is_regular()) && is_text(&frame.info) {
        Looks::LikeText
    } else if frame.addresses().all(printable) {
        Looks::LikeData
    } else {
        Looks::Strange
    }
}

fn is_text(info: &[u8]) -> bool {
    // Mic-E packs numbers into its first nine bytes, as values from 0x1c up.
    let packed = if matches!(info, [b'`' | b'\'' | 0x1c | 0x1d, ..]) { info.len().min(9) } else { 0 };
    let (numbers, text) = info.split_at(packed);
    let is_readable = |text: &str| !text.trim_end_matches(['\r', '\n', '\0']).contains(char::is_control);
    numbers.iter().all(|byte| (0x1c..0x80).contains(byte))
        && core::str::from_utf8(text).is_ok_and(is_readable)
}

/// The frames accepted so far.
#[derive(Default)]
pub(super) struct Findings {
    taken: VecDeque<Range<u64>>,
    /// The latest FX.25 block that any lane saw the tag of.
    block: Option<(Range<u64>, CheckBytes)>,
    pub fresh: Vec<Candidate>,
    /// Transmissions that are over, whether or not they gave a frame.
    pub cuttings: Vec<Cutting>,
}

impl Findings {
    pub fn expect_block(&mut self, span: Range<u64>, check_bytes: CheckBytes) {
        self.block = Some((span, check_bytes));
    }

    pub fn offer(&mut self, mut candidate: Candidate) {
        let Range { start, end } = candidate.span;
        if let Some((block, check_bytes)) =
            self.block.clone().filter(|(block, _)| block.contains(&start.midpoint(end)))
        {
            // The check bytes will soon do better than a guess.
            if candidate.is_guess() {
                return;
            }
            let trailing_bits = (block.end.saturating_sub(end) / BIT) as usize;
            candidate.fx25.get_or_insert(Fx25 {
                check_bytes,
                corrected_bytes: 0,
                damaged: Vec::new(),
                trailing_bits,
            });
        }
        if !self.covers(&candidate.span) && candidate.is_credible() {
            self.taken.truncate(REMEMBERED - 1);
            self.taken.push_front(candidate.span.clone());
            self.fresh.push(candidate);
        }
    }

    /// Where the latest frame ends.
    pub fn last_end(&self) -> u64 {
        self.taken.front().map_or(0, |span| span.end)
    }

    /// Whether an accepted frame holds the middle of this span. Two frames cannot share the air.
    pub fn covers(&self, span: &Range<u64>) -> bool {
        self.taken.iter().any(|taken| taken.contains(&span.start.midpoint(span.end)))
    }
}
