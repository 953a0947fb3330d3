//! Orders that follow one another.
//!
//! A tour that has one is driven from a departure of its own (`times`), so its price is exact as long as the ends
//! that it has taken from other tours are. Each move ends by timing again the tours for which they are not
//! (`follow`). The summaries get narrower windows, which steer the scan clear of the gaps that would harm a
//! follower, and decide nothing (`windows`). The other files are what chains add to the moves.

mod departure;
mod first_plan;
mod follow;
mod insert;
mod ruin;
mod times;
mod windows;

pub use first_plan::in_order_of_chains;
pub use times::{Leaving, Timed};
pub use windows::{ChainFacts, Leeway};
