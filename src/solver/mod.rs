//! The search for cheap plans. It is stepped from outside, and owns no clock or thread.
//!
//! [`solve`] runs one to its end; [`Search`] lets the caller show progress and stop when it likes.

mod budget;
mod classic;
mod earliest;
mod options;
mod plus;
mod random;
mod ranking;
mod schedule;
mod search;
mod steady;

pub use options::{Algorithm, Figures, Regions, SearchOptions};
pub use random::random_seed;
pub use search::{Search, Step, Team};
#[doc(hidden)]
pub use {random::Random, schedule::Schedule};

use crate::plan::{DraftRoute, Instance};

/// An algorithm, as a [`Search`] drives it.
trait Stepper {
    /// Works for about a millisecond, with the share `done` of the budget spent.
    ///
    /// Returns the figures of an iteration when one has ended, the first time for the first full plan. Costs are
    /// those of [`Instance::score`]; `iteration` and `seconds` are left to the search.
    fn step(&mut self, instance: &Instance, done: f64) -> Option<Figures>;

    /// The best draft so far, which keeps every limit. It may be partial before the first figures.
    fn best(&self, instance: &Instance) -> Vec<DraftRoute>;

    /// Whether, with the first plan made, there is nothing to search.
    fn is_idle(&self) -> bool {
        false
    }

    /// What this worker gives the others in a trade.
    fn offer(&mut self, _instance: &Instance) -> Vec<DraftRoute> {
        Vec::new()
    }

    /// Takes every worker's offer, its own included, in the order of the workers.
    fn trade(&mut self, _instance: &Instance, _offers: Vec<Vec<DraftRoute>>) {}
}

/// Plans a problem on the calling thread, from an earlier plan if one is given.
#[cfg(not(target_family = "wasm"))]
pub fn solve(
    problem: &crate::model::Problem,
    options: &SearchOptions,
    start: Option<&crate::plan::Outline>,
) -> Result<crate::plan::Plan, crate::model::InputErrors> {
    let began = std::time::Instant::now();
    let mut search = Search::new(problem.clone(), options, start, Team::ALONE)?;
    while search.step(began.elapsed().as_secs_f64()) != Step::Done {
        search.take_figures();
    }
    Ok(search.plan(began.elapsed().as_secs_f64()))
}
