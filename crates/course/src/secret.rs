//! A worksheet's secret word, as its link carries it.
//!
//! The disguise keeps the word from being read off an address bar or a printed footer. It is no cipher.

use aprs_modem::hdlc;

use crate::base32;

/// The most letters of a word.
pub const MAX_LEN: usize = 6;

/// One to [`MAX_LEN`] letters from A to Z.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word(String);

impl Word {
    /// Takes the letters in either case.
    pub fn new(typed: &str) -> Option<Self> {
        let word = typed.trim().to_ascii_uppercase();
        let is_word = (1..=MAX_LEN).contains(&word.len()) && word.bytes().all(|c| c.is_ascii_uppercase());
        is_word.then_some(Self(word))
    }

    /// In capitals.
    pub fn letters(&self) -> &str {
        &self.0
    }

    /// Ten digits, whatever the word's length: four of its FCS, and then its letters, masked by that.
    pub fn disguised(&self) -> String {
        let fcs = hdlc::fcs(self.0.as_bytes());
        let letters = self.0.bytes().map(|letter| letter - b'A' + 1).chain([0; MAX_LEN]);
        let masked = letters.zip(mask(fcs)).map(|(letter, mask)| letter ^ mask);
        base32::text(&base32::digits::<4>(fcs.into()).into_iter().chain(masked).collect::<Vec<_>>())
    }

    /// Undoes [`disguised`](Self::disguised). `None` if the digits are damaged.
    pub fn of_disguise(text: &str) -> Option<Self> {
        let digits = base32::read(text)?;
        let (fcs, masked) = digits.split_at_checked(4)?;
        let numbers = masked.iter().zip(mask(base32::number(fcs) as u16)).map(|(digit, mask)| digit ^ mask);
        let letters = numbers.take_while(|&number| number != 0).map(|number| char::from(b'A' - 1 + number));
        Self::new(&letters.collect::<String>()).filter(|word| word.disguised() == base32::text(&digits))
    }
}

fn mask(fcs: u16) -> [u8; MAX_LEN] {
    base32::digits(u32::from(fcs).wrapping_add(1).wrapping_mul(0x9E37_79B1))
}
