//! Looks things up in a plan: a field's stops, and a unit's routes.

use crate::model::{Field, PIECE_SLACK_HA, Problem, Status};
use crate::plan::{ANY_START, Instance, NO_START, Outline, PastRoute, RouteOutline, Starts};

/// What has happened on the route at this place in the plan that the instance starts from.
pub(super) fn past_of(instance: &Instance, route: usize) -> Option<&PastRoute> {
    instance.past.iter().find(|past| past.source == Some(route))
}

/// With no stop left, a unit that was to stay out remains where it is, and has no route that day.
pub(super) fn is_void(route: &RouteOutline) -> bool {
    route.stays_out && route.fields.is_empty()
}

/// The area of a field that is on no route; `None` if the plan has all of it.
pub(super) fn unplanned_ha(plan: &Outline, field: &Field) -> Option<f64> {
    let routes = plan.routes.iter().filter(|route| route.fields.contains(&field.id));
    let stops = routes.flat_map(RouteOutline::stops).filter(|stop| stop.field == field.id);
    match stops.map(|stop| stop.area_ha.unwrap_or(field.area_ha)).reduce(|a, b| a + b) {
        None => Some(field.area_ha),
        Some(planned_ha) => Some(field.area_ha - planned_ha).filter(|&rest| rest > PIECE_SLACK_HA),
    }
}

/// When a priced plan lets a field start, by the order that it follows.
pub(super) fn starts_in(problem: &Problem, plan: &Outline, field: &Field) -> Starts {
    let Some(after) = field.after.as_ref().filter(|_| field.status != Some(Status::UnderWay)) else {
        return ANY_START;
    };
    let mut earlier = problem.fields.iter().filter(|other| other.id == after.field);
    if earlier.any(|earlier| earlier.status != Some(Status::Done) && unplanned_ha(plan, earlier).is_some()) {
        return NO_START;
    }
    let stops = plan.routes.iter().flat_map(|route| &route.details).filter(|stop| stop.field == after.field);
    let lags = [after.min_lag_min.unwrap_or(0.0), after.max_lag_min.unwrap_or(f64::INFINITY)];
    stops
        .filter_map(|stop| Some(stop.times?[2]))
        .reduce(f64::max)
        .map_or(ANY_START, |end| lags.map(|lag| end + lag))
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
