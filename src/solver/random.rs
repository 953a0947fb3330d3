//! Random draws that are the same on every platform: nothing here draws a `usize`.

use rand::{RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A seeded source of draws.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The draws of one seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A whole number below `count`, or 0 if that is 0.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u64::from(self.0.next_u32()) * count as u64) >> 32) as usize
    }

    /// A number from 0 up to, but not including, 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / 4_294_967_296.0
    }

    /// True with this probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// One of `items`, which must not be empty.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// The index of a weight, each in proportion to its size.
    pub fn roulette(&mut self, weights: &[f64]) -> usize {
        let mut ball = self.unit() * weights.iter().sum::<f64>();
        let pocket = weights.iter().position(|weight| {
            ball -= weight;
            ball < 0.0
        });
        pocket.unwrap_or(0)
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

/// A seed from the system's entropy, short enough to type.
pub fn random_seed() -> u64 {
    // Without entropy any seed does: it is reported, and nothing secret rests on it.
    getrandom::u32().map_or(1, u64::from)
}

/// Scrambles the bits, so that sums of results are unlikely ever to be equal.
#[inline]
pub(super) fn mix(value: u64) -> u64 {
    let value = (!value ^ value >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    value ^ value >> 32
}
