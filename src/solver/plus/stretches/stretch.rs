//! A few stops in a row on a tour, and what it costs to take some out or to put one in.
//!
//! The summaries are those of a [`Tour`], in 32 bits. What comes before and after the stretch is summed up at its
//! two ends, so no edit takes longer on a long route than on a short one.

use super::StretchIx;
use crate::plan::{FieldIx, Instance, SlotIx};
use crate::solver::plus::facts::Facts;
use crate::solver::plus::insertion::FORGIVEN_MIN;
use crate::solver::plus::particle::TourIx;
use crate::solver::plus::penalty::Penalties;
use crate::solver::plus::tour::{LANES, ROUNDING, Tour};
use std::ops::Range;
use wide::f32x4;

/// Further than any drive, and later than any time.
const FAR: f32 = 1e30;

/// A drive, and the stop at its end. Times count from the slot's first departure.
#[derive(Clone, Copy)]
struct Gap {
    /// The stop's three axes, and the km across the gap.
    next: f32x4,
    /// The stop's first and last free arrival, its minutes of work, and its field: -1 for the center.
    terms: f32x4,
    /// The first and last time to leave the place before, and the warp and waiting up to there.
    before: f32x4,
    /// The first and last arrival that suit the stops from here on, and their waiting and warp.
    after: f32x4,
}

/// Fills up the last four gaps, and never looks cheap.
const NO_GAP: Gap = Gap {
    next: f32x4::new([0.0, 0.0, 0.0, -FAR]),
    terms: f32x4::ZERO,
    before: f32x4::ZERO,
    after: f32x4::ZERO,
};

#[derive(Clone, Default)]
pub struct Stretch {
    /// `UNSERVED` if it is a new tour.
    pub tour: TourIx,
    pub slot: SlotIx,
    /// The first stretch of its tour, and the one after it.
    pub first: StretchIx,
    pub following: Option<StretchIx>,
    /// In the first stretch: the ha, km and minutes that the tour has to spare, and the warp that is forgiven.
    pub spare: f32x4,
    pub is_saved: bool,
    /// One for each stop, one to the place where it ends, and three of [`NO_GAP`].
    gaps: Vec<Gap>,
    from: f32x4,
    /// The tour's waiting and warp, in the last two lanes.
    faults: f32x4,
    opens: f64,
    per_km: f32,
    min_per_km: f32,
    /// What its tour saves when it is empty.
    start_cost: f32,
}

/// What stretches are costed with.
pub struct Rates {
    /// For a ha, a km and a minute too many, and for a minute of warp.
    excess: f32x4,
    waiting: f32,
    curvature: f32,
    has_windows: bool,
}

/// A field on one stretch.
#[derive(Clone, Copy)]
pub struct Stop {
    point: f32x4,
    terms: f32x4,
    area_ha: f32,
}

/// The lanes of a vector, in another order.
macro_rules! lanes {
    ($one:expr, [$a:expr, $b:expr], $other:expr, [$c:expr, $d:expr]) => {{
        let (one, other) = ($one.to_array(), $other.to_array());
        f32x4::new([one[$a], one[$b], other[$c], other[$d]])
    }};
}

#[inline(always)]
fn all(vector: &f32x4, lane: usize) -> f32x4 {
    f32x4::splat(vector.as_array()[lane])
}

#[inline(always)]
fn positive(value: f32x4) -> f32x4 {
    value.fast_max(f32x4::ZERO)
}

#[inline(always)]
fn with_km(point: f32x4, km: f32) -> f32x4 {
    let [x, y, z, _] = point.to_array();
    f32x4::new([x, y, z, km])
}

/// Brings a first and a last time, each given twice, within the stop's window. Adds to `outside` how far the first lay
/// after it, and the last before it.
#[inline(always)]
fn within(span: f32x4, terms: &f32x4, outside: &mut f32x4) -> f32x4 {
    let held = span.fast_max(all(terms, 0)).fast_min(all(terms, 1));
    *outside += positive((span - held) * f32x4::new([1.0, -1.0, 1.0, -1.0]));
    held
}

impl Rates {
    #[inline(always)]
    pub fn new(instance: &Instance, facts: &Facts, penalties: &Penalties) -> Self {
        let per_late_min = facts.per_late_min(instance, penalties);
        let prices = [penalties.per_ha.price, penalties.per_km.price, penalties.per_min.price, per_late_min];
        Self {
            excess: f32x4::new([prices[0] as f32, prices[1] as f32, prices[2] as f32, prices[3] as f32]),
            waiting: instance.prices.waiting_per_min as f32,
            curvature: facts.curvature,
            has_windows: facts.has_windows,
        }
    }

    #[inline(always)]
    fn km(&self, one: f32x4, other: f32x4) -> f32 {
        let [x, y, z, _] = ((one - other) * (one - other)).to_array();
        let square = x + y + z;
        square.sqrt() * (1.0 + square * self.curvature)
    }
}

impl Stretch {
    /// Takes the stops of a tour in this range.
    pub fn load(&mut self, instance: &Instance, facts: &Facts, tour: &Tour, stops: Range<usize>) {
        let slot = &instance.slots[tour.slot];
        let is_whole = stops.len() == tour.tasks.len();
        (self.slot, self.opens) = (tour.slot, tour.opens);
        (self.per_km, self.min_per_km) = (slot.per_km as f32, slot.min_per_km as f32);
        self.start_cost = if is_whole { slot.start_cost as f32 } else { 0.0 };
        let is_shift_warp = facts.has_windows && !facts.prices_lateness;
        let spare_min = if is_shift_warp { tour.spare_duration_min } else { tour.spare_shift_min };
        let spare_ha = (slot.capacity_ha * ROUNDING - tour.area_ha) as f32;
        self.spare = f32x4::new([spare_ha, tour.spare_km, spare_min, FORGIVEN_MIN]);
        let [x, y, z] = facts.point(tour.around(instance, stops.start).0);
        self.from = f32x4::new([x, y, z, 0.0]);

        self.gaps.clear();
        for at in stops.start..stops.end + 1 {
            let (gaps, lane, leg) = (&tour.gaps[at / LANES], at % LANES, &tour.legs[at]);
            let field = tour.tasks.get(at).map_or(-1.0, |task| task.field.0 as f32);
            let terms = if at < stops.end {
                [leg.free_from as f32, leg.free_until as f32, leg.visit.work_min as f32, field]
            } else {
                [gaps.first_arrival[lane], gaps.last_arrival[lane], 0.0, field]
            };
            let next = [gaps.next[0][lane], gaps.next[1][lane], gaps.next[2][lane], gaps.km[lane]];
            self.gaps.push(Gap { next: next.into(), terms: terms.into(), ..NO_GAP });
        }
        (1..LANES).for_each(|_| self.gaps.push(NO_GAP));
        self.faults = f32x4::ZERO;
        if facts.has_windows {
            self.look_back(stops.len());
            // What the other stretches wait and warp is counted as if it came before.
            let (gaps, lane) = (&tour.gaps[stops.start / LANES], stops.start % LANES);
            let [.., waiting, warp] = self.gaps[0].after.to_array();
            let others =
                positive(f32x4::new([0.0, 0.0, gaps.warp[lane] - warp, gaps.waiting[lane] - waiting]));
            self.gaps[0].before =
                f32x4::new([gaps.first_leave[lane], gaps.last_leave[lane], 0.0, 0.0]) + others;
            self.look_ahead(0);
        }
    }

    /// The number of its stops.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.gaps.len() - LANES
    }

    /// The fields of its stops, and the one that it ends at, which belongs to no stretch.
    #[inline(always)]
    pub fn fields(&self) -> impl Iterator<Item = FieldIx> {
        let fields = self.gaps[..=self.len()].iter().map(|gap| gap.terms.as_array()[3]);
        fields.filter(|&field| field >= 0.0).map(|field| FieldIx(field as u32))
    }

    /// Takes a copy of all that an edit changes.
    #[inline(always)]
    pub fn copy_stops(&mut self, other: &Self) {
        self.gaps.clone_from(&other.gaps);
        self.faults = other.faults;
    }

    /// Takes that copy back.
    #[inline(always)]
    pub fn swap_stops(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.gaps, &mut other.gaps);
        self.faults = other.faults;
    }

    /// The cost of the tour's time, and its penalties.
    #[inline(always)]
    fn strain(&self, rates: &Rates, spare: f32x4) -> f32 {
        (rates.excess * positive(self.faults - spare)).reduce_add()
            + rates.waiting * self.faults.as_array()[2]
    }

    #[inline(always)]
    pub fn stop(&self, instance: &Instance, facts: &Facts, field: FieldIx) -> Stop {
        let (job, slot) = (&instance.jobs[field], &instance.slots[self.slot]);
        let demand = instance.plain_demand(slot, instance.whole(field));
        let ([x, y, z], until) = (facts.point(job.place), facts.free_until(&demand.window));
        let (from, until) = (demand.window.earliest - self.opens, until - self.opens);
        Stop {
            point: f32x4::new([x, y, z, 0.0]),
            terms: f32x4::new([from as f32, until as f32, demand.work_min as f32, field.0 as f32]),
            area_ha: job.area_ha as f32,
        }
    }

    /// What a field of this area adds in any gap, less the cost of time that the gap's own will replace.
    #[inline(always)]
    pub fn base_cost(&self, rates: &Rates, spare: f32x4, area_ha: f32) -> f32 {
        let overload = rates.excess * positive(f32x4::splat(area_ha) - spare);
        let start_cost = if self.len() == 0 { self.start_cost } else { 0.0 };
        overload.as_array()[0] + start_cost - self.strain(rates, spare)
    }

    /// The cheapest gap for a stop and what it adds, if that is less than `most`.
    #[inline(always)]
    pub fn cheapest_gap(
        &self,
        rates: &Rates,
        spare: f32x4,
        stop: &Stop,
        [base, most]: [f32; 2],
    ) -> Option<(usize, f32)> {
        if base + rates.excess.as_array()[2] * (stop.terms.as_array()[2] - spare.as_array()[2]) >= most {
            return None;
        }
        let point = [all(&stop.point, 0), all(&stop.point, 1), all(&stop.point, 2)];
        let (base, per_km, pace) =
            (f32x4::splat(base), f32x4::splat(self.per_km), f32x4::splat(self.min_per_km));
        let (mut least, mut least_block) = (f32x4::splat(most), f32x4::ZERO);
        let mut behind = f32x4::splat(rates.km(self.from, stop.point));
        for (block, [a, b, c, d]) in self.gaps.as_chunks().0.iter().enumerate() {
            let [x, y, z, across_km] = f32x4::transpose([a.next, b.next, c.next, d.next]);
            let [x, y, z] = [x - point[0], y - point[1], z - point[2]];
            let square = x * x + y * y + z * z;
            let on_km = square.sqrt() * (f32x4::ONE + square * f32x4::splat(rates.curvature));
            let (last, on) = (std::mem::replace(&mut behind, on_km).to_array(), on_km.to_array());
            let to_km = f32x4::new([last[3], on[0], on[1], on[2]]);
            let detour = to_km + on_km - across_km;
            let mut cost = base + per_km * detour;
            let work = all(&stop.terms, 2);
            let mut too_long = detour * pace + (work - all(&spare, 2));
            if !(cost + all(&rates.excess, 2) * positive(too_long)).simd_lt(least).any() {
                continue;
            }
            if rates.has_windows {
                let [first_leave, last_leave, warp, waiting] =
                    f32x4::transpose([a.before, b.before, c.before, d.before]);
                let [first_arrival, last_arrival, later_waiting, later_warp] =
                    f32x4::transpose([a.after, b.after, c.after, d.after]);
                let (from, until) = (all(&stop.terms, 0), all(&stop.terms, 1));
                let (soonest, latest) = (first_leave + to_km * pace, last_leave + to_km * pace);
                let onward = |arrival: f32x4| arrival.fast_max(from).fast_min(until) + (work + on_km * pace);
                let waiting = waiting
                    + later_waiting
                    + positive(from - latest)
                    + positive(first_arrival - onward(latest));
                let warp =
                    warp + later_warp + positive(soonest - until) + positive(onward(soonest) - last_arrival);
                cost += f32x4::splat(rates.waiting) * waiting
                    + all(&rates.excess, 3) * positive(warp - all(&spare, 3));
                too_long += waiting;
            }
            cost += all(&rates.excess, 1) * positive(detour - all(&spare, 1))
                + all(&rates.excess, 2) * positive(too_long);
            let is_less = cost.simd_lt(least);
            least = is_less.bitselect(cost, least);
            least_block = is_less.bitselect(f32x4::splat(block as i32 as f32), least_block);
        }
        if !least.simd_lt(f32x4::splat(most)).any() {
            return None;
        }
        let lowest = least.fast_min(lanes!(least, [2, 3], least, [0, 1]));
        let lowest = lowest.fast_min(lanes!(lowest, [1, 0], lowest, [3, 2]));
        let lane = least.simd_eq(lowest).to_bitmask().trailing_zeros() as usize % LANES;
        let gap = least_block.as_array()[lane] as usize * LANES + lane;
        (gap <= self.len()).then_some((gap, lowest.as_array()[0]))
    }

    /// Puts a stop in a gap. Returns what the tour then has to spare.
    #[inline(always)]
    pub fn insert(&mut self, rates: &Rates, spare: f32x4, stop: &Stop, gap: usize) -> f32x4 {
        let count = self.len();
        self.gaps.push(NO_GAP);
        let previous = if gap == 0 { self.from } else { self.gaps[gap - 1].next };
        let old = self.gaps[gap];
        let (to_km, on_km) = (rates.km(previous, stop.point), rates.km(stop.point, old.next));
        self.gaps[gap] = Gap { next: with_km(stop.point, to_km), terms: stop.terms, ..old };
        let mut carried = Gap { next: with_km(old.next, on_km), ..old };
        for later in &mut self.gaps[gap + 1..count + 2] {
            carried = std::mem::replace(later, carried);
        }
        if rates.has_windows {
            self.look_ahead(gap);
            self.look_back(gap);
        }
        let detour = to_km + on_km - old.next.as_array()[3];
        spare - f32x4::new([stop.area_ha, detour, detour * self.min_per_km + stop.terms.as_array()[2], 0.0])
    }

    /// Takes out the stops whose bits are set, and adds their fields to `loose`. Returns what that adds to the cost.
    #[inline(always)]
    pub fn cut(
        &mut self,
        instance: &Instance,
        rates: &Rates,
        spare: &mut f32x4,
        bits: u64,
        loose: &mut Vec<FieldIx>,
    ) -> f32 {
        let (first, count, strain) = (bits.trailing_zeros() as usize, self.len(), self.strain(rates, *spare));
        let (mut kept, mut km, mut area_ha, mut work_min) = (first, 0.0, 0.0, 0.0);
        let before = self.gaps[first].before;
        let mut is_after_cut = false;
        for at in first..count + 1 {
            let mut gap = self.gaps[at];
            let ([.., across_km], [_, _, minutes, field]) = (gap.next.to_array(), gap.terms.to_array());
            if bits >> at & 1 == 1 {
                let field = FieldIx(field as u32);
                loose.push(field);
                (km, area_ha, work_min) =
                    (km + across_km, area_ha + instance.jobs[field].area_ha, work_min + minutes);
                is_after_cut = true;
                continue;
            }
            if std::mem::take(&mut is_after_cut) {
                let shortcut =
                    rates.km(if kept == 0 { self.from } else { self.gaps[kept - 1].next }, gap.next);
                (km, gap.next) = (km + across_km - shortcut, with_km(gap.next, shortcut));
            }
            self.gaps[kept] = gap;
            kept += 1;
        }
        self.gaps.truncate(kept);
        (1..LANES).for_each(|_| self.gaps.push(NO_GAP));
        if rates.has_windows {
            self.gaps[first].before = before;
            self.look_ahead(first);
            self.look_back(kept - 1);
        }
        *spare += f32x4::new([area_ha as f32, km, km * self.min_per_km + work_min, 0.0]);
        let start_cost = if kept == 1 { self.start_cost } else { 0.0 };
        self.strain(rates, *spare) - strain - self.per_km * km - start_cost
    }

    /// Fills in what comes before each gap after this one.
    #[inline(always)]
    fn look_ahead(&mut self, first: usize) {
        let (end, pace, mut outside) =
            (self.len() + 1, f32x4::splat(self.min_per_km), self.gaps[first].before);
        let (mut start, mut work) = (lanes!(outside, [0, 1], outside, [0, 1]), f32x4::ZERO);
        for gap in &mut self.gaps[first..end] {
            gap.before = lanes!(start + work, [0, 1], outside, [2, 3]);
            start = within(start + (work + all(&gap.next, 3) * pace), &gap.terms, &mut outside);
            work = all(&gap.terms, 2);
        }
        self.faults = lanes!(f32x4::ZERO, [0, 1], outside, [3, 2]);
    }

    /// Fills in what comes after this gap, and after each before it.
    #[inline(always)]
    fn look_back(&mut self, last: usize) {
        let pace = f32x4::splat(self.min_per_km);
        let (mut arrival, mut outside, mut drive) =
            (f32x4::new([-FAR, FAR, -FAR, FAR]), f32x4::ZERO, f32x4::ZERO);
        if last < self.len() {
            let Gap { next, after, .. } = &self.gaps[last + 1];
            (arrival, outside, drive) = (lanes!(after, [0, 1], after, [0, 1]), *after, all(next, 3) * pace);
        }
        for gap in self.gaps[..last + 1].iter_mut().rev() {
            arrival = within(arrival - (drive + all(&gap.terms, 2)), &gap.terms, &mut outside);
            gap.after = lanes!(arrival, [0, 1], outside, [2, 3]);
            drive = all(&gap.next, 3) * pace;
        }
    }
}
