//! Wiring pictures: a board on the left, and each thing that it is wired to on the right.

use aprs_tracker::{Pins, Wiring};
use yew::prelude::*;

const WIDTH: usize = 360;
const BOX: usize = 84;
const ROW: usize = 23;
/// Above a part's first wire, for its name.
const HEAD: usize = 32;

/// The pin on the left, anything that is in the wire, and the pin on the right.
struct Wire(String, &'static str, &'static str);

fn wire(from: &str, through: &'static str, to: &'static str) -> Wire {
    Wire(from.into(), through, to)
}

pub fn name(wiring: Wiring) -> &'static str {
    match wiring {
        Wiring::SuperMini => "ESP32-C3 SuperMini",
        Wiring::Xiao => "XIAO ESP32C3",
        _ => "Another ESP32-C3",
    }
}

pub fn ours(wiring: Wiring) -> Html {
    /// The GPIO behind each of the XIAO's pins, from D0.
    const XIAO: [u8; 11] = [2, 3, 4, 5, 6, 7, 21, 20, 8, 9, 10];
    let pin = |gpio: u8, through, to| match XIAO.iter().position(|&pin| pin == gpio && wiring == Wiring::Xiao)
    {
        Some(number) => Wire(format!("D{number}"), through, to),
        None => Wire(format!("GPIO{gpio}"), through, to),
    };
    let pins = wiring.pins();
    // GPIO2 and GPIO8 have to be high for the chip to start.
    let pull_up = |gpio| if [Pins::PTT, 8].contains(&gpio) { "10 kΩ pull-up to 3V3" } else { "" };
    let ground = || wire("GND", "", "GND");
    let radio = vec![
        pin(Pins::PTT, pull_up(Pins::PTT), "PTT"),
        pin(pins.radio_power, pull_up(pins.radio_power), "PD"),
        pin(pins.audio, "audio filter", "MIC_IN"),
        pin(pins.squelch, "through 1 kΩ", "SQ"),
        pin(pins.to_radio.unwrap_or(pins.to_gps), "through 1 kΩ", "RXD"),
        pin(pins.from_radio, pull_up(pins.from_radio), "TXD"),
        ground(),
    ];
    let gps =
        vec![pin(pins.from_gps, "", "TX"), pin(pins.to_gps, "", "RX"), wire("3V3", "", "VCC"), ground()];
    let cell = vec![
        pin(pins.battery, "halved by 2 × 100 kΩ", "+"),
        wire("3V3", "3.3 V regulator", "+"),
        wire("GND", "", "−"),
    ];
    let weather = vec![pin(pins.sda, "", "SDA"), pin(pins.scl, "", "SCL"), wire("3V3", "", "VCC"), ground()];
    let board = if wiring == Wiring::Xiao { "XIAO" } else { "ESP32-C3" };
    let caption = "The radio's VBAT goes straight to the cell, with 470 µF across it. Put a 2 m low-pass filter \
                   before the antenna. The BME280 is optional. The audio filter's circuit is in the manual.";
    picture(board, &[("Radio", radio), ("GPS", gps), ("Li-ion cell", cell), ("BME280", weather)], caption)
}

pub fn va7rcv() -> Html {
    let adapter = vec![wire("J8 pin 1", "", "RX"), wire("J8 pin 2", "", "TX"), wire("J8 pin 3", "", "GND")];
    let supply = vec![
        wire("J3 pin 4", "", "3.3 V"),
        wire("J3 pin 1", "for the radio", "4 V"),
        wire("J3 pin 2", "", "GND"),
    ];
    let caption = "The board has no USB. J8 is its programming header, and J3 its power terminal. The USB-serial \
                   adapter must use 3.3 V logic levels.";
    picture("Tracker", &[("Adapter", adapter), ("Supply", supply)], caption)
}

fn picture(board: &str, parts: &[(&str, Vec<Wire>)], caption: &str) -> Html {
    let mut top = 1;
    let mut drawn = Vec::new();
    let mut words = Vec::new();
    for (name, wires) in parts {
        let height = HEAD + ROW * wires.len() - ROW / 3;
        drawn.push(outline(name, WIDTH - BOX - 1, top, height));
        drawn.extend(wires.iter().enumerate().map(|(row, wire)| line(wire, top + HEAD + ROW * row)));
        words.extend(wires.iter().map(|Wire(from, through, to)| format!("{from} to {name} {to} {through}")));
        top += height + 8;
    }
    html! {
        <figure class="wiring">
            <svg
                viewBox={format!("0 0 {WIDTH} {}", top - 6)}
                role="img"
                aria-label={format!("Wiring: {}", words.join("; "))}
            >
                { outline(board, 1, 1, top - 9) }
                { for drawn }
            </svg>
            <figcaption class="quiet">{ caption }</figcaption>
        </figure>
    }
}

fn outline(name: &str, left: usize, top: usize, height: usize) -> Html {
    html! {
        <>
            <rect
                x={left.to_string()}
                y={top.to_string()}
                width={BOX.to_string()}
                height={height.to_string()}
                rx="6"
            />
            <text class="part" x={(left + BOX / 2).to_string()} y={(top + 16).to_string()}>{ name }</text>
        </>
    }
}

fn line(Wire(from, through, to): &Wire, y: usize) -> Html {
    let class = match *to {
        "GND" | "−" => "ground",
        _ if from == "3V3" || to.ends_with(" V") => "supply",
        _ => "data",
    };
    let left = BOX + 1;
    let right = WIDTH - BOX - 1;
    let text = |class: &'static str, x: usize, y: usize, words: &str| {
        let x = x.to_string();
        let y = y.to_string();
        html!(<text {class} {x} {y}>{ words }</text>)
    };
    html! {
        <>
            <path {class} d={format!("M{left} {y}H{right}")} />
            <path class={classes!(class, "ends")} d={format!("M{left} {y}h0M{right} {y}h0")} />
            { text("from", left - 8, y + 4, from) }
            { text("through", WIDTH / 2, y - 4, through) }
            { text("to", right + 8, y + 4, to) }
        </>
    }
}
