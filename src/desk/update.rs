//! A problem and its plan, changed together.

use super::stops;
use crate::model::{InputErrors, Problem};
use crate::plan::{Instance, Outline, Plan, evaluate};
use serde::Serialize;

/// A problem, and the plan to start its next search from.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "wasm", derive(tsify::Tsify))]
pub struct Update {
    /// The problem afterwards.
    pub problem: Problem,
    /// What has happened, and the stops that were to follow. They may break limits.
    pub plan: Plan,
}

impl Update {
    /// Leaves out the stops that can no longer be made on their day, which a later clock must not take for made.
    pub(super) fn new(problem: Problem, plan: Outline) -> Result<Self, InputErrors> {
        InputErrors::or(problem.validate(), ())?;
        let mut plan = Outline::from(&evaluate(&problem, &plan).plan);
        let violations = evaluate(&problem, &plan).violations;
        let instance = Instance::of_plan(&problem, &plan);
        for (index, route) in plan.routes.iter_mut().enumerate() {
            let machine = problem.machines.iter().find(|machine| machine.id == route.machine);
            let is_over =
                machine.zip(plan.now).is_some_and(|(machine, now)| machine.shift_on(route.day)[1] <= now);
            let is_void = |at: usize| {
                let path = format!("routes[{index}].stops[{at}]");
                let mut own = violations.iter().filter(|broken| broken.path == path);
                is_over || own.any(|broken| ["day-off", "field-twice"].contains(&broken.code))
            };
            let past = stops::past_of(&instance, index);
            let made = past.map_or(0, |past| past.stops_made.len());
            let kept = route.stops().into_iter().enumerate().filter(|&(at, _)| at < made || !is_void(at));
            let kept: Vec<_> = kept.map(|(_, stop)| stop).collect();
            if kept.len() < route.fields.len() {
                let last_end = kept.last().and_then(|stop| stop.times).map_or(0.0, |[.., end]| end);
                route.pauses.iter_mut().for_each(|[_, to]| *to = to.min(last_end));
            }
            route.set_stops(kept);
            // It is void, too, if it was only to drive home on a day that is over.
            route.stays_out |= is_over && past.is_none();
        }
        plan.routes.retain(|route| !stops::is_void(route));
        Ok(Self { plan: evaluate(&problem, &plan).plan, problem })
    }
}
