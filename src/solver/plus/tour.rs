//! A route as the search holds it: its price, and a summary of each gap that a task could be put in.
//!
//! The summaries are the time-warp segments of Vidal et al. (2013), on the working clock: a machine that would be
//! late is taken to jump back in time, and the minutes jumped measure the fault. With none jumped they give the
//! exact waiting. Wherever they may be wrong, [`Instance::price_day`] decides.

use super::chains::Timed;
use super::facts::Facts;
use super::refills::Loads;
use super::span::{Outside, Span};
use crate::geometry::distance::PlaceIx;
use crate::model::Minutes;
use crate::plan::{
    Demand, DraftRoute, Ending, Excess, Hours, Instance, Origin, Priced, Prices, Slot, SlotIx, Task, Travel,
    Visit, Window, larger, smaller,
};

/// Gaps are costed this many at a time.
pub const LANES: usize = 4;

/// Forgives the rounding of 32 bits, so that a task which fits exactly is not passed over.
pub const ROUNDING: f64 = 1.0 + 2e-6;

/// Four gaps in a row. Times count from the slot's first departure, to stay precise in 32 bits.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Gaps {
    /// The place after the gap, axis by axis.
    pub next: [[f32; LANES]; 3],
    /// The distance across it.
    pub km: [f32; LANES],
    /// When the machine leaves the place before, having set out as early and as late as is of use.
    pub first_leave: [f32; LANES],
    pub last_leave: [f32; LANES],
    /// The first and last arrival at the place after that add no waiting or warp further on.
    pub first_arrival: [f32; LANES],
    pub last_arrival: [f32; LANES],
    /// The waiting and warp that the stops before and the stops after have among themselves.
    pub waiting: [f32; LANES],
    pub warp: [f32; LANES],
}

/// The drive across a gap, and the stop at its end; the last is the center, or no drive if the unit stays out.
#[derive(Clone, Copy)]
pub struct Leg {
    pub km: f64,
    /// Its window is filled in only in a season: see [`Tour::visit`].
    pub visit: Visit,
    /// The first and last arrival that cost nothing, from the slot's first departure.
    pub free_from: f64,
    pub free_until: f64,
}

/// Why the summaries may misjudge a route.
#[derive(Clone, Copy, Default)]
pub struct Doubts {
    /// A stop may be late at a price, which time warp takes for a fault.
    pub prices_lateness: bool,
    /// A stop must be reached before its work can start, which no time-warp segment can say.
    pub is_cramped: bool,
    /// The most that any task is too long for its hours.
    pub overrun_min: f64,
}

#[derive(Clone, Default)]
pub struct Tour {
    pub slot: SlotIx,
    pub origin: Origin,
    pub ending: Ending,
    /// See [`Slot::has_set_out`].
    pub has_set_out: bool,
    pub tasks: Vec<Task>,
    pub legs: Vec<Leg>,
    pub gaps: Vec<Gaps>,
    /// With a tank, one for each of `gaps`.
    pub loads: Vec<Loads>,
    /// Whether a task is larger than the tank.
    pub has_tankfuls: bool,
    /// Where it has an order of a chain: see [`DraftRoute::departure`], and the times of each task.
    pub departure: Option<Minutes>,
    pub timed: Vec<Timed>,
    pub km: f64,
    pub area_ha: f64,
    /// The part of `cost` for waiting and lateness, on the working clock.
    pub time_cost: f64,
    /// What [`Instance::price_route`] gives, if there is no excess.
    pub cost: f64,
    pub excess: Excess,
    pub doubts: Doubts,
    /// On a day in parts: whether one holds all of it. The summaries are of that part, or else of the whole day.
    pub is_in_one_part: bool,
    /// Where it starts.
    pub from: [f32; 3],
    /// The slot's first departure and last return, on the working clock.
    pub opens: f64,
    pub closes: f64,
    /// How much more it may drive, and how much more driving and work its shift and its longest duration hold.
    pub spare_km: f32,
    pub spare_shift_min: f32,
    pub spare_duration_min: f32,
}

/// What one pass over a route adds up.
#[derive(Default)]
struct Sums {
    busy_min: f64,
    waiting_min: f64,
    warp_min: f64,
    /// The machine's time on the road, and what the tasks cost by themselves.
    cost: f64,
    is_blurred: bool,
}

impl Doubts {
    /// With a task of this demand added.
    #[inline(always)]
    pub fn with(self, facts: &Facts, closes: f64, demand: &Demand) -> Self {
        let Window { earliest, latest, deadline } = demand.window;
        Self {
            prices_lateness: self.prices_lateness
                | (facts.prices_lateness & (latest < smaller(deadline, closes - demand.work_min))),
            is_cramped: self.is_cramped | (facts.free_until(&demand.window) < earliest - 1e-9),
            overrun_min: larger(self.overrun_min, demand.overrun_min),
        }
    }

    /// Whether the route has to be walked. Where lateness has a price, that is if something is late, or if being
    /// late could save dearer waiting.
    #[inline(always)]
    pub fn need_walk(&self, prices: Prices, has_fault: bool, waits: bool) -> bool {
        self.is_cramped
            || (self.prices_lateness
                && (has_fault || (waits && prices.waiting_per_min > prices.late_per_min)))
    }
}

impl Tour {
    #[inline]
    pub fn is_broken(&self) -> bool {
        !self.excess.is_none()
    }

    /// Whether it is a route of the plan.
    #[inline]
    pub fn is_used(&self) -> bool {
        !self.tasks.is_empty() || self.has_set_out
    }

    /// Its cost and excess, as [`super::penalty::Penalties::rise`] takes them.
    #[inline]
    pub fn price(&self) -> (f64, &Excess) {
        (self.cost, &self.excess)
    }

    pub fn route(&self) -> DraftRoute {
        let mut route = DraftRoute::default();
        self.write_route(&mut route);
        route
    }

    pub fn write_route(&self, route: &mut DraftRoute) {
        (route.slot, route.ending, route.departure) = (self.slot, self.ending, self.departure);
        route.tasks.clone_from(&self.tasks);
        route.tasks.iter_mut().zip(&self.timed).for_each(|(task, timed)| task.starts = timed.starts);
    }

    /// Takes the price of its day in place of the summaries'.
    pub fn set_price(&mut self, instance: &Instance, day: &Priced) {
        let (cost, excess_min) = instance.beyond_day(self.slot, &self.tasks, self.ending);
        (self.cost, self.excess) = (day.cost + cost, day.excess);
        self.excess.minutes += excess_min;
    }

    /// The places on either side of a gap.
    #[inline(always)]
    pub fn around(&self, instance: &Instance, gap: usize) -> (PlaceIx, PlaceIx) {
        let place = |at: usize| self.tasks.get(at).map(|task| instance.jobs[task.field].place);
        (
            place(gap.wrapping_sub(1)).unwrap_or(self.origin.place),
            place(gap).unwrap_or(instance.slots[self.slot].home),
        )
    }

    /// The stop at `at`, as far as time goes. On a plain day its window is its field's.
    #[inline(always)]
    pub fn visit<const SEASON: bool>(&self, instance: &Instance, at: usize) -> Visit {
        let visit = self.legs[at].visit;
        if SEASON { visit } else { Visit { window: instance.jobs[self.tasks[at].field].window, ..visit } }
    }

    /// When the machine can leave the place before a gap at the earliest, on the working clock. In a season only.
    #[inline]
    pub fn first_leave(&self, gap: usize) -> f64 {
        self.opens + f64::from(self.gaps[gap / LANES].first_leave[gap % LANES])
    }

    /// The last arrival at the place after a gap that makes nothing late, on the working clock. With windows only.
    #[inline]
    pub fn last_arrival(&self, gap: usize) -> f64 {
        self.opens + f64::from(self.gaps[gap / LANES].last_arrival[gap % LANES])
    }

    /// At most how much longer the work of the stop at `at` may take. In a season only.
    #[inline]
    pub fn spare_min_at(&self, facts: &Facts, at: usize) -> f64 {
        let (visit, next) = (&self.legs[at].visit, at + 1);
        let end = self.first_leave(next);
        let mut spare_min =
            smaller(self.spare_shift_min.into(), visit.window.deadline + visit.work_min - end);
        if facts.has_windows && !self.doubts.prices_lateness {
            spare_min = smaller(spare_min, self.last_arrival(next) - self.legs[next].visit.drive_min - end);
        }
        if self.doubts.is_cramped { self.spare_shift_min.into() } else { spare_min }
    }

    /// Works everything out again from the slot, the origin, the tasks and the ending.
    #[inline]
    pub fn refresh(&mut self, instance: &Instance, facts: &Facts) {
        if !self.is_used() {
            (self.cost, self.excess, self.time_cost) = (0.0, Excess::default(), 0.0);
        } else if instance.is_plain {
            self.summarise::<false>(instance, facts);
        } else {
            self.summarise::<true>(instance, facts);
        }
    }

    /// With `SEASON` off, it leaves out all that a plain day does not need.
    #[inline(never)]
    fn summarise<const SEASON: bool>(&mut self, instance: &Instance, facts: &Facts) {
        let (count, mut slot, mut in_parts) = (self.tasks.len(), &instance.slots[self.slot], None);
        if SEASON && facts.has_tanks {
            self.mend_refills(instance, slot);
        }
        if SEASON && !slot.parts.is_empty() {
            let stays_out = self.ending != Ending::Home;
            let (priced, part) = instance.price_parts(slot, self.origin, &self.tasks, stays_out);
            (slot, in_parts, self.is_in_one_part) = (part.unwrap_or(slot), Some(priced), part.is_some());
        }
        self.legs.truncate(count + 1);
        while self.legs.len() <= count {
            self.legs.push(Leg { km: 0.0, visit: Visit::NONE, free_from: 0.0, free_until: 0.0 });
        }
        if self.gaps.len() <= count / LANES {
            self.gaps.resize(count / LANES + 1, Gaps::default());
        }
        // The unused lanes of the last four gaps must never look cheap.
        self.gaps[count / LANES].km = [f32::MIN; LANES];
        let (hours, prices) = if SEASON {
            (slot.working_hours(), instance.prices_on(slot))
        } else {
            (slot.hours, instance.prices)
        };
        let sums = if SEASON || facts.has_windows {
            self.look_ahead::<true, SEASON>(instance, facts, slot, hours)
        } else {
            self.look_ahead::<false, SEASON>(instance, facts, slot, hours)
        };
        if facts.has_windows {
            self.look_back();
        }
        let longest_min = smaller(hours.max_duration_min, hours.closes - hours.opens);
        (self.from, self.opens, self.closes) = (facts.point(self.origin.place), hours.opens, hours.closes);
        self.spare_km = (slot.max_km * ROUNDING - self.km) as f32;
        self.spare_shift_min = (longest_min * ROUNDING - sums.busy_min) as f32;
        self.spare_duration_min = (hours.max_duration_min * ROUNDING - sums.busy_min) as f32;
        let over = Excess::beyond_rounding;
        let mut excess_min = if facts.has_windows {
            over(sums.warp_min) + over(sums.busy_min + sums.waiting_min - hours.max_duration_min)
        } else {
            sums.busy_min - longest_min
        };
        self.time_cost = prices.waiting_per_min * sums.waiting_min;
        let is_walked =
            self.doubts.need_walk(prices, sums.warp_min > 0.0 || excess_min > 0.0, sums.waiting_min > 0.0);
        if is_walked {
            let visits = (0..count).map(|at| self.visit::<SEASON>(instance, at));
            let timing = hours.time(prices, visits, self.legs[count].visit.drive_min);
            (self.time_cost, excess_min) = (timing.cost, larger(timing.excess_min, self.doubts.overrun_min));
        }
        self.excess = Excess::new(slot, self.area_ha, self.km, excess_min);
        if SEASON && slot.has_tank() {
            self.count_loads(instance, facts, slot);
        }
        self.cost = slot.start_cost + slot.per_km * self.km + self.time_cost + sums.cost;
        let is_late = is_walked && self.time_cost > 0.0;
        if let Some(priced) = in_parts {
            (self.cost, self.excess, self.time_cost) = (priced.cost, priced.excess, priced.time_cost);
        } else if SEASON
            && ((self.has_tankfuls && slot.has_tank())
                || ((is_late || sums.is_blurred) && !slot.pauses.is_empty() && !self.is_broken()))
        {
            let priced = instance.price_day(slot, self.origin, &self.tasks, self.ending != Ending::Home);
            (self.cost, self.excess) = (priced.cost, priced.excess);
        }
        if SEASON || instance.change_cost > 0.0 {
            let (cost, excess_min) = instance.beyond_day(self.slot, &self.tasks, self.ending);
            self.cost += cost;
            self.excess.minutes += excess_min;
        }
    }

    /// Drives the route once, and fills in what comes before each gap.
    #[inline(always)]
    fn look_ahead<const WINDOWS: bool, const SEASON: bool>(
        &mut self,
        instance: &Instance,
        facts: &Facts,
        slot: &Slot,
        hours: Hours,
    ) -> Sums {
        let (mut here, mut km, mut area_ha) = (self.origin.place, 0.0, 0.0);
        let mut sums = Sums { cost: slot.per_night * f64::from(self.origin.nights), ..Sums::default() };
        let mut doubts = Doubts { prices_lateness: !SEASON && facts.prices_lateness, ..Doubts::default() };
        let (mut leaves, mut outside) = (Span::new(0.0, hours.last_departure - hours.opens), Outside::NONE);
        for (gap, leg) in self.legs.iter_mut().enumerate() {
            let (next, travel);
            if let Some(&task) = self.tasks.get(gap) {
                let demand =
                    if SEASON { instance.demand(slot, task) } else { instance.plain_demand(slot, task) };
                next = instance.jobs[task.field].place;
                travel = if SEASON {
                    instance.travel_to(slot, here, &task)
                } else {
                    instance.travel(slot, here, next)
                };
                (leg.visit.drive_min, leg.visit.work_min) = (travel.minutes, demand.work_min);
                leg.free_from = demand.window.earliest - hours.opens;
                leg.free_until = facts.free_until(&demand.window) - hours.opens;
                area_ha += task.area_ha;
                if SEASON {
                    leg.visit.window = demand.window;
                    leg.free_until = larger(leg.free_from, leg.free_until);
                    doubts = doubts.with(facts, hours.closes, &demand);
                    sums.cost += demand.cost;
                    sums.is_blurred |= demand.is_blurred;
                }
            } else {
                let stays_out = SEASON && self.ending != Ending::Home;
                next = if stays_out { here } else { slot.home };
                travel = if stays_out { Travel::default() } else { instance.travel(slot, here, next) };
                (leg.visit.drive_min, leg.visit.work_min) = (travel.minutes, 0.0);
                (leg.free_from, leg.free_until) = (f64::MIN, hours.closes - hours.opens);
            }
            (here, leg.km, km) = (next, travel.km, km + travel.km);
            sums.busy_min += travel.minutes + leg.visit.work_min;
            if SEASON {
                sums.cost += slot.per_min * travel.minutes;
            }
            let (gaps, lane) = (&mut self.gaps[gap / LANES], gap % LANES);
            [gaps.next[0][lane], gaps.next[1][lane], gaps.next[2][lane]] = facts.point(next);
            gaps.km[lane] = travel.km as f32;
            if WINDOWS {
                (gaps.first_leave[lane], gaps.last_leave[lane]) =
                    (leaves.first() as f32, leaves.last() as f32);
                (gaps.warp[lane], gaps.waiting[lane]) = (outside.after() as f32, outside.before() as f32);
                leaves = leaves
                    .later_by(travel.minutes)
                    .within(leg.free_from, leg.free_until, &mut outside)
                    .later_by(leg.visit.work_min);
            }
        }
        (self.km, self.area_ha, self.doubts) = (km, area_ha, doubts);
        Sums { warp_min: outside.after(), waiting_min: outside.before(), ..sums }
    }

    /// Fills in what comes after each gap.
    #[inline(always)]
    fn look_back(&mut self) {
        let (mut arrives, mut outside, mut onward_min) = (Span::new(f64::MIN, f64::MAX), Outside::NONE, 0.0);
        for (gap, leg) in self.legs.iter().enumerate().rev() {
            arrives = arrives.later_by(-(leg.visit.work_min + onward_min)).within(
                leg.free_from,
                leg.free_until,
                &mut outside,
            );
            onward_min = leg.visit.drive_min;
            let (gaps, lane) = (&mut self.gaps[gap / LANES], gap % LANES);
            (gaps.first_arrival[lane], gaps.last_arrival[lane]) =
                (arrives.first() as f32, arrives.last() as f32);
            // Seen from behind, a span that starts after the window means waiting, and one that ends before it warp.
            gaps.waiting[lane] += outside.after() as f32;
            gaps.warp[lane] += outside.before() as f32;
        }
    }
}
