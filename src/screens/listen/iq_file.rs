//! An IQ file: asking for what it does not say, and choosing a channel on its spectrum.

use aprs_sdr::{Description, Format};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::components::plots::Band;
use crate::components::{Select, TextField};
use crate::services::kept::{kept, use_kept};
use crate::services::recordings::{self, OpenFile, Stage};

#[component]
pub fn IqFile() -> Html {
    let shelf = recordings::use_current();
    let Some(file) = shelf.shown() else { return Html::default() };
    let description = file.description();
    let band = file.band();
    let reach_hz = f64::from(description.and_then(|description| description.rate).unwrap_or_default()) / 2.0;
    let other_channels = band.busy_offsets_hz.iter().copied().filter(|&hz| Some(hz) != band.offset_hz);
    html! {
        <div class="radios" role="group" aria-label="IQ file">
            <div class="toolbar">
                <span class="spacer" role="status">{ advice(file) }</span>
                for offset_hz in other_channels {
                    <button onclick={move |_| recordings::listen_at(offset_hz)}>
                        { format!("Packets at {:+.1} kHz", offset_hz / 1000.0) }
                    </button>
                }
                if let Some(description) = description { <Details name={file.name()} {description} /> }
                if description.is_some_and(|description| description.format == Some(Format::Wav)) {
                    <button class="plain" onclick={|_| recordings::read_as_sound()}>
                        { "Read it as sound" }
                    </button>
                }
                <button
                    class="plain"
                    onclick={|_| recordings::close()}
                >
                    { "Close the file" }
                </button>
            </div>
            if let Some(spectrum) = &band.spectrum {
                <Band
                    spectrum={spectrum.clone()}
                    centre_hz={description.and_then(|description| description.centre_hz)}
                    shown={-reach_hz..reach_hz}
                    channel={band.offset_hz}
                    on_pick={recordings::listen_at}
                />
            }
        </div>
    }
}

fn advice(file: &OpenFile) -> String {
    let name = file.name();
    let is_sigmf = name.to_lowercase().ends_with(".sigmf-data");
    match (file.stage(), file.band().offset_hz) {
        (Stage::NeedsSamples, _) => format!("Now open the file with the samples that {name} describes."),
        (Stage::NeedsDescription, _) if is_sigmf => {
            "Now open its .sigmf-meta file, or enter the format and sample rate.".into()
        }
        (Stage::NeedsDescription, _) => {
            format!("{name} holds IQ samples. Enter their format and sample rate.")
        }
        (Stage::NeedsChannel, _) => format!("No signal was found in {name}. Click where you want to listen."),
        (_, Some(hz)) => format!("Tuned {:+.1} kHz from the centre. Click to listen elsewhere.", hz / 1000.0),
        (_, None) => format!("{name} is read as IQ."),
    }
}

/// What has been entered and not yet applied.
#[derive(Clone, Serialize, Deserialize)]
struct Entered {
    /// The file's name and description, which these fields started from.
    about: String,
    format: Format,
    rate: String,
    centre: String,
}

kept!(fn entered() -> Option<Entered>, "listen.iq", Tab);

#[derive(PartialEq, Properties)]
struct Props {
    name: String,
    description: Description,
}

#[component]
fn Details(Props { name, description }: &Props) -> Html {
    let about = format!("{name} {description:?}");
    let fields =
        use_kept(entered()).clone().filter(|entered| entered.about == about).unwrap_or_else(|| Entered {
            about,
            format: description.format.unwrap_or(Format::Cu8),
            rate: description.rate.map(|rate| rate.to_string()).unwrap_or_default(),
            centre: description.centre_hz.map(|hz| (hz / 1e6).to_string()).unwrap_or_default(),
        });
    let Entered { format, rate, centre, .. } = fields.clone();
    let typed_rate = aprs_sdr::parse_rate(&rate);
    let typed_centre_hz = parse_centre_hz(&centre);
    let rate_error = (typed_rate.is_none() && !rate.trim().is_empty()).then_some("Like 960000 or 1.024M.");
    let centre_error = (typed_centre_hz.is_none() && !centre.trim().is_empty()).then_some("Like 144.8.");
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        if let Some(rate) = typed_rate {
            recordings::describe(format, rate, typed_centre_hz);
        }
    };
    html! {
        <form class="unboxed" {onsubmit}>
            <Select<Format>
                label="Samples"
                value={format}
                options={Format::ALL.iter().map(|&format| (format, format.name().to_string())).collect::<Vec<_>>()}
                on_change={edit(&fields, |fields, format| fields.format = format)}
            />
            <TextField
                label="Rate (Hz)"
                example="1.024M"
                value={rate}
                error={rate_error}
                on_change={edit(&fields, |fields, rate| fields.rate = rate)}
            />
            <TextField
                label="Centre (MHz)"
                example="If known"
                value={centre}
                error={centre_error}
                on_change={edit(&fields, |fields, centre| fields.centre = centre)}
            />
            <button disabled={typed_rate.is_none() || centre_error.is_some()}>{ "Read it" }</button>
        </form>
    }
}

/// In megahertz, unless it has a unit or is too large for that.
fn parse_centre_hz(text: &str) -> Option<f64> {
    const MAX_CENTRE_HZ: f64 = 100e9;
    let in_megahertz = aprs_sdr::parse_hz(&format!("{text}M")).filter(|&hz| hz < MAX_CENTRE_HZ);
    in_megahertz.or_else(|| aprs_sdr::parse_hz(text))
}

fn edit<T: 'static>(fields: &Entered, set: fn(&mut Entered, T)) -> Callback<T> {
    let fields = fields.clone();
    Callback::from(move |value| {
        let mut fields = fields.clone();
        set(&mut fields, value);
        entered().set(Some(fields));
    })
}
