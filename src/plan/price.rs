//! The one price of a route: its cost and its excess at the cheapest departure.

use super::departure::Departures;
use super::*;
use crate::model::Minutes;

/// A route at its cheapest departure, whether or not it keeps its limits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Priced {
    pub cost: f64,
    /// The part of `cost` that depends on when it leaves: waiting, and lateness that could be less.
    pub time_cost: f64,
    pub excess: Excess,
    pub departure: Minutes,
    pub km: f64,
    pub area_ha: f64,
}

/// A route's figures at its cheapest departure, whether or not it keeps its limits.
#[derive(Clone, Copy, Debug)]
pub struct Measure {
    /// The distance.
    pub km: f64,
    /// The area.
    pub area_ha: f64,
    /// The departure, and the cost of time.
    pub timing: Timing,
}

impl Measure {
    /// Whether the route keeps the slot's limits on area, distance and time.
    pub fn fits(&self, slot: &Slot) -> bool {
        Excess::new(slot, self.area_ha, self.km, self.timing.excess_min).is_none()
    }
}

impl Instance {
    /// Prices one day of a unit, with the nights before it.
    pub(crate) fn price_day(&self, slot: &Slot, origin: Origin, tasks: &[Task], stays_out: bool) -> Priced {
        if !slot.parts.is_empty() {
            return self.price_parts(slot, origin, tasks, stays_out).0;
        }
        if !slot.has_tank() {
            return self.price_stops(slot, origin, tasks, stays_out);
        }
        let stops = self.stops_of(slot, origin, tasks);
        let mut priced = self.price_stops(slot, origin, &stops, stays_out);
        priced.excess.load = self.overload(slot, slot.used_at(origin), &stops);
        priced
    }

    /// The stops that the tasks make: more where one is larger than the tank.
    pub(super) fn stops_of(&self, slot: &Slot, origin: Origin, tasks: &[Task]) -> Vec<Task> {
        let mut stops = Vec::with_capacity(tasks.len());
        self.stops_by_tank(slot, slot.used_at(origin), tasks, &mut |_, stop| stops.push(stop));
        stops
    }

    /// The price of one outing, its tank aside.
    fn price_stops(&self, slot: &Slot, origin: Origin, tasks: &[Task], stays_out: bool) -> Priced {
        if origin.departure.is_some() {
            return self.drive_stops(slot, origin, tasks, stays_out, &mut |_, _| {});
        }
        let mut departures = Departures::ANY;
        let mut cost = slot.start_cost + slot.per_night * f64::from(origin.nights);
        let (mut here, mut km, mut area_ha, mut overrun_min, mut is_blurred) =
            (origin.place, 0.0, 0.0, 0.0, false);
        for &task in tasks {
            let place = self.jobs[task.field].place;
            let (travel, demand) = (self.travel_to(slot, here, &task), self.demand(slot, task));
            departures = departures.then(demand.after(travel));
            (here, km, area_ha) = (place, km + travel.km, area_ha + task.area_ha);
            cost += slot.cost_of(travel) + demand.cost;
            overrun_min = larger(overrun_min, demand.overrun_min);
            is_blurred |= demand.is_blurred;
        }
        let home = if stays_out { Default::default() } else { self.travel(slot, here, slot.home) };
        cost += slot.cost_of(home);
        let visits = (0..tasks.len()).map(|at| self.visit(slot, origin, tasks, at));
        let timing = slot.working_hours().choose(departures, self.prices_on(slot), visits, home.minutes);
        let mut priced = Priced {
            cost: cost + timing.cost,
            time_cost: timing.cost,
            excess: Excess::new(slot, area_ha, km + home.km, larger(timing.excess_min, overrun_min)),
            departure: timing.departure,
            km: km + home.km,
            area_ha,
        };
        if slot.pauses.is_empty() {
            return priced;
        }
        // A unit that is to leave in a pause spends it at its start, and leaves afterwards.
        [_, priced.departure] = slot.departures_at(timing.departure);
        if priced.excess.minutes == 0.0 && (timing.cost > 0.0 || is_blurred) {
            let driven = self.drive_through_pauses(slot, (origin, tasks, stays_out), timing.departure);
            (priced.excess.minutes, priced.cost, priced.departure) = driven;
            priced.time_cost = larger(0.0, priced.cost - cost);
        }
        priced
    }

    #[inline(never)]
    fn visit(&self, slot: &Slot, origin: Origin, tasks: &[Task], at: usize) -> Visit {
        let place = |at: usize| tasks.get(at).map_or(origin.place, |task| self.jobs[task.field].place);
        self.demand(slot, tasks[at]).after(self.travel_to(slot, place(at.wrapping_sub(1)), &tasks[at]))
    }

    /// The price of an outing whose departure is given. `made` sees each stop.
    #[inline(never)]
    fn drive_stops(
        &self,
        slot: &Slot,
        origin: Origin,
        stops: &[Task],
        stays_out: bool,
        made: &mut dyn FnMut(Task, &Stop),
    ) -> Priced {
        let Hours { opens, last_departure, .. } = slot.hours;
        let departure =
            larger(opens, smaller(slot.midnight() + origin.departure.unwrap_or(0.0), last_departure));
        let (mut schedule, mut excess_min) = (Schedule::new(self, slot, origin, departure), 0.0);
        for &task in stops {
            let stop = schedule.visit(task);
            excess_min = larger(excess_min, limits::most_minutes(schedule.overruns_at(task, &stop)));
            made(task, &stop);
        }
        if !stays_out {
            schedule.go_home();
        }
        let (Schedule { km, area_ha, .. }, cost) = (&schedule, schedule.cost());
        excess_min = larger(excess_min, limits::most_minutes(schedule.overruns()));
        let excess = Excess::new(slot, *area_ha, *km, excess_min);
        let time_cost = cost.waiting + cost.late;
        Priced { cost: cost.total, time_cost, excess, departure, km: *km, area_ha: *area_ha }
    }

    /// [`Self::price_day`] for a route whose departure is given. `made` sees each stop.
    #[cfg(feature = "solver")]
    pub(crate) fn drive_day(
        &self,
        (slot, origin): (&Slot, Origin),
        tasks: &[Task],
        stays_out: bool,
        made: &mut dyn FnMut(Task, &Stop),
    ) -> Priced {
        if slot.parts.is_empty() && !slot.has_tank() {
            return self.drive_stops(slot, origin, tasks, stays_out, made);
        }
        let route = self.unit_route(slot, origin, tasks, stays_out);
        let mut schedule = Schedule::new(self, slot, origin, route.departure);
        route.stops.iter().for_each(|stop| made(stop.task, &schedule.make(stop)));
        self.price_day(slot, origin, tasks, stays_out)
    }

    /// The excess minutes, the cost and the departure by the time of day, given the cheapest departure on the
    /// working clock.
    ///
    /// Lateness runs on through pauses, which that clock does not see. It jumps where a late stop is pushed past
    /// the start of one, so leaving just early enough for that may be cheaper.
    #[inline(never)]
    fn drive_through_pauses(
        &self,
        slot: &Slot,
        (origin, tasks, stays_out): (Origin, &[Task], bool),
        cheapest: Minutes,
    ) -> (Minutes, f64, Minutes) {
        let mut best = (f64::INFINITY, 0.0, 0.0);
        // Returns whether the route is late or over a limit.
        let mut attempt = |departure: Minutes| {
            let mut schedule = Schedule::new(self, slot, origin, departure);
            let overrun = schedule.follow(tasks, stays_out).filter(Overrun::is_in_minutes);
            let (excess_min, cost) =
                (overrun.map_or(0.0, |overrun| overrun.value - overrun.most), schedule.cost().total);
            if (excess_min, cost + 1e-9) < (best.0, best.1) {
                best = (excess_min, cost, departure);
            }
            excess_min > 0.0 || schedule.late_min > 0.0
        };
        let [before_pause, after_pause] = slot.departures_at(cheapest);
        if attempt(after_pause) {
            attempt(before_pause);
            for [from, _] in slot.pauses.between(slot.hours.opens, slot.hours.closes) {
                let mut working = slot.pauses.working(from);
                for visit in (0..tasks.len()).map(|at| self.visit(slot, origin, tasks, at)) {
                    for minutes in [visit.drive_min, visit.work_min] {
                        working -= minutes;
                        if (slot.working_hours().opens..cheapest).contains(&working) {
                            slot.departures_at(working)
                                .into_iter()
                                .for_each(|departure| _ = attempt(departure));
                        }
                    }
                }
            }
        }
        best
    }

    /// What the search counts for a route: its day, a later drive home, and its changes.
    pub(crate) fn price_route(&self, slot: SlotIx, origin: Origin, tasks: &[Task], ending: Ending) -> Priced {
        let mut priced = self.price_day(&self.slots[slot], origin, tasks, ending != Ending::Home);
        let (cost, excess_min) = self.beyond_day(slot, tasks, ending);
        priced.cost += cost;
        priced.excess.minutes += excess_min;
        priced
    }

    /// The cost and the excess minutes that [`Self::price_route`] adds to the day's.
    #[inline]
    pub(crate) fn beyond_day(&self, slot: SlotIx, tasks: &[Task], ending: Ending) -> (f64, Minutes) {
        let changes = self.changes_of(slot, tasks);
        if ending != Ending::HomeLater {
            return (changes, 0.0);
        }
        let (place, day) = (self.last_place(slot, tasks), &self.slots[slot]);
        match self.drive_home(slot, place) {
            Some((_, cost)) => (changes + cost, 0.0),
            None => (changes, 1.0 + self.travel(day, place, day.home).minutes),
        }
    }

    /// The same cost for a route of a draft; `None` if it breaks a hard limit.
    pub(crate) fn price_of(&self, route: &DraftRoute, origin: Origin) -> Option<f64> {
        if !route.fields().all(|field| self.allows(&self.slots[route.slot], &self.jobs[field])) {
            return None;
        }
        let priced = self.price_route(route.slot, origin, &route.tasks, route.ending);
        priced.excess.is_none().then_some(priced.cost)
    }

    /// The same for a route that no night comes before.
    #[cfg(feature = "solver")]
    pub(crate) fn price_by_itself(&self, route: &DraftRoute) -> Option<f64> {
        self.price_of(route, Origin::of(&self.slots[route.slot]))
    }

    /// Drives whole `fields` in order at the cheapest departure, and home.
    pub fn measure(&self, slot: &Slot, fields: &[FieldIx]) -> Measure {
        let Priced { time_cost, excess, departure, km, area_ha, .. } =
            self.price_day(slot, Origin::of(slot), &self.whole_tasks(fields), false);
        Measure { km, area_ha, timing: Timing { departure, cost: time_cost, excess_min: excess.minutes } }
    }

    /// What the search counts for a trip, changes included; `None` if it breaks a hard limit.
    pub fn price(&self, index: SlotIx, fields: &[FieldIx]) -> Option<f64> {
        if fields.is_empty() {
            return Some(0.0);
        }
        self.price_of(&self.day_route(index, fields), Origin::of(&self.slots[index]))
    }

    /// What the search counts for serving the job from this slot, beyond the plan's cost.
    #[inline]
    pub fn change(&self, slot: SlotIx, job: &Job) -> f64 {
        let has_piece = || self.terms[self.field_at(job.place)].steady_slots.contains(&slot);
        if job.steady_slot.is_some_and(|steady| steady != slot && !has_piece()) {
            self.change_cost
        } else {
            0.0
        }
    }

    /// The part of a trip's price that counts changes.
    pub fn changes(&self, slot: SlotIx, fields: &[FieldIx]) -> f64 {
        self.changes_of(slot, &self.whole_tasks(fields))
    }

    #[inline]
    pub(crate) fn changes_of(&self, slot: SlotIx, tasks: &[Task]) -> f64 {
        if self.change_cost == 0.0 {
            return 0.0;
        }
        tasks.iter().map(|task| self.change(slot, &self.jobs[task.field])).sum()
    }
}
