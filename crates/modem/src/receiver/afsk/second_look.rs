//! Goes back over a transmission that gave no frame, with its echo removed.
//!
//! Each round rebuilds the sent wave from the latest decisions, learns the room from it, and detects
//! again. The work is cut into small steps and paid for by the passing of audio, so that no
//! callback runs long and no frame comes late.

use alloc::vec::Vec;
use core::ops::Range;

use super::bank::{self, Bank};
use super::echo::EchoCanceller;
use super::history::{self, History};
use super::trellis::DECISION_DELAY;
use super::{BIT, BLOCK, Block, Repair, WORKING_RATE};
use crate::receiver::framer::Framer;
use crate::receiver::verdict::{self, Findings};
use crate::receiver::{Decision, repair};

/// Steps that a second of audio pays for. One takes about 3 µs on a laptop.
const STEPS_PER_SECOND: f32 = 18_000.0;
/// Work stops this long after the closing flag.
const DEADLINE: u64 = WORKING_RATE as u64 * 85 / 1000;
/// Preamble taken in before the body, since its echo falls on the first bytes.
const LEAD_IN: u64 = 100 * BIT;
/// Signal taken in after the closing flag.
const RUN_OUT: u64 = 16 * BIT;
const ROUNDS: [Round; 3] = [
    Round { step_sizes: &[0.4, 0.15], min_echo: 0.08 },
    Round { step_sizes: &[0.2], min_echo: 0.13 },
    Round { step_sizes: &[0.2], min_echo: 0.13 },
];
/// Expected errors a bit, above which too little is known to learn from.
const HOPELESS: f32 = 0.03;
/// Cancelling by earlier decisions flatters those same decisions. This surprise is added for it.
const FLATTERY: f32 = 1.5;

struct Round {
    /// One for each learning pass: bold at first, then careful.
    step_sizes: &'static [f32],
    /// With less of the sound than this coming late, the trouble is not echo and the round is not worth its time.
    min_echo: f32,
}

#[derive(Clone, Copy)]
enum Stage {
    Rebuild,
    Learn { pass: usize },
    Predict,
    Detect,
    Mend,
}

struct Job {
    body: Range<u64>,
    /// Where the burst starts: the body's start, less the lead-in.
    start: u64,
    round: usize,
    stage: Stage,
    /// Steps done in this stage.
    step: usize,
    /// Where this round's burst starts in the cleaned signal.
    origin: u64,
}

pub(super) struct SecondLook {
    job: Option<Job>,
    credit: f32,
    canceller: EchoCanceller,
    guess: Vec<Decision>,
    /// Cleaned bursts follow each other here and in the bank, on a time axis of their own.
    cleaned: History,
    bank: Bank,
    found: Findings,
}

impl SecondLook {
    pub fn new(repair: Repair) -> Self {
        Self {
            job: None,
            credit: 0.0,
            canceller: EchoCanceller::default(),
            guess: Vec::with_capacity(history::LEN / 4),
            cleaned: History::default(),
            bank: Bank::new(bank::SECOND_LOOK, repair),
            found: Findings::default(),
        }
    }

    /// Takes on a transmission, starting from what `guide` made of it.
    pub fn begin(&mut self, body: Range<u64>, guide: &Framer) {
        let bits = (body.end - body.start) / BIT;
        if verdict::surprise(guide.between(body.clone()), HOPELESS * bits as f32).is_none() {
            return;
        }
        let burst = body.start.saturating_sub(LEAD_IN)..body.end + RUN_OUT;
        self.guess.clear();
        self.guess.extend(guide.between(burst.clone()));
        self.job =
            Some(Job { body, start: burst.start, round: 0, stage: Stage::Rebuild, step: 0, origin: 0 });
        self.canceller.begin(burst);
        self.credit = 0.0;
    }

    /// Does as much as `seconds` of audio pay for.
    pub fn work(&mut self, seconds: f32, heard: &History, findings: &mut Findings) {
        let wanted = |job: &Job| !findings.covers(&job.body) && heard.now() <= job.body.end + DEADLINE;
        let Some(mut job) = self.job.take().filter(wanted) else { return };
        self.credit += seconds * STEPS_PER_SECOND;
        while self.credit > 0.0 {
            let steps = self.step(&mut job, heard);
            job.step += 1;
            self.hand_over(&job, findings);
            if job.step >= steps {
                let Some(next) = self.next_stage(&mut job) else { return };
                (job.stage, job.step) = (next, 0);
            }
        }
        self.job = Some(job);
    }

    /// Does one step and pays for it. Returns the number of steps in the stage.
    fn step(&mut self, job: &mut Job, heard: &History) -> usize {
        let blocks = self.canceller.blocks();
        let (cost, steps) = match job.stage {
            Stage::Rebuild => {
                let (signal, origin) =
                    if job.round == 0 { (heard, job.start) } else { (&self.cleaned, job.origin) };
                self.canceller.rebuild(&self.guess, signal, origin);
                job.origin = self.cleaned.now();
                (0.3 * blocks as f32, 1)
            }
            Stage::Learn { pass } => {
                self.canceller.learn(heard, job.step, ROUNDS[job.round].step_sizes[pass]);
                (1.0, blocks)
            }
            Stage::Predict => {
                self.canceller.predict(job.step);
                (0.5, blocks)
            }
            Stage::Detect => {
                let block =
                    if job.step < blocks { self.canceller.cancel(heard, job.step) } else { Block::default() };
                self.cleaned.push(&block);
                self.bank.advance(&block, &mut self.found, |_| {});
                (1.2, blocks + DECISION_DELAY as usize / BLOCK + 1)
            }
            Stage::Mend => {
                self.bank.mend(&mut self.found);
                (8.0, repair::TURNS)
            }
        };
        self.credit -= cost;
        steps
    }

    fn next_stage(&mut self, job: &mut Job) -> Option<Stage> {
        match job.stage {
            Stage::Rebuild => Some(Stage::Learn { pass: 0 }),
            Stage::Learn { .. } if self.canceller.late_share() < ROUNDS[job.round].min_echo => None,
            Stage::Learn { pass } if pass + 1 < ROUNDS[job.round].step_sizes.len() => {
                Some(Stage::Learn { pass: pass + 1 })
            }
            Stage::Learn { .. } => Some(Stage::Predict),
            Stage::Predict => Some(Stage::Detect),
            Stage::Detect => Some(Stage::Mend),
            Stage::Mend => {
                job.round += 1;
                self.guess.clear();
                self.guess.extend(self.bank.lead().between(job.origin..self.cleaned.now()));
                (job.round < ROUNDS.len()).then_some(Stage::Rebuild)
            }
        }
    }

    /// Moves anything found back to the receiver's time axis.
    fn hand_over(&mut self, job: &Job, findings: &mut Findings) {
        for mut candidate in self.found.fresh.drain(..).filter(|found| found.span.start >= job.origin) {
            let shift = |sample: u64| sample - job.origin + job.start;
            candidate.span = shift(candidate.span.start)..shift(candidate.span.end);
            candidate.symbols.iter_mut().for_each(|symbol| symbol.end = shift(symbol.end));
            candidate.surprise += FLATTERY;
            candidate.echo_removed = true;
            findings.offer(candidate);
        }
    }
}
