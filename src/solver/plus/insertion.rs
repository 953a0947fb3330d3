//! The hottest loop: what it costs to put a field in each gap of a tour, four gaps at a time.
//!
//! These costs are 32-bit estimates that only choose the gap. The tour is then priced exactly.

use super::penalty::{AREA, KM, Penalties, TIME};
use super::terrain::Terrain;
use super::tour::{Gaps, LANES, Tour, longest_min, needs_walk, over};
use crate::geometry::distance::Surface;
use crate::plan::{Instance, Job, Visit, smaller};
use crate::solver::Random;
use wide::f32x4;

/// Forgives the rounding of 32 bits, so that a field which fits exactly is not passed over.
const ROUNDING: f64 = 1.0 + 2e-6;

/// The search for one field's cheapest gap, over several tours.
pub struct Scan<'a> {
    pub instance: &'a Instance,
    pub terrain: &'a Terrain,
    pub penalties: &'a Penalties,
    pub job: &'a Job,
    /// The chance that a gap is overlooked, which keeps greedy insertion from repeating itself.
    pub blink: f64,
    /// What the best place so far adds to the plan's cost and penalties.
    pub best: f32,
}

impl Scan<'_> {
    /// The gap of `tour` that beats the best so far, if one does.
    #[inline]
    pub fn improve(&mut self, tour: &Tour, random: &mut Random) -> Option<usize> {
        let Self { instance, job, penalties, .. } = *self;
        let slot = &instance.slots[tour.slot];
        // What does not depend on the gap, less the penalties and time cost that the gap's own will replace.
        let overload = penalties.prices[AREA] * over(tour.area_ha + job.area_ha - slot.capacity_ha);
        let base = overload + instance.change(tour.slot, job) - penalties.of(&tour.excess) - tour.time_cost;
        if base as f32 >= self.best || !instance.allows(slot, job) {
            return None;
        }
        match (self.terrain.has_windows, instance.distances.surface()) {
            (true, Surface::Roads(_)) => self.gaps::<true, true>(tour, base, random),
            (true, _) => self.gaps::<true, false>(tour, base, random),
            (false, Surface::Roads(_)) => self.gaps::<false, true>(tour, base, random),
            (false, _) => self.gaps::<false, false>(tour, base, random),
        }
    }

    #[inline(always)]
    fn gaps<const WINDOWS: bool, const ROADS: bool>(
        &mut self,
        tour: &Tour,
        base: f64,
        random: &mut Random,
    ) -> Option<usize> {
        let Self { instance, terrain, job, penalties, .. } = *self;
        let slot = &instance.slots[tour.slot];
        let splat = |value: f64| f32x4::splat(value as f32);
        let positive = |value: f32x4| value.fast_max(f32x4::ZERO);
        let work_min = job.work_min(slot);
        let (pace, work) = (splat(slot.min_per_km), splat(work_min));
        let (from, until) = (
            splat(job.window.earliest - slot.hours.opens),
            splat(terrain.free_until(job) - slot.hours.opens),
        );
        let spare_km = splat(slot.max_km * ROUNDING - tour.km);
        let busy_min = tour.km * slot.min_per_km + tour.work_min + work_min;
        let spare_min = splat(longest_min(slot) * ROUNDING - busy_min);
        let forgiven_min = splat(1e-3);
        // Where lateness has a price, these prices make the estimate a lower bound, and the walk decides.
        let prices = instance.prices;
        let (waiting_price, warp_price) = match terrain.prices_lateness {
            true => (smaller(prices.waiting_per_min, prices.late_per_min), prices.late_per_min),
            false => (prices.waiting_per_min, penalties.prices[TIME]),
        };

        let point = terrain.point(job.place).map(f32x4::splat);
        let mut behind = splat(instance.distances.km(slot.from, job.place));
        let count = tour.fields.len() + 1;
        let mut found = None;
        for (first, gaps) in (0..count).step_by(LANES).zip(&tour.gaps) {
            let (to_km, on_km) = if ROADS {
                self.by_road(tour, first)
            } else {
                let on_km = self.straight(point, gaps);
                let (behind, on) = (std::mem::replace(&mut behind, on_km).to_array(), on_km.to_array());
                (f32x4::from([behind[3], on[0], on[1], on[2]]), on_km)
            };
            let detour = to_km + on_km - f32x4::from(gaps.km);
            let driving = splat(base)
                + splat(slot.per_km) * detour
                + splat(penalties.prices[KM]) * positive(detour - spare_km);
            let overtime = detour * pace - spare_min;
            let (mut cost, mut fault) = (driving, f32x4::ZERO);
            if WINDOWS {
                let (soonest, latest) =
                    (f32x4::from(gaps.leaves[0]) + to_km * pace, f32x4::from(gaps.leaves[1]) + to_km * pace);
                let onward = |arrival: f32x4| arrival.fast_max(from).fast_min(until) + work + on_km * pace;
                let waiting = f32x4::from(gaps.waiting)
                    + positive(from - latest)
                    + positive(f32x4::from(gaps.expected[0]) - onward(latest));
                let warp = f32x4::from(gaps.warp)
                    + positive(soonest - until)
                    + positive(onward(soonest) - f32x4::from(gaps.expected[1]));
                let too_long = positive(
                    detour * pace + waiting - splat(slot.hours.max_duration_min * ROUNDING - busy_min),
                );
                let warp = positive(warp - forgiven_min);
                fault = warp + too_long;
                let at_least = if terrain.prices_lateness { warp.fast_max(too_long) } else { fault };
                cost += splat(waiting_price) * waiting
                    + (splat(warp_price) * at_least).fast_max(splat(penalties.prices[TIME]) * overtime);
            } else {
                cost += splat(penalties.prices[TIME]) * positive(overtime);
            }

            let mut better =
                cost.simd_lt(f32x4::splat(self.best)).to_bitmask() & ((1 << (count - first).min(LANES)) - 1);
            while better != 0 {
                let lane = better.trailing_zeros() as usize % LANES;
                better &= better - 1;
                let mut cost = cost.to_array()[lane];
                if WINDOWS && cost < self.best && needs_walk(instance, terrain, fault.to_array()[lane] > 0.0)
                {
                    let legs_km = [to_km, on_km].map(|km| f64::from(km.to_array()[lane]));
                    cost = driving.to_array()[lane] + self.walk(tour, first + lane, legs_km) as f32;
                }
                if cost < self.best && !random.chance(self.blink) {
                    (self.best, found) = (cost, Some(first + lane));
                }
            }
        }
        found
    }

    /// From the field to the place after each gap.
    #[inline(always)]
    fn straight(&self, point: [f32x4; 3], gaps: &Gaps) -> f32x4 {
        let [x, y, z] = [0, 1, 2].map(|axis| f32x4::from(gaps.next[axis]) - point[axis]);
        let square = x * x + y * y + z * z;
        square.sqrt() * (f32x4::ONE + square * f32x4::splat(self.terrain.curvature))
    }

    /// To the field from the place before each gap, and on from it to the place after.
    #[inline(always)]
    fn by_road(&self, tour: &Tour, first: usize) -> (f32x4, f32x4) {
        let (mut to_km, mut on_km) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let (before, after) = tour.around(self.instance, first + lane);
            to_km[lane] = self.instance.distances.km(before, self.job.place) as f32;
            on_km[lane] = self.instance.distances.km(self.job.place, after) as f32;
        }
        (f32x4::from(to_km), f32x4::from(on_km))
    }

    /// The true cost and penalty of time with the field in `gap`.
    #[inline(never)]
    fn walk(&self, tour: &Tour, gap: usize, [to_km, on_km]: [f64; 2]) -> f64 {
        let (instance, job, count) = (self.instance, self.job, tour.fields.len());
        let slot = &instance.slots[tour.slot];
        let visits = (0..count + 1).map(|at| match at {
            _ if at < gap => tour.visit(instance, slot, at),
            _ if at == gap => {
                Visit { drive_min: to_km * slot.min_per_km, work_min: job.work_min(slot), window: job.window }
            }
            _ if at == gap + 1 => {
                Visit { drive_min: on_km * slot.min_per_km, ..tour.visit(instance, slot, gap) }
            }
            _ => tour.visit(instance, slot, at - 1),
        });
        let home_km = if gap == count { on_km } else { tour.legs_km[count] };
        let timing = slot.hours.time(instance.prices, visits, home_km * slot.min_per_km);
        timing.cost
            + self.penalties.prices[TIME] * if timing.excess_min > 1e-3 { timing.excess_min } else { 0.0 }
    }
}
