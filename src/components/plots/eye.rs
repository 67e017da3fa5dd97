//! The eye diagram: all the bits of a transmission, laid over each other.

use aprs_modem::Tone;
use aprs_probe::{Analysis, Bit};
use yew::prelude::*;

use super::plot::{Axis, Line, Plot};

/// The eye is drawn in this many translucent layers, so that well-trodden paths come out darker.
const EYE_LAYERS: usize = 12;
const EYE_BITS: usize = 720;

pub fn eye(title: &'static str, analysis: &Analysis) -> Html {
    let trace = &analysis.trace;
    let [mark, space] = analysis.amplitudes;
    let lead = |n: usize| analysis.strengths.get(n).map(|[m, s]| f64::from(m / mark - s / space));
    let centre = |bit: &Bit| bit.span.start.midpoint(bit.span.end);
    let position = |bit: &Bit| (centre(bit) * f64::from(trace.rate())) as usize + 1;
    let stroke = |bit: &Bit| -> Vec<_> {
        let point =
            |n: usize| Some(((trace.seconds(n as f64) - centre(bit)) * analysis.clock.baud, lead(n)?));
        (position(bit).saturating_sub(9)..position(bit) + 10).filter_map(point).collect()
    };
    let bits: Vec<_> =
        analysis.bits.iter().rev().filter(|bit| bit.role.is_some()).skip(8).take(EYE_BITS).collect();
    let layer = |layer: usize| {
        Line::broken("faint", bits.iter().skip(layer).step_by(EYE_LAYERS).map(|bit| stroke(bit)))
    };
    let is_narrow = |bit: &&&Bit| {
        lead(position(bit)).is_some_and(|lead| if bit.tone == Tone::Mark { lead } else { -lead } < 0.25)
    };
    let finding = match bits.iter().filter(is_narrow).count() {
        0 => "The eye is open: at the sampling instant, every bit is clearly high or low.".into(),
        count if 100 * count <= bits.len() => {
            format!("The eye is open, except for {count} of {} bits.", bits.len())
        }
        count => {
            format!("The eye is closing: {count} of {} bits come near the middle or cross it.", bits.len())
        }
    };
    let y = trace.mode().tones().map_or(Axis("Level", -2.0..2.0), |_| Axis("Mark minus space", -1.5..1.5));
    html! {
        <Plot
            {title}
            {finding}
            x={Axis("Bit times from the sampling instant", -1.0..1.0)}
            {y}
            lines={(0..EYE_LAYERS).map(layer).collect::<Vec<_>>()}
        />
    }
}
