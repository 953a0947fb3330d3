//! Matches a given plan's routes to the problem for pricing, and reports what points nowhere.

use super::violations::Report;
use super::*;
use crate::model::{Minutes, Problem, Status};
use crate::say;

/// How far back a chain is searched for an order of the same route.
const NEAREST_LINKS: usize = 32;

/// The routes whose machine is known, with the stops whose field is.
#[derive(Default)]
pub(super) struct Given<'a> {
    pub routes: Vec<UnitRoute>,
    pub sources: Vec<Source<'a>>,
    pub index: RouteIndex,
    pub report: Report,
}

/// Where a route comes from.
#[derive(Default)]
pub(super) struct Source<'a> {
    /// Its place in the given plan, unless it is only recorded.
    pub route: usize,
    /// The places there of its stops that are to come.
    pub stops: Vec<usize>,
    pub past: Option<&'a PastRoute>,
    pub departure: Option<Minutes>,
    /// Whether the stops that are to come get their cheapest times, whatever the plan says of them.
    pub is_loose: bool,
    /// Whether they get their refills anew too, as after a move by hand.
    is_edited: bool,
}

impl<'a> Given<'a> {
    #[cold]
    pub fn read(
        &mut self,
        instance: &Instance,
        problem: &Problem,
        ids: &Ids,
        (at, given): (usize, &RouteOutline),
        past: Option<&'a PastRoute>,
    ) {
        let (id, unit, day, report) = (&given.machine, given.unit, given.day, &mut self.report);
        let machine = ids.machine(id);
        let may_stay = machine.is_some_and(|machine| problem.machines[machine].overnight_cost.is_some());
        if given.fields.is_empty() && !may_stay {
            return;
        }
        report.route = at;
        let Some(machine) = machine else {
            return report.add(None, "unknown-machine", say!("The machine {id} is unknown.", id = id));
        };
        if !(1..=problem.machines[machine].units()).contains(&unit) {
            report.add(
                None,
                "unknown-unit",
                say!("{machine} has no unit {unit}.", machine = id, unit = unit),
            );
        }
        if !(1..=problem.day_count()).contains(&day) {
            report.add(None, "unknown-day", say!("The problem has no day {day}.", day = day));
        }
        let who = UnitDay { machine, day, unit };
        if !self.index.take(who, self.routes.len()) {
            let text = say!(
                "Unit {unit} of {machine} has two routes on {day}.",
                unit = unit,
                machine = id,
                day = problem.day_text(day)
            );
            report.add(None, "unit-twice", text);
        }
        if given.stays_out && !may_stay {
            let text = say!("{machine} stays out, but has no overnightCost to allow that.", machine = id);
            report.add(None, "stays-out", text);
        }
        let mut route = past.map(|past| past.route.clone()).unwrap_or_default();
        let is_loose = given.departure.is_none() && past.is_none();
        let mut source =
            Source { route: at, past, departure: given.departure, is_loose, ..Source::default() };
        for (at, stop) in given.stops().into_iter().enumerate() {
            let Some(field) = ids.field(&stop.field) else {
                report.add(Some(at), "unknown-field", say!("The field {id} is unknown.", id = stop.field));
                continue;
            };
            // With a clock, work that is done has no time ahead.
            let is_done = problem.fields[field].status == Some(Status::Done) && instance.now.is_some();
            if is_done || past.is_some_and(|past| past.stops_made.contains(&at)) {
                continue;
            }
            let (via_center, refill) = stop.way(&problem.machines[machine], ids);
            if let Some((station, _)) = &stop.refill {
                if via_center && *station != problem.machines[machine].center {
                    let text =
                        say!("{station} is not the center of {machine}.", station = station, machine = id);
                    report.add(Some(at), "station", text);
                } else if !via_center && !problem.machines[machine].refill_ids().contains(station) {
                    let text =
                        say!("{machine} may not refill at {station}.", station = station, machine = id);
                    report.add(Some(at), "station", text);
                }
            }
            let task = Task::of(field, stop.area_ha.unwrap_or(instance.jobs[field].area_ha));
            route.stops.push(RouteStop {
                via_center,
                leaves: stop.refill.and_then(|refill| refill.1),
                ..RouteStop::of(Task { refill, ..task })
            });
            source.stops.push(at);
            source.is_loose |= stop.is_ahead;
            source.is_edited |= stop.is_ahead;
        }
        // With no field to stay at, it goes home.
        (route.who, route.stays_out) = (who, given.stays_out && !route.stops.is_empty());
        self.routes.push(route);
        self.sources.push(source);
    }
}

impl<'a> Source<'a> {
    /// Of a route that only records tell of.
    pub fn recorded(past: &'a PastRoute) -> Self {
        Self { route: usize::MAX, past: Some(past), ..Self::default() }
    }

    /// Says when the route leaves, and when it sets out for each stop that is to come.
    #[cold]
    pub fn time_stops_ahead(
        &mut self,
        instance: &Instance,
        problem: &Problem,
        (shift, origin): (&Slot, Origin),
        route: &mut UnitRoute,
    ) {
        let now = instance.now.unwrap_or(f64::NEG_INFINITY);
        let ahead = route.stops.split_off(route.stops.len() - self.stops.len());
        if self.is_loose {
            // Within the hours that the past, `now` and outages leave the unit, or else within its shift.
            let slot = match self.past {
                Some(past) => Some(instance.rest_of_day(problem, route, origin, past.has_left)),
                None => instance.free_day(problem, route.who, now),
            };
            let mut tasks: Vec<Task> = ahead.iter().map(|stop| stop.task).collect();
            // Leaving later shortens no wait for an order on the same route.
            for task in &mut tasks {
                let is_here = |field| ahead.iter().any(|stop| stop.task.field == field);
                if task.starts == NO_START
                    || instance.chains.before(task.field).take(NEAREST_LINKS).any(is_here)
                {
                    task.starts = ANY_START;
                }
            }
            let slot = slot.as_ref().unwrap_or(shift);
            let origin = if self.past.is_some() { Origin::of(slot) } else { origin };
            let first = route.stops.len();
            let is_refilled = self.is_edited && slot.has_tank();
            if is_refilled {
                instance.place_refills(slot, origin, &mut tasks);
            }
            instance.add_tasks(route, self.past.is_some(), (slot, origin), &tasks);
            if is_refilled {
                let sources = instance.cut_by_tank(route, first, slot, origin);
                self.stops = sources.into_iter().map(|at| self.stops[at]).collect();
            }
            let timed = route.stops.split_off(first);
            return self.add_ahead(instance, (shift, origin), route, &timed);
        }
        route.departure = self.past.map_or(self.departure.unwrap_or(now), |past| past.route.departure);
        self.add_ahead(instance, (shift, origin), route, &ahead);
    }

    fn add_ahead(
        &self,
        instance: &Instance,
        (shift, origin): (&Slot, Origin),
        route: &mut UnitRoute,
        stops: &[RouteStop],
    ) {
        if self.past.is_none() {
            route.departure = larger(route.departure, instance.now.unwrap_or(route.departure));
        }
        let schedule = Schedule::after_stops(instance, shift, origin, route);
        route.stops.extend(stops.iter().map(|&stop| schedule.ahead(stop)));
    }
}
