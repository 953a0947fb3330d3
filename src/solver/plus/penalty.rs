//! The price of breaking a limit. A particle may pass through such plans, which lets it slip between tight
//! ones; only plans that break nothing are ever kept.

use super::tuning::penalty::{PRESS, SINK, STEEPEST_RISE, STREAK_FACTOR};
use crate::plan::{Excess, Priced, larger, smaller};

/// So dear that no limit is worth breaking, yet finite in 32 bits.
const PROHIBITIVE: f64 = 1e24;

/// The price of one unit of one kind of excess. It rises while that limit is broken, and sinks while it is kept.
#[derive(Clone, Copy, Debug)]
pub struct Penalty {
    pub price: f64,
    floor: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Penalties {
    pub per_ha: Penalty,
    pub per_km: Penalty,
    pub per_min: Penalty,
    pub per_load: Penalty,
    /// The share by which a price moves after each move.
    pace: f64,
    /// How long the plan has been breaking a limit, in moves times the pace.
    streak: f64,
}

impl Penalty {
    const STRICT: Self = Self { price: PROHIBITIVE, floor: PROHIBITIVE };

    pub fn new(price: f64, floor: f64) -> Self {
        Self { price: larger(price, floor), floor }
    }

    #[inline]
    fn scale(&mut self, factor: f64) {
        self.price = larger(self.floor, smaller(self.price * factor, PROHIBITIVE));
    }
}

impl Penalties {
    /// Prices under which every plan keeps its limits.
    pub const STRICT: Self = Self::new([Penalty::STRICT; 4], 0.0);

    pub const fn new([per_ha, per_km, per_min, per_load]: [Penalty; 4], pace: f64) -> Self {
        Self { per_ha, per_km, per_min, per_load, pace, streak: 0.0 }
    }

    pub fn is_strict(&self) -> bool {
        self.per_ha.floor == PROHIBITIVE
    }

    #[inline(always)]
    pub fn of(&self, excess: &Excess) -> f64 {
        self.per_ha.price * excess.area_ha
            + self.per_km.price * excess.km
            + self.per_min.price * excess.minutes
            + self.per_load.price * excess.load
    }

    /// What a route's cost and penalty rise by. The two are kept apart, as a penalty may swallow a cost's digits.
    #[inline(always)]
    pub fn rise(&self, (cost, excess): (f64, &Excess), after: &Priced) -> f64 {
        after.cost - cost + (self.of(&after.excess) - self.of(excess))
    }

    /// Raises every price, to hurry a plan back within its limits.
    pub fn press(&mut self) {
        [&mut self.per_ha, &mut self.per_km, &mut self.per_min, &mut self.per_load]
            .into_iter()
            .for_each(|penalty| penalty.scale(PRESS));
    }

    /// Follows one move, after which the plan has this excess in all.
    #[inline]
    pub fn adapt(&mut self, excess: Excess) {
        self.streak = if excess.is_none() { 0.0 } else { self.streak + self.pace };
        let rise = 1.0 + smaller(self.pace * (1.0 + self.streak * STREAK_FACTOR), STEEPEST_RISE);
        let factor = |amount: f64| if amount > 0.0 { rise } else { 1.0 - self.pace * SINK };
        self.per_ha.scale(factor(excess.area_ha));
        self.per_km.scale(factor(excess.km));
        self.per_min.scale(factor(excess.minutes));
        self.per_load.scale(factor(excess.load));
    }
}
