//! What has happened: the one place that says which stops a unit has set out for, and when.
//!
//! Recorded work comes from the problem. The rest is *assumed*: the earlier plan is taken to have been followed up
//! to `now`, at the times that it gives, until a record, a status or a halt says otherwise. No limit judges either.

mod walk;

use super::earlier::{Earlier, EarlierRoute};
use super::*;
use crate::model::{Minutes, PIECE_SLACK_HA, Problem, Worked};
use walk::Walk;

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
