//! The hottest loop: what it costs to put a field in each gap of a tour, four gaps at a time.
//!
//! These costs are 32-bit estimates that only choose the gap. The tour is then priced exactly.

use super::penalty::{AREA, KM, Penalties, TIME};
use super::terrain::Terrain;
use super::tour::{LANES, Tour, needs_walk};
use crate::geometry::distance::Surface;
use crate::plan::{Instance, Job, SLACK, Visit, larger, smaller};
use crate::solver::Random;
use wide::f32x4;

/// A fault in time below this is put down to the rounding of 32 bits.
const FORGIVEN_MIN: f32 = 1e-3;

/// The search for one field's cheapest gap, over several tours.
pub struct Scan<'a> {
    instance: &'a Instance,
    terrain: &'a Terrain,
    penalties: &'a Penalties,
    job: &'a Job,
    point: [f32x4; 3],
    is_by_road: bool,
    /// The chance that a gap is overlooked, which keeps greedy insertion from repeating itself.
    blink: f64,
    /// What the best place so far adds to the plan's cost and penalties.
    pub best: f32,
}

impl<'a> Scan<'a> {
    /// Looks for a place that adds less than `best`.
    #[inline(always)]
    pub fn new(
        instance: &'a Instance,
        terrain: &'a Terrain,
        penalties: &'a Penalties,
        job: &'a Job,
        blink: f64,
        best: f32,
    ) -> Self {
        let point = terrain.point(job.place).map(f32x4::splat);
        let is_by_road = matches!(instance.distances.surface(), Surface::Roads(_));
        Self { instance, terrain, penalties, job, point, is_by_road, blink, best }
    }

    /// The gap of `tour` that beats the best so far, if one does.
    ///
    /// The detour alone rules most gaps out, so time is looked at only where it does not.
    #[inline(always)]
    pub fn improve(&mut self, tour: &Tour, random: &mut Random) -> Option<usize> {
        let Self { instance, job, penalties, .. } = *self;
        let slot = &instance.slots[tour.slot];
        // What does not depend on the gap, less the cost of time and distance that the gap's own will replace.
        let overload =
            penalties.prices[AREA] * larger(0.0, tour.area_ha + job.area_ha - slot.capacity_ha - SLACK / 2.0);
        let base =
            (overload + instance.change(tour.slot, job) - penalties.of(&tour.excess) - tour.time_cost) as f32;
        if base >= self.best || !instance.allows(slot, job) {
            return None;
        }
        let (base, per_km) = (f32x4::splat(base), f32x4::splat(slot.per_km as f32));
        let mut behind = self.straight(tour.from.map(f32x4::splat));
        let count = tour.fields.len() + 1;
        let mut found = None;
        for (block, gaps) in tour.gaps[..count.div_ceil(LANES)].iter().enumerate() {
            let legs = if self.is_by_road {
                self.by_road(tour, block * LANES)
            } else {
                let on_km = self.straight(gaps.next.map(f32x4::from));
                let (behind, on) = (std::mem::replace(&mut behind, on_km).to_array(), on_km.to_array());
                [f32x4::from([behind[3], on[0], on[1], on[2]]), on_km]
            };
            let driving = base + per_km * (legs[0] + legs[1] - f32x4::from(gaps.km));
            if driving.simd_lt(f32x4::splat(self.best)).any() {
                found = self.examine(tour, block, legs, driving, random).or(found);
            }
        }
        found
    }

    /// Adds the cost of time and the penalties to the cost of driving, for four gaps.
    #[inline(always)]
    fn examine(
        &mut self,
        tour: &Tour,
        block: usize,
        [to_km, on_km]: [f32x4; 2],
        driving: f32x4,
        random: &mut Random,
    ) -> Option<usize> {
        let Self { instance, terrain, job, penalties, .. } = *self;
        let (slot, gaps) = (&instance.slots[tour.slot], &tour.gaps[block]);
        let splat = |value: f64| f32x4::splat(value as f32);
        let positive = |value: f32x4| value.fast_max(f32x4::ZERO);
        let (pace, work) = (splat(slot.min_per_km), splat(job.work_min(slot)));
        let detour = to_km + on_km - f32x4::from(gaps.km);
        let added_min = detour * pace + work;
        let driving = driving + splat(penalties.prices[KM]) * positive(detour - f32x4::splat(tour.spare_km));
        let mut time_cost =
            splat(penalties.prices[TIME]) * positive(added_min - f32x4::splat(tour.spare_shift_min));
        let mut fault = f32x4::ZERO;
        if terrain.has_windows {
            let (from, until) = (
                splat(job.window.earliest - slot.hours.opens),
                splat(terrain.free_until(job) - slot.hours.opens),
            );
            let [soonest, latest] = gaps.leaves.map(|leaves| f32x4::from(leaves) + to_km * pace);
            let [first, last] = gaps.expected.map(f32x4::from);
            let onward = |arrival: f32x4| arrival.fast_max(from).fast_min(until) + work + on_km * pace;
            let waiting =
                f32x4::from(gaps.waiting) + positive(from - latest) + positive(first - onward(latest));
            let warp = f32x4::from(gaps.warp) + positive(soonest - until) + positive(onward(soonest) - last);
            let warp = positive(warp - f32x4::splat(FORGIVEN_MIN));
            let too_long = positive(added_min + waiting - f32x4::splat(tour.spare_duration_min));
            fault = warp + too_long;
            let prices = instance.prices;
            time_cost = if terrain.prices_lateness {
                // A lower bound: where there is a fault, the walk decides. A machine that is truly late does not
                // jump back, and so is spared as much waiting further on.
                splat(smaller(prices.waiting_per_min, prices.late_per_min)) * positive(waiting - warp)
                    + time_cost.fast_max(splat(prices.late_per_min) * warp)
            } else {
                splat(prices.waiting_per_min) * waiting + splat(penalties.prices[TIME]) * fault
            };
        }

        let cost = driving + time_cost;
        let real_lanes = (1 << (tour.fields.len() + 1 - block * LANES).min(LANES)) - 1;
        let mut better = cost.simd_lt(f32x4::splat(self.best)).to_bitmask() & real_lanes;
        let mut found = None;
        while better != 0 {
            let lane = better.trailing_zeros() as usize % LANES;
            better &= better - 1;
            let (gap, mut cost) = (block * LANES + lane, cost.to_array()[lane]);
            if needs_walk(instance, terrain, fault.to_array()[lane] > 0.0) && cost < self.best {
                let legs_km = [to_km, on_km].map(|km| f64::from(km.to_array()[lane]));
                cost = driving.to_array()[lane] + self.walk(tour, gap, legs_km) as f32;
            }
            if cost < self.best && !random.chance(self.blink) {
                (self.best, found) = (cost, Some(gap));
            }
        }
        found
    }

    /// From the field to four points.
    #[inline(always)]
    fn straight(&self, to: [f32x4; 3]) -> f32x4 {
        let [x, y, z] = [to[0] - self.point[0], to[1] - self.point[1], to[2] - self.point[2]];
        let square = x * x + y * y + z * z;
        square.sqrt() * (f32x4::ONE + square * f32x4::splat(self.terrain.curvature))
    }

    /// To the field from the place before each gap, and on from it to the place after.
    #[inline(never)]
    fn by_road(&self, tour: &Tour, first: usize) -> [f32x4; 2] {
        let (mut to_km, mut on_km) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let (before, after) = tour.around(self.instance, first + lane);
            to_km[lane] = self.instance.distances.km(before, self.job.place) as f32;
            on_km[lane] = self.instance.distances.km(self.job.place, after) as f32;
        }
        [to_km, on_km].map(f32x4::from)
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
        let home_km = if gap == count { on_km } else { tour.legs[count].km };
        let timing = slot.hours.time(instance.prices, visits, home_km * slot.min_per_km);
        timing.cost
            + self.penalties.prices[TIME]
                * if timing.excess_min > FORGIVEN_MIN.into() { timing.excess_min } else { 0.0 }
    }
}
