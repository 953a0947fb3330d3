//! Seeded problems with every key, for the solver's own tests and for those in `tests/planning`.

pub mod dice;
pub mod problems;
pub mod season_keys;
mod tanks_and_chains;
