//! A rained-off day.

use super::deadlines::{day_begins, first_deadline, postpone};
use super::knock_on::move_followers;
use super::stops::{past_of, routes_of_unit};
use super::{begun, check_day};
use crate::model::{DAY_MIN, InputErrors, Minutes, PIECE_SLACK_HA, Problem, Status};
use crate::plan::{FieldIx, Ids, Instance, Outline};

/// The problem with `day` off from the plan's `now`, or wholly if it has none.
///
/// Work that the rain interrupts is recorded, with the area done by then. What is left of the day goes to the next
/// working day, which is added if there is none. A `latest` or `finishBy` that would have passed by then moves with
/// it, so that the rain is not priced as lateness. The orders after it move likewise, as far as their lags ask.
pub fn rain_off(problem: &Problem, plan: &Outline, day: u32) -> Result<Problem, InputErrors> {
    rain_off_since(problem, plan, day, plan.now.unwrap_or(f64::NEG_INFINITY))
}

/// The same for rain that is told at a later time. Records that have ended by then are no longer expectations.
pub(super) fn rain_off_since(
    problem: &Problem,
    plan: &Outline,
    day: u32,
    told: Minutes,
) -> Result<Problem, InputErrors> {
    check_day(problem, day, "day")?;
    let mut next = problem.clone();
    if !problem.is_day_off(day) {
        next.days_off.get_or_insert_default().push(day);
    }
    let mut dry_day = day + 1;
    while problem.is_day_off(dry_day) {
        dry_day += 1;
    }

    let (instance, ids) = (Instance::of_plan(problem, plan), Ids::new(problem));
    let (now, midnight) = (plan.now.unwrap_or(f64::NEG_INFINITY), f64::from(day - 1) * DAY_MIN);
    // For each field: the area that is spared, whether any is planned, and whether any was for this day.
    let mut spared_ha = vec![None::<f64>; problem.fields.len()];
    let (mut is_planned, mut is_hit) = (vec![false; spared_ha.len()], vec![false; spared_ha.len()]);
    for stop in begun::all(&instance) {
        let is_over = stop.end <= if stop.is_recorded { told } else { now }
            || problem.fields[stop.field].status == Some(Status::Done);
        if stop.who.day == day && !is_over && plan.now.is_some() {
            stop.cut(&mut next, &instance, now);
            is_hit[stop.field] = true;
        } else {
            *spared_ha[stop.field].get_or_insert(0.0) += stop.area_ha;
        }
    }
    let (mut is_dry_day_needed, mut is_begun_before) = (false, is_planned.clone());
    for (index, route) in plan.routes.iter().enumerate() {
        let made = past_of(&instance, index);
        // A unit that was to come home from a night out needs a day for that.
        if route.day == day && !made.is_some_and(|past| past.has_left) {
            let before = routes_of_unit(plan, route).map(|(_, other)| other).filter(|other| other.day < day);
            is_dry_day_needed |= before.max_by_key(|other| other.day).is_some_and(|other| other.stays_out);
        }
        for (at, stop) in route.stops().iter().enumerate() {
            let Some(field) = ids.field(&stop.field) else { continue };
            is_planned[field] = true;
            is_hit[field] |= route.day == day && !made.is_some_and(|past| past.stops_made.contains(&at));
            is_begun_before[field] |= route.day < day;
            if route.day < day && plan.now.is_none() {
                *spared_ha[field].get_or_insert(0.0) += stop.area_ha.unwrap_or(problem.fields[field].area_ha);
            }
        }
    }

    let day_begins = day_begins(problem);
    let mut is_put_off = vec![false; spared_ha.len()];
    for (index, field) in FieldIx::all(next.fields.len()).zip(&mut next.fields) {
        let was_due = field.earliest.unwrap_or(0.0) < midnight + DAY_MIN
            && first_deadline(field).is_none_or(|deadline| deadline > midnight);
        let is_finished = spared_ha[index].is_some_and(|spared| spared >= field.area_ha - PIECE_SLACK_HA);
        if is_finished || !field.is_open() || !(is_hit[index] || (!is_planned[index] && was_due)) {
            continue;
        }
        (is_dry_day_needed, is_put_off[index]) = (true, true);
        let earliest = field.earliest;
        postpone(field, dry_day, day_begins);
        if spared_ha[index].is_some() || is_begun_before[index] {
            // A piece that the rain has spared must stay within the window.
            field.earliest = earliest;
        } else {
            field.status.take_if(|status| *status == Status::UnderWay);
        }
    }
    if is_dry_day_needed && dry_day > problem.day_count() {
        next.days = Some(dry_day);
    }
    move_followers(&mut next, (problem, plan), &is_put_off, [day, dry_day]);
    InputErrors::or(next.validate(), next)
}
