//! Turns the clauses of errors into sentences that tell the user what to do.

use std::fmt::Display;

use aprs_station::Inhibit;
use yew::AttrValue;

/// A clause with a capital and a full stop.
pub fn sentence(clause: impl Display) -> AttrValue {
    let clause = clause.to_string();
    let mut letters = clause.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).chain(['.']).collect::<String>().into()
}

/// What to do so that the guard allows sending.
pub fn remedy(cause: &Inhibit) -> AttrValue {
    match cause {
        Inhibit::Off => "Start the station to transmit.".into(),
        Inhibit::NoCallsign => "Enter your callsign to transmit.".into(),
        Inhibit::Unlicensed => "Confirm under Radio that you are licensed.".into(),
        Inhibit::ExamplePosition => "The position is only the form's example. Enter a real one.".into(),
        other => sentence(other),
    }
}
