//! A route as the search holds it: its cost, and a summary of each gap that a field could be put in.
//!
//! The summaries are the time-warp segments of Vidal et al. (2013): a machine that would be late is taken to
//! jump back in time, and the minutes jumped measure the fault. With none jumped they give the exact waiting.

use super::penalty::{Excess, TIME};
use super::terrain::Terrain;
use crate::geometry::distance::PlaceIx;
use crate::plan::{FieldIx, Instance, SLACK, Slot, SlotIx, Visit, smaller};
use wide::f64x2;

/// Gaps are costed this many at a time.
pub const LANES: usize = 4;

/// Forgives the rounding of 32 bits, so that a field which fits exactly is not passed over.
const ROUNDING: f64 = 1.0 + 2e-6;

/// Four gaps in a row. Times count from the slot's first departure, to stay precise in 32 bits.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Gaps {
    /// The place after the gap.
    pub next: [[f32; LANES]; 3],
    /// The distance across it.
    pub km: [f32; LANES],
    /// When the machine leaves the place before, having set out as early and as late as is of use.
    pub leaves: [[f32; LANES]; 2],
    /// The first and last arrival at the place after that add no waiting or warp further on.
    pub expected: [[f32; LANES]; 2],
    /// The waiting and warp that the stops before and the stops after have among themselves.
    pub waiting: [f32; LANES],
    pub warp: [f32; LANES],
}

/// The drive across a gap, and the stop at its end; the last is the center.
#[derive(Clone, Copy, Default)]
pub struct Leg {
    pub km: f64,
    /// The first and last arrival that cost nothing.
    window: [f64; 2],
    work_min: f64,
}

#[derive(Clone, Default)]
pub struct Tour {
    pub slot: SlotIx,
    pub fields: Vec<FieldIx>,
    pub legs: Vec<Leg>,
    pub gaps: Vec<Gaps>,
    pub km: f64,
    pub area_ha: f64,
    pub work_min: f64,
    /// The part of `cost` for waiting and lateness.
    pub time_cost: f64,
    /// What [`Instance::price`] gives, if there is no excess.
    pub cost: f64,
    pub excess: Excess,
    /// Where it starts.
    pub from: [f32; 3],
    /// How much more it may drive, and how much more driving and work its shift and its longest duration hold.
    pub spare_km: f32,
    pub spare_shift_min: f32,
    pub spare_duration_min: f32,
}

/// An excess within rounding is none. Half the plan's slack is allowed, so that the plan's own check agrees.
#[inline(always)]
fn over(amount: f64) -> f64 {
    if amount > SLACK / 2.0 { amount } else { 0.0 }
}

/// The most that a route may last, its shift considered.
#[inline(always)]
fn longest_min(slot: &Slot) -> f64 {
    smaller(slot.hours.max_duration_min, slot.hours.closes - slot.hours.opens)
}

/// Whether time warp may misjudge a route, so that it has to be walked: lateness has a price, and either
/// something is late or being late could save dearer waiting.
#[inline(always)]
pub fn needs_walk(instance: &Instance, terrain: &Terrain, is_warped: bool) -> bool {
    terrain.prices_lateness && (is_warped || instance.prices.waiting_per_min > instance.prices.late_per_min)
}

impl Tour {
    pub fn is_broken(&self) -> bool {
        self.excess != [0.0; 3]
    }

    /// The places on either side of a gap.
    #[inline]
    pub fn around(&self, instance: &Instance, gap: usize) -> (PlaceIx, PlaceIx) {
        let slot = &instance.slots[self.slot];
        let place = |at: usize| self.fields.get(at).map(|&field| instance.jobs[field].place);
        (place(gap.wrapping_sub(1)).unwrap_or(slot.from), place(gap).unwrap_or(slot.home))
    }

    /// The stop at `at`, as far as time goes.
    #[inline(always)]
    pub fn visit(&self, instance: &Instance, slot: &Slot, at: usize) -> Visit {
        let job = &instance.jobs[self.fields[at]];
        Visit {
            drive_min: self.legs[at].km * slot.min_per_km,
            work_min: job.work_min(slot),
            window: job.window,
        }
    }

    /// Works everything out again from `slot` and `fields`.
    pub fn refresh(&mut self, instance: &Instance, terrain: &Terrain) {
        let count = self.fields.len();
        if count == 0 {
            (self.cost, self.excess) = (0.0, [0.0; 3]);
            return;
        }
        let slot = &instance.slots[self.slot];
        self.legs.truncate(count + 1);
        while self.legs.len() <= count {
            self.legs.push(Leg::default());
        }
        if self.gaps.len() <= count / LANES {
            self.gaps.resize(count / LANES + 1, Gaps::default());
        }
        // The unused lanes of the last four gaps must never look cheap.
        self.gaps[count / LANES].km = [f32::MIN; LANES];
        let (waiting_min, warp_min) = if terrain.has_windows {
            let whole = self.look_ahead::<true>(instance, terrain, slot);
            self.look_back(slot);
            whole
        } else {
            self.look_ahead::<false>(instance, terrain, slot)
        };
        let busy_min = self.km * slot.min_per_km + self.work_min;
        self.from = terrain.point(slot.from);
        self.spare_km = (slot.max_km * ROUNDING - self.km) as f32;
        self.spare_shift_min = (longest_min(slot) * ROUNDING - busy_min) as f32;
        self.spare_duration_min = (slot.hours.max_duration_min * ROUNDING - busy_min) as f32;
        let limit_min = if terrain.has_windows { slot.hours.max_duration_min } else { longest_min(slot) };
        let late_min = over(warp_min) + over(busy_min + waiting_min - limit_min);
        self.time_cost = instance.prices.waiting_per_min * waiting_min;
        self.excess = [over(self.area_ha - slot.capacity_ha), over(self.km - slot.max_km), late_min];
        if needs_walk(instance, terrain, warp_min > 0.0 || late_min > 0.0) {
            let visits = (0..count).map(|at| self.visit(instance, slot, at));
            let timing = slot.hours.time(instance.prices, visits, self.legs[count].km * slot.min_per_km);
            (self.time_cost, self.excess[TIME]) = (timing.cost, over(timing.excess_min));
        }
        self.cost = slot.start_cost + slot.per_km * self.km + self.time_cost;
        if instance.change_cost > 0.0 {
            self.cost += instance.changes(self.slot, &self.fields);
        }
    }

    /// Drives the route once, and fills in what comes before each gap. Returns the least waiting and the warp.
    ///
    /// Two times go side by side in one vector, which also keeps `min` and `max` free of branches.
    #[inline(always)]
    fn look_ahead<const WINDOWS: bool>(
        &mut self,
        instance: &Instance,
        terrain: &Terrain,
        slot: &Slot,
    ) -> (f64, f64) {
        let opens = slot.hours.opens;
        let (mut here, mut km, mut area_ha, mut work_min) = (slot.from, 0.0, 0.0, 0.0);
        let (mut times, mut faults) = (f64x2::from([0.0, slot.hours.last_departure - opens]), f64x2::ZERO);
        for (gap, leg) in self.legs.iter_mut().enumerate() {
            let next = match self.fields.get(gap) {
                Some(&field) => {
                    let job = &instance.jobs[field];
                    (leg.window, leg.work_min) =
                        ([job.window.earliest - opens, terrain.free_until(job) - opens], job.work_min(slot));
                    area_ha += job.area_ha;
                    job.place
                }
                None => {
                    (leg.window, leg.work_min) = ([f64::MIN, slot.hours.closes - opens], 0.0);
                    slot.home
                }
            };
            leg.km = instance.distances.km(here, next);
            (here, km, work_min) = (next, km + leg.km, work_min + leg.work_min);
            let (gaps, lane) = (&mut self.gaps[gap / LANES], gap % LANES);
            [gaps.next[0][lane], gaps.next[1][lane], gaps.next[2][lane]] = terrain.point(next);
            gaps.km[lane] = leg.km as f32;
            if WINDOWS {
                [gaps.leaves[0][lane], gaps.leaves[1][lane]] = narrow(times);
                [gaps.warp[lane], gaps.waiting[lane]] = narrow(faults);
                times = leg.hold(times + f64x2::splat(leg.km * slot.min_per_km), &mut faults)
                    + f64x2::splat(leg.work_min);
            }
        }
        (self.km, self.area_ha, self.work_min) = (km, area_ha, work_min);
        let [warp, waiting] = faults.to_array();
        (waiting, warp)
    }

    /// Fills in what comes after each gap.
    #[inline(always)]
    fn look_back(&mut self, slot: &Slot) {
        let (mut times, mut faults, mut onward_min) = (f64x2::from([f64::MIN, f64::MAX]), f64x2::ZERO, 0.0);
        for (gap, leg) in self.legs.iter().enumerate().rev() {
            times = leg.hold(times - f64x2::splat(leg.work_min + onward_min), &mut faults);
            onward_min = leg.km * slot.min_per_km;
            let (gaps, lane) = (&mut self.gaps[gap / LANES], gap % LANES);
            [gaps.expected[0][lane], gaps.expected[1][lane]] = narrow(times);
            // Seen from behind, a span that starts after the window means waiting, and one that ends before it warp.
            let [waiting, warp] = narrow(faults);
            gaps.waiting[lane] += waiting;
            gaps.warp[lane] += warp;
        }
    }
}

impl Leg {
    /// Brings a span of times within the window. Adds to `faults` how far the span starts after the window, and
    /// how far it ends before it.
    #[inline(always)]
    fn hold(&self, span: f64x2, faults: &mut f64x2) -> f64x2 {
        let held = span.fast_max(f64x2::splat(self.window[0])).fast_min(f64x2::splat(self.window[1]));
        *faults += ((span - held) * f64x2::from([1.0, -1.0])).fast_max(f64x2::ZERO);
        held
    }
}

#[inline(always)]
fn narrow(pair: f64x2) -> [f32; 2] {
    let [first, second] = pair.to_array();
    [first as f32, second as f32]
}
