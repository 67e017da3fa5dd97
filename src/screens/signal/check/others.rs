//! Would others hear it? The lab's classic receivers on the same sound.

use aprs_lab::{Audition, Margin, Receiver};
use yew::prelude::*;

use super::trials::{Others, Trial};

pub const QUESTION: &str = "Would others hear it?";

/// For a cell of the table.
pub fn summary(others: Others) -> String {
    match others {
        Others::Untried => "not tried yet".into(),
        Others::NeedsCable => "needs a cable".into(),
        Others::OtherMode => "1200 baud only".into(),
        Others::Margins(margins) => {
            format!("{} of 3", margins.iter().filter(|margin| margin.db.is_some()).count())
        }
    }
}

pub fn answer(others: Others) -> String {
    match others {
        Others::Untried => "The classic receivers have not been tried on it yet.".into(),
        Others::NeedsCable => {
            "That needs a cable. This sound has a room's echo, which the transmitter did not send.".into()
        }
        Others::OtherMode => "The classic receivers are for 1200 baud only.".into(),
        Others::Margins(_) => format!("{} classic receivers decode this sound.", summary(others)),
    }
}

/// Each receiver's name, its margin, and its margin for a perfect signal.
pub fn rows(others: Others) -> Vec<[String; 3]> {
    let Others::Margins(margins) = others else { return Vec::new() };
    let row = |(receiver, margin): (Receiver, Margin)| {
        let own = margin.db.map_or("no decode".into(), |db| format!("{db:.0} dB"));
        [receiver.name().into(), own, format!("{:.0} dB", margin.perfect_db)]
    };
    Receiver::CLASSIC.into_iter().zip(margins).map(row).collect()
}

pub fn view(trial: &Trial) -> Html {
    let rows = rows(trial.others);
    html! {
        <section class="panel" aria-label={QUESTION}>
            <h2>{ QUESTION }</h2>
            <p>{ answer(trial.others) }</p>
            if !rows.is_empty() {
                <table class="figures">
                    <tr>
                        <td />
                        <th scope="col">{ "Margin" }</th>
                        <th scope="col" class="quiet">{ "Perfect signal" }</th>
                    </tr>
                    for [name, own, perfect] in rows {
                        <tr>
                            <th scope="row">{ name }</th>
                            <td>{ own }</td>
                            <td class="quiet">{ perfect }</td>
                        </tr>
                    }
                </table>
                <p class="hint">
                    { format!(
                        "The margin is how far noise can rise, from {} dB under the signal, before half of the \
                         packets are lost.",
                        Audition::QUIET_DB
                    ) }
                </p>
            }
        </section>
    }
}
