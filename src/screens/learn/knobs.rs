//! What a student can change on a page. Values are kept as the text that a link holds.

use std::collections::BTreeMap;
use std::fmt;

use aprs_course::TypedPacket;
use aprs_packet::ax25::Frame;
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use super::figure_error::FigureError;
use crate::components::{Checkbox, Select, Slider, TextField};
use crate::services::kept::kept;
use crate::services::navigation::link;

pub const PACKET: Knob = Knob::text("packet", "Packet", "N0CALL>APZSTU,WIDE1-1:>Hello, class");
pub const TRAINING: Knob = Knob::switch("training", "Training sound first", true);

#[derive(Clone, Copy)]
pub struct Knob {
    /// Its name in links, which never changes.
    pub key: &'static str,
    pub label: &'static str,
    default: &'static str,
    kind: Kind,
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// The unit, and the lowest value, the highest and the step.
    Number(&'static str, [f32; 3]),
    Switch,
    /// Each option's name in links, and on the screen.
    Choice(&'static [(&'static str, &'static str)]),
    Text,
    /// Text that the figure itself edits.
    Hidden,
}

/// A link gives a knob a value that the knob cannot take.
#[derive(Debug)]
pub struct BadValue {
    key: &'static str,
    kind: Kind,
}

impl fmt::Display for BadValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} has to be ", self.key)?;
        match self.kind {
            Kind::Number(_, [low, high, step]) => {
                let number = if step < 1.0 { "number" } else { "whole number" };
                write!(f, "a {number} from {low} to {high}")
            }
            Kind::Switch => f.write_str("0 or 1"),
            Kind::Choice(options) => {
                let names: Vec<_> = options.iter().map(|&(name, _)| name).collect();
                write!(f, "one of {}", names.join(", "))
            }
            Kind::Text | Kind::Hidden => f.write_str("text"),
        }
    }
}

impl Knob {
    pub const fn number(
        key: &'static str,
        label: &'static str,
        default: &'static str,
        unit: &'static str,
        scale: [f32; 3],
    ) -> Self {
        Self { key, label, default, kind: Kind::Number(unit, scale) }
    }

    pub const fn switch(key: &'static str, label: &'static str, on: bool) -> Self {
        Self { key, label, default: if on { "1" } else { "0" }, kind: Kind::Switch }
    }

    /// It starts at the first option.
    pub const fn choice(
        key: &'static str,
        label: &'static str,
        options: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self { key, label, default: options[0].0, kind: Kind::Choice(options) }
    }

    pub const fn text(key: &'static str, label: &'static str, default: &'static str) -> Self {
        Self { key, label, default, kind: Kind::Text }
    }

    pub const fn hidden(key: &'static str) -> Self {
        Self { key, label: key, default: "", kind: Kind::Hidden }
    }

    pub const fn starting_at(self, default: &'static str) -> Self {
        Self { default, ..self }
    }

    pub const fn labelled(self, label: &'static str) -> Self {
        Self { label, ..self }
    }

    /// Sets it on the page with this slug.
    pub fn turn(&self, slug: &'static str, value: String) {
        saved().update(|saved| {
            let values = saved.by_page.entry(slug.into()).or_default();
            values.retain(|(key, _)| key != self.key);
            values.push((self.key.into(), value));
        });
    }

    fn check(&self, value: &str) -> Result<(), BadValue> {
        let fits = match self.kind {
            Kind::Number(_, [low, high, step]) => value
                .parse()
                .is_ok_and(|n: f32| (low..=high).contains(&n) && (step < 1.0 || n.fract() == 0.0)),
            Kind::Switch => matches!(value, "0" | "1"),
            Kind::Choice(options) => options.iter().any(|&(name, _)| name == value),
            Kind::Text | Kind::Hidden => true,
        };
        if fits { Ok(()) } else { Err(BadValue { key: self.key, kind: self.kind }) }
    }

    #[cfg(test)]
    pub fn extremes(&self) -> Vec<String> {
        match self.kind {
            Kind::Number(_, [low, high, _]) => vec![low.to_string(), high.to_string()],
            Kind::Switch => vec!["0".into(), "1".into()],
            Kind::Choice(options) => options.iter().map(|option| option.0.into()).collect(),
            Kind::Text | Kind::Hidden if self.key == PACKET.key => {
                vec![
                    "".into(),
                    "Hello, 3 > 2: yes".into(),
                    "A>B:".into(),
                    ">:(".into(),
                    "me>you: hi".into(),
                    format!("A>B:{}", "ÿ".repeat(128)),
                ]
            }
            Kind::Text | Kind::Hidden => vec!["".into(), "é,99999,3".into(), "~".repeat(62)],
        }
    }
}

/// How each page's knobs have been left.
#[derive(Default, Serialize, Deserialize)]
pub struct SavedKnobs {
    /// By slug, in the form of a link's values, so that they are checked in the same way.
    by_page: BTreeMap<String, link::Values>,
}

kept!(pub fn saved() -> SavedKnobs, "learn.controls", Tab);

/// Sets a page's knobs as a link says. Returns a clause for each value that could not be used.
pub fn set_all(slug: &str, all: &[Knob], values: link::Values) -> Vec<String> {
    let (_, bad_values) = Knobs::read(all, values.clone());
    saved().update(|saved| saved.by_page.insert(slug.into(), values));
    bad_values.iter().map(ToString::to_string).collect()
}

pub fn reset_all() {
    saved().set(SavedKnobs::default());
}

/// The knobs of one page that have been moved.
#[derive(Clone, Default, PartialEq)]
pub struct Knobs(BTreeMap<&'static str, String>);

impl Knobs {
    /// Takes the values that fit, and names those that do not. A name that no knob has is passed over.
    pub fn read(all: &[Knob], values: Vec<(String, String)>) -> (Self, Vec<BadValue>) {
        let mut knobs = Self::default();
        let mut bad_values = Vec::new();
        for (key, value) in values {
            let Some(knob) = all.iter().find(|knob| knob.key == key) else { continue };
            match knob.check(&value) {
                Ok(()) => {
                    knobs.0.insert(knob.key, value);
                }
                Err(bad_value) => bad_values.push(bad_value),
            }
        }
        (knobs, bad_values)
    }

    /// As a page's knobs have been left.
    pub fn saved(slug: &str, all: &[Knob]) -> Self {
        Self::read(all, saved().get().by_page.get(slug).cloned().unwrap_or_default()).0
    }

    /// The same, with each text back at its default.
    pub fn without_text(&self, all: &[Knob]) -> Self {
        let mut knobs = self.clone();
        knobs.0.retain(|key, _| all.iter().any(|knob| knob.key == *key && !matches!(knob.kind, Kind::Text)));
        knobs
    }

    pub fn text(&self, knob: &Knob) -> &str {
        self.0.get(knob.key).map_or(knob.default, String::as_str)
    }

    pub fn number(&self, knob: &Knob) -> f32 {
        self.text(knob).parse().expect("a number is checked before it is kept")
    }

    pub fn is_on(&self, knob: &Knob) -> bool {
        self.text(knob) == "1"
    }

    /// The place of the chosen option.
    pub fn choice(&self, knob: &Knob) -> usize {
        let Kind::Choice(options) = knob.kind else { return 0 };
        options.iter().position(|option| option.0 == self.text(knob)).unwrap_or(0)
    }

    pub fn frame(&self) -> Result<Frame, FigureError> {
        Ok(TypedPacket::read(self.text(&PACKET))?.frame)
    }

    /// Says what is sent, where that is more than was typed.
    fn note_on(&self, knob: &Knob) -> Option<&'static str> {
        let is_plain_text = knob.key == PACKET.key && TypedPacket::read(self.text(knob)).ok()?.is_plain_text;
        let header = self.text(knob).split_once(':').map(|(header, _)| header);
        is_plain_text.then_some(if header.is_some_and(|header| header.contains('>') && !header.starts_with('>')) {
            "This is no packet, so all of it is sent as a status from N0CALL. In a packet, each callsign is up to \
             six capitals or digits, perhaps with a dash and a number up to 15."
        } else {
            "This is plain text, so it is sent as a status from the example callsign N0CALL."
        })
    }

    /// `error` is why the page's figures cannot be drawn, which only a text can cause.
    pub fn control(&self, knob: &'static Knob, slug: &'static str, error: Option<&FigureError>) -> Html {
        let label = knob.label;
        let turn = Callback::from(move |value| knob.turn(slug, value));
        match knob.kind {
            Kind::Number(unit, [low, high, step]) => html! {
                <Slider<f32>
                    {label}
                    {unit}
                    range={low..=high}
                    {step}
                    value={self.number(knob)}
                    on_change={turn.reform(|n: f32| n.to_string())}
                />
            },
            Kind::Switch => {
                html!(
                    <Checkbox
                        {label}
                        checked={self.is_on(knob)}
                        on_change={turn.reform(|on| u8::from(on).to_string())}
                    />
                )
            }
            Kind::Choice(options) => html! {
                <Select<String>
                    {label}
                    value={self.text(knob).to_string()}
                    on_change={turn}
                    options={options.iter().map(|&(key, name)| (key.to_string(), name.to_string())).collect::<Vec<_>>()}
                />
            },
            Kind::Text => html! {
                <>
                    <TextField
                        {label}
                        wide=true
                        value={self.text(knob).to_string()}
                        error={error.map(|error| format!("{error} It is not used until it fits."))}
                        on_change={turn}
                    />
                    if let Some(note) = self.note_on(knob) { <small class="hint wide">{ note }</small> }
                </>
            },
            Kind::Hidden => Html::default(),
        }
    }
}
