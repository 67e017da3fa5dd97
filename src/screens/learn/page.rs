//! What a lesson, the lab and Send to the room have in common.
//!
//! Every text here is HTML from this crate's source, and is inserted unescaped.

use yew::Html;

use super::figure_error::FigureError;
use super::knobs::{Knob, Knobs};
use super::question::Question;
use crate::services::navigation::Route;

/// A figure for each step, or why the knobs allow none.
pub type Figures = Result<Vec<Html>, FigureError>;

pub struct Page {
    /// Its name in links, which never changes.
    pub slug: &'static str,
    pub title: &'static str,
    pub summary: &'static str,
    /// For the contents.
    pub picture: fn() -> Html,
    pub introduction: &'static str,
    pub steps: &'static [Step],
    pub figures: fn(&Knobs) -> Figures,
    pub question: Option<Question>,
}

/// One idea, above the figure that shows it.
pub struct Step {
    pub heading: &'static str,
    pub idea: &'static str,
    /// What to try with the figure. It uses no word that has not been explained by then.
    pub task: &'static str,
    /// Those that belong to the figure. Several steps may show the same one.
    pub knobs: &'static [Knob],
}

impl Page {
    pub fn route(&self) -> Route {
        Route::Lesson { slug: self.slug.into() }
    }

    /// Those of all its steps, each once.
    pub fn knobs(&self) -> Vec<Knob> {
        let mut all = Vec::<Knob>::new();
        for knob in self.steps.iter().flat_map(|step| step.knobs) {
            if all.iter().all(|known| known.key != knob.key) {
                all.push(*knob);
            }
        }
        all
    }
}

impl PartialEq for Page {
    fn eq(&self, other: &Self) -> bool {
        self.slug == other.slug
    }
}
