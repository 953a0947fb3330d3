//! `hpso-plus`: the frame of the published swarm, with whole plans as particles.
//!
//! In each iteration, every particle may be crossed with a mate that a roulette picks by w, c1 and c2, and is
//! then mutated by a burst of annealing. The least fit are dropped as the swarm shrinks.

mod climate;
mod cover;
mod crossover;
mod first_plan;
mod insertion;
mod mover;
mod neighbours;
mod openings;
mod particle;
mod penalty;
mod pool;
mod ranking;
mod reassign;
mod recombine;
mod recreate;
mod ruin;
mod swarm;
mod tails;
mod team;
mod terrain;
#[cfg(test)]
mod tests;
mod tour;

pub use swarm::Swarm;
pub use team::trades;
