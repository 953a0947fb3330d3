//! Moves the orders after those that are put off to a later day.

use super::chains::Chains;
use super::deadlines::{day_at, day_begins, postpone};
use crate::model::limits::MAX_DAYS;
use crate::model::{DAY_MIN, Field, Minutes, Problem, Status, defaults};
use crate::plan::{Ids, Outline, evaluate};

/// When a field is worked.
#[derive(Clone, Copy)]
struct Span {
    /// Those of its first stop and its last.
    days: [u32; 2],
    start: Minutes,
    end: Minutes,
}

/// `next` is `problem` with some work put off from the first of `days` to the second. The orders that then have to
/// wait get the deadlines and the days for that. Planned ones move by whole days, as their windows do.
pub(super) fn move_followers(
    next: &mut Problem,
    (problem, plan): (&Problem, &Outline),
    is_put_off: &[bool],
    [from_day, to_day]: [u32; 2],
) {
    if problem.fields.iter().all(|field| field.after.is_none()) {
        return;
    }
    let (chains, planned, day_begins) = (Chains::new(problem), spans(problem, plan), day_begins(problem));
    let resumes = midnight(to_day).max(plan.now.unwrap_or(0.0));
    // The new end of each order that moves.
    let mut ends = vec![None::<Minutes>; planned.len()];
    for index in chains.in_order() {
        let field = &next.fields[index];
        let lag = field.after.as_ref().and_then(|after| after.min_lag_min).unwrap_or(0.0);
        let waits = field.is_open() && field.status != Some(Status::UnderWay);
        let ready = chains.earlier(index).and_then(|earlier| Some(ends[earlier]? + lag)).filter(|_| waits);
        let first_start = ready.unwrap_or(0.0);
        if !is_put_off[index]
            && ready.is_none_or(|ready| planned[index].is_some_and(|span| span.start >= ready))
        {
            continue;
        }
        let least = if is_put_off[index] { to_day - from_day } else { 0 };
        let span = match planned[index] {
            Some(span) => (least..MAX_DAYS)
                .map(|days| span.later_by(days))
                .find(|span| span.start >= first_start && !next.is_day_off(span.days[1])),
            None => soonest(next, field, first_start.max(resumes)),
        };
        let Some(Span { days: [_, day], end, .. }) = span else { continue };
        ends[index] = Some(end);
        if ready.is_some() && day <= MAX_DAYS {
            let field = &mut next.fields[index];
            let earliest = field.earliest;
            postpone(field, day, day_begins);
            if span.is_some_and(|span| span.days[0] < day) || !field.work().is_empty() {
                // Its pieces keep the days before.
                field.earliest = earliest;
            }
            if day > next.day_count() {
                next.days = Some(day);
            }
        }
    }
}

fn midnight(day: u32) -> Minutes {
    f64::from(day - 1) * DAY_MIN
}

impl Span {
    fn later_by(self, days: u32) -> Self {
        let minutes = f64::from(days) * DAY_MIN;
        Self {
            days: self.days.map(|day| day.saturating_add(days)),
            start: self.start + minutes,
            end: self.end + minutes,
        }
    }
}

/// Of the fields that the plan serves wholly.
fn spans(problem: &Problem, plan: &Outline) -> Vec<Option<Span>> {
    let (plan, ids) = (evaluate(problem, plan).plan, Ids::new(problem));
    let mut spans = vec![None::<Span>; problem.fields.len()];
    for route in &plan.routes {
        let Some(machine) = ids.machine(&route.machine) else { continue };
        for (stop, field) in route.stops.iter().filter_map(|stop| Some((stop, ids.field(&stop.field)?))) {
            // A stop that was not made on its day has slipped to a later one.
            let day = route.day.max(problem.machines[machine].day_of_work(stop.start));
            let span = spans[field].get_or_insert(Span { days: [day; 2], start: stop.start, end: stop.end });
            span.days = [span.days[0].min(day), span.days[1].max(day)];
            (span.start, span.end) = (span.start.min(stop.start), span.end.max(stop.end));
        }
    }
    plan.unserved.iter().filter_map(|entry| ids.field(&entry.field)).for_each(|field| spans[field] = None);
    spans
}

/// An estimate for a field on no route, with no driving: the first day on which a shift holds its work.
fn soonest(problem: &Problem, field: &Field, ready: Minutes) -> Option<Span> {
    let ready = ready.max(field.earliest.unwrap_or(0.0));
    let [from, to] = problem.hours_of(field).unwrap_or([0.0, f64::INFINITY]);
    (day_at(ready)..=MAX_DAYS).filter(|&day| !problem.is_day_off(day)).find_map(|day| {
        let spans =
            problem.machines.iter().filter(|machine| machine.may_serve(field)).filter_map(|machine| {
                let rate = machine.work_rate_ha_per_h.unwrap_or(defaults::WORK_RATE_HA_PER_H);
                let [opens, closes] = machine.shift_on(day);
                let opens = opens.max(midnight(day) + from);
                let start = ready.max(opens);
                let end = start + field.duration_min.unwrap_or(60.0 * field.area_ha / rate);
                // Work that no day holds begins with a whole one.
                (start == opens || end <= closes.min(midnight(day) + to)).then_some(Span {
                    days: [day; 2],
                    start,
                    end,
                })
            });
        spans.min_by(|a, b| a.end.total_cmp(&b.end))
    })
}
