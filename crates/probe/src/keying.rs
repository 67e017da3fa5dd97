//! Detects FSK transmissions by the spectral line that their tone transitions have at the baud rate.
//!
//! Each transition, or edge, is a phasor whose angle is its time in cycles of a trial bit clock. At the true baud
//! rate the phasors add coherently. Noise and speech also change pitch, but at random times, so their phasors cancel:
//! this is the Rayleigh test for periodicity. It needs no flags and no particular level, so it also finds
//! transmissions that the receiver cannot frame.

use std::f64::consts::TAU;
use std::ops::Range;

use aprs_modem::{BAUD, Tone, Trace};
use num_complex::Complex64;

use crate::phasors::Phasors;

/// The length of a detection window. A longer one would find weaker signals, and miss shorter ones.
pub(crate) const WINDOW_SECONDS: f64 = 0.3;
/// The [score](Clock::score) over which a window is examined further. Noise exceeds it every few minutes.
pub(crate) const CANDIDATE_SCORE: f64 = 7.0;
/// The score, over its whole length, that confirms a transmission. Noise practically never reaches it.
const CONFIRMED_SCORE: f64 = 13.0;
/// The largest relative error in the baud rate.
const BAUD_TOLERANCE: f64 = 0.22;
/// Flags repeat every 8 bits, so they have lines at these multiples of an eighth of the baud rate too.
const FLAG_LINES: [f64; 5] = [8.0, 7.0, 9.0, 6.0, 10.0];
/// Another of those lines is taken for the baud rate only if it scores this much higher than the one nearest 1200.
const CLEARLY_BETTER: f64 = 1.15;
/// No radio is unkeyed and another keyed within this, so a shorter pause is a gap in one transmission.
const MIN_PAUSE_SECONDS: f64 = 0.06;
/// While two packets overlap, neither clock may be found. They do so for up to this long.
pub(crate) const MAX_OVERLAP_SECONDS: f64 = 0.8;
/// Added to a magnitude that is divided by.
const EPSILON: f64 = 1e-9;

/// A transition from one tone to the other.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// When the two tones were equally strong, in seconds.
    pub time: f64,
    /// The tone after the transition.
    pub to: Tone,
    /// How complete the transition was: from 0 for a brief crossing in noise to about 1 for a clean change.
    pub(crate) weight: f64,
}

impl Edge {
    /// The unit phasor of a clock at `baud`, at the time of this edge.
    fn phasor(&self, baud: f64) -> Complex64 {
        Complex64::cis(TAU * baud * self.time)
    }
}

/// The bit clock of constant rate that fits some edges best.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    /// Bits a second.
    pub baud: f64,
    /// The weighted sum of the phasors of the edges to mark, and of those to space. Its angle is the clock's phase.
    /// The two are kept apart because twist makes one kind of edge early and the other late.
    phasor_sums: [Complex64; 2],
    /// The power of those sums, relative to what edges at random times would give. Noise scores about 1.
    pub(crate) score: f64,
}

impl Clock {
    /// An edge's timing error in bit times, from -0.5 (early) to 0.5 (late).
    pub fn lateness(&self, edge: &Edge) -> f64 {
        (edge.phasor(self.baud) * self.phasor_sums[edge.to as usize].conj()).arg() / TAU
    }

    /// The time nearest to `seconds` at which the clock expects a change to a tone.
    pub(crate) fn nearest_tick(&self, seconds: f64, to: Tone) -> f64 {
        seconds - self.lateness(&Edge { time: seconds, to, weight: 1.0 }) / self.baud
    }

    /// The best clock within [`BAUD_TOLERANCE`] of 1200 baud, for the edges of one window.
    pub(crate) fn coarse_search(edges: &[Edge]) -> Self {
        Self::scan(edges, f64::from(BAUD), f64::from(BAUD) * BAUD_TOLERANCE, 0.5 / WINDOW_SECONDS)
    }

    /// The best clock within 2 baud of `baud`, or proportionally more above 1200 baud.
    pub(crate) fn fine_search(edges: &[Edge], baud: f64) -> Self {
        let seconds = edges.first().zip(edges.last()).map_or(0.0, |(first, last)| last.time - first.time);
        let scale = (baud / f64::from(BAUD)).max(1.0);
        // One step moves the last edge by 0.02 bit against the first.
        let step = 0.02 / seconds.clamp(0.1 / scale, 4.0);
        Self::scan(edges, baud, 2.0 * scale, step)
    }

    /// Takes the peak of the edges' periodogram, on a grid of baud rates `step` apart within `centre ± half_range`.
    fn scan(edges: &[Edge], centre: f64, half_range: f64, step: f64) -> Self {
        let steps_each_side = (half_range / step).ceil();
        let lowest_baud = centre - steps_each_side * step;
        let mut sums_by_baud = vec![[Complex64::ZERO; 2]; 2 * steps_each_side as usize + 1];
        for tone in Tone::BOTH {
            let own: Vec<_> = edges.iter().filter(|edge| edge.to == tone).collect();
            let mut phasors = Phasors::new(&own, |edge| edge.phasor(lowest_baud) * edge.weight);
            let rotations_per_step = Phasors::new(&own, |edge| edge.phasor(step));
            for sums in &mut sums_by_baud {
                sums[tone as usize] = phasors.sum_and_rotate(&rotations_per_step);
            }
        }
        // The expected power of each sum for random times. The 1 keeps a handful of edges from scoring highly.
        let noise_power = edges.iter().map(|edge| edge.weight * edge.weight).sum::<f64>() / 2.0 + 1.0;
        let clocks = sums_by_baud.into_iter().enumerate().map(|(index, sums)| Self {
            baud: lowest_baud + index as f64 * step,
            phasor_sums: sums,
            score: (sums[0].norm_sqr() + sums[1].norm_sqr()) / noise_power / 2.0,
        });
        clocks.max_by(|a, b| a.score.total_cmp(&b.score)).expect("at least one rate is tried")
    }

    /// Counts how many of `edges`, which lead away from `start_time`, belong to the same transmission.
    ///
    /// This is a CUSUM change-point test. `coherence` is the mean in-phase component expected of the transmission's
    /// edges, and that of noise is zero, so the sum rises until the transmission ends and then falls.
    fn count_coherent<'a>(
        &self,
        start_time: f64,
        coherence: f64,
        edges: impl Iterator<Item = &'a Edge>,
    ) -> usize {
        /// The forgetting factor of the phase reference, for each edge. It lets the reference follow a drifting clock.
        const FORGETTING_FACTOR: f64 = 0.97;
        /// The test stops when the sum has fallen this far from its peak. A clean edge is worth about 1.
        const STOP_THRESHOLD: f64 = 10.0;
        /// HDLC has a transition at least every 7 bits. A gap longer than this is penalised.
        const MAX_GAP_BITS: f64 = 10.0;

        // Each reference starts at the magnitude that it would settle to.
        let mut references =
            self.phasor_sums.map(|sum| sum / (sum.norm() + EPSILON) * coherence / (1.0 - FORGETTING_FACTOR));
        let mut cumulative_sum = 0.0;
        let mut peak_sum = 0.0;
        let mut count_at_peak = 0;
        let mut previous_time = start_time;
        for (index, edge) in edges.enumerate() {
            let phasor = edge.phasor(self.baud) * edge.weight;
            let reference = &mut references[edge.to as usize];
            let in_phase = (phasor * reference.conj()).re / (reference.norm() + EPSILON);
            let excess_gap_bits = ((edge.time - previous_time).abs() * self.baud - MAX_GAP_BITS).max(0.0);
            cumulative_sum += in_phase - coherence / 2.0 - excess_gap_bits / 4.0;
            *reference = *reference * FORGETTING_FACTOR + phasor;
            previous_time = edge.time;
            if cumulative_sum > peak_sum {
                peak_sum = cumulative_sum;
                count_at_peak = index + 1;
            } else if cumulative_sum < peak_sum - STOP_THRESHOLD {
                break;
            }
        }
        count_at_peak
    }
}

/// The RMS amplitude of mark and of space, given both at each sample.
pub(crate) fn rms_amplitudes(strengths: &[[f32; 2]]) -> [f32; 2] {
    [0, 1].map(|tone| {
        let energy: f32 = strengths.iter().map(|pair| pair[tone] * pair[tone]).sum();
        (energy / strengths.len() as f32).sqrt()
    })
}

/// Finds the zero crossings of mark less space. Each tone is first normalised by its `level`, which removes twist.
pub(crate) fn edges(trace: &Trace, strengths: &[[f32; 2]], level: [f32; 2]) -> Vec<Edge> {
    let [mark_level, space_level] = level;
    // From 1 for mark alone to -1 for space alone.
    let contrast = |[mark, space]: &[f32; 2]| {
        let mark = mark * space_level;
        let space = space * mark_level;
        f64::from((mark - space) / (mark + space + f32::MIN_POSITIVE))
    };
    let contrasts: Vec<f64> = strengths.iter().map(contrast).collect();
    // A window is one bit long, and is tested for a crossing between its two middle samples.
    let crossing = |(start, window): (usize, &[f64])| {
        let &[first, _, _, before, after, _, _, last] = window else { return None };
        (before * after < 0.0).then(|| Edge {
            time: trace.seconds((start + 3) as f64 + before / (before - after)),
            to: if after > 0.0 { Tone::Mark } else { Tone::Space },
            weight: ((last - first) * after.signum()).clamp(0.0, 1.0),
        })
    };
    contrasts.windows(8).enumerate().filter_map(crossing).collect()
}

/// The edges within a span of seconds. `edges` is in order of time.
pub(crate) fn within<'a>(edges: &'a [Edge], span: &Range<f64>) -> &'a [Edge] {
    let index_at = |time: f64| edges.partition_point(|edge| edge.time < time);
    &edges[index_at(span.start)..index_at(span.end.max(span.start))]
}

/// One detected transmission.
pub(crate) struct Detection {
    /// From its first edge to its last, in seconds.
    pub span: Range<f64>,
    pub clock: Clock,
}

/// A detection window, and the clock that fits its edges best.
struct Window {
    span: Range<f64>,
    clock: Clock,
}

/// Finds every transmission, in order of time.
pub(crate) fn find(edges: &[Edge]) -> Vec<Detection> {
    const HOP_SECONDS: f64 = WINDOW_SECONDS / 3.0;
    let window_count = edges.last().map_or(0, |last| (last.time / HOP_SECONDS) as usize + 1);
    let window = |index: usize| {
        let span = (index as f64 - 1.0) * HOP_SECONDS..(index as f64 + 2.0) * HOP_SECONDS;
        Window { clock: Clock::coarse_search(within(edges, &span)), span }
    };
    let mut windows: Vec<_> = (0..window_count).map(window).collect();
    windows.sort_unstable_by(|a, b| b.clock.score.total_cmp(&a.clock.score));

    let mut found: Vec<Detection> = Vec::new();
    for window in windows.iter().take_while(|window| window.clock.score > CANDIDATE_SCORE) {
        // A window that only reaches into a detection may hold the rest of it, beyond a gap.
        let middle = window.span.start.midpoint(window.span.end);
        if found.iter().any(|detection| detection.span.contains(&middle)) {
            continue;
        }
        let spans = || found.iter().map(|detection| &detection.span);
        let free_from = spans().map(|span| span.end).filter(|&end| end <= middle).fold(0.0, f64::max);
        let free_until =
            spans().map(|span| span.start).filter(|&start| start > middle).fold(f64::MAX, f64::min);
        let free_edges = within(edges, &(free_from..free_until));
        let window = Window {
            span: window.span.clone(),
            clock: Clock::coarse_search(within(free_edges, &window.span)),
        };
        if window.clock.score > CANDIDATE_SCORE
            && let Some(detection) =
                best_around(free_edges, &window).filter(|it| it.clock.score > CONFIRMED_SCORE)
        {
            found.insert(
                found.partition_point(|earlier| earlier.span.start < detection.span.start),
                detection,
            );
        }
    }
    joined(found, MIN_PAUSE_SECONDS)
}

/// In a preamble, the window's clock may be on any of the [`FLAG_LINES`]. Only the true one goes on through the data.
fn best_around(edges: &[Edge], window: &Window) -> Option<Detection> {
    let error = |baud: f64| (baud / f64::from(BAUD) - 1.0).abs();
    let mut bauds = FLAG_LINES.map(|line| window.clock.baud * 8.0 / line);
    bauds.sort_unstable_by(|&a, &b| error(a).total_cmp(&error(b)));
    let detections = bauds.into_iter().filter(|&baud| error(baud) <= BAUD_TOLERANCE + 0.01);
    let detections = detections.filter_map(|baud| transmission_around(edges, &window.span, baud));
    detections.reduce(
        |best, other| if other.clock.score > CLEARLY_BETTER * best.clock.score { other } else { best },
    )
}

/// Joins detections that are within `gap_s` of each other. They are in order of time.
pub(crate) fn joined(detections: Vec<Detection>, gap_s: f64) -> Vec<Detection> {
    let mut joined: Vec<Detection> = Vec::new();
    for detection in detections {
        match joined.last_mut() {
            Some(last) if detection.span.start < last.span.end + gap_s => {
                last.span.end = last.span.end.max(detection.span.end);
                if detection.clock.score > last.clock.score {
                    last.clock = detection.clock;
                }
            }
            _ => joined.push(detection),
        }
    }
    joined
}

/// Finds both ends of the transmission that a window lies in, by working outwards from its most coherent edges.
fn transmission_around(edges: &[Edge], window: &Range<f64>, baud: f64) -> Option<Detection> {
    /// The number of consecutive edges over which coherence is averaged.
    const RUN_LEN: usize = 48;
    /// The coherence expected of the whole transmission, as a fraction of that of its best window.
    const COHERENCE_DISCOUNT: f64 = 0.8;

    let window_edges = within(edges, window);
    let clock = Clock::fine_search(window_edges, baud);
    let in_phase: Vec<f64> =
        window_edges.iter().map(|edge| edge.weight * (TAU * clock.lateness(edge)).cos()).collect();
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let run_len = RUN_LEN.min(window_edges.len());
    let (best_run_start, best_run_mean) =
        in_phase.windows(run_len).map(mean).enumerate().max_by(|(_, a), (_, b)| a.total_cmp(b))?;
    let coherence = best_run_mean.midpoint(mean(&in_phase)) * COHERENCE_DISCOUNT;

    let centre_time = window_edges[best_run_start + run_len / 2].time;
    let centre = edges.partition_point(|edge| edge.time < centre_time);
    let count_before = clock.count_coherent(centre_time, coherence, edges[..centre].iter().rev());
    let count_after = clock.count_coherent(centre_time, coherence, edges[centre..].iter());
    let own_edges = &edges[centre - count_before..centre + count_after];
    Some(Detection {
        span: own_edges.first()?.time..own_edges.last()?.time,
        clock: Clock::fine_search(own_edges, clock.baud),
    })
}
