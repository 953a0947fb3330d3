//! The scores of recent orders. A converging swarm proposes the same ones again and again.

use super::{Gene, Score};
use crate::solver::random::mix;

const ENTRIES: usize = 1 << 15;

#[derive(Clone, Copy)]
struct Entry {
    key: u64,
    score: Score,
    /// Otherwise the order only failed to beat `score`.
    is_exact: bool,
}

pub struct Memo(Vec<Entry>);

impl Memo {
    pub fn new() -> Self {
        Self(vec![Entry { key: 0, score: Score::WORST, is_exact: false }; ENTRIES])
    }

    /// A hash of an order; `region` tells those of different regions apart.
    pub fn key(region: u32, order: &[Gene]) -> u64 {
        let word = |genes: &[Gene]| genes.iter().fold(1, |word, &gene| word << Gene::BITS | u64::from(gene));
        order.chunks(4).fold(mix(region.into()), |key, genes| mix(key.wrapping_add(word(genes))))
    }

    /// What the decoder would answer, if that is known.
    pub fn recall(&self, key: u64, to_beat: Score) -> Option<Score> {
        let entry = Some(self.0[key as usize % ENTRIES]).filter(|entry| entry.key == key)?;
        if to_beat <= entry.score { Some(to_beat) } else { entry.is_exact.then_some(entry.score) }
    }

    pub fn keep(&mut self, key: u64, to_beat: Score, score: Score) {
        self.0[key as usize % ENTRIES] = Entry { key, score, is_exact: score < to_beat };
    }
}
