//! The page that makes a worksheet. Its address is printed in the footer by some browsers, so it hides the word.

use aprs_course::secret::{self, Word};
use gloo::utils::window;
use yew::prelude::*;

use super::knobs::{self, Knob, Knobs};
use super::page_view::{heading, link_complaint, prose};
use super::sheet;
use crate::components::TextField;
use crate::services::kept::{kept, use_kept};
use crate::services::navigation::{Route, address, link};

pub const SLUG: &str = "worksheet";
pub const TITLE: &str = "Worksheet";

const WORD: Knob = Knob::text("word", "Secret word, up to 6 letters", "");
const KEY: Knob = Knob::switch("key", "Add the answer key", false);
/// Links of earlier releases have these. Today's have only `sheet`.
pub const KNOBS: [Knob; 2] = [WORD, KEY];
/// The page starts with one of these, so that a student cannot look the usual word up.
const SUGGESTIONS: &str = "RADIO WAVES TONES MODEM PULSE ORBIT SONAR MORSE RELAY CLOUD STORM LASER TOWER CABLE SPARK \
    NOISE COMET RIVER TIGER LEMON PIANO ROBOT MAPLE OCEAN EAGLE CANOE BREAD CHESS GHOST HONEY IGLOO JELLY KOALA LLAMA \
    MANGO NINJA OLIVE PANDA QUILT RAVEN SNAIL TULIP VIOLA WHALE YACHT ZEBRA ACORN BEACH CAMEL DAISY FLUTE GRAPE HORSE \
    MELON OTTER PEARL SHARK TRAIN WHEEL BRICK CROWN FROST MAGIC PLANT";

const INTRODUCTION: &str = r#"
    <p>Choose a secret word and print the sheet. One person needs about 25 minutes. A group can share the rows
    and finish in ten: each row starts with the tone that came before it.</p>
    <p>The answer key prints on a page of its own. Someone else who opens this page's link gets the sheet, without
    the word and without the key.</p>"#;

kept! {
    /// The disguised word of a sheet that someone else made.
    fn handed_out() -> Option<String>, "learn.sheet", Tab
}

pub fn route() -> Route {
    Route::Lesson { slug: SLUG.into() }
}

#[component]
pub fn Worksheet() -> Html {
    let complaints = address::use_opening(route(), open_link);
    drop(use_kept(knobs::saved()));
    let knobs = Knobs::saved(SLUG, &KNOBS);
    let handed_out = use_kept(handed_out()).as_deref().and_then(Word::of_disguise);
    let is_own = handed_out.is_none();
    let word = handed_out.or_else(|| Word::new(knobs.text(&WORD))).filter(|_| complaints.is_empty());
    let href =
        word.as_ref().map_or(route().href(), |word| link::href(&route(), [("sheet", &word.disguised()[..])]));
    address::use_follow(route(), complaints.is_empty().then(|| href.clone()));
    let error =
        word.is_none().then(|| format!("The word has to be 1 to {} letters from A to Z.", secret::MAX_LEN));
    html! {
        <main class="learn-screen page page-worksheet">
            { heading(TITLE.into(), href) }
            { for complaints.iter().map(|complaint| link_complaint(complaint)) }
            if is_own && complaints.is_empty() {
                { prose(INTRODUCTION) }
                <div class="fields knobs">
                    <TextField
                        label={WORD.label}
                        value={knobs.text(&WORD).to_string()}
                        {error}
                        on_change={|text| WORD.turn(SLUG, text)}
                    />
                    { knobs.control(&KEY, SLUG, None) }
                </div>
            }
            <div
                class="toolbar"
            >
                <button
                    class="primary"
                    disabled={word.is_none()}
                    onclick={|_| window().print().unwrap_or_default()}
                >
                    { "Print" }
                </button>
                if !is_own || !complaints.is_empty() {
                    <a class="button plain" href={route().href()} onclick={|_| start_own()}>
                        { "Make a sheet of your own" }
                    </a>
                }
            </div>
            if let Some(word) = &word {
                <div class="scrolls paper" tabindex="0">
                    { sheet::view(word, is_own && knobs.is_on(&KEY)) }
                </div>
            }
        </main>
    }
}

/// Returns a clause for each part of the link that could not be used.
fn open_link(values: Result<link::Values, link::LinkError>) -> Vec<String> {
    let values = match values {
        Ok(values) => values,
        Err(cause) => return vec![cause.to_string()],
    };
    let own_word = || Word::new(Knobs::saved(SLUG, &KNOBS).text(&WORD));
    let mut complaints = Vec::new();
    match link::value(&values, "sheet").map(Word::of_disguise) {
        Some(None) => complaints.push("its sheet is damaged or cut short".into()),
        Some(Some(word)) => handed_out().set((Some(&word) != own_word().as_ref()).then(|| word.disguised())),
        None if values.is_empty() => {}
        None => {
            handed_out().set(None);
            complaints = knobs::set_all(SLUG, &KNOBS, values);
        }
    }
    if handed_out().get().is_none() {
        start_own();
    }
    complaints
}

fn start_own() {
    handed_out().set(None);
    if Knobs::saved(SLUG, &KNOBS) == Knobs::default() {
        let words: Vec<_> = SUGGESTIONS.split(' ').collect();
        WORD.turn(SLUG, words[(js_sys::Math::random() * words.len() as f64) as usize].into());
    }
}
