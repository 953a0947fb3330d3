//! A rained-off day.

use super::amend::postpone;
use super::{check_day, tasks};
use crate::model::{DAY_MIN, InputErrors, Problem, Status};
use crate::plan::{Ids, Outline};

/// The problem with `day` off from the plan's `now`, or wholly if it has none.
///
/// The day's unfinished work goes to the next working day, which is added if there is none. A window that would
/// have closed by then moves with it, so that the rain is not priced as lateness.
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

    let ids = Ids::new(problem);
    let mut planned_day = vec![None; problem.fields.len()];
    for route in &plan.routes {
        route
            .fields
            .iter()
            .filter_map(|id| ids.field(id))
            .for_each(|field| planned_day[field] = Some(route.day));
    }
    let midnight = f64::from(day - 1) * DAY_MIN;
    for ((field, task), planned_day) in next.fields.iter_mut().zip(tasks(problem, plan)).zip(planned_day) {
        let is_due = || {
            field.earliest.unwrap_or(0.0) < midnight + DAY_MIN
                && field.latest.is_none_or(|latest| latest > midnight)
        };
        let is_hit = planned_day.map_or_else(is_due, |planned| planned == day);
        if is_hit && !matches!(task.status, Status::Done | Status::Cancelled) {
            field.status = field.status.filter(|&status| status != Status::UnderWay);
            postpone(field, dry_day);
            if dry_day > problem.day_count() {
                next.days = Some(dry_day);
            }
        }
    }
    InputErrors::or(next.validate(), next)
}
