//! Goes through one unit's day in order of time, and merges its records with what the clock assumes.

use super::{Record, halt, take};
use crate::model::{Minutes, PIECE_SLACK_HA, Problem, Status, limits::NO_ROAD_KM};
use crate::plan::earlier::{EarlierRoute, EarlierStop};
use crate::plan::{Origin, PastRoute, RouteStop, SLACK, Schedule, Task, larger, smaller};

/// Of a stop that a halt cuts short, less work than this is not worth a piece of its own.
const LEAST_WORK_MIN: Minutes = 15.0;

pub(super) struct Walk<'a> {
    pub problem: &'a Problem,
    pub past: PastRoute,
    /// Until the first stop is made, its time is that at which the unit's last route ended.
    pub schedule: Schedule<'a>,
    pub origin: Origin,
    pub now: Minutes,
    /// For each field, the time before which its chain lets no stop be assumed to start.
    pub not_before: &'a [Minutes],
    /// Those that are not on the route yet.
    pub records: &'a [Record<'a>],
    pub left_ha: &'a mut Vec<Option<f64>>,
}

impl Walk<'_> {
    /// The past and the time at which it ends, unless nothing has happened. `plan` keeps the stops that are to come.
    pub fn through(mut self, plan: &mut EarlierRoute) -> Option<(PastRoute, Minutes)> {
        let Schedule { instance, slot, time: free, .. } = self.schedule;
        let departure = plan.departure_or_cheapest(instance, slot, self.origin);
        let given = std::mem::take(&mut plan.stops);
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
        let refill = planned.and_then(|planned| planned.stop.task.refill);
        let task = Task { refill, ..Task::of(field, entry.area_ha.map_or(-0.0, f64::abs)) };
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
            let has_road = drive.km < NO_ROAD_KM;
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
        // What it waits for is known only once every unit has been gone through.
        let is_follower = schedule.instance.chains.link(stop.task.field).is_some();
        let ready =
            given.times.filter(|_| is_follower).map_or(arrival, |[_, start, _]| larger(start, arrival));
        let start = time(1, schedule.first_start(stop.task, ready));
        (start >= self.not_before[stop.task.field.at()]).then_some(())?;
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
