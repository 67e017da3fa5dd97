//! A room's response.

use aprs_modem::Room;
use yew::prelude::*;

use super::plot::{Axis, Line, Plot};

const SOUND_M_PER_S: f32 = 343.0;
/// Paths that arrive within this time of the strongest are the loudspeaker's own ringing.
const DIRECT_SECONDS: f32 = 0.002;
/// A path that comes before the strongest, and has this share of its amplitude, is no error of the estimate.
const EARLY_GAIN: f32 = 0.4;

/// Paths as upright strokes, from their delay in seconds and their amplitude against the path at zero.
pub fn paths_plot(
    title: &'static str,
    paths: impl Iterator<Item = (f32, f32)>,
    name_at_zero: &'static str,
    finding: String,
) -> Html {
    let (at_zero, echo): (Vec<_>, Vec<_>) = paths.partition(|(delay, _)| delay.abs() < DIRECT_SECONDS / 2.0);
    let strokes = |paths: Vec<(f32, f32)>| {
        paths.into_iter().map(|(delay, gain)| {
            [0.0, gain.abs()].map(|height| (1000.0 * f64::from(delay), f64::from(height)))
        })
    };
    let lines = vec![
        Line::broken("wrong", strokes(echo)).named("echo"),
        Line::broken("accent", strokes(at_zero)).named(name_at_zero),
    ];
    html!(
        <Plot {title} {finding} {lines} x={Axis("Delay, ms", -10.0..200.0)} y={Axis("Strength", 0.0..1.05)} />
    )
}

pub fn room_plot(title: &'static str, room: &Room) -> Html {
    let share = 100.0 * room.echo_share();
    let early = room.paths().find(|&(delay, gain)| delay < -DIRECT_SECONDS && gain > EARLY_GAIN);
    if let Some((delay, _)) = early {
        let finding = format!(
            "{share:.0} % of the sound is echo. Zero is the strongest path, which here is itself a reflection: \
             weaker sound came {:.0} ms before it.",
            -1000.0 * delay,
        );
        return paths_plot(title, room.paths(), "strongest", finding);
    }
    let loudest =
        room.paths().filter(|(delay, _)| *delay > DIRECT_SECONDS).max_by(|a, b| a.1.total_cmp(&b.1));
    let finding = match loudest.filter(|_| share >= 3.0) {
        Some((delay, _)) => format!(
            "{share:.0} % of the sound is echo. The loudest reflection is {:.0} ms late, so it went {:.1} m further.",
            1000.0 * delay,
            SOUND_M_PER_S * delay,
        ),
        None => "There is almost no echo, as through a cable.".into(),
    };
    paths_plot(title, room.paths(), "direct", finding)
}
