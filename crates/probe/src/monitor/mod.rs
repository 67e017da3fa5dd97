//! Cuts each transmission out of the input, and diagnoses those that gave no frame.
//!
//! A transmission becomes known in one of three ways: the receiver decodes it, the equaliser gives up on it, or the
//! monitor's own search finds a bit clock in the audio. The third needs no flags, so it also finds what no receiver
//! could frame. Positions count input samples.

mod candidate;
mod history;
mod narrow;

use std::collections::VecDeque;
use std::ops::Range;

use aprs_modem::{BAUD, Event, Heard, Mode, Room, SampleRate, Trace, Tuning};

use crate::analysis::Analysis;
use crate::checkup::Checkup;
use crate::clip::Clip;
use crate::diagnosis::NOISE_EXPLAINS_FAILURE_DB;
use crate::finding::Finding;
use crate::keying::{self, CANDIDATE_SCORE, Clock, Detection, Edge, MAX_OVERLAP_SECONDS, WINDOW_SECONDS};
use crate::transmission::{Failure, Transmission};
use candidate::Candidate;
use history::History;

/// The audio that is kept. It holds the longest frame.
const HISTORY_SECONDS: f64 = 20.0;
/// A longer candidate is split, so that each part is still in the history when it is judged.
const MAX_CANDIDATE_SECONDS: f64 = 17.0;
/// A candidate is judged this long after its end, by when the receiver and the equaliser have reported any frame in it.
const SETTLING_SECONDS: f64 = 0.9;
/// For this long after a transmission, its echo can pass for another.
const ECHO_SECONDS: f64 = 0.25;
/// The audio that a clip keeps on each side of a transmission.
const MARGIN_SECONDS: f64 = 0.05;
/// The least and the most that a clip keeps before a frame's last opening flag.
const MIN_LEAD_IN_SECONDS: f64 = 0.3;
const MAX_LEAD_IN_SECONDS: f64 = 2.0;
/// The lead-in where the preamble's start is unknown.
const BLIND_LEAD_IN_SECONDS: f64 = 1.0;
/// One flag at 1200 baud, which two frames may share, and two bits to spare.
const FLAG_SECONDS: f64 = 10.0 / BAUD as f64;
/// The shortest AX.25 frame at 1200 baud.
const MIN_FRAME_SECONDS: f64 = 0.11;
/// With [`Search::Suspects`], how far the search runs behind the input. The first pass may report a long frame
/// as suspect only at its end.
const SUSPECT_DELAY_SECONDS: f64 = 3.0;
/// With [`Search::Suspects`], the audio on each side of a frame that is taken for its preamble or its tail.
const PREAMBLE_SECONDS: f64 = 0.35;

/// Where a [`Monitor`] searches for transmissions that gave no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// In all of the audio. A failure is reported about a second after its end.
    Everywhere,
    /// Only where the receiver reported [`Event::Suspect`] and decoded no frame. That takes far less time, but
    /// reports a failure three seconds later.
    Suspects,
}

/// A transmission that the equaliser gave up on. See [`Event::Lost`].
struct Lost {
    span: Range<u64>,
    channel: usize,
    room: Option<Room>,
    snr_db: f32,
}

/// Takes the same samples as a receiver, and that receiver's events, and reports each [`Transmission`].
pub struct Monitor {
    mode: Mode,
    rate: SampleRate,
    pub(crate) search: Search,
    history: History,
    /// Where the next window of the search starts.
    next_window: u64,
    suspects: VecDeque<Range<u64>>,
    /// Frames that wait for the audio after their end.
    pending_frames: VecDeque<Heard>,
    /// Losses that wait in case the other channel decodes them.
    pending_losses: VecDeque<Lost>,
    /// Each waits for [`SETTLING_SECONDS`].
    candidates: VecDeque<Candidate>,
    /// Stretches that may be of a 300 baud packet. Each waits as a candidate does.
    narrow_candidates: VecDeque<Candidate>,
    /// Where frames were decoded, in order of time.
    decoded: VecDeque<Range<u64>>,
    /// Where no further failure is to be reported: equalised frames, training signals and earlier failures.
    explained: VecDeque<Range<u64>>,
}

impl Monitor {
    /// It searches for failures only at 1200 baud. In other modes it cuts out just what the receiver decodes.
    pub fn new(mode: Mode, rate: SampleRate, search: Search) -> Self {
        Self {
            mode,
            rate,
            search,
            history: History::default(),
            next_window: 0,
            suspects: VecDeque::new(),
            pending_frames: VecDeque::new(),
            pending_losses: VecDeque::new(),
            candidates: VecDeque::new(),
            narrow_candidates: VecDeque::new(),
            decoded: VecDeque::new(),
            explained: VecDeque::new(),
        }
    }

    /// Takes an event of the first pass or the equaliser, as soon as it is emitted.
    pub fn note(&mut self, event: &Event) {
        match event {
            Event::Frame(heard) => self.note_frame(heard),
            Event::Training { span, .. } => self.explained.push_back(span.clone()),
            Event::Lost { span, channel, room, snr_db } => {
                let lost =
                    Lost { span: span.clone(), channel: *channel, room: room.clone(), snr_db: *snr_db };
                self.pending_losses.push_back(lost);
            }
            Event::Suspect(span) => self.note_suspect(span.clone()),
            Event::Burst(burst) => self.note_suspect(burst.span()),
            _ => {}
        }
    }

    /// Takes the next samples, as many for each channel, and returns the transmissions that are over.
    pub fn push(&mut self, channels: [&[f32]; 2]) -> Vec<Transmission> {
        self.history.push(channels);
        let now = self.history.end();
        self.search_until(now.saturating_sub(self.search_delay()));
        let transmissions = self.cut_until(now);

        self.history.keep_last(self.samples(HISTORY_SECONDS) + self.search_delay());
        let oldest = self.history.start();
        for spans in [&mut self.decoded, &mut self.explained, &mut self.suspects] {
            spans.retain(|span| span.end > oldest);
        }
        transmissions
    }

    /// Ends the input, and returns the transmissions that were still pending.
    pub fn finish(&mut self) -> Vec<Transmission> {
        self.search_until(self.history.end());
        // The last window is shorter than the others.
        self.search_next_window();
        self.cut_until(u64::MAX)
    }

    fn note_frame(&mut self, heard: &Heard) {
        let fx25_bits = heard.fx25.as_ref().map_or(0, |block| block.trailing_bits);
        let end = heard.end + self.samples(fx25_bits as f64 / f64::from(self.mode.baud()));
        let index = self.decoded.partition_point(|earlier| earlier.start < heard.start);
        self.decoded.insert(index, heard.start..end);
        if let Some(equalised) = &heard.equalised {
            let onset = self.before(heard.start, equalised.lead_seconds());
            self.explained.push_back(onset..end + self.samples(ECHO_SECONDS));
        }
        self.pending_frames.push_back(heard.clone());
    }

    fn note_suspect(&mut self, span: Range<u64>) {
        if self.search == Search::Suspects && !span.is_empty() {
            // The first pass reports a span again each time that it grows.
            self.suspects.retain(|old| old.start != span.start || old.end > span.end);
            self.suspects.push_back(span);
        }
    }

    fn search_delay(&self) -> u64 {
        match self.search {
            Search::Everywhere => 0,
            Search::Suspects => self.samples(SUSPECT_DELAY_SECONDS),
        }
    }

    fn search_until(&mut self, end: u64) {
        while self.next_window + self.samples(WINDOW_SECONDS) <= end {
            self.search_next_window();
        }
    }

    /// Looks for a bit clock in one window. Windows overlap by half.
    fn search_next_window(&mut self) {
        let window =
            self.next_window..self.history.end().min(self.next_window + self.samples(WINDOW_SECONDS));
        self.next_window += self.samples(WINDOW_SECONDS / 2.0);
        if self.mode != Mode::Afsk1200 {
            return;
        }
        let max_len = self.samples(MAX_CANDIDATE_SECONDS);
        let glimpse = window.start..window.end.min(window.start + self.samples(narrow::GLIMPSE_SECONDS));
        let shares = [0, 1].map(|channel| narrow::share(&self.history.copy(channel, &glimpse), self.rate));
        if let Some(candidate) = Candidate::best(&window, shares, narrow::MIN_SHARE) {
            candidate.join(&mut self.narrow_candidates, max_len);
        }
        if !self.is_to_be_searched(&window) {
            return;
        }
        let [left, right] = [0, 1].map(|channel| self.history.copy(channel, &window));
        let clock_score = |samples: &[f32]| Clock::coarse_search(&self.edges(samples)).score;
        let scores = [clock_score(&left), if right == left { 0.0 } else { clock_score(&right) }];
        if let Some(candidate) = Candidate::best(&window, scores, CANDIDATE_SCORE) {
            candidate.join(&mut self.candidates, max_len);
        }
    }

    fn is_to_be_searched(&self, window: &Range<u64>) -> bool {
        if self.search == Search::Everywhere {
            return true;
        }
        let reach = self.samples(PREAMBLE_SECONDS);
        let covers_window =
            |frame: &Range<u64>| frame.start <= window.start + reach && window.end <= frame.end + reach;
        self.suspects.iter().any(|suspect| overlap(suspect, window))
            && !self.decoded.iter().any(covers_window)
    }

    /// Cuts out each pending transmission whose wait has ended by the input sample `now`.
    fn cut_until(&mut self, now: u64) -> Vec<Transmission> {
        let margin = self.samples(MARGIN_SECONDS);
        let settling = self.samples(SETTLING_SECONDS);
        let searched = now.saturating_sub(self.search_delay());
        let mut transmissions = Vec::new();
        while let Some(heard) = pop_front_if(&mut self.pending_frames, |heard| heard.end + 2 * margin <= now)
        {
            transmissions.extend(self.cut_frame(heard));
        }
        while let Some(lost) =
            pop_front_if(&mut self.pending_losses, |lost| lost.span.end + settling / 2 <= now)
        {
            let with_echo = self.clip_start(lost.span.start)..lost.span.end + self.samples(ECHO_SECONDS);
            if !self.is_explained(&with_echo)
                && let Some(failed) = self.cut_loss(lost)
            {
                self.explained.push_back(with_echo);
                transmissions.push(failed);
            }
        }
        while let Some(candidate) = pop_front_if(&mut self.narrow_candidates, |candidate| {
            candidate.span.end + settling / 2 <= searched
        }) {
            let span = self.clip_start(self.before(candidate.span.start, WINDOW_SECONDS))..candidate.span.end;
            let is_proved = |it: &Transmission| it.cause().is_some_and(|cause| cause.is_proved());
            if !self.is_explained(&span)
                && !self.decoded.iter().any(|frame| overlap(frame, &span))
                && let Some(failed) = self.diagnose(candidate.channel, span).filter(is_proved)
            {
                self.explained.push_back(failed.span());
                transmissions.push(failed);
            }
        }
        while let Some(candidate) =
            pop_front_if(&mut self.candidates, |candidate| candidate.span.end + settling <= searched)
        {
            for failed in self.cut_undecoded(&candidate) {
                if !self.is_explained(&failed.span()) {
                    self.explained.push_back(failed.span());
                    transmissions.push(failed);
                }
            }
        }
        transmissions
    }

    fn is_explained(&self, span: &Range<u64>) -> bool {
        let middle = span.start.midpoint(span.end);
        self.explained.iter().any(|known| known.contains(&middle))
    }

    /// `None` if the frame's start has left the history, as it may have when the equaliser recovers the frame late.
    fn cut_frame(&self, mut heard: Heard) -> Option<Transmission> {
        let earliest = self.before(heard.start, MAX_LEAD_IN_SECONDS);
        let latest = self.before(heard.start, MIN_LEAD_IN_SECONDS);
        let onset = self.onset(&heard).clamp(earliest, latest);
        // The clip takes no more of an earlier frame than its closing flag.
        let earlier_ends = self.decoded.iter().map(|frame| self.before(frame.end, FLAG_SECONDS));
        let start =
            earlier_ends.filter(|&end| end <= heard.start).fold(onset, u64::max).max(self.history.start());
        if start > heard.start {
            return None;
        }
        let samples =
            self.history.copy(heard.channel, &(start..heard.end + 2 * self.samples(MARGIN_SECONDS)));
        heard.retime(|sample| sample - start);
        Some(Transmission {
            start,
            channel: heard.channel,
            clip: Clip { rate: self.rate, samples, heard: Some(heard) },
            failure: None,
            carrier: None,
        })
    }

    /// The best estimate of where a frame's preamble began.
    fn onset(&self, heard: &Heard) -> u64 {
        if let Some(equalised) = &heard.equalised {
            return self.before(heard.start, equalised.lead_seconds());
        }
        if self.search == Search::Suspects || self.mode == Mode::Afsk300 {
            return self.before(heard.start, BLIND_LEAD_IN_SECONDS);
        }
        let candidate = self.candidates.iter().find(|candidate| candidate.span.end > heard.start);
        candidate.map_or(heard.start, |candidate| self.before(candidate.span.start, MARGIN_SECONDS))
    }

    /// Blames a loss on echo or on noise. `None` if it decoded after all, or is better left to the search.
    fn cut_loss(&self, lost: Lost) -> Option<Transmission> {
        let start = self.clip_start(lost.span.start);
        let clip = self.clip(lost.channel, &(start..lost.span.end + self.samples(MARGIN_SECONDS)));
        if clip.samples.is_empty() || self.decoded.iter().any(|frame| overlap(frame, &lost.span)) {
            return None;
        }
        let analysis = Analysis::new(&clip);
        let room = lost.room.filter(|_| !analysis.as_ref().is_some_and(Analysis::rules_out_echo));
        let cause = match &room {
            Some(room) => Finding::Echo { share: room.echo_share() },
            // Where there is a bit clock to follow, the search cuts more exactly and finds the real cause.
            None if analysis.is_some() || lost.snr_db >= NOISE_EXPLAINS_FAILURE_DB => return None,
            None => Finding::Noise { snr_db: lost.snr_db },
        };
        Some(Transmission {
            start,
            channel: lost.channel,
            clip,
            failure: Some(Failure { cause, room }),
            carrier: None,
        })
    }

    /// Each transmission within a candidate, less the frames that were decoded from it.
    fn cut_undecoded(&self, candidate: &Candidate) -> Vec<Transmission> {
        let reach = self.samples(MAX_OVERLAP_SECONDS);
        let start = candidate.span.start.saturating_sub(reach).max(self.history.start());
        let audio = self.history.copy(candidate.channel, &(start..candidate.span.end + reach));
        let detections = keying::find(&self.edges(&audio));

        let input_sample = |seconds: f64| start + self.samples(seconds);
        let with_margins = |detection: &Detection| {
            input_sample(detection.span.start - MARGIN_SECONDS)
                ..input_sample(detection.span.end + MARGIN_SECONDS)
        };
        let mut spans = detections.iter().map(with_margins).peekable();
        let mut transmissions = Vec::new();
        while let Some(span) = spans.next() {
            if let Some(collision) =
                spans.peek().and_then(|next| self.as_collision(candidate.channel, &span, next))
            {
                transmissions.push(collision);
                spans.next();
            // The audio reaches into neighbouring candidates, whose transmissions are cut in their own turn.
            } else if candidate.span.contains(&span.start.midpoint(span.end)) {
                let parts = self.parts_outside_frames(span).into_iter();
                transmissions.extend(parts.filter_map(|span| self.diagnose(candidate.channel, span)));
            }
        }
        transmissions
    }

    /// `None` unless the spans are the start of one packet and the end of another that overlapped it.
    fn as_collision(&self, channel: usize, first: &Range<u64>, second: &Range<u64>) -> Option<Transmission> {
        let span = first.start..second.end;
        let is_far = second.start > first.end + self.samples(MAX_OVERLAP_SECONDS);
        if is_far || self.decoded.iter().any(|frame| overlap(frame, &span)) {
            return None;
        }
        self.diagnose(channel, span).filter(|it| matches!(it.cause(), Some(Finding::Collision { .. })))
    }

    /// `None` unless the span holds an AFSK frame.
    fn diagnose(&self, channel: usize, span: Range<u64>) -> Option<Transmission> {
        let clip = self.clip(channel, &span);
        let checkup = Checkup::new(&clip, None, None);
        let cause = *checkup.findings.first()?;
        if !cause.is_proved() {
            let analysis =
                Analysis::new(&clip).filter(|analysis| analysis.has_frame() && analysis.is_afsk())?;
            // Bits that have no flag before them and run straight into a frame are that frame's preamble.
            let runs_into_frame = self.decoded.iter().any(|frame| frame.contains(&span.end));
            if runs_into_frame && analysis.measured.preamble_ms == 0.0 {
                return None;
            }
        }
        let failure = Some(Failure { cause, room: None });
        Some(Transmission { start: span.start, channel, clip, failure, carrier: None })
    }

    /// The parts of a span that could hold another frame. Each includes the flags that it may share with its neighbours.
    fn parts_outside_frames(&self, span: Range<u64>) -> Vec<Range<u64>> {
        let flag = self.samples(FLAG_SECONDS);
        let mut parts = Vec::new();
        let mut start = span.start;
        for frame in self.decoded.iter().filter(|frame| overlap(frame, &span)) {
            parts.push(start..frame.start + flag);
            start = frame.end - flag;
        }
        parts.push(start..span.end);
        parts.retain(|part| part.start + self.samples(MIN_FRAME_SECONDS) < part.end);
        parts
    }

    fn edges(&self, samples: &[f32]) -> Vec<Edge> {
        let trace = Trace::new(self.rate, samples, Tuning::BELL_202);
        let strengths = trace.strengths();
        keying::edges(&trace, &strengths, keying::rms_amplitudes(&strengths))
    }

    fn clip(&self, channel: usize, span: &Range<u64>) -> Clip {
        Clip { rate: self.rate, samples: self.history.copy(channel, span), heard: None }
    }

    fn clip_start(&self, onset: u64) -> u64 {
        self.before(onset, MARGIN_SECONDS).max(self.history.start())
    }

    fn before(&self, sample: u64, seconds: f64) -> u64 {
        sample.saturating_sub(self.samples(seconds))
    }

    fn samples(&self, seconds: f64) -> u64 {
        self.rate.samples(seconds) as u64
    }
}

fn overlap(a: &Range<u64>, b: &Range<u64>) -> bool {
    a.start < b.end && b.start < a.end
}

fn pop_front_if<T>(queue: &mut VecDeque<T>, is_due: impl Fn(&T) -> bool) -> Option<T> {
    if queue.front().is_some_and(is_due) { queue.pop_front() } else { None }
}
