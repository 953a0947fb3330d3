//! What has happened: the one place that says which stops a unit has set out for, and when.
//!
//! Recorded work comes from the problem. The rest is *assumed*: the earlier plan is taken to have been followed up
//! to `now`, at the times that it gives, until a record, a status or a halt says otherwise. No limit judges either.

use super::earlier::{Earlier, EarlierRoute, EarlierStop};
use super::*;
use crate::model::{Minutes, PIECE_SLACK_HA, Problem, Status, Worked};

/// Of a stop that a halt cuts short, less work than this is not worth a piece of its own.
const LEAST_WORK_MIN: Minutes = 15.0;

/// The part of a route that has happened.
#[derive(Clone, Debug, Default)]
pub(crate) struct PastRoute {
    /// It stays out if it was to.
    pub route: UnitRoute,
    /// Its place in the earlier plan, and those of that route's stops that have happened.
    pub source: Option<usize>,
    pub stops_made: Vec<usize>,
    /// Whether the unit is on its way to its center, or there.
    pub has_left: bool,
}

#[derive(Clone, Copy)]
struct Record<'a> {
    field: FieldIx,
    entry: &'a Worked,
}

/// Finds the past, and takes it off the fields and off the earlier routes.
#[cold]
pub(super) fn find(instance: &mut Instance, problem: &Problem, ids: &Ids, earlier: &mut Earlier) {
    // The days with a record or a route, each with its records in order of time.
    let (mut days, mut records) = (RouteIndex::default(), Vec::<(UnitDay, Vec<Record>)>::new());
    let mut left_ha: Vec<Option<f64>> = problem.fields.iter().map(|field| Some(field.area_ha)).collect();
    for field in FieldIx::all(problem.fields.len()) {
        for entry in problem.fields[field].work() {
            let Some(machine) = ids.machine(&entry.machine) else { continue };
            let day = problem.machines[machine].day_of_work(entry.start);
            let who = UnitDay { machine, day, unit: entry.unit() };
            if days.take(who, records.len()) {
                records.push((who, Vec::new()));
            }
            let own = &mut records[days.route(who).unwrap_or_default()].1;
            let is_before = |other: &Record| [other.entry.start, other.entry.end] <= [entry.start, entry.end];
            own.insert(own.partition_point(is_before), Record { field, entry });
            entry.area_ha.into_iter().for_each(|area_ha| take(&mut left_ha[field], area_ha));
        }
    }
    for route in earlier.routes.iter().filter(|_| instance.now.is_some()) {
        if days.take(route.who, records.len()) {
            records.push((route.who, Vec::new()));
        }
    }

    let (mut all, mut found, mut free) = (Vec::<PastRoute>::new(), RouteIndex::default(), Vec::new());
    for (who, records) in days.routes().map(|at| &records[at]) {
        let (shift, before) = (instance.whole_shift(problem, *who), found.before(*who));
        let mut none = EarlierRoute::default();
        let plan = earlier.index.route(*who).map(|index| &mut earlier.routes[index]);
        let night = before.and_then(|at| all[at].route.origin_of_next(instance, who.day));
        let origin = night.unwrap_or(Origin::of(&shift));
        let walk = Walk {
            problem,
            past: PastRoute {
                route: UnitRoute { who: *who, ..UnitRoute::default() },
                source: plan.as_ref().map(|plan| plan.source),
                ..PastRoute::default()
            },
            schedule: Schedule::new(instance, &shift, origin, before.map_or(0.0, |at| free[at])),
            origin,
            now: instance.now.unwrap_or(f64::NEG_INFINITY),
            records,
            left_ha: &mut left_ha,
        };
        if let Some((past, time)) = walk.through(plan.unwrap_or(&mut none)) {
            found.take(*who, all.len());
            all.push(past);
            free.push(time);
        }
    }

    for stop in all.iter_mut().flat_map(|past| &mut past.route.stops) {
        let Task { field, area_ha } = &mut stop.task;
        if area_ha.is_sign_negative() {
            *area_ha = left_ha[*field].take().unwrap_or(0.0);
        }
        instance.terms[*field].begin(left_ha[*field]);
    }
    instance.past = all;
}

/// `None` stands for a field that is finished, which one with no area need not be.
fn take(left_ha: &mut Option<f64>, area_ha: f64) {
    *left_ha = left_ha.map(|left| left - area_ha).filter(|&left| left > PIECE_SLACK_HA);
}

/// When an outage or a day off ends the work of a unit that has been out since that time.
pub(super) fn halt(problem: &Problem, who: UnitDay, since: Minutes, now: Minutes) -> Minutes {
    let outages = problem.machines[who.machine].outages_of(who.unit);
    let outages = outages.filter(|&[from, to]| to > larger(from, since) + SLACK);
    let day_ends = if problem.is_day_off(who.day) { now } else { f64::INFINITY };
    outages.map(|[from, _]| from).fold(day_ends, smaller)
}

/// One unit's day, gone through in order of time.
struct Walk<'a> {
    problem: &'a Problem,
    past: PastRoute,
    /// Until the first stop is made, its time is that at which the unit's last route ended.
    schedule: Schedule<'a>,
    origin: Origin,
    now: Minutes,
    /// Those that are not on the route yet.
    records: &'a [Record<'a>],
    left_ha: &'a mut Vec<Option<f64>>,
}

impl Walk<'_> {
    /// The past and the time at which it ends, unless nothing has happened. `plan` keeps the stops that are to come.
    fn through(mut self, plan: &mut EarlierRoute) -> Option<(PastRoute, Minutes)> {
        let Schedule { instance, slot, time: free, .. } = self.schedule;
        let given = std::mem::take(&mut plan.stops);
        let departure = plan.departure.unwrap_or_else(|| {
            let tasks: Vec<Task> = given.iter().map(|given| given.stop.task).collect();
            instance.price_day(slot, self.origin, &tasks, plan.stays_out).departure
        });
        let (records, matches) = (self.records, self.match_records(&given));
        // Whether the unit has kept to the plan so far, and the given stop after the last one that it has made.
        let (mut is_on_plan, mut next) = (departure >= free - SLACK, Some(0));
        for (at, mut stop) in given.iter().copied().enumerate() {
            let planned_ha = stop.stop.task.area_ha;
            if at == 0 && !stop.stop.via_center {
                stop.stop.leaves = Some(departure);
            }
            let made_ha = if let Some(index) = matches[at] {
                while self.records.len() >= records.len() - index {
                    let is_own = self.records.len() == records.len() - index;
                    self.record(is_own.then_some(&stop), departure);
                }
                is_on_plan = true;
                Some(records[index].entry.area_ha.unwrap_or(planned_ha))
            } else if stop.is_ahead || stop.stop.is_recorded || self.left_ha[stop.stop.task.field].is_none() {
                None
            } else {
                let made_ha = is_on_plan.then(|| self.assume(&stop, plan, departure)).flatten();
                is_on_plan = made_ha.is_some();
                made_ha
            };
            if let Some(made_ha) = made_ha {
                self.past.stops_made.push(stop.source);
                next = Some(at + 1);
                stop.stop.task.area_ha -= made_ha;
            }
            if made_ha.is_none() || stop.stop.task.area_ha > PIECE_SLACK_HA {
                plan.stops.push(stop);
            }
        }
        while !self.records.is_empty() {
            self.record(None, departure);
            next = None;
        }

        let after = next.map(|at| given.get(at));
        let goes_home = after.is_some_and(|after| after.map_or(!plan.stays_out, |next| next.stop.via_center));
        if self.past.route.stops.is_empty() {
            let is_out = self.origin.place != slot.home;
            let drives_home = goes_home && (plan.only_drives_home || !given.is_empty());
            (is_out && drives_home && departure < self.now).then_some(())?;
            self.depart(departure);
        }
        let route = &mut self.past.route;
        route.homeward = plan.homeward.filter(|_| matches!(after, Some(None)) && !route.stops.is_empty());
        let time = self.schedule.time;
        self.past.has_left = goes_home && larger(time, route.homeward.unwrap_or(time)) < self.now;
        self.schedule.go_home();
        // Records alone do not say where a night was spent: at the center, if the shift had room for the drive.
        let may_stay = self.problem.machines[route.who.machine].overnight_cost.is_some();
        let stays_out =
            if self.past.source.is_some() { plan.stays_out } else { self.schedule.time > slot.hours.closes };
        route.stays_out = stays_out && may_stay && !self.past.has_left;
        let ends = if route.stays_out { time } else { self.schedule.time };
        Some((self.past, ends))
    }

    /// For each stop, the record that tells of it: one of the same field, and the nearest in time.
    fn match_records(&self, given: &[EarlierStop]) -> Vec<Option<usize>> {
        let mut matches = vec![None; given.len()];
        for (index, record) in self.records.iter().enumerate() {
            let mut nearest = (f64::INFINITY, None);
            for (at, stop) in given.iter().enumerate() {
                let apart = stop.times.map_or(0.0, |times| (times[1] - record.entry.start).abs());
                if stop.stop.task.field == record.field && matches[at].is_none() && apart < nearest.0 {
                    nearest = (apart, Some(at));
                }
            }
            nearest.1.into_iter().for_each(|at| matches[at] = Some(index));
        }
        matches
    }

    fn depart(&mut self, departure: Minutes) {
        self.schedule = Schedule::new(self.schedule.instance, self.schedule.slot, self.origin, departure);
        self.past.route.departure = departure;
    }

    /// A first stop decides the departure, unless the route passes through the center before it.
    fn add(&mut self, stop: RouteStop, departure: Minutes) {
        if self.past.route.stops.is_empty() {
            self.depart(if stop.via_center { departure } else { stop.leaves.unwrap_or(departure) });
        }
        self.schedule.make(&stop);
        self.past.route.stops.push(stop);
    }

    /// Puts the next record on the route. The way there is that of its stop in the plan, if that fits.
    fn record(&mut self, planned: Option<&EarlierStop>, departure: Minutes) {
        let Some((&Record { field, entry }, later)) = self.records.split_first() else { return };
        self.records = later;
        let Schedule { instance, slot, time: free, .. } = self.schedule;
        // All that was left is known only when every unit has been gone through.
        let task = Task { field, area_ha: entry.area_ha.map_or(-0.0, f64::abs) };
        let mut stop = RouteStop { is_recorded: true, ..RouteStop::of(task) };
        let is_first = self.past.route.stops.is_empty();
        let as_planned = planned.and_then(|planned| {
            let ([arrival, start, _], leaves) = (planned.times?, planned.stop.leaves?);
            let is_same =
                (start - entry.start).abs() < 1.0 || (planned.stop.via_center && leaves < entry.start);
            (is_same && leaves >= free - SLACK).then_some((planned.stop.via_center, leaves, arrival))
        });
        let arrival = if let Some((via_center, leaves, arrival)) = as_planned {
            (stop.via_center, stop.leaves) = (via_center, Some(smaller(leaves, entry.start)));
            arrival
        } else if is_first {
            let drive = instance.travel(slot, self.origin.place, instance.jobs[field].place);
            let [_, leaves] = slot.pauses.times_of(slot.pauses.working(entry.start) - drive.minutes);
            let has_road = drive.km < crate::model::limits::NO_ROAD_KM;
            stop.leaves =
                Some(smaller(larger(leaves, free), entry.start)).filter(|_| has_road).or(Some(entry.start));
            entry.start
        } else {
            self.schedule.arrival_at(task)
        };
        stop.past = Some([smaller(arrival, entry.start), entry.start, entry.end]);
        self.add(stop, departure);
    }

    /// Puts a stop of the plan on the route if the clock says that the unit has set out for it, after the records
    /// that come before it. Returns its area.
    fn assume(&mut self, given: &EarlierStop, plan: &EarlierRoute, departure: Minutes) -> Option<f64> {
        let mut has_strayed = false;
        loop {
            let stop = self.by_the_clock(given, plan, departure, has_strayed)?;
            let [arrival, start, end] = stop.past?;
            let next = self.records.first().map_or(f64::INFINITY, |record| record.entry.start);
            if next > start || (next == start && end == start) {
                take(&mut self.left_ha[stop.task.field], stop.task.area_ha);
                self.add(RouteStop { past: Some([arrival, start, smaller(end, next)]), ..stop }, departure);
                return Some(stop.task.area_ha);
            }
            self.record(None, departure);
            has_strayed = true;
        }
    }

    /// The stop as the clock has it. With `has_strayed`, the unit comes from another field than the plan says.
    fn by_the_clock(
        &self,
        given: &EarlierStop,
        plan: &EarlierRoute,
        departure: Minutes,
        has_strayed: bool,
    ) -> Option<RouteStop> {
        let (mut stop, mut schedule, who, now) =
            (given.stop, self.schedule.clone(), self.past.route.who, self.now);
        let (field, left_ha) = (&self.problem.fields[stop.task.field], self.left_ha[stop.task.field]?);
        if self.past.route.stops.is_empty() {
            schedule = Schedule::new(schedule.instance, schedule.slot, self.origin, departure);
        }
        let is_free = stop.leaves.is_none_or(|leaves| schedule.time <= leaves + SLACK);
        schedule.prepare(&stop);
        let sets_out = stop.leaves.unwrap_or(schedule.time);
        (is_free && sets_out < now).then_some(())?;
        let is_rest = stop.task.area_ha >= left_ha - PIECE_SLACK_HA;
        if stop.task.area_ha > left_ha + 1e-9 {
            stop.task.area_ha = left_ha;
        }

        // An outage in place that the plan did not know of has held the unit up.
        let mut outages = self.problem.machines[who.machine].outages_in_place_of(who.unit);
        let held_from = given.times.and_then(|[.., end]| {
            let is_new = |&[from, to]: &[Minutes; 2]| {
                let [from, to] = [larger(from, sets_out), smaller(to, end)];
                from < to && plan.pauses.working_min(from, to) > SLACK
            };
            outages.find(is_new).map(|[from, _]| from)
        });
        let known_until = smaller(now, held_from.unwrap_or(now));
        let time = |at: usize, computed: Minutes| match given.times {
            Some(times) if times[at] <= known_until => times[at],
            Some(_) => larger(computed, known_until),
            None => computed,
        };
        let soonest = schedule.arrival_at(stop.task);
        let arrival = time(0, soonest);
        (!has_strayed || soonest <= arrival + SLACK).then_some(())?;
        let start = time(1, schedule.first_start(stop.task, arrival));
        let mut end = time(2, schedule.end_of(stop.task, start));

        // A record of all that was left leaves the clock only the pieces before it.
        let closing = field.work().iter().find(|entry| entry.area_ha.is_none());
        closing.is_none_or(|entry| !is_rest && start < entry.start).then_some(())?;
        let halt = halt(self.problem, who, schedule.out_since, now);
        if field.status == Some(Status::Done) {
            (start <= now).then_some(())?;
            end = smaller(end, now);
        } else if end > halt + SLACK {
            let worked_min = schedule.slot.pauses.working_min(start, halt) - schedule.slot.setup_min;
            stop.task.area_ha = schedule.slot.done_ha([start, halt, end], stop.task.area_ha);
            (worked_min >= LEAST_WORK_MIN && stop.task.area_ha > 0.0).then_some(())?;
            end = if halt <= now { halt } else { larger(now, schedule.end_of(stop.task, start)) };
        } else if field.status == Some(Status::UnderWay) && is_rest && field.work().is_empty() {
            end = larger(end, smaller(smaller(now, halt), schedule.slot.hours.closes));
        }
        Some(RouteStop { leaves: Some(sets_out), past: Some([arrival, start, end]), ..stop })
    }
}
