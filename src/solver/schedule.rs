//! How the weights and the swarm's size change over a search (Huang et al. 2023).

use super::{Figures, Random, SearchOptions};
use std::f64::consts::FRAC_PI_2;

/// The four schedules, as functions of the share of the search that is done.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// The inertia weight at the start and at the end.
    pub w: [f64; 2],
    /// A constant in place of the falling `c1`.
    pub c1: Option<f64>,
    /// A constant in place of the rising `c2`.
    pub c2: Option<f64>,
    /// The swarm's size at the start and at the end.
    pub swarm: [u32; 2],
}

impl Schedule {
    /// The published schedules, less what the options fix. `swarm` is the algorithm's own first and last size.
    pub fn new(options: &SearchOptions, swarm: [u32; 2], random: &mut Random) -> Self {
        let draws: [f64; 10] = std::array::from_fn(|_| 0.4 + 0.5 * random.unit());
        let drawn = [draws.into_iter().fold(0.0, f64::max), draws.into_iter().fold(1.0, f64::min)];
        let first = options.swarm_max.unwrap_or(swarm[0].max(options.swarm_min.unwrap_or(1)));
        let last = options.swarm_min.unwrap_or(swarm[1]).min(first);
        Self { w: options.w.map_or(drawn, |w| [w, w]), c1: options.c1, c2: options.c2, swarm: [first, last] }
    }

    /// The weights and the size when the share `done` of the search is over; the other figures are 0.
    pub fn at(&self, done: f64) -> Figures {
        let [first, last] = self.swarm.map(f64::from);
        let angle = (1.0 - done) * FRAC_PI_2;
        Figures {
            w: self.w[0] - (self.w[0] - self.w[1]) * done * done,
            c1: self.c1.unwrap_or(2.0 * angle.sin() + 0.5),
            c2: self.c2.unwrap_or(2.0 * angle.cos() + 0.5),
            swarm_size: (first - (first - last) * (2.0 * done - done * done)).round() as u32,
            ..Figures::default()
        }
    }
}
