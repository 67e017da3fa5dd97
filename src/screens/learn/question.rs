//! The question that ends a lesson.

use yew::prelude::*;

use super::progress;
use crate::components::{Notice, Severity};

#[derive(Clone, Copy, PartialEq)]
pub struct Question {
    pub text: &'static str,
    /// Each answer, and what to say to a student who picks it.
    pub answers: [(&'static str, &'static str); 3],
    pub right: usize,
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub slug: &'static str,
    pub question: Question,
}

#[component]
pub fn Ask(&Props { slug, question }: &Props) -> Html {
    let picked = progress::use_current().pick(slug).filter(|&index| index < question.answers.len());
    html! {
        <fieldset class="panel question">
            <legend>{ question.text }</legend>
            for (index, (answer, _)) in question.answers.into_iter().enumerate() {
                <label class="check">
                    <input
                        type="radio"
                        name="answer"
                        checked={picked == Some(index)}
                        onchange={move |_| progress::pick(slug, index)}
                    />
                    { answer }
                </label>
            }
            if let Some(index) = picked {
                <Notice
                    severity={if index == question.right { Severity::Info } else { Severity::Warning }}
                    title={if index == question.right { "Right." } else { "Not quite." }}
                >
                    { question.answers[index].1 }
                </Notice>
            }
        </fieldset>
    }
}
