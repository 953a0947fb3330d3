//! Orders of a region's fields, and the operators on them.

use super::{Random, Score};
use std::ops::Range;

/// A field's number within its region.
pub type Gene = u16;

const _: () = assert!(crate::model::limits::MAX_FIELDS <= Gene::MAX as usize);

/// An order with its score.
#[derive(Clone)]
pub struct Priced {
    pub order: Vec<Gene>,
    pub score: Score,
}

impl Default for Priced {
    fn default() -> Self {
        Self::new(&[], Score::WORST)
    }
}

impl Priced {
    pub fn new(order: &[Gene], score: Score) -> Self {
        Self { order: order.to_vec(), score }
    }

    pub fn set(&mut self, order: &[Gene], score: Score) {
        order.clone_into(&mut self.order);
        self.score = score;
    }

    pub fn set_if_fitter(&mut self, order: &[Gene], score: Score) {
        if score < self.score {
            self.set(order, score);
        }
    }
}

/// A span of one position or more.
pub fn random_span(length: usize, random: &mut Random) -> Range<usize> {
    let (one, other) = (random.below(length), random.below(length));
    one.min(other)..one.max(other) + 1
}

/// Order crossover (OX).
#[derive(Default)]
pub struct Crossover {
    is_kept: Vec<bool>,
}

impl Crossover {
    /// The child keeps a span of one parent in place. From the end of the span round to its start come the
    /// remaining fields, in the order that the other parent has them from the same point.
    pub fn cross(&mut self, keeper: &[Gene], other: &[Gene], span: Range<usize>, child: &mut Vec<Gene>) {
        self.is_kept.clear();
        self.is_kept.resize(keeper.len(), false);
        keeper[span.clone()].iter().for_each(|&gene| self.is_kept[usize::from(gene)] = true);
        keeper.clone_into(child);
        let mut position = span.end;
        for &gene in other[span.end..].iter().chain(&other[..span.end]) {
            if !self.is_kept[usize::from(gene)] {
                position = if position == child.len() { 0 } else { position };
                child[position] = gene;
                position += 1;
            }
        }
    }
}

/// The single-point mutation: one field moves to another position.
pub fn move_one(order: &mut [Gene], random: &mut Random) {
    let from = random.below(order.len());
    let to = (from + 1 + random.below(order.len() - 1)) % order.len();
    let gene = order[from];
    if from < to {
        order.copy_within(from + 1..=to, from);
    } else {
        order.copy_within(to..from, to + 1);
    }
    order[to] = gene;
}
