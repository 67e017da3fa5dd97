//! Assignments: the teacher sets one, the students work it, and the teacher marks their codes.

mod marking;
mod setting;
mod working;

use aprs_course::{Assignment, BadAssignment};
pub use marking::MarksScreen;
pub use setting::AssignScreen;
pub use working::{AssignmentScreen, use_latest};

use crate::services::navigation::{Route, link};

const NO_PROOF: &str = "A code is no proof against cheating. Its checksum only catches typing mistakes: a student can \
                        have a friend do the work, try again under another name, or make a code up.";

/// The link that a teacher hands out. Its lessons come first, so that a link which is cut short lacks its id.
fn href_of(assignment: Assignment, title: &str) -> String {
    let title = Some(("title", title.trim())).filter(|(_, title)| !title.is_empty());
    let lessons = assignment.lesson_list();
    let id = assignment.id();
    link::href(&Route::Assignment, title.into_iter().chain([("lessons", &lessons[..]), ("id", &id[..])]))
}

fn assignment_in(values: &link::Values) -> Result<Assignment, BadAssignment> {
    let value = |name| link::value(values, name).unwrap_or_default();
    Assignment::read(value("id"), value("lessons"))
}

/// Such as "lessons 1, 4 and 6".
fn lessons_in_words(assignment: Assignment) -> String {
    let mut numbers: Vec<_> = assignment.lessons().filter_map(super::lessons::number_of).collect();
    numbers.sort_unstable();
    match &numbers.iter().map(usize::to_string).collect::<Vec<_>>()[..] {
        [only] => format!("lesson {only}"),
        [others @ .., last] => format!("lessons {} and {last}", others.join(", ")),
        [] => String::new(),
    }
}
