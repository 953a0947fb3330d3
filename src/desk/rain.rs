//! A rained-off day.

use super::deadlines::{first_deadline, postpone};
use super::{check_day, stops, tasks};
use crate::model::{DAY_MIN, InputErrors, Problem, Status};
use crate::plan::{Outline, evaluate};

/// The problem with `day` off from the plan's `now`, or wholly if it has none.
///
/// The day's unfinished work goes to the next working day, which is added if there is none. A `latest` or
/// `finishBy` that would have passed by then moves with it, so that the rain is not priced as lateness.
pub fn rain_off(problem: &Problem, plan: &Outline, day: u32) -> Result<Problem, InputErrors> {
    check_day(problem, day, "day")?;
    let mut next = problem.clone();
    if !problem.is_day_off(day) {
        next.days_off.get_or_insert_default().push(day);
    }
    let mut dry_day = day + 1;
    while problem.is_day_off(dry_day) {
        dry_day += 1;
    }

    let priced = evaluate(problem, plan).plan;
    let (now, midnight) = (plan.now.unwrap_or(f64::NEG_INFINITY), f64::from(day - 1) * DAY_MIN);
    // A unit that was to come home from a night out needs a day for that.
    let mut routes = priced.routes.iter().filter(|route| route.day == day);
    let mut is_dry_day_needed = routes.any(|route| route.from.is_some() && route.departure >= now);
    let work = tasks::statuses(problem, &priced, plan.now).into_iter().zip(stops::by_field(problem, &priced));
    for (field, (status, stops)) in next.fields.iter_mut().zip(work) {
        let is_hit = match stops.last() {
            None => {
                field.earliest.unwrap_or(0.0) < midnight + DAY_MIN
                    && first_deadline(field).is_none_or(|deadline| deadline > midnight)
            }
            Some(last) => {
                last.route.day == day
                    || stops.iter().any(|stop| stop.route.day == day && !stop.is_finished_by(now))
            }
        };
        if !is_hit || matches!(status, Status::Done | Status::Cancelled) {
            continue;
        }
        is_dry_day_needed = true;
        let earliest = field.earliest;
        postpone(field, dry_day);
        let is_piece = |stop: &&stops::StopAt| stop.route.stops[stop.index].area_ha.is_some();
        if stops.iter().filter(is_piece).any(|stop| stop.route.day < day || stop.is_finished_by(now)) {
            // A piece that the rain has spared must stay within the window.
            field.earliest = earliest;
        } else {
            field.status = field.status.filter(|&status| status != Status::UnderWay);
        }
    }
    if is_dry_day_needed && dry_day > problem.day_count() {
        next.days = Some(dry_day);
    }
    InputErrors::or(next.validate(), next)
}
