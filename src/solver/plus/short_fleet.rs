//! Steers a search whose fleet is too small.
//!
//! A plan is better for each field more that it serves, but a move seldom makes room for a whole one. So for most of
//! the budget each served field pays for the share of a day that it takes. Small fields then replace large ones, until
//! the time saved adds up to one more.

use super::mover::{Mover, tournament};
use super::repair::start_particle;
use super::tuning::penalty::HOPELESS_ONE_IN;
use super::tuning::short_fleet::{FROM_UNSERVED, PRICE, SEED_DRAWS, UNTIL};
use crate::plan::{FieldIx, larger, smaller};
use crate::solver::ranking::sort_fields;

#[derive(Default)]
pub struct ShortFleet {
    /// What a whole day of a machine counts; 0 while the fleet is not short.
    day_price: f64,
    /// For each field, the share of a day's time or capacity that it takes on its cheapest slot.
    shares: Vec<f64>,
}

impl ShortFleet {
    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.day_price > 0.0
    }

    #[inline]
    pub fn share(&self, field: FieldIx) -> f64 {
        self.shares[field]
    }

    /// What serving these fields counts, beyond its cost.
    #[inline]
    pub fn price_of(&self, fields: &[FieldIx]) -> f64 {
        if self.is_on() { fields.iter().map(|&field| self.day_price * self.share(field)).sum() } else { 0.0 }
    }
}

impl Mover<'_> {
    /// Whether serving more fields is a matter of their sizes alone.
    fn counts_room(&self) -> bool {
        !self.shared.facts.ties_routes() && !self.shared.facts.has_revenue
    }

    /// Begins a first plan from nothing again, once, if it has failed to place so many fields that there is no room
    /// for all. Returns the fields in their new order, from the last: the small ones go first.
    pub fn begin_with_small(&mut self, failures: usize) -> Option<Vec<FieldIx>> {
        let instance = self.instance;
        let is_hopeless =
            failures >= FROM_UNSERVED as usize && failures > instance.open.len() / HOPELESS_ONE_IN;
        if !is_hopeless
            || instance.has_start
            || !self.counts_room()
            || !self.shared.short_fleet.shares.is_empty()
        {
            return None;
        }
        self.list_shares();
        *self.particle = start_particle(instance, &self.shared.facts);
        let (mut queue, shared) = (self.particle.unserved.clone(), &mut *self.shared);
        sort_fields(&mut queue, &mut shared.keys, |field| -shared.short_fleet.share(field));
        Some(queue)
    }

    /// Decides whether the next moves count room, with the share `done` of the budget spent.
    pub fn watch_fleet(&mut self, done: f64) {
        self.shared.short_fleet.day_price = 0.0;
        let is_short =
            self.particle.left_out.unserved >= FROM_UNSERVED && self.particle.penalties.is_strict();
        if !is_short || !self.counts_room() || done > UNTIL {
            return;
        }
        if self.shared.short_fleet.shares.is_empty() {
            self.list_shares();
        }
        // A field that must be served has to stay worth it.
        let price = PRICE * self.particle.cost / self.particle.tour_count() as f64;
        self.shared.short_fleet.day_price =
            larger(0.0, smaller(price, self.shared.facts.unserved_price / 2.0));
    }

    fn list_shares(&mut self) {
        let (instance, shared) = (self.instance, &mut *self.shared);
        let mut share = |field: FieldIx| {
            let slot = &instance.slots[shared.openings.of(instance, field).first()?.slot];
            let (job, hours) = (&instance.jobs[field], slot.hours);
            let day_min = smaller(hours.closes - hours.opens, hours.max_duration_min);
            let part = |amount: f64, whole: f64| amount / larger(whole, 1e-9);
            Some(smaller(1.0, larger(part(job.work_min(slot), day_min), part(job.area_ha, slot.capacity_ha))))
        };
        shared.short_fleet.shares = vec![1.0; instance.jobs.len()];
        instance
            .open
            .iter()
            .for_each(|&field| shared.short_fleet.shares[field] = share(field).unwrap_or(1.0));
    }

    /// One of the smaller unserved fields.
    pub fn small_unserved(&mut self) -> FieldIx {
        let (fleet, random) = (&self.shared.short_fleet, &mut self.shared.random);
        tournament(random, &self.particle.unserved, SEED_DRAWS, |field| fleet.share(field))
    }
}
