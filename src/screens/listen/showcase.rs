//! For the first visit: one packet from its sound to its meaning, worked out by the real modulator and parser.

use std::fmt::Write;
use std::ops::Range;

use aprs_log::{Entry, Provenance, summary};
use aprs_modem::hdlc::{self, Bit, Role};
use aprs_modem::{Modulator, SampleRate, Tone};
use aprs_packet::aprs;
use aprs_packet::ax25::Frame;
use yew::prelude::*;

use crate::components::inspector::{Layout, Part, colour};
use crate::components::{SymbolIcon, icon_of_payload};
use crate::services::navigation::{Route, link};
use crate::services::settings;

const LINE: &str = "Q4SKY-11>APZ001:!4910.20N/12241.40WO078/031/A=041200 School balloon";
const FIRST_FIELD: &str = "Latitude";
/// More would make the tones too narrow to tell apart on a phone.
const BYTES_SHOWN: usize = 3;
const FLAG_COUNT: usize = 2;

struct Example {
    entry: Entry,
    layout: Layout,
    bits: Vec<Bit>,
    /// One for each bit.
    tones: Vec<Tone>,
    /// From the start of the first bit.
    samples: Vec<f32>,
    samples_per_bit: usize,
}

impl Example {
    fn new() -> Self {
        let frame: Frame = LINE.parse().expect("the example is well formed");
        let entry = Entry::of_frame(&frame, None, Provenance::Demo);
        let layout = Layout::new(entry.packet(), Some(&frame), aprs::read(entry.packet()).fields);
        let bits = hdlc::encode(&frame.emit(), FLAG_COUNT, FLAG_COUNT);
        let tones: Vec<_> = hdlc::nrzi(bits.iter().copied()).collect();
        let modulator = Modulator { level: 1.0, ..Modulator::new(SampleRate::STUDIO) };
        let samples_per_bit = (modulator.rate.hz() / modulator.mode.baud()) as usize;
        let sound = modulator.sound(tones.iter().copied());
        let fade_in_len = (sound.len() - tones.len() * samples_per_bit) / 2;
        Self { entry, layout, bits, samples: sound.skip(fade_in_len).collect(), tones, samples_per_bit }
    }

    /// The bits of a byte, with any that were stuffed in before the next.
    fn bits_of(&self, byte: usize) -> Range<usize> {
        let start_of =
            |byte| self.bits.iter().position(|bit| bit.role == Role::Data(byte)).unwrap_or_default();
        start_of(byte)..start_of(byte + 1)
    }

    /// An SVG path of the waveform during those bits of a range that have one tone, in units of samples.
    fn waveform(&self, bits: Range<usize>, tone: Tone) -> String {
        let mut path = String::new();
        for bit in bits.filter(|&bit| self.tones[bit] == tone) {
            let first = bit * self.samples_per_bit;
            for sample in first..=first + self.samples_per_bit {
                let pen = if sample == first { 'M' } else { 'L' };
                write!(path, "{pen}{sample} {:.2}", -self.samples[sample]).ok();
            }
        }
        path
    }

    /// An SVG path with a bar for each bit that has one tone, in units of bits.
    fn bars(&self, tone: Tone) -> String {
        let top = u8::from(tone == Tone::Mark);
        let mut path = String::new();
        for bit in (0..self.tones.len()).filter(|&bit| self.tones[bit] == tone) {
            write!(path, "M{bit} {top}h1v1h-1z").ok();
        }
        path
    }
}

#[component]
pub fn Showcase() -> Html {
    let example = use_memo((), |()| Example::new());
    let units = settings::use_current().units();
    let parts = &example.layout.parts;
    let chosen = use_state_eq(|| parts.iter().position(|part| part.name == FIRST_FIELD).unwrap_or_default());
    let part = &parts[*chosen];
    let bytes = part.bytes.start..part.bytes.start + BYTES_SHOWN;
    let bits = example.bits_of(bytes.start).start..example.bits_of(bytes.end - 1).end;
    let field = |(index, part): (usize, &Part)| {
        let choose = Callback::from({
            let chosen = chosen.setter();
            move |()| chosen.set(index)
        });
        html! {
            <button
                class={colour(part.kind)}
                aria-pressed={(index == *chosen).to_string()}
                onpointerenter={choose.reform(drop)}
                onclick={choose.reform(drop)}
            >
                <code>{ &part.text }</code>
                <small>{ part.name }</small>
            </button>
        }
    };
    let fields = parts.iter().enumerate().filter(|(_, part)| !part.text.is_empty());
    let milliseconds = 1000 * example.samples.len() / SampleRate::STUDIO.hz() as usize;
    html! {
        <figure class="showcase instrument" aria-label="A packet from sound to meaning">
            <span class="stage">{ "Packet" }<small>{ format!("{milliseconds} ms") }</small></span>
            { whole_packet(&example, &bits) }
            <span class="stage">
                { "Sound" }
                <small>
                    <span class="mark">{ "1200" }</span>
                    { ", " }
                    <span class="space">{ "2200" }</span>
                    { " Hz" }
                </small>
            </span>
            { sound(&example, &bits) }
            <span class="stage">{ "Bits" }<small>{ "a change is 0" }</small></span>
            <div class="cells">
                for bit in bits.clone() {
                    <span class={class_of(example.tones[bit])}>{ u8::from(example.bits[bit].value) }</span>
                }
            </div>
            <span class="stage">{ "Bytes" }</span>
            <div class="cells">for byte in bytes { { byte_cell(&example, byte) } }</div>
            <span class="stage">{ "Fields" }<small>{ "point at one" }</small></span>
            <div class="parts">{ for fields.map(field) }</div>
            <span class="stage">{ "Meaning" }</span>
            <div class="meaning">
                <SymbolIcon icon={icon_of_payload(&example.entry.reading().payload)} />
                <strong>{ summary(&example.entry, units) }</strong>
                <p class="quiet">{ format!("{}: {}", part.name, part.meaning) }</p>
                <a href={link::href(&Route::Signal, [("packet", LINE)])}>{ "Explore this signal" }</a>
            </div>
        </figure>
    }
}

fn class_of(tone: Tone) -> &'static str {
    if tone == Tone::Mark { "mark" } else { "space" }
}

/// Every bit's tone, with a frame around those that are magnified below.
fn whole_packet(example: &Example, magnified: &Range<usize>) -> Html {
    html! {
        <svg
            class="whole"
            role="img"
            aria-label="The tones of the whole packet"
            viewBox={format!("0 -0.4 {} 2.8", example.bits.len())}
            preserveAspectRatio="none"
        >
            for tone in Tone::BOTH { <path class={class_of(tone)} d={example.bars(tone)} /> }
            <rect x={magnified.start.to_string()} y="-0.3" width={magnified.len().to_string()} height="2.6" />
        </svg>
    }
}

fn sound(example: &Example, bits: &Range<usize>) -> Html {
    let per_bit = example.samples_per_bit;
    html! {
        <svg
            class="wave"
            role="img"
            aria-label="The waveform of three bytes: a low tone and a high tone in turn"
            viewBox={format!("{} -1.2 {} 2.4", bits.start * per_bit, bits.len() * per_bit)}
            preserveAspectRatio="none"
        >
            for tone in Tone::BOTH { <path class={class_of(tone)} d={example.waveform(bits.clone(), tone)} /> }
        </svg>
    }
}

fn byte_cell(example: &Example, byte: usize) -> Html {
    let layout = &example.layout;
    let kind = layout.owner(byte).map(|part| colour(layout.parts[part].kind));
    html! {
        <span class={classes!("byte", kind)} ~style={format!("flex-grow: {}", example.bits_of(byte).len())}>
            <b>{ layout.character(byte) }</b>
            <small>{ format!("0x{:02x}", layout.bytes[byte]) }</small>
        </span>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_bit_is_drawn_over_the_tone_that_carries_it() {
        let example = Example::new();
        assert!(example.entry.reading().violations.is_empty());
        for (bit, &tone) in example.tones.iter().enumerate() {
            let samples = &example.samples[bit * example.samples_per_bit..][..example.samples_per_bit];
            // A sine's second difference is in proportion to the square of its frequency.
            let curvature: f32 = samples.windows(3).map(|s| (s[0] - 2.0 * s[1] + s[2]).abs()).sum();
            let level: f32 = samples.iter().map(|sample| sample.abs()).sum();
            let hz = (curvature / level).sqrt() * 48_000.0 / std::f32::consts::TAU;
            assert_eq!(hz < 1700.0, tone == Tone::Mark, "bit {bit} is at {hz} Hz");
        }
    }
}
