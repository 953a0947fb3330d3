//! Looks things up in a plan: a field's stops, and a unit's routes.

use crate::model::{Field, PIECE_SLACK_HA};
use crate::plan::{Instance, Outline, PastRoute, RouteOutline};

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
