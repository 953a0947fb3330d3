//! Orders that follow others.

use super::day::{Day, Driven};
use super::{SLACK, index, is_same_time};
use fieldroute::model::{Field, Problem, Status};
use fieldroute::plan::{Plan, Reason, Route, Stop, Unserved};

/// The first and the last start of a field's work, if the order before it ends at `end`.
fn starts_after(field: &Field, end: f64) -> [f64; 2] {
    let after = field.after.as_ref().unwrap();
    [end + after.min_lag_min.unwrap_or(0.0), end + after.max_lag_min.unwrap_or(1e18)]
}

/// The order that a field waits for. One that is under way or done waits for none.
fn earlier(problem: &Problem, field: &Field) -> Option<usize> {
    let waits = !matches!(field.status, Some(Status::UnderWay | Status::Done));
    field.after.as_ref().filter(|_| waits).map(|after| index(problem, &after.field))
}

/// The links between the orders of a plan.
pub struct Chains<'a> {
    problem: &'a Problem,
    /// For each field, the order that it waits for.
    earlier: Vec<Option<usize>>,
    /// For each field, its first start and its last end, if all of it is on routes or it is done.
    times: Vec<Option<[f64; 2]>>,
}

impl<'a> Chains<'a> {
    pub fn of(problem: &'a Problem, plan: &Plan) -> Self {
        let mut times: Vec<Option<[f64; 2]>> = vec![None; problem.fields.len()];
        let mut left: Vec<f64> = problem.fields.iter().map(|field| field.area_ha).collect();
        for stop in plan.routes.iter().flat_map(|route| &route.stops) {
            let field = index(problem, &stop.field);
            let [start, end] = times[field].unwrap_or([stop.start, stop.end]);
            times[field] = Some([start.min(stop.start), end.max(stop.end)]);
            left[field] -= stop.area_ha.unwrap_or(problem.fields[field].area_ha);
        }
        let is_done = |field: usize| problem.fields[field].status == Some(Status::Done);
        for (field, times) in times.iter_mut().enumerate() {
            times.take_if(|_| left[field] > 2e-3 && !is_done(field));
        }
        // An order that was done at no known time holds nothing back.
        let link = |field| earlier(problem, field).filter(|&first| !is_done(first) || times[first].is_some());
        Self { problem, earlier: problem.fields.iter().map(link).collect(), times }
    }

    fn starts(&self, field: usize) -> Option<[f64; 2]> {
        Some(starts_after(&self.problem.fields[field], self.times[self.earlier[field]?]?[1]))
    }

    /// Whether the order that it waits for will never be finished.
    fn is_blocked(&self, field: usize) -> bool {
        self.earlier[field].is_some_and(|first| self.times[first].is_none())
    }

    /// A route whose stops keep their lags after the plan's earlier orders.
    pub fn day(&self, route: &Route) -> Day<'a> {
        let mut day = Day::of(self.problem, route);
        day.stops
            .iter_mut()
            .for_each(|visit| visit.starts = self.starts(visit.field).unwrap_or(visit.starts));
        day
    }

    /// As `day`, with only the departures that move no stop of another route.
    pub fn day_among_others(&self, route: &Route) -> Day<'a> {
        let mut day = self.day(route);
        for (visit, stop) in day.stops.iter_mut().zip(&route.stops) {
            for later in (0..self.earlier.len()).filter(|&later| self.earlier[later] == Some(visit.field)) {
                if let Some([start, _]) = self.times[later] {
                    let [least_lag, _] = starts_after(&self.problem.fields[later], 0.0);
                    visit.ends = [stop.end, visit.ends[1].min(start - least_lag)];
                }
            }
        }
        day
    }

    pub(super) fn assert_stop(&self, field: usize, stop: &Stop, is_past: bool) {
        assert!(is_past || !self.is_blocked(field), "the order before {stop:?} is unserved");
        let ready = self.starts(field).map(|[ready, _]| ready);
        let is_true =
            stop.ready_at.zip(ready).map_or(stop.ready_at == ready, |(one, other)| is_same_time(one, other));
        // Work that has happened need not say what it waited for.
        assert!(is_true || (is_past && stop.ready_at.is_none()), "{stop:?} is ready at {ready:?}");
        if is_past && !stop.recorded && self.earlier[field].is_some() {
            let is_in_time = ready.is_some_and(|ready| ready <= stop.start + SLACK);
            assert!(is_in_time, "{stop:?} is assumed, but the order before it has not ended in time");
        }
    }

    pub(super) fn assert_reason(&self, field: usize, entry: &Unserved) {
        let blames_the_plan = matches!(entry.reason, Reason::FleetFull | Reason::NotPlanned);
        assert!(!(blames_the_plan && self.is_blocked(field)), "the order before {entry:?} is unserved");
        assert!(
            entry.reason != Reason::After || self.earlier[field].is_some(),
            "{entry:?} waits for nothing"
        );
    }
}

/// Drives routes of whole fields that wait for one another. `None` if some stop would wait for good.
pub fn drive_together(days: &mut [Day], departures: &[f64]) -> Option<Vec<Driven>> {
    let Some(problem) = days.first().map(|day| day.problem) else { return Some(Vec::new()) };
    let mut ends: Vec<Option<f64>> = vec![None; problem.fields.len()];
    loop {
        let (known, mut all) = (ends.iter().flatten().count(), Vec::new());
        for (day, &departure) in days.iter_mut().zip(departures) {
            // The stops up to the first whose earlier order has no end yet.
            let mut timed = 0;
            for visit in &mut day.stops {
                let field = &problem.fields[visit.field];
                if let Some(first) = earlier(problem, field) {
                    let Some(end) = ends[first] else { break };
                    visit.starts = starts_after(field, end);
                }
                timed += 1;
            }
            let driven = day.drive(departure);
            day.stops[..timed]
                .iter()
                .zip(&driven.times)
                .for_each(|(visit, times)| ends[visit.field] = Some(times[2]));
            all.push(driven);
        }
        match ends.iter().flatten().count() {
            count if count == days.iter().map(|day| day.stops.len()).sum::<usize>() => return Some(all),
            count if count == known => return None,
            _ => {}
        }
    }
}
