//! Lesson: three ways to write a position, and how digipeaters spread it.

use aprs_lab::RATE;
use aprs_modem::Modulator;
use aprs_packet::aprs::{self, Coordinates, Format, Payload, Position, Symbol};
use aprs_packet::{ax25::Frame, text, tnc2::Packet};
use yew::prelude::*;

use crate::screens::learn::figure_error::FigureError;
use crate::screens::learn::figures::play;
use crate::screens::learn::knobs::{Knob, Knobs};
use crate::screens::learn::page::{Figures, Page, Step};
use crate::screens::learn::pictures::lettering;
use crate::screens::learn::question::Question;

const LATITUDE: Knob = Knob::number("latitude", "Latitude", "49.2741", "°", [-80.0, 80.0, 0.0001]);
const LONGITUDE: Knob = Knob::number("longitude", "Longitude", "-123.1203", "°", [-179.0, 179.0, 0.0001]);
const HOPS: Knob = Knob::number("hops", "Path asks for", "2", "hops", [0.0, 5.0, 1.0]);
/// Digipeaters from the middle of the map to its edge.
const REACH: i32 = 4;

pub static PAGE: Page = Page {
    slug: "aprs",
    title: "APRS and its paths",
    summary: "One position written three ways, and how it travels beyond the horizon.",
    picture: || {
        lettering(&[
            ("is-position", "4916.45N"),
            ("is-symbol", "/"),
            ("is-position", "12307.22W"),
            ("is-symbol", ">"),
        ])
    },
    introduction: r#"
        <p>APRS is the set of rules for the information in a frame. Its first character says what follows: a
        position, a message, the weather.</p>"#,
    steps: &[
        Step {
            heading: "One position, three ways",
            idea: r#"
                <p><b>Plain</b> is degrees and minutes, which are sixtieths of a degree,
                that you can read. <b>Compressed</b> counts in base 91, using
                most of the printable characters as digits, and is both shorter and finer. <b>Mic-E</b> hides the
                latitude in the destination address, which has to be sent anyway.</p>"#,
            task: r#"
                Move the latitude, and see which characters change in each format."#,
            knobs: &[LATITUDE, LONGITUDE],
        },
        Step {
            heading: "Beyond the horizon",
            idea: r#"
                <p>A handheld reaches a few kilometres, so hilltop stations called
                <b class="is-path">digipeaters</b> repeat what they hear. The path <code>WIDE2-2</code> asks for two
                <b>hops</b>. Each digipeater subtracts one from the last number, and puts its own callsign before
                the <code>WIDE</code>. A star follows the last entry that is used up. A digipeater ignores a packet
                that it has just repeated.</p>"#,
            task: r#"
                Ask for more hops, and watch the time on the air grow. Every station shares that one frequency."#,
            knobs: &[HOPS],
        },
    ],
    figures,
    question: Some(Question {
        text: "On this map, a packet asks for four hops instead of two. How many repeats does that cause?",
        answers: [
            ("Twice as many", "It spreads over an area, not along a line. Move the slider and count."),
            ("Five times as many", "25 repeats instead of 5. That is why two hops is the recommended limit."),
            (
                "Just as many, but further away",
                "Every digipeater on the way sends it too. Move the slider and count.",
            ),
        ],
        right: 1,
    }),
};

fn figures(knobs: &Knobs) -> Figures {
    let [latitude, longitude] = [LATITUDE, LONGITUDE].map(|knob| f64::from(knobs.number(&knob)));
    let coordinates = Coordinates::new(latitude, longitude)?;
    let hops = knobs.number(&HOPS) as i32;
    let modulator = Modulator::new(RATE);
    let write = |format, made: i32| -> Result<Frame, FigureError> {
        let symbol = Symbol { table: b'/', code: b'>' };
        let course_deg = Some(88.0);
        let speed_kmh = Some(50.0);
        let position = Position { format, coordinates, symbol, course_deg, speed_kmh, ..Position::default() };
        let emitted = Payload::Position(position).emit()?;
        let line =
            format!("N0CALL>{}{}:{}", emitted.destination, path(hops, made), text::escape(&emitted.info));
        Ok(line.parse()?)
    };
    let row = |(format, name): (Format, &str)| {
        let frame = write(format, 0)?;
        let packet = Packet::from(&frame);
        let off_m = aprs::skim(&packet)
            .payload
            .position()
            .map_or(0.0, |read| 1000.0 * read.coordinates.course_to(coordinates).0);
        Ok::<_, FigureError>(html! {
            <li>
                <span>
                    <strong>{ name }</strong>
                    { format!(": {} bytes, {off_m:.1} m off", packet.info.len()) }
                </span>
                <code>{ format!("{}:{}", packet.destination, text::escape(&packet.info)) }</code>
                { play("Play", &modulator.transmit(&frame.emit()).collect::<Vec<_>>()) }
            </li>
        })
    };
    let rows =
        [(Format::Plain, "Plain"), (Format::Compressed, "Compressed"), (Format::MicE, "Mic-E")].map(row);

    // Each digipeater hears its four neighbours, and the one in the middle hears the car.
    let places = (-REACH..=REACH).flat_map(|y| (-REACH..=REACH).map(move |x| x.abs() + y.abs() + 1));
    let repeats: Vec<i32> = places.clone().filter(|&hop| hop <= hops).collect();
    let airtime = |&made: &i32| write(Format::Plain, made).map(|frame| modulator.airtime(&frame.emit()));
    let seconds = [0].iter().chain(&repeats).map(airtime).sum::<Result<f32, _>>()?;
    let formats = html! {
        <>
            <p>{ "A car going east at 50 km/h, as its destination address and information:" }</p>
            <ul class="encodings">{ rows.into_iter().collect::<Result<Html, _>>()? }</ul>
        </>
    };
    let hops = html! {
        <>
            <p>
                { "Each circle is a digipeater that hears its four neighbours. The car is beside the middle one. \
           A circle's number is the hop on which it digipeats the packet." }
            </p>
            <div class="pair">
                <div
                    class="digipeaters"
                    role="img"
                    aria-label="A map of digipeaters, with the hop on which each repeats the packet"
                >
                    for hop in places {
                        <span class={classes!((hop <= hops).then_some("repeats"))}>
                            { (hop <= hops).then_some(hop) }
                        </span>
                    }
                </div>
                <div>
                    <p role="status">
                        <strong>
                            { format!("Repeats: {}. Total airtime: {seconds:.1} s.", repeats.len()) }
                        </strong>
                    </p>
                    <table class="figures" aria-label="The path after each hop">
                        for made in 0..=hops {
                            <tr>
                                <th scope="row">
                                    { if made == 0 { "Sent".into() } else { format!("Hop {made}") } }
                                </th>
                                <td><code>{ format!("N0CALL>APZSTU{}", path(hops, made)) }</code></td>
                            </tr>
                        }
                    </table>
                </div>
            </div>
        </>
    };
    Ok(vec![formats, hops])
}

/// The path once some of the hops that it asked for are made. The star marks the last entry that is used up.
fn path(asked: i32, made: i32) -> String {
    let repeaters: String = (1..=made).map(|hop| format!(",HILL{hop}")).collect();
    match (made, asked - made) {
        (0, 0) => String::new(),
        (0, left) => format!(",WIDE{asked}-{left}"),
        (_, 0) => format!("{repeaters},WIDE{asked}*"),
        (_, left) => format!("{repeaters}*,WIDE{asked}-{left}"),
    }
}
