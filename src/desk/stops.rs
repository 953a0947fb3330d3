//! Looks things up in a plan: a field's stops, and a unit's routes.

use crate::model::{Field, Minutes, Problem};
use crate::plan::{Ids, Outline, PIECE_SLACK_HA, Plan, Route, RouteOutline};

/// One stop of a priced plan.
#[derive(Clone, Copy)]
pub(super) struct StopAt<'a> {
    pub route: &'a Route,
    pub index: usize,
}

impl StopAt<'_> {
    /// When the machine leaves for it.
    pub fn sets_out(self) -> Minutes {
        self.index.checked_sub(1).map_or(self.route.departure, |before| self.route.stops[before].end)
    }

    pub fn is_finished_by(self, now: Minutes) -> bool {
        self.sets_out() < now && self.route.stops[self.index].end <= now
    }
}

/// For each of the problem's fields, its stops in order of time.
pub(super) fn by_field<'a>(problem: &Problem, plan: &'a Plan) -> Vec<Vec<StopAt<'a>>> {
    let ids = Ids::new(problem);
    let mut found = vec![Vec::new(); problem.fields.len()];
    for route in &plan.routes {
        for (index, stop) in route.stops.iter().enumerate() {
            if let Some(field) = ids.field(&stop.field) {
                found[field].push(StopAt { route, index });
            }
        }
    }
    found.iter_mut().for_each(|stops| stops.sort_by(|a, b| a.sets_out().total_cmp(&b.sets_out())));
    found
}

/// The area of a field that is on no route; `None` if the plan has all of it.
pub(super) fn unplanned_ha(plan: &Outline, field: &Field) -> Option<f64> {
    let stops = plan.routes.iter().flat_map(|route| route.stops()).filter(|(id, _)| **id == field.id);
    match stops.map(|(_, area_ha)| area_ha.unwrap_or(field.area_ha)).reduce(|a, b| a + b) {
        None => Some(field.area_ha),
        Some(planned_ha) => Some(field.area_ha - planned_ha).filter(|&rest| rest > PIECE_SLACK_HA),
    }
}

/// The routes of the same unit as `route`, with their places in the plan.
pub(super) fn routes_of_unit<'a>(
    plan: &'a Outline,
    route: &'a RouteOutline,
) -> impl Iterator<Item = (usize, &'a RouteOutline)> {
    plan.routes
        .iter()
        .enumerate()
        .filter(|(_, other)| other.unit == route.unit && other.machine == route.machine)
}

/// The place in the plan of the unit's first route after this one's day.
pub(super) fn next_route(plan: &Outline, route: &RouteOutline) -> Option<usize> {
    let later = routes_of_unit(plan, route).filter(|(_, other)| other.day > route.day);
    later.min_by_key(|(_, other)| other.day).map(|(index, _)| index)
}
