//! How many trackers one channel can serve.

use aprs_lab::Aloha;
use yew::prelude::*;

use crate::components::Slider;
use crate::components::plots::{Axis, Line, Plot};
use crate::services::kept::{kept, use_kept};

/// Throughput depends only on the offered load, in trackers for each slot. So a channel with this many slots is
/// simulated once, and its curves are scaled.
const SLOTS: usize = 100;
const MOST_LOAD: usize = 2;
const RULES: [(Aloha, &str, &str); 3] = [
    (Aloha::Pure, "first", "pure"),
    (Aloha::Slotted, "second", "slotted"),
    (Aloha::Reservation, "accent", "reservation"),
];

kept!(fn interval_minutes() -> Option<u32>, "lora.interval", Draft);

#[derive(PartialEq, Properties)]
pub struct Props {
    /// Of one beacon, in seconds.
    pub airtime: f64,
}

#[component]
pub fn Capacity(&Props { airtime }: &Props) -> Html {
    let minutes = use_kept(interval_minutes()).unwrap_or(2);
    let curves = use_memo((), |()| {
        let curve = |rules: Aloha| {
            (0..=MOST_LOAD * SLOTS)
                .step_by(10)
                .map(move |n| (n as f64 / SLOTS as f64, rules.throughput(SLOTS, n, 1)))
        };
        RULES.map(|(rules, ..)| curve(rules).collect::<Vec<_>>())
    });
    let slots = 60.0 * f64::from(minutes) / airtime;
    let per_minute = 60.0 / airtime;
    let scaled = |curve: &[(f64, f64)]| {
        curve.iter().map(|(load, share)| (load * slots, share * per_minute)).collect::<Vec<_>>()
    };
    let lines: Vec<_> = RULES
        .iter()
        .zip(&*curves)
        .map(|((_, class, name), curve)| Line::new(class, scaled(curve)).named(name))
        .collect();
    let peak = |((.., name), curve): (&(Aloha, &str, &str), &Vec<_>)| {
        let (trackers, delivered) =
            scaled(curve).into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
        format!("{name} {delivered:.0} a minute, near {trackers:.0} trackers")
    };
    html! {
        <section class="panel" aria-label="Capacity">
            <div class="toolbar">
                <h2 class="spacer">{ "One channel, many trackers" }</h2>
                <Slider<u32>
                    label="Beacon every"
                    unit="min"
                    range={1..=30}
                    step=1
                    value={minutes}
                    on_change={|minutes| interval_minutes().set(Some(minutes))}
                />
            </div>
            <Plot
                title="Packets delivered, by kind of ALOHA"
                x={Axis("Trackers", 0.0..MOST_LOAD as f64 * slots)}
                y={Axis("Each minute", 0.0..per_minute)}
                {lines}
                finding={format!("At best: {}.", RULES.iter().zip(&*curves).map(peak).collect::<Vec<_>>().join("; "))}
            />
            <p class="quiet">
                { "A seeded simulation. Every tracker sends this frame and is heard equally well; any \
                   overlap ruins both packets; nothing is repeated. Slots are one packet long. A reserved \
                   slot is kept until its tracker leaves, which 2 % do in each interval, and the gateway's \
                   replies take no time. Real LoRa often saves the stronger of two packets, so it does \
                   somewhat better." }
            </p>
        </section>
    }
}
