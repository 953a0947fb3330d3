//! `hpso-plus`: the frame of the published swarm, with whole plans as particles.
//!
//! In an iteration, every particle is mutated by a burst of annealing, or a plan that a roulette picks by w, c1 and
//! c2 is crossed with the routes that all have had. The least fit are dropped as the swarm shrinks.

mod annealing;
mod chains;
mod cover;
mod days;
mod facts;
mod first_plan;
mod idle_days;
mod insertion;
mod missing_roads;
mod mover;
mod neighbours;
mod nights;
mod offers;
mod openings;
mod particle;
mod penalty;
mod pieces;
mod pool;
mod reassign;
mod recombine;
mod recreate;
mod refills;
mod reorder;
mod repair;
mod ruin;
mod shared;
mod short_fleet;
mod span;
mod stretches;
mod swarm;
mod tails;
mod team;
#[cfg(test)]
mod tests;
mod tour;
mod trips;
mod tuning;

pub use swarm::Swarm;
pub use team::trades;
