//! What `now`, outages and the stops already made leave of a unit's shift.

use super::past::halt;
use super::*;
use crate::model::{Minutes, Problem};

/// A route goes out this often at most on one day. Where outages leave more parts, the longest are taken.
pub(super) const MOST_PARTS: usize = 3;

impl Instance {
    /// The day of a unit that has not left, and is free from `not_before`.
    pub(super) fn free_day(&self, problem: &Problem, who: UnitDay, not_before: Minutes) -> Option<Slot> {
        let shift = self.whole_shift(problem, who);
        let parts = free_parts(problem, who, shift.hours, not_before);
        (!parts.is_empty()).then(|| in_parts(Slot { units: vec![who.unit], ..shift }, parts))
    }

    /// What is left of a unit's day after the stops of `route`. It goes on from the last of them, or goes out again
    /// from its center. The slot has no unit if it can take no further stop.
    #[cold]
    pub(super) fn rest_of_day(
        &self,
        problem: &Problem,
        route: &UnitRoute,
        origin: Origin,
        has_left: bool,
    ) -> Slot {
        let (who, now) = (route.who, self.now.unwrap_or(f64::NEG_INFINITY));
        let shift = self.whole_shift(problem, who);
        let at_field = Schedule::after_stops(self, &shift, origin, route);
        let mut at_home = at_field.clone();
        at_home.end(&UnitRoute { homeward: route.homeward, ..UnitRoute::default() });
        let rest = |after: &Schedule, parts: Vec<Hours>| {
            let max_duration_min = shift.hours.max_duration_min - after.working_min();
            let (capacity_ha, max_km) = (shift.capacity_ha - after.area_ha, shift.max_km - after.km);
            let has_room = smaller(max_duration_min, smaller(capacity_ha, max_km)) >= -SLACK;
            let slot = Slot {
                units: if has_room { vec![who.unit] } else { Vec::new() },
                from: after.here,
                start_cost: after.cost().total - at_home.cost().total,
                capacity_ha: larger(0.0, capacity_ha),
                tank: Tank { used: smaller(after.used, shift.tank.size), ..shift.tank },
                max_km: larger(0.0, max_km),
                hours: Hours { max_duration_min: larger(0.0, max_duration_min), ..shift.hours },
                ..shift.clone()
            };
            in_parts(slot, parts)
        };

        let opens = larger(at_field.time, larger(now, shift.hours.opens));
        let closes = smaller(shift.hours.closes, halt(problem, who, at_field.out_since, now));
        let first = |opens, closes| Hours { opens, last_departure: opens, closes, ..shift.hours };
        if !has_left && !route.stops.is_empty() && opens < closes {
            let mut parts = free_parts(problem, who, shift.hours, larger(closes + SLACK, at_home.time));
            parts.truncate(MOST_PARTS - 1);
            parts.insert(0, first(opens, closes));
            return rest(&at_field, parts);
        }
        let parts = free_parts(problem, who, shift.hours, larger(at_home.time, now));
        if !parts.is_empty() && (has_left || !route.stays_out) {
            return rest(&at_home, parts);
        }
        let over = first(at_field.time, larger(at_field.time, shift.hours.closes));
        Slot { units: Vec::new(), ..rest(&at_field, vec![over]) }
    }
}

/// The parts of a shift from `not_before` on that no outage touches, in order.
fn free_parts(problem: &Problem, who: UnitDay, shift: Hours, not_before: Minutes) -> Vec<Hours> {
    let mut outages = Pauses::default();
    problem.machines[who.machine].outages_of(who.unit).for_each(|outage| outages.add(outage));
    let (mut parts, mut opens) = (Vec::<Hours>::new(), larger(shift.opens, not_before));
    for [from, to] in outages.between(opens, f64::INFINITY).chain([[shift.closes, f64::INFINITY]]) {
        let closes = smaller(from, shift.closes);
        if (opens < closes || [opens, closes] == [shift.opens, shift.closes]) && !problem.is_day_off(who.day)
        {
            parts.push(Hours { opens, last_departure: closes, closes, ..shift });
        }
        opens = to;
        if parts.len() > MOST_PARTS {
            let length = |at: usize| parts[at].closes - parts[at].opens;
            parts.remove(
                (0..parts.len()).fold(0, |least, at| if length(at) <= length(least) { at } else { least }),
            );
        }
    }
    parts
}

/// The slot with the hours of these parts, of which there is at least one.
fn in_parts(mut slot: Slot, parts: Vec<Hours>) -> Slot {
    let max_duration_min = slot.hours.max_duration_min;
    if parts.len() > 1 {
        let part = |&hours| Slot { hours: Hours { max_duration_min, ..hours }, ..slot.clone() };
        slot.parts = parts.iter().map(part).collect();
    }
    let (first, last) = (parts[0], parts[parts.len() - 1]);
    slot.hours = Hours { opens: first.opens, max_duration_min, ..last };
    slot
}
