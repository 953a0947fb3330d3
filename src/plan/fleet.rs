//! Turns machines, days, outages and routes under way into the slots that a search fills.

use super::earlier::Earlier;
use super::standing::{self, Sources, Standing, forced_drive_home};
use super::*;
use crate::model::{Minutes, Problem};

/// Fills the instance's slots, records what stands, and puts the rest of the earlier routes on the slots.
#[cold]
pub(super) fn add_slots(instance: &mut Instance, problem: &Problem, earlier: &Earlier) {
    let mut past = RouteIndex::default();
    instance.past.iter().enumerate().for_each(|(at, begun)| _ = past.take(begun.route.who, at));
    let mut fleet = Fleet { instance, problem, earlier };
    for machine in MachineIx::all(problem.machines.len()) {
        let sources = Sources { instance: fleet.instance, problem, earlier, past: &past };
        let units = 1..=problem.machines[machine].units();
        let units: Vec<Unit> = units.map(|unit| Unit::new(sources, machine, unit)).collect();
        if problem.machines[machine].overnight_cost.is_some() && problem.day_count() > 1 {
            units.iter().for_each(|unit| fleet.add_unit_with_nights(unit));
        } else {
            (1..=problem.day_count()).for_each(|day| fleet.add_day(day, &units));
        }
    }
    close_standing_work(instance);
    let mut routes = std::mem::take(&mut instance.start_routes);
    instance.follow_draft(&mut routes);
    instance.start_routes = routes;
    let trips =
        instance.start_routes.iter().map(|route| Trip { slot: route.slot, fields: route.fields().collect() });
    instance.start = trips.filter(|trip| !trip.fields.is_empty()).collect();
}

/// Takes what stands off the fields, as the past is already.
fn close_standing_work(instance: &mut Instance) {
    let stops = instance.standing.iter().flat_map(|route| &route.stops);
    for RouteStop { task, .. } in stops.filter(|stop| stop.past.is_none()) {
        let terms = &mut instance.terms[task.field];
        terms.begin(Some(terms.open_ha - task.area_ha).filter(|&left| left > SLACK));
    }
    instance.open.retain(|&field| !instance.terms[field].is_finished);
    for (job, terms) in instance.jobs.iter_mut().zip(&instance.terms) {
        job.is_divisible = terms.is_divisible();
    }
    instance.is_plain &= !instance.open.iter().any(|&field| instance.terms[field].is_begun)
        && instance.slots.iter().all(|slot| slot.parts.is_empty());
}

struct Fleet<'a> {
    instance: &'a mut Instance,
    problem: &'a Problem,
    earlier: &'a Earlier,
}

struct Unit {
    machine: MachineIx,
    number: u32,
    standing: Vec<Standing>,
    /// No further route leaves before this: `now`, or the end of its past.
    free_from: Minutes,
}

impl Unit {
    fn new(sources: Sources, machine: MachineIx, number: u32) -> Self {
        let (Sources { instance, problem, past, .. }, standing) =
            (sources, standing::of_unit(sources, machine, number));
        let mut free_from = instance.now.unwrap_or(f64::NEG_INFINITY);
        if let Some(last) = standing.iter().rfind(|standing| past.route(standing.route.who).is_some()) {
            let shift = instance.whole_shift(problem, last.route.who);
            let mut schedule = Schedule::after_stops(instance, &shift, last.origin, &last.route);
            schedule.end(&last.route);
            free_from = larger(free_from, schedule.time);
        }
        Self { machine, number, standing, free_from }
    }

    fn on(&self, day: u32) -> UnitDay {
        UnitDay { machine: self.machine, day, unit: self.number }
    }

    /// Whether the past has gone beyond a standing route.
    fn has_moved_on(&self, from: &Standing) -> bool {
        let has_begun = |route: &UnitRoute| route.stops.first().is_some_and(|stop| stop.past.is_some());
        self.standing.iter().any(|later| later.route.who.day > from.route.who.day && has_begun(&later.route))
    }
}

impl Fleet<'_> {
    /// The slots of a machine that is home every night. Units with the same hours share one.
    fn add_day(&mut self, day: u32, units: &[Unit]) {
        let mut shared: Vec<SlotIx> = Vec::new();
        for unit in units {
            let who = unit.on(day);
            if let Some(standing) = unit.standing.iter().find(|standing| standing.route.who == who) {
                self.resume_for_the_day(standing, self.rest_of_day(unit, standing));
                continue;
            }
            // Only a slot of its own tells a driver's route from that of the next unit.
            let is_alone = self.instance.change_cost > 0.0 && self.earlier.route(who).is_some();
            let index = self.instance.free_day(self.problem, who, unit.free_from).map(|slot| {
                let slots = &mut self.instance.slots;
                let is_alike = |&other: &SlotIx| slots[other].is_like(&slot);
                if let Some(index) = shared.iter().copied().find(is_alike).filter(|_| !is_alone) {
                    slots[index].units.push(who.unit);
                    return index;
                }
                let index = self.add(slot);
                shared.extend((!is_alone).then_some(index));
                index
            });
            self.keep_earlier(who, index, &[]);
        }
    }

    /// The slots of a unit that may stay out: a row of days up to its first standing route, and one from each.
    fn add_unit_with_nights(&mut self, unit: &Unit) {
        let last_day = self.problem.day_count();
        let until = |next: usize| unit.standing.get(next).map_or(last_day + 1, |next| next.route.who.day);
        self.add_row(unit, None, self.free_days(unit, 1..until(0)));
        for (at, begun) in unit.standing.iter().enumerate() {
            if begun.route.stays_out && at + 1 < unit.standing.len() {
                self.record(&begun.route, begun.origin);
            } else {
                self.resume_with_nights(unit, begun, until(at + 1));
            }
        }
    }

    /// Goes on from the last standing route of a row of days that ends before `end_day`.
    fn resume_with_nights(&mut self, unit: &Unit, standing: &Standing, end_day: u32) {
        let Standing { route, origin, is_cut_short, has_left } = standing;
        let mut days = self.free_days(unit, route.who.day + 1..end_day);
        let mut rest = self.rest_of_day(unit, standing);
        let shift = self.instance.whole_shift(self.problem, route.who);
        let mut schedule = Schedule::after_stops(self.instance, &shift, *origin, route);
        let has_ended = self.instance.now.is_some_and(|now| schedule.time < now);
        let reaches_home = |day: &Slot| {
            let origin = Origin::at(rest.from, 0);
            self.instance.price_day(day, origin, &[], false).excess.is_none()
        };
        let is_home = rest.from == rest.home && !rest.units.is_empty();
        if is_home || (!has_left && !route.stops.is_empty() && days.iter().any(reaches_home)) {
            let mut recorded = UnitRoute { stays_out: false, ..route.clone() };
            if !is_home && rest.units.is_empty() && route.stays_out && has_ended && !is_cut_short {
                // The night has begun, and it is too late to say that the unit went home.
                rest.hours.closes = rest.hours.opens;
            } else if !is_home && has_ended && !rest.units.is_empty() {
                // It is still at the field, whatever it does next.
                recorded.homeward = Some(rest.hours.opens);
            }
            self.record(&recorded, *origin);
            days.insert(0, rest);
            return self.add_row(unit, Some(route), days);
        }
        let can_go_home = schedule.follow(&[], false).is_none();
        let home = forced_drive_home(self.instance, self.problem, route);
        match home.filter(|_| has_ended || !can_go_home) {
            Some(home) => {
                self.record(route, *origin);
                let origin = route.origin_of_next(self.instance, home.who.day).unwrap_or(*origin);
                self.record(&home, origin);
                self.keep_earlier(route.who, None, &route.stops);
                days.retain(|day| day.day > home.who.day);
            }
            None => self.resume_for_the_day(standing, rest),
        }
        self.add_row(unit, None, days);
    }

    /// Records a route under way that goes home today, and gives it a slot unless it can take no further stop.
    fn resume_for_the_day(&mut self, standing: &Standing, rest: Slot) {
        let index = (!rest.units.is_empty()).then(|| self.add(rest));
        self.record(&UnitRoute { stays_out: false, ..standing.route.clone() }, standing.origin);
        self.keep_earlier(standing.route.who, index, &standing.route.stops);
    }

    fn rest_of_day(&self, unit: &Unit, standing: &Standing) -> Slot {
        let mut rest =
            self.instance.rest_of_day(self.problem, &standing.route, standing.origin, standing.has_left);
        if unit.has_moved_on(standing) {
            rest.units.clear();
        }
        rest
    }

    fn free_days(&self, unit: &Unit, days: std::ops::Range<u32>) -> Vec<Slot> {
        days.filter_map(|day| self.instance.free_day(self.problem, unit.on(day), unit.free_from)).collect()
    }

    /// Adds the days between which a unit may stay out. The first may be the rest of a route that has `begun`.
    fn add_row(&mut self, unit: &Unit, mut begun: Option<&UnitRoute>, days: Vec<Slot>) {
        let first = SlotIx(self.instance.slots.len() as u32);
        let last = SlotIx((first.0 + days.len() as u32).saturating_sub(1));
        for slot in days {
            let (day, has_set_out) = (slot.day, slot.from != slot.home);
            let nights = (first < last).then_some(Nights { unit: unit.number, first, last, has_set_out });
            let index = self.add(Slot { nights, ..slot });
            self.keep_earlier(unit.on(day), Some(index), begun.take().map_or(&[], |route| &route.stops));
        }
    }

    fn add(&mut self, slot: Slot) -> SlotIx {
        self.instance.slots.push(slot);
        SlotIx(self.instance.slots.len() as u32 - 1)
    }

    fn record(&mut self, route: &UnitRoute, origin: Origin) {
        let shift = self.instance.whole_shift(self.problem, route.who);
        let mut schedule = Schedule::new(self.instance, &shift, origin, route.departure);
        let ends: Vec<Minutes> = route.stops.iter().map(|stop| schedule.make(stop).end).collect();
        schedule.end(route);
        self.instance.standing_cost += schedule.cost().total;
        for (stop, end) in route.stops.iter().zip(ends) {
            let terms = &mut self.instance.terms[stop.task.field];
            terms.ended = larger(terms.ended, end);
        }
        self.instance.standing.push(route.clone());
    }

    /// Puts the unit's earlier route on its slot, less the stops that stand.
    fn keep_earlier(&mut self, who: UnitDay, slot: Option<SlotIx>, standing: &[RouteStop]) {
        let route = self.earlier.route(who);
        let held = standing.iter().filter(|stop| stop.past.is_none());
        let (mut gone, mut tasks): (Vec<Task>, Vec<Task>) =
            (held.map(|stop| stop.task).collect(), Vec::new());
        for task in route.iter().flat_map(|route| &route.stops).map(|given| given.stop.task) {
            let may_repeat = self.instance.terms[task.field].least_piece_ha.is_finite();
            if let Some(at) = gone.iter().position(|other| *other == task) {
                gone.swap_remove(at);
            } else if let Some(same) =
                tasks.iter_mut().take_while(|_| may_repeat).find(|same| same.field == task.field)
            {
                same.area_ha += task.area_ha;
            } else if self.problem.fields[task.field].is_open() {
                tasks.push(task);
            }
        }
        tasks.iter().for_each(|task| self.instance.former_units[task.field].push(who));
        let Some(slot) = slot else { return };
        if self.instance.slots[slot].units.is_empty() {
            tasks.clear();
        }
        if self.instance.change_cost > 0.0 {
            for task in &tasks {
                if *self.instance.jobs[task.field].steady_slot.get_or_insert(slot) != slot {
                    self.instance.terms[task.field].steady_slots.push(slot);
                }
            }
        }
        let mut later = (who.day + 1..=self.problem.day_count()).map(|day| UnitDay { day, ..who });
        let ending = if !route.is_some_and(|route| route.stays_out)
            || self.instance.slots[slot].nights.is_none()
        {
            Ending::Home
        } else if later.find_map(|who| self.earlier.route(who)).is_some_and(|next| !next.only_drives_home) {
            Ending::Field
        } else {
            Ending::HomeLater
        };
        if !tasks.is_empty() || self.instance.slots[slot].has_set_out() {
            let departure =
                route.and_then(|route| route.departure).filter(|_| self.instance.chains.holds_any(&tasks));
            let departure = departure.map(|time| time - self.instance.slots[slot].midnight());
            self.instance.start_routes.push(DraftRoute { slot, tasks, ending, departure });
        }
    }
}
