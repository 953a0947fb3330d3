//! How far the work on each field has come.

use crate::model::{Problem, Status};
use crate::plan::{Ids, Outline, evaluate};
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
pub fn tasks(problem: &Problem, plan: &Outline) -> Vec<Task> {
    let ids = Ids::new(problem);
    let now = plan.now.unwrap_or(f64::NEG_INFINITY);
    let mut statuses = vec![Status::Ordered; problem.fields.len()];
    for route in &evaluate(problem, plan).plan.routes {
        let mut set_out = route.departure;
        for stop in &route.stops {
            if let Some(field) = ids.field(&stop.field) {
                statuses[field] = match (set_out < now, stop.end <= now) {
                    (true, true) => Status::Done,
                    (true, false) => Status::UnderWay,
                    (false, _) => Status::Planned,
                };
            }
            set_out = stop.end;
        }
    }
    let tasks = problem.fields.iter().zip(statuses).map(|(field, by_plan)| {
        let recorded = field.status.filter(|status| !matches!(status, Status::Ordered | Status::Planned));
        Task { field: field.id.clone(), status: recorded.unwrap_or(by_plan) }
    });
    tasks.collect()
}
