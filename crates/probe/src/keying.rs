//! Finds transmissions by their rhythm: the tone changes only on the beat of a bit clock.
//!
//! Noise and speech change pitch too, but on no beat. This needs no flags and no level, so it
//! also finds what the receiver cannot frame.

use std::f64::consts::TAU;
use std::ops::Range;

use aprs_modem::{BAUD, Tone, Trace};
use num_complex::Complex64;

/// The time in which a beat is looked for. Longer finds weaker signals, and misses shorter ones.
pub(crate) const WINDOW_SECONDS: f64 = 0.3;
/// Noise scores about 1. A window of it beats the first every few minutes; a stretch, all but never the second.
pub(crate) const PROMISING: f64 = 7.0;
const CONVINCING: f64 = 13.0;
/// How far from 1200 a baud rate may be. At an eighth, flags would pass for another rate.
const BAUD_TOLERANCE: f64 = 0.11;
/// How much of the beat's phase is remembered from edge to edge, while following it.
const BEAT_MEMORY: f64 = 0.97;
/// Evidence lost, in clean edges, after which a transmission has surely ended.
const GIVE_UP: f64 = 10.0;

/// A change of tone.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// When the two tones were equally strong.
    pub time: f64,
    /// The tone that took over.
    pub to: Tone,
    /// From 0 for a waver to about 1 for a clean change.
    pub(crate) weight: f64,
}

/// The steady clock that fits some edges best.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// Bits a second.
    pub baud: f64,
    /// The beat's phase at time zero, for edges to mark and to space. Twist moves them apart.
    beat: [Complex64; 2],
    /// The power of the beat against what chance would give.
    pub(crate) score: f64,
}

impl Clock {
    /// How late an edge is, in bit times from -0.5 to 0.5.
    pub fn lateness(&self, edge: &Edge) -> f64 {
        (edge.arrow(self.baud) * self.beat[edge.to as usize].conj()).arg() / TAU
    }

    /// The best clock at any baud rate.
    pub(crate) fn search(edges: &[Edge]) -> Self {
        Self::scan(edges, f64::from(BAUD), f64::from(BAUD) * BAUD_TOLERANCE, 0.5 / WINDOW_SECONDS)
    }

    fn scan(edges: &[Edge], centre: f64, reach: f64, step: f64) -> Self {
        let steps = (reach / step).ceil();
        let lowest = centre - steps * step;
        let mut beats = vec![[Complex64::ZERO; 2]; 2 * steps as usize + 1];
        for edge in edges {
            let (mut arrow, turn) = (edge.arrow(lowest) * edge.weight, edge.arrow(step));
            for beat in &mut beats {
                beat[edge.to as usize] += arrow;
                arrow *= turn;
            }
        }
        let chance = edges.iter().map(|edge| edge.weight * edge.weight).sum::<f64>() / 2.0 + 1.0;
        let clocks = beats.into_iter().enumerate().map(|(i, beat)| Self {
            baud: lowest + i as f64 * step,
            beat,
            score: (beat[0].norm_sqr() + beat[1].norm_sqr()) / chance / 2.0,
        });
        clocks.max_by(|a, b| a.score.total_cmp(&b.score)).expect("at least one rate is tried")
    }

    /// The best clock close to a baud rate.
    pub(crate) fn near(edges: &[Edge], baud: f64) -> Self {
        let seconds = edges.first().zip(edges.last()).map_or(0.0, |(first, last)| last.time - first.time);
        let scale = (baud / f64::from(BAUD)).max(1.0);
        Self::scan(edges, baud, 2.0 * scale, 0.02 / seconds.clamp(0.1 / scale, 4.0))
    }

    /// How many of these edges, leading away from this clock's own, keep to its beat.
    fn follow<'a>(&self, from: f64, coherence: f64, edges: impl Iterator<Item = &'a Edge>) -> usize {
        let mut beat = self.beat.map(|beat| beat / (beat.norm() + 1e-9) * coherence / (1.0 - BEAT_MEMORY));
        let (mut evidence, mut best, mut previous) = (0.0, (0.0, 0), from);
        for (index, edge) in edges.enumerate() {
            let (arrow, beat) = (edge.arrow(self.baud) * edge.weight, &mut beat[edge.to as usize]);
            // HDLC changes tone at least every seven bits.
            let pause = ((edge.time - previous).abs() * self.baud - 10.0).max(0.0);
            evidence += (arrow * beat.conj()).re / (beat.norm() + 1e-9) - coherence / 2.0 - pause / 4.0;
            (*beat, previous) = (*beat * BEAT_MEMORY + arrow, edge.time);
            if evidence > best.0 {
                best = (evidence, index + 1);
            } else if evidence < best.0 - GIVE_UP {
                break;
            }
        }
        best.1
    }
}

impl Edge {
    fn arrow(&self, baud: f64) -> Complex64 {
        Complex64::cis(TAU * baud * self.time)
    }
}

/// Each tone's root-mean-square strength.
pub(crate) fn typical(strengths: &[[f32; 2]]) -> [f32; 2] {
    [0, 1].map(|tone| {
        (strengths.iter().map(|s| s[tone] * s[tone]).sum::<f32>() / strengths.len() as f32).sqrt()
    })
}

/// The moments at which one tone overtakes the other, once each is scaled by its usual `level`.
pub(crate) fn edges(trace: &Trace, strengths: &[[f32; 2]], level: [f32; 2]) -> Vec<Edge> {
    let balance = |[mark, space]: &[f32; 2]| {
        let (mark, space) = (mark * level[1], space * level[0]);
        f64::from((mark - space) / (mark + space + f32::MIN_POSITIVE))
    };
    let balances: Vec<f64> = strengths.iter().map(balance).collect();
    let crossing = |(start, around): (usize, &[f64])| {
        let &[before, _, _, a, b, _, _, after] = around else { return None };
        (a * b < 0.0).then(|| Edge {
            time: trace.seconds((start + 3) as f64 + a / (a - b)),
            to: if b > 0.0 { Tone::Mark } else { Tone::Space },
            weight: ((after - before) * b.signum()).clamp(0.0, 1.0),
        })
    };
    balances.windows(8).enumerate().filter_map(crossing).collect()
}

/// The edges within some time.
pub(crate) fn within<'a>(edges: &'a [Edge], span: &Range<f64>) -> &'a [Edge] {
    let place = |time: f64| edges.partition_point(|edge| edge.time < time);
    &edges[place(span.start)..place(span.end.max(span.start))]
}

/// One transmitter, from its first change of tone to its last.
pub(crate) struct Keyed {
    pub span: Range<f64>,
    pub clock: Clock,
}

/// Every transmission, the clearest first.
pub(crate) fn find(edges: &[Edge]) -> Vec<Keyed> {
    const HOP: f64 = WINDOW_SECONDS / 3.0;
    let hops = edges.last().map_or(0, |last| (last.time / HOP) as usize + 1);
    let windows = (0..hops).map(|i| (i as f64 - 1.0) * HOP..(i as f64 + 2.0) * HOP);
    let mut seeds: Vec<_> = windows.map(|span| (Clock::search(within(edges, &span)), span)).collect();
    seeds.sort_by(|a, b| b.0.score.total_cmp(&a.0.score));

    let mut found: Vec<Keyed> = Vec::new();
    for (clock, window) in seeds.into_iter().take_while(|(clock, _)| clock.score > PROMISING) {
        if !found.iter().any(|keyed| keyed.span.start < window.end && window.start < keyed.span.end) {
            found.extend(grow(edges, clock, &window).filter(|keyed| keyed.clock.score > CONVINCING));
        }
    }
    found
}

/// Follows a window's beat in both directions, from the place where it is clearest.
fn grow(edges: &[Edge], clock: Clock, window: &Range<f64>) -> Option<Keyed> {
    /// Edges over which clearness is judged.
    const CORE: usize = 48;
    let seed = within(edges, window);
    let clock = Clock::near(seed, clock.baud);
    let on_beat: Vec<f64> =
        seed.iter().map(|edge| edge.weight * (TAU * clock.lateness(edge)).cos()).collect();
    let cores =
        on_beat.windows(CORE.min(seed.len())).map(|core| core.iter().sum::<f64>() / core.len() as f64);
    let (start, clearest) = cores.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let coherence = clearest.midpoint(on_beat.iter().sum::<f64>() / seed.len() as f64) * 0.8;

    let time = seed[start + CORE.min(seed.len()) / 2].time;
    let (before, after) = edges.split_at(edges.partition_point(|edge| edge.time < time));
    let first = before.len() - clock.follow(time, coherence, before.iter().rev());
    let kept = &edges[first..before.len() + clock.follow(time, coherence, after.iter())];
    Some(Keyed { span: kept.first()?.time..kept.last()?.time, clock: Clock::near(kept, clock.baud) })
}
