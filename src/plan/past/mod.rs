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

/// Finds the past, and takes it off the fields. Returns the rest of the start plan's routes.
///
/// A stop is not assumed if the order that it follows has not ended in time for it. That may take other stops with
/// it, so the units are gone through until none is left.
#[cold]
pub(super) fn find(
    instance: &mut Instance,
    problem: &Problem,
    ids: &Ids,
    start: Option<&Outline>,
) -> Earlier {
    let untouched = (!instance.chains.is_empty()).then(|| instance.terms.clone());
    let mut not_before = vec![f64::NEG_INFINITY; instance.jobs.len()];
    loop {
        let mut earlier =
            start.map(|start| earlier::match_routes(instance, problem, ids, start)).unwrap_or_default();
        walk_all(instance, (problem, ids), &mut earlier, &not_before);
        match &untouched {
            Some(terms) if hold_back(instance, &mut not_before) => instance.terms = terms.clone(),
            _ => return earlier,
        }
    }
}

/// Raises the times before which stops are not assumed. Returns whether one that is assumed starts too early.
fn hold_back(instance: &Instance, not_before: &mut [Minutes]) -> bool {
    let mut first_start = vec![f64::INFINITY; not_before.len()];
    for stop in instance.past.iter().flat_map(|past| &past.route.stops).filter(|stop| !stop.is_recorded) {
        let start = stop.past.map_or(f64::INFINITY, |[_, start, _]| start);
        first_start[stop.task.field] = smaller(first_start[stop.task.field], start);
    }
    let mut is_too_early = vec![false; not_before.len()];
    for &field in &instance.chains.order {
        let Some(link) = instance.chains.link(field) else { continue };
        let is_over = instance.is_finished(link.earlier) && !is_too_early[link.earlier];
        let ready =
            if is_over { link.starts(instance.terms[link.earlier].ended)[0] - SLACK } else { f64::INFINITY };
        not_before[field.at()] = larger(not_before[field.at()], ready);
        is_too_early[field] = first_start[field] < ready;
    }
    is_too_early.contains(&true)
}

fn walk_all(
    instance: &mut Instance,
    (problem, ids): (&Problem, &Ids),
    earlier: &mut Earlier,
    not_before: &[Minutes],
) {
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
            not_before,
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
        let Task { field, area_ha, .. } = &mut stop.task;
        if area_ha.is_sign_negative() {
            *area_ha = left_ha[*field].take().unwrap_or(0.0);
        }
        let terms = &mut instance.terms[*field];
        terms.begin(left_ha[*field]);
        terms.ended = stop.past.map_or(terms.ended, |[.., end]| larger(terms.ended, end));
    }
    // A wait for the earlier order is paid, as it was in the plan.
    for RouteStop { task, .. } in all.iter_mut().flat_map(|past| &mut past.route.stops) {
        if let Some(link) = instance.chains.link(task.field).filter(|link| instance.is_finished(link.earlier))
        {
            task.starts = link.starts(instance.terms[link.earlier].ended);
        }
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
