//! The hottest loop: what it costs to put a task in each gap of a tour, four gaps at a time.
//!
//! It is a filter in front of the price: its costs are 32-bit estimates that only choose the gap. With `SEASON`
//! off, it leaves out all that a plain day does not need.

mod refills;

pub use refills::Refills;

use super::facts::Facts;
use super::offers::Place;
use super::particle::TourIx;
use super::penalty::Penalties;
use super::refills::insert_task;
use super::tour::{Doubts, Gaps, LANES, Tour};
use crate::plan::{Demand, Ending, Instance, Job, SLACK, Slot, Task, Travel, Visit, larger, smaller};
use crate::solver::Random;
use std::ops::Range;
use wide::f32x4;

/// A fault in time below this is put down to the rounding of 32 bits.
pub const FORGIVEN_MIN: f32 = 1e-3;

/// A price on a day in parts looks at each stop about this often.
const PARTS_WORK: u64 = 6;

/// The search for one task's cheapest gap, over several tours.
pub struct Scan<'a> {
    instance: &'a Instance,
    facts: &'a Facts,
    penalties: &'a Penalties,
    task: Task,
    job: &'a Job,
    point: [f32x4; 3],
    is_by_road: bool,
    /// The chance that a gap is overlooked, which keeps greedy insertion from repeating itself.
    blink: f64,
    /// What the best place so far adds to the plan's cost and penalties.
    pub best: f32,
    /// In a season, the gaps that are looked at.
    pub allowed: Range<usize>,
    /// Those of the best place, if its tour has a tank.
    refills: Refills,
    /// Done for whole prices, beyond that of the scan itself.
    pub work: u64,
}

/// The task on one tour.
#[derive(Clone, Copy)]
struct Trial<'a> {
    tour: &'a Tour,
    slot: &'a Slot,
    /// On a plain day it is worked out only where it is needed.
    demand: Option<Demand>,
    /// How many gaps are looked at.
    gaps: usize,
    /// With a tank: see [`Instance::tankfuls`].
    tankfuls: (u32, f64),
}

/// The drives to the task from the place before each of four gaps, and on to the place after.
#[derive(Clone, Copy)]
struct Drives {
    to_km: f32x4,
    on_km: f32x4,
}

/// What the summaries say of four places.
struct Estimates {
    /// With the penalty for distance.
    driving: f32x4,
    /// With its penalty.
    time_cost: f32x4,
    fault: f32x4,
    waiting: f32x4,
    doubts: Doubts,
    to_km: f32x4,
    to_min: f32x4,
    on_min: f32x4,
}

/// Written out, since a small module does not inline `map`.
#[inline(always)]
fn in_all_lanes([x, y, z]: [f32; 3]) -> [f32x4; 3] {
    [f32x4::splat(x), f32x4::splat(y), f32x4::splat(z)]
}

impl<'a> Scan<'a> {
    /// Looks for a place that adds less than `best`.
    #[inline(always)]
    pub fn new(
        instance: &'a Instance,
        facts: &'a Facts,
        penalties: &'a Penalties,
        task: Task,
        blink: f64,
        best: f32,
    ) -> Self {
        let job = &instance.jobs[task.field];
        let point = in_all_lanes(facts.point(job.place));
        Self {
            instance,
            facts,
            penalties,
            task,
            job,
            point,
            is_by_road: facts.is_by_road,
            blink,
            best,
            allowed: 0..usize::MAX,
            refills: [None; 2],
            work: 0,
        }
    }

    /// The place that [`Self::improve`] has just found.
    #[inline]
    pub fn place(&self, index: TourIx, tour: &Tour, gap: usize) -> Place {
        let refills = self.instance.slots[tour.slot].has_tank().then_some(self.refills);
        Place { refills, ..Place::gap(tour.slot, Some(index), gap) }
    }

    /// The gap of `tour` that beats the best so far, if one does. After the last stop of a tour that stays out
    /// there is none: a task there changes the next day too.
    ///
    /// The detour alone rules most gaps out, so time is looked at only where it does not.
    #[inline(always)]
    pub fn improve<const SEASON: bool>(&mut self, tour: &Tour, random: &mut Random) -> Option<usize> {
        let Self { instance, job, task, penalties, .. } = *self;
        let slot = &instance.slots[tour.slot];
        // What does not depend on the gap, less the cost of time and distance that the gap's own will replace.
        let overload = penalties.per_ha.price
            * larger(0.0, tour.area_ha + task.area_ha - slot.capacity_ha - SLACK / 2.0);
        let mut base =
            overload + instance.change(tour.slot, job) - penalties.of(&tour.excess) - tour.time_cost;
        if base as f32 >= self.best || !instance.allows(slot, job) {
            return None;
        }
        let mut trial = Trial { tour, slot, demand: None, gaps: tour.tasks.len() + 1, tankfuls: (1, 0.0) };
        if SEASON {
            let demand = trial.demand.insert(instance.demand(slot, task));
            base += demand.cost;
            trial.gaps = self.allowed.end.min(trial.gaps - usize::from(tour.ending != Ending::Home));
            if base as f32 >= self.best
                || demand.overrun_min > SLACK / 2.0
                || task.area_ha > slot.capacity_ha + SLACK
            {
                return None;
            } else if slot.has_tank() {
                trial.tankfuls = instance.tankfuls(slot, task);
                (slot.tank.overload(trial.tankfuls.1) == 0.0).then_some(())?;
            }
        }
        let per_km = if SEASON { slot.cost_per_km() } else { slot.per_km };
        let (base, per_km) = (f32x4::splat(base as f32), f32x4::splat(per_km as f32));
        let mut behind = self.straight(in_all_lanes(tour.from));
        let mut found = None;
        for (block, gaps) in tour.gaps[..trial.gaps.div_ceil(LANES)].iter().enumerate() {
            let drives = if self.is_by_road {
                self.by_road(tour, block * LANES)
            } else {
                let [x, y, z] = gaps.next;
                let on_km = self.straight([x.into(), y.into(), z.into()]);
                let (behind, on) = (std::mem::replace(&mut behind, on_km).to_array(), on_km.to_array());
                Drives { to_km: f32x4::from([behind[3], on[0], on[1], on[2]]), on_km }
            };
            let driving = base + per_km * (drives.to_km + drives.on_km - f32x4::from(gaps.km));
            if SEASON && slot.has_tank() {
                found = self.examine_with_tank(&trial, block, drives, base, random).or(found);
            } else if driving.simd_lt(f32x4::splat(self.best)).any() {
                found = self.examine::<SEASON>(&trial, block, drives, driving, random).or(found);
            }
        }
        found
    }

    /// Adds the cost of time and the penalties to the cost of driving, for four gaps.
    #[inline(always)]
    fn examine<const SEASON: bool>(
        &mut self,
        trial: &Trial,
        block: usize,
        drives: Drives,
        mut driving: f32x4,
        random: &mut Random,
    ) -> Option<usize> {
        let (instance, Trial { tour, slot, demand, .. }) = (self.instance, *trial);
        let demand = &demand.unwrap_or_else(|| instance.plain_demand(slot, self.task));
        let (gaps, pace) = (&tour.gaps[block], f32x4::splat(slot.min_per_km as f32));
        let detour = drives.to_km + drives.on_km - f32x4::from(gaps.km);
        let mut minutes = [drives.to_km * pace, drives.on_km * pace, detour * pace];
        if instance.distances.has_minutes() {
            let [to_min, on_min, across_min] = self.minutes_by_road(tour, block * LANES, trial.gaps);
            driving += f32x4::splat(slot.per_min as f32) * (to_min + on_min - across_min - minutes[2]);
            minutes = [to_min, on_min, to_min + on_min - across_min];
        }
        let timed = self.time::<SEASON>(trial, demand, (gaps, drives, minutes), driving);

        // What does not fit the tour's one part may well fit another.
        let has_parts = SEASON && !slot.parts.is_empty();
        let cost =
            if has_parts && tour.is_in_one_part { timed.driving } else { timed.driving + timed.time_cost };
        let real_lanes = (1 << (trial.gaps - block * LANES).min(LANES)) - 1;
        let mut better = cost.simd_lt(f32x4::splat(self.best)).to_bitmask() & real_lanes;
        let mut found = None;
        while better != 0 {
            let lane = better.trailing_zeros() as usize % LANES;
            better &= better - 1;
            let (gap, mut cost) = (block * LANES + lane, cost.to_array()[lane]);
            if SEASON && gap < self.allowed.start {
                continue;
            } else if has_parts {
                let is_exact = tour.is_in_one_part
                    && !timed.doubts.is_cramped
                    && (timed.time_cost + timed.fault + timed.waiting).to_array()[lane] == 0.0;
                if cost < self.best && !is_exact {
                    cost = self.by_price(tour, gap, [None; 2]);
                }
            } else {
                cost = self.cost_in_lane::<SEASON>(tour, gap, demand, &timed, lane);
            }
            if cost < self.best && !random.chance(self.blink) {
                (self.best, found) = (cost, Some(gap));
            }
        }
        found
    }

    /// The cost of one of four places, by a walk where the summaries may be wrong and it may be the best.
    #[inline(always)]
    fn cost_in_lane<const SEASON: bool>(
        &self,
        tour: &Tour,
        gap: usize,
        demand: &Demand,
        timed: &Estimates,
        lane: usize,
    ) -> f32 {
        let (instance, own) = (self.instance, |lanes: f32x4| lanes.to_array()[lane]);
        let prices = if SEASON { instance.prices_on(&instance.slots[tour.slot]) } else { instance.prices };
        let cost = own(timed.driving + timed.time_cost);
        if timed.doubts.need_walk(prices, own(timed.fault) > 0.0, own(timed.waiting) > 0.0)
            && cost < self.best
        {
            let visit =
                demand.after(Travel { km: own(timed.to_km).into(), minutes: own(timed.to_min).into() });
            return own(timed.driving)
                + self.walk::<SEASON>(tour, gap, visit, own(timed.on_min).into()) as f32;
        }
        cost
    }

    /// Judges four places by the summaries. The minutes are those to the task, on from it, and that the two add.
    #[inline(always)]
    fn time<const SEASON: bool>(
        &self,
        trial: &Trial,
        demand: &Demand,
        (gaps, Drives { to_km, on_km }, [to_min, on_min, added_min]): (&Gaps, Drives, [f32x4; 3]),
        driving: f32x4,
    ) -> Estimates {
        let Self { instance, facts, penalties, .. } = *self;
        let Trial { tour, slot, .. } = *trial;
        let prices = if SEASON { instance.prices_on(slot) } else { instance.prices };
        let doubts = if SEASON { tour.doubts.with(facts, tour.closes, demand) } else { tour.doubts };
        let splat = |value: f64| f32x4::splat(value as f32);
        let positive = |value: f32x4| value.fast_max(f32x4::ZERO);
        let (work, detour) = (splat(demand.work_min), to_km + on_km - f32x4::from(gaps.km));
        let added_min = added_min + work;
        let driving =
            driving + splat(penalties.per_km.price) * positive(detour - f32x4::splat(tour.spare_km));
        let mut time_cost =
            splat(penalties.per_min.price) * positive(added_min - f32x4::splat(tour.spare_shift_min));
        let (mut fault, mut waiting) = (f32x4::ZERO, f32x4::ZERO);
        let has_parts = SEASON && !slot.parts.is_empty();
        if facts.has_windows {
            let from = splat(demand.window.earliest - tour.opens);
            let until = splat(facts.free_until(&demand.window) - tour.opens);
            let until = if SEASON { until.fast_max(from) } else { until };
            let soonest = f32x4::from(gaps.first_leave) + to_min;
            let latest = f32x4::from(gaps.last_leave) + to_min;
            let onward = |arrival: f32x4| arrival.fast_max(from).fast_min(until) + work + on_min;
            waiting = f32x4::from(gaps.waiting)
                + positive(from - latest)
                + positive(f32x4::from(gaps.first_arrival) - onward(latest));
            let warp = f32x4::from(gaps.warp)
                + positive(soonest - until)
                + positive(onward(soonest) - f32x4::from(gaps.last_arrival));
            let warp = positive(warp - f32x4::splat(FORGIVEN_MIN));
            let too_long = positive(added_min + waiting - f32x4::splat(tour.spare_duration_min));
            fault = warp + too_long;
            time_cost = if has_parts {
                // A lower bound, since a stay at the center costs nothing.
                let per_late_min = if doubts.prices_lateness { prices.late_per_min } else { f64::INFINITY };
                time_cost.fast_max(splat(smaller(per_late_min, penalties.per_min.price)) * warp)
            } else if doubts.prices_lateness || (SEASON && doubts.is_cramped) {
                // A lower bound: where there is a fault, the walk decides. A machine that is truly late does not
                // jump back, and so is spared as much waiting further on.
                let per_late_min = smaller(prices.late_per_min, penalties.per_min.price);
                splat(smaller(prices.waiting_per_min, per_late_min)) * positive(waiting - warp)
                    + time_cost.fast_max(splat(per_late_min) * warp)
            } else {
                splat(prices.waiting_per_min) * waiting + splat(penalties.per_min.price) * fault
            };
        }
        Estimates { driving, time_cost, fault, waiting, doubts, to_km, to_min, on_min }
    }

    /// What the task adds in a gap of a tour of which the summaries know little.
    #[inline(never)]
    fn by_price(&mut self, tour: &Tour, gap: usize, refills: Refills) -> f32 {
        let mut tasks = tour.tasks.clone();
        insert_task(&mut tasks, gap, self.task, refills);
        self.work += PARTS_WORK * tasks.len() as u64;
        let priced = self.instance.price_route(tour.slot, tour.origin, &tasks, tour.ending);
        self.penalties.rise(tour.price(), &priced) as f32
    }

    /// From the task to four points.
    #[inline(always)]
    fn straight(&self, to: [f32x4; 3]) -> f32x4 {
        let [x, y, z] = [to[0] - self.point[0], to[1] - self.point[1], to[2] - self.point[2]];
        let square = x * x + y * y + z * z;
        square.sqrt() * (f32x4::ONE + square * f32x4::splat(self.facts.curvature))
    }

    #[inline(never)]
    fn by_road(&self, tour: &Tour, first: usize) -> Drives {
        let (distances, table) = (&self.instance.distances, self.instance.distances.road_km());
        let (mut to_km, mut on_km) = ([0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES {
            let (before, after) = tour.around(self.instance, first + lane);
            to_km[lane] = table[distances.cell(before, self.job.place)] as f32;
            on_km[lane] = table[distances.cell(self.job.place, after)] as f32;
        }
        Drives { to_km: to_km.into(), on_km: on_km.into() }
    }

    /// The minutes to the task, on from it, and across each of four gaps, of which the tour has `gaps`.
    #[inline(never)]
    fn minutes_by_road(&self, tour: &Tour, first: usize, gaps: usize) -> [f32x4; 3] {
        let (instance, place) = (self.instance, self.job.place);
        let minutes = |from, to| instance.travel(&instance.slots[tour.slot], from, to).minutes as f32;
        let (mut to_min, mut on_min, mut across_min) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
        for lane in 0..LANES.min(gaps - first) {
            let (before, after) = tour.around(instance, first + lane);
            (to_min[lane], on_min[lane]) = (minutes(before, place), minutes(place, after));
            across_min[lane] = tour.legs[first + lane].visit.drive_min as f32;
        }
        [to_min.into(), on_min.into(), across_min.into()]
    }

    /// The cost and penalty of time with `visit` in `gap`, at the cheapest departure.
    #[inline(never)]
    fn walk<const SEASON: bool>(&self, tour: &Tour, gap: usize, visit: Visit, on_min: f64) -> f64 {
        let (instance, count, slot) = (self.instance, tour.tasks.len(), &self.instance.slots[tour.slot]);
        let visits = (0..count + 1).map(|at| match at {
            _ if at < gap => tour.visit::<SEASON>(instance, at),
            _ if at == gap => visit,
            _ if at == gap + 1 => Visit { drive_min: on_min, ..tour.visit::<SEASON>(instance, gap) },
            _ => tour.visit::<SEASON>(instance, at - 1),
        });
        let home_min = if gap == count { on_min } else { tour.legs[count].visit.drive_min };
        let hours = if SEASON { slot.working_hours() } else { slot.hours };
        let timing = hours.time(instance.prices_on(slot), visits, home_min);
        let excess_min = larger(timing.excess_min, tour.doubts.overrun_min);
        timing.cost
            + self.penalties.per_min.price * if excess_min > FORGIVEN_MIN.into() { excess_min } else { 0.0 }
    }
}
