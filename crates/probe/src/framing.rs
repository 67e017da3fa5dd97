//! Gives each bit its role, as far as a damaged frame allows.

use std::ops::Range;

use aprs_modem::Tone;
use aprs_modem::hdlc::{FLAG, FLAG_BITS, Role};

/// A flag this near to others, or to the signal's end, is taken as real though damage lies between.
const REACH: usize = 4 * FLAG_BITS;

/// One bit time.
#[derive(Clone, Debug, PartialEq)]
pub struct Bit {
    /// Its place on the recovered clock. The middle is the sampling instant.
    pub span: Range<f64>,
    /// Its tone.
    pub tone: Tone,
    /// One if the tone is that of the bit before.
    pub value: bool,
    /// Why it was sent, if it is part of a flag or of the frame.
    pub role: Option<Role>,
    /// Whether the receiver changed its tone to make the FCS hold.
    pub repaired: bool,
}

/// Where each flag starts.
fn flags(bits: &[Bit]) -> Vec<usize> {
    let is_flag = |start: &usize| byte(&bits[*start..start + FLAG_BITS]) == FLAG;
    (0..(bits.len() + 1).saturating_sub(FLAG_BITS)).filter(is_flag).collect()
}

/// The flags that have another beside them, which errors and noise seldom forge.
fn paired(flags: &[usize]) -> Vec<usize> {
    flags.windows(2).filter(|pair| pair[1] - pair[0] <= FLAG_BITS).flatten().copied().collect()
}

fn byte<'a>(low_bit_first: impl IntoIterator<Item = &'a Bit>) -> u8 {
    low_bit_first.into_iter().fold(0, |byte, bit| byte >> 1 | u8::from(bit.value) << 7)
}

/// The longest stretch between flags. With no flag on one side, it runs to the end of the bits.
pub(crate) fn find_body(bits: &[Bit]) -> Range<usize> {
    let flags = flags(bits);
    let sure = paired(&flags);
    let starts = [0].into_iter().chain(sure.iter().map(|flag| flag + FLAG_BITS));
    let gaps = starts.zip(sure.iter().copied().chain([bits.len()])).map(|(start, end)| start..end);
    let mut body = gaps.max_by_key(ExactSizeIterator::len).unwrap_or_default();
    for &flag in &flags {
        if (body.start..body.start + REACH).contains(&flag) && flag + FLAG_BITS <= body.end {
            body.start = flag + FLAG_BITS;
        }
    }
    for &flag in flags.iter().rev() {
        if body.contains(&flag) && flag + REACH >= body.end {
            body.end = flag;
        }
    }
    body
}

/// Marks the body's bits, and returns its whole bytes.
pub(crate) fn read_body(body: &mut [Bit]) -> Vec<u8> {
    let (mut ones, mut kept) = (0, 0);
    for bit in body.iter_mut() {
        let is_stuffed = ones == 5 && !bit.value;
        bit.role = Some(if is_stuffed { Role::Stuffed } else { Role::Data(kept / 8) });
        ones = if bit.value { ones + 1 } else { 0 };
        kept += usize::from(!is_stuffed);
    }
    body.iter_mut().filter(|bit| bit.role == Some(Role::Data(kept / 8))).for_each(|bit| bit.role = None);
    let data: Vec<_> = body.iter().filter(|bit| matches!(bit.role, Some(Role::Data(_)))).collect();
    data.chunks(8).map(|bits| byte(bits.iter().copied())).collect()
}

/// Marks the flags on each side of the body, and returns the bits from the preamble to the tail.
pub(crate) fn read_flags(bits: &mut [Bit], body: &Range<usize>) -> Range<usize> {
    let flags = flags(bits);
    let sure = paired(&flags);
    let trusted =
        |flag: &&usize| sure.contains(flag) || **flag + FLAG_BITS == body.start || **flag == body.end;
    let mut framed = body.clone();
    for &flag in flags.iter().rev().filter(trusted).filter(|&flag| flag + FLAG_BITS <= body.start) {
        framed.start = if flag + 2 * REACH >= framed.start { flag } else { framed.start };
    }
    for &flag in flags.iter().filter(trusted).filter(|&&flag| flag >= body.end) {
        framed.end = if flag <= framed.end + REACH { flag + FLAG_BITS } else { framed.end };
    }
    // Some transmitters start with zeros, which give a receiver's clock more edges to lock to.
    let zeros = bits[..framed.start].iter().rev().take_while(|bit| !bit.value).count();
    if framed.start < body.start && zeros >= 2 * FLAG_BITS {
        framed.start -= zeros;
    }
    (framed.start..body.start).chain(body.end..framed.end).for_each(|i| bits[i].role = Some(Role::Flag));
    framed
}
