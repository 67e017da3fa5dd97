//! What the search has found, before it is judged.

use std::collections::VecDeque;
use std::ops::Range;

/// A stretch of the input in which the search found a bit clock. It may hold several transmissions.
pub(super) struct Candidate {
    pub span: Range<u64>,
    /// The channel in which the clock was clearest.
    pub channel: usize,
    /// How clear it was there.
    score: f64,
}

impl Candidate {
    /// A window in the channel that scores higher, if that is over `threshold`.
    pub fn best(window: &Range<u64>, scores: [f64; 2], threshold: f64) -> Option<Self> {
        let channel = usize::from(scores[1] > scores[0]);
        (scores[channel] > threshold).then(|| Self { span: window.clone(), channel, score: scores[channel] })
    }

    /// Extends the last of some candidates, if it follows on from that.
    pub fn join(self, candidates: &mut VecDeque<Self>, max_len: u64) {
        match candidates.back_mut() {
            Some(last) if self.span.start <= last.span.end && self.span.end - last.span.start < max_len => {
                last.span.end = self.span.end;
                if self.score > last.score {
                    last.channel = self.channel;
                    last.score = self.score;
                }
            }
            _ => candidates.push_back(self),
        }
    }
}
