//! How far the work on each field has come.

use super::stops;
use crate::model::{Problem, Status};
use crate::plan::{Ids, Outline, Plan, evaluate};
use serde::Serialize;

/// The state of the work on one field.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Task {
    /// The field's id.
    pub field: String,
    /// What the dispatcher recorded, or else what follows from the plan and the time.
    pub status: Status,
}

/// One task for each field, in the problem's order, at the plan's `now`.
///
/// A field recorded as under way, done or cancelled is so. Any other is ordered until a route holds it, under way
/// once its machine has set out for it, and done when the planned work has ended.
/// A field in pieces is under way from its first piece until all of its area is worked.
pub fn tasks(problem: &Problem, plan: &Outline) -> Vec<Task> {
    let fields = problem.fields.iter().zip(statuses(problem, &evaluate(problem, plan).plan, plan.now));
    fields.map(|(field, status)| Task { field: field.id.clone(), status }).collect()
}

/// The same for a plan that is priced already.
pub(super) fn statuses(problem: &Problem, plan: &Plan, now: Option<f64>) -> Vec<Status> {
    let (ids, now) = (Ids::new(problem), now.unwrap_or(f64::NEG_INFINITY));
    let mut has_rest = vec![false; problem.fields.len()];
    plan.unserved.iter().filter_map(|entry| ids.field(&entry.field)).for_each(|field| has_rest[field] = true);
    let fields = problem.fields.iter().zip(stops::by_field(problem, plan)).zip(has_rest);
    let statuses = fields.map(|((field, stops), has_rest)| match (field.status, stops.first()) {
        (Some(recorded @ (Status::UnderWay | Status::Done | Status::Cancelled)), _) => recorded,
        (_, None) => Status::Ordered,
        (_, Some(first)) if first.sets_out() >= now => Status::Planned,
        _ if !has_rest && stops.iter().all(|stop| stop.is_finished_by(now)) => Status::Done,
        _ => Status::UnderWay,
    });
    statuses.collect()
}
