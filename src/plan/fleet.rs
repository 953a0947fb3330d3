//! Turns machines, days, outages and routes under way into the slots that a search fills.

use super::earlier::Earlier;
use super::standing::{self, Standing, forced_drive_home, halt};
use super::*;
use crate::model::{Minutes, Problem};

/// Fills the instance's slots, records what stands, and puts the rest of the earlier routes on the slots.
pub(super) fn add_slots(instance: &mut Instance, problem: &Problem, earlier: &Earlier) {
    let now = instance.now.unwrap_or(f64::NEG_INFINITY);
    let mut fleet = Fleet { instance, problem, earlier, now };
    for machine in MachineIx::all(problem.machines.len()) {
        let units = 1..=problem.machines[machine].units();
        let standing = units.map(|unit| standing::of_unit(fleet.instance, problem, earlier, machine, unit));
        let standing: Vec<Vec<Standing>> = standing.collect();
        if problem.machines[machine].overnight_cost.is_some() && problem.day_count() > 1 {
            for (standing, unit) in standing.iter().zip(1..) {
                fleet.add_unit_with_nights(UnitDay { machine, day: 1, unit }, standing);
            }
        } else {
            (1..=problem.day_count()).for_each(|day| fleet.add_day(machine, day, &standing));
        }
    }
    close_standing_work(instance);
    let trips =
        instance.start_routes.iter().map(|route| Trip { slot: route.slot, fields: route.fields().collect() });
    instance.start = trips.filter(|trip| !trip.fields.is_empty()).collect();
}

/// Takes what stands off the fields. One that is begun can no longer be declined.
fn close_standing_work(instance: &mut Instance) {
    let mut is_finished = vec![false; instance.jobs.len()];
    for task in instance.standing.iter().flat_map(|route| &route.tasks) {
        let terms = &mut instance.terms[task.field];
        (terms.open_ha, terms.revenue) = (terms.open_ha - task.area_ha, None);
        is_finished[task.field] = terms.open_ha <= SLACK;
    }
    instance.open.retain(|&field| !is_finished[field]);
    for (job, terms) in instance.jobs.iter_mut().zip(&instance.terms) {
        job.is_divisible = terms.is_divisible();
    }
}

struct Fleet<'a> {
    instance: &'a mut Instance,
    problem: &'a Problem,
    earlier: &'a Earlier,
    now: Minutes,
}

impl Fleet<'_> {
    /// The slots of a machine that is home every night. Units with the same hours share one.
    fn add_day(&mut self, machine: MachineIx, day: u32, standing: &[Vec<Standing>]) {
        let mut shared: Vec<SlotIx> = Vec::new();
        for (standing, unit) in standing.iter().zip(1..) {
            let who = UnitDay { machine, day, unit };
            if let Some(standing) = standing.iter().find(|standing| standing.route.who == who) {
                self.resume_for_the_day(standing);
                continue;
            }
            // Only a slot of its own tells a driver's route from that of the next unit.
            let is_alone = self.instance.change_cost > 0.0 && self.earlier.route(who).is_some();
            let index = self.free_day(who).map(|slot| {
                let slots = &mut self.instance.slots;
                let is_alike = |&other: &SlotIx| slots[other].is_like(&slot);
                if let Some(index) = shared.iter().copied().find(is_alike).filter(|_| !is_alone) {
                    slots[index].units.push(unit);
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
    fn add_unit_with_nights(&mut self, who: UnitDay, standing: &[Standing]) {
        let until =
            |next: usize| standing.get(next).map_or(self.problem.day_count() + 1, |next| next.route.who.day);
        let ends: Vec<u32> = (0..=standing.len()).map(until).collect();
        let days = self.free_days(who, 1..ends[0]);
        self.add_row(who, days);
        for (at, begun) in standing.iter().enumerate() {
            if begun.route.stays_out && at + 1 < standing.len() {
                self.record(&begun.route, begun.origin);
            } else {
                self.resume_with_nights(begun, ends[at + 1]);
            }
        }
    }

    /// Goes on from the last standing route of a row of days that ends before `end_day`.
    fn resume_with_nights(&mut self, standing: &Standing, end_day: u32) {
        let Standing { route, origin, is_cut_short } = standing;
        let (who, mut first_day) = (route.who, route.who.day + 1);
        let mut days = self.free_days(who, first_day..end_day);
        let mut rest = self.rest_of_day(standing);
        let has_ended = rest.hours.opens < self.now;
        let reaches_home = |day: &Slot| {
            let origin = Origin { place: rest.from, nights: 0 };
            self.instance.price_day(day, origin, &[], false).excess.is_none()
        };
        let may_stay = !route.tasks.is_empty() && (route.stays_out || *is_cut_short || !has_ended);
        if may_stay && days.iter().any(reaches_home) {
            if route.stays_out && has_ended && !is_cut_short {
                // The night has begun, and it is too late to say that the unit went home.
                rest.hours.closes = rest.hours.opens;
            }
            self.record(&UnitRoute { stays_out: false, ..route.clone() }, *origin);
            let first = SlotIx(self.instance.slots.len() as u32);
            let takes_tasks = !rest.units.is_empty();
            days.insert(0, rest);
            self.add_row(who, days);
            self.keep_earlier(
                who,
                Some(first),
                if takes_tasks { &route.tasks } else { self.earlier_tasks(who) },
            );
            return;
        }
        let shift = self.instance.whole_shift(self.problem, who);
        let can_go_home = Schedule::new(self.instance, &shift, *origin, route.departure)
            .follow(&route.tasks, false)
            .is_none();
        match forced_drive_home(self.instance, self.problem, route).filter(|_| has_ended || !can_go_home) {
            Some(home) => {
                self.record(route, *origin);
                let origin = route.origin_of_next(self.instance, home.who.day).unwrap_or(*origin);
                self.record(&home, origin);
                first_day = home.who.day + 1;
            }
            None => self.resume_for_the_day(standing),
        }
        days.retain(|day| day.day >= first_day);
        self.add_row(who, days);
    }

    /// Records a route under way that goes home today, and gives it a slot unless it can take no further stop.
    fn resume_for_the_day(&mut self, standing: &Standing) {
        let rest = self.rest_of_day(standing);
        let index = (!rest.units.is_empty()).then(|| self.add(rest));
        self.record(&UnitRoute { stays_out: false, ..standing.route.clone() }, standing.origin);
        self.keep_earlier(standing.route.who, index, &standing.route.tasks);
    }

    /// What is left of a unit's day after its standing stops. It has no unit if it can take no further stop.
    fn rest_of_day(&self, Standing { route, origin, .. }: &Standing) -> Slot {
        let shift = self.instance.whole_shift(self.problem, route.who);
        let mut schedule = Schedule::new(self.instance, &shift, *origin, route.departure);
        schedule.follow(&route.tasks, true);
        let Schedule { here, time, km, area_ha, .. } = schedule;
        let ends =
            smaller(shift.hours.closes, shift.pauses.advance(route.departure, shift.hours.max_duration_min));
        let halted = smaller(ends, halt(self.problem, route.who, route.departure, self.now));
        let takes_tasks = !route.tasks.is_empty() && self.now <= time && time <= halted;
        let closes = if takes_tasks { halted } else { larger(ends, time) };
        Slot {
            units: if takes_tasks { vec![route.who.unit] } else { Vec::new() },
            from: here,
            start_cost: -shift.cost_of(self.instance.travel(&shift, here, shift.home)),
            capacity_ha: larger(0.0, shift.capacity_ha - area_ha),
            max_km: larger(0.0, shift.max_km - km),
            hours: Hours { opens: time, last_departure: time, closes, max_duration_min: f64::INFINITY },
            ..shift.clone()
        }
    }

    /// What is left of a unit's shift after `now`. Where outages cut it in parts, the longest is taken.
    fn free_day(&self, who: UnitDay) -> Option<Slot> {
        if self.problem.is_day_off(who.day) {
            return None;
        }
        let shift = self.instance.whole_shift(self.problem, who);
        let outages = || self.problem.machines[who.machine].outages_of(who.unit);
        let first = larger(shift.hours.opens, self.now);
        let openings = std::iter::once(first).chain(outages().map(|[_, to]| to).filter(|&to| to > first));
        let parts = openings.map(|opens| {
            let closes = outages()
                .filter(|&[_, to]| to > opens)
                .map(|[from, _]| from)
                .fold(shift.hours.closes, smaller);
            Hours { opens, last_departure: closes, closes, ..shift.hours }
        });
        let length = |hours: &Hours| hours.closes - hours.opens;
        let hours = parts
            .filter(|hours| length(hours) >= 0.0)
            .reduce(|best, next| if length(&next) > length(&best) { next } else { best })?;
        Some(Slot { units: vec![who.unit], hours, ..shift })
    }

    fn free_days(&self, who: UnitDay, days: std::ops::Range<u32>) -> Vec<Slot> {
        days.filter_map(|day| self.free_day(UnitDay { day, ..who })).collect()
    }

    /// Adds the days between which a unit may stay out. The first may be that of a route under way.
    fn add_row(&mut self, who: UnitDay, days: Vec<Slot>) {
        let first = SlotIx(self.instance.slots.len() as u32);
        let last = SlotIx((first.0 + days.len() as u32).saturating_sub(1));
        for slot in days {
            let (day, has_set_out) = (slot.day, slot.from != slot.home);
            let nights = (first < last).then_some(Nights { unit: who.unit, first, last, has_set_out });
            let index = self.add(Slot { nights, ..slot });
            if !has_set_out {
                self.keep_earlier(UnitDay { day, ..who }, Some(index), &[]);
            }
        }
    }

    fn add(&mut self, slot: Slot) -> SlotIx {
        self.instance.slots.push(slot);
        SlotIx(self.instance.slots.len() as u32 - 1)
    }

    fn record(&mut self, route: &UnitRoute, origin: Origin) {
        let shift = self.instance.whole_shift(self.problem, route.who);
        let mut schedule = Schedule::new(self.instance, &shift, origin, route.departure);
        schedule.follow(&route.tasks, route.stays_out);
        self.instance.standing_cost += schedule.cost().total;
        self.instance.standing.push(route.clone());
    }
}

impl<'a> Fleet<'a> {
    fn earlier_tasks(&self, who: UnitDay) -> &'a [Task] {
        self.earlier.route(who).map_or(&[], |route| &route.tasks)
    }

    /// Puts the unit's earlier route on its slot, less the tasks that are `gone`.
    fn keep_earlier(&mut self, who: UnitDay, slot: Option<SlotIx>, gone: &[Task]) {
        let Some(route) = self.earlier.route(who) else { return };
        let (mut gone, mut tasks) = (gone.to_vec(), Vec::<Task>::new());
        for task in route.tasks.iter().filter(|task| self.problem.fields[task.field].is_open()) {
            let may_repeat = self.instance.terms[task.field].least_piece_ha.is_finite();
            if let Some(at) = gone.iter().position(|other| other == task) {
                gone.swap_remove(at);
            } else if let Some(same) =
                tasks.iter_mut().take_while(|_| may_repeat).find(|same| same.field == task.field)
            {
                same.area_ha += task.area_ha;
            } else {
                tasks.push(*task);
            }
        }
        tasks.iter().for_each(|task| self.instance.former_units[task.field].push(who));
        let Some(slot) = slot else { return };
        if self.instance.change_cost > 0.0 {
            for task in &tasks {
                if *self.instance.jobs[task.field].steady_slot.get_or_insert(slot) != slot {
                    self.instance.terms[task.field].steady_slots.push(slot);
                }
            }
        }
        let mut later = (who.day + 1..=self.problem.day_count()).map(|day| UnitDay { day, ..who });
        let ending = if !route.stays_out || self.instance.slots[slot].nights.is_none() {
            Ending::Home
        } else if later.find_map(|who| self.earlier.route(who)).is_some_and(|next| !next.only_drives_home) {
            Ending::Field
        } else {
            Ending::HomeLater
        };
        if !tasks.is_empty() || self.instance.slots[slot].has_set_out() {
            self.instance.start_routes.push(DraftRoute { slot, tasks, ending });
        }
    }
}
