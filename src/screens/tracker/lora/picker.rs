//! Choosing the build of CA2RXU's firmware for a board, and installing it.

use std::rc::Rc;

use aprs_flash::{Erase, LoraModel, LoraVariant, Survey};
use yew::prelude::*;

use crate::components::{FileButton, Notice, Severity, icon};
use crate::screens::tracker::{choose::card, erase};
use crate::services::flasher::{self, Step, erase_for_lora, lora};

#[derive(PartialEq, Properties)]
pub struct Props {
    pub survey: Rc<Survey>,
    /// Whether installing is the view's primary action.
    pub is_primary: bool,
}

#[component]
pub fn Picker(Props { survey, is_primary }: &Props) -> Html {
    let bench = flasher::use_current();
    let opened = use_state(|| None::<&'static LoraModel>);
    let chosen_erase = use_state(|| Erase::Nothing);
    let chip = survey.board.chip;
    let models = || LoraModel::with_chip(chip);
    if models().next().is_none() {
        return html! {
            <Notice
                severity={Severity::Error}
                title={format!("CA2RXU's firmware has no build for the {}.", chip.name)}
            >
                { "It is built for the ESP32, the ESP32-S3 and the ESP32-C3." }
            </Notice>
        };
    }
    let variant = models().flat_map(|model| model.variants).find(|it| Some(it.id) == bench.draft().variant());
    let model = models().find(|model| variant.is_some_and(|it| model.variants.contains(it))).or(*opened);
    let model_card = |listed: &'static LoraModel| {
        let opened = opened.setter();
        card(icon!("circuit-board"), listed.name, listed.marks, model == Some(listed), move || {
            opened.set(Some(listed));
            lora::choose_variant(if let [only] = listed.variants { Some(only) } else { None });
        })
    };
    html! {
        <>
            <h3>{ format!("Which board is it? These have an {}, as yours does.", chip.name) }</h3>
            <div class="choices two" role="group" aria-label="Model">{ for models().map(model_card) }</div>
            if let Some(model) = model { { variants(model, variant) } }
            if let Some(variant) = variant {
                { install(variant, survey, &chosen_erase, bench.has_download_failed(), *is_primary) }
            }
        </>
    }
}

fn variants(model: &'static LoraModel, chosen: Option<&LoraVariant>) -> Html {
    let variant_card = |variant: &'static LoraVariant| {
        card(icon!("rss"), variant.name, variant.id, chosen == Some(variant), || {
            lora::choose_variant(Some(variant))
        })
    };
    html! {
        <>
            <h3>{ "Which variant?" }</h3>
            if !model.variant_marks.is_empty() { <p>{ model.variant_marks }</p> }
            <div class="choices two" role="group" aria-label="Variant">
                { for model.variants.iter().map(variant_card) }
            </div>
        </>
    }
}

fn install(
    variant: &'static LoraVariant,
    survey: &Survey,
    chosen_erase: &UseStateHandle<Erase>,
    has_download_failed: bool,
    is_primary: bool,
) -> Html {
    let must_erase = erase_for_lora(survey) == Erase::Everything;
    let erase = if must_erase { Erase::Everything } else { **chosen_erase };
    let link =
        |href: String, words: &str| html!(<a {href} target="_blank" rel="noopener noreferrer">{ words }</a>);
    html! {
        <>
            if must_erase {
                <Notice
                    severity={Severity::Warning}
                    title="This board holds files that this firmware cannot use."
                >
                    { "Installing erases them. To be able to go back, back up the flash first. " }
                    <button onclick={|_| flasher::go_to(Step::Backups)}>{ "Go to Backups" }</button>
                </Notice>
            } else if survey.config.is_some() && erase == Erase::Nothing {
                <p>{ "The board's settings and files are kept." }</p>
            }
            <div class="toolbar">
                <button
                    class={classes!(is_primary.then_some("primary"))}
                    onclick={move |_| flasher::install_lora(variant, erase)}
                >
                    { "Download and install" }
                </button>
                if !must_erase { { erase::checkbox(chosen_erase) } }
            </div>
            <p class="quiet">
                { format!("This downloads version {} of ", LoraVariant::VERSION.trim_start_matches('V')) }
                { link(LoraVariant::PROJECT_URL.into(), "LoRa APRS Tracker") }
                { " from richonguzman.github.io. It is by Ricardo Guzman, CA2RXU, under the GNU GPL, version 3 or \
                   later. The wrong variant leaves the radio or the screen off: install again with the right one." }
            </p>
            <details open={has_download_failed}>
                <summary>{ "Download it yourself" }</summary>
                <div class="toolbar">
                    <span>
                        { "Save " }
                        { link(variant.image_url(), LoraVariant::IMAGE_NAME) }
                        { ", or take it from " }
                        { link(format!("{}/releases", LoraVariant::PROJECT_URL), "the releases") }
                        { format!(", in the installer folder of {}.zip.", variant.id) }
                    </span>
                    <FileButton
                        label="Install from a file"
                        on_file={move |file| flasher::install_lora_file(file, erase)}
                    />
                </div>
                if survey.board.chip.name == "ESP32-C3" {
                    <p class="quiet">
                        { "If the image is refused for its boot loader, add the separate files from that zip's \
                           installer/firmware folder under Other firmware. Give spiffs.bin the offset 0x310000." }
                    </p>
                }
            </details>
        </>
    }
}
