//! Crockford's base 32, whose digits cannot be mistaken for each other.

const DIGITS: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";

pub(crate) fn text(digits: &[u8]) -> String {
    digits.iter().map(|&digit| char::from(DIGITS[usize::from(digit % 32)])).collect()
}

/// In any case, and with O for 0 and I or L for 1.
pub(crate) fn read(text: &str) -> Option<Vec<u8>> {
    let digit = |letter: u8| {
        let letter = match letter.to_ascii_uppercase() {
            b'O' => b'0',
            b'I' | b'L' => b'1',
            other => other,
        };
        DIGITS.iter().position(|&digit| digit == letter).map(|digit| digit as u8)
    };
    text.bytes().map(digit).collect()
}

/// The most significant first.
pub(crate) fn digits<const LEN: usize>(number: u32) -> [u8; LEN] {
    std::array::from_fn(|place| (number >> (5 * (LEN - 1 - place)) & 31) as u8)
}

pub(crate) fn number(digits: &[u8]) -> u32 {
    digits.iter().fold(0, |number, &digit| number << 5 | u32::from(digit))
}
