//! How much of a search is spent, by the caller's clock or by iterations.

use super::{Algorithm, SearchOptions};

/// The iterations of the published experiment.
const PUBLISHED_ITERATIONS: u32 = 100;

/// A limit on time, on iterations, or on whichever comes first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub seconds: Option<f64>,
    pub iterations: Option<u32>,
    /// When the first plan was ready. The schedules run from here.
    pub began: f64,
    /// Kept back for handing over the plan.
    pub reserve: f64,
}

impl Budget {
    pub fn new(options: &SearchOptions, fields: usize) -> Self {
        let (seconds, iterations) =
            match (options.seconds, options.iterations, options.algorithm.unwrap_or_default()) {
                (None, None, Algorithm::HpsoPlus) => (Some((fields as f64 / 120.0).sqrt().max(0.1)), None),
                (None, None, _) => (None, Some(PUBLISHED_ITERATIONS)),
                (seconds, iterations, _) => (seconds, iterations),
            };
        Self { seconds, iterations, began: 0.0, reserve: 0.0 }
    }

    /// The share that is spent, from 0 to 1.
    pub fn done(&self, elapsed: f64, iterations: u32) -> f64 {
        let share = |spent: f64, all: f64| if spent >= all { 1.0 } else { (spent / all).max(0.0) };
        let by_time =
            self.seconds.map_or(0.0, |all| share(elapsed - self.began, all - self.reserve - self.began));
        by_time.max(self.iterations.map_or(0.0, |all| share(iterations.into(), all.into())))
    }

    /// About how many steps fit, taking a step as a millisecond and an iteration as one step.
    pub fn steps(&self) -> f64 {
        let by_time = self.seconds.map_or(f64::INFINITY, |seconds| seconds * 1000.0);
        by_time.min(self.iterations.map_or(f64::INFINITY, f64::from))
    }
}
