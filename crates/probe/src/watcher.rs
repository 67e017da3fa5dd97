//! Keeps the last seconds of audio, and cuts out each transmission in them.

use std::collections::VecDeque;
use std::ops::Range;

use aprs_modem::{BAUD, Heard, Mode, Outcome, Room, SampleRate, Trace, Tuning};
use serde::{Deserialize, Serialize};

use crate::fault::FAIR_DB;
use crate::keying::{self, Clock, PROMISING, WINDOW_SECONDS};
use crate::{Analysis, Clip, Fault};

/// All in seconds. The audio kept holds the longest frame, and so does the longest burst.
const KEPT: f64 = 20.0;
const LONGEST_BURST: f64 = 17.0;
/// A burst is judged this long after its end, when the receiver and the equaliser have had their say.
const PATIENCE: f64 = 0.9;
/// An echo can pass for keying for this long.
const ECHO: f64 = 0.25;
/// Quiet kept on each side of a transmission.
const MARGIN: f64 = 0.05;
/// The most and the least that is kept of what led up to a frame.
const LEAD: Range<f64> = 0.3..2.0;
/// A flag, which two frames may share, and a little more.
const FLAG: f64 = 10.0 / BAUD as f64;
/// No frame is shorter.
const SHORTEST: f64 = 0.11;

/// A receiver may not doubt the start of a long frame until its end.
const HINDSIGHT: f64 = 3.0;
/// A usual preamble, and a usual tail, which need no looking at if their frame decoded.
const AROUND_FRAME: f64 = 0.35;

/// A transmission that a [`Watcher`] has cut out.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Capture {
    /// The input sample at which the clip starts.
    pub start: u64,
    /// Its sound.
    pub clip: Clip,
    /// The likeliest cause, if it did not decode.
    pub fault: Option<Fault>,
}

/// A transmission that was lost to echo.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Drowned {
    /// The input sample at which the clip starts.
    pub start: u64,
    /// Its sound.
    pub clip: Clip,
    /// The equaliser's best guess at the room.
    pub room: Room,
}

/// A transmission that the equaliser gave up on.
struct Lost {
    span: Range<u64>,
    side: usize,
    room: Option<Room>,
    snr_db: f32,
}

/// A stretch in which something was keyed.
struct Burst {
    span: Range<u64>,
    side: usize,
    score: f64,
}

/// Takes the same samples as a receiver, and that receiver's frames.
pub struct Watcher {
    mode: Mode,
    rate: SampleRate,
    sides: [VecDeque<f32>; 2],
    /// Samples seen.
    now: u64,
    next_window: u64,
    bursts: VecDeque<Burst>,
    /// Frames whose sound has not all arrived.
    waiting: VecDeque<Heard>,
    /// In order of time.
    decoded: VecDeque<Range<u64>>,
    lost: VecDeque<Lost>,
    /// Stretches that have been accounted for, in which nothing more is to be listed.
    explained: VecDeque<Range<u64>>,
    drowned: Vec<Drowned>,
    /// If it is sparing: the only stretches in which it looks for failures.
    suspects: Option<VecDeque<Range<u64>>>,
}

impl Watcher {
    /// A 1200 baud watcher for audio at this rate.
    pub fn new(rate: SampleRate) -> Self {
        Self::for_mode(Mode::Afsk1200, rate)
    }

    /// In the other modes, it cuts out only what the receiver decodes.
    pub fn for_mode(mode: Mode, rate: SampleRate) -> Self {
        let (sides, bursts, waiting, decoded, lost, explained, drowned, suspects) = Default::default();
        Self {
            mode,
            rate,
            sides,
            now: 0,
            next_window: 0,
            bursts,
            waiting,
            decoded,
            lost,
            explained,
            drowned,
            suspects,
        }
    }

    /// Makes it look for failures only where it is told to [`suspect`](Self::suspect) one and no frame was found.
    /// That is many times quicker, and lists them three seconds later, so it is for recordings.
    pub fn sparing(self) -> Self {
        Self { suspects: Some(VecDeque::new()), ..self }
    }

    /// Takes some samples that a receiver was unsure of, or that it cut out as a burst.
    pub fn suspect(&mut self, samples: Range<u64>) {
        let Some(suspects) = self.suspects.as_mut().filter(|_| !samples.is_empty()) else { return };
        suspects.retain(|old| old.start != samples.start || old.end > samples.end);
        suspects.push_back(samples);
    }

    /// How far its looking is behind the input.
    fn lag(&self) -> u64 {
        if self.suspects.is_some() { self.samples(HINDSIGHT) } else { 0 }
    }

    fn is_worth_a_look(&self, window: &Range<u64>) -> bool {
        let around = self.samples(AROUND_FRAME);
        let is_decoded =
            |frame: &Range<u64>| frame.start <= window.start + around && window.end <= frame.end + around;
        let is_suspect = |span: &Range<u64>| span.start < window.end && window.start < span.end;
        self.suspects
            .as_ref()
            .is_none_or(|all| all.iter().any(is_suspect) && !self.decoded.iter().any(is_decoded))
    }

    /// Takes a frame, as soon as the receiver reports it.
    pub fn note(&mut self, heard: Heard) {
        let check_bits = heard.fx25.as_ref().map_or(0, |block| block.trailing_bits);
        let check_samples = self.samples(check_bits as f64 / f64::from(self.mode.baud()));
        let place = self.decoded.partition_point(|earlier| earlier.start < heard.start);
        self.decoded.insert(place, heard.start..heard.end + check_samples);
        if let Some(equalised) = &heard.equalised {
            let onset = heard.start.saturating_sub(self.samples(equalised.lead_seconds()));
            self.explained.push_back(onset..heard.end + check_samples + self.samples(ECHO));
        }
        self.waiting.push_back(heard);
    }

    /// Takes what an equaliser reports, including its frames.
    pub fn note_outcome(&mut self, outcome: &Outcome) {
        match outcome.clone() {
            Outcome::Frame(heard) => self.note(heard),
            Outcome::Training { span, .. } => self.explained.push_back(span),
            Outcome::Lost { span, channel, room, snr_db } => {
                self.lost.push_back(Lost { span, side: channel, room, snr_db })
            }
            _ => {}
        }
    }

    /// The transmissions lost to echo since the last call. They are not among the captures.
    pub fn take_drowned(&mut self) -> Vec<Drowned> {
        std::mem::take(&mut self.drowned)
    }

    /// Takes the next samples, as many for each side, and returns the transmissions that are over.
    pub fn push(&mut self, sides: [&[f32]; 2]) -> Vec<Capture> {
        let finite = |&sample: &f32| if sample.is_finite() { sample } else { 0.0 };
        self.sides.iter_mut().zip(sides).for_each(|(kept, side)| kept.extend(side.iter().map(finite)));
        self.now += sides[0].len() as u64;
        while self.next_window + self.samples(WINDOW_SECONDS) + self.lag() <= self.now {
            self.scan();
        }
        let captures = self.collect(self.now);
        let excess = self.sides[0].len().saturating_sub(self.rate.samples(KEPT) + self.lag() as usize);
        self.sides.iter_mut().for_each(|kept| drop(kept.drain(..excess)));
        let oldest = self.oldest();
        self.decoded.retain(|span| span.end > oldest);
        self.explained.retain(|span| span.end > oldest);
        self.suspects.iter_mut().for_each(|all| all.retain(|span| span.end > oldest));
        captures
    }

    /// Ends the input, and returns what was still waiting.
    pub fn finish(&mut self) -> Vec<Capture> {
        while self.next_window + self.samples(WINDOW_SECONDS) <= self.now {
            self.scan();
        }
        self.scan();
        self.collect(u64::MAX)
    }

    fn scan(&mut self) {
        let span = self.next_window..self.now.min(self.next_window + self.samples(WINDOW_SECONDS));
        self.next_window += self.samples(WINDOW_SECONDS / 2.0);
        if self.mode != Mode::Afsk1200 || !self.is_worth_a_look(&span) {
            return;
        }
        let [left, right] = [0, 1].map(|side| self.cut(side, &span));
        let score = |samples: &[f32]| Clock::search(&self.edges(samples)).score;
        let scores = [score(&left), if right == left { 0.0 } else { score(&right) }];
        let side = usize::from(scores[1] > scores[0]);
        let (score, longest) = (scores[side], self.samples(LONGEST_BURST));
        match self.bursts.back_mut() {
            _ if score <= PROMISING => {}
            Some(burst) if span.start <= burst.span.end && span.end - burst.span.start < longest => {
                burst.span.end = span.end;
                if score > burst.score {
                    (burst.side, burst.score) = (side, score);
                }
            }
            _ => self.bursts.push_back(Burst { span, side, score }),
        }
    }

    fn collect(&mut self, until: u64) -> Vec<Capture> {
        let (margin, patience, mut captures) = (self.samples(MARGIN), self.samples(PATIENCE), Vec::new());
        while let Some(heard) = pop_if(&mut self.waiting, |heard| heard.end + 2 * margin <= until) {
            captures.extend(self.capture_frame(heard));
        }
        // The other side may yet decode it, so even a loss waits a little.
        while let Some(lost) = pop_if(&mut self.lost, |lost| lost.span.end + patience / 2 <= until) {
            captures.extend(self.capture_lost(lost));
        }
        let seen_until = until.saturating_sub(self.lag());
        while let Some(burst) = pop_if(&mut self.bursts, |burst| burst.span.end + patience <= seen_until) {
            for capture in self.capture_failures(&burst) {
                let span = capture.start..capture.start + capture.clip.samples.len() as u64;
                captures.extend(self.explain(&span).then_some(capture));
            }
        }
        captures
    }

    /// Marks a stretch as accounted for. Returns false if it already was.
    fn explain(&mut self, span: &Range<u64>) -> bool {
        let middle = span.start.midpoint(span.end);
        let is_new = !self.explained.iter().any(|known| known.contains(&middle));
        self.explained.extend(is_new.then(|| span.clone()));
        is_new
    }

    fn capture_lost(&mut self, Lost { span, side, room, snr_db }: Lost) -> Option<Capture> {
        let start = span.start.saturating_sub(self.samples(MARGIN)).max(self.oldest());
        let samples = self.cut(side, &(start..span.end + self.samples(MARGIN)));
        let clip = Clip { rate: self.rate, samples, heard: None };
        let analysis = Analysis::new(&clip);
        let room = room.filter(|_| !analysis.as_ref().is_some_and(Analysis::acquits_echo));
        let is_decoded = self.decoded.iter().any(|frame| frame.start < span.end && span.start < frame.end);
        // What has a beat that can be followed, and no echo, is better cut and judged by that beat.
        let is_legible = room.is_none() && (analysis.is_some() || snr_db >= FAIR_DB);
        if is_decoded
            || is_legible
            || clip.samples.is_empty()
            || !self.explain(&(start..span.end + self.samples(ECHO)))
        {
            return None;
        }
        let Some(room) = room else {
            return Some(Capture { start, clip, fault: Some(Fault::Noise(snr_db)) });
        };
        self.drowned.push(Drowned { start, clip, room });
        None
    }

    fn capture_frame(&self, mut heard: Heard) -> Option<Capture> {
        let back = |from: u64, seconds| from.saturating_sub(self.samples(seconds));
        let burst = self.bursts.iter().find(|burst| burst.span.end > heard.start && self.suspects.is_none());
        let unseen = if self.mode == Mode::Afsk300 || self.suspects.is_some() { LEAD.end / 2.0 } else { 0.0 };
        let onset = burst.map_or(back(heard.start, unseen), |burst| back(burst.span.start, MARGIN));
        let lead = heard.equalised.as_ref().map(|equalised| back(heard.start, equalised.lead_seconds()));
        let start = lead.unwrap_or(onset).clamp(back(heard.start, LEAD.end), back(heard.start, LEAD.start));
        let earlier = self.decoded.iter().map(|span| back(span.end, FLAG)).filter(|&end| end <= heard.start);
        let start = earlier.fold(start, u64::max).max(self.oldest());
        let samples = self.cut(heard.channel, &(start..heard.end + 2 * self.samples(MARGIN)));
        (start <= heard.start).then(|| {
            heard.retime(|sample| sample - start);
            Capture { start, clip: Clip { rate: self.rate, samples, heard: Some(heard) }, fault: None }
        })
    }

    fn capture_failures(&self, burst: &Burst) -> Vec<Capture> {
        let reach = self.samples(WINDOW_SECONDS);
        let start = burst.span.start.saturating_sub(reach).max(self.oldest());
        let mut found = keying::find(&self.edges(&self.cut(burst.side, &(start..burst.span.end + reach))));
        found.sort_by(|a, b| a.span.start.total_cmp(&b.span.start));
        let place = |seconds: f64| start + self.samples(seconds);
        let spans =
            found.iter().map(|keyed| place(keyed.span.start - MARGIN)..place(keyed.span.end + MARGIN));
        // A neighbouring burst answers for its own transmissions.
        let own = spans.filter(|span| burst.span.contains(&span.start.midpoint(span.end)));
        let capture = |span: Range<u64>| {
            let clip = Clip { rate: self.rate, samples: self.cut(burst.side, &span), heard: None };
            let analysis = Analysis::new(&clip).filter(|found| found.has_frame() && found.is_afsk())?;
            // What runs straight into a frame, with no flag before it, is that frame's preamble.
            let leads_in = self.decoded.iter().any(|frame| frame.contains(&span.end));
            let fault = analysis.faults().first().copied();
            (!leads_in || analysis.measured.preamble_ms > 0.0).then_some(Capture {
                start: span.start,
                clip,
                fault,
            })
        };
        own.flat_map(|span| self.undecoded(span)).filter_map(capture).collect()
    }

    /// The parts of a span that lie outside every frame, each with the flags that it may share with one.
    fn undecoded(&self, span: Range<u64>) -> Vec<Range<u64>> {
        let flag = self.samples(FLAG);
        let frames = || self.decoded.iter().filter(|frame| frame.start < span.end && span.start < frame.end);
        let starts = [span.start].into_iter().chain(frames().map(|frame| frame.end - flag));
        let parts = starts.zip(frames().map(|frame| frame.start + flag).chain([span.end]));
        parts
            .filter(|(start, end)| start + self.samples(SHORTEST) < *end)
            .map(|(start, end)| start..end)
            .collect()
    }

    fn edges(&self, samples: &[f32]) -> Vec<keying::Edge> {
        let trace = Trace::new(self.rate, samples, Tuning::BELL_202);
        let strengths = trace.strengths();
        keying::edges(&trace, &strengths, keying::typical(&strengths))
    }

    fn cut(&self, side: usize, span: &Range<u64>) -> Vec<f32> {
        let place = |sample: u64| (sample.clamp(self.oldest(), self.now) - self.oldest()) as usize;
        self.sides[side].range(place(span.start)..place(span.end.max(span.start))).copied().collect()
    }

    fn oldest(&self) -> u64 {
        self.now - self.sides[0].len() as u64
    }

    fn samples(&self, seconds: f64) -> u64 {
        self.rate.samples(seconds) as u64
    }
}

fn pop_if<T>(queue: &mut VecDeque<T>, is_due: impl Fn(&T) -> bool) -> Option<T> {
    queue.front().is_some_and(is_due).then(|| queue.pop_front())?
}
