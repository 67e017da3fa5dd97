//! Choosing the mode, and how frames are turned into sound.

use aprs_modem::{CheckBytes, Mode, Modulator};
use yew::prelude::*;

use super::controls::{Checkbox, Select, Slider};
use super::notice::{Notice, Severity};

#[derive(PartialEq, Properties)]
pub struct ModeProps {
    pub value: Mode,
    pub on_change: Callback<Mode>,
}

#[component]
pub fn ModeSelect(ModeProps { value, on_change }: &ModeProps) -> Html {
    let name = |mode| match mode {
        Mode::Afsk1200 => format!("{mode}, VHF"),
        Mode::Afsk300 => format!("{mode}, HF"),
        Mode::G3ruh9600 => format!("{mode}, data port"),
    };
    let options = Mode::ALL.map(|mode| (mode, name(mode))).to_vec();
    html!(<Select<Mode> label="Mode" {options} value={*value} {on_change} />)
}

/// What a radio needs for the less usual modes.
pub fn mode_advice(mode: Mode) -> Option<Html> {
    let (title, advice) = match mode {
        Mode::Afsk1200 => return None,
        Mode::Afsk300 => (
            "300 baud is for a sideband radio.",
            "Tune until the signal lies on 1600 and 1800 Hz, give or take 100. On 30 m that is 10.1476 MHz USB.",
        ),
        Mode::G3ruh9600 => (
            "9600 baud needs a cable to the radio's data port.",
            "The radio's speaker and microphone sockets filter the signal too much.",
        ),
    };
    Some(html!(<Notice severity={Severity::Info} {title}>{ advice }</Notice>))
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub sound: Modulator,
    pub on_change: Callback<Modulator>,
}

#[component]
pub fn SoundSettings(Props { sound, on_change }: &Props) -> Html {
    let sound = *sound;
    let strengths = CheckBytes::ALL.map(|check| (Some(check), format!("{} check bytes", check.get())));
    html! {
        <div class="fields roomy">
            <ModeSelect
                value={sound.mode}
                on_change={on_change.reform(move |mode| Modulator { mode, ..sound })}
            />
            <Select<Option<CheckBytes>>
                label="FX.25"
                value={sound.fx25}
                on_change={on_change.reform(move |fx25| Modulator { fx25, ..sound })}
                options={[(None, "Off".into())].into_iter().chain(strengths).collect::<Vec<_>>()}
            />
            <Slider<u32>
                label="Level"
                unit="%"
                range={1..=100}
                step=1
                value={(100.0 * sound.level).round() as u32}
                on_change={on_change.reform(move |percent| Modulator { level: percent as f32 / 100.0, ..sound })}
            />
            <Slider<u32>
                label="Preamble"
                unit="ms"
                range={10..=1500}
                step=10
                value={sound.preamble_ms}
                on_change={on_change.reform(move |preamble_ms| Modulator { preamble_ms, ..sound })}
            />
            <Slider<u32>
                label="Tail"
                unit="ms"
                range={10..=300}
                step=10
                value={sound.tail_ms}
                on_change={on_change.reform(move |tail_ms| Modulator { tail_ms, ..sound })}
            />
            if sound.mode.tones().is_some() {
                <Checkbox
                    label="Pre-emphasis"
                    checked={sound.pre_emphasis}
                    on_change={on_change.reform(move |pre_emphasis| Modulator { pre_emphasis, ..sound })}
                />
            }
        </div>
    }
}
