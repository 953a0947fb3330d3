//! Splits an earlier plan into what has happened, which stands, and what is free to change.

use super::*;
use crate::model::{Minutes, Problem, Status};

/// The start plan's routes, on the seats that still exist.
#[derive(Default)]
pub(super) struct Earlier {
    pub routes: Vec<EarlierRoute>,
    pub seating: Seating,
}

#[derive(Default)]
pub(super) struct EarlierRoute {
    /// The departure and the stops that stand, if any do.
    pub begun: Option<Duty>,
    pub free: Vec<FieldIx>,
}

/// Matches the start plan to the problem by id. What no longer exists is dropped, and so planned anew.
pub(super) fn split(instance: &Instance, problem: &Problem, setup: Setup) -> Earlier {
    let mut earlier = Earlier::default();
    let Some(start) = setup.start else { return earlier };
    let ids = Ids::new(problem);
    let mut is_seen = vec![false; problem.fields.len()];
    for route in &start.routes {
        let Some(machine) = ids.machine(&route.machine) else { continue };
        let (day, units) = (route.day, 1..=problem.machines[machine].units());
        if !(1..=problem.day_count()).contains(&day)
            || !units.contains(&route.unit)
            || route.fields.is_empty()
        {
            continue;
        }
        // A plan written by hand may leave its units unnumbered, so that all ask for the first.
        let mut wishes = std::iter::once(route.unit).chain(units).map(|unit| Seat { machine, day, unit });
        let Some(seat) = wishes.find(|&seat| earlier.seating.take(seat, earlier.routes.len())) else {
            continue;
        };
        let known = route.fields.iter().filter_map(|id| ids.field(id));
        let mut fields: Vec<FieldIx> =
            known.filter(|&field| !std::mem::replace(&mut is_seen[field], true)).collect();

        let shift = instance.whole_shift(problem, machine, day);
        let departure = route.departure.unwrap_or_else(|| instance.measure(&shift, &fields).timing.departure);
        let stands = standing_stops(instance, problem, setup.now, (&shift, seat.unit), departure, &fields);
        fields.retain(|field| problem.fields[*field].is_open() && !stands.contains(field));
        let begun = (!stands.is_empty()).then_some(Duty { seat, departure, fields: stands });
        earlier.routes.push(EarlierRoute { begun, free: fields });
    }
    earlier
}

fn standing_stops(
    instance: &Instance,
    problem: &Problem,
    now: Option<Minutes>,
    (slot, unit): (&Slot, u32),
    departure: Minutes,
    fields: &[FieldIx],
) -> Vec<FieldIx> {
    let now = now.unwrap_or(f64::NEG_INFINITY);
    let halt = halt(problem, slot, unit, departure, now);
    let mut stands = Vec::new();
    let mut journey = Journey::new(instance, slot, departure);
    // After the stop that a halt cuts short, none was reached, however quick it would have been.
    let mut is_finished_in_time = true;
    for &field in fields {
        let mut further = journey.clone();
        is_finished_in_time &= further.visit(field).end <= halt;
        let is_standing = match problem.fields[field].status {
            Some(Status::Done) => true,
            Some(Status::UnderWay) => is_finished_in_time,
            _ => is_finished_in_time && journey.time < now,
        };
        if is_standing {
            stands.push(field);
            journey = further;
        }
    }
    if stands.is_empty() || departure < slot.hours.opens - SLACK {
        return Vec::new();
    }
    // A plan never breaks a limit. On roads, the only way home in time may lead on through the next stops;
    // failing that, an edit has put the last stops outside the limits, and they are given up.
    let hours = Hours { opens: departure, last_departure: departure, ..slot.hours };
    let fixed = Slot { hours, ..slot.clone() };
    let count = stands.len();
    let may_follow =
        |field: &&FieldIx| halt.is_infinite() && problem.fields[**field].is_open() && !stands.contains(field);
    stands.extend(fields.iter().filter(may_follow).collect::<Vec<_>>());
    let fits = |stops: &[FieldIx]| {
        stops.iter().all(|&field| instance.is_able(slot, &instance.jobs[field]))
            && instance.measure(&fixed, stops).fits(&fixed)
    };
    let length = (count..=stands.len()).chain((1..count).rev()).find(|&length| fits(&stands[..length]));
    stands.truncate(length.unwrap_or(0));
    stands
}

/// When an outage or a day off ends the work of a unit that left at `departure`.
pub(super) fn halt(problem: &Problem, slot: &Slot, unit: u32, departure: Minutes, now: Minutes) -> Minutes {
    let outages = problem.machines[slot.machine].outages_of(unit).filter(|&[_, to]| to > departure + SLACK);
    let day_ends = if problem.is_day_off(slot.day) { now } else { f64::INFINITY };
    outages.map(|[from, _]| from).fold(day_ends, smaller)
}
