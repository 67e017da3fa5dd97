//! A student's name, in the form that a code can carry.

use std::fmt;

const MAX_LEN: usize = 40;

/// Why some text is no name. Each message is a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's message describes it")]
pub enum BadName {
    #[error("Type your name, in letters or digits.")]
    Empty,
    #[error("A name can have up to {MAX_LEN} letters.")]
    TooLong,
}

/// Words of letters and digits, in any script. It displays with spaces between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Student {
    words: Vec<String>,
}

/// A letter, a digit, or a mark that belongs to one, such as an accent or a virama.
pub(crate) fn is_letter(c: char) -> bool {
    unicode_ident::is_xid_continue(c) && c != '_'
}

/// Chats and word processors add and drop the characters that show nothing.
pub(crate) fn without_invisibles(text: &str) -> String {
    text.replace(|c| matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}'), "")
}

impl Student {
    /// All but letters and digits only parts the words.
    pub fn named(typed: &str) -> Result<Self, BadName> {
        let typed = without_invisibles(typed);
        let words: Vec<_> =
            typed.split(|c| !is_letter(c)).filter(|word| !word.is_empty()).map(String::from).collect();
        match words.iter().map(|word| word.chars().count()).sum() {
            0 => Err(BadName::Empty),
            1..=MAX_LEN => Ok(Self { words }),
            _ => Err(BadName::TooLong),
        }
    }

    /// The same however the name is capitalised or spaced.
    pub fn key(&self) -> String {
        self.hyphenated().to_uppercase().to_lowercase()
    }

    pub(crate) fn hyphenated(&self) -> String {
        self.words.join("-")
    }
}

impl fmt::Display for Student {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.words.join(" "))
    }
}
