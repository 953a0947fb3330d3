//! The price of breaking a limit. A particle may pass through such plans, which lets it slip between tight
//! ones; only plans that break nothing are ever kept.

use crate::plan::{larger, smaller};

/// How far a route is over its limits on area, distance and time.
pub type Excess = [f64; 3];
pub const AREA: usize = 0;
pub const KM: usize = 1;
pub const TIME: usize = 2;

/// So dear that no limit is worth breaking, yet finite in 32 bits.
const PROHIBITIVE: f64 = 1e24;

/// A price for each kind of excess. It rises while that limit is broken, and sinks while it is kept.
#[derive(Clone, Copy, Debug)]
pub struct Penalties {
    pub prices: Excess,
    floors: Excess,
    /// The share by which a price moves after each move.
    pace: f64,
    /// How many moves in a row have ended with a limit broken.
    streak: f64,
}

impl Penalties {
    /// Prices under which every plan keeps its limits.
    pub const STRICT: Self =
        Self { prices: [PROHIBITIVE; 3], floors: [PROHIBITIVE; 3], pace: 0.0, streak: 0.0 };

    pub fn new(prices: Excess, floors: Excess, pace: f64) -> Self {
        Self { prices: [0, 1, 2].map(|kind| larger(prices[kind], floors[kind])), floors, pace, streak: 0.0 }
    }

    pub fn is_strict(&self) -> bool {
        self.floors[AREA] == PROHIBITIVE
    }

    #[inline(always)]
    pub fn of(&self, excess: &Excess) -> f64 {
        self.prices[AREA] * excess[AREA] + self.prices[KM] * excess[KM] + self.prices[TIME] * excess[TIME]
    }

    /// Raises every price, to hurry a plan back within its limits.
    pub fn press(&mut self) {
        self.prices = self.prices.map(|price| smaller(price * 1.03, PROHIBITIVE));
    }

    /// Follows one move, after which the limits in `broken` are broken somewhere.
    #[inline]
    pub fn adapt(&mut self, broken: [bool; 3]) {
        // A long streak means that the price is far off, as when the fleet is too small and a field has to go.
        self.streak = if broken == [false; 3] { 0.0 } else { self.streak + self.pace };
        let rise = smaller(self.pace * (1.0 + self.streak * 2.0), 0.1);
        for (kind, is_broken) in broken.into_iter().enumerate() {
            let factor = if is_broken { 1.0 + rise } else { 1.0 - self.pace * 0.7 };
            self.prices[kind] = larger(self.floors[kind], smaller(self.prices[kind] * factor, PROHIBITIVE));
        }
    }
}
