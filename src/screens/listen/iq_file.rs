//! An IQ file: asking for what it does not say, and choosing a channel on its spectrum.

use aprs_sdr::{Description, Format};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

use crate::components::plots::Band;
use crate::components::{Select, TextField};
use crate::services::kept::{kept, use_kept};
use crate::services::receiver::iq;

#[component]
pub fn IqFile() -> Html {
    let open = iq::use_current();
    let Some(file) = open.as_ref() else { return Html::default() };
    let name = file.name();
    let description = file.description();
    let advice = match (file.spectrum(), file.offset_hz()) {
        _ if !file.has_samples() => format!("Now open {name}, which has the samples."),
        (None, _) if description.format.zip(description.rate).is_some() => format!("Looking through {name}…"),
        (None, _) if name.ends_with(".sigmf-data") => {
            "Now open its .sigmf-meta file, or enter the format and sample rate.".into()
        }
        (None, _) => format!("{name} holds IQ samples. Enter their format and sample rate."),
        (Some(_), None) => "Click on the signal that you want to hear.".into(),
        (Some(_), Some(hz)) => {
            format!("Tuned {:+.1} kHz from the centre. Click to listen elsewhere.", hz / 1000.0)
        }
    };
    let reach_hz = f64::from(description.rate.unwrap_or_default()) / 2.0;
    html! {
        <div class="radios" role="group" aria-label="IQ file">
            <div class="toolbar">
                <span class="spacer" role="status">{ advice }</span>
                if file.has_samples() { <Details name={name.to_string()} {description} /> }
                <button onclick={|_| iq::close()}>{ "Close the file" }</button>
            </div>
            if let Some(spectrum) = file.spectrum() {
                <Band
                    spectrum={spectrum.clone()}
                    centre_hz={description.centre_hz}
                    shown={-reach_hz..reach_hz}
                    channel={file.offset_hz()}
                    on_pick={iq::listen_at}
                />
            }
        </div>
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
    let typed_rate = rate.replace([',', ' '], "").parse::<u32>().ok().filter(|&rate| rate > 0);
    let typed_mhz = centre.trim().replace(',', ".").parse::<f64>().ok().filter(|mhz| mhz.is_finite());
    let [rate_error, centre_error] = [(&rate, typed_rate.is_none()), (&centre, typed_mhz.is_none())]
        .map(|(text, is_unread)| (is_unread && !text.trim().is_empty()).then_some("Enter a number."));
    let apply = move |_| {
        if let Some(rate) = typed_rate {
            iq::describe(format, rate, typed_mhz.map(|mhz| (mhz * 1e6).round()));
        }
    };
    html! {
        <>
            <Select<Format>
                label="Samples"
                value={format}
                options={Format::NAMED.map(|(format, name)| (format, name.to_string())).to_vec()}
                on_change={edit(&fields, |fields, format| fields.format = format)}
            />
            <TextField
                label="Rate (Hz)"
                example="960000"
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
            <button disabled={typed_rate.is_none() || centre_error.is_some()} onclick={apply}>
                { "Read it" }
            </button>
        </>
    }
}

fn edit<T: 'static>(fields: &Entered, set: fn(&mut Entered, T)) -> Callback<T> {
    let fields = fields.clone();
    Callback::from(move |value| {
        let mut fields = fields.clone();
        set(&mut fields, value);
        entered().set(Some(fields));
    })
}
