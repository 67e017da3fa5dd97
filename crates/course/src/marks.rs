//! A class's codes, found among other text and gathered into tables.

use crate::hand_in::{GROUP_LEN, PREFIX};
use crate::student::{is_letter, without_invisibles};
use crate::{Assignment, BadCode, HandIn, Kind, Mistake, Outcome};

/// All that was found in some text.
#[derive(Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Marks {
    /// One for each assignment, the one with the most students first.
    pub classes: Vec<Class>,
    /// What looks like a code and is none, and why.
    pub refused: Vec<(String, BadCode)>,
}

/// The results of one assignment.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Class {
    /// What was set.
    pub assignment: Assignment,
    /// In order of name. Of a student's codes only the furthest is here, unless they cannot be one student's.
    pub hand_ins: Vec<HandIn>,
}

impl Marks {
    /// Finds the codes in a chat, some emails, or a column of a spreadsheet.
    pub fn gather(text: &str) -> Self {
        let mut marks = Self::default();
        let text = tidied(text);
        let words: Vec<_> =
            text.split(|c| !is_letter(c) && c != '-' && c != '.').filter(|it| !it.is_empty()).collect();
        let found =
            (0..words.len()).flat_map(|at| codes_in(words[at]).into_iter().map(move |code| (code, at)));
        let mut last_read = String::new();
        for (code, at) in found {
            let result = read_leniently(code, &words[at + 1..]);
            let code = code.trim_matches(['-', '.']).to_string();
            match result {
                Ok(hand_in) => {
                    last_read = hand_in.to_string().to_lowercase();
                    marks.add(hand_in);
                }
                // What follows a line break has been read already.
                Err(_) if last_read.ends_with(&code.to_lowercase()) => {}
                Err(_) if marks.refused.iter().any(|(known, _)| *known == code) => {}
                Err(cause) => marks.refused.push((code, cause)),
            }
        }
        for class in &mut marks.classes {
            class.hand_ins.sort_by_cached_key(|hand_in| hand_in.student.key());
        }
        marks.classes.sort_by_key(|class| std::cmp::Reverse(class.hand_ins.len()));
        marks
    }

    fn add(&mut self, new: HandIn) {
        let Some(class) = self.classes.iter_mut().find(|class| class.assignment == new.assignment) else {
            return self.classes.push(Class { assignment: new.assignment, hand_ins: vec![new] });
        };
        if !class.hand_ins.iter().any(|known| known.can_follow(&new)) {
            class.hand_ins.retain(|known| !new.can_follow(known));
            class.hand_ins.push(new);
        }
    }
}

/// Undoes a word processor's dashes, and drops the marks that show nothing.
fn tidied(text: &str) -> String {
    without_invisibles(text).replace(|c| matches!(c, '\u{2010}'..='\u{2015}' | '−'), "-")
}

/// The parts of a word that start or end like a code. Codes that were pasted with nothing between them are one word.
fn codes_in(word: &str) -> Vec<&str> {
    let starts: Vec<_> =
        word.to_ascii_uppercase().match_indices(&format!("{PREFIX}1-")).map(|(at, _)| at).collect();
    let ends = starts.iter().copied().skip(1).chain([word.len()]);
    let codes = starts.iter().zip(ends).map(|(&start, end)| &word[start..end]);
    codes.chain((starts.is_empty() && has_groups(word)).then_some(word)).collect()
}

/// Whether a word has a dot and then two groups of digits, as a code with a mistyped start has.
fn has_groups(word: &str) -> bool {
    let Some((_, groups)) = word.split_once('.') else { return false };
    let is_group =
        |group: &&str| group.len() == GROUP_LEN && group.bytes().all(|c| c.is_ascii_alphanumeric());
    groups.split('-').take_while(is_group).count() >= 2 && groups.contains(|c: char| c.is_ascii_digit())
}

/// A line break or a space may have got into a code, and other words may follow it with none. Its FCS and its length
/// tell where it ends.
fn read_leniently(start: &str, next_words: &[&str]) -> Result<HandIn, BadCode> {
    const MAX_BREAKS: usize = 2;
    const MAX_DIGITS_LEN: usize = 64;
    HandIn::read(start).or_else(|cause| {
        let joined: String =
            [&start].into_iter().chain(next_words.iter().take(MAX_BREAKS)).copied().collect();
        let mut ends = joined.find('.').map_or(0..0, |dot| dot..dot + MAX_DIGITS_LEN);
        ends.find_map(|end| HandIn::read(joined.get(..end)?).ok()).ok_or(cause)
    })
}

impl Class {
    /// Each problem, with every student's outcome.
    pub fn problems(&self) -> impl Iterator<Item = (&'static Kind, Vec<Outcome>)> {
        let outcomes = |place: usize| self.hand_ins.iter().map(|hand_in| hand_in.outcomes[place]).collect();
        self.assignment.kinds().enumerate().map(move |(place, kind)| (kind, outcomes(place)))
    }

    /// Each first mistake, and how many students made it. The commonest comes first.
    pub fn mistakes(&self) -> Vec<(&'static Kind, &'static Mistake, usize)> {
        let mut counts = Vec::new();
        for (kind, outcomes) in self.problems() {
            for mistake in kind.mistakes {
                let count = outcomes.iter().filter(|outcome| outcome.mistake(kind) == Some(mistake)).count();
                counts.extend((count > 0).then_some((kind, mistake, count)));
            }
        }
        counts.sort_by_key(|&(.., count)| std::cmp::Reverse(count));
        counts
    }

    /// Whether another of its codes has the same name.
    pub fn has_namesake(&self, hand_in: &HandIn) -> bool {
        let key = hand_in.student.key();
        self.hand_ins.iter().filter(|other| other.student.key() == key).count() > 1
    }

    /// A row for each student. A name is only letters and digits, so no cell can start a formula.
    pub fn csv(&self) -> String {
        let mut heading = vec!["Student".to_string(), "Solved".into(), "Out of".into()];
        for kind in self.assignment.kinds() {
            heading.extend([kind.title.into(), format!("{}: first mistake", kind.title)]);
        }
        let row = |hand_in: &HandIn| {
            let counts = [hand_in.solved_count(), hand_in.outcomes.len()].map(|count| count.to_string());
            let mut cells = [vec![hand_in.student.to_string()], counts.to_vec()].concat();
            for (kind, outcome) in self.assignment.kinds().zip(&hand_in.outcomes) {
                cells.extend([outcome.to_string(), outcome.mistake(kind).map_or("", |it| it.name).into()]);
            }
            cells
        };
        let line = |cells: Vec<String>| {
            let quoted: Vec<_> =
                cells.iter().map(|cell| format!("\"{}\"", cell.replace('"', "\"\""))).collect();
            quoted.join(",") + "\r\n"
        };
        // The byte-order mark tells Excel that the file is UTF-8.
        ["\u{FEFF}".into(), line(heading)]
            .into_iter()
            .chain(self.hand_ins.iter().map(row).map(line))
            .collect()
    }
}
