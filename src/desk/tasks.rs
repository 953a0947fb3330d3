//! How far the work on each field has come.

use super::begun::{self, Begun};
use crate::model::{Minutes, Problem, Status};
use crate::plan::{FieldIx, Ids, Instance, Outline};
use serde::Serialize;

/// The state of the work on one field.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Task {
    /// The field's id.
    pub field: String,
    /// What the dispatcher recorded, or else what follows from the plan and the time.
    pub status: Status,
    /// The status rests on the clock: no one has said so.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub assumed: bool,
    /// The stops there that a machine has set out for, in order of time.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub work: Vec<Work>,
}

/// A stop that a machine has set out for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct Work {
    /// The machine's id.
    pub machine: String,
    /// Counted from 1.
    pub unit: u32,
    /// The route's day, counted from 1.
    pub day: u32,
    /// When work started, or is expected to.
    pub start: f64,
    /// When it ended, or is expected to.
    pub end: f64,
    /// The area by then.
    pub area_ha: f64,
    /// It is not in the field's `worked`, nor is the field marked done: only the plan and the clock say so.
    pub assumed: bool,
}

/// One task for each field, in the problem's order, at the plan's `now`.
///
/// A field with the status under way, done or cancelled is so. Any other is ordered until a route holds it, under way
/// once a machine has set out for it, and done when all of its area is worked.
pub fn tasks(problem: &Problem, plan: &Outline) -> Vec<Task> {
    let (instance, ids) = (Instance::of_plan(problem, plan), Ids::new(problem));
    let mut work = vec![Vec::new(); problem.fields.len()];
    for Begun { who, field, start, end, area_ha, is_recorded } in begun::all(&instance) {
        let machine = problem.machines[who.machine].id.clone();
        let assumed = !is_recorded && problem.fields[field].status != Some(Status::Done);
        work[field].push(Work { machine, unit: who.unit, day: who.day, start, end, area_ha, assumed });
    }
    let mut is_planned = vec![false; problem.fields.len()];
    let routes = plan.routes.iter().filter(|route| ids.machine(&route.machine).is_some());
    routes
        .flat_map(|route| &route.fields)
        .filter_map(|id| ids.field(id))
        .for_each(|at| is_planned[at] = true);

    let now = plan.now.unwrap_or(Minutes::INFINITY);
    let task = |(index, mut work): (FieldIx, Vec<Work>)| {
        let field = &problem.fields[index];
        work.sort_by(|a, b| a.start.total_cmp(&b.start));
        let left_ha = field.area_ha - work.iter().map(|work| work.area_ha).sum::<f64>();
        let is_over = left_ha <= crate::model::PIECE_SLACK_HA && work.iter().all(|work| work.end <= now);
        let (status, assumed) = match field.status {
            Some(said @ (Status::Done | Status::Cancelled)) => (said, false),
            Some(Status::UnderWay) if field.work().is_empty() || !is_over => (Status::UnderWay, false),
            _ if work.is_empty() => {
                (if is_planned[index] { Status::Planned } else { Status::Ordered }, false)
            }
            _ if is_over => (Status::Done, work.iter().any(|work| work.assumed)),
            _ => (Status::UnderWay, work.iter().all(|work| work.assumed)),
        };
        Task { field: field.id.clone(), status, assumed, work }
    };
    FieldIx::all(work.len()).zip(work).map(task).collect()
}
