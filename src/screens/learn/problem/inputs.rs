//! A problem's controls. Each reads the answer so far, and hands over the next.

use aprs_course::{Input, Scale};
use yew::prelude::*;

use crate::components::{Slider, TextField};

pub fn view(input: &Input, answer: &str, on_answer: &Callback<String>) -> Html {
    match input {
        Input::Text { label, .. } => {
            html!(<TextField label={*label} value={answer.to_string()} on_change={on_answer} />)
        }
        Input::Tones(_) => tones(answer, on_answer),
        Input::Sliders(scales) => sliders(scales, answer, on_answer),
        Input::Flip(bytes) => flip(bytes, answer.parse().ok(), on_answer),
        Input::Choice(options) => choice(options, answer, on_answer),
    }
}

/// A column for each tone, with a button for mark and one for space.
fn tones(answer: &str, on_answer: &Callback<String>) -> Html {
    let button = |place: usize, set: char, (letter, name): (char, &'static str)| {
        let next: String =
            answer.chars().enumerate().map(|(at, old)| if at == place { letter } else { old }).collect();
        html! {
            <button
                type="button"
                class={name}
                aria-label={format!("Tone {}: {name}", place + 1)}
                aria-pressed={(set == letter).to_string()}
                onclick={on_answer.reform(move |_| next.clone())}
            >
                { letter }
            </button>
        }
    };
    html! {
        <div class="tone-switches">
            for (place, set) in answer.chars().enumerate() {
                <div>
                    <small>{ place + 1 }</small>
                    { for [('S', "space"), ('M', "mark")].map(|tone| button(place, set, tone)) }
                </div>
            }
        </div>
    }
}

fn sliders(scales: &'static [Scale], answer: &str, on_answer: &Callback<String>) -> Html {
    let values: Vec<_> =
        scales.iter().enumerate().map(|(place, scale)| scale.value_in(answer, place)).collect();
    let slider = |(place, scale): (usize, &Scale)| {
        let others = values.clone();
        let on_change = on_answer.reform(move |value| {
            let mut values = others.clone();
            values[place] = value;
            Scale::answer(values)
        });
        html! {
            <Slider<f32>
                label={scale.label}
                unit={scale.unit}
                range={scale.min..=scale.max}
                step={scale.step}
                value={values[place]}
                {on_change}
            />
        }
    };
    html!(<div class="sliders">{ for scales.iter().enumerate().map(slider) }</div>)
}

/// Pressing a bit undoes the flip of any other.
fn flip(bytes: &[u8], flipped: Option<usize>, on_answer: &Callback<String>) -> Html {
    let button = |number: usize| {
        let is_flipped = flipped == Some(number);
        let value = (bytes[number / 8] >> (number % 8) & 1) ^ u8::from(is_flipped);
        let next = if is_flipped { String::new() } else { number.to_string() };
        html! {
            <button
                type="button"
                aria-label={format!("Letter {}, the bit worth {}: {value}", number / 8 + 1, 1 << (number % 8))}
                aria-pressed={is_flipped.to_string()}
                onclick={on_answer.reform(move |_| next.clone())}
            >
                { value }
            </button>
        }
    };
    html! {
        <div class="octets flippable">
            for (index, &byte) in bytes.iter().enumerate() {
                <div class="octet">
                    <code>{ format!("{} is {byte}", char::from(byte)) }</code>
                    <div>{ for (8 * index..8 * index + 8).map(button) }</div>
                </div>
            }
        </div>
    }
}

fn choice(options: &[&'static str], answer: &str, on_answer: &Callback<String>) -> Html {
    html! {
        for &option in options {
            <label class="check">
                <input
                    type="radio"
                    name="choice"
                    checked={option == answer}
                    onchange={on_answer.reform(move |_| option.to_string())}
                />
                { option }
            </label>
        }
    }
}
