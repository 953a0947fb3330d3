//! The published `hpso` and its four baselines.

use super::{SearchOptions, Stepper, Team, plus};
use crate::model::Problem;
use crate::plan::Instance;

pub(super) fn stepper(
    problem: &Problem,
    instance: &Instance,
    options: &SearchOptions,
    seed: u64,
) -> Box<dyn Stepper> {
    Box::new(plus::Swarm::new(problem, instance, options, seed, 100.0, Team::ALONE))
}
