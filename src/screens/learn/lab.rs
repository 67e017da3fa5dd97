//! The lab: any transmitter, through a channel, to every receiver.

use aprs_lab::{Channel, Receiver, Sweep, Transmitter};
use aprs_modem::Tone;
use yew::prelude::*;

use super::figures::{dac_plots, play, see_signal, tally};
use super::knobs::{Knob, Knobs, PACKET};
use super::lessons::{sine, slicing::TWIST};
use super::page::{Figures, Page, Step};
use super::pictures::{curve, drawing};
use super::sweep::NoiseSweep;
use crate::components::Fold;

/// In the order of [`Transmitter::ALL`].
const TRANSMITTERS: [(&str, &str); 5] = [
    ("ideal", Transmitter::Ideal.name()),
    ("esp32", Transmitter::Esp32.name()),
    ("pic", Transmitter::Pic.name()),
    ("rev0trac", Transmitter::Rev0Trac.name()),
    ("stm32", Transmitter::Stm32.name()),
];
const TRANSMITTER: Knob = Knob::choice("transmitter", "Transmitter", &TRANSMITTERS);
const TONE: Knob = sine::TONE.labelled("Tone to plot");
const NOISE: Knob = Knob::number("snr", "Signal to noise", "12", "dB", [0.0, 40.0, 0.5]);
const OVERDRIVE: Knob = Knob::number("overdrive", "Clipping", "0", "dB", [0.0, 30.0, 1.0]);
const CLOCK: Knob = Knob::number("clock", "Clock error", "0", "%", [-6.0, 6.0, 0.1]);
const ECHO: Knob = Knob::number("echo", "Echo", "0", "%", [0.0, 90.0, 5.0]);
const DELAY: Knob = Knob::number("delay", "Echo delay", "3", "ms", [0.2, 20.0, 0.1]);
/// In the order of [`Receiver::ALL`].
const COMPARED: [Knob; 4] = [
    Knob::switch("filters", Receiver::TwoFilters.name(), true),
    Knob::switch("multiply", Receiver::DelayMultiply.name(), true),
    Knob::switch("zeros", Receiver::ZeroCrossing.name(), true),
    Knob::switch("studio", Receiver::Studio.name(), true),
];

pub static PAGE: Page = Page {
    slug: "lab",
    title: "The lab",
    summary: "Send from four real designs, degrade the channel, and compare four receivers.",
    picture: || {
        drawing(
            [("accent", 0.25), ("first", 0.55), ("second", 0.75)]
                .map(|(class, middle)| curve(class, 0.0..1.0, |x| (14.0 * (x - middle)).tanh())),
        )
    },
    introduction: r#"
        <p>Choose a transmitter, degrade the channel, and see which receivers still get the packet. They all
        hear the very same samples. Signal to noise is <b>Eb/N0</b>: the energy of one bit against the noise
        in one hertz. It lets any two modems be compared fairly.</p>"#,
    steps: &[
        Step {
            heading: "The bench",
            idea: "",
            task: r#"
                Sweep once: the further left a curve, the better the receiver. Then change one thing, guess, and
                sweep again. Does the PIC beacon's rough 4-bit sine cost any packets? Who minds 10 dB of twist
                least? Or a 50 % echo after 3 ms?"#,
            knobs: &[
                PACKET,
                TRANSMITTER,
                NOISE,
                TWIST,
                OVERDRIVE,
                CLOCK,
                ECHO,
                DELAY,
                COMPARED[0],
                COMPARED[1],
                COMPARED[2],
                COMPARED[3],
            ],
        },
        Step {
            heading: "The transmitter",
            idea: r#"
                <p>The transmitters are models of trackers that radio amateurs have built and described.</p>"#,
            task: "",
            knobs: &[TONE],
        },
        Step { heading: "The receivers' code", idea: "", task: "", knobs: &[] },
    ],
    figures,
    question: None,
};

fn figures(knobs: &Knobs) -> Figures {
    let frame = knobs.frame()?.emit();
    let transmitter = Transmitter::ALL[knobs.choice(&TRANSMITTER)];
    let channel = Channel {
        clock_error_pct: knobs.number(&CLOCK),
        twist_db: knobs.number(&TWIST),
        echo_pct: knobs.number(&ECHO),
        echo_ms: knobs.number(&DELAY),
        ebn0_db: None,
        overdrive_db: knobs.number(&OVERDRIVE),
    };
    let sent = transmitter.send(&frame);
    let noisy = Channel { ebn0_db: Some(knobs.number(&NOISE)), ..channel };
    let audio = noisy.carry(&sent, 0);
    let receivers: Vec<_> =
        Receiver::ALL.into_iter().filter(|&r| knobs.is_on(&COMPARED[r as usize])).collect();
    let verdict = |receiver: &Receiver| {
        tally(&format!("{}: ", receiver.name()), &noisy, &sent, |audio| {
            receiver.decode(audio).contains(&frame)
        })
    };
    let (plots, _) = dac_plots(|tones| transmitter.staircase(tones), Tone::BOTH[knobs.choice(&TONE)]);
    let bench = html! {
        <>
            <div class="toolbar">
                { play("Play", &audio) }
                { see_signal(&audio) }
                { for receivers.iter().map(verdict) }
            </div>
            <NoiseSweep
                sweep={Sweep { frame: frame.clone(), transmitter, channel }}
                receivers={receivers.clone()}
            />
        </>
    };
    let design = html! {
        <>
            <p><strong>{ transmitter.name() }</strong>{ ". " }{ transmitter.design() }</p>
            <div class="pair">{ for plots }</div>
        </>
    };
    let code = html! {
        for receiver in Receiver::ALL {
            <Fold name={format!("lab.{}", receiver.name())}>
                <summary>{ receiver.name() }</summary>
                <pre tabindex="0"><code>{ receiver.source() }</code></pre>
            </Fold>
        }
    };
    Ok(vec![bench, design, code])
}
