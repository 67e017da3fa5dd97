//! The words of a search.

/// Each letter with an accent that a keyboard may lack, and under it the letter that finds it.
const ACCENTED: &str = "àáâãäåāăąçćčďđèéêëēėęěğìíîïīıłñńňòóôõöøōőřśşšșţťțùúûüūůűýźżž";
const UNACCENTED: &str = "aaaaaaaaacccddeeeeeeeegiiiiiilnnnoooooooorsssstttuuuuuuuyzzz";

/// Text as it is compared: in lower case, and without accents.
pub(super) fn fold_case(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let unaccent = |letter: char| {
        let mut pairs = ACCENTED.chars().zip(UNACCENTED.chars()).take_while(|_| !letter.is_ascii());
        pairs.find(|&(accented, _)| accented == letter).map_or(letter, |(_, plain)| plain)
    };
    text.chars().flat_map(char::to_lowercase).map(unaccent).collect()
}

/// A word of a search, or a phrase.
pub(super) struct Term {
    text: String,
    /// Whether it is a callsign or has a wildcard. Of such terms, a packet needs only one.
    pub names_stations: bool,
}

impl Term {
    /// Spaces and commas part the terms, except within quotes and after the word "via".
    pub fn all_of(search: &str) -> Vec<Self> {
        let mut terms = Vec::new();
        for (number, part) in fold_case(search).split(['"', '“', '”']).enumerate() {
            let is_quoted = number % 2 == 1;
            if is_quoted {
                terms.push(Self::phrase(part.into()));
                continue;
            }
            let mut words =
                part.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
            while let Some(word) = words.next() {
                let digipeater = if word == "via" { words.next() } else { None };
                terms.push(match digipeater {
                    Some(digipeater) => Self::phrase(format!("via {}", digipeater.trim_end_matches('*'))),
                    None => {
                        Self { text: word.into(), names_stations: has_wildcard(word) || is_callsign(word) }
                    }
                });
            }
        }
        terms
    }

    fn phrase(text: String) -> Self {
        Self { text, names_stations: false }
    }

    /// Whether it names a station. With no SSID, it names all of a callsign's.
    pub fn is_name_of(&self, station: &str) -> bool {
        let callsign = station.split_once('-').map_or(station, |(callsign, _)| callsign);
        let fits = |pattern: &str, name: &str| fits_pattern(pattern.as_bytes(), name.as_bytes());
        self.names_stations
            && match self
                .text
                .strip_suffix("-0")
                .or(self.text.strip_suffix("-*").filter(|_| callsign == station))
            {
                Some(without_ssid) => callsign == station && fits(without_ssid, station),
                None => fits(&self.text, station) || fits(&self.text, callsign),
            }
    }

    /// Whether it occurs in a text. A `*` at either end adds nothing, since a term may be part of a word.
    pub fn is_in(&self, text: &str) -> bool {
        text.contains(if self.names_stations { self.text.trim_matches('*') } else { &self.text })
    }
}

fn has_wildcard(word: &str) -> bool {
    word.contains(['*', '?'])
}

/// A prefix of up to two characters that are not both digits, a digit, up to four letters, and perhaps an SSID.
fn is_callsign(word: &str) -> bool {
    let callsign = word.split_once('-').map_or(word, |(callsign, _)| callsign).as_bytes();
    let suffix_len = callsign.iter().rev().take_while(|c| c.is_ascii_alphabetic()).count();
    let [prefix @ .., digit] = &callsign[..callsign.len() - suffix_len] else { return false };
    (1..=4).contains(&suffix_len)
        && digit.is_ascii_digit()
        && prefix.len() <= 2
        && prefix.iter().any(u8::is_ascii_alphabetic)
}

/// In a pattern, `*` stands for any characters or none, and `?` for one.
fn fits_pattern(pattern: &[u8], name: &[u8]) -> bool {
    // For each length, whether that much of the name fits the pattern so far.
    let mut fits = vec![false; name.len() + 1];
    fits[0] = true;
    for &wanted in pattern {
        if wanted == b'*' {
            for len in 1..=name.len() {
                fits[len] |= fits[len - 1];
            }
        } else {
            for len in (1..=name.len()).rev() {
                fits[len] = fits[len - 1] && (wanted == b'?' || wanted == name[len - 1]);
            }
            fits[0] = false;
        }
    }
    fits[name.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_accented_letter_has_its_plain_one() {
        assert_eq!(ACCENTED.chars().count(), UNACCENTED.len());
        assert_eq!(fold_case("Zürich Łódź Plzeň Ålesund Győr Iași"), "zurich lodz plzen alesund gyor iasi");
    }
}
