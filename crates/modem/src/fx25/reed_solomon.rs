//! Reed-Solomon codes of 255 bytes over GF(256), with polynomial 0x11D and first root α¹.
//!
//! A word's first byte is its highest power. Other polynomials here have their lowest power first.

use alloc::{vec, vec::Vec};

pub(super) const LEN: usize = 255;
pub(super) type Word = [u8; LEN];

/// The powers of α, and the logarithm of each byte but zero.
static TABLES: (Word, [u8; 256]) = {
    let (mut powers, mut logs, mut value, mut i) = ([0; LEN], [0; 256], 1usize, 0);
    while i < LEN {
        (powers[i], logs[value]) = (value as u8, i as u8);
        value = if value < 0x80 { value << 1 } else { value << 1 ^ 0x11D };
        i += 1;
    }
    (powers, logs)
};

fn alpha(power: usize) -> u8 {
    TABLES.0[power % LEN]
}

fn log(byte: u8) -> usize {
    TABLES.1[usize::from(byte)].into()
}

fn times(a: u8, b: u8) -> u8 {
    if a == 0 || b == 0 { 0 } else { alpha(log(a) + log(b)) }
}

fn over(a: u8, b: u8) -> u8 {
    times(a, alpha(LEN - log(b)))
}

/// Horner's rule.
fn evaluate<'a>(highest_first: impl Iterator<Item = &'a u8>, x: u8) -> u8 {
    highest_first.fold(0, |sum, coefficient| times(sum, x) ^ coefficient)
}

/// The coefficient of x^`power` in the product of two polynomials.
fn product(a: &[u8], b: &[u8], power: usize) -> u8 {
    let terms = a.iter().take(power + 1).enumerate();
    terms.fold(0, |sum, (i, &a)| sum ^ times(a, b.get(power - i).copied().unwrap_or(0)))
}

/// Fills in a word's last `check_len` bytes, so that α¹ to α^`check_len` are its roots.
pub(super) fn encode(word: &mut Word, check_len: usize) {
    let generator = (1..=check_len).fold(vec![1], |so_far, root| {
        (0..=root).map(|power| product(&[alpha(root), 1], &so_far, power)).collect()
    });
    let (data, remainder) = word.split_at_mut(LEN - check_len);
    remainder.fill(0);
    for byte in data {
        let quotient = *byte ^ core::mem::take(&mut remainder[0]);
        remainder.rotate_left(1);
        let divisor = generator.iter().rev().skip(1);
        remainder.iter_mut().zip(divisor).for_each(|(left, &term)| *left ^= times(term, quotient));
    }
}

/// Corrects up to `check_len / 2` bytes and returns their places, or `None` if more are wrong.
pub(super) fn correct(word: &mut Word, check_len: usize) -> Option<Vec<usize>> {
    let syndromes: Vec<u8> = (1..=check_len).map(|root| evaluate(word.iter(), alpha(root))).collect();
    let locator = error_locator(&syndromes);
    let errors = locator.len() - 1;
    // The byte at a place stands for x^(254 - place), and the locator's roots are the inverses.
    let root = |place: usize| alpha(place + 1);
    let places: Vec<_> = (0..LEN).filter(|&place| evaluate(locator.iter().rev(), root(place)) == 0).collect();
    if places.len() != errors || errors > check_len / 2 {
        return None;
    }
    // Forney's formula.
    let evaluator: Vec<_> = (0..errors).map(|power| product(&locator, &syndromes, power)).collect();
    let slope: Vec<_> = (1..=errors).map(|power| locator[power] * (power % 2) as u8).collect();
    for &place in &places {
        let [above, below] = [&evaluator, &slope].map(|terms| evaluate(terms.iter().rev(), root(place)));
        word[place] ^= over(above, below);
    }
    Some(places)
}

/// Berlekamp and Massey's search for the shortest recurrence that yields the syndromes.
fn error_locator(syndromes: &[u8]) -> Vec<u8> {
    // `spare` is the locator as it was before it last grew, scaled and shifted to cancel a miss.
    let (mut locator, mut spare) = (vec![1], vec![1]);
    for step in 0..syndromes.len() {
        spare.insert(0, 0);
        let miss = product(&locator, syndromes, step);
        if miss == 0 {
            continue;
        }
        let correction: Vec<_> = spare.iter().map(|&term| times(term, miss)).collect();
        if correction.len() > locator.len() {
            spare = locator.iter().map(|&term| over(term, miss)).collect();
            locator.resize(correction.len(), 0);
        }
        locator.iter_mut().zip(correction).for_each(|(term, change)| *term ^= change);
    }
    locator
}

#[cfg(test)]
mod tests {
    use proptest::collection::{btree_map, vec};
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn it_corrects_half_as_many_bytes_as_it_adds_and_never_leaves_a_bad_word(
            data in vec(any::<u8>(), LEN),
            check_len in prop::sample::select(&[16, 32, 64][..]),
            errors in btree_map(0..LEN, 1..=255u8, 0..40),
        ) {
            let mut sent: Word = data.try_into().unwrap();
            encode(&mut sent, check_len);
            let mut word = sent;
            errors.iter().for_each(|(&place, error)| word[place] ^= error);
            let places = correct(&mut word, check_len);
            if errors.len() <= check_len / 2 {
                prop_assert_eq!((places, word), (Some(errors.into_keys().collect()), sent));
            } else if places.is_some() {
                prop_assert_eq!(correct(&mut word, check_len), Some(Vec::new()));
            }
        }
    }
}
