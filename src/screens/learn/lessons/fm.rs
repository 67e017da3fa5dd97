//! Lesson: how the sound rides on the radio wave.

use aprs_lab::{FmLink, RATE, Receiver, Spectrum, Transmitter};
use aprs_modem::Tone;
use yew::prelude::*;

use crate::components::plots::{Axis, Line, Plot};
use crate::screens::learn::figures::{BIT_MS, SAMPLES_PER_BIT, by_tone, count_decoded, play, play_primary};
use crate::screens::learn::knobs::{Knob, Knobs, PACKET};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::{curve, drawing, sine};
use crate::screens::learn::question::Question;

const DEVIATION: Knob = Knob::number("deviation", "Deviation", "3", "kHz", [0.5, 9.0, 0.5]);
const PRE_EMPHASIS: Knob = Knob::switch("pre", "Sender has pre-emphasis", false);
const DE_EMPHASIS: Knob = Knob::switch("de", "Receiver has de-emphasis", false);
/// Half of a channel of 12.5 kHz.
const CHANNEL_EDGE_KHZ: f64 = 6.25;
/// Fine enough to draw the carrier's cycles smoothly.
const DRAWING_RATE: u32 = 384_000;

pub static PAGE: Page = Page {
    slug: "fm",
    title: "Riding the radio wave",
    summary: "How FM carries the tones, how far to swing it, and where twist comes from.",
    picture: || drawing([curve("accent", 0.0..1.0, |x| sine(20.0 * x - 1.1 * sine(2.0 * x + 0.25)))]),
    introduction: r#"
        <p>Sound dies away within a few hundred metres. A radio wave reaches the horizon, so the radio has to make
        it carry the sound.</p>"#,
    steps: &[
        Step {
            heading: "The sound bends the carrier",
            idea: r#"
                <p>A radio sends one steady wave, the <b>carrier</b>, at about 145 million cycles a second. Where the
                sound goes up, the radio makes the carrier a little faster, and where it goes down, a little slower.
                That is <b>frequency modulation</b>, or FM.</p>
                <p>The furthest that the frequency swings each way is the <b>deviation</b>. Louder sound gives more
                deviation. The carrier's height never changes.</p>"#,
            task: "Raise the deviation, and watch the cycles crowd under each crest of the sound.",
            knobs: &[DEVIATION],
        },
        Step {
            heading: "Not too little, not too much",
            idea: r#"
                <p>A receiver turns the swing back into sound. With little deviation that sound is faint, and the hiss
                of a weak signal drowns it. With a lot, the signal spreads beyond its <b>channel</b>, the slice of
                frequencies that it is allowed. It then disturbs the neighbours, and the receiver cuts its edges
                off.</p>"#,
            task: "This station is far away. Find the least and the most deviation that get its packets through.",
            knobs: &[PACKET, DEVIATION],
        },
        Step {
            heading: "Where twist comes from",
            idea: r#"
                <p>FM's hiss is strongest in the high notes. So a voice radio favours high notes before it sends,
                which is <b>pre-emphasis</b>. The receiver turns them down again, and the hiss with them, which is
                <b>de-emphasis</b>. Microphone and speaker sockets have these filters, and data sockets do not.</p>
                <p>If only one end has its filter, one tone comes out louder than the other. The difference is the
                <b>twist</b>, counted as how many decibels <b class="space">space</b> is above
                <b class="mark">mark</b>.</p>"#,
            task: "Try all four settings of the two switches. Which two give no twist?",
            knobs: &[PRE_EMPHASIS, DE_EMPHASIS],
        },
    ],
    figures,
    question: Some(Question {
        text: "A tracker is plugged into a data socket, and you listen at a handheld's speaker. What do you hear?",
        answers: [
            ("Both tones alike", "Only one end has its filter. Switch on the de-emphasis alone, and look."),
            (
                "Mark louder than space",
                "The speaker's de-emphasis turns the high tone down, and nothing had raised it.",
            ),
            ("Space louder than mark", "That needs pre-emphasis alone. A data socket has none."),
        ],
        right: 1,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    let frame = knobs.frame()?.emit();
    let link = FmLink::new(1000.0 * knobs.number(&DEVIATION));
    let mut emphasised = link;
    emphasised.pre_emphasis = knobs.is_on(&PRE_EMPHASIS);
    emphasised.de_emphasis = knobs.is_on(&DE_EMPHASIS);
    // The twist is shown apart from the deviation, too much of which would add some of its own.
    emphasised.deviation_hz = 3000.0;
    Ok(vec![carrier(link), weak_station(link, &frame), twist(emphasised, &frame)])
}

fn carrier(link: FmLink) -> Html {
    const TONES: [Tone; 3] = [Tone::Mark, Tone::Mark, Tone::Space];
    let audio = Transmitter::Ideal.staircase(&TONES).audio();
    let wave = link.wave(&audio, DRAWING_RATE).into_iter().zip(0..);
    let points = wave.map(|(height, n)| (1000.0 * f64::from(n) / f64::from(DRAWING_RATE), height.into()));
    let time = Axis("Time, ms", 0.0..TONES.len() as f64 * BIT_MS);
    let finding = format!(
        "It swings {} kHz each way. The carrier is drawn at 12 kHz, since at 145 MHz its cycles could not be seen.",
        link.deviation_hz / 1000.0
    );
    html! {
        <>
            <Plot
                title="The sound"
                class="short"
                x={time.clone()}
                y={Axis("Sound", -0.6..0.6)}
                lines={by_tone(&audio, &TONES)}
                finding=""
            />
            <Plot
                title="The radio wave"
                class="short"
                x={time}
                y={Axis("Wave", -1.2..1.2)}
                lines={vec![Line::new("accent", points)]}
                {finding}
            />
        </>
    }
}

fn weak_station(mut link: FmLink, frame: &[u8]) -> Html {
    let sent = Transmitter::Ideal.send(frame);
    let spectrum = Spectrum::of(&link.wave(&sent, RATE.hz()));
    let centre_khz = f64::from(FmLink::DRAWN_CARRIER_HZ) / 1000.0;
    let points: Vec<_> = spectrum.points().map(|(hz, db)| (hz / 1000.0 - centre_khz, db)).collect();
    let envelope = points
        .chunks(9)
        .map(|bins| (bins[bins.len() / 2].0, bins.iter().map(|bin| bin.1).fold(f64::MIN, f64::max)));
    let edges = [-CHANNEL_EDGE_KHZ, CHANNEL_EDGE_KHZ];
    let [low_hz, high_hz] = edges.map(|khz| (1000.0 * (centre_khz + khz)) as f32);
    let lines = vec![
        Line::broken("dashed", edges.map(|khz| [(khz, -60.0), (khz, 5.0)])).named("the channel's edges"),
        Line::new("accent", envelope),
    ];
    link.carrier_to_noise_db = Some(FmLink::WEAK_STATION_DB);
    let decodes = |audio: &[f32]| Receiver::TwoFilters.decode(audio).iter().any(|heard| heard == frame);
    let outside_pct = 100.0 * spectrum.share_outside(low_hz..high_hz);
    let tries = (0..).map(|seed| link.carry(&sent, seed));
    html! {
        <>
            <div class="toolbar">
                { play_primary(&link.carry(&sent, 0)) }
                { count_decoded("", tries, 10, &sent, decodes) }
            </div>
            <Plot
                title="The radio signal's spectrum"
                x={Axis("kHz from the middle of the channel", -12.0..12.0)}
                y={Axis("dB", -60.0..5.0)}
                {lines}
                finding={format!("{outside_pct:.1} % of the power lies outside the channel.")}
            />
        </>
    }
}

fn twist(link: FmLink, frame: &[u8]) -> Html {
    /// A stretch of the destination address.
    const BITS: std::ops::Range<usize> = 124..140;
    let tones = Transmitter::tones(frame);
    let heard = link.carry(&Transmitter::Ideal.send(frame), 0);
    let excerpt = &heard[BITS.start * SAMPLES_PER_BIT..][..=BITS.len() * SAMPLES_PER_BIT];
    let peak = excerpt.iter().fold(f32::MIN_POSITIVE, |peak, sample| peak.max(sample.abs()));
    let excerpt: Vec<_> = excerpt.iter().map(|sample| sample / peak).collect();
    let finding = match link.twist_db() {
        db @ 1.0.. => format!("Space is {db:.0} dB louder than mark."),
        db @ ..-1.0 => format!("Mark is {:.0} dB louder than space.", -db),
        _ => "The two tones are equally loud: there is no twist.".into(),
    };
    html! {
        <>
            <div class="toolbar">{ play("Play", &heard) }</div>
            <Plot
                title="Out of the receiver"
                x={Axis("Time, ms", 0.0..BITS.len() as f64 * BIT_MS)}
                y={Axis("Sound", -1.1..1.1)}
                lines={by_tone(&excerpt, &tones[BITS])}
                {finding}
            />
        </>
    }
}
