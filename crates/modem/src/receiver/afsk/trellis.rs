//! One Viterbi search over tone, carrier phase and bit clock together.
//!
//! A node is "a bit ends with this sample, and the last two tones were these". A branch is one bit
//! of 7, 8 or 9 samples, so the clock is whatever the best path says: there is no loop to lock or slip.
//! Each node keeps the best path into it, with that path's idea of the carrier phase.

use alloc::{boxed::Box, vec::Vec};

use wide::f32x4;

use super::correlator::{Correlations, PAST};
use super::{BIT, BIT_LENGTHS, BLOCK};
use crate::Tone;
use crate::dsp::{Complex4, Split, load, store};
use crate::receiver::Decision;

/// The last two tones, with the newer in the low bit.
const STATES: usize = 4;
/// Samples of later evidence that a bit waits for. More adds latency and decides no better.
pub(in crate::receiver) const DECISION_DELAY: u64 = 20 * BIT;
/// Samples of links kept: a block, the decision delay, and room to follow a rival.
const LINKS: usize = 512;
/// A rival that lost by more than this is never worth a repair. A clean bit scores 8.
const CLOSE_CALL: f32 = 6.0;
/// Turns the margin of a win into log odds. It is fitted at the threshold, the only place where it matters.
const LOG_ODDS_PER_MARGIN: f32 = 1.3;

/// What a search assumes about the transmitter.
#[derive(Clone, Copy)]
pub(in crate::receiver) struct Trust {
    /// How much of the carrier phase carries over to the next bit: near 1 is coherent detection,
    /// and 0 is the classic energy detector, which forgives any phase jump.
    pub memory: f32,
    /// What a bit of 7 or 9 samples costs. Less follows a bad clock; more holds steady in noise.
    pub slip_penalty: f32,
}

/// The surviving paths into one state, sample by sample.
#[derive(Clone)]
struct Survivors {
    /// The path's score, less the length of its reference.
    base: [f32; PAST + BLOCK],
    /// The phase that the path expects, if the next tone is mark and if it is space.
    reference: [Split<{ PAST + BLOCK }>; 2],
}

/// The best of some branches into four consecutive nodes.
#[derive(Clone, Copy)]
struct Branch {
    score: f32x4,
    /// Reference plus correlation.
    sum: Complex4,
    /// A [`Link`]'s low bits.
    tag: f32x4,
}

impl Branch {
    #[inline(always)]
    fn or_better(self, other: Self) -> Self {
        let wins = other.score.simd_gt(self.score);
        Self {
            score: self.score.fast_max(other.score),
            sum: other.sum.where_else(wins, self.sum),
            tag: wins.select(other.tag, self.tag),
        }
    }
}

/// How a node was reached, packed into the low bits of the winning margin:
/// for each older tone the best bit length (two bits each), then which older tone won.
#[derive(Clone, Copy)]
struct Link(f32);

impl Link {
    const WINNER: u32 = 1 << 4;
    const MARGIN: u32 = !0 << 5 & !(1 << 31);

    fn winner(self) -> usize {
        usize::from(self.0.to_bits() & Self::WINNER != 0)
    }

    fn length(self, older_tone: usize) -> u64 {
        BIT_LENGTHS[0] as u64 + u64::from(self.0.to_bits() >> (2 * older_tone) & 3)
    }
}

#[inline(always)]
fn bits(pattern: u32) -> f32x4 {
    f32x4::splat(f32::from_bits(pattern))
}

#[derive(Clone, Copy)]
struct Node {
    time: u64,
    state: usize,
}

pub(in crate::receiver) struct Trellis {
    trust: Trust,
    survivors: Box<[Survivors; STATES]>,
    links: Box<[[f32; LINKS]; STATES]>,
    /// Samples seen. It starts at `LINKS`, so that looking back never passes zero.
    now: u64,
    decided: u64,
}

impl Trellis {
    pub fn new(trust: Trust) -> Self {
        let empty = Survivors { base: [0.0; PAST + BLOCK], reference: Default::default() };
        Self {
            trust,
            survivors: Box::new(core::array::from_fn(|_| empty.clone())),
            links: Box::new([[0.0; LINKS]; STATES]),
            now: LINKS as u64,
            decided: LINKS as u64,
        }
    }

    /// Takes one block, and replaces `decisions` with the bits that it settles.
    pub fn advance(&mut self, correlations: &Correlations, decisions: &mut Vec<Decision>) {
        for at in (0..BLOCK).step_by(4) {
            self.extend::<0>(correlations, at);
            self.extend::<1>(correlations, at);
            self.extend::<2>(correlations, at);
            self.extend::<3>(correlations, at);
        }
        self.now += BLOCK as u64;
        let (leader, score) = self.leader();
        for survivors in self.survivors.iter_mut() {
            // Only differences between scores matter, and small numbers keep their precision.
            (0..PAST).for_each(|i| survivors.base[i] = survivors.base[BLOCK + i] - score);
            survivors.reference.iter_mut().for_each(|reference| reference.slide(BLOCK));
        }
        self.trace_back(leader, decisions);
        decisions
            .iter_mut()
            .for_each(|decision| decision.end = decision.end.saturating_sub(correlations.delay));
    }

    /// Lets some blocks go by undecided.
    pub fn skip(&mut self, blocks: u64) {
        self.now += blocks * BLOCK as u64;
        self.decided = self.now;
    }

    /// Finds the survivors for four samples at once: no bit is short enough to link two of them.
    #[inline(always)]
    fn extend<const STATE: usize>(&mut self, correlations: &Correlations, at: usize) {
        let tone = STATE & 1;
        let after_mark = self.best_length::<STATE>(correlations, at, 0);
        let after_space = self.best_length::<STATE>(correlations, at, 1);
        let best = after_mark.or_better(after_space);

        let lead = after_space.score - after_mark.score;
        let winner = after_space.score.simd_gt(after_mark.score) & bits(Link::WINNER);
        let link = lead & bits(Link::MARGIN) | winner | after_mark.tag | after_space.tag;
        store(&mut self.links[STATE], (self.now as usize + at) % LINKS, link);

        let reference = best.sum * f32x4::splat(self.trust.memory);
        let turn = correlations.turn.load(at);
        let to = &mut self.survivors[STATE];
        store(&mut to.base, PAST + at, best.score - reference.abs());
        to.reference[tone].store(PAST + at, reference);
        to.reference[1 - tone].store(PAST + at, reference * if tone == 0 { turn } else { turn.conj() });
    }

    #[inline(always)]
    fn best_length<const STATE: usize>(
        &self,
        correlations: &Correlations,
        at: usize,
        older_tone: usize,
    ) -> Branch {
        let nominal = self.branch::<STATE>(correlations, at, older_tone, 1);
        // Only the edges between tones can be heard, so one chance to slip per run of a tone is enough.
        if STATE >> 1 == STATE & 1 {
            return nominal;
        }
        let short = self.branch::<STATE>(correlations, at, older_tone, 0);
        let mut slip = short.or_better(self.branch::<STATE>(correlations, at, older_tone, 2));
        slip.score -= f32x4::splat(self.trust.slip_penalty);
        nominal.or_better(slip)
    }

    #[inline(always)]
    fn branch<const STATE: usize>(
        &self,
        correlations: &Correlations,
        at: usize,
        older_tone: usize,
        length: usize,
    ) -> Branch {
        let (from, tone) = (&self.survivors[older_tone << 1 | STATE >> 1], STATE & 1);
        let start = PAST + at - BIT_LENGTHS[length];
        let sum = from.reference[tone].load(start) + correlations.bits[tone][length].load(at);
        Branch {
            score: load(&from.base, start) + sum.abs(),
            sum,
            tag: bits((length as u32) << (2 * older_tone)),
        }
    }

    /// The best node within the last bit time, and its score.
    fn leader(&self) -> (Node, f32) {
        // A path that ends earlier has had fewer samples to score on.
        const SCORE_PER_SAMPLE: f32 = 0.8;
        let mut best = (Node { time: self.now - 1, state: 0 }, f32::MIN);
        for (state, survivors) in self.survivors.iter().enumerate() {
            for back in [4, 8] {
                let at = PAST + BLOCK - back;
                let scores = load(&survivors.base, at) + survivors.reference[0].load(at).abs();
                for (i, score) in scores.to_array().into_iter().enumerate() {
                    let score = score + SCORE_PER_SAMPLE * (back - i) as f32;
                    if score > best.1 {
                        best = (Node { time: self.now - (back - i) as u64, state }, score);
                    }
                }
            }
        }
        best
    }

    fn trace_back(&mut self, mut node: Node, decisions: &mut Vec<Decision>) {
        decisions.clear();
        // Half a bit of slack, since this path's clock may differ a little from the last one's.
        while node.time > self.decided + BIT / 2 {
            if node.time + DECISION_DELAY <= self.now {
                decisions.push(self.decision(node));
            }
            node = self.parent(node);
        }
        decisions.reverse();
        if let Some(last) = decisions.last() {
            self.decided = last.end + LINKS as u64 - 1;
        }
    }

    fn decision(&self, node: Node) -> Decision {
        let margin = f32::from_bits(self.link(node).0.to_bits() & Link::MARGIN);
        Decision {
            end: node.time + 1 - LINKS as u64,
            tone: Tone::BOTH[node.state & 1],
            log_odds: LOG_ODDS_PER_MARGIN * margin,
            rival: if margin < CLOSE_CALL { self.rival(node) } else { 0 },
        }
    }

    /// Follows the winner and the loser back from their merge until they agree again.
    fn rival(&self, node: Node) -> u32 {
        let (mut winner, mut loser) =
            (self.parent(node), self.parent_after(node, 1 - self.link(node).winner()));
        let mut differences = 0;
        for bits_ago in 2..u16::BITS {
            if winner.state == loser.state {
                break;
            }
            differences |= ((winner.state ^ loser.state) as u32 >> 1) << bits_ago;
            (winner, loser) = (self.parent(winner), self.parent(loser));
        }
        differences
    }

    fn link(&self, node: Node) -> Link {
        Link(self.links[node.state % STATES][node.time as usize % LINKS])
    }

    fn parent(&self, node: Node) -> Node {
        self.parent_after(node, self.link(node).winner())
    }

    fn parent_after(&self, node: Node, older_tone: usize) -> Node {
        Node {
            time: node.time - self.link(node).length(older_tone),
            state: older_tone << 1 | node.state >> 1,
        }
    }
}
