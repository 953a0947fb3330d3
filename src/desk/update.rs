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
        let mut priced = evaluate(&problem, &plan).plan;
        // A stop takes those of the orders after it along, one link in each round.
        loop {
            let mut plan = Outline::from(&priced);
            let has_lost_stops = drop_void_stops(&problem, &mut plan);
            priced = evaluate(&problem, &plan).plan;
            if !has_lost_stops {
                return Ok(Self { problem, plan: priced });
            }
        }
    }
}

/// Returns whether there were any. A route whose refills no longer do is marked to get new ones.
fn drop_void_stops(problem: &Problem, plan: &mut Outline) -> bool {
    let priced = evaluate(problem, plan);
    let (instance, mut has_lost_stops) = (Instance::of_plan(problem, plan), false);
    for (index, route) in plan.routes.iter_mut().enumerate() {
        let machine = problem.machines.iter().find(|machine| machine.id == route.machine);
        let closes = machine.map_or(f64::INFINITY, |machine| machine.shift_on(route.day)[1]);
        let is_over = plan.now.is_some_and(|now| closes <= now);
        let breaks = |at: usize, codes: &[&str]| {
            let path = format!("routes[{index}].stops[{at}]");
            priced.violations.iter().any(|broken| broken.path == path && codes.contains(&broken.code))
        };
        let ready_at = |at: usize| priced.plan.routes.get(index)?.stops.get(at)?.ready_at;
        let is_void = |at: usize| {
            is_over
                || breaks(at, &["day-off", "field-twice", "after"])
                || ready_at(at).is_some_and(|ready| ready > closes)
        };
        let past = stops::past_of(&instance, index);
        let made = past.map_or(0, |past| past.stops_made.len());
        let needs_refills = (made..route.fields.len()).any(|at| breaks(at, &["tank", "station"]));
        let kept = route.stops().into_iter().enumerate().filter(|&(at, _)| at < made || !is_void(at));
        let mut kept: Vec<_> = kept.map(|(_, stop)| stop).collect();
        if kept.len() < route.fields.len() {
            has_lost_stops = true;
            let last_end = kept.last().and_then(|stop| stop.times).map_or(0.0, |[.., end]| end);
            route.pauses.iter_mut().for_each(|[_, to]| *to = to.min(last_end));
        }
        for stop in kept.iter_mut().skip(made).filter(|_| needs_refills) {
            stop.is_ahead = true;
            stop.refill.take_if(|_| !stop.is_stay);
        }
        route.set_stops(kept);
        // It is void, too, if it was only to drive home on a day that is over.
        route.stays_out |= is_over && past.is_none();
    }
    plan.routes.retain(|route| !stops::is_void(route));
    has_lost_stops
}
