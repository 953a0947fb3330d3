//! Turns machines, days, outages and routes under way into the slots that a search fills.

use super::standing::{Earlier, halt};
use super::*;
use crate::model::{Minutes, Problem};

/// Fills the instance's slots, and puts the earlier routes on them.
pub(super) fn muster(instance: &mut Instance, problem: &Problem, setup: Setup, mut earlier: Earlier) {
    instance.now = setup.now;
    instance.change_cost = setup.change_cost;
    let now = setup.now.unwrap_or(f64::NEG_INFINITY);
    for machine in MachineIx::all(problem.machines.len()) {
        for day in 1..=problem.day_count() {
            let shift = instance.whole_shift(problem, machine, day);
            let mut shared = Vec::new();
            for unit in 1..=problem.machines[machine].units() {
                let seat = Seat { machine, day, unit };
                let route =
                    earlier.seating.route(seat).map(|index| std::mem::take(&mut earlier.routes[index]));
                // Only a slot of its own tells a driver's route from that of the next unit.
                let is_steady = route.is_some() && setup.change_cost > 0.0;
                let route = route.unwrap_or_default();
                let slot = match route.begun {
                    Some(begun) => resume(instance, problem, &shift, begun, now),
                    None => free_hours(problem, &shift, unit, now).map(|hours| {
                        let alone = &mut Vec::new();
                        join(instance, if is_steady { alone } else { &mut shared }, &shift, hours, unit)
                    }),
                };
                for &field in &route.free {
                    instance.former_seats[field] = Some(seat);
                    instance.jobs[field].steady_slot = slot.filter(|_| is_steady);
                }
                instance.start.extend(
                    slot.filter(|_| !route.free.is_empty()).map(|slot| Trip { slot, fields: route.free }),
                );
            }
        }
    }
    let mut is_standing = vec![false; problem.fields.len()];
    instance.standing.iter().flat_map(|duty| &duty.fields).for_each(|&field| is_standing[field] = true);
    instance.open.retain(|&field| !is_standing[field]);
}

/// Adds a unit to the slot among `shared` that has the same hours, or to a new one.
fn join(instance: &mut Instance, shared: &mut Vec<SlotIx>, shift: &Slot, hours: Hours, unit: u32) -> SlotIx {
    let is_alike = |other: &Hours| (other.opens, other.closes) == (hours.opens, hours.closes);
    let index =
        shared.iter().copied().find(|&slot| is_alike(&instance.slots[slot].hours)).unwrap_or_else(|| {
            let index = add(instance, Slot { hours, ..shift.clone() });
            shared.push(index);
            index
        });
    instance.slots[index].units.push(unit);
    index
}

fn add(instance: &mut Instance, slot: Slot) -> SlotIx {
    instance.slots.push(slot);
    SlotIx(instance.slots.len() as u32 - 1)
}

/// What is left of a unit's shift after `now`. Where outages cut it in pieces, the longest is taken.
fn free_hours(problem: &Problem, shift: &Slot, unit: u32, now: Minutes) -> Option<Hours> {
    if problem.is_day_off(shift.day) {
        return None;
    }
    let outages = || problem.machines[shift.machine].outages_of(unit);
    let first = larger(shift.hours.opens, now);
    let openings = std::iter::once(first).chain(outages().map(|[_, to]| to).filter(|&to| to > first));
    let pieces = openings.map(|opens| {
        let closes =
            outages().filter(|&[_, to]| to > opens).map(|[from, _]| from).fold(shift.hours.closes, smaller);
        Hours { opens, last_departure: closes, closes, ..shift.hours }
    });
    let length = |hours: &Hours| hours.closes - hours.opens;
    pieces
        .filter(|hours| length(hours) >= 0.0)
        .reduce(|best, next| if length(&next) > length(&best) { next } else { best })
}

/// Records a route under way, and gives it a slot for further stops unless it is already going home.
fn resume(
    instance: &mut Instance,
    problem: &Problem,
    shift: &Slot,
    standing: Duty,
    now: Minutes,
) -> Option<SlotIx> {
    let mut journey = Journey::new(instance, shift, standing.departure);
    for &field in &standing.fields {
        journey.visit(field);
    }
    let Journey { here, time, km, area_ha, .. } = journey;
    let standing_cost = journey.go_home().total;
    let ends = smaller(shift.hours.closes, standing.departure + shift.hours.max_duration_min);
    let closes = smaller(ends, halt(problem, shift, standing.seat.unit, standing.departure, now));
    let slot = Slot {
        units: vec![standing.seat.unit],
        from: here,
        start_cost: -shift.per_km * instance.distances.km(here, shift.home),
        capacity_ha: shift.capacity_ha - area_ha,
        max_km: shift.max_km - km,
        hours: Hours { opens: time, last_departure: time, closes, max_duration_min: f64::INFINITY },
        ..shift.clone()
    };
    let index = (now <= time && time <= closes).then(|| add(instance, slot));
    instance.standing_cost += standing_cost;
    instance.standing.push(standing);
    index
}
