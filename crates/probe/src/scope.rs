//! Turns the incoming samples into spectrogram columns and a level reading.

use std::collections::VecDeque;
use std::f32::consts::PI;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use aprs_modem::SampleRate;

/// The time shown.
pub const SECONDS: f64 = 8.0;
/// The columns in that time.
pub const COLUMNS: usize = 1200;
/// The top of the band shown.
pub const TOP_HZ: f32 = 3600.0;
/// The rows in that band, from the bottom up.
pub const ROWS: usize = 144;

const FFT_LEN: usize = 4096;
/// Short enough to show tones changing, long enough to keep them well apart.
const WINDOW_SECONDS: f64 = 0.012;
/// Decibels from the darkest colour to the brightest.
const RANGE_DB: f32 = 45.0;
/// How fast the brightest colour follows a falling signal, and how low it goes.
const RELEASE_DB_PER_COLUMN: f32 = 0.01;
const LOWEST_TOP_DB: f32 = -60.0;

const CLIPPED: f32 = 0.985;
const SILENT_DBFS: f32 = -75.0;
/// How long clipping stays reported, and how long silence must last to be.
const HOLD_SECONDS: f64 = 2.0;

static SCOPES: AtomicU64 = AtomicU64::new(0);

/// Whether the input level will do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum Verdict {
    Good,
    Clipping,
    Silent,
}

/// What a level meter shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Level {
    pub peak_dbfs: f32,
    pub verdict: Verdict,
}

/// The last seconds of an input, as a picture and a level.
pub struct Scope {
    rate: SampleRate,
    /// Samples seen.
    now: u64,
    window: Vec<f32>,
    pending: [Vec<f32>; 2],
    top_db: f32,
    columns: VecDeque<[u8; ROWS]>,
    /// Columns made so far.
    made: u64,
    /// Tells this scope from those before it.
    id: u64,
    labels: VecDeque<(Range<u64>, String)>,
    peak: f32,
    clipped_at: Option<u64>,
    sound_at: u64,
}

/// A scope is equal only to itself.
impl PartialEq for Scope {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Default for Scope {
    fn default() -> Self {
        Self::new(SampleRate::STUDIO)
    }
}

impl Scope {
    /// An empty one.
    pub fn new(rate: SampleRate) -> Self {
        let len = rate.samples(WINDOW_SECONDS).min(FFT_LEN);
        Self {
            rate,
            now: 0,
            // A Hann window, scaled so that a full-scale sine reads 0 dB.
            window: (0..len).map(|i| (PI * i as f32 / len as f32).sin().powi(2) * 4.0 / len as f32).collect(),
            pending: Default::default(),
            top_db: LOWEST_TOP_DB,
            columns: VecDeque::new(),
            made: 0,
            id: SCOPES.fetch_add(1, Relaxed),
            labels: VecDeque::new(),
            peak: 0.0,
            clipped_at: None,
            sound_at: 0,
        }
    }

    /// Starts afresh if the rate is a new one.
    pub fn set_rate(&mut self, rate: SampleRate) {
        if rate != self.rate {
            *self = Self::new(rate);
        }
    }

    /// Passes over samples that will not be shown.
    pub fn skip_to(&mut self, sample: u64) {
        self.now = sample;
    }

    /// Takes the next samples, as many for each side, and makes their columns.
    pub fn push(&mut self, sides: [&[f32]; 2]) {
        self.keep(sides);
        self.develop();
    }

    /// Takes the next samples, and leaves their columns until someone looks.
    pub fn keep(&mut self, sides: [&[f32]; 2]) {
        self.now += sides[0].len() as u64;
        self.meter(sides);
        self.pending.iter_mut().zip(sides).for_each(|(pending, side)| pending.extend(side));
        if self.pending[0].len() > self.rate.samples(2.0 * SECONDS) {
            self.forget_unseen();
        }
    }

    /// Drops the samples whose columns would already have scrolled away.
    fn forget_unseen(&mut self) {
        let columns =
            (self.pending[0].len().saturating_sub(self.window.len()) / self.hop()).saturating_sub(COLUMNS);
        let samples = columns * self.hop();
        self.pending.iter_mut().for_each(|pending| drop(pending.drain(..samples)));
        self.made += columns as u64;
    }

    /// Makes the columns of the samples that were kept.
    pub fn develop(&mut self) {
        self.forget_unseen();
        let (hop, mut start) = (self.hop(), 0);
        while start + self.window.len().max(hop) <= self.pending[0].len() {
            let column = self.column(start);
            self.columns.push_back(column);
            (start, self.made) = (start + hop, self.made + 1);
        }
        self.pending.iter_mut().for_each(|pending| drop(pending.drain(..start)));
        self.columns.drain(..self.columns.len().saturating_sub(COLUMNS));
    }

    /// Names some samples.
    pub fn label(&mut self, samples: Range<u64>, text: String) {
        let is_shown = |old: &Range<u64>| self.rate.seconds(samples.end.saturating_sub(old.end)) < SECONDS;
        // A frame that is recovered late takes the place of its "not decoded".
        self.labels.retain(|(old, _)| is_shown(old) && !old.contains(&samples.start.midpoint(samples.end)));
        self.labels.push_back((samples, text));
    }

    /// How long ago a sample was.
    pub fn seconds_since(&self, sample: u64) -> f64 {
        self.rate.seconds(self.now.saturating_sub(sample))
    }

    /// Which scope this is, and how many columns it has made, so that a painter can tell what is new.
    pub fn progress(&self) -> (u64, u64) {
        (self.id, self.made)
    }

    /// Oldest first, as brightness from 0 to 255.
    pub fn columns(&self) -> &VecDeque<[u8; ROWS]> {
        &self.columns
    }

    /// Each label with its place, from 0 at the left edge to 1 at the right.
    pub fn labels(&self) -> impl Iterator<Item = (Range<f64>, &str)> {
        let place = |sample: u64| 1.0 - (self.now as f64 - sample as f64) / (self.hop() * COLUMNS) as f64;
        self.labels
            .iter()
            .map(move |(samples, text)| (place(samples.start)..place(samples.end), text.as_str()))
    }

    /// The level just now.
    pub fn level(&self) -> Level {
        let is_recent = |sample: u64| self.rate.seconds(self.now - sample) < HOLD_SECONDS;
        let verdict = if self.clipped_at.is_some_and(is_recent) {
            Verdict::Clipping
        } else if is_recent(self.sound_at) {
            Verdict::Good
        } else {
            Verdict::Silent
        };
        Level { peak_dbfs: 20.0 * self.peak.max(1e-5).log10(), verdict }
    }

    fn hop(&self) -> usize {
        self.rate.samples(SECONDS / COLUMNS as f64)
    }

    fn meter(&mut self, sides: [&[f32]; 2]) {
        let peak = sides.into_iter().flatten().fold(0f32, |peak, sample| peak.max(sample.abs()));
        // It falls by 20 dB in half a second, so that the eye can follow.
        let decay = 0.01f32.powf(self.rate.seconds(sides[0].len() as u64) as f32);
        self.peak = peak.min(1.0).max(self.peak * decay);
        if peak >= CLIPPED {
            self.clipped_at = Some(self.now);
        }
        if 20.0 * peak.log10() > SILENT_DBFS {
            self.sound_at = self.now;
        }
    }

    /// Shows the louder side, since a radio may be on only one.
    fn column(&mut self, start: usize) -> [u8; ROWS] {
        let [left, right] = self.pending.each_ref().map(|side| &side[start..start + self.window.len()]);
        let energy = |side: &[f32]| side.iter().map(|sample| sample * sample).sum::<f32>();
        let side = if energy(right) > energy(left) { right } else { left };
        let mut padded = [0.0; FFT_LEN];
        padded.iter_mut().zip(side.iter().zip(&self.window)).for_each(|(out, (x, weight))| *out = x * weight);
        let spectrum = microfft::real::rfft_4096(&mut padded);

        let bins_per_row = TOP_HZ / ROWS as f32 * FFT_LEN as f32 / self.rate.hz() as f32;
        let decibels: [f32; ROWS] = std::array::from_fn(|row| {
            10.0 * spectrum[((row as f32 + 0.5) * bins_per_row).round() as usize].norm_sqr().log10()
        });
        // Hum and offset would otherwise set the brightness.
        let loudest = decibels[ROWS / 8..].iter().copied().fold(LOWEST_TOP_DB, f32::max).min(0.0);
        self.top_db = loudest.max(self.top_db - RELEASE_DB_PER_COLUMN);
        decibels.map(|db| (255.0 * (1.0 + (db - self.top_db) / RANGE_DB)) as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hearing_on_the_right(hz: f32, amplitude: f32, rate: u32) -> Scope {
        let tone: Vec<f32> =
            (0..3 * rate).map(|n| amplitude * (2.0 * PI * hz * n as f32 / rate as f32).sin()).collect();
        let mut scope = Scope::new(SampleRate::new(rate).unwrap());
        tone.chunks(1024).for_each(|chunk| scope.push([&vec![0.0; chunk.len()], chunk]));
        scope
    }

    #[test]
    fn a_tone_lights_its_own_row_at_any_rate() {
        for rate in [8000, 44_100, 192_000] {
            let column = *hearing_on_the_right(2200.0, 0.1, rate).columns().back().unwrap();
            let brightest = (0..ROWS).max_by_key(|&row| column[row]).unwrap();
            assert!((brightest as f32 * TOP_HZ / ROWS as f32 - 2200.0).abs() <= 50.0, "{rate}");
        }
    }

    #[test]
    fn nothing_is_worked_out_until_it_is_looked_at() {
        let [mut eager, mut lazy] = [Scope::default(), Scope::default()];
        for second in 0..20 {
            let tone: Vec<f32> =
                (0..48_000).map(|n| (n as f32 * (0.1 + 0.01 * second as f32)).sin()).collect();
            eager.push([&tone; 2]);
            lazy.keep([&tone; 2]);
        }
        assert!(lazy.columns().is_empty() && lazy.pending[0].len() <= 16 * 48_000);
        lazy.develop();
        assert_eq!((lazy.progress().1, lazy.columns().back()), (eager.progress().1, eager.columns().back()));
    }

    #[test]
    fn the_meter_tells_clipping_and_silence_from_a_good_level() {
        let level = |amplitude| hearing_on_the_right(1200.0, amplitude, 48_000).level();
        assert_eq!(
            [1.0, 0.1, 0.0].map(|a| level(a).verdict),
            [Verdict::Clipping, Verdict::Good, Verdict::Silent]
        );
        assert!((level(0.1).peak_dbfs + 20.0).abs() < 0.1);
    }
}
