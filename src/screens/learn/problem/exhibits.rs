//! How a problem's exhibits look.

use aprs_course::{Chart, Exhibit, Ink};
use aprs_modem::Tone;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{play, play_slowly, tone_class, tone_letter};

pub fn view(exhibits: Vec<Exhibit>) -> Html {
    let exhibit = |exhibit| match exhibit {
        Exhibit::Line(name, line) => html!(<p class="given"><small>{ name }</small><code>{ line }</code></p>),
        Exhibit::Tones(before, tones) => tone_row(before, &tones),
        Exhibit::Chart(chart) => plot(chart),
        Exhibit::Sound(audio) => html!(<div class="toolbar">{ play("Play", &audio) }</div>),
        Exhibit::SlowSound(audio) => html!(<div class="toolbar">{ play_slowly(&audio, false) }</div>),
    };
    exhibits.into_iter().map(exhibit).collect()
}

fn tone_row(before: Tone, tones: &[Tone]) -> Html {
    let tone = |&tone: &Tone| html!(<b class={tone_class(tone)}>{ tone_letter(tone) }</b>);
    html! {
        <div class="tone-row">
            <p class="given"><small>{ "Before" }</small><span>{ tone(&before) }</span></p>
            <p class="given">
                <small>{ "The letter's tones, the first on the left" }</small>
                <span>{ for tones.iter().map(tone) }</span>
            </p>
        </div>
    }
}

fn plot(chart: Chart) -> Html {
    let Chart { title, caption, x, y, is_to_scale, curves, .. } = chart;
    let class = |ink| match ink {
        Ink::Signal => "accent",
        Ink::Dots if is_to_scale => "accent dots large",
        Ink::Dots => "accent dots",
        Ink::Reference => "dashed",
        Ink::Rule => "ink",
    };
    let lines: Vec<_> =
        curves.into_iter().map(|curve| Line::broken(class(curve.ink), curve.strokes)).collect();
    html!(<Plot {title} finding={caption} x={Axis(x.0, x.1)} y={Axis(y.0, y.1)} {is_to_scale} {lines} />)
}
